"""The LCS table, one row as one integer. See docs/algorithms.md.

Bit j of a row is 0 where the LCS grows from column j to column j + 1. The table is cut into
strips of columns, and a row hands the next strip one carry bit: 1 where the LCS, at that edge,
grows from the row above.
"""

from collections.abc import Hashable, Iterable
from itertools import compress, count, islice
from typing import NamedTuple

from .runs import Items, Run, match_backward

# A row of 3,600 bits is the widest that CPython's small-object allocator serves.
STRIP_WIDTH = 3600
# The row at the top of each tile is kept, so traceback refills only the tiles that it enters.
TILE_HEIGHT = 256


# Up to this many items in all, preparing the input costs more than the whole table.
SMALL = 64


class _Strip(NamedTuple):
    top: int
    carries: bytearray  # into each row, from `top` down
    tile_tops: list[int]


def cost(n: int, m: int, at_least: int) -> int:
    """Estimated work, in the units of engine.choose, given a lower bound on the LCS."""
    return (n * m - at_least * at_least) // 1500 + 4 * (n + m)


def match_masks(columns: Items) -> dict[Hashable, int]:
    """For each item, the set of columns that hold it, as bits."""
    masks: dict[Hashable, int] = {}
    bit = 1
    for item in columns:
        masks[item] = masks[item] | bit if item in masks else bit
        bit += bit
    return masks


def solve(a: Items, b: Items, at_least: int = 0) -> list[Run]:
    """A longest common subsequence, given that one has `at_least` items."""
    if len(b) <= STRIP_WIDTH and len(a) <= 2 * STRIP_WIDTH:
        return solve_whole(a, b)
    return _trace(a, b, _fill_band(a, b, at_least))


def lcs_length(a: Items, b: Items) -> int:
    """From the last row alone, for short input."""
    row = full = (1 << len(b)) - 1
    for mask in map(match_masks(b).get, a):
        if mask:
            hits = row & mask
            row = (row + hits) | (row ^ hits)
    return len(b) - (row & full).bit_count()


def all_rows(a: Items, b: Items) -> list[int]:
    """The table in one piece. Bits past the last column mean nothing."""
    row = full = (1 << len(b)) - 1
    find_mask = match_masks(b).get
    rows = []
    for top in range(0, len(a), TILE_HEIGHT):
        row &= full  # carries pile up past the last column; shedding them saves a seventh
        for mask in map(find_mask, a[top : top + TILE_HEIGHT]):
            if mask:
                hits = row & mask
                row = (row + hits) | (row ^ hits)
            rows.append(row)
    return rows


def solve_whole(a: Items, b: Items) -> list[Run]:
    """The runs of a short input, from a table that is kept whole, which halves the time."""
    rows = all_rows(a, b)
    runs = []
    i, j = len(a), len(b)
    while i and j:
        if a[i - 1] == b[j - 1]:
            size = match_backward(a, i, b, j, i if i < j else j)
            i, j = i - size, j - size
            runs.append((i, j, size))
        elif rows[i - 1] >> (j - 1) & 1:
            j -= 1
        else:
            i -= 1
    runs.reverse()
    return runs


def _fill_band(a: Items, b: Items, at_least: int) -> list[_Strip]:
    """Fill those rows of each strip through which a path can still collect `at_least` matches."""
    strips = []
    top = above = 0  # `above` is the LCS at row `top` of the strip's left edge
    carries = bytearray()
    for left in range(0, len(b), STRIP_WIDTH):
        columns = b[left : left + STRIP_WIDTH]
        # Higher up, too little has matched for the remaining columns to make up.
        missing = at_least - (len(b) - left) - above
        if missing > 0:
            skipped = 1 + next(islice(compress(count(), carries), missing - 1, None))
            top, above, carries = top + skipped, above + missing, carries[skipped:]
        # Lower down, too few rows remain.
        best = above + carries.count(1) + len(columns)
        bottom = min(len(a), len(a) - at_least + best)
        carries = carries[: bottom - top].ljust(bottom - top, b"\0")
        strip = _Strip(top, carries, [])
        strips.append(strip)
        find_mask = match_masks(columns).get
        row = full = (1 << len(columns)) - 1
        carries = bytearray()
        for start in range(0, bottom - top, TILE_HEIGHT):
            strip.tile_tops.append(row)
            stop = start + TILE_HEIGHT
            masks = map(find_mask, a[top + start : top + stop])
            row = _fill_tile(row, full, masks, strip.carries[start:stop], carries)[-1]
    return strips


def _fill_tile(
    row: int, full: int, masks: Iterable[int | None], carries: bytearray, carries_out: bytearray
) -> list[int]:
    """The rows below `row`, one for each mask."""
    rows = []
    for mask, carry in zip(masks, carries):
        if mask:
            hits = row & mask
            row = (row + hits + 1 if carry else row + hits) | (row ^ hits)
        elif carry:
            row |= row + 1
        if row > full:
            row &= full
            carries_out.append(1)
        else:
            carries_out.append(0)
        rows.append(row)
    return rows


def _trace(a: Items, b: Items, strips: list[_Strip]) -> list[Run]:
    """Walk back from the last cell. An optimal path never leaves the band."""
    runs = []
    i, j = len(a), len(b)
    left, tile_top = j, i
    rows: list[int] = []
    while i and j:
        if a[i - 1] == b[j - 1]:
            size = match_backward(a, i, b, j, min(i, j))
            i, j = i - size, j - size
            runs.append((i, j, size))
            continue
        if j <= left:
            left = (j - 1) // STRIP_WIDTH * STRIP_WIDTH
            strip = strips[left // STRIP_WIDTH]
            find_mask = match_masks(b[left:j]).get
            full = (1 << j - left) - 1
            tile_top = i
        if i <= strip.top:
            j -= 1
            continue
        if i <= tile_top:
            tile = (i - 1 - strip.top) // TILE_HEIGHT
            tile_top = strip.top + tile * TILE_HEIGHT
            carries = strip.carries[tile_top - strip.top : i - strip.top]
            masks = map(find_mask, a[tile_top:i])
            rows = _fill_tile(strip.tile_tops[tile] & full, full, masks, carries, bytearray())
        if rows[i - 1 - tile_top] >> (j - 1 - left) & 1:
            j -= 1
        else:
            i -= 1
    runs.reverse()
    return runs
