"""Runs and changes, the two ways to describe an alignment, and the functions that work on them.

A run is a stretch of items that is equal on both sides. A change is what lies between two runs.
"""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from operator import eq, indexOf
from typing import NamedTuple

# Both sides must have the same type, because their slices are compared. Each item must equal
# itself.
Items = Sequence[Hashable]
# (i, j, size) means a[i:i + size] == b[j:j + size]. A list of runs ascends on both sides. A run is
# a plain tuple because the inner loops create one for each match, and a named one is ten times
# slower.
Run = tuple[int, int, int]


class Alignment(NamedTuple):
    """The runs that a method found, its name, and whether they are proven to be an LCS."""

    runs: list[Run]
    method: str
    minimal: bool = True


class Change(NamedTuple):
    """The replacement of old[old_start:old_stop] by new[new_start:new_stop].

    Either range may be empty. Code that unpacks a change uses difflib's names: i1, i2, j1 and j2.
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
        """Return the indexes of the added items if `is_new`, and otherwise of the removed items."""
        if is_new:
            return range(self.new_start, self.new_stop)
        return range(self.old_start, self.old_stop)

    def through(self, last: "Change") -> "Change":
        """Return one change that spans from the start of this one to the end of `last`."""
        return Change(self.old_start, last.old_stop, self.new_start, last.new_stop)


# Runs are measured by comparing slices, which happens in C. The slices double from the first size
# to the last, so that little is copied beyond the first mismatch.
_FIRST_SLICE = 8
_LAST_SLICE = 1024


class UnsuitableInputError(ValueError):
    """An algorithm that was chosen by name would need too much memory for this input."""


def match_forward(a: Items, i: int, b: Items, j: int, limit: int) -> int:
    """Return the length of the common prefix of a[i:] and b[j:], up to `limit`."""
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
    """Return the length of the common suffix of a[:i] and b[:j], up to `limit`."""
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
    """Return the lengths of the common prefix and of the common suffix that follows it."""
    shorter = min(len(a), len(b))
    head = match_forward(a, 0, b, 0, shorter)
    return head, match_backward(a, len(a), b, len(b), shorter - head)


def shifted(runs: Iterable[Run], down: int, across: int) -> list[Run]:
    """Return the runs with `down` added to each position in `a`, and `across` to each in `b`."""
    return [(i + down, j + across, size) for i, j, size in runs]


def mirrored(runs: Iterable[Run]) -> list[Run]:
    """Return the runs with their two sides swapped."""
    return [(j, i, size) for i, j, size in runs]


def joined(runs: Iterable[Run]) -> list[Run]:
    """Return the runs with adjacent ones merged and empty ones removed."""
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
    """Return the number of items that the runs match on each side."""
    return sum(size for _, _, size in runs)


def changes_between(runs: Iterable[Run], n: int, m: int) -> list[Change]:
    """Return the changes around these non-empty runs, in sequences of n and m items."""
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
    """Return the changes with `down` added to their old positions, and `across` to their new."""
    return [Change(i1 + down, i2 + down, j1 + across, j2 + across) for i1, i2, j1, j2 in changes]


def extent(changes: Sequence[Change]) -> Change:
    """Return one change that spans from the start of the first to the end of the last."""
    return changes[0].through(changes[-1])


def group_changes(changes: Iterable[Change], apart: int) -> Iterator[list[Change]]:
    """Yield the changes in groups, starting a new group after more than `apart` matched items."""
    group: list[Change] = []
    for change in changes:
        if group and change.old_start - group[-1].old_stop > apart:
            yield group
            group = []
        group.append(change)
    if group:
        yield group


def runs_between(changes: Iterable[Change], n: int) -> list[Run]:
    """Return the non-empty runs around these changes, where the old sequence has n items."""
    runs = []
    i = j = 0
    for i1, i2, _, j2 in *changes, (n, n, 0, 0):
        if i < i1:
            runs.append((i, j, i1 - i))
        i, j = i2, j2
    return runs
