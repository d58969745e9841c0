"""Text as cells on a screen: made safe to show, then wrapped. Colour comes later."""

import sys
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

from ..text.graphemes import cluster_width, clusters, text_width

# (text, role, emphasised). The role is a kind of syntax, SYMBOL, or "" for plain text.
Span = tuple[str, str, bool]
# The role of what we draw in place of something that cannot be shown as it is.
SYMBOL = "symbol"

# Needed inside emoji and in Persian and Indic words; a symbol anywhere else.
_JOINERS = frozenset("\u200c\u200d")
_BLACK_FLAG = "\U0001f3f4"  # starts the flags that are spelled with tag characters
# Letters that draw nothing.
_FILLERS = frozenset("\u115f\u1160\u3164\uffa0")


# A row ends after the first of these that is in its last third.
_BREAK_AFTER = " ,(./_"


class Glyphs(NamedTuple):
    divider: str
    rule: str
    heavy_rule: str
    wrapped: str
    arrow: str
    space: str
    tab: str


_UNICODE_GLYPHS = Glyphs("│", "─", "━", "↪", "→", "·", "→")
_ASCII_GLYPHS = Glyphs("|", "-", "=", ">", "->", ".", ">")


class Cells:
    """Lays text out for output in the given encoding."""

    def __init__(self, tabsize: int, encoding: str) -> None:
        self._tabsize, self._encoding = tabsize, encoding
        unicode = _can_encode("".join(_UNICODE_GLYPHS), encoding)
        self.glyphs = _UNICODE_GLYPHS if unicode else _ASCII_GLYPHS

    def safe(self, text: str) -> str:
        """A name or a message as printable text on one line."""
        spans = self.visible([(text.replace("\t", self._symbol("\t")), "", False)])
        return "".join(span[0] for span in spans)

    def visible(
        self, spans: list[Span], reveal_from: int = sys.maxsize, column: int = 0
    ) -> list[Span]:
        """The spans with tabs expanded, and symbols for whatever is not printable.

        From the offset `reveal_from`, emphasised white space and combining marks are spelled out.
        """
        if reveal_from == sys.maxsize and self._is_plain("".join([span[0] for span in spans])):
            return spans
        shown: list[Span] = []
        offset = 0
        for span in spans:
            text, role, emphasised = span
            if not (emphasised and offset + len(text) > reveal_from) and self._is_plain(text):
                shown.append(span)
                column, offset = column + text_width(text), offset + len(text)
                continue
            plain: list[str] = []
            for cluster in clusters(text):
                symbol = self._replacement(cluster, column, emphasised and offset >= reveal_from)
                offset += len(cluster)
                if symbol is None:
                    plain.append(cluster)
                elif symbol.isspace():
                    plain.append(symbol)
                else:
                    shown += ("".join(plain), role, emphasised), (symbol, SYMBOL, emphasised)
                    plain = []
                column += text_width(symbol or cluster)
            shown.append(("".join(plain), role, emphasised))
        return [span for span in shown if span[0]]

    def _is_plain(self, text: str) -> bool:
        if text.isascii():
            return text.isprintable()
        return (
            text.isprintable()
            and _can_encode(text, self._encoding)
            and _FILLERS.isdisjoint(text)
            and all(map(cluster_width, clusters(text[:16])[:1]))
        )

    def _replacement(self, cluster: str, column: int, revealing: bool) -> str | None:
        if cluster == "\t":
            start = self.glyphs.tab if revealing else " "
            return start.ljust(self._tabsize - column % self._tabsize)
        if cluster == " " and revealing:
            return self.glyphs.space
        if _is_printable(cluster, revealing) and _can_encode(cluster, self._encoding):
            return None
        return "".join(map(self._symbol, cluster))

    def _symbol(self, character: str) -> str:
        code = ord(character)
        if 32 <= code < 127:
            return character
        if code < 128:
            # Not Unicode's control pictures: common terminal fonts lack them.
            return "^" + chr(code ^ 64)
        if 0xDC80 <= code <= 0xDCFF:
            return f"<{code - 0xDC00:02X}>"
        return f"<U+{code:04X}>"


def _can_encode(text: str, encoding: str) -> bool:
    try:
        text.encode(encoding)
    except UnicodeEncodeError:
        return False
    return True


@lru_cache(maxsize=1 << 12)
def _is_printable(cluster: str, strictly: bool) -> bool:
    if cluster.isascii():
        return cluster.isprintable()
    if not cluster_width(cluster) or cluster[0] in _FILLERS:
        return False
    if strictly:
        return len(cluster) == 1 and cluster.isprintable()
    if cluster[0].isspace():
        return len(cluster) == 1 and cluster not in "\x85\u2028\u2029"
    return all(
        character.isprintable()
        or (character in _JOINERS and not cluster[0].isascii())
        or (cluster[0] == _BLACK_FLAG and "\U000e0020" <= character <= "\U000e007f")
        for character in cluster
    )


def wrap(spans: list[Span], width: int) -> Iterator[tuple[list[Span], int]]:
    """Visible spans as rows of at most `width` cells, each with the cells that it fills."""
    text = "".join([span[0] for span in spans])
    if len(text) <= width and (used := text_width(text)) <= width:
        yield spans, used
        return
    pending = iter(spans)
    span: Span = ("", "", False)
    span_start = start = 0
    for stop, used in _breaks(text, width):
        row = []
        while start < stop:
            while start >= span_start + len(span[0]):
                span_start, span = span_start + len(span[0]), next(pending)
            part = span[0][start - span_start : stop - span_start]
            row.append((part, span[1], span[2]))
            start += len(part)
        yield row, used


def _breaks(text: str, width: int) -> Iterator[tuple[int, int]]:
    """Where each row ends, and its cells."""
    offsets: Sequence[int] = range(len(text) + 1)
    columns = offsets
    if not text.isascii():
        parts = clusters(text)
        if parts is not text:
            # Only a cluster that fits in no row is taken apart.
            parts = [
                piece
                for part in parts
                for piece in (part if cluster_width(part) > width else [part])
            ]
            offsets = list(accumulate(map(len, parts), initial=0))
        columns = list(accumulate(map(cluster_width, parts), initial=0))
    start, count = 0, len(columns) - 1
    while start < count:
        if isinstance(columns, range):
            stop = min(start + width, count)
        else:
            stop = max(start + 1, bisect_right(columns, columns[start] + width, start) - 1)
        if stop < count:
            for mark in _BREAK_AFTER:
                found = text.rfind(mark, offsets[stop - (stop - start) // 3], offsets[stop])
                if found >= 0:
                    stop = bisect_right(offsets, found, start, stop)
                    break
        yield offsets[stop], columns[stop] - columns[start]
        start = stop
