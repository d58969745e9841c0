"""Where a huge block can be cut, so that no word is parted from its counterpart."""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from ...engine.increasing import heaviest_increasing
from ...engine.runs import Change, moved_by
from ...text.tokens import TELLING_START

# In lines: about half a screen, which takes a millisecond or two to mark.
WINDOW = 32
# How many lines ahead to look for some that belong together, once the sides are out of step.
_FURTHEST = 8192
# A search has found enough if one line in this many is in step.
_LINES_PER_LANDMARK = 8
# Lines answer one to one if those pairs hold this percentage of the shared words. Re-wrapped prose
# has about 60, but over `_FAR` lines it also has lines that start alike, and those come first.
_ONE_TO_ONE_PERCENT, _ONE_TO_ONE_PERCENT_IF_FAR, _FAR = 85, 50, 2048
# Lines start alike if this many characters agree, spacing aside: more than any stock phrase has.
_SAME_START = 40
# Two stretches are related if one line in this many shares a rare word with the other side.
_LINES_PER_LINK = 4
# Indenting minified text makes it up to this many times as long.
_MOST_GROWTH = 4
_WORDS = re.compile(r"\w+").findall

# (old line, new line), ascending.
_Pairs = list[tuple[int, int]]


class _Survey(NamedTuple):
    """What the next `size` lines of each side have in common."""

    size: int
    linked: _Pairs  # lines that share a rare word
    landmarks: _Pairs  # those of them above which the sides can be cut


def next_parts(
    old: Sequence[str], new: Sequence[str], i: int, j: int, is_table: bool
) -> Iterator[Change]:
    """Cut the lines from old[i] and new[j] on into one or more parts to compare separately.

    1. Survey a window of lines, or further, until enough are seen to belong together.
    2. Cut at those lines; with none, at the end of what was surveyed.
    3. Divide each piece further if its sides are unrelated, or are rows of a table.

    If a log gained ten lines after its fortieth, the cuts are at (16, 16), (32, 32) and (43, 53).
    """
    survey = _survey(old, new, i, j, is_table)
    cuts = _cuts(survey, old, new, i, j, is_table)
    for (top, left), (bottom, right) in pairwise([(0, 0), *cuts]):
        links = bisect_left(survey.linked, (bottom, 0)) - bisect_left(survey.linked, (top, 0))
        (piece,) = moved_by([Change(top, bottom, left, right)], i, j)
        yield from divided(piece, _count_parts(old[piece.old], new[piece.new], links, is_table))


def _survey(old: Sequence[str], new: Sequence[str], i: int, j: int, is_table: bool) -> _Survey:
    size = WINDOW
    while True:
        old_ahead, new_ahead = old[i : i + size], new[j : j + size]
        shared = _rare_words_shared(old_ahead, new_ahead)
        linked = _in_order(shared)
        landmarks = linked if is_table else _in_step(old_ahead, new_ahead, shared, linked, size)
        is_last = i + size >= len(old) and j + size >= len(new)
        if is_last or size >= _FURTHEST or _are_enough(landmarks, size):
            return _Survey(size, linked, landmarks)
        size *= 4


def _cuts(
    survey: _Survey, old: Sequence[str], new: Sequence[str], i: int, j: int, is_table: bool
) -> _Pairs:
    """Counted from (i, j). A table is cut above and below each row that has a counterpart."""
    if is_table:
        cuts = [cut for x, y in survey.landmarks for cut in ((x, y), (x + 1, y + 1))]
    else:
        cuts = _spaced_out(survey.landmarks)
    old_left, new_left = len(old) - i, len(new) - j
    if not cuts and min(old_left, new_left) <= survey.size and _is_unfolded(old[i:], new[j:]):
        return [(old_left, new_left)]
    if not cuts or max(old_left, new_left) <= survey.size:
        cuts.append((min(old_left, survey.size), min(new_left, survey.size)))
    return cuts


def _count_parts(old: Sequence[str], new: Sequence[str], links: int, is_table: bool) -> int:
    if is_table and len(old) == len(new):
        return len(old)
    is_related = not is_table and _LINES_PER_LINK * links >= min(len(old), len(new)) > 0
    if is_related or _is_unfolded(old, new):
        return 1
    # These lines have next to nothing in common, so any cut will do.
    return -(-max(len(old), len(new)) // (2 * WINDOW))


def divided(change: Change, parts: int) -> Iterator[Change]:
    """The change in so many parts of equal size."""
    i1, i2, j1, j2 = change
    for part in range(parts):
        top, bottom = (i1 + (i2 - i1) * share // parts for share in (part, part + 1))
        left, right = (j1 + (j2 - j1) * share // parts for share in (part, part + 1))
        yield Change(top, bottom, left, right)


def _rare_words_shared(old: Sequence[str], new: Sequence[str]) -> Counter[tuple[int, int]]:
    """For pairs of lines, the length of the words that each side has in that line only."""
    new_homes = _homes(new)
    shared: Counter[tuple[int, int]] = Counter()
    for word, x in _homes(old).items():
        if x >= 0 and (y := new_homes.get(word, -1)) >= 0:
            shared[x, y] += len(word)
    return shared


def _homes(lines: Sequence[str]) -> dict[str, int]:
    """The one line that has each word, or -1 if several do."""
    homes: dict[str, int] = {}
    for index, line in enumerate(lines):
        for word in _WORDS(line[:TELLING_START]):
            homes[word] = index if homes.get(word, index) == index else -1
    return homes


def _in_order(shared: dict[tuple[int, int], int]) -> _Pairs:
    """The pairs that ascend on both sides and share the most."""
    pairs = [(x, -minus_y) for x, minus_y in sorted((x, -y) for x, y in shared)]
    return [pairs[index] for index in heaviest_increasing((y, shared[x, y]) for x, y in pairs)]


def _in_step(
    old: Sequence[str],
    new: Sequence[str],
    shared: Counter[tuple[int, int]],
    linked: _Pairs,
    size: int,
) -> _Pairs:
    """Pairs of lines that start at the same place in the text. Re-wrapped ones seldom do."""
    alike = _in_order({(x, y): n for (x, y), n in shared.items() if _start_alike(old[x], new[y])})
    least = _ONE_TO_ONE_PERCENT if size < _FAR else _ONE_TO_ONE_PERCENT_IF_FAR
    is_one_to_one = 100 * sum(shared[pair] for pair in linked) >= least * shared.total()
    return linked if is_one_to_one and not _are_enough(alike, size) else alike


def _start_alike(old: str, new: str) -> bool:
    was, now = ("".join(line[: 5 * _SAME_START].split())[:_SAME_START] for line in (old, new))
    return was.startswith(now) or now.startswith(was)


def _are_enough(landmarks: _Pairs, size: int) -> bool:
    return _LINES_PER_LANDMARK * len(landmarks) >= min(size, 4 * WINDOW)


def _spaced_out(landmarks: _Pairs) -> _Pairs:
    """The last landmark, and one for each window's worth of lines above it."""
    cuts = [(0, 0)]
    for x, y in landmarks:
        if x + y >= sum(cuts[-1]) + WINDOW or (x, y) == landmarks[-1] != (0, 0):
            cuts.append((x, y))
    return cuts[1:]


def _is_unfolded(old: Sequence[str], new: Sequence[str]) -> bool:
    """Whether a few long lines stand against about as much text in many, as minified code does."""
    few, many = sorted((old, new), key=len)
    if not few or len(many) <= 2 * _MOST_GROWTH * len(few):
        return False
    return sum(map(len, many)) <= _MOST_GROWTH * sum(map(len, few))
