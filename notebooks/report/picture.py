"""A saved figure as a notebook shows it: the image, and then its caption."""

import io
import re
from base64 import b64encode
from pathlib import Path

from PIL import Image  # comes with matplotlib

SCREEN_DPI = 128  # a third larger than in print, so that text of 7 points is 12 pixels high


class Picture:
    """Two plain outputs, a PNG and Markdown, since Jupyter and GitHub both show those."""

    def __init__(self, path: Path, caption: str = "") -> None:
        self.name, self.caption, self.png = path.stem, " ".join(caption.split()), io.BytesIO()
        with Image.open(path) as image:
            self.width = round(SCREEN_DPI * inches_wide(image))
            # A palette keeps the notebook small at full resolution. This method shifts rare colours least.
            small = image.convert("RGB").quantize(method=Image.Quantize.MAXCOVERAGE)
            small.save(self.png, "png", dpi=image.info["dpi"], optimize=True)

    def _ipython_display_(self) -> None:
        from IPython.display import display  # the library does not depend on IPython

        image = {"image/png": b64encode(self.png.getvalue()).decode(), "text/plain": repr(self)}
        display(image, raw=True, metadata={"image/png": {"width": self.width}})
        if self.caption:
            caption = {"text/markdown": f"*Figure: {_as_markdown(self.caption)}*", "text/plain": "<caption>"}
            display(caption, raw=True)

    def __repr__(self) -> str:
        return f"<figure {self.name}: {self.caption}>" if self.caption else f"<figure {self.name}>"


def inches_wide(image: Image.Image) -> float:
    """The width at which it was drawn."""
    dpi, _ = image.info["dpi"]
    return image.width / dpi


def _as_markdown(text: str) -> str:
    """Markdown that shows as this text. A backslash would not do: MathJax pairs dollar signs within an element."""
    return re.sub(r"[\\`*_~\[\]<>&$]", lambda match: f"<span>&#{ord(match[0])};</span>", text)
