"""The executed notebook as a file, without what would differ from one run to the next.

A notebook computes its answer last, in the cells tagged `answer`. Their text is moved to the top, into the Markdown
cell tagged `summary`. The text of a cell tagged `readme` goes to that notebook's marked place in the README.
Any run but that of the stored study opens with a report, and keeps the notebook's own text only if that fits.
"""

import os
import re
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import filelock
import nbformat
from nbformat import NotebookNode

from ktdmoea.output import whole_file

from . import kernel, opening
from .checkout import CONTENTS, is_committed
from .outcome import Outcome

FOLDED = {"answer", "readme"}  # their source repeats their text


def execute(
    source: Path, target: Path, settings: Mapping[str, Any], origin: str = "", stored: Outcome | None = None,
    changes: str = "",
) -> Outcome | None:  # fmt: skip
    """Execute a notebook and save it. The last three arguments are for the report of a rerun."""
    notebook, failure, outcome = kernel.run(source, settings)
    if outcome and not failure and outcome.is_full_size and not outcome.fits_the_prose:  # a later check failed
        notebook, failure, outcome = kernel.run(source, settings, prose=False)
    if failure:
        raise RuntimeError(failure)
    is_trial = outcome is not None and not outcome.is_stored_study
    if outcome and is_trial and is_committed(target):
        raise ValueError(
            f"{target} is committed, so only the stored study may rewrite it. {opening.what_was_run(outcome)} "
            "Put back the values in its cell of parameters, and give others to make, as in `make all RUNS=5`"
        )
    _tidy(notebook)
    answer, for_readme = _take_text(notebook, "answer"), _take_text(notebook, "readme")
    if for_readme and is_committed(target):
        write_readme(target.resolve().parents[1] / "README.md", source.name, for_readme)
    if outcome and is_trial:
        way = Path(os.path.relpath(source.resolve().parent, target.resolve().parent)).as_posix()
        report = opening.report(outcome, origin, stored, source.name)
        answer = "\n\n".join(filter(None, [report, changes, answer if outcome.fits_the_prose else ""]))
        _open_with(notebook, answer)
        if is_committed(source):  # the text of anyone else's notebook is theirs
            _as_trial(notebook, outcome, way)
    elif answer:
        _open_with(notebook, f"<!-- Written by the cell tagged `answer`, at the end. -->\n{answer}")
    write_whole(target, nbformat.writes(notebook) + "\n")
    return outcome


def require_free(target: Path) -> None:
    """For a run with parameters, before it starts."""
    if is_committed(target):
        raise ValueError(f"{target} is committed (see {CONTENTS}), and parameters make a trial; name another OUT")


def write_whole(path: Path, text: str) -> None:
    """Whole or not at all; and not at all if nothing has changed."""
    if path.exists() and path.read_text("utf-8") == text:
        return
    path.parent.mkdir(parents=True, exist_ok=True)
    with whole_file(path) as draft:
        draft.write_text(text, "utf-8")


def write_readme(readme: Path, name: str, text: str) -> None:
    with filelock.FileLock(readme.with_name(".lock")):  # notebooks run side by side
        start, end = f"<!-- written by {name} -->\n", "<!-- end -->"
        block = rf"{re.escape(start)}((?!<!-- written by ).)*?{end}"  # it never reaches into the next one
        whole = readme.read_text("utf-8")
        write_whole(readme, re.sub(block, lambda _: f"{start}{text}\n{end}", whole, count=1, flags=re.DOTALL))


def _tags(cell: NotebookNode) -> set[str]:
    return set(cell.metadata.get("tags", []))


def _tidy(notebook: NotebookNode) -> None:
    """A cell keeps its tags, and whether Jupyter folds it."""
    notebook.metadata = {
        "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
        "language_info": {"name": "python"},
    }
    for cell in notebook.cells:
        cell.metadata = {"tags": cell.metadata["tags"]} if _tags(cell) else {}
        if _tags(cell) & FOLDED:
            cell.metadata["jupyter"] = {"source_hidden": True}
        for output in [output for output in cell.get("outputs", []) if output.get("name") == "stderr"]:
            sys.stderr.write(output.text)  # it may name paths of this machine
            cell.outputs.remove(output)


def _take_text(notebook: NotebookNode, tag: str) -> str:
    """Remove the outputs of the code cells with this tag, and return the text that each showed or printed last."""
    texts = []
    for cell in notebook.cells:
        if tag in _tags(cell) and cell.outputs:
            last = cell.outputs[-1]
            shown = last.get("data") or {"text/plain": last.text}
            texts.append(shown.get("text/markdown", shown["text/plain"]).strip())
            cell.outputs = []
    return "\n\n".join(texts)


def _open_with(notebook: NotebookNode, text: str) -> None:
    for cell in notebook.cells:
        if "summary" in _tags(cell):
            cell.source = text


def _as_trial(notebook: NotebookNode, outcome: Outcome, way: str) -> None:
    """`way` leads from the trial's folder to the committed notebooks."""

    def relink(target: str) -> str:
        is_own_figure = target.removeprefix("../figures/") in outcome.written
        return target if is_own_figure else f"{way.replace(' ', '%20')}/{target}"

    if not outcome.fits_the_prose:
        notebook.cells = _without_prose(notebook.cells)
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = re.sub(r"(?<=\]\()(?!http|#)[^)]*", lambda link: relink(link[0]), cell.source)
        elif "published" in _tags(cell) and opening.published_differ(outcome):
            cell.outputs.append(nbformat.v4.new_output("display_data", {"text/markdown": f"**{opening.UNLIKE}**"}))


def _without_prose(cells: list[NotebookNode]) -> list[NotebookNode]:
    """Of the text, the title, the report and the terms are left, and each heading that has code under it."""
    kept, heading = cells[:1], None
    for cell in cells[1:]:
        if _tags(cell) & {"summary", "terms"}:
            kept.append(cell)
        elif cell.cell_type == "markdown" and (headings := re.findall(r"^#+ .*", cell.source, re.MULTILINE)):
            cell.source, heading = headings[-1], cell
        elif cell.cell_type == "code" and not _tags(cell) & FOLDED:
            if not _tags(cell) & {"shown", "injected-parameters"}:  # its source may hold a caption's finding
                cell.metadata["jupyter"] = {"source_hidden": True}
            kept += [heading, cell] if heading else [cell]
            heading = None
    return kept
