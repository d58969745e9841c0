"""Build a quick alignment from anchors: items that occur exactly once on each side.

The result is valid, but it may not be minimal.
"""

from collections import Counter
from collections.abc import Hashable, Iterable
from itertools import compress, count, islice

from .increasing import heaviest_increasing
from .runs import Items, Run, match_backward, match_forward, matched

# Longer stretches than this are too easily broken by edits to serve as anchors.
_LONGEST_STRETCH = 48


def unique_anchors(a: Items, b: Items) -> list[Run]:
    """Return ordered runs grown around the items that occur exactly once on each side."""
    return _best_chain(a, b, _unique_matches(a, b, 1))


def anchors(a: Items, b: Items, pairs: int) -> list[Run]:
    """Return ordered runs grown around unique items, or around unique stretches of items.

    Stretches are tried when unique items cover less than a third of the shorter side, as in DNA.
    `pairs` is the number of (i, j) with a[i] == b[j]. It gives the odds of an accidental match, and
    so the length at which a stretch is likely to be unique.
    """
    runs = unique_anchors(a, b)
    if 3 * matched(runs) >= min(len(a), len(b)):
        return runs
    # Choose the least size at which no two stretches are expected to be equal by accident.
    area = len(a) * len(b)
    odds = area / max(pairs, 1)
    sizes = range(2, _LONGEST_STRETCH)
    size = next((size for size in sizes if odds**size >= area), _LONGEST_STRETCH)
    # The stretches of `a` do not overlap, while `b` has one at every position.
    in_a = list(zip(*[iter(a)] * size))
    in_b = zip(*(islice(b, start, None) for start in range(size)))
    return max(runs, _best_chain(a, b, _unique_matches(in_a, in_b, size)), key=matched)


def _unique_matches(in_a: Items, in_b: Iterable[Hashable], stride: int) -> list[tuple[int, int]]:
    """Return (i, j) for each key that occurs once on each side, in ascending order of j.

    `in_b` has a key for every position of `b`. `in_a` has one for every `stride` positions of `a`.
    """
    times = Counter(in_a)
    # Places count from 1, so that a place is always true and only a missing key is false.
    place_of = {key: place for place, key in enumerate(in_a, 1) if times[key] == 1}
    places = list(map(place_of.get, in_b))
    times = Counter(places)
    return [
        ((place - 1) * stride, j)
        for j, place in zip(compress(count(), places), filter(None, places))
        if times[place] == 1
    ]


def _best_chain(a: Items, b: Items, matches: list[tuple[int, int]]) -> list[Run]:
    """Grow each match into a run, and return the ordered runs that cover the most items."""
    grown = []
    end_j = 0
    for i, j in matches:
        if j >= end_j:
            back = match_backward(a, i, b, j, min(i, j - end_j))
            size = match_forward(a, i, b, j, min(len(a) - i, len(b) - j))
            grown.append((i - back, j - back, back + size))
            end_j = j + size
    chain = []
    end_i = 0
    for position in heaviest_increasing((i, size) for i, _, size in grown):
        i, j, size = grown[position]
        overlap = max(0, end_i - i)
        if overlap < size:
            chain.append((i + overlap, j + overlap, size - overlap))
            end_i = i + size
    return chain
