"""The HTML file as Chromium lays it out on a phone. KTDMOEA_BROWSER names a browser that is not found by itself."""

import html
import json
import os
import re
import shutil
import subprocess

import pytest

from report import book
from tests.helpers.paths import ROOT

PHONE = 360  # pixels
BROWSER = os.environ.get("KTDMOEA_BROWSER") or shutil.which("chromium") or shutil.which("google-chrome")
FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
# The browser's own choice of a maths font is missing on many systems, so the page must not lean on it.
PREFERENCES = {"webkit": {"webprefs": {"fonts": {"math": {"Zyyy": "A font that is not installed"}}}}}
MEASURE = """
function measure(page) {
  const all = selector => [...page.querySelectorAll(selector)];
  const height = element => element.getBoundingClientRect().height;
  const overflows = element => element.scrollWidth > element.clientWidth;
  all("details").forEach(code => code.open = true);
  document.body.textContent = JSON.stringify({
    width: page.documentElement.scrollWidth,
    scrolling: all("div, figure, pre").filter(overflows).map(box => getComputedStyle(box).backgroundImage),
    brackets: all("mo[fence]:has(+ mfrac)").map(bracket => height(bracket) / height(bracket.nextElementSibling)),
  });
}
"""

pytestmark = pytest.mark.skipif(not BROWSER, reason="needs Chromium or Chrome")


@pytest.fixture(scope="module")
def measured(tmp_path_factory):
    """The page goes into a frame, since Chromium's window cannot be as narrow as a phone."""
    folder = tmp_path_factory.mktemp("page")
    page = html.escape(book.build(ROOT))
    frame = f'<iframe width="{PHONE}" onload="measure(this.contentDocument)" srcdoc="{page}"></iframe>'
    file = folder / "phone.html"
    file.write_text(f'<!DOCTYPE html><meta charset="utf-8"><script>{MEASURE}</script>{frame}', "utf-8")
    (folder / "profile" / "Default").mkdir(parents=True)
    (folder / "profile" / "Default" / "Preferences").write_text(json.dumps(PREFERENCES))

    command = [BROWSER, *FLAGS, f"--user-data-dir={folder / 'profile'}", "--dump-dom", file.as_uri()]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        command.append("--no-sandbox")  # as root, it does not start otherwise
    done = subprocess.run(command, capture_output=True, text=True, timeout=120)
    result = re.search(r"<body>(\{.*\})</body>", done.stdout)
    assert result, done.stderr
    return json.loads(result[1])


def test_the_page_is_no_wider_than_a_phone(measured):
    assert measured["width"] <= PHONE


def test_what_scrolls_has_a_shadow(measured):
    assert measured["scrolling"]
    assert all("gradient" in background for background in measured["scrolling"])


def test_brackets_are_as_tall_as_the_fractions_in_them(measured):
    assert min(measured["brackets"]) > 0.9, "this needs one of the maths fonts that book.css names"
