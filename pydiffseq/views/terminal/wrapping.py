"""Breaking visible text into rows, between words where it can be."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate

from ...text.graphemes import cluster_width, clusters, text_width
from ...text.tokens import is_unspaced
from ..cells import Span, text_of

_LAST_WORD = re.compile(r"(?s:.*)\W").match
_WORD = re.compile(r"\w*").match


def wrap(spans: list[Span], width: int, hang: int = 0) -> list[tuple[list[Span], int]]:
    """Rows of at most `width` cells, each with the cells that it fills.

    Those after the first are indented by `hang`, as far as that leaves them room.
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
    """For each row of the wrapped text, how many characters it takes, and its indentation."""
    if text_width(text) <= width:
        yield len(text), 0
        return
    start = 0
    for stop, indent, _ in _breaks(text, width, min(hang, width // 2)):
        yield stop - start, indent
        start = stop


def _breaks(text: str, width: int, hang: int) -> Iterator[tuple[int, int, int]]:
    """Where each row ends, its indentation, and the cells of its text.

    A row ends after its last space if the next word fits in a row, or else after its last
    punctuation, or else where it is full. In 8 cells, `call(alpha)` breaks after the bracket.
    """
    offsets: Sequence[int] = range(len(text) + 1)
    columns = offsets
    is_ascii = text.isascii()
    if not is_ascii:
        parts = clusters(text)
        if parts is not text:
            # Only a cluster that fits in no row is taken apart.
            parts = [p for part in parts for p in (part if cluster_width(part) > width else [part])]
            offsets = list(accumulate(map(len, parts), initial=0))
            text = "".join([part[0] for part in parts])
        columns = list(accumulate(map(cluster_width, parts), initial=0))

    def reach(start: int, room: int) -> int:
        return start + room if is_ascii else bisect_right(columns, columns[start] + room, start) - 1

    start, indent, count = 0, 0, len(text)
    while (stop := reach(start, width - indent)) < count:
        next_indent = hang
        if stop == start:
            stop, indent = stop + 1, 0
        elif text[stop] != " " or text[stop - 1] != " ":
            after_space = text.rfind(" ", start, stop) + 1
            end = reach(after_space, width - hang)
            fits = after_space and (end >= count or text.find(" ", stop, end + 1) >= 0)
            if text[stop] == " " and after_space < stop - (width - indent) // 2:
                pass  # the row ends with a long word, and the next starts with its space
            elif fits and text[start:after_space].strip():
                stop = after_space
            elif (found := _LAST_WORD(text, start, stop + 1)) and not is_unspaced(text[stop]):
                first = min(found.end(), stop)
                last = _WORD(text, first, first + width + 1).end()  # type: ignore[union-attr]
                if (size := columns[last] - columns[first]) <= width:
                    stop, next_indent = first, min(hang, width - size)
        yield offsets[stop], indent, columns[stop] - columns[start]
        start, indent = stop, next_indent
    if start < count:
        yield offsets[count], indent, columns[count] - columns[start]
