"""Whether this exact code gives the stored runs: `python -m report.running.verified FOLDER`.

The answer is kept under a digest of all that it depends on, so only the first caller waits for it.
"""

import hashlib
import json
import sys
from pathlib import Path

import filelock

import ktdmoea as kt
from ktdmoea import source
from ktdmoea.output import whole_file
from ktdmoea.study.identity import provenance

from ..studies.named import known
from .checkout import CHECKOUT

ANSWERS = CHECKOUT / ".build" / "verification"
STUDIES = CHECKOUT / "notebooks" / "report" / "studies"
STUDY_FILES = source.read_files(STUDIES)
VERIFIED = "verified"  # the one answer that passes
SEED = 1  # of the sample, so that a build passes or fails for everyone alike
AFTER_AN_EDIT = "If you edited the code, `make rerun NOTEBOOK=6`, or another number, shows what the edit changes."


def version() -> str:
    """A name for the code and the packages that this process runs."""
    parts = [source.DIGEST, source.digest(STUDY_FILES), provenance()]
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()[:8]


def require_same_code() -> None:
    """Some modules load late, so after an edit a process may hold parts of both versions."""
    if source.read_files(source.LIBRARY) != source.FILES or source.read_files(STUDIES) != STUDY_FILES:
        raise ValueError("the code was edited after this process began; start it again")


def doubt(results: Path) -> str:
    """What speaks against the code, after a run from every file of `results` is repeated. Empty if nothing does."""
    files = sorted(results.rglob("[!.]*.parquet"))
    content = hashlib.sha256(b"".join(path.read_bytes() for path in files)).hexdigest()[:16]
    ANSWERS.mkdir(parents=True, exist_ok=True)
    answer = ANSWERS / f"{version()}-{content}"
    with filelock.FileLock(ANSWERS / ".lock"):  # notebooks run side by side
        found = answer.read_text("utf-8") if answer.exists() else ""
        if not found:
            found = _verify(results, files)
            require_same_code()
            with whole_file(answer) as draft:
                draft.write_text(found, "utf-8")
    require_same_code()
    return "" if found == VERIFIED else found


def _verify(results: Path, files: list[Path]) -> str:
    print(f"Repeating a run from each file in {results}, once for this version of the code", file=sys.stderr)
    report = kt.verify(results, sample=1, seed=SEED, own=known())  # its short checks find most edits at once
    if not (report.edited or report.different):
        report = kt.verify(
            results, sample=max(12, sum(path.parent.name != "parts" for path in files)), seed=SEED, own=known()
        )
    if not report.ok:
        return f"{report}\n{AFTER_AN_EDIT}"
    print(report, file=sys.stderr)
    return VERIFIED


if __name__ == "__main__":
    try:
        sys.exit(doubt(Path(sys.argv[1]).expanduser()) or None)
    except (ValueError, OSError) as error:
        sys.exit(str(error))
    except KeyboardInterrupt:
        sys.exit(130)
