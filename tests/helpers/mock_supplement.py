"""Writes a PDF in the layout of the authors' supplement, with its quirks and made-up values.

Usage: mock_supplement.py FILE.pdf
"""

import sys

from pypdf import PdfWriter
from pypdf.generic import DecodedStreamObject, DictionaryObject, NameObject

PROBLEMS = [*(f"F{i}" for i in range(1, 5)), *(f"WFG{i}" for i in range(1, 10))]


def value(table, row, column):
    return (100 + (table * 31 + row * 7 + column * 13) % 900) / 1000


def mark(table, row, column):
    """1, 0 or -1 for a rival, whatever its mean."""
    is_rival = column in (1, 2) if 138 <= table <= 140 else column < 5 and table != 143
    return is_rival * ((table + row + column) % 3 - 1)


def lines_of(table):
    columns = 4 if 138 <= table <= 140 else 8 if table == 143 else 6
    lines = [f"TABLE {table}", "MEAN VALUES OF HV FROM 7 TO 2, A CAPTION NOT TO BE TRUSTED", "Prob. NSGA2 MOEAD"]
    starts = [f"{p}\n5" if tau == 5 else str(tau) for p in PROBLEMS for tau in (5, 25, 50, 200)]
    if table > 137:
        starts = [p.replace("F", "DTLZ") if table == 143 and p[0] == "F" else p for p in PROBLEMS]
    for row, start in enumerate(starts):
        cells = [f"{value(table, row, c):.2E}(1.00E-05" + ")" * ((table, row, c) != (63, 3, 2)) for c in range(columns)]
        cells = [cell + {1: "†", 0: "", -1: "‡"}[mark(table, row, c)] for c, cell in enumerate(cells)]
        lines += f"{start} {' '.join(cells)}".splitlines()
    return [*lines, "+-= 43/4/5 46/5/1 " + ("9.25E-01(3.02E-03)" if table == 12 else "-")]


def counts_of(table):
    names = ("NSGA2", "MOEAD", "DNSGA2", "MOEAD-KF", "DTAEA")
    rows = [f"{name} {40 + i}/{table}/{12 - i - table} 1/2/49 3/4/45" for i, name in enumerate(names)]
    return [f"TABLE {table}", "+/-/= HV GD MS", *rows, "KTDMOEA", "F1 1.00E+00(1.00E+00)"]


def write(path, pages=None):
    if pages is None:
        pages = [["Text that mentions Table 6."], *map(counts_of, range(2, 6)), *map(lines_of, range(6, 138))]
        pages += [
            [line for table in group for line in lines_of(table)] for group in ((138, 139, 140), (141, 142), (143,))
        ]
    writer = PdfWriter()
    font = {"/Type": "/Font", "/Subtype": "/Type1", "/BaseFont": "/Helvetica", "/Encoding": "/WinAnsiEncoding"}
    font = DictionaryObject({NameObject(key): NameObject(name) for key, name in font.items()})
    for lines in pages:
        page, stream = writer.add_blank_page(600, 800), DecodedStreamObject()
        page[NameObject("/Resources")] = DictionaryObject(
            {NameObject("/Font"): DictionaryObject({NameObject("/F"): font})}
        )
        text = " ".join(f"<{line.encode('cp1252').hex()}> Tj T*" for line in lines)
        stream.set_data(f"BT /F 7 Tf 10 TL 20 780 Td {text} ET".encode())
        page.replace_contents(stream)
    writer.write(path)


if __name__ == "__main__":
    write(sys.argv[1])
