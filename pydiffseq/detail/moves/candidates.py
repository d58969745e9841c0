"""Finding runs of lines that were removed here and added there. judging.py judges them."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...engine.runs import Change
from ...text.tokens import is_trivial, word_traits
from ..analysis import AlignedHunk, Place

# A line that was removed in more places than this is no evidence of where a block came from.
_MOST_SOURCES = 8
# A block goes on across this many lines that do not match, on either side.
_LONGEST_BREAK = 3
# Two lines that share this percentage of their traits are one line, edited. Unrelated lines of
# code share their punctuation, and reach about 35.
_EDITED_PERCENT = 60
_UP, _DOWN = -1, 1


class _Side:
    """One side's lines of all the hunks in one list, with None where a block cannot go on."""

    def __init__(self, hunks: Sequence[AlignedHunk], is_new: bool) -> None:
        self.keys: list[str | None] = [None]
        self.is_free = bytearray(1)  # 1 for a changed line that is in no move yet
        self._hunks, self._is_new = hunks, is_new
        self._starts: list[int] = []
        for aligned in hunks:
            is_free = bytearray(len(aligned.keys(is_new)) + 1)
            for change in aligned.changes:
                lines = change.side(is_new)
                is_free[lines.start : lines.stop] = b"\1" * len(lines)
            self._starts.append(len(self.keys))
            self.keys += *aligned.keys(is_new), None
            self.is_free += is_free

    def free_lines(self) -> Iterator[tuple[int, str]]:
        return ((line, key) for line, key in enumerate(self.keys) if key and self.is_free[line])

    def free_keys_from(self, line: int, step: int) -> list[str]:
        """The next few changed lines in this direction."""
        keys: list[str] = []
        for at in range(line, line + step * (_LONGEST_BREAK + 1), step):
            if not self.is_free[at]:
                break
            keys.append(self.keys[at] or "")
        return keys

    def is_blank(self, line: int) -> bool:
        return not (self.keys[line] or "").strip()

    def file_name(self, line: int) -> str:
        return self._hunks[bisect_right(self._starts, line) - 1].name

    def place(self, start: int, stop: int) -> Place:
        index = bisect_right(self._starts, start) - 1
        first = self._starts[index]
        return Place(self._hunks[index], self._is_new, start - first, stop - first)

    def take(self, start: int, stop: int) -> None:
        self.keys[start:stop] = [None] * (stop - start)
        self.is_free[start:stop] = bytes(stop - start)


class _EqualRun(NamedTuple):
    """Sorts in the order in which runs choose: within a file, then longest, then nearest."""

    is_between_files: bool
    minus_size: int
    distance: int
    new_start: int
    old_start: int


class Candidates:
    """Offers blocks as changes of the two lists. A block that is taken is in no later one."""

    def __init__(self, hunks: Sequence[AlignedHunk], seeds: set[str]) -> None:
        self.old, self.new = _Side(hunks, is_new=False), _Side(hunks, is_new=True)
        self._seeds = seeds

    def starting_points(self) -> Iterator[tuple[int, int]]:
        """From each run of equal lines that holds a seed, the first two that are still free."""
        for run in sorted(self._equal_runs()):
            for offset in range(-run.minus_size):
                i, j = run.old_start + offset, run.new_start + offset
                if self.old.is_free[i] and self.new.is_free[j]:
                    yield i, j
                    break

    def _equal_runs(self) -> Iterator[_EqualRun]:
        sources: dict[str, list[int]] = {}
        for i, key in self.old.free_lines():
            if key in self._seeds:
                sources.setdefault(key, []).append(i)
        covered: dict[int, int] = {}  # by diagonal, the new line up to which it is in a run
        for j, key in self.new.free_lines():
            places = sources.get(key, ())
            for i in places if len(places) <= _MOST_SOURCES else ():
                if j >= covered.get(j - i, 0):
                    size = self._equal_lines(i, j, _DOWN)
                    covered[j - i] = j + size
                    is_between_files = self.old.file_name(i) != self.new.file_name(j)
                    yield _EqualRun(is_between_files, -size, abs(j - i), j, i)

    def blocks_around(self, i: int, j: int) -> Iterator[Change]:
        """The block around two equal lines with the edits inside it, and then without them."""
        above, below = self._equal_lines(i - 1, j - 1, _UP), self._equal_lines(i, j, _DOWN)
        exact = Change(i - above, i + below, j - above, j + below)
        top, left = self._past_edits(exact.old_start - 1, exact.new_start - 1, _UP)
        bottom, right = self._past_edits(exact.old_stop, exact.new_stop, _DOWN)
        grown = Change(top + 1, bottom, left + 1, right)
        for block in [grown, exact] if exact.removed < grown.removed else [grown]:
            if trimmed := self._without_blank_ends(block):
                yield trimmed

    def take(self, block: Change) -> None:
        self.old.take(block.old_start, block.old_stop)
        self.new.take(block.new_start, block.new_stop)

    def _equal_lines(self, i: int, j: int, step: int) -> int:
        """How far the lines from (i, j) stay equal, up to the last that changed on both sides."""
        old, new = self.old, self.new
        size = walked = 0
        while (key := old.keys[i]) is not None and key == new.keys[j]:
            walked += 1
            if old.is_free[i] and new.is_free[j]:
                size = walked
            # A minimal diff matches a moved block's blank lines to others that lie near. A brace
            # that is so matched ends the block, or it would stand for two on the other side.
            elif walked - size > _LONGEST_BREAK or key.strip():
                break
            i, j = i + step, j + step
        return size

    def _past_edits(self, i: int, j: int, step: int) -> tuple[int, int]:
        """The first lines, from (i, j) on in this direction, that are not part of the block."""
        while self.old.is_free[i] and self.new.is_free[j]:
            old, new = self.old.free_keys_from(i, step), self.new.free_keys_from(j, step)
            if not (edit := _edit_size(old, new, self._seeds)):
                break
            removed, added = edit
            i, j = i + removed * step, j + added * step
            size = self._equal_lines(i, j, step)
            i, j = i + size * step, j + size * step
        return i, j

    def _without_blank_ends(self, block: Change) -> Change | None:
        i1, i2, j1, j2 = block
        while i1 < i2 and self.old.is_blank(i1):
            i1, j1 = i1 + 1, j1 + 1
        if i1 == i2:  # a longer block took all but the blank lines
            return None
        while self.old.is_blank(i2 - 1):
            i2, j2 = i2 - 1, j2 - 1
        return Change(i1, i2, j1, j2)


def _edit_size(old: list[str], new: list[str], seeds: set[str]) -> tuple[int, int] | None:
    """How many of the lines that follow a block on each side are an edit inside it, if any are.

    Either the sides soon have an equal line again, or their first lines are much alike. After
    `log(x)`, `return x` on one side and `return x` on the other, the edit is (1, 0). Two seeds are
    no edit of each other, however alike: each stands unchanged somewhere else.
    """
    if not set(old).isdisjoint(new):
        rejoining = [(x, new.index(k)) for x, k in enumerate(old) if k in new and not is_trivial(k)]
        if rejoining:
            return min(rejoining, key=sum)
    are_seeds = old[0] in seeds and new[0] in seeds
    return (1, 1) if not are_seeds and _is_edited(old[0], new[0]) else None


def _is_edited(old: str, new: str) -> bool:
    a, b = word_traits(old), word_traits(new)
    return old != new and 100 * 2 * len(a & b) >= _EDITED_PERCENT * (len(a) + len(b))
