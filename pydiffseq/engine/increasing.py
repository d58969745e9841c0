"""Increasing subsequences: the longest, and the heaviest."""

from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from typing import Any


def longest_increasing(values: Iterable[Any], strict: bool = True) -> list[int]:
    """The positions of a longest increasing subsequence, in O(n log n)."""
    find = bisect_left if strict else bisect_right
    # tails[k] is the least value that ends an increasing subsequence of k + 1 values.
    tails: list[Any] = []
    ranks = array("I")
    for value in values:
        rank = find(tails, value)
        if rank == len(tails):
            tails.append(value)
        else:
            tails[rank] = value
        ranks.append(rank)
    # A value of rank k follows the last value of rank k - 1 before it.
    ranks.reverse()
    positions = []
    found = -1
    for rank in reversed(range(len(tails))):
        found = ranks.index(rank, found + 1)
        positions.append(len(ranks) - 1 - found)
    positions.reverse()
    return positions


def heaviest_increasing(weighted: Iterable[tuple[int, int]]) -> list[int]:
    """The positions of a strictly increasing subsequence of greatest total weight.

    Takes (value, weight) with values >= 0 and weights > 0. Ties go to the smaller last value.
    """
    # A staircase: the best total that ends at each value. Both lists ascend.
    values, totals, ends = [-1], [0], [-1]
    previous = []
    for position, (value, weight) in enumerate(weighted):
        step = stop = bisect_left(values, value)
        total = totals[step - 1] + weight
        previous.append(ends[step - 1])
        if step < len(values):
            if values[step] == value and totals[step] >= total:
                continue
            stop = bisect_right(totals, total, step)
        values[step:stop], totals[step:stop], ends[step:stop] = [value], [total], [position]
    positions = []
    position = ends[-1]
    while position >= 0:
        positions.append(position)
        position = previous[position]
    positions.reverse()
    return positions
