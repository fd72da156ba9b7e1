"""Tables as CSV and as LaTeX. Names stay text in both."""

import math
import re
import unicodedata
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd

from ktdmoea.output import whole_file

_SPECIAL = {c: "\\" + c for c in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",  # after a row's end, [ and * would be read as options
    "−": "$-$",
    "→": r"$\to$",
    "°": r"$^\circ$",
    "*": "{*}",
    '"': r"\texttt{\char34}",
}
_GREEK = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau phi chi psi omega"
_SPECIAL |= {
    unicodedata.lookup(f"GREEK SMALL LETTER {n.replace('lambda', 'lamda')}"): f"$\\{n}$" for n in _GREEK.split()
}
MOST_ROWS = 36  # in one float; with a long caption, so many fit the small page of llncs
MOST_COLUMNS = 8  # besides the labels
_FLOAT = r"""\begin{table*}[tp]
%s
\smallskip\centering\footnotesize\setlength{\tabcolsep}{4pt}
\providecommand{\resizebox}[3]{#3}%% with graphicx, a table that is too wide shrinks
\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%%
%s}
\end{table*}
"""


class Bold(str):
    """A cell that `write_latex` sets in bold."""


def write_csv(table: pd.DataFrame, path: str | Path, digits: str | None = "%.6g") -> None:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""

    def guard(value: object) -> object:
        return f"'{value}" if isinstance(value, str) and value.lstrip().startswith(tuple("=+-@")) else value

    with whole_file(path) as draft:
        table.map(guard).rename(columns=guard).to_csv(draft, index=False, float_format=digits, lineterminator="\n")


def escape(text: object) -> str:
    plain = "".join(_SPECIAL.get(c, c) for c in " ".join(str(text).split()) if c.isprintable())
    return rf"\textbf{{{plain}}}" if isinstance(text, Bold) else plain


def write_latex(table: pd.DataFrame, path: str | Path, caption: str) -> None:
    """A whole document, on a page as wide as the table."""
    widths = (max(len(str(cell)) for cell in [name, *table.iloc[:, i]]) for i, name in enumerate(table.columns))
    width = min(max(sum(0.2 * letters + 0.5 for letters in widths) + 3, 21), 500)
    body = escape(caption) + "\n" + _rows(table, "longtable", r"\hline\endhead")
    preamble = [
        r"\documentclass{article}",
        r"\usepackage{longtable}",
        rf"\usepackage[paperwidth={width:.0f}cm,margin=1.5cm]{{geometry}}",
    ]
    _write("\n".join([*preamble, r"\begin{document}\noindent", body, r"\end{document}", ""]), path)


def write_fragment(table: pd.DataFrame, path: str | Path, caption: str, labels: int = 1, references: int = 0) -> None:
    """Floats that need no package.

    A large table goes on in further ones. Each has the first `labels` columns and the last `references` columns.
    """
    label = re.sub(r"[^A-Za-z0-9]", "-", Path(path).stem)
    heading = rf"\caption{{{escape(caption)}}}\label{{tab:{label}}}"
    width = table.shape[1]
    across = _even_parts(range(labels, width - references), MOST_COLUMNS - references)
    down = _even_parts(range(len(table)), MOST_ROWS)
    text = ""
    for columns, rows in product(across, down):
        part = table.iloc[rows, [*range(labels), *columns, *range(width - references, width)]]
        text += _FLOAT % (heading, _rows(part, "tabular", r"\hline"))
        heading = r"\addtocounter{table}{-1}\caption[]{Continued.}"
    _write(text, path)


def _even_parts(positions: range, most: int) -> list[np.ndarray]:
    return np.array_split(positions, math.ceil(len(positions) / most))


def _rows(table: pd.DataFrame, environment: str, rule: str) -> str:
    header, *rows = (" & ".join(map(escape, row)) + r" \\" for row in [table.columns, *table.to_numpy()])
    start = rf"\begin{{{environment}}}{{{'l' * table.shape[1]}}}"
    return "\n".join([start, r"\hline", header, rule, *rows, r"\hline", rf"\end{{{environment}}}"])


def _write(text: str, path: str | Path) -> None:
    """The letters that pdflatex has no font for, and would stop at, get a stand-in; lualatex prints them."""
    accented = {c for c in text if ord(c) < 256 and len(unicodedata.normalize("NFD", c)) == 2}
    foreign = [ord(c) for c in set(text) - accented - set("ßæøœłÆØŒŁčšžČŠŽřěńśćőű") if not c.isascii()]
    stand_ins = {c: rf"\ifdefined\DeclareUnicodeCharacter{{[U+{c:04X}]}}\else {c:c}\fi{{}}" for c in foreign}
    with whole_file(path) as draft:
        draft.write_text(text.translate(stand_ins), "utf-8")
