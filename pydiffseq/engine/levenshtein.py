"""Edit distance with substitutions, one row as two integers (Myers 1999; Hyyrö's form).

A row holds the columns where the distance rises by one, and those where it falls. As in table.py
the table is cut into strips, and a row hands the next strip its step down that edge.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from .runs import Items
from .table import match_masks

# A row takes some twenty operations here, so wider strips than the LCS table's repay their masks.
STRIP_WIDTH = 16_384
TILE_HEIGHT = 256
_LEVEL, _RISES, _FALLS = range(3)

_Row = tuple[int, int]


class _Strip(NamedTuple):
    steps_in: bytes
    steps_out: bytes
    tile_tops: list[_Row]


def distance(a: Items, b: Items) -> int:
    steps = bytes([_RISES]) * len(a)
    for strip in _fill(a, b):
        steps = strip.steps_out
    return len(b) + steps.count(_RISES) - steps.count(_FALLS)


def script(a: Items, b: Items) -> list[tuple[str, int, int]]:
    """The fewest edits that turn `a` into `b`, in order, traced back through the table."""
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
    """`first` and the rows below it, cut to `width` columns."""
    full = (1 << width) - 1
    rises, falls = first[0] & full, first[1] & full
    rows = [(rises, falls)]
    for mask, step in zip(masks, steps):
        free = mask | falls if mask else falls
        if step == _FALLS:
            free |= 1
        # Where a cell equals the one diagonally above it.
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
