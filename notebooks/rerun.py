"""Computes the runs that one notebook reads, with the code as it now is, and executes the notebook on them.

The notebook is first executed on the stored study, which shows what it reads and what its checks find there.
Under OUT/runs, each version of the code has a folder of its own, so that an edit never meets the runs from before it.
"""

import argparse
import shutil
import signal
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import filelock

import ktdmoea as kt
from ktdmoea.output import whole_file
from report.running import differences, kernel, opening, recompute, saving
from report.running.checkout import CHECKOUT, CONTENTS, contents
from report.running.outcome import Outcome
from report.running.verified import require_same_code, version
from report.runs import SIZES, Runs


def find_notebook(name: str) -> Path:
    """One of the appendix by its number, or any beside them by its name."""
    numbered = {int(path.name[:2]): path for path in contents() if path.name[:2].isdigit()}
    if name.isdigit() and int(name) in numbered:
        return numbered[int(name)]
    if (path := CHECKOUT / "notebooks" / f"{Path(name).name.removesuffix('.ipynb')}.ipynb").is_file():
        return path
    raise ValueError(f"give NOTEBOOK a number from 0 to {max(numbered)}, as in NOTEBOOK=6; {CONTENTS} lists them")


def load_code(sizes: dict[str, int]) -> None:
    """Refuse sizes that no run can have, and load all that a run needs, so that a later edit cannot reach one."""
    protocol = {name: size for name, size in sizes.items() if name != "n_var"}
    problem = kt.get_problem("F2", sizes.get("n_var"))
    if problem.max_obj < 7:
        raise ValueError(f"N_VAR is {problem.n_var}, but seven objectives need at least 7 variables")
    kt.Study("KTDMOEA", problem, **protocol)  # type: ignore[arg-type]
    require_same_code()


def on_stored_runs(source: Path, settings: dict[str, Any]) -> Outcome:
    """It may stop after it has read them, as when it ranks live runs of edited code beside them."""
    with TemporaryDirectory() as folder:
        _, failure, outcome = kernel.run(source, settings | {"figures": folder}, borrow=True)
    if not (outcome and outcome.read):
        raise ValueError(failure or f"{source.name} reads no stored runs with these parameters; `make all` executes it")
    return outcome


def remove_outdated(out: Path, home: Path) -> None:
    """The notebooks and figures that other versions of the code wrote. Their runs stay, in case an edit is undone."""
    for log in out.glob("runs/*/*.written"):
        if log.parent != home:
            for name in log.read_text("utf-8").splitlines():
                (out / "figures" / name).unlink(missing_ok=True)
            (out / "notebooks" / f"{log.stem}.ipynb").unlink(missing_ok=True)
            log.unlink()


def publish(names: list[str], home: Path, out: Path, log: Path) -> None:
    """A figure is in the log before it is in OUT, so that a stop at any point leaves none that an edit would miss."""
    with log.open("a", encoding="utf-8") as file:
        file.writelines(f"{name}\n" for name in names)
    for name in names:
        (figure := out / "figures" / name).parent.mkdir(parents=True, exist_ok=True)
        with whole_file(figure) as draft:
            shutil.copyfile(home / "figures" / name, draft)


def rerun(notebook: str, out: Path, jobs: int | None, scheduler: str | None, **parameters: Any) -> None:
    source, out = find_notebook(notebook), out.expanduser()
    saving.require_free(target := out / "notebooks" / source.name)
    if out.resolve() in (CHECKOUT / name for name in ("figures", "notebooks", "results")):
        raise ValueError(f"OUT is {out}, which holds committed files; name another folder")
    load_code(sizes := recompute.new_sizes(**{name: parameters.pop(name, None) for name in SIZES}))
    settings = {name: value for name, value in parameters.items() if value is not None}

    out.mkdir(parents=True, exist_ok=True)
    print(f"Writing to {out}, after any other rerun that is under way there", flush=True)
    with filelock.FileLock(out / ".lock"):
        compute_and_execute(source, target, settings, sizes, jobs=jobs, scheduler=scheduler)


def compute_and_execute(
    source: Path, target: Path, settings: dict[str, Any], sizes: dict[str, int], **workers: Any
) -> None:
    out = target.parents[1]
    print(f"Finding the runs that {source.name} reads", flush=True)
    stored = on_stored_runs(source, settings)
    extent = stored.extent._replace(**sizes)  # type: ignore[arg-type]
    wanted = recompute.look_up(stored.read, Runs(stored.results), extent)
    if any(one.unstored for one in wanted):  # its checks then saw borrowed runs
        stored.tested.clear()
    (home := out / "runs" / version()).mkdir(parents=True, exist_ok=True)
    remove_outdated(out, home)
    target.unlink(missing_ok=True)

    print(f"Computing those that {home} lacks", flush=True)
    require_same_code()
    fresh, results = recompute.compute(wanted, home, **workers), home / source.stem
    recompute.lay_out(wanted, fresh, results, extent)
    pairs = differences.paired(wanted, fresh)
    summary, effects = differences.summary(wanted, pairs), differences.effects(pairs)
    if len(effects):
        print(f"\n{differences.CAPTION}\n{effects.to_string(index=False)}\n")
    print(f"{summary}\nExecuting the notebook on them", flush=True)

    require_same_code()
    settings |= {"results": results, "figures": home / "figures"}
    (log := home / f"{source.stem}.written").touch()  # its name stands for the notebook
    origin = f"Its runs are computed anew. {summary}"
    outcome: Any = saving.execute(source, target, settings, origin, stored, differences.as_markdown(effects))
    publish(outcome.written, home, out, log)
    print(opening.what_was_run(outcome), *opening.statements(outcome, stored), sep="\n\n", end="\n\n")
    print(f"Read {target}. Its figures are in {out / 'figures'}, and its runs in {results}.")


def main() -> None:
    parser = argparse.ArgumentParser("make rerun", description=__doc__)
    parser.add_argument("--notebook", default="")
    parser.add_argument("--out", type=Path, default=Path("rerun"))
    parser.add_argument("--alpha", type=float)
    for name in ("results", "problems", "taus", "thetas", "scheduler"):
        parser.add_argument(f"--{name}")
    for name in ("runs", "seed", "jobs", *SIZES):
        parser.add_argument(f"--{name}", type=int)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        rerun(**vars(parser.parse_args()))
    except (ValueError, OSError, RuntimeError) as error:
        sys.exit(f"make rerun: {error}")
    except KeyboardInterrupt:
        sys.exit("\nmake rerun: stopped; the same command continues")


if __name__ == "__main__":
    main()
