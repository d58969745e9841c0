"""Where a block that can slide reads best, judged by the layout at its two edges.

Only indentation, blank lines and the punctuation at the ends of a line count, never words, so
one model serves every language. boundary_weights.py gives the worth of each feature.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import repeat
from typing import NamedTuple

from ..text.tokens import Lines
from .boundary_weights import WEIGHTS

# Places further up than this are not weighed, which keeps long runs of equal lines linear.
# The widest range among the rated cases is 36.
_MOST_PLACES = 64
# How many lines to look, past blank lines, for the neighbours of an edge.
_REACH = 6


def _kinds(**marks: str) -> dict[str, str]:
    return {mark: kind for kind, listed in marks.items() for mark in listed.split()}


# A line's kind, by its first or last two characters, or else one.
_STARTS = _kinds(
    closer=") ] } </",
    opener="{ [ ( <",
    comment="# // -- ; %",
    doc="/* <! (* {-",
    decorator="@ #[",
    operator=". , + | & ? : = *",
)
_ENDS = _kinds(opener="{ ( [ :", comma=",", operator="\\ && || = +", doc="*/ -> -}")


class _Line(NamedTuple):
    indent: int
    start: str
    end: str
    bare: bool  # nothing but closing punctuation


class _Edge(NamedTuple):
    depth: int  # the indent of the text below
    layout: list[str]
    marks: list[str]


# The lines around a block's edges, wherever it may be, and which of them the first edge is above.
_Window = tuple[tuple[_Line | None, ...], int]


def best_start(lines: Lines, first: int, last: int, size: int) -> int:
    """The best place from `first` to `last` for a block of `size` lines. Ties go to the last."""
    first = max(first, last - _MOST_PLACES)
    return first + _best_place(*_windows(lines, first, last, size), last - first + 1)


def places(lines: Lines, first: int, last: int, size: int) -> Iterator[tuple[int, list[str]]]:
    """Each place worth weighing, with its features."""
    first = max(first, last - _MOST_PLACES)
    return enumerate(_features(*_windows(lines, first, last, size), last - first + 1), first)


# Layouts recur: in the `releases` workload, two in three have been seen before.
@lru_cache(maxsize=1024)
def _best_place(top: _Window, bottom: _Window, count: int) -> int:
    scores = (sum(map(WEIGHTS.get, found, repeat(0))) for found in _features(top, bottom, count))
    return max(zip(scores, range(count)))[1]


def _features(top_window: _Window, bottom_window: _Window, count: int) -> Iterator[list[str]]:
    tops, bottoms = _edges(*top_window, count), _edges(*bottom_window, count)
    shallowest = min(top.depth + bottom.depth for top, bottom in zip(tops, bottoms))
    for top, bottom in zip(tops, bottoms):
        features = top.layout + top.marks + bottom.layout + bottom.marks
        features += ["top: " + feature for feature in top.layout]
        if top.depth + bottom.depth == shallowest:
            features.append("shallowest")
        if top.depth != bottom.depth:
            features.append(
                "deeper text follows" if top.depth < bottom.depth else "shallower text follows"
            )
        if top is tops[-1]:
            features.append("last place")
        yield features


def _windows(lines: Lines, first: int, last: int, size: int) -> tuple[_Window, _Window]:
    windows = []
    for start, stop in (first, last), (first + size, last + size):
        low = max(0, _second_with_text(lines, range(start - 1, -1, -1)))
        high = _second_with_text(lines, range(stop, len(lines)))
        windows.append((tuple(map(_shape, lines[low : high + 1])), start - low))
    return windows[0], windows[1]


def _edges(shapes: Sequence[_Line | None], first: int, count: int) -> list[_Edge]:
    """The edge above each of these lines."""
    window = list(shapes)
    return [
        _edge(window[max(0, at - _REACH) : at][::-1], window[at : at + _REACH])
        for at in range(first, first + count)
    ]


def _second_with_text(lines: Lines, way: range) -> int:
    """No feature looks further along the way than this line."""
    seen = 0
    for at in way[:_REACH]:
        seen += bool(lines[at].strip())
        if seen == 2:
            return at
    return way.start + way.step * _REACH


@lru_cache(maxsize=512)
def _shape(line: str | bytes) -> _Line | None:
    """None stands for a blank line."""
    text = (line if isinstance(line, str) else line.decode("latin-1")).rstrip(" \t\r\n\f")
    body = text.lstrip(" \t")
    if not body:
        return None
    start = _STARTS.get(body[:2]) or _STARTS.get(body[0], "")
    if body[0] == "#" and body[1:2].isalpha():
        start = "directive"
    end = _ENDS.get(body[-2:]) or _ENDS.get(body[-1], "")
    return _Line(len(text[: -len(body)].expandtabs()), start, end, not body.strip("'\"`;,)]}"))


def _edge(upward: list[_Line | None], downward: list[_Line | None]) -> _Edge:
    above, below = list(filter(None, upward)), list(filter(None, downward))
    blank_above, blank_below = upward[:1] == [None], downward[:1] == [None]
    gap = blank_above or blank_below
    layout, marks = [], []
    if blank_above:
        layout.append("blank above")
    if blank_below:
        layout.append("blank below")
    if gap:
        layout.append("at a gap")
    if not upward:
        marks.append("start of file")
    if not downward:
        marks.append("end of file")
    if above:
        if above[0].end:
            marks.append("above ends in " + above[0].end)
        if not gap:
            if above[0].start:
                marks.append("right under " + above[0].start)
            if len(above) > 1 and above[0].indent < above[1].indent:
                marks.append("right under a dedent")
            if upward[1:2] in ([], [None]):
                marks.append("right under a paragraph's first line")
    if not below:
        return _Edge(0, layout, marks)
    if below[0].start in ("closer", "opener", "comment", "doc"):
        marks.append("below starts with " + below[0].start)
    if below[0].bare:
        marks.append("below is bare punctuation")
    if not blank_below and downward[1:2] in ([], [None]):
        marks.append("below stands alone" if blank_above else "below ends a paragraph")
    next_step = below[1].indent - below[0].indent if len(below) > 1 else None
    if next_step:
        layout.append("below heads a body" if next_step > 0 else "below ends a body")
    step = below[0].indent - above[0].indent if above else 0
    if step:
        layout.append(("indents" if step > 0 else "dedents") + (" over a gap" if gap else ""))
    if step < 0 and next_step is not None and next_step <= 0:
        layout.append("dedents to no body")
    return _Edge(below[0].indent, layout, marks)
