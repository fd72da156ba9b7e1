"""Files are written whole or not at all, and none in place of another."""

import errno
import os
import re
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory


def require_own_files(outputs: Sequence[Path], inputs: Sequence[Path] = ()) -> None:
    """No output may be an input or another output, under any spelling or through a link."""
    for place, path in enumerate(outputs):
        for other in [*inputs, *outputs[:place]]:
            both_exist = path.exists() and other.exists()
            if path.samefile(other) if both_exist else os.path.realpath(path) == os.path.realpath(other):
                raise ValueError(f"writing {path} would replace {other}; choose another name or folder for the output")


@contextmanager
def whole_file(path: str | Path) -> Iterator[Path]:
    """A draft to write to. It takes the place of `path` if the block ends without an error."""
    path = Path(path).expanduser()
    target = Path(os.path.realpath(path))  # a link stays a link
    is_stream = re.fullmatch(r"/dev/std\w+|/(dev|proc/\w+)/fd/\d+", str(path))  # even if it leads to a file
    is_plain = not path.exists() or (path.is_file() and os.access(path, os.W_OK))
    if is_stream or not is_plain or not os.access(target.parent, os.W_OK):
        yield path  # it cannot or may not be replaced, so the system takes the write or refuses it
        return
    with TemporaryDirectory(prefix=".draft-", dir=target.parent) as folder:
        yield (draft := Path(folder, path.name))
        if target.exists():
            shutil.copymode(target, draft)
        try:
            draft.replace(target)
        except OSError as error:
            if error.errno not in (errno.EBUSY, errno.EXDEV, errno.EPERM):
                raise
            shutil.copyfile(draft, target)  # it can be written but not replaced, as a bind mount can
