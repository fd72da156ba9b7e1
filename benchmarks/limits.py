"""A short run of every kind of algorithm at each documented limit, under a cap on memory and time."""

import resource
import subprocess
import sys

ALGORITHMS = ("NSGA-II", "MOEA/D", "MOEA/D-KF", "DTAEA", "KTDMOEA", "KTDMOEA-printed", "LEC", "Sieve", "Sieve-HV")
LIMITS = {"N = 10,000": (10_000, 10, 3), "n = 5,000": (300, 5_000, 3), "m = 30": (300, 40, 30)}
SECONDS, MEMORY = 120, 8 * 2**30
RUN = """
import resource, time, ktdmoea as kt
def run(size, n_var, n_obj):
    solver = kt.Solver({name!r}, kt.get_problem("F2", n_var), n_obj - 1, pop_size=size)
    for stage in (n_obj, n_obj - 1):
        solver.step(2)
        solver.change(stage)
    solver.step(2)
run(20, 30, 3)  # loads the kernels
for limit in {limits}:
    started = time.process_time()
    run(*limit)
    print(f"{{time.process_time() - started:.1f}} s", end=" | ")
print(f"{{resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20:.1f}} GB |")
"""

if __name__ == "__main__":
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))  # the runs inherit it
    print("| | " + " | ".join(LIMITS) + " | peak memory |")
    for name in sys.argv[1:] or ALGORITHMS:
        code = RUN.format(name=name, limits=list(LIMITS.values()))
        print(f"| {name} |", subprocess.check_output([sys.executable, "-c", code], text=True, timeout=SECONDS), end="")
