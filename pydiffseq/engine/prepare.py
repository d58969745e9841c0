"""Shrink the input in ways that keep the longest common subsequence."""

from collections import Counter
from collections.abc import Iterable
from itertools import compress, count
from operator import mul

from .runs import Items, Run, common_ends, shifted


def count_pairs(a: Items, b: Items) -> int:
    """How many (i, j) have a[i] == b[j]."""
    in_a, in_b = Counter(a), Counter(b)
    return sum(map(mul, in_a.values(), map(in_b.__getitem__, in_a)))


class Trimmed:
    """The input without its common head and tail."""

    def __init__(self, a: Items, b: Items) -> None:
        head, tail = self.head, self._tail = common_ends(a, b)
        self.a, self.b = a[head : len(a) - tail], b[head : len(b) - tail]

    def restore(self, runs: Iterable[Run]) -> list[Run]:
        head = self.head
        tail = (head + len(self.a), head + len(self.b), self._tail)
        return [(0, 0, head), *shifted(runs, head, head), tail]


class Shared:
    """The input as integers, without the items that are on one side only."""

    def __init__(self, a: Items, b: Items) -> None:
        numbers = dict(zip(b, count(1)))
        numbered_a = list(map(numbers.get, a))
        numbered_b = list(map(numbers.get, b))
        self._kept_a = bytes(map(bool, numbered_a))
        self._kept_b = bytes(map(set(numbered_a).__contains__, numbered_b))
        self.a: Items = list(compress(numbered_a, self._kept_a))
        self.b: Items = list(compress(numbered_b, self._kept_b))

    def restore(self, runs: Iterable[Run]) -> list[Run]:
        """Map runs back, cutting each wherever an item was dropped from it."""
        kept_a, kept_b = self._kept_a, self._kept_b
        origin_a, origin_b = list(compress(count(), kept_a)), list(compress(count(), kept_b))
        restored = []
        for i, j, size in runs:
            while size:
                x, y, part = origin_a[i], origin_b[j], size
                if (dropped := kept_a.find(0, x, x + part)) >= 0:
                    part = dropped - x
                if (dropped := kept_b.find(0, y, y + part)) >= 0:
                    part = dropped - y
                restored.append((x, y, part))
                i, j, size = i + part, j + part, size - part
        return restored
