"""Executes a notebook on stored results, once the code is verified to give them.

Usage: execute.py SOURCE TARGET [name=value ...]
"""

import os
import signal
import sys
import time
from pathlib import Path

from report.running import opening, saving
from report.running.checkout import contents
from report.running.verified import doubt

# The studies that `make reproduce` does not compute unless they are named
FURTHER_STUDIES = {
    "10-beyond": ["beyond"],
    "13-sieve": ["beyond", "sieve", "real"],
    "14-other-choices": ["robustness"],
}
OWN_FOLDER = {"beyond": "pool", "sieve": "equal-small", "real": "real", "robustness": "choices-24"}


def execute(source: Path, target: Path, settings: dict[str, str]) -> None:
    if settings:
        saving.require_free(target)
    checkout = source.resolve().parent.parent
    if "results" in settings or contents(checkout):  # a notebook from elsewhere may read no results at all
        results = Path(settings.get("results", os.path.relpath(checkout / "results"))).expanduser()
        if found := doubt(results):
            raise ValueError(found)
        if settings and (lacking := lacking_studies(source, results)):
            print(f"left out {source}; it needs `make reproduce STUDY=NAME` for each of: {', '.join(lacking)}")
            return
    started = time.monotonic()
    outcome = saving.execute(source, target, settings)
    print(f"executed {target} in {time.monotonic() - started:.0f} s")
    if outcome:
        for paragraph in opening.statements(outcome):
            print(paragraph)
        if stamp := os.environ.get("KTDMOEA_STAMP"):
            write_rules(stamp, outcome.written)


def lacking_studies(notebook: Path, results: Path) -> list[str]:
    return [study for study in FURTHER_STUDIES.get(notebook.stem, []) if not (results / OWN_FOLDER[study]).is_dir()]


def write_rules(stamp: str, written: list[str]) -> None:
    """For make, which then executes the notebook again if one of its figures or tables is deleted."""
    rules = [f"{stamp}: figures/{name}\nfigures/{name}:\n" for name in written]
    Path(f"{stamp}.d").write_text("".join(rules), "utf-8")


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        source, target = (Path(name).expanduser() for name in sys.argv[1:3])
        execute(source, target, dict(setting.partition("=")[::2] for setting in sys.argv[3:]))
    except (ValueError, OSError, RuntimeError) as error:
        sys.exit(str(error))
    except KeyboardInterrupt:
        sys.exit(130)
