"""Choose where to cut a huge block so that matching text stays in the same piece.

Two lines are *linked* if they share a word that occurs in no other nearby line of either side. A
*landmark* is a pair of linked lines that start at the same point in the text, so that both sides
can be cut just above them.
"""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import ceil
from typing import NamedTuple

from ...engine.increasing import heaviest_increasing
from ...engine.runs import Change, moved_by
from ...text.tokens import SCANNED_CHARACTERS

# A window has this many lines: about half a screen, which takes a millisecond or two to mark.
WINDOW = 32
# A survey looks at most this many lines ahead for landmarks.
_FURTHEST = 8192
# A survey has found enough if one line in this many is a landmark.
_LINES_PER_LANDMARK = 8
# Lines correspond one to one if the linked pairs hold this percentage of the shared words.
# Rewrapped prose has about 60. From `_FAR` lines on, the lower limit is safe, because so much prose
# also has lines that start alike, and those are preferred.
_ONE_TO_ONE_PERCENT, _ONE_TO_ONE_PERCENT_IF_FAR, _FAR = 85, 50, 2048
# Lines start alike if this many characters are equal, which is more than a stock phrase has.
_SAME_START = 40
# The two sides of a piece are related if one line in this many is linked.
_LINES_PER_LINK = 4
# Indenting minified text makes it up to this many times as long.
_MOST_GROWTH = 4
_WORDS = re.compile(r"\w+").findall

# These are (old line, new line) pairs in ascending order.
_Pairs = list[tuple[int, int]]


class _Survey(NamedTuple):
    """The linked lines and the landmarks among the next `size` lines of each side."""

    size: int
    linked: _Pairs  # lines that share a rare word
    landmarks: _Pairs  # the linked lines above which both sides can be cut


def next_parts(
    old: Sequence[str], new: Sequence[str], i: int, j: int, is_table: bool
) -> Iterator[Change]:
    """Yield one or more consecutive parts, from old[i] and new[j] on, to compare separately.

    The parts need not reach the end of the lines; the caller continues after the last.

    1. Survey a window of lines, and enlarge it until it has enough landmarks.
    2. Cut at the landmarks or, if there are none, at the end of the surveyed lines.
    3. Divide each piece further if its sides are unrelated, or are rows of a table.
    """
    survey = _survey(old, new, i, j, is_table)
    cuts = _cuts(survey, old, new, i, j, is_table)
    for (top, left), (bottom, right) in pairwise([(0, 0), *cuts]):
        links = bisect_left(survey.linked, (bottom, 0)) - bisect_left(survey.linked, (top, 0))
        (piece,) = moved_by([Change(top, bottom, left, right)], i, j)
        yield from divided(piece, _count_parts(old[piece.old], new[piece.new], links, is_table))


def _survey(old: Sequence[str], new: Sequence[str], i: int, j: int, is_table: bool) -> _Survey:
    """Survey ever more lines from (i, j), until there are enough landmarks or a limit is hit."""
    size = WINDOW
    while True:
        old_ahead, new_ahead = old[i : i + size], new[j : j + size]
        shared = _rare_words_shared(old_ahead, new_ahead)
        linked = _in_order(shared)
        landmarks = (
            linked if is_table else _starting_together(old_ahead, new_ahead, shared, linked, size)
        )
        is_last = i + size >= len(old) and j + size >= len(new)
        if is_last or size >= _FURTHEST or _are_enough(landmarks, size):
            return _Survey(size, linked, landmarks)
        size *= 4


def _cuts(
    survey: _Survey, old: Sequence[str], new: Sequence[str], i: int, j: int, is_table: bool
) -> _Pairs:
    """Return the (old, new) positions at which to cut, relative to (i, j). There is at least one.

    A table is cut above and below every row that has a counterpart.
    """
    if is_table:
        cuts = [cut for x, y in survey.landmarks for cut in ((x, y), (x + 1, y + 1))]
    else:
        cuts = _spaced_out(survey.landmarks)
    old_left, new_left = len(old) - i, len(new) - j
    if (
        not cuts
        and min(old_left, new_left) <= survey.size
        and _is_minified_on_one_side(old[i:], new[j:])
    ):
        return [(old_left, new_left)]
    if not cuts or max(old_left, new_left) <= survey.size:
        cuts.append((min(old_left, survey.size), min(new_left, survey.size)))
    return cuts


