"""Files are written whole or not at all."""

import errno
import os
import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory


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
