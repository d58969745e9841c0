"""Move each block of changes to where a person would put it, keeping the edit count.

A block slides down one line when its first line equals the line after it. The matched lines stay
the same sequence wherever blocks sit, so a block's place is its *rank*, the number of matched
lines above it, and the two sides slide independently. A removal and an addition of equal rank
are one change.
"""

from collections import deque
from typing import NamedTuple

from ..engine.runs import Change, Items, match_backward, match_forward
from ..text.tokens import Lines


class _Block(NamedTuple):
    """Lines that one side alone has, and the ranks that they can take."""

    size: int
    first: int
    last: int


def slide(
    changes: list[Change], a: Items, b: Items, old: Lines | None, new: Lines | None
) -> list[Change]:
    """Merge the blocks that can touch, set removals against additions, and place the rest.

    `a` and `b` are what was compared. `old` and `new` are their lines of text, whose layout
    decides where a lone block goes; without them it goes last. From `xx` to `xyx`, nothing can
    slide; from `xx` to `xxx`, the added line can take rank 0, 1 or 2.
    """
    if not can_slide(changes, a, b):
        return changes
    removals, additions = _blocks(changes)
    common = len(a) - sum(block.size for block in removals)
    return _placed(_merged(removals, a, common), _merged(additions, b, common), old, new)


def _blocks(changes: list[Change]) -> tuple[list[_Block], list[_Block]]:
    """The removals and the additions, each at the rank where it now stands."""
    removals, additions = [], []
    removed = 0
    for i1, i2, j1, j2 in changes:
        rank = i1 - removed
        if i1 < i2:
            removals.append(_Block(i2 - i1, rank, rank))
        if j1 < j2:
            additions.append(_Block(j2 - j1, rank, rank))
        removed += i2 - i1
    return removals, additions


def _placed(
    removals: deque[_Block], additions: deque[_Block], old: Lines | None, new: Lines | None
) -> list[Change]:
    """Take the blocks of both sides from the top. Two that can share a rank become one change."""
    placed = []
    removed_above = added_above = 0
    while removals or additions:
        removed = added = 0
        if removals and additions and _can_meet(removals[0], additions[0]):
            rank = min(removals[0].last, additions[0].last)
            removed, added = removals.popleft().size, additions.popleft().size
        elif removals and (not additions or removals[0].last < additions[0].last):
            rank = _best_rank(removals[0], removed_above, old)
            removed = removals.popleft().size
        else:
            rank = _best_rank(additions[0], added_above, new)
            added = additions.popleft().size
        i, j = rank + removed_above, rank + added_above
        placed.append(Change(i, i + removed, j, j + added))
        removed_above, added_above = removed_above + removed, added_above + added
    return placed


def _can_meet(removal: _Block, addition: _Block) -> bool:
    return removal.first <= addition.last and addition.first <= removal.last


def can_slide(changes: list[Change], a: Items, b: Items) -> bool:
    for i1, i2, j1, j2 in changes:
        if i1 < i2 and ((i1 and a[i1 - 1] == a[i2 - 1]) or (i2 < len(a) and a[i1] == a[i2])):
            return True
        if j1 < j2 and ((j1 and b[j1 - 1] == b[j2 - 1]) or (j2 < len(b) and b[j1] == b[j2])):
            return True
    return False


def _merged(blocks: list[_Block], items: Items, common: int) -> deque[_Block]:
    """Find how far each block of one side can slide, and join those that can touch.

    `common` is the number of matched lines. The ranges of ranks that are left are disjoint.
    """
    merged: deque[_Block] = deque()
    pending = deque(blocks)
    above = 0  # the lines in `merged`
    while pending:
        size, first, last = pending.popleft()
        while True:
            ceiling = merged[-1].last if merged else 0
            start = first + above
            first -= match_backward(items, start, items, start + size, first - ceiling)
            if merged and first == ceiling:
                # Joined, the block slides by a new period, so its range starts afresh.
                other = merged.pop().size
                size, above, last = size + other, above - other, first
                continue
            floor = pending[0].first if pending else common
            start = last + above
            last += match_forward(items, start, items, start + size, floor - last)
            if not (pending and last == floor):
                break
            size, first = size + pending.popleft().size, last
        merged.append(_Block(size, first, last))
        above += size
    return merged


def _best_rank(block: _Block, changed_above: int, lines: Lines | None) -> int:
    if block.first == block.last or lines is None:
        return block.last
    from .boundaries import best_start

    first, last = block.first + changed_above, block.last + changed_above
    return best_start(lines, first, last, block.size) - changed_above
