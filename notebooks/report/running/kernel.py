"""Executes a notebook with papermill, apart from the reader's own settings.

papermill gets a process of its own, since it would take Ctrl-C for a dead kernel and print a traceback.
"""

import os
import pickle
import re
import subprocess
import sys
import threading
from collections.abc import Mapping
from pathlib import Path
from tempfile import TemporaryDirectory, gettempdir
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:  # papermill's process need not wait for the library
    from .outcome import Outcome

FOLDERS = ("results", "figures", "supplement")  # relative to the caller, not to the notebook
LONGEST_FOLDER = 60  # bytes; a socket's whole path may have about 100
PERSONAL = ("MPLBACKEND", "PYTHONSTARTUP", "JUPYTER_PATH")
KERNEL = ["--IPKernelApp.log_level=CRITICAL"]  # or the kernel reports its own shutdown as an error


class Execution(NamedTuple):
    notebook: Any  # None if it failed
    failure: str
    outcome: "Outcome | None"  # as far as it got; None if it made no Appendix


def run(source: Path, settings: Mapping[str, Any], prose: bool = True) -> Execution:
    from .outcome import FILE, NO_PROSE

    short = None if len(os.fsencode(gettempdir())) <= LONGEST_FOLDER else "/tmp"
    with TemporaryDirectory(dir=short) as folder:
        outcome, executed = Path(folder, "outcome"), Path(folder, "executed")
        environment = {"OPENBLAS_NUM_THREADS": "1"}  # idle BLAS threads would spin, and nothing here needs them
        environment |= {name: value for name, value in os.environ.items() if name not in PERSONAL}
        environment |= {"IPYTHONDIR": folder, FILE: str(outcome), NO_PROSE: "" if prose else "1"}
        environment["JUPYTER_PREFER_ENV_PATH"] = "1"  # this environment's kernel, not the user's own python3
        command = [sys.executable, "-m", __name__, str(source), str(executed)]
        command += [f"{name}={value}" for name, value in settings.items()]
        # A session of its own is out of reach of the terminal's Ctrl-C. It ends when its standard input closes.
        with subprocess.Popen(command, stdin=subprocess.PIPE, env=environment, start_new_session=True) as process:
            if process.wait():
                raise RuntimeError(f"papermill could not execute {source}")
        notebook, failure = pickle.loads(executed.read_bytes())
        return Execution(notebook, failure, pickle.loads(outcome.read_bytes()) if outcome.exists() else None)


def _execute(source: Path, sockets: Path, settings: list[str]) -> tuple[Any, str]:
    """The notebook, or why it failed."""
    import papermill
    from traitlets.config import Config

    known, parameters = papermill.inspect_notebook(str(source)), {}
    for name, _, text in (setting.partition("=") for setting in settings):
        if name not in known:  # papermill would only warn
            return None, f"{source}: unknown parameter {name!r}; choose from {', '.join(known)}"
        parameters[name] = os.path.relpath(Path(text).expanduser(), source.parent) if name in FOLDERS else _value(text)
    # Sockets, and not TCP ports, for which notebooks in parallel would race
    config = Config({"KernelManager": {"transport": "ipc", "ip": f"{sockets}/kernel"}})
    options = {"kernel_name": "python3", "cwd": str(source.parent), "progress_bar": False, "config": config}
    try:
        return papermill.execute_notebook(str(source), None, parameters, extra_arguments=KERNEL, **options), ""
    except papermill.PapermillExecutionError as error:
        if "setup" in _tags_of(source, error.source) and error.ename in ("ValueError", "StoreError"):
            return None, f"{source}: {error.evalue}"  # a bad parameter needs no traceback
        traceback = re.sub(r"\x1b\[[\d;]*m", "", "\n".join(error.traceback))  # without its colours
        return None, f"{source} failed in this cell:\n\n{error.source}\n\n{traceback}"


def _tags_of(source: Path, code: str) -> list[str]:
    import nbformat

    return next((cell.metadata.get("tags", []) for cell in nbformat.read(source, 4).cells if cell.source == code), [])


def _value(text: str) -> object:
    if re.fullmatch(r"\d*\.?\d+(e-\d+)?", text):
        return int(text) if text.isdigit() else float(text)
    return text


def _end_with_the_caller() -> None:
    """Whichever signal ended it. The kernel then ends by itself."""
    os.read(0, 1)
    os._exit(1)


if __name__ == "__main__":
    threading.Thread(target=_end_with_the_caller, daemon=True).start()
    given, answer = map(Path, sys.argv[1:3])
    answer.write_bytes(pickle.dumps(_execute(given, answer.parent, sys.argv[3:])))
