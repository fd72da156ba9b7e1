"""The library's files as this process found them. Its version number does not tell two checkouts apart."""

import hashlib
from functools import cache
from importlib import import_module
from pathlib import Path

LIBRARY = Path(__file__).parent


def read_files(folder: Path) -> dict[str, bytes]:
    """All in it that a run can depend on, by a name that is the same in a checkout and in an installed copy."""
    files = {path.relative_to(folder).as_posix(): path for path in folder.rglob("*.*")}
    wanted = (name for name in sorted(files) if name.endswith((".py", ".json", ".parquet")) and "/." not in f"/{name}")
    return {name: files[name].read_bytes().replace(b"\r\n", b"\n") for name in wanted}


def digest(files: dict[str, bytes]) -> str:
    return hashlib.sha256(b"".join(files.values())).hexdigest()[:16]


@cache
def digest_of(package: str) -> str:
    """The same for any package, as it is when this is first asked."""
    return digest(read_files(Path(import_module(package).__path__[0])))


FILES = read_files(LIBRARY)
DIGEST = digest(FILES)
