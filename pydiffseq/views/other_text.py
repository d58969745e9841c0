"""Making the text between diffs, such as a commit message, safe to show.

That text may already be coloured by git or another program. Its colours and harmless styles are
kept. Every other escape sequence and control character is replaced by a visible symbol.
"""

import re
from collections.abc import Iterator
from functools import lru_cache

from ..text.escapes import FILL_ROW, LINK, RESET, SGR
from ..text.tokens import as_text, without_end
from .cells import Cells, Span

_STYLE = rf"({SGR}(?:{re.escape(FILL_ROW)})?)"
# Resets, bold, dim, italic, underline, inverse, strike-through and colours. Not among them are
# concealing (8), blinking (5 and 6) and other fonts (10 to 20).
_HARMLESS_CODE = (
    r"(?:[345]8(?:;5;\d+|;2;\d+;\d+;\d+|:[\d:]+)|4:\d|0*[0-479]?|2[1-9]|[34][0-79]|5[359]"
    r"|(?:9|10)[0-7])"
)
_OWN_ROWS = "\x1b[0;", "\x1b]8;;"
_RESETS = (RESET, "\x1b[m", "\x1b[00m")


def sanitize(data: bytes, cells: Cells, colors: bool) -> str:
    """Return the text with only harmless styles left as escape sequences.

    Without `colors`, those are removed too. Styles are reset at the end of each line.
    """
    text = _overstriking_as_styles(data)
    if "\x1b" not in text:
        return _printable(text, cells)
    parts = re.split(r"(\r?\n)", text)
    parts[::2] = [_styled_line(line, cells, colors) for line in parts[::2]]
    return "".join(parts)


def colored_spans(line: bytes, cells: Cells, colors: bool) -> list[Span]:
    """Return one line as safe spans, without its line ending.

    Each span's role is the string of escape sequences that is in force on it.
    """
    spans: list[Span] = []
    in_force = ""
    for escape, text in _stretches(without_end(_overstriking_as_styles(line)), cells, colors):
        style = escape.removesuffix(FILL_ROW)
        in_force = "" if style in _RESETS else in_force + style
        spans.append((text, in_force, False))
    return cells.visible(spans)


def _overstriking_as_styles(data: bytes) -> str:
    """Decode the text, and turn the backspace overstriking of man pages into bold and underline."""
    text = as_text(data)
    if "\b" in text:
        text = re.sub(r"([^\b\n])\x08\1", "\x1b[1m\\1\x1b[22m", text)
        text = re.sub(r"_\x08([^\b\n\x1b])", "\x1b[4m\\1\x1b[24m", text)
    return text


def _styled_line(line: str, cells: Cells, colors: bool) -> str:
    """Return one line made safe, with a reset at its end if a style is still in force."""
    shown, last = "", RESET
    for escape, text in _stretches(line, cells, colors):
        shown, last = shown + escape + text, escape or last
    return shown if last in _RESETS else shown + RESET


def _stretches(line: str, cells: Cells, colors: bool) -> Iterator[tuple[str, str]]:
    """Yield the line as pairs of an allowed escape sequence (or "") and the safe text after it."""
    if line.startswith(_OWN_ROWS):
        # This looks like our own output as the external diff, but a link could be forged, so only
        # its text is kept.
        line = re.sub(LINK, "", line)
    first, *parts = re.split(_STYLE, line)
    yield "", _printable(first, cells)
    for escape, text in zip(parts[::2], parts[1::2]):
        style = escape.removesuffix(FILL_ROW)
        if not _is_harmless(style):
            yield "", cells.safe(style) + _printable(text, cells)
        else:
            # Our own tinted rows come through here if we are both the external diff and the pager.
            kept = escape if style.startswith("\x1b[0;48;") else style
            yield kept if colors else "", _printable(text, cells)


@lru_cache(maxsize=256)
def _is_harmless(style: str) -> bool:
    """Return True if every parameter of this style sequence leaves the text readable."""
    return all(re.fullmatch(_HARMLESS_CODE, code) for code in _codes(style))


def _codes(style: str) -> list[str]:
    """Return the parameters of a style sequence. An extended colour such as `38;5;8` is one."""
    return re.findall(r"([345]8;5;\d+|[345]8;2;\d+;\d+;\d+|[^;]*);", style[2:-1] + ";")


def _printable(text: str, cells: Cells) -> str:
    """Return the text with symbols for unprintable characters, except tabs and line endings."""
    if text.isascii() and text.replace("\n", "").replace("\t", "").isprintable():
        return text
    parts = re.split(r"(\t|\r?\n)", text)
    parts[::2] = map(cells.safe, parts[::2])
    return "".join(parts)
