"""Propose blocks of lines that may have moved, for moves.py to accept or reject.

The lines of all the hunks are concatenated into one old list and one new list, and every index here
refers to those. A line is *free* if it is changed and is not yet part of a move.
"""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..engine.runs import Change
from ..text.tokens import is_trivial, word_features
from .analysis import AlignedHunk, LineRange

# A line that was removed in more places than this cannot show where a block came from.
_MOST_SOURCES = 8
# A block may continue across this many unmatched lines on either side.
_LONGEST_BREAK = 3
# Two lines are versions of one line if they share this percentage of their `word_features`.
# Unrelated lines of code reach about 35, because they share punctuation.
_EDITED_PERCENT = 60
_UP, _DOWN = -1, 1


class _Side:
    """The old or the new lines of all the hunks, in one list.

    `keys` has None between two hunks and for each line that is already in a move, so that no block
    extends across those.
    """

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
        """Return an iterator over the index and key of each free line."""
        return ((line, key) for line, key in enumerate(self.keys) if key and self.is_free[line])

    def free_keys_from(self, line: int, step: int) -> list[str]:
        """Return the keys of up to four consecutive free lines from `line`, going by `step`."""
        keys: list[str] = []
        for at in range(line, line + step * (_LONGEST_BREAK + 1), step):
            if not self.is_free[at]:
                break
            keys.append(self.keys[at] or "")
        return keys

    def is_blank(self, line: int) -> bool:
        """Return True if the line is only whitespace, is already in a move, or separates hunks."""
        return not (self.keys[line] or "").strip()

    def file_name(self, line: int) -> str:
        """Return the name of the file that the line belongs to."""
        return self._hunks[bisect_right(self._starts, line) - 1].name

    def line_range(self, start: int, stop: int) -> LineRange:
        """Convert a range of this list's indexes to a range within its hunk."""
        index = bisect_right(self._starts, start) - 1
        first = self._starts[index]
        return LineRange(self._hunks[index], self._is_new, start - first, stop - first)

    def take(self, start: int, stop: int) -> None:
        """Record that these lines are part of a move."""
        self.keys[start:stop] = [None] * (stop - start)
        self.is_free[start:stop] = bytes(stop - start)


class _EqualRun(NamedTuple):
    """A run of equal lines. Runs within a file sort first, then the longest, then the nearest."""

    is_between_files: bool
    minus_size: int
    distance: int
    new_start: int
    old_start: int


