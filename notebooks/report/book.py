"""The committed notebooks as one HTML file, without executing them: `python -m ktdmoea.report.book FOLDER FILE`."""

import json
import re
import sys
from collections import Counter
from collections.abc import Iterator
from html import escape, unescape
from pathlib import Path
from typing import Any

import mistune
from latex2mathml.converter import convert

from .sentences import listing

PAGES = ("docs/settings.md", "docs/metrics.md")  # the notebooks lean on these, so they are the closing chapters
TITLE = "Knowledge Transfer for Dynamic Multi-objective Optimization with a Changing Number of Objectives"
STYLE = """
body { font: 16px/1.5 Georgia, "DejaVu Serif", serif; color: #111; max-width: 62rem }
body { margin: 2rem auto; padding: 0 1rem }
h1, h2, h3, nav, table, summary { font-family: system-ui, "DejaVu Sans", sans-serif }
section { border-top: 2px solid #999; margin-top: 3rem }
a { color: #005a8d }
img { display: block; max-width: 100%; margin: 1rem auto }
figure { margin: 1rem 0 }
figcaption, caption { font: 13px/1.4 system-ui, "DejaVu Sans", sans-serif; text-align: left; padding: 0.3rem 0 }
caption { min-width: 32rem }
.part { font: 600 1.1rem system-ui, "DejaVu Sans", sans-serif; color: #666 }
math[display="block"] { margin: 0.8rem 0; font-size: 1.1em }
.wide { overflow-x: auto }
table, th, td { border: 0 }
table { border-collapse: collapse; margin: 1rem 0; font-size: 12.5px; font-variant-numeric: tabular-nums }
th, td { padding: 0.2rem 0.45rem; text-align: left; vertical-align: top; border-bottom: 1px solid #ddd }
th { font-weight: 600 }
tbody th { font-weight: normal }
pre { font-size: 12.5px; white-space: pre-wrap; background: #f5f5f5; padding: 0.5rem }
code { font-size: 0.88em }
summary { color: #666; font-size: 12px; cursor: pointer }
@page { margin: 15mm }
@media print {
  body { font-size: 10pt; margin: 0; max-width: none; padding: 0 }
  section { border: 0; margin: 0 }
  nav, nav ~ section { break-before: page }
  details:not([open]) { display: none }
  .wide { overflow: visible }
  table, pre { font-size: 7pt }
  th, td { padding: 1pt 3pt }
  img { max-height: 200mm }
  figure, tr, table.dataframe { break-inside: avoid }
  h1, h2, h3, p:has(+ details) { break-after: avoid }
}
"""
markdown: Any = mistune.create_markdown(escape=False, plugins=["table", "math"])
# Browsers typeset MathML themselves, so the formulas need no script and no network.
markdown.renderer.register("block_math", lambda _, text: convert(text, display="block"))
markdown.renderer.register("inline_math", lambda _, text: convert(text))


def build(root: Path) -> str:
    """The page for the notebooks and documents of a checkout. It opens with the summary."""
    summary, *notebooks = sorted(root.glob("notebooks/*.ipynb"))
    parts = {
        "Part one: the preprint": [path for path in notebooks if not path.name.startswith("1")],
        "Part two: the journal version, and our own work": [path for path in notebooks if path.name.startswith("1")],
        "Reference": [root / page for page in PAGES],
    }
    sources = [summary, *(source for own in parts.values() for source in own)]
    chapters, contents = [], []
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
            _chapter(summary, sources, root),
            "<nav><h2>Contents</h2>",
            *contents,
            "</nav>",
            *chapters,
            "</body>\n</html>\n",
        ]
    )


def _chapter(source: Path, sources: list[Path], root: Path, above: str = "") -> str:
    body = "\n".join(_cells(source)) if source.suffix == ".ipynb" else markdown(source.read_text("utf-8"))
    prefix = str(int(source.stem[:2])) if source.stem[0].isdigit() else source.stem[0].upper()
    body = _with_links(_with_anchors(_numbered(body, prefix), source.stem), source, sources, root)
    return f'<section id="{source.stem}">\n{above}{body}\n</section>'


