"""Tables as CSV and as LaTeX. Names stay text in both."""

import unicodedata
from pathlib import Path

import pandas as pd

from ktdmoea.files.output import whole_file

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
    "*": "{*}",
    '"': r"\texttt{\char34}",
}
_GREEK = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau phi chi psi omega"
_SPECIAL |= {
    unicodedata.lookup(f"GREEK SMALL LETTER {n.replace('lambda', 'lamda')}"): f"$\\{n}$" for n in _GREEK.split()
}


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
    """A whole document, on a page as wide as the table. Copy the `longtable` into your own."""
    header, *rows = (" & ".join(map(escape, row)) + r" \\" for row in [table.columns, *table.to_numpy()])
    widths = (max(len(str(cell)) for cell in [name, *table.iloc[:, i]]) for i, name in enumerate(table.columns))
    width = min(max(sum(0.2 * letters + 0.5 for letters in widths) + 3, 21), 500)
    body = [
        escape(caption),
        r"\begin{longtable}{" + "l" * table.shape[1] + "}",
        *(r"\hline", header, r"\hline\endhead", *rows, r"\hline"),
        r"\end{longtable}",
    ]
    # pdflatex stops at a letter that it has no font for, so those get a stand-in; lualatex prints them.
    foreign = sorted({ord(c) for c in "".join(body) if not c.isascii()})
    stand_ins = [rf"\DeclareUnicodeCharacter{{{c:04X}}}{{[U+{c:04X}]}}" for c in foreign if not _is_accented(chr(c))]
    preamble = [
        r"\documentclass{article}",
        r"\usepackage{longtable}",
        rf"\usepackage[paperwidth={width:.0f}cm,margin=1.5cm]{{geometry}}",
        *([r"\ifdefined\DeclareUnicodeCharacter", *stand_ins, r"\fi"] if stand_ins else []),
    ]
    with whole_file(path) as draft:
        draft.write_text("\n".join([*preamble, r"\begin{document}\noindent", *body, r"\end{document}", ""]), "utf-8")


def _is_accented(letter: str) -> bool:
    return letter in "ßæøœłÆØŒŁčšžČŠŽřěńśćőű" or (ord(letter) < 256 and len(unicodedata.normalize("NFD", letter)) == 2)