def _count_parts(old: Sequence[str], new: Sequence[str], links: int, is_table: bool) -> int:
    """Return how many equal parts to divide a piece into, given its number of linked lines.

    Related text stays whole. A table with equally many rows on each side is divided into single
    rows.
    """
    if is_table and len(old) == len(new):
        return len(old)
    is_related = not is_table and _LINES_PER_LINK * links >= min(len(old), len(new)) > 0
    if is_related or _is_minified_on_one_side(old, new):
        return 1
    # These lines have next to nothing in common, so any cut will do.
    return ceil(max(len(old), len(new)) / (2 * WINDOW))


def divided(change: Change, parts: int) -> Iterator[Change]:
    """Yield the change as `parts` consecutive changes of nearly equal size."""
    i1, i2, j1, j2 = change
    for part in range(parts):
        top, bottom = (i1 + (i2 - i1) * share // parts for share in (part, part + 1))
        left, right = (j1 + (j2 - j1) * share // parts for share in (part, part + 1))
        yield Change(top, bottom, left, right)


def _rare_words_shared(old: Sequence[str], new: Sequence[str]) -> Counter[tuple[int, int]]:
    """Return, for each pair of linked lines, the total length of the words that link them."""
    new_lines = _line_of_each_word(new)
    shared: Counter[tuple[int, int]] = Counter()
    for word, x in _line_of_each_word(old).items():
        y = new_lines.get(word, -1)
        if x >= 0 and y >= 0:
            shared[x, y] += len(word)
    return shared


def _line_of_each_word(lines: Sequence[str]) -> dict[str, int]:
    """Map each word to the index of the line that contains it, or to -1 if several lines do.

    Only the start of a very long line is read.
    """
    line_of: dict[str, int] = {}
    for index, line in enumerate(lines):
        for word in _WORDS(line[:SCANNED_CHARACTERS]):
            line_of[word] = index if line_of.get(word, index) == index else -1
    return line_of


def _in_order(shared: dict[tuple[int, int], int]) -> _Pairs:
    """Return the line pairs that ascend on both sides and have the greatest total weight."""
    # The new lines of one old line descend, so that at most one of them is chosen.
    pairs = sorted(shared, key=lambda pair: (pair[0], -pair[1]))
    return [pairs[index] for index in heaviest_increasing((y, shared[x, y]) for x, y in pairs)]


def _starting_together(
    old: Sequence[str],
    new: Sequence[str],
    shared: Counter[tuple[int, int]],
    linked: _Pairs,
    size: int,
) -> _Pairs:
    """Return the landmarks: the pairs of lines that start at the same point in the text.

    Those are the linked lines that begin with the same characters, which rewrapped lines seldom do.
    If there are few of them, but the lines correspond one to one, all of `linked` is returned
    instead.
    """
    alike = _in_order({(x, y): n for (x, y), n in shared.items() if _start_alike(old[x], new[y])})
    least = _ONE_TO_ONE_PERCENT if size < _FAR else _ONE_TO_ONE_PERCENT_IF_FAR
    is_one_to_one = 100 * sum(shared[pair] for pair in linked) >= least * shared.total()
    return linked if is_one_to_one and not _are_enough(alike, size) else alike


def _start_alike(old: str, new: str) -> bool:
    """Return True if two lines begin with the same characters, disregarding whitespace."""
    was, now = ("".join(line[: 5 * _SAME_START].split())[:_SAME_START] for line in (old, new))
    return was.startswith(now) or now.startswith(was)


def _are_enough(landmarks: _Pairs, size: int) -> bool:
    """Return True if a survey of `size` lines has found enough landmarks to stop."""
    return _LINES_PER_LANDMARK * len(landmarks) >= min(size, 4 * WINDOW)


def _spaced_out(landmarks: _Pairs) -> _Pairs:
    """Return a subset of the landmarks, so that the pieces between them are not tiny.

    Each piece has at least `WINDOW` lines, counting both sides, except that the last landmark is
    always kept. (0, 0) is left out, since a cut there would make an empty piece.
    """
    cuts = [(0, 0)]
    for x, y in landmarks:
        is_last = (x, y) == landmarks[-1] and (x, y) != (0, 0)
        if is_last or x + y >= sum(cuts[-1]) + WINDOW:
            cuts.append((x, y))
    return cuts[1:]


def _is_minified_on_one_side(old: Sequence[str], new: Sequence[str]) -> bool:
    """Return True if one side has a few long lines, and the other as much text in many lines.

    The second side must have over eight times the lines, but at most four times the characters.
    """
    few, many = sorted((old, new), key=len)
    if not few or len(many) <= 2 * _MOST_GROWTH * len(few):
        return False
    return sum(map(len, many)) <= _MOST_GROWTH * sum(map(len, few))
