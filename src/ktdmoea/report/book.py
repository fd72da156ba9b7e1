"""The committed notebooks as one HTML file, without executing them: `python -m ktdmoea.report.book FOLDER FILE`."""

import json
import re
import sys
from collections.abc import Iterator
from html import escape, unescape
from pathlib import Path
from typing import Any

import mistune

PAGES = ("docs/settings.md", "docs/metrics.md")  # the notebooks lean on these, so they are the closing chapters
TITLE = "Knowledge Transfer for Dynamic Multi-objective Optimization with a Changing Number of Objectives"
STYLE = """
body { font: 16px/1.5 Georgia, "DejaVu Serif", serif; color: #111; max-width: 62rem }
body { margin: 2rem auto; padding: 0 1rem }
h1, h2, h3, nav, table, summary { font-family: system-ui, "DejaVu Sans", sans-serif }
section { border-top: 2px solid #999; margin-top: 3rem }
a { color: #005a8d }
img { display: block; max-width: 100%; margin: 1rem auto }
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
  section { break-before: page; border: 0; margin: 0 }
  details:not([open]) { display: none }
  .wide { overflow: visible }
  table, pre { font-size: 7pt }
  th, td { padding: 1pt 3pt }
  img { max-height: 200mm }
  img, tr, table.dataframe { break-inside: avoid }
  h1, h2, h3, p:has(+ details) { break-after: avoid }
}
"""
markdown: Any = mistune.create_markdown(escape=False, plugins=["table"])


def build(root: Path) -> str:
    """The page for the notebooks and documents of a checkout."""
    sources = [*sorted(root.glob("notebooks/*.ipynb")), *(root / page for page in PAGES)]
    chapters, contents = [], []
    for source in sources:
        body = "\n".join(_cells(source)) if source.suffix == ".ipynb" else markdown(source.read_text("utf-8"))
        body = _with_links(_with_anchors(body, source.stem), source, sources, root)
        body = re.sub(r"<table.*?</table>", r'<div class="wide">\g<0></div>', body, flags=re.DOTALL)
        heading = re.search(r"<h1[^>]*>(.*?)</h1>", body)
        contents.append(f'<li><a href="#{source.stem}">{heading[1] if heading else source.stem}</a></li>')
        chapters.append(f'<section id="{source.stem}">\n{body}\n</section>')
    return "\n".join(
        [
            '<!DOCTYPE html>\n<html lang="en">\n<head><meta charset="utf-8">',
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            f"<title>KTDMOEA: an appendix</title><style>{STYLE}</style></head>\n<body>",
            f"<h1>An independent appendix to <em>{TITLE}</em></h1>",
            "<p>Each chapter opens with its answer.",
            'For the overall result, start at <a href="#09-verdicts">the verdicts</a>.</p>',
            '<nav><h2>Contents</h2><ul style="list-style: none; padding: 0">',
            *contents,
            "</ul></nav>",
            *chapters,
            "</body>\n</html>\n",
        ]
    )


def _cells(notebook: Path) -> Iterator[str]:
    for cell in json.loads(notebook.read_text("utf-8"))["cells"]:
        source = "".join(cell["source"])
        tags = cell["metadata"].get("tags", [])
        if cell["cell_type"] == "markdown" and "closing" not in tags:  # that one only introduces folded code
            yield markdown(source)
        elif cell["cell_type"] == "code":
            state = " open" if "shown" in tags else ""
            yield f"<details{state}><summary>code</summary><pre>{escape(source)}</pre></details>"
            yield from map(_output, cell["outputs"])


def _output(output: dict[str, Any]) -> str:
    data = {kind: "".join(text) for kind, text in output.get("data", {"text/plain": output.get("text", "")}).items()}
    if "image/png" in data:
        name = escape(data["text/plain"].strip("<>"))
        return f'<img alt="{name}" src="data:image/png;base64,{data["image/png"].strip()}">'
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
