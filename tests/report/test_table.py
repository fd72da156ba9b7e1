"""Tables for people."""

import re

import pandas as pd

from report.table import readable


def test_a_readable_table_marks_the_best_and_keeps_text_as_text():
    table = readable(pd.DataFrame({"<a>": [0.1234, -0.0001], "b": [0.2, -1.0]}), 2, "max")
    assert re.findall(r"<td>(.*?)</td>", table._repr_html_()) == ["0.12", "<b>0.20</b>", "<b>0.00</b>", "−1.00"]
    assert "&lt;a&gt;" in table._repr_html_() and table.iloc[0, 0] == 0.1234
