"""The one place that turns a user's file into text."""

import json
import unicodedata
from pathlib import Path


def read_text(path: Path, encoding: str | None = None) -> str:
    """Decode UTF-8, UTF-16 or UTF-32. A legacy code page cannot be told from the bytes, so it must be named."""
    raw = path.read_bytes()
    try:
        text = raw.decode(encoding or json.detect_encoding(raw))
    except LookupError:
        raise ValueError(f"unknown encoding {encoding!r}; try cp1252 or utf-8") from None
    except UnicodeDecodeError as error:
        line = raw.count(b"\n", 0, error.start) + 1
        remedy = "save it as UTF-8, or pass --encoding (e.g. cp1252)"
        raise ValueError(f"line {line}: not {encoding or 'UTF-8'} text; {remedy}") from None
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a\0")
    invisible = {0xFEFF: None, 0x200B: None, 0xA0: " ", 0x202F: " "}
    return unicodedata.normalize("NFC", text.translate(invisible))
