"""Executes a notebook with papermill, and saves it without what would differ from one run to the next.

Usage: execute.py SOURCE TARGET [name=value ...]

A notebook computes its answer last, in a cell tagged `answer`. That text is moved to the top, into the Markdown
cell tagged `summary`. The text of a cell tagged `readme` goes to that notebook's marked place in the README.
"""
# ruff: noqa: E402

import ast
import os
import re
import sys
from itertools import accumulate
from pathlib import Path
from tempfile import TemporaryDirectory

# Jupyter's validator would spend seconds compiling this optional grammar of web addresses, for each notebook.
sys.modules["rfc3987_syntax"] = None

import filelock
import nbformat
import papermill
from IPython.core.inputtransformer2 import TransformerManager
from traitlets.config import Config

from ktdmoea.moved import MOVED

FOLDERS = ("results", "figures", "supplement")  # relative to the caller, not to the notebook
KERNEL = [
    "--IPKernelApp.log_level=CRITICAL",  # or the kernel reports its own shutdown as an error
    "--IPKernelApp.exec_lines=__import__('gc').set_threshold(100_000)",  # figures and tables are many small objects
]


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


def take_text(notebook: nbformat.NotebookNode, tag: str) -> str | None:
    """Remove the output of the code cell with this tag, and return its Markdown."""
    for cell in notebook.cells:
        if tag in cell.metadata.get("tags", []):
            text, cell.outputs = cell.outputs[-1]["data"]["text/markdown"], []
            return text
    return None


def write_readme(readme: Path, name: str, text: str) -> None:
    with filelock.FileLock(readme.with_name(".lock")):  # notebooks run side by side
        old = readme.read_text("utf-8")
        place = rf"(?<=<!-- written by {name} -->\n).*?(?=\n<!-- end -->)"
        if (new := re.sub(place, lambda _: text, old, flags=re.DOTALL)) != old:
            readme.write_text(new, "utf-8")


def report_files(code: str, found: set[Path]) -> set[Path]:
    """The files of the report package that some code imports, directly or not."""
    for node in ast.walk(ast.parse(code)):
        if isinstance(node, ast.Import | ast.ImportFrom):
            for alias in node.names:
                name = f"{node.module}.{alias.name}" if isinstance(node, ast.ImportFrom) else alias.name
                for module in accumulate(name.split("."), lambda package, part: f"{package}.{part}"):
                    stem = Path("src", *MOVED.get(module, module).split("."))
                    for file in {stem.with_suffix(".py"), stem / "__init__.py"} - found:
                        if file.is_relative_to("src/ktdmoea/report") and file.exists():
                            found.add(file)
                            report_files(file.read_text("utf-8"), found)
    return found


def execute(source: Path, target: Path, settings: list[str]) -> None:
    os.environ["JUPYTER_PREFER_ENV_PATH"] = "1"  # this environment's kernel, not the user's own python3
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # idle BLAS threads would spin, and nothing here needs them
    parameters = read_parameters(source, settings)
    try:
        with TemporaryDirectory() as sockets:  # not TCP ports, for which notebooks in parallel would race
            config = Config({"KernelManager": {"transport": "ipc", "ip": f"{sockets}/kernel"}})
            options = {"kernel_name": "python3", "cwd": str(source.parent), "progress_bar": False, "config": config}
            notebook = papermill.execute_notebook(str(source), None, parameters, extra_arguments=KERNEL, **options)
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
    if log := os.environ.get("KTDMOEA_READ"):  # tells make what this notebook depends on
        cells = (TransformerManager().transform_cell(c.source) for c in notebook.cells if c.cell_type == "code")
        Path(log).write_text("".join(f"{file}\n" for file in sorted(report_files("\n".join(cells), set()))))
    answer, for_readme = take_text(notebook, "answer"), take_text(notebook, "readme")
    for cell in notebook.cells:
        if answer and "summary" in cell.metadata.get("tags", []):
            cell.source = f"<!-- Written by the cell tagged `answer`, at the end. -->\n{answer}"
    if for_readme and target.resolve() == source.resolve() and not settings:
        write_readme(source.resolve().parents[1] / "README.md", source.name, for_readme)
    text = nbformat.writes(notebook) + "\n"
    target.parent.mkdir(parents=True, exist_ok=True)
    if not target.exists() or target.read_text("utf-8") != text:
        target.with_suffix(".tmp").write_text(text, "utf-8")
        target.with_suffix(".tmp").replace(target)


if __name__ == "__main__":
    execute(Path(sys.argv[1]), Path(sys.argv[2]), sys.argv[3:])
