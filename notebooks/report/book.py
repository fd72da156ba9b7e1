"""The committed notebooks as one HTML file, without executing them: `python -m report.book FOLDER FILE`."""

import io
import json
import re
import sys
from base64 import b64decode, b64encode
from collections.abc import Iterator
from html import escape, unescape
from itertools import count
from pathlib import Path
from typing import Any

import mistune
from latex2mathml.converter import convert
from PIL import Image

from ktdmoea.output import whole_file

from .picture import inches_wide
from .running import checkout
from .running.opening import TRIAL_NOTICE
from .sentences import listing

PAGES = ("docs/settings.md", "docs/metrics.md")  # the notebooks lean on these, so they are the closing chapters
TITLE = "Knowledge Transfer for Dynamic Multi-objective Optimization with a Changing Number of Objectives"
STYLE = Path(__file__).with_suffix(".css").read_text("utf-8")
markdown: Any = mistune.create_markdown(escape=False, plugins=["table", "math"])
# Browsers typeset MathML themselves, so the formulas need no script and no network.
markdown.renderer.register("block_math", lambda _, text: f'<div class="wide">{convert(text, display="block")}</div>')
markdown.renderer.register("inline_math", lambda _, text: convert(text))


def build(root: Path) -> str:
    """The page for the notebooks and documents of a checkout. It opens with the contents and the summary."""
    summary, *notebooks = checkout.contents(root)
    parts = {
        "Part one: the preprint": [path for path in notebooks if not path.name.startswith("1")],
        "Part two: the journal version, and our own work": [path for path in notebooks if path.name.startswith("1")],
        "Reference": [root / page for page in PAGES],
    }
    sources = [summary, *(source for own in parts.values() for source in own)]
    for notebook in (summary, *notebooks):
        _require_the_study(notebook)
    opening = _chapter(summary, sources, root)
    chapters, contents = [opening], [_entry(summary, opening)]
    for part, own in parts.items():
        contents.append(f"<h3>{part}</h3>")
        for source in own:
            heading = f'<p class="part">{part}</p>' if source == own[0] else ""
            chapters.append(_chapter(source, sources, root, heading))
            contents.append(_entry(source, chapters[-1]))
    return "\n".join(
        [
            '<!DOCTYPE html>\n<html lang="en">\n<head><meta charset="utf-8">',
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            f"<title>KTDMOEA: an appendix</title><style>{STYLE}</style></head>\n<body>",
            f"<h1>An independent appendix to <em>{TITLE}</em></h1>",
            "<nav><h2>Contents</h2>",
            *contents,
            "</nav>",
            *chapters,
            "</body>\n</html>\n",
        ]
    )


def _require_the_study(notebook: Path) -> None:
    """Its text is about the stored study, so its outputs must be too."""
    cells = json.loads(notebook.read_text("utf-8"))["cells"]
    code = [cell for cell in cells if cell["cell_type"] == "code" and cell["source"]]
    remedy = f"`git restore {notebook}` brings back the committed one, and `make all` executes it"
    if any(cell["execution_count"] is None for cell in code):
        raise ValueError(f"{notebook} lacks outputs; {remedy}")
    if any(TRIAL_NOTICE in str(cell["outputs"]) for cell in code):
        raise ValueError(f"{notebook} was saved from a trial; {remedy}")


def _chapter(source: Path, sources: list[Path], root: Path, above: str = "") -> str:
    body = "\n".join(_cells(source)) if source.suffix == ".ipynb" else markdown(source.read_text("utf-8"))
    prefix = str(int(source.stem[:2])) if source.stem[0].isdigit() else source.stem[0].upper()
    body = _with_tables(_with_figure_numbers(body, prefix), prefix)
    body = _with_links(_with_anchors(body, source.stem), source, sources, root)
    return f'<section id="{source.stem}">\n{above}{body}\n</section>'


def _entry(source: Path, chapter: str) -> str:
    """A line of the contents, with the paper's figures that the chapter rebuilds."""
    title = re.findall(r"<h1[^>]*>(.*?)</h1>", chapter)[0]
    first: dict[int, str] = {}  # several of our figures may belong to one of the paper's
    for name, number in re.findall(r'<figure id="(fig(\d+)[^"]*)"', chapter):
        first.setdefault(int(number), name)
    figures = [f'<a href="#{name}">{number}</a>' for number, name in first.items()]
    rebuilt = f": the paper's Fig{'s' if len(figures) > 1 else ''}. {listing(figures)}" if figures else ""
    return f'<div><a href="#{source.stem}">{title}</a>{rebuilt}</div>'


def _with_figure_numbers(body: str, prefix: str) -> str:
    numbers = count(1)
    return re.sub("<figcaption>", lambda _: f"<figcaption><b>Figure {prefix}.{next(numbers)}.</b> ", body)


