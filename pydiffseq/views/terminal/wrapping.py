"""Wrapping text that is already safe to show, between words where possible."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate

from ...text.graphemes import cluster_width, clusters, text_width
from ...text.tokens import is_unspaced
from ..cells import Span, text_of

_UP_TO_LAST_NON_WORD = re.compile(r"(?s:.*)\W").match
_WORD = re.compile(r"\w+").match


def wrap(spans: list[Span], width: int, hang: int = 0) -> list[tuple[list[Span], int]]:
    """Return the spans as rows of at most `width` cells, each with the number of cells it fills.

    Rows after the first are indented by `hang` cells, or by less if that would leave too little
    room.
    """
    text = text_of(spans)
    if len(text) <= width and (used := text_width(text)) <= width:
        return [(spans, used)]
    rows = []
    pending = iter(spans)
    role, highlight = "", False
    start = span_end = 0
    for stop, indent, used in _breaks(text, width, min(hang, width // 2)):
        row = [(" " * indent, "", False)] if indent else []
        while span_end < stop:
            if start < span_end:
                row.append((text[start:span_end], role, highlight))
                start = span_end
            part, role, highlight = next(pending)
            span_end += len(part)
        row.append((text[start:stop], role, highlight))
        start = stop
        rows.append((row, indent + used))
    return rows


def row_breaks(text: str, width: int, hang: int) -> Iterator[tuple[int, int]]:
    """Yield the length in characters and the indentation of each row of the wrapped text."""
    if text_width(text) <= width:
        yield len(text), 0
        return
    start = 0
    for stop, indent, _ in _breaks(text, width, min(hang, width // 2)):
        yield stop - start, indent
        start = stop


def _breaks(text: str, width: int, hang: int) -> Iterator[tuple[int, int, int]]:
    """Yield for each row its end offset, its indentation, and the width of its text in cells.

    A row ends after its last space, if the next word fits in a row. Failing that, it ends after its
    last punctuation, or else where it is full. In 8 cells, `call(alpha)` breaks after the opening
    parenthesis.
    """
    offsets: Sequence[int] = range(len(text) + 1)
    columns = offsets
    is_ascii = text.isascii()
    if not is_ascii:
        parts = clusters(text)
        if parts is not text:
            # A cluster is split only if it is wider than a whole row. Below, each cluster is
            # represented by its first character.
            parts = [p for part in parts for p in (part if cluster_width(part) > width else [part])]
            offsets = list(accumulate(map(len, parts), initial=0))
            text = "".join([part[0] for part in parts])
        columns = list(accumulate(map(cluster_width, parts), initial=0))

    def reach(start: int, room: int) -> int:
        """Return the index just after the last cluster that fits in `room` cells from `start`."""
        return start + room if is_ascii else bisect_right(columns, columns[start] + room, start) - 1

    def choose_break(start: int, full: int, room: int) -> tuple[int, int]:
        """Return where a row that is full at index `full` ends, and the next row's indentation."""
        after_space = text.rfind(" ", start, full) + 1
        is_in_spaces = text[full - 1] == " "
        ends_with_long_word = after_space < full - room // 2
        if text[full] == " " and (is_in_spaces or ends_with_long_word):
            return full, hang
        next_full = reach(after_space, width - hang)
        word_fits = next_full >= len(text) or text.find(" ", full, next_full + 1) >= 0
        if word_fits and text[start:after_space].strip():
            return after_space, hang
        punctuation = _UP_TO_LAST_NON_WORD(text, start, full + 1)
        if punctuation and not is_unspaced(text[full]):
            word_start = min(punctuation.end(), full)
            word = _WORD(text, word_start, word_start + width + 1)
            word_width = columns[word.end() if word else word_start] - columns[word_start]
            if word_width <= width:
                return word_start, min(hang, width - word_width)
        return full, hang

    start = indent = 0
    while (full := reach(start, width - indent)) < len(text):
        if full == start:  # A wide character fits only without the indentation.
            stop, indent, next_indent = start + 1, 0, hang
        else:
            stop, next_indent = choose_break(start, full, width - indent)
        yield offsets[stop], indent, columns[stop] - columns[start]
        start, indent = stop, next_indent
    if start < len(text):
        yield offsets[-1], indent, columns[-1] - columns[start]