class Candidates:
    """Proposes blocks, each as a Change whose ranges are the old and the new end of a move.

    Once a block is passed to `take`, its lines are in no later proposal.
    """

    def __init__(self, hunks: Sequence[AlignedHunk], reappearing: set[str]) -> None:
        self.old, self.new = _Side(hunks, is_new=False), _Side(hunks, is_new=True)
        self._reappearing = reappearing

    def starting_points(self) -> Iterator[tuple[int, int]]:
        """Yield the first free (old, new) pair of lines in each equal run, best run first."""
        for run in sorted(self._equal_runs()):
            for offset in range(-run.minus_size):
                i, j = run.old_start + offset, run.new_start + offset
                if self.old.is_free[i] and self.new.is_free[j]:
                    yield i, j
                    break

    def _equal_runs(self) -> Iterator[_EqualRun]:
        """Yield the runs of equal changed lines that start at a reappearing line."""
        sources: dict[str, list[int]] = {}
        for i, key in self.old.free_lines():
            if key in self._reappearing:
                sources.setdefault(key, []).append(i)
        covered: dict[int, int] = {}  # for each offset j - i, where its last run ended
        for j, key in self.new.free_lines():
            places = sources.get(key, ())
            if len(places) > _MOST_SOURCES:
                continue
            for i in places:
                if j >= covered.get(j - i, 0):
                    size = self._equal_lines(i, j, _DOWN)
                    covered[j - i] = j + size
                    is_between_files = self.old.file_name(i) != self.new.file_name(j)
                    yield _EqualRun(is_between_files, -size, abs(j - i), j, i)

    def blocks_around(self, i: int, j: int) -> Iterator[Change]:
        """Yield up to two blocks that contain the equal lines i and j, without blank ends.

        The first extends across small edits. If that made it longer, the second has only the equal
        lines, in case the first is rejected.
        """
        above, below = self._equal_lines(i - 1, j - 1, _UP), self._equal_lines(i, j, _DOWN)
        exact = Change(i - above, i + below, j - above, j + below)
        top, left = self._past_edits(exact.old_start - 1, exact.new_start - 1, _UP)
        bottom, right = self._past_edits(exact.old_stop, exact.new_stop, _DOWN)
        grown = Change(top + 1, bottom, left + 1, right)
        blocks = [grown, exact] if exact.removed < grown.removed else [grown]
        for block in blocks:
            if trimmed := self._without_blank_ends(block):
                yield trimmed

    def take(self, block: Change) -> None:
        """Record that the block was accepted as a move."""
        self.old.take(block.old_start, block.old_stop)
        self.new.take(block.new_start, block.new_stop)

    def _equal_lines(self, i: int, j: int, step: int) -> int:
        """Return the length of the run of equal lines from (i, j) in direction `step`.

        The run ends at a pair of free lines, but may pass over a few blank lines that are not free.
        """
        old, new = self.old, self.new
        size = walked = 0
        while (key := old.keys[i]) is not None and key == new.keys[j]:
            walked += 1
            if old.is_free[i] and new.is_free[j]:
                size = walked
            # A minimal diff often matches a moved block's blank lines with others nearby, so those
            # are passed over. Any other context line ends the run, or it would be matched twice.
            elif walked - size > _LONGEST_BREAK or key.strip():
                break
            i, j = i + step, j + step
        return size

    def _past_edits(self, i: int, j: int, step: int) -> tuple[int, int]:
        """Return the first (old, new) lines that are not part of a block, going by `step`.

        (i, j) are the lines just beyond its equal run. The block grows across each small edit that
        `_edit_size` accepts, and across the equal lines that follow it.
        """
        while self.old.is_free[i] and self.new.is_free[j]:
            old, new = self.old.free_keys_from(i, step), self.new.free_keys_from(j, step)
            edit = _edit_size(old, new, self._reappearing)
            if not edit:
                break
            removed, added = edit
            i, j = i + removed * step, j + added * step
            size = self._equal_lines(i, j, step)
            i, j = i + size * step, j + size * step
        return i, j

    def _without_blank_ends(self, block: Change) -> Change | None:
        """Return the block without blank lines at its ends, or None if it has no others."""
        i1, i2, j1, j2 = block
        while i1 < i2 and self.old.is_blank(i1):
            i1, j1 = i1 + 1, j1 + 1
        if i1 == i2:  # An earlier move took all but the blank lines.
            return None
        while self.old.is_blank(i2 - 1):
            i2, j2 = i2 - 1, j2 - 1
        return Change(i1, i2, j1, j2)


def _edit_size(old: list[str], new: list[str], reappearing: set[str]) -> tuple[int, int] | None:
    """Return the (removed, added) line counts of an edit inside a block, or None if it ends here.

    `old` and `new` are the next few lines beyond the block. It continues if the two sides soon have
    an equal line again: given `log(x)`, `return x` and just `return x`, the edit is (1, 0). It also
    continues if the first lines are similar, which is (1, 1), unless both of them reappear
    unchanged somewhere else.
    """
    if not set(old).isdisjoint(new):
        rejoining = [(x, new.index(k)) for x, k in enumerate(old) if k in new and not is_trivial(k)]
        if rejoining:
            return min(rejoining, key=sum)
    both_reappear = old[0] in reappearing and new[0] in reappearing
    return (1, 1) if not both_reappear and _is_edited(old[0], new[0]) else None


def _is_edited(old: str, new: str) -> bool:
    """Return True if two lines differ, but share enough words and punctuation to be one line."""
    a, b = word_features(old), word_features(new)
    return old != new and 100 * 2 * len(a & b) >= _EDITED_PERCENT * (len(a) + len(b))
