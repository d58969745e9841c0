"""The bit-parallel LCS table, which is fastest when many items repeat.

Each row of the textbook table is stored as one integer. Bit j is 0 where the LCS length grows from
column j to column j + 1. A large table is cut into vertical strips, and each strip into tiles. A
row passes one carry bit to the next strip, which is 1 if the LCS length at their shared edge has
grown since the row above.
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
    """What the traceback needs of a strip: its first row's index, and enough to refill a tile."""

    top: int
    carries: bytearray  # the carry into each row, from `top` down
    tile_tops: list[int]


def cost(n: int, m: int, at_least: int) -> int:
    """Return the estimated work, in the units of choose.py, given a lower bound on the LCS."""
    return (n * m - at_least * at_least) // 1500 + 4 * (n + m)


def match_masks(columns: Items) -> dict[Hashable, int]:
    """Return, for each item, an integer with a bit set for every column that holds it."""
    masks: dict[Hashable, int] = {}
    bit = 1
    for item in columns:
        masks[item] = masks[item] | bit if item in masks else bit
        bit += bit
    return masks


def solve(a: Items, b: Items, at_least: int = 0) -> list[Run]:
    """Return the runs of a longest common subsequence.

    `at_least` is a lower bound on its length. The higher it is, the more of the table is skipped.
    """
    if len(b) <= STRIP_WIDTH and len(a) <= 2 * STRIP_WIDTH:
        return solve_whole(a, b)
    return _trace(a, b, _fill_band(a, b, at_least))


def lcs_length(a: Items, b: Items) -> int:
    """Return the length of an LCS, keeping only one row. It is meant for short input."""
    row = full = (1 << len(b)) - 1
    for mask in map(match_masks(b).get, a):
        if mask:
            hits = row & mask
            row = (row + hits) | (row ^ hits)
    return len(b) - (row & full).bit_count()


def all_rows(a: Items, b: Items) -> list[int]:
    """Return every row of the table, without strips. Bits past the last column are meaningless."""
    row = full = (1 << len(b)) - 1
    find_mask = match_masks(b).get
    rows = []
    for top in range(0, len(a), TILE_HEIGHT):
        row &= full  # Carries pile up past the last column. Dropping them saves time.
        for mask in map(find_mask, a[top : top + TILE_HEIGHT]):
            if mask:
                hits = row & mask
                row = (row + hits) | (row ^ hits)
            rows.append(row)
    return rows


def solve_whole(a: Items, b: Items) -> list[Run]:
    """Return the runs of an LCS of short input. Keeping the whole table halves the time."""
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
    """Return the table's strips, filled only where a path can still match `at_least` items."""
    strips = []
    top = above = 0  # `above` is the LCS length at row `top` of the strip's left edge.
    carries = bytearray()
    for left in range(0, len(b), STRIP_WIDTH):
        columns = b[left : left + STRIP_WIDTH]
        # Skip the top rows, where too little has matched for the remaining columns to make up.
        missing = at_least - (len(b) - left) - above
        if missing > 0:
            skipped = 1 + next(islice(compress(count(), carries), missing - 1, None))
            top, above, carries = top + skipped, above + missing, carries[skipped:]
        # Skip the bottom rows, below which too few rows remain to match.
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
    """Return the rows below `row`, one for each mask, and append their carries to `carries_out`.

    `full` has a bit set for every column of the tile.
    """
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
    """Return the runs of an optimal path, walking back from the table's last entry.

    Only the tiles that the path enters are recomputed. An optimal path never leaves the filled
    band.
    """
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
