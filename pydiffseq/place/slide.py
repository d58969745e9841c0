"""Move each block of changes to where a person would put it, keeping the edit count.

A block slides down one line when its first line equals the line after it. The matched lines stay
the same sequence wherever blocks sit, so a block's place is its *rank*, the number of matched
lines above it, and the two sides slide independently. A removal and an addition of equal rank
are one change.
"""

from collections.abc import Sequence

from ..engine.runs import Change, Items, match_backward, match_forward

Lines = Sequence[str] | Sequence[bytes]

# (size, first rank, last rank): a block and the ranks that it can take.
_Block = tuple[int, int, int]


def slide(
    changes: list[Change], a: Items, b: Items, old: Lines | None, new: Lines | None
) -> list[Change]:
    """Merge the blocks that can touch, set removals against additions, and place the rest.

    `a` and `b` are what was compared. `old` and `new` are their lines of text, whose layout
    decides where a lone block goes; without them it goes last.
    """
    if not can_slide(changes, a, b):
        return changes
    removed, added = [], []
    above = 0
    for i1, i2, j1, j2 in changes:
        if i1 < i2:
            removed.append((i2 - i1, i1 - above))
        if j1 < j2:
            added.append((j2 - j1, i1 - above))
        above += i2 - i1
    common = len(a) - above
    removals, additions = _merge(removed, a, common), _merge(added, b, common)

    placed: list[Change] = []
    end = (0, common + 1, common + 1)
    next_removal, next_addition = iter(removals), iter(additions)
    removal, addition = next(next_removal, end), next(next_addition, end)
    gone = come = 0  # the lines removed and added so far
    while removal is not end or addition is not end:
        first, last = max(removal[1], addition[1]), min(removal[2], addition[2])
        if first <= last:
            rank, sizes = last, (removal[0], addition[0])
        elif removal[2] < addition[2]:
            rank, sizes = _place(removal, gone, old), (removal[0], 0)
        else:
            rank, sizes = _place(addition, come, new), (0, addition[0])
        placed.append((rank + gone, rank + gone + sizes[0], rank + come, rank + come + sizes[1]))
        gone, come = gone + sizes[0], come + sizes[1]
        if sizes[0]:
            removal = next(next_removal, end)
        if sizes[1]:
            addition = next(next_addition, end)
    return placed


def can_slide(changes: list[Change], a: Items, b: Items) -> bool:
    for i1, i2, j1, j2 in changes:
        if i1 < i2 and ((i1 and a[i1 - 1] == a[i2 - 1]) or (i2 < len(a) and a[i1] == a[i2])):
            return True
        if j1 < j2 and ((j1 and b[j1 - 1] == b[j2 - 1]) or (j2 < len(b) and b[j1] == b[j2])):
            return True
    return False


def _merge(blocks: list[tuple[int, int]], items: Items, common: int) -> list[_Block]:
    """Join the (size, rank) blocks of one side that can touch. The ranges left are disjoint."""
    merged: list[_Block] = []
    pending = blocks[::-1]
    above = 0  # the lines in `merged`
    while pending:
        size, first = pending.pop()
        last = first
        while True:
            ceiling = merged[-1][2] if merged else 0
            start = first + above
            first -= match_backward(items, start, items, start + size, first - ceiling)
            if merged and first == ceiling:
                # Joined, the block slides by a new period, so its range starts afresh.
                other = merged.pop()[0]
                size, above, last = size + other, above - other, first
                continue
            bottom = pending[-1][1] if pending else common
            start = last + above
            last += match_forward(items, start, items, start + size, bottom - last)
            if not (pending and last == bottom):
                break
            size, first = size + pending.pop()[0], last
        merged.append((size, first, last))
        above += size
    return merged


def _place(block: _Block, above: int, lines: Lines | None) -> int:
    size, first, last = block
    if first == last or lines is None:
        return last
    from .boundaries import best_start

    return best_start(lines, first + above, last + above, size) - above
