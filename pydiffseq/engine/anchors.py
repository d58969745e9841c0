"""A quick alignment, valid but not minimal, from what occurs just once on each side."""

from collections import Counter
from collections.abc import Hashable, Iterable
from itertools import compress, count, islice

from .increasing import heaviest_increasing
from .runs import Items, Run, match_backward, match_forward, matched

# Longer stretches than this are too easily broken by edits to serve as anchors.
_LONGEST_STRETCH = 48


def unique_anchors(a: Items, b: Items) -> list[Run]:
    """Runs through items that are unique on both sides."""
    return _best_chain(a, b, _unique_matches(a, b, 1))


def anchors(a: Items, b: Items, pairs: int) -> list[Run]:
    """Runs through unique items or, where those cover little, through unique stretches of items."""
    runs = unique_anchors(a, b)
    if 3 * matched(runs) >= min(len(a), len(b)):
        return runs
    # Long enough that no two stretches are expected to be equal by chance.
    cells = len(a) * len(b)
    odds = cells / max(pairs, 1)
    size = next((size for size in range(2, _LONGEST_STRETCH) if odds**size >= cells), None)
    size = size or _LONGEST_STRETCH
    in_a = list(zip(*[iter(a)] * size))
    in_b = zip(*(islice(b, start, None) for start in range(size)))
    return max(runs, _best_chain(a, b, _unique_matches(in_a, in_b, size)), key=matched)


def _unique_matches(in_a: Items, in_b: Iterable[Hashable], stride: int) -> list[tuple[int, int]]:
    """(i, j), by ascending j, for each key found once in each; in_a has a key every `stride`."""
    times = Counter(in_a)
    # Places count from 1, so that only a miss is false.
    place_of = {key: place for place, key in enumerate(in_a, 1) if times[key] == 1}
    places = list(map(place_of.get, in_b))
    times = Counter(places)
    return [
        ((place - 1) * stride, j)
        for j, place in zip(compress(count(), places), filter(None, places))
        if times[place] == 1
    ]


def _best_chain(a: Items, b: Items, matches: list[tuple[int, int]]) -> list[Run]:
    """Grow each match into a run, and keep the runs in order that cover the most."""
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
