"""The one place that turns a user's file into text."""

import json
import unicodedata
from pathlib import Path


def read_text(path: Path, encoding: str | None = None) -> str:
    """Decode UTF-8, UTF-16 or UTF-32. A legacy code page cannot be told from the bytes, so it must be named."""
    raw = path.read_bytes()
    if raw.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"PAR1", b"%PDF", b"\x1f\x8b")):
        raise ValueError(f"{path} is not a text file; export it as text, or name a results folder")
    found = json.detect_encoding(raw)  # by its byte-order mark or first bytes
    if found == "utf-8" and raw.count(0) > len(raw) / 4:
        found = "utf-16-le" if raw[1::2].count(0) > raw[::2].count(0) else "utf-16-be"
    try:
        text = raw.decode(encoding or found)
    except LookupError:
        raise ValueError(f"unknown encoding {encoding!r}; try cp1252 or utf-8") from None
    except UnicodeDecodeError as error:
        line = raw.count(b"\n", 0, error.start) + 1
        raise ValueError(
            f"{path}, line {line}: not {encoding or 'UTF-8'} text; save it as UTF-8, or pass --encoding (e.g. cp1252)"
        ) from None
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a\0")
    invisible = {0xFEFF: None, 0x200B: None, 0xA0: " ", 0x202F: " "}
    return unicodedata.normalize("NFC", text.translate(invisible))
