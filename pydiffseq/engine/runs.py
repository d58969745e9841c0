"""Matching runs, the result of every method, and how to measure one quickly."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from operator import eq, indexOf
from typing import NamedTuple

# Both sides must be of one type, since slices of them are compared, and each item equal to itself.
Items = Sequence[Hashable]
# (i, j, size): a[i:i + size] == b[j:j + size]. Lists of runs ascend on both sides. A run is a bare
# tuple because the inner loops make one for each match, and a named one takes ten times as long.
Run = tuple[int, int, int]


class Alignment(NamedTuple):
    runs: list[Run]
    method: str
    minimal: bool = True


class Change(NamedTuple):
    """The items old[old_start:old_stop] give way to new[new_start:new_stop].

    Where it is unpacked, the four ends have difflib's names: i1, i2, j1 and j2.
    """

    old_start: int
    old_stop: int
    new_start: int
    new_stop: int

    @property
    def old(self) -> slice:
        return slice(self.old_start, self.old_stop)

    @property
    def new(self) -> slice:
        return slice(self.new_start, self.new_stop)

    @property
    def removed(self) -> int:
        return self.old_stop - self.old_start

    @property
    def added(self) -> int:
        return self.new_stop - self.new_start

    def side(self, is_new: bool) -> range:
        if is_new:
            return range(self.new_start, self.new_stop)
        return range(self.old_start, self.old_stop)

    def through(self, last: "Change") -> "Change":
        """One change from the start of this one to the end of `last`."""
        return Change(self.old_start, last.old_stop, self.new_start, last.new_stop)


# Slices double from the first size to the last, so that the comparing is done in C while little
# is copied past the mismatch.
_FIRST_SLICE = 8
_LAST_SLICE = 1024


class UnsuitableInputError(ValueError):
    """A method forced by name would need too much memory on this input."""


def match_forward(a: Items, i: int, b: Items, j: int, limit: int) -> int:
    """How many items, up to `limit`, are equal from a[i] and b[j] on."""
    if limit <= 0 or a[i] != b[j]:
        return 0
    size, step = 1, _FIRST_SLICE
    while size < limit:
        stop = size + step if size + step < limit else limit
        part_a, part_b = a[i + size : i + stop], b[j + size : j + stop]
        if part_a != part_b:
            return size + indexOf(map(eq, part_a, part_b), False)
        size = stop
        if step < _LAST_SLICE:
            step *= 2
    return limit


def match_backward(a: Items, i: int, b: Items, j: int, limit: int) -> int:
    """How many items, up to `limit`, are equal just before a[i] and b[j]."""
    if limit <= 0 or a[i - 1] != b[j - 1]:
        return 0
    size, step = 1, _FIRST_SLICE
    while size < limit:
        stop = size + step if size + step < limit else limit
        part_a, part_b = a[i - stop : i - size], b[j - stop : j - size]
        if part_a != part_b:
            return size + indexOf(map(eq, reversed(part_a), reversed(part_b)), False)
        size = stop
        if step < _LAST_SLICE:
            step *= 2
    return limit


def common_ends(a: Items, b: Items) -> tuple[int, int]:
    """The lengths of the common head and of the common tail, which do not overlap."""
    shorter = min(len(a), len(b))
    head = match_forward(a, 0, b, 0, shorter)
    return head, match_backward(a, len(a), b, len(b), shorter - head)


def shifted(runs: Iterable[Run], down: int, across: int) -> list[Run]:
    return [(i + down, j + across, size) for i, j, size in runs]


def mirrored(runs: Iterable[Run]) -> list[Run]:
    return [(j, i, size) for i, j, size in runs]


def joined(runs: Iterable[Run]) -> list[Run]:
    """These matches as maximal runs, without the empty ones."""
    result = []
    start_i = start_j = total = 0
    for i, j, size in runs:
        if i == start_i + total and j == start_j + total:
            total += size
        elif size:
            if total:
                result.append((start_i, start_j, total))
            start_i, start_j, total = i, j, size
    if total:
        result.append((start_i, start_j, total))
    return result


def matched(runs: Iterable[Run]) -> int:
    return sum(size for _, _, size in runs)


def changes_between(runs: Iterable[Run], n: int, m: int) -> list[Change]:
    """What non-empty runs leave unmatched in sequences of n and m items."""
    changes = []
    end_i = end_j = 0
    for i, j, size in runs:
        if end_i < i or end_j < j:
            changes.append(Change(end_i, i, end_j, j))
        end_i, end_j = i + size, j + size
    if end_i < n or end_j < m:
        changes.append(Change(end_i, n, end_j, m))
    return changes


def moved_by(changes: Iterable[Change], down: int, across: int) -> list[Change]:
    return [Change(i1 + down, i2 + down, j1 + across, j2 + across) for i1, i2, j1, j2 in changes]


def extent(changes: Sequence[Change]) -> Change:
    """From the start of the first change to the end of the last."""
    return changes[0].through(changes[-1])


def group_changes(changes: Iterable[Change], apart: int) -> Iterator[list[Change]]:
    """The changes in groups, which more than `apart` matches separate."""
    group: list[Change] = []
    for change in changes:
        if group and change.old_start - group[-1].old_stop > apart:
            yield group
            group = []
        group.append(change)
    if group:
        yield group


def runs_between(changes: Iterable[Change], n: int) -> list[Run]:
    """What the changes leave matched, where the first sequence has n items."""
    runs = []
    i = j = 0
    for i1, i2, _, j2 in *changes, (n, n, 0, 0):
        if i < i1:
            runs.append((i, j, i1 - i))
        i, j = i2, j2
    return runs
