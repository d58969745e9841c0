"""Find the longest or the heaviest increasing subsequence."""

from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from typing import Any


def longest_increasing(values: Iterable[Any], strict: bool = True) -> list[int]:
    """Return the positions of a longest increasing subsequence, in O(n log n) time.

    Unless `strict` is set, equal values may follow each other.
    """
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
    # Walk backwards. The predecessor of a value of rank k is the nearest earlier one of rank k - 1.
    ranks.reverse()
    positions = []
    found = -1
    for rank in reversed(range(len(tails))):
        found = ranks.index(rank, found + 1)
        positions.append(len(ranks) - 1 - found)
    positions.reverse()
    return positions


def heaviest_increasing(weighted: Iterable[tuple[int, int]]) -> list[int]:
    """Return the positions of a strictly increasing subsequence with the greatest total weight.

    Each item is (value, weight), with value >= 0 and weight > 0. A tie goes to the subsequence
    whose last value is smaller.
    """
    # totals[k] is the best weight of a subsequence that ends in values[k], at position ends[k].
    # An entry is dropped once a smaller value does as well, so values and totals both ascend.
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
