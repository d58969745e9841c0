"""Rematch crowded changes into fewer blocks, without adding an edit.

Sliding moves blocks but keeps the same sequence of matched items. Sometimes a different sequence of
the same length falls into fewer runs: two adjacent lines, say, in place of two stray blank ones.
`gather` looks for that in a diff of lines, and `fewest_blocks` in a diff of any other items.
"""

from collections.abc import Sequence
from typing import NamedTuple

from ..engine.chains import Prices, all_pairs, best_runs, longest_pairs
from ..engine.runs import Change, Items, changes_between, extent, group_changes, mirrored, moved_by
from .slide import can_slide, slide

# The limits for lines. With these, the `releases` benchmark has as few blocks as any minimal diff
# of it can have (benchmarks/fewest_blocks.py). Tighter limits leave more blocks; looser ones cost
# time.
_SHORT_RUN = 2  # the most matched lines between two changes of a group
_PAIRS_PER_LINE = 4
_MOST_LINES = 5000

# The limits for other items. Changes with more matches than this between them are rematched
# separately, each with up to half this many matches on either side.
_APART = 64
# Beyond these limits, a group keeps the blocks that the engine gave it. The table takes 2 MB at
# most.
_MOST_TABLE_BITS = 4000 * 4000
_MOST_PAIRS = 100_000
# The penalties for the edge of a run. It is free at the end of a word, and worst inside one.
_AT_WORD_START, _IN_WORD = 1, 4


class Letters(NamedTuple):
    """The two sides as strings, for a comparison in which each item is one character."""

    old: str
    new: str


def gather(changes: list[Change], a: Items, b: Items) -> list[Change]:
    """Return the changes of a line diff, with each crowded group rematched into fewer blocks.

    A group is three or more changes that are at most two matched lines apart.
    """
    gathered: list[Change] = []
    for group in group_changes(changes, _SHORT_RUN):
        gathered += _gathered(group, a, b) if len(group) > 2 else group
    return gathered


def _gathered(group: list[Change], a: Items, b: Items) -> list[Change]:
    """Return the group's lines rematched into the fewest blocks.

    Return the group itself if that is no improvement, or would take too much work.
    """
    top, bottom, left, right = extent(group)
    n, m = bottom - top, right - left
    if n + m > _MOST_LINES:
        return group
    pairs = all_pairs(a[top:bottom], b[left:right], _PAIRS_PER_LINE * (n + m))
    if pairs is None:
        return group
    # One match is worth more than all possible gaps together, so the result stays minimal.
    runs = best_runs(pairs, Prices([n + 2] * n, 1, [0] * (n + 1), [0] * (m + 1)))
    fewer = changes_between(runs, n, m)
    return moved_by(fewer, top, left) if len(fewer) < len(group) else group


def fewest_blocks(
    changes: list[Change], a: Items, b: Items, letters: Letters | None
) -> list[Change]:
    """Return the changes of a diff of characters, words or other items, in the fewest blocks.

    From `cat` to `a cart, a cat`, for example, matching the `ca` of `cart` and the last `t` is
    minimal, but takes two blocks where one will do. If `letters` is given, ties are broken in
    favour of blocks that start and end between words.
    """
    changes = slide(changes, a, b, None, None)
    if len(changes) == 1 and not can_slide(changes, a, b) and not _is_one_sided(changes):
        return changes
    placed: list[Change] = []
    for group in group_changes(changes, _APART):
        i1, i2, j1, j2 = extent(group)
        before, after = min(i1, _APART // 2), min(len(a) - i2, _APART // 2)
        rows, columns = slice(i1 - before, i2 + after), slice(j1 - before, j2 + after)
        texts = letters and Letters(letters.old[rows], letters.new[columns])
        better = _rematched(a[rows], b[columns], texts)
        placed += group if better is None else moved_by(better, rows.start, columns.start)
    if len(placed) == 1 and _is_one_sided(placed) and (whole := _contained(a, b)):
        return whole
    return placed


def _is_one_sided(changes: list[Change]) -> bool:
    """Return True if every change is a pure removal or a pure addition."""
    return all(i1 == i2 or j1 == j2 for i1, i2, j1, j2 in changes)


def _rematched(a: Items, b: Items, letters: Letters | None) -> list[Change] | None:
    """Return the minimal diff with the fewest blocks, or None if that would take too much work.

    It is solved from `b` to `a`, so that when two items swap, the first in `a` is kept, as in
    difflib.
    """
    n, m = len(a), len(b)
    pairs = longest_pairs(b, a, _MOST_PAIRS) if n * m <= _MOST_TABLE_BITS else None
    if pairs is None:
        return None
    # Each price outweighs all that the lesser ones can add up to: matches come first, then
    # blocks, then runs, then edges.
    corner = 4 * _IN_WORD * (min(n, m) + 1) if letters else 1
    gap = 3 * corner
    edges_a, edges_b = map(_edges, letters) if letters else ([0] * (n + 1), [0] * (m + 1))
    prices = Prices([2 * gap * (min(n, m) + 2)] * m, gap, edges_b, edges_a, corner)
    return changes_between(mirrored(best_runs(pairs, prices)), n, m)


def _edges(text: str) -> Sequence[int]:
    """Return the penalty for starting or ending a run at each of the text's len + 1 positions.

    It is zero at either end of the text and just after a word, and highest inside a word.
    """
    in_word = list(map(str.isalnum, text))
    inner = (
        (_IN_WORD if after else 0) if before else _AT_WORD_START
        for before, after in zip(in_word, in_word[1:])  # noqa: RUF007
    )
    return [0, *inner, 0][: len(text) + 1]


def _contained(a: Items, b: Items) -> list[Change] | None:
    """Return the two changes around the shorter side, if it appears whole inside the longer one.

    That reads better than a single block that splits the shorter side. The result is None if that
    side does not appear, is a prefix or suffix of the other, or has under 2 or over 64 items.
    """
    short, long = sorted((a, b), key=len)
    if len(short) > _APART or len(short) < 2:
        return None
    for at in range(len(long) - len(short) + 1):
        if long[at] == short[0] and long[at : at + len(short)] == short:
            if short in (long[: len(short)], long[-len(short) :]):
                return None  # One block is enough, and the edge penalties have placed it.
            run = (0, at, len(a)) if short is a else (at, 0, len(b))
            return changes_between([run], len(a), len(b))
    return None
