"""Slide each block of changes to where a person would put it, without adding an edit.

A block can slide down one line when its first line equals the line after it, and up likewise. The
sequence of matched lines is the same wherever the blocks sit. So a block's position is given by its
rank, the number of matched lines above it, and the two sides can slide independently. A removal and
an addition with the same rank form one change.
"""

from collections import deque
from typing import NamedTuple

from ..engine.runs import Change, Items, match_backward, match_forward
from ..text.tokens import Lines


class _Block(NamedTuple):
    """A block of `size` removed or added lines, which can take any rank from `first` to `last`."""

    size: int
    first: int
    last: int


def slide(
    changes: list[Change], a: Items, b: Items, old: Lines | None, new: Lines | None
) -> list[Change]:
    """Return the changes with their blocks merged where they can touch, and placed well.

    A removal is put opposite an addition wherever the two can share a rank. `a` and `b` are the
    sequences that were compared. `old` and `new` are their lines of text, which decide where any
    other block goes; if they are None, it goes as far down as it can.

    From `xx` to `xyx`, nothing can slide. From `xx` to `xxx`, the added line can take rank 0, 1 or
    2.
    """
    if not can_slide(changes, a, b):
        return changes
    removals, additions = _blocks(changes)
    common = len(a) - sum(block.size for block in removals)
    return _placed(_merged(removals, a, common), _merged(additions, b, common), old, new)


def _blocks(changes: list[Change]) -> tuple[list[_Block], list[_Block]]:
    """Return the removed blocks and the added blocks, each at its current rank."""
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
    """Return the blocks of both sides as changes, consuming both queues from the top.

    A removal and an addition that can share a rank become one change.
    """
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
    """Return True if there is a rank that both blocks can take."""
    return removal.first <= addition.last and addition.first <= removal.last


def can_slide(changes: list[Change], a: Items, b: Items) -> bool:
    """Return True if any block of the changes can move up or down by one item."""
    for i1, i2, j1, j2 in changes:
        if i1 < i2 and ((i1 and a[i1 - 1] == a[i2 - 1]) or (i2 < len(a) and a[i1] == a[i2])):
            return True
        if j1 < j2 and ((j1 and b[j1 - 1] == b[j2 - 1]) or (j2 < len(b) and b[j1] == b[j2])):
            return True
    return False


def _merged(blocks: list[_Block], items: Items, common: int) -> deque[_Block]:
    """Return one side's blocks with the ranks that each can take, merging those that can touch.

    `items` is that side, and `common` is the number of matched lines. Each of `blocks` has only its
    present rank. The returned ranges of ranks do not overlap.
    """
    merged: deque[_Block] = deque()
    pending = deque(blocks)
    above = 0  # the total size of the blocks in `merged`
    while pending:
        size, first, last = pending.popleft()
        while True:
            ceiling = merged[-1].last if merged else 0
            start = first + above
            first -= match_backward(items, start, items, start + size, first - ceiling)
            if merged and first == ceiling:
                # The joined block has a new size, so its range must be found again.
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
    """Return the rank at which a block reads best, given the changed lines above it on its side."""
    if block.first == block.last or lines is None:
        return block.last
    from .boundaries import best_start

    first, last = block.first + changed_above, block.last + changed_above
    return best_start(lines, first, last, block.size) - changed_above
