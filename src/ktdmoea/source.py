"""The library's files as this process found them. Its version number does not tell two checkouts apart."""

import hashlib
from importlib.util import find_spec
from pathlib import Path

import ktdmoea


def read_files() -> dict[str, bytes]:
    """All that a run can depend on, by a name that is the same in a checkout and in an installed copy."""
    package, report = Path(ktdmoea.__file__).parent, find_spec("ktdmoea.report")
    files = {path.relative_to(package).as_posix(): path for path in package.rglob("*.*")}
    files = {name: path for name, path in files.items() if not name.startswith("report/")}
    if report and report.origin:  # the problems and measures of the appendix's studies
        files |= {f"report/{path.name}": path for path in Path(report.origin).parent.glob("studies/*.*")}
    wanted = (name for name in sorted(files) if name.endswith((".py", ".json", ".parquet")) and "/." not in f"/{name}")
    return {name: files[name].read_bytes().replace(b"\r\n", b"\n") for name in wanted}


FILES = read_files()
DIGEST = hashlib.sha256(b"".join(FILES.values())).hexdigest()[:16]
