"""Executes a notebook with papermill, and saves it without what would differ from one run to the next.

Usage: execute.py SOURCE TARGET [name=value ...]

A notebook computes its answer last, in a cell tagged `answer`. That text is moved to the top, into the Markdown
cell tagged `summary`. The text of a cell tagged `readme` goes to that notebook's marked place in the README.
Both cells are folded, since their source repeats that text.
"""

import multiprocessing
import os
import re
import sys
import threading
import time
from pathlib import Path
from tempfile import TemporaryDirectory, gettempdir

import filelock
import nbformat
import papermill
from traitlets.config import Config

from ktdmoea.files.output import whole_file

FOLDERS = ("results", "figures", "supplement")  # relative to the caller, not to the notebook
LONGEST_FOLDER = 60  # bytes; a socket's whole path may have about 100
KERNEL = ["--IPKernelApp.log_level=CRITICAL"]  # or the kernel reports its own shutdown as an error


def read_parameters(source: Path, settings: list[str]) -> dict[str, object]:
    known = papermill.inspect_notebook(str(source))
    parameters: dict[str, object] = {}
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


def take_text(notebook: nbformat.NotebookNode, tag: str) -> str | None:
    """Remove the output of the code cell with this tag, and return its Markdown."""
    for cell in notebook.cells:
        if tag in cell.metadata.get("tags", []):
            text, cell.outputs = cell.outputs[-1]["data"]["text/markdown"], []
            return text
    return None


def cell_metadata(tags: list[str]) -> dict[str, object]:
    """All that a saved cell keeps: its tags, and whether Jupyter folds it."""
    if "answer" in tags or "readme" in tags:
        return {"tags": tags, "jupyter": {"source_hidden": True}}
    return {"tags": tags} if tags else {}


def write_whole(path: Path, text: str) -> None:
    """Whole or not at all; and not at all if nothing has changed."""
    if path.exists() and path.read_text("utf-8") == text:
        return
    path.parent.mkdir(parents=True, exist_ok=True)
    with whole_file(path) as draft:
        draft.write_text(text, "utf-8")


def write_readme(readme: Path, name: str, text: str) -> None:
    with filelock.FileLock(readme.with_name(".lock")):  # notebooks run side by side
        place = rf"(?<=<!-- written by {name} -->\n).*?(?=\n<!-- end -->)"
        write_whole(readme, re.sub(place, lambda _: text, readme.read_text("utf-8"), count=1, flags=re.DOTALL))


def run(source: Path, parameters: dict[str, object]) -> nbformat.NotebookNode:
    os.environ["JUPYTER_PREFER_ENV_PATH"] = "1"  # this environment's kernel, not the user's own python3
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # idle BLAS threads would spin, and nothing here needs them
    os.environ["KTDMOEA_BY_MAKE"] = "1"
    short = None if len(os.fsencode(gettempdir())) <= LONGEST_FOLDER else "/tmp"
    try:
        with TemporaryDirectory(dir=short) as sockets:  # not TCP ports, for which notebooks in parallel would race
            config = Config({"KernelManager": {"transport": "ipc", "ip": f"{sockets}/kernel"}})
            options = {"kernel_name": "python3", "cwd": str(source.parent), "progress_bar": False, "config": config}
            return papermill.execute_notebook(str(source), None, parameters, extra_arguments=KERNEL, **options)
    except papermill.PapermillExecutionError as error:
        traceback = re.sub(r"\x1b\[[\d;]*m", "", "\n".join(error.traceback))  # without its colours
        sys.exit(f"{source} failed in this cell:\n\n{error.source}\n\n{traceback}")


def execute(source: Path, target: Path, settings: list[str]) -> None:
    started = time.monotonic()
    notebook = run(source, read_parameters(source, settings))
    notebook.metadata = {
        "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
        "language_info": {"name": "python"},
    }
    for cell in notebook.cells:
        cell.metadata = cell_metadata(cell.metadata.get("tags", []))
        for output in [output for output in cell.get("outputs", []) if output.get("name") == "stderr"]:
            sys.stderr.write(output.text)  # it may name paths of this machine
            cell.outputs.remove(output)
    answer, for_readme = take_text(notebook, "answer"), take_text(notebook, "readme")
    for cell in notebook.cells:
        if answer and "summary" in cell.metadata.get("tags", []):
            cell.source = f"<!-- Written by the cell tagged `answer`, at the end. -->\n{answer}"
    if for_readme and target.resolve() == source.resolve() and not settings:
        write_readme(source.resolve().parents[1] / "README.md", source.name, for_readme)
    write_whole(target, nbformat.writes(notebook) + "\n")
    doubt = "; some statements no longer hold" if "statements no longer hold" in (answer or "") else ""
    print(f"executed {target} in {time.monotonic() - started:.0f} s{doubt}")


def supervise(arguments: list[str]) -> int:
    """Execute in a process of its own, since nbclient would take Ctrl-C for a dead kernel and print a traceback."""
    child = multiprocessing.Process(target=_in_own_group, args=arguments)
    child.start()
    try:
        child.join()
    except KeyboardInterrupt:
        child.kill()
        return 130
    return child.exitcode or 0


def _in_own_group(source: str, target: str, *settings: str) -> None:
    os.setpgrp()  # out of reach of the terminal's Ctrl-C
    threading.Thread(target=_end_with_supervisor, daemon=True).start()
    execute(Path(source), Path(target), list(settings))


def _end_with_supervisor() -> None:
    """Whichever signal ended it. The kernel then ends by itself."""
    multiprocessing.parent_process().join()  # type: ignore[union-attr]
    os._exit(1)


if __name__ == "__main__":
    sys.exit(supervise(sys.argv[1:]))
