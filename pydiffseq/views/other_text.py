"""Text that is no diff, such as a commit's message: it keeps its colours and nothing else."""

import re

from ..text.escapes import SGR
from ..text.tokens import as_text
from .cells import Cells

_COLOR = rf"({SGR})(?:\x1b\[K)?"


def sanitize(data: bytes, cells: Cells, colors: bool) -> str:
    text = as_text(data)
    if "\b" in text:
        # Manuals make a letter bold, or underline it, by typing over it.
        text = re.sub(r"([^\b\n])\x08\1", "\x1b[1m\\1\x1b[22m", text)
        text = re.sub(r"_\x08([^\b\n\x1b])", "\x1b[4m\\1\x1b[24m", text)
    parts = re.split(_COLOR, text)
    parts[::2] = [_as_it_stands(part, cells) for part in parts[::2]]
    return "".join(parts if colors else parts[::2])


def _as_it_stands(text: str, cells: Cells) -> str:
    if text.isascii() and text.replace("\n", "").replace("\t", "").isprintable():
        return text
    parts = re.split(r"(\t|\r?\n)", text)
    parts[::2] = map(cells.safe, parts[::2])
    return "".join(parts)