def _with_tables(body: str, prefix: str) -> str:
    """Let each table scroll, and number those with a caption: their own, or `*Table: Some words.*` just above."""
    numbers = count(1)

    def frame(match: re.Match[str]) -> str:
        caption = match["own"] or match["above"]
        label = f"<figcaption><b>Table {prefix}.{next(numbers)}.</b> {caption}</figcaption>" if caption else ""
        return f'<figure>{label}<div class="wide">{match["start"]}{match["rows"]}</div></figure>'

    above = r"<p><em>Table: (?P<above>(?:(?!</p>).)*)</em></p>"
    own = r"<caption[^>]*>(?P<own>.*?)</caption>"
    table = rf"(?:{above}\s*)?(?P<start><table[^>]*>)\s*(?:{own})?(?P<rows>.*?</table>)"
    return re.sub(table, frame, body, flags=re.DOTALL)


def _cells(notebook: Path) -> Iterator[str]:
    for cell in json.loads(notebook.read_text("utf-8"))["cells"]:
        source = "".join(cell["source"])
        tags = cell["metadata"].get("tags", [])
        # The closing text only introduces folded code, and chapter 1 has the terms that the others repeat.
        if cell["cell_type"] == "markdown" and not {"closing", "terms"} & set(tags):
            yield _with_pictures(markdown(source), notebook.parent)
        elif cell["cell_type"] == "code" and not {"parameters", "setup"} & set(tags):
            state = " open" if "shown" in tags else ""
            yield f"<details{state}><summary>code</summary><pre>{escape(source)}</pre></details>"
            yield from map(_output, cell["outputs"])


def _with_pictures(text: str, folder: Path) -> str:
    """A picture that the text links to, with `*Figure: Some words.*` just below, goes into the page."""

    def embed(match: re.Match[str]) -> str:
        path = folder / match["file"]
        return _figure(
            b64encode(path.read_bytes()).decode(), f"<figure {path.stem}-in-text: {_plain(match['caption'])}>"
        )

    picture = r'<p><img src="(?P<file>[^":]+)"[^>]*></p>\s*<p><em>Figure: (?P<caption>.*?)</em></p>'
    return re.sub(picture, embed, text, flags=re.DOTALL)


def _output(output: dict[str, Any]) -> str:
    data = {kind: "".join(text) for kind, text in output.get("data", {"text/plain": output.get("text", "")}).items()}
    if "image/png" in data:
        return _figure(data["image/png"].strip(), data["text/plain"])
    if data.get("text/plain") == "<caption>":  # the figure above has it already
        return ""
    if "text/html" in data:
        return re.sub(r"<style.*?</style>", "", data["text/html"], flags=re.DOTALL)
    if "text/markdown" in data:
        return markdown(data["text/markdown"])
    return f"<pre>{escape(data['text/plain'])}</pre>"


def _figure(png: str, description: str) -> str:
    """From a PNG in base64 and the `repr` of its Picture."""
    name, _, caption = escape(description.removeprefix("<figure ").removesuffix(">")).partition(": ")
    with Image.open(io.BytesIO(b64decode(png))) as picture:
        style = f"--true-width: {inches_wide(picture):.3f}in"
    image = f'<img alt="{caption or name}" style="{style}" src="data:image/png;base64,{png}">'
    label = f"<figcaption>{caption}</figcaption>" if caption else ""
    return f'<figure id="{name}">{image}{label}</figure>'


def _plain(html: str) -> str:
    return unescape(re.sub(r"<[^>]+>", "", html))


def _anchor(chapter: str, heading: str) -> str:
    words = re.findall(r"\w+", _plain(heading).casefold())
    return "-".join([chapter, *words])


def _with_anchors(body: str, chapter: str) -> str:
    return re.sub(r"<(h[23])>(.*?)</\1>", lambda m: f'<{m[1]} id="{_anchor(chapter, m[2])}">{m[2]}</{m[1]}>', body)


def _with_links(body: str, source: Path, sources: list[Path], root: Path) -> str:
    """Links between chapters stay within the page. A link to any other file of the checkout becomes its path."""

    def relink(match: re.Match[str]) -> str:
        file, _, fragment = match[1].partition("#")
        target = (source.parent / file).resolve() if file else source.resolve()
        if target in [path.resolve() for path in sources]:
            return f'<a href="#{_anchor(target.stem, fragment)}">{match[2]}</a>'
        path = target.relative_to(root.resolve()).as_posix()
        names_the_file = f"/{path}".endswith("/" + _plain(match[2]).strip("/"))
        return f"<code>{path}</code>" if names_the_file else f"{match[2]} (<code>{path}</code>)"

    return re.sub(r'<a href="(?!https?:)([^"]+)">(.*?)</a>', relink, body, flags=re.DOTALL)


if __name__ == "__main__":
    page = Path(sys.argv[2]).expanduser()
    is_other = page.is_file() and page.stat().st_size and page.suffix not in (".html", ".htm")
    if page.is_dir() or not page.parent.is_dir() or is_other:
        sys.exit(f"cannot write the page to {page}; name an .html file in a folder that exists")
    try:
        with whole_file(page) as draft:
            draft.write_text(build(Path(sys.argv[1])), "utf-8")
    except (ValueError, OSError) as error:
        sys.exit(f"cannot write the page to {page}: {error}")
    print(f"Wrote {page}")
