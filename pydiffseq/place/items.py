"""Of the minimal diffs of characters, words or other items, one with the fewest blocks."""

from collections.abc import Sequence
from typing import NamedTuple

from ..engine.chains import Prices, best_runs, longest_pairs
from ..engine.runs import Change, Items, changes_between, extent, group_changes, mirrored, moved_by
from .slide import can_slide, slide

# Changes with this many matches between them are placed apart, each with half of them.
_APART = 64
# Beyond these, a stretch keeps the blocks that the engine gave it. The table is 2 MB at most.
_MOST_CELLS = 4000 * 4000
_MOST_PAIRS = 100_000
# An edge is best at the end of a word, then at its start, and worst inside it.
_AT_WORD_START, _IN_WORD = 1, 4


class Letters(NamedTuple):
    """The two sides as text, where each item is one character."""

    old: str
    new: str


def fewest_blocks(
    changes: list[Change], a: Items, b: Items, letters: Letters | None
) -> list[Change]:
    """Rematch each group of changes into as few blocks as its number of edits allows.

    From `cat` to `a cart, a cat`, matching the `ca` of `cart` and the last `t` is minimal too, but
    takes two blocks where one will do.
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
    return all(i1 == i2 or j1 == j2 for i1, i2, j1, j2 in changes)


def _rematched(a: Items, b: Items, letters: Letters | None) -> list[Change] | None:
    """Solved from `b` to `a`, so that of two items that swap, a's first is kept, as in difflib."""
    n, m = len(a), len(b)
    if n * m > _MOST_CELLS or (pairs := longest_pairs(b, a, _MOST_PAIRS)) is None:
        return None
    # Each price outweighs all that the lesser ones can add up to: matches come first, then
    # blocks, then runs, then edges.
    corner = 4 * _IN_WORD * (min(n, m) + 1) if letters else 1
    gap = 3 * corner
    edges = map(_edges, letters) if letters else ([0] * (n + 1), [0] * (m + 1))
    edges_a, edges_b = edges
    prices = Prices([2 * gap * (min(n, m) + 2)] * m, gap, edges_b, edges_a, corner)
    return changes_between(mirrored(best_runs(pairs, prices)), n, m)


def _edges(text: str) -> Sequence[int]:
    in_word = list(map(str.isalnum, text))
    inner = (
        (_IN_WORD if after else 0) if before else _AT_WORD_START
        for before, after in zip(in_word, in_word[1:])  # noqa: RUF007
    )
    return [0, *inner, 0][: len(text) + 1]


def _contained(a: Items, b: Items) -> list[Change] | None:
    """A side that stands whole in the other is matched whole, though it costs a block more."""
    short, long = sorted((a, b), key=len)
    if len(short) > _APART or len(short) < 2:
        return None
    for at in range(len(long) - len(short) + 1):
        if long[at] == short[0] and long[at : at + len(short)] == short:
            if short in (long[: len(short)], long[-len(short) :]):
                return None  # then one block does it, and the edges have chosen which
            run = (0, at, len(a)) if short is a else (at, 0, len(b))
            return changes_between([run], len(a), len(b))
    return None
