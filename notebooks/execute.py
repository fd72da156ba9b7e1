"""Executes a notebook with papermill, and saves it without what would differ from one run to the next.

Usage: execute.py SOURCE TARGET [name=value ...]
"""

import os
import re
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat
import papermill
from traitlets.config import Config

FOLDERS = ("results", "figures", "supplement")  # relative to the caller, not to the notebook


def read_parameters(source: Path, settings: list[str]) -> dict[str, object]:
    known, parameters = papermill.inspect_notebook(str(source)), {}
    for name, _, text in (setting.partition("=") for setting in settings):
        if name not in known:  # papermill would only warn
            sys.exit(f"{source}: unknown parameter {name!r}; choose from {', '.join(known)}")
        if name in FOLDERS:
            parameters[name] = os.path.relpath(Path(text).expanduser(), source.parent)
        elif re.fullmatch(r"\d*\.?\d+(e-\d+)?", text):
            parameters[name] = int(text) if text.isdigit() else float(text)
        else:
            parameters[name] = text
    return parameters


def execute(source: Path, target: Path, settings: list[str]) -> None:
    os.environ["JUPYTER_PREFER_ENV_PATH"] = "1"  # this environment's kernel, not the user's own python3
    parameters = read_parameters(source, settings)
    try:
        with TemporaryDirectory() as sockets:  # not TCP ports, for which notebooks in parallel would race
            config = Config({"KernelManager": {"transport": "ipc", "ip": f"{sockets}/kernel"}})
            options = {"kernel_name": "python3", "cwd": str(source.parent), "progress_bar": False, "config": config}
            quiet = ["--IPKernelApp.log_level=CRITICAL"]  # or the kernel reports its own shutdown as an error
            notebook = papermill.execute_notebook(str(source), None, parameters, extra_arguments=quiet, **options)
    except papermill.PapermillExecutionError as error:
        if error.ename not in ("ValueError", "StoreError"):
            raise
        sys.exit(f"{source}: {error.evalue}")
    notebook.metadata = {
        "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
        "language_info": {"name": "python"},
    }
    for cell in notebook.cells:
        cell.metadata = {"tags": cell.metadata.tags} if cell.metadata.get("tags") else {}
        for output in [output for output in cell.get("outputs", []) if output.get("name") == "stderr"]:
            sys.stderr.write(output.text)
            cell.outputs.remove(output)
    text = nbformat.writes(notebook) + "\n"
    target.parent.mkdir(parents=True, exist_ok=True)
    if not target.exists() or target.read_text("utf-8") != text:
        target.with_suffix(".tmp").write_text(text, "utf-8")
        target.with_suffix(".tmp").replace(target)


if __name__ == "__main__":
    execute(Path(sys.argv[1]), Path(sys.argv[2]), sys.argv[3:])
