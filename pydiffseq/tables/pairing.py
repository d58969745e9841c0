"""Which old record became which new one, with no key to go by but the cells that they share."""

from collections import deque
from collections.abc import Iterator, Sequence
from heapq import nsmallest
from itertools import compress
from operator import eq

from ..engine.align import align

# A record's cells in the columns that both tables have.
Values = tuple[str, ...]
# A value that more unpaired records than this have points to none of them. A record is weighed
# against those that share one of its few rarest values, which keeps the work linear.
_MOST_ALIKE, _RAREST = 8, 3
# Two records are one if they share half their cells, and this share of what tells records apart.
_LEAST_SHARE = 0.4
# They are also one if they alone have their first cell, and differ in at most so many others.
_FEW_CELLS = 3


def pair_records(
    old: Sequence[Values], new: Sequence[Values], weights: list[float]
) -> dict[int, int]:
    """The index of each new record's old one, for those that have one.

    `weights` say how well each column tells records apart. Equal records are paired first: in
    order, so that duplicates do not seem to have moved, and then wherever they stand.
    """
    partners = {j + k: i + k for i, j, size in align(old, new).runs for k in range(size)}
    taken = set(partners.values())
    waiting: dict[Values, deque[int]] = {}
    for i, cells in enumerate(old):
        if i not in taken:
            waiting.setdefault(cells, deque()).append(i)
    for j, cells in enumerate(new):
        if j not in partners and (equal := waiting.get(cells)):
            partners[j] = equal.popleft()
    old_left = sorted(i for indexes in waiting.values() for i in indexes)
    new_left = [j for j in range(len(new)) if j not in partners]
    scored = [
        (-score, abs(i - j), i, j)
        for i, j in _candidates(old, new, old_left, new_left)
        if (score := _likeness(old[i], new[j], weights))
    ]
    free = set(old_left)
    for _, _, i, j in sorted(scored):
        if i in free and j not in partners:
            partners[j] = i
            free.remove(i)
    return partners


def _candidates(
    old: Sequence[Values], new: Sequence[Values], old_left: list[int], new_left: list[int]
) -> Iterator[tuple[int, int]]:
    """The unpaired records that share a rare value, and those that are as far down their lists."""
    yield from zip(old_left, new_left)
    holders: dict[tuple[int, str], list[int]] = {}
    for i in old_left:
        for cell in enumerate(old[i]):
            holders.setdefault(cell, []).append(i)
    for j in new_left:
        rarest = nsmallest(_RAREST, filter(None, map(holders.get, enumerate(new[j]))), key=len)
        yield from {(i, j) for alike in rarest if len(alike) <= _MOST_ALIKE for i in alike}


def _likeness(old: Values, new: Values, weights: list[float]) -> float:
    """The weight of the cells that two records share; 0 if that is too little to pair them."""
    shared = [weight for weight, was, now in zip(weights, old, new) if was and was == now]
    filled = list(compress(weights, map(any, zip(old, new))))
    differing = len(old) - sum(map(eq, old, new))
    is_mostly_same = 2 * len(shared) >= len(filled) and sum(shared) >= _LEAST_SHARE * sum(filled)
    shares_key = bool(old[0]) and old[0] == new[0] and weights[0] == 1 and differing <= _FEW_CELLS
    return sum(shared) if is_mostly_same or shares_key else 0