def _entry(source: Path, chapter: str) -> str:
    """A line of the contents, with the paper's figures that the chapter rebuilds."""
    title = re.findall(r"<h1[^>]*>(.*?)</h1>", chapter)[0]
    figures = [f'<a href="#{name}">{int(n)}</a>' for name, n in re.findall(r'<figure id="(fig(\d+)[^"]*)"', chapter)]
    rebuilt = f": the paper's Fig{'s' if len(figures) > 1 else ''}. {listing(figures)}" if figures else ""
    return f'<div><a href="#{source.stem}">{title}</a>{rebuilt}</div>'


def _numbered(body: str, prefix: str) -> str:
    """Number a chapter's figures and tables. One without a caption gets the heading above it."""
    counts, heading = Counter[str](), ""

    def number(match: re.Match[str]) -> str:
        nonlocal heading
        if match["heading"]:
            heading = match["heading"]
            return match[0]
        kind = "Table" if match["table"] else "Figure"
        counts[kind] += 1
        label = f"<b>{kind} {prefix}.{counts[kind]}.</b> {match['caption'] or match['legend'] or heading}"
        if match["table"]:
            return f'<div class="wide">{match["table"]}<caption>{label}</caption>{match["rows"]}</div>'
        return f"<figcaption>{label}</figcaption>"

    places = (
        r"<h[123]>(?P<heading>.*?)</h[123]>",
        r"(?P<table><table[^>]*>)\s*(?:<caption>(?P<caption>.*?)</caption>)?(?P<rows>.*?</table>)",
        r"<figcaption>(?P<legend>.*?)</figcaption>",
    )
    return re.sub("|".join(places), number, body, flags=re.DOTALL)


def _cells(notebook: Path) -> Iterator[str]:
    for cell in json.loads(notebook.read_text("utf-8"))["cells"]:
        source = "".join(cell["source"])
        tags = cell["metadata"].get("tags", [])
        if cell["cell_type"] == "markdown" and "closing" not in tags:  # that one only introduces folded code
            yield markdown(source)
        elif cell["cell_type"] == "code" and not {"parameters", "setup"} & set(tags):
            state = " open" if "shown" in tags else ""
            yield f"<details{state}><summary>code</summary><pre>{escape(source)}</pre></details>"
            yield from map(_output, cell["outputs"])


def _output(output: dict[str, Any]) -> str:
    data = {kind: "".join(text) for kind, text in output.get("data", {"text/plain": output.get("text", "")}).items()}
    if "image/png" in data:
        name, _, caption = escape(data["text/plain"].removeprefix("<figure ").removesuffix(">")).partition(": ")
        image = f'<img alt="{caption or name}" src="data:image/png;base64,{data["image/png"].strip()}">'
        return f'<figure id="{name}">{image}<figcaption>{caption}</figcaption></figure>'
    if data.get("text/plain") == "<caption>":  # the figure above has it already
        return ""
    if "text/html" in data:
        return re.sub(r"<style.*?</style>", "", data["text/html"], flags=re.DOTALL)
    if "text/markdown" in data:
        return markdown(data["text/markdown"])
    return f"<pre>{escape(data['text/plain'])}</pre>"


def _anchor(chapter: str, heading: str) -> str:
    words = re.findall(r"\w+", unescape(re.sub(r"<[^>]+>", "", heading)).casefold())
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
        return f"{match[2]} (<code>{target.relative_to(root.resolve())}</code>)"

    return re.sub(r'<a href="(?!https?:)([^"]+)">(.*?)</a>', relink, body)


if __name__ == "__main__":
    Path(sys.argv[2]).write_text(build(Path(sys.argv[1])), "utf-8")
