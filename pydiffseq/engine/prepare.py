"""Simplify the input in ways that do not change the length of its longest common subsequence."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Hashable, Iterable
from itertools import accumulate, compress, count, repeat
from operator import truth

from .runs import Items, Run, common_ends, shifted


def numbered(a: Iterable[Hashable], b: Iterable[Hashable], advice: str) -> tuple[Items, Items]:
    """Return both sequences with each item replaced by an integer that equal items share.

    Every method then treats awkward items such as NaN alike. An unhashable item raises TypeError,
    whose message ends with `advice`.
    """
    numbers: dict[Hashable, int] = {}
    fresh = count()
    try:
        return list(map(numbers.setdefault, a, fresh)), list(map(numbers.setdefault, b, fresh))
    except TypeError as error:
        raise TypeError(f"cannot compare these items ({error}); {advice}") from None


def count_pairs(a: Items, b: Items) -> int:
    """Return the number of (i, j) for which a[i] == b[j]."""
    return sum(map(Counter(b).get, a, repeat(0)))


class Trimmed:
    """Two sequences, `a` and `b`, without their common prefix (`head` items) and suffix."""

    def __init__(self, a: Items, b: Items) -> None:
        head, tail = self.head, self._tail = common_ends(a, b)
        self.a, self.b = a[head : len(a) - tail], b[head : len(b) - tail]

    def restore(self, runs: Iterable[Run]) -> list[Run]:
        """Return runs of the trimmed input as runs of the original, with the prefix and suffix.

        The first and last runs may be empty.
        """
        head = self.head
        tail = (head + len(self.a), head + len(self.b), self._tail)
        return [(0, 0, head), *shifted(runs, head, head), tail]


class Shared:
    """Two sequences, `a` and `b`, as integers and without the items that only one side has."""

    def __init__(self, a: Items, b: Items) -> None:
        numbers: dict[Hashable, int] = {}
        numbered_b = list(map(numbers.setdefault, b, count(1)))
        numbered_a = list(map(numbers.get, a))
        self._kept_a = bytes(map(truth, numbered_a))
        self._kept_b = bytes(map(set(numbered_a).__contains__, numbered_b))
        self.a: Items = list(compress(numbered_a, self._kept_a))
        self.b: Items = list(compress(numbered_b, self._kept_b))

    def restore(self, runs: Iterable[Run]) -> list[Run]:
        """Return the runs as runs of the original input, split wherever an item was dropped."""
        kept_a, kept_b = self._kept_a, self._kept_b
        dropped_a, dropped_b = _dropped_before(kept_a), _dropped_before(kept_b)
        restored = []
        for i, j, size in runs:
            while size:
                x, y, part = i + bisect_right(dropped_a, i), j + bisect_right(dropped_b, j), size
                if (dropped := kept_a.find(0, x, x + part)) >= 0:
                    part = dropped - x
                if (dropped := kept_b.find(0, y, y + part)) >= 0:
                    part = dropped - y
                restored.append((x, y, part))
                i, j, size = i + part, j + part, size - part
        return restored


def _dropped_before(kept: bytes) -> list[int]:
    """Return, for each dropped item, the number of kept items before it."""
    return list(accumulate(map(len, kept.split(b"\0")[:-1])))
