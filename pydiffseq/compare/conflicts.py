"""A conflict that a merge left in a file: its two sides, and the base that both changed."""

from collections.abc import Sequence
from typing import NamedTuple


class Section(NamedTuple):
    """One version of a conflict's text: from between its markers, or from git's index."""

    label: str
    start: int | None  # how many lines of the file lie above it; None if it is not in the file
    lines: Sequence[str]
    # Each line's number in the file, if they do not simply follow `start`. Jujutsu and Mercurial
    # write a side and the base as one diff, in which their lines alternate.
    numbers: Sequence[int] | None = None

    @property
    def line_numbers(self) -> Sequence[int]:
        """The number of each line, from 1. A base from the index counts its own lines."""
        first = (self.start or 0) + 1
        return self.numbers or range(first, first + len(self.lines))

    def part(self, start: int, stop: int) -> "Section":
        """The section with only the lines from index `start` to `stop`."""
        above = None if self.start is None else self.start + start
        numbers = self.numbers and self.numbers[start:stop]
        return Section(self.label, above, self.lines[start:stop], numbers)


class Conflict(NamedTuple):
    start: int  # how many lines of the file lie above its first marker
    lines: Sequence[str]  # all of it, with the markers
    ours: Section
    theirs: Section
    base: Section | None
    is_ambiguous: bool = False  # another line of `=======` could be the one that parts the sides

    @property
    def stop(self) -> int:
        return self.start + len(self.lines)
