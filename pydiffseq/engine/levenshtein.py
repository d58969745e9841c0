"""Compute edit distance with substitutions, by the bit-vector method of Myers (1999) and Hyyrö.

A row of the distance table is two integers. One has a bit set for each column where the distance
rises by one from the column before, and the other for each column where it falls. As in table.py,
the table is cut into vertical strips. Each row tells the next strip whether the distance at their
shared edge rose, fell or stayed level since the row above.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from .runs import Items
from .table import match_masks

# A row takes about twenty operations here, so strips are wider than those of the LCS table.
STRIP_WIDTH = 16_384
TILE_HEIGHT = 256
_LEVEL, _RISES, _FALLS = range(3)

_Row = tuple[int, int]


class _Strip(NamedTuple):
    """A filled strip: each row's step at its left and right edges, and each tile's first row."""

    steps_in: bytes
    steps_out: bytes
    tile_tops: list[_Row]


def distance(a: Items, b: Items) -> int:
    """Return the fewest insertions, deletions and substitutions that turn `a` into `b`."""
    steps = bytes([_RISES]) * len(a)
    for strip in _fill(a, b):
        steps = strip.steps_out
    return len(b) + steps.count(_RISES) - steps.count(_FALLS)


def script(a: Items, b: Items) -> list[tuple[str, int, int]]:
    """Return the fewest edits that turn `a` into `b`, in order, as (operation, i, j).

    The path is traced back from the table's last entry, recomputing only the tiles that it enters.
    """
    strips = list(_fill(a, b))
    edits = []
    i, j = len(a), len(b)
    left, top = j, i
    rows: list[_Row] = []
    while i and j:
        if a[i - 1] == b[j - 1]:
            i, j = i - 1, j - 1
            continue
        if j <= left:
            left = (j - 1) // STRIP_WIDTH * STRIP_WIDTH
            strip = strips[left // STRIP_WIDTH]
            find_mask, top = match_masks(b[left:j]).get, i
        if i <= top:
            top = (i - 1) // TILE_HEIGHT * TILE_HEIGHT
            first = strip.tile_tops[top // TILE_HEIGHT]
            masks = map(find_mask, a[top:i])
            rows = _fill_tile(first, j - left, masks, strip.steps_in[top:i], bytearray())
        if rows[i - top][0] >> (j - 1 - left) & 1:
            j -= 1
            edits.append(("insert", i, j))
        elif rows[i - top - 1][1] >> (j - 1 - left) & 1:
            i -= 1
            edits.append(("delete", i, j))
        else:
            i, j = i - 1, j - 1
            edits.append(("substitute", i, j))
    edits += [("delete", at, 0) for at in reversed(range(i))]
    edits += [("insert", 0, at) for at in reversed(range(j))]
    return edits[::-1]


def _fill(a: Items, b: Items) -> Iterator[_Strip]:
    """Yield the strips of the distance table, from left to right."""
    steps = bytes([_RISES]) * len(a)
    for left in range(0, len(b), STRIP_WIDTH):
        columns = b[left : left + STRIP_WIDTH]
        find_mask = match_masks(columns).get
        row = (1 << len(columns)) - 1, 0
        tile_tops, steps_out = [], bytearray()
        for top in range(0, len(a), TILE_HEIGHT):
            tile_tops.append(row)
            stop = top + TILE_HEIGHT
            masks = map(find_mask, a[top:stop])
            row = _fill_tile(row, len(columns), masks, steps[top:stop], steps_out)[-1]
        strip = _Strip(steps, bytes(steps_out), tile_tops)
        yield strip
        steps = strip.steps_out


def _fill_tile(
    first: _Row, width: int, masks: Iterable[int | None], steps: bytes, steps_out: bytearray
) -> list[_Row]:
    """Return `first` and the rows below it, cut to `width` columns.

    Each row has a mask of the columns that match it, and a step at the tile's left edge. Its step
    at the right edge is appended to `steps_out`.
    """
    full = (1 << width) - 1
    rises, falls = first[0] & full, first[1] & full
    rows = [(rises, falls)]
    for mask, step in zip(masks, steps):
        free = mask | falls if mask else falls
        if step == _FALLS:
            free |= 1
        # The columns in which the distance equals the one diagonally above it.
        level = ((free & rises) + rises ^ rises) | free
        if level > full:
            level &= full
        down_rises = (falls | full ^ (rises | level)) << 1
        down_falls = (rises & level) << 1
        if down_rises > full:
            steps_out.append(_RISES)
            down_rises &= full
        elif down_falls > full:
            steps_out.append(_FALLS)
            down_falls &= full
        else:
            steps_out.append(_LEVEL)
        if step == _RISES:
            down_rises |= 1
        elif step == _FALLS:
            down_falls |= 1
        rises, falls = down_falls | full ^ (down_rises | level), down_rises & level
        rows.append((rises, falls))
    return rows
