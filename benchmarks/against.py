"""Times this checkout against another one, taking turns. Run it on an idle machine.

Usage: against.py OTHER_CHECKOUT [CASE ...]    for example, after `git worktree add ../before COMMIT`
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).parents[1]
TIMED = """
import time, hashlib, numpy as np, ktdmoea as kt
{prepare}
started = time.process_time()
{work}
print(time.process_time() - started, hashlib.sha256(np.ascontiguousarray(result).tobytes()).hexdigest())
"""
SLICE = """
from ktdmoea.study.plan import plan
from ktdmoea.study.runner import work
def run(**settings):
    six = ["NSGA-II", "DNSGA-II", "MOEA/D", "MOEA/D-KF", "DTAEA", "KTDMOEA"]
    studies = [kt.Study(six, p, s, runs=1, **settings) for p, s in (("F3", "2-7-2"), ("WFG4", "7-2-7"))]
    return np.vstack([s[["HV", "GD", "MS"]] for job in plan(studies, set()) for s in work(job).scores.values()])
run(taus=1, warmup=1)
"""
OWN = """
def distances(X, n_obj):
    return {}
corners = np.eye(10)
solver = kt.Solver("MOEA/D", kt.Problem.from_function(distances, 0, [1] * 10), 3)
solver.step(2)
"""
OWN_WORK = "solver.step(30); result = solver.F"
# The slice keeps the study's proportions: 70 generations per scored stage, and a quarter of them warm-up.
CASES = {
    "study": TIMED.format(prepare=SLICE, work="result = run(taus=70, warmup=250)"),
    "moead": TIMED.format(
        prepare=OWN.format("np.column_stack([((X - c) ** 2).sum(axis=1) for c in corners[:n_obj]])"), work=OWN_WORK
    ),
    "moead-free": TIMED.format(prepare=OWN.format("X[:, :n_obj] - X[:, 1 : n_obj + 1]"), work=OWN_WORK),
    "rank": "from ktdmoea.cli import main; main(['rank', 'scores.csv', '--better', 'higher'])",
    "first-run": "import ktdmoea as kt; kt.run('KTDMOEA', 'WFG4', [2, 3, 4, 3, 2])",
}


def seconds(case, checkout, folder):
    """The time of one case, and a digest of its result. A whole command is timed by the clock."""
    environment = os.environ | {"PYTHONPATH": str(checkout / "src")}
    if case == "first-run":
        environment["NUMBA_CACHE_DIR"] = tempfile.mkdtemp(dir=folder)
    started = time.perf_counter()
    output = subprocess.check_output([sys.executable, "-c", CASES[case]], cwd=folder, env=environment, text=True)
    if case in ("rank", "first-run"):
        return time.perf_counter() - started, ""
    return float(output.split()[0]), output.split()[1]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "scores.csv").write_text("problem,A,B,C\nP,0.3,0.2,0.1\nQ,0.5,0.6,0.4\n")
        for case in sys.argv[2:] or CASES:
            turns = [[seconds(case, c, folder) for c in (Path(sys.argv[1]).resolve(), ROOT)] for _ in range(3)]
            theirs, ours = (min(turn[side][0] for turn in turns) for side in (0, 1))
            same = "" if len({digest for turn in turns for _, digest in turn}) == 1 else "; THE RESULTS DIFFER"
            print(
                f"{case}: {theirs:.2f} s there, {ours:.2f} s here, {theirs / ours:.2f} times as fast{same}", flush=True
            )
