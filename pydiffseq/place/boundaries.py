"""Choose where a block of added or removed lines reads best, when it could sit in several places.

A block's two edges are the points just above its first line and just below its last. Each possible
place is described by features of the lines around its edges, such as "blank above" or "below starts
with comment". Its score is the sum of their weights in boundary_weights.py. An added function, for
example, scores best when both edges fall at the blank lines between functions.

Features depend only on indentation, blank lines and punctuation, so one set of weights serves every
language.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import repeat
from typing import NamedTuple

from ..text.tokens import Lines
from .boundary_weights import WEIGHTS

# Only this many of a block's last places are scored, so long runs of equal lines take linear time.
# The widest range among the rated cases is 36.
_MOST_PLACES = 64
# How many lines to look, past blank lines, for the neighbours of an edge.
_REACH = 6


def _kinds(**punctuation: str) -> dict[str, str]:
    """Return a map from each whitespace-separated piece of punctuation to its keyword's name."""
    return {text: kind for kind, listed in punctuation.items() for text in listed.split()}


# The kinds of punctuation that start and end lines. Two characters are looked up first, then one.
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
    """The shape of a non-blank line: its indentation, and the kinds of punctuation at its ends."""

    indent: int
    start: str
    end: str
    bare: bool  # whether it is nothing but closing punctuation


class _Edge(NamedTuple):
    """The features of one edge, in two groups because the top edge has extra weights for one."""

    depth: int  # the indentation of the first non-blank line below
    whitespace: list[str]  # the features about blank lines and steps in indentation
    others: list[str]


# The shapes of the lines around all the places that an edge can take, and the index of the line
# just below the first place.
_Window = tuple[tuple[_Line | None, ...], int]


def best_start(lines: Lines, first: int, last: int, size: int) -> int:
    """Return the best line, from `first` to `last`, at which a block of `size` lines can start.

    A tie goes to the later line.
    """
    first = max(first, last - _MOST_PLACES)
    return first + _best_place(*_windows(lines, first, last, size), last - first + 1)


def places(lines: Lines, first: int, last: int, size: int) -> Iterator[tuple[int, list[str]]]:
    """Yield (start, features) for each place that `best_start` would score, to fit the weights."""
    first = max(first, last - _MOST_PLACES)
    return enumerate(_features(*_windows(lines, first, last, size), last - first + 1), first)


# Windows recur: in the `releases` benchmark, two in three have been seen before.
@lru_cache(maxsize=1024)
def _best_place(top: _Window, bottom: _Window, count: int) -> int:
    """Return the index of the highest-scoring of `count` consecutive places."""
    scores = (sum(map(WEIGHTS.get, found, repeat(0))) for found in _features(top, bottom, count))
    return max(zip(scores, range(count)))[1]


def _features(top_window: _Window, bottom_window: _Window, count: int) -> Iterator[list[str]]:
    """Yield the features of each of `count` consecutive places."""
    tops, bottoms = _edges(*top_window, count), _edges(*bottom_window, count)
    shallowest = min(top.depth + bottom.depth for top, bottom in zip(tops, bottoms))
    for top, bottom in zip(tops, bottoms):
        features = top.whitespace + top.others + bottom.whitespace + bottom.others
        features += ["top: " + feature for feature in top.whitespace]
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
    """Return the shapes of the lines around the possible top edges, and the bottom edges."""
    windows = []
    for start, stop in (first, last), (first + size, last + size):
        low = max(0, _second_with_text(lines, range(start - 1, -1, -1)))
        high = _second_with_text(lines, range(stop, len(lines)))
        windows.append((tuple(map(_shape, lines[low : high + 1])), start - low))
    return windows[0], windows[1]


def _edges(shapes: Sequence[_Line | None], first: int, count: int) -> list[_Edge]:
    """Return the edge above each of `count` consecutive lines, starting at index `first`."""
    window = list(shapes)
    return [
        _edge(window[max(0, at - _REACH) : at][::-1], window[at : at + _REACH])
        for at in range(first, first + count)
    ]


def _second_with_text(lines: Lines, way: range) -> int:
    """Return the index of the second non-blank line along `way`, or the index at _REACH steps.

    No feature looks further than that line.
    """
    seen = 0
    for at in way[:_REACH]:
        seen += bool(lines[at].strip())
        if seen == 2:
            return at
    return way.start + way.step * _REACH


@lru_cache(maxsize=512)
def _shape(line: str | bytes) -> _Line | None:
    """Return the shape of a line, or None if it is blank."""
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
    """Return the features of an edge, given the shapes of the lines above and below it.

    Each list starts with the nearest line, and has None for a blank one.
    """
    above, below = list(filter(None, upward)), list(filter(None, downward))
    blanks = {"blank above": upward[:1] == [None], "blank below": downward[:1] == [None]}
    whitespace = [feature for feature, is_blank in blanks.items() if is_blank]
    is_at_gap = bool(whitespace)
    if is_at_gap:
        whitespace.append("at a gap")
    whitespace += _indentation_features(above, below, is_at_gap)
    others = [
        *_features_above(upward, is_at_gap),
        *_features_below(downward, blanks["blank above"]),
    ]
    return _Edge(below[0].indent if below else 0, whitespace, others)


def _indentation_features(above: list[_Line], below: list[_Line], is_at_gap: bool) -> Iterator[str]:
    """Yield the names of the features that say how indentation changes at and below an edge.

    `above` and `below` are the non-blank lines around it, nearest first.
    """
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


def _features_above(upward: list[_Line | None], is_at_gap: bool) -> Iterator[str]:
    """Yield the names of the features of the lines above an edge, such as `above ends in comma`.

    `upward` has the shapes of those lines, nearest first, with None for a blank one. `is_at_gap`
    says that the edge touches a blank line, and then no `right under` feature is yielded.
    """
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
    if len(upward) < 2 or upward[1] is None:
        yield "right under a paragraph's first line"


def _features_below(downward: list[_Line | None], has_blank_above: bool) -> Iterator[str]:
    """Yield the names of the features of the lines below an edge, such as `end of file`.

    `downward` has the shapes of those lines, nearest first, with None for a blank one.
    """
    if not downward:
        yield "end of file"
    first = next(filter(None, downward), None)
    if not first:
        return
    if first.start in ("closer", "opener", "comment", "doc"):
        yield "below starts with " + first.start
    if first.bare:
        yield "below is bare punctuation"
    if downward[0] and (len(downward) < 2 or downward[1] is None):
        yield "below stands alone" if has_blank_above else "below ends a paragraph"
