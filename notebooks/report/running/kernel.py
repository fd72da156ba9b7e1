"""Executes a notebook with papermill, apart from the reader's own settings."""

import os
import pickle
import re
from collections.abc import Mapping
from pathlib import Path
from tempfile import TemporaryDirectory, gettempdir
from typing import Any, NamedTuple
from unittest import mock

import nbformat
import papermill
from traitlets.config import Config

from .outcome import BORROW, FILE, NO_PROSE, Outcome

FOLDERS = ("results", "figures", "supplement")  # relative to the caller, not to the notebook
LONGEST_FOLDER = 60  # bytes; a socket's whole path may have about 100
PERSONAL = ("MPLBACKEND", "PYTHONSTARTUP", "JUPYTER_PATH")
QUIET = "--IPKernelApp.log_level=CRITICAL"  # or the kernel reports its own shutdown as an error


class Execution(NamedTuple):
    notebook: Any  # None if it failed
    failure: str
    outcome: Outcome | None  # as far as it got; None if it made no Appendix


def run(source: Path, settings: Mapping[str, Any], prose: bool = True, borrow: bool = False) -> Execution:
    short = None if len(os.fsencode(gettempdir())) <= LONGEST_FOLDER else "/tmp"
    with TemporaryDirectory(dir=short) as folder:
        outcome = Path(folder, "outcome")
        environment = {"OPENBLAS_NUM_THREADS": "1"}  # idle BLAS threads would spin, and nothing here needs them
        environment |= {name: value for name, value in os.environ.items() if name not in PERSONAL}
        environment |= {"IPYTHONDIR": folder, FILE: str(outcome)}
        environment |= {NO_PROSE: "" if prose else "1", BORROW: "1" if borrow else ""}
        environment["JUPYTER_PREFER_ENV_PATH"] = "1"  # this environment's kernel, not the user's own python3
        with mock.patch.dict(os.environ, environment, clear=True):  # papermill takes no environment for its kernel
            notebook, failure = _execute(source, folder, settings)
        return Execution(notebook, failure, pickle.loads(outcome.read_bytes()) if outcome.exists() else None)


def _execute(source: Path, sockets: str, settings: Mapping[str, Any]) -> tuple[Any, str]:
    """The notebook, or why it failed."""
    notebook = nbformat.read(source, 4)  # papermill would take braces in its path for parameters
    known, parameters = papermill.inspect_notebook(notebook), {}
    for name, value in settings.items():
        if name not in known:  # papermill would only warn
            return None, f"{source}: unknown parameter {name!r}; choose from {', '.join(known)}"
        text = str(value)
        parameters[name] = os.path.relpath(Path(text).expanduser(), source.parent) if name in FOLDERS else _value(text)
    # Sockets, and not TCP ports, for which notebooks in parallel would race
    config = Config({"KernelManager": {"transport": "ipc", "ip": f"{sockets}/kernel"}})
    options = {"kernel_name": "python3", "cwd": source.parent, "progress_bar": False, "config": config}
    try:
        return papermill.execute_notebook(notebook, None, parameters, extra_arguments=[QUIET], **options), ""
    except papermill.PapermillExecutionError as error:
        setup = [cell.source for cell in notebook.cells if "setup" in cell.metadata.get("tags", [])]
        if error.source in setup and error.ename in ("ValueError", "StoreError"):
            return None, f"{source}: {error.evalue}"  # a bad parameter needs no traceback
        traceback = re.sub(r"\x1b\[[\d;]*m", "", "\n".join(error.traceback))  # without its colours
        return None, f"{source} failed in this cell:\n\n{error.source}\n\n{traceback}"


def _value(text: str) -> object:
    if re.fullmatch(r"\d*\.?\d+(e-\d+)?", text):
        return int(text) if text.isdigit() else float(text)
    return text
