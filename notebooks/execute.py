"""Executes a notebook on stored results, once the code is verified to give them.

Usage: execute.py SOURCE TARGET [name=value ...]
"""

import os
import signal
import sys
import time
from pathlib import Path

from ktdmoea.report.running import opening, saving
from ktdmoea.report.running.checkout import contents
from ktdmoea.report.running.verified import doubt


def execute(source: Path, target: Path, settings: dict[str, str]) -> None:
    if settings:
        saving.require_free(target)
    checkout = source.resolve().parent.parent
    if "results" in settings or contents(checkout):  # a notebook from elsewhere may read no results at all
        results = Path(settings.get("results", os.path.relpath(checkout / "results"))).expanduser()
        if found := doubt(results):
            raise ValueError(found)
    started = time.monotonic()
    outcome = saving.execute(source, target, settings)
    said = f"executed {target} in {time.monotonic() - started:.0f} s"
    print(f"{said}. {opening.tally(outcome)}" if outcome and not outcome.fits_the_prose else said)
    if outcome and (log := os.environ.get("KTDMOEA_WRITTEN")):  # make executes it again if one of these is deleted
        Path(log).write_text("".join(f"{name}\n" for name in outcome.written), "utf-8")


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        execute(Path(sys.argv[1]), Path(sys.argv[2]), dict(setting.partition("=")[::2] for setting in sys.argv[3:]))
    except (ValueError, OSError, RuntimeError) as error:
        sys.exit(str(error))
    except KeyboardInterrupt:
        sys.exit(130)
