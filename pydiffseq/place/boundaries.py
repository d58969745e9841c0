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
    """What the features need to know of a line; None for a blank one."""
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
    """The features of the point between two lines, from the lines each way, the nearest first."""
    above, below = list(filter(None, upward)), list(filter(None, downward))
    blanks = {"blank above": upward[:1] == [None], "blank below": downward[:1] == [None]}
    layout = [feature for feature, is_blank in blanks.items() if is_blank]
    is_at_gap = bool(layout)
    if is_at_gap:
        layout.append("at a gap")
    layout += _steps(above, below, is_at_gap)
    marks = [*_marks_above(upward, is_at_gap), *_marks_below(downward, blanks["blank above"])]
    return _Edge(below[0].indent if below else 0, layout, marks)


def _steps(above: list[_Line], below: list[_Line], is_at_gap: bool) -> Iterator[str]:
    """How the indentation changes across an edge, and just below it."""
    if not below:
        return
    next_step = below[1].indent - below[0].indent if len(below) > 1 else None
    if next_step:
        yield "below heads a body" if next_step > 0 else "below ends a body"
    step = below[0].indent - above[0].indent if above else 0
    if step:
        yield ("indents" if step > 0 else "dedents") + (" over a gap" if is_at_gap else "")
    if step < 0 and next_step is not None and next_step <= 0:
        yield "dedents to no body"


def _marks_above(upward: list[_Line | None], is_at_gap: bool) -> Iterator[str]:
    above = list(filter(None, upward))
    if not upward:
        yield "start of file"
    if above and above[0].end:
        yield "above ends in " + above[0].end
    if not above or is_at_gap:
        return
    if above[0].start:
        yield "right under " + above[0].start
    if len(above) > 1 and above[0].indent < above[1].indent:
        yield "right under a dedent"
    if upward[1:2] in ([], [None]):
        yield "right under a paragraph's first line"


def _marks_below(downward: list[_Line | None], has_blank_above: bool) -> Iterator[str]:
    if not downward:
        yield "end of file"
    if not (first := next(filter(None, downward), None)):
        return
    if first.start in ("closer", "opener", "comment", "doc"):
        yield "below starts with " + first.start
    if first.bare:
        yield "below is bare punctuation"
    if downward[0] and downward[1:2] in ([], [None]):
        yield "below stands alone" if has_blank_above else "below ends a paragraph"
