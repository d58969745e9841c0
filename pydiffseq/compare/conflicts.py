"""The model of a merge conflict: its two sides, and the base that both started from."""

from collections.abc import Sequence
from typing import NamedTuple


class Section(NamedTuple):
    """One version of a conflict's text, taken from between its markers or from git's index."""

    label: str
    start: int | None  # The index of its first line in the file; None if it is from git's index.
    lines: Sequence[str]
    # Each line's number in the file, if they do not simply follow `start`. Jujutsu and Mercurial
    # write a side and the base as one diff, in which their lines alternate.
    numbers: Sequence[int] | None = None

    @property
    def line_numbers(self) -> Sequence[int]:
        """Return each line's number in the file. A base from the index is numbered from 1."""
        first = (self.start or 0) + 1
        return self.numbers or range(first, first + len(self.lines))

    def part(self, start: int, stop: int) -> "Section":
        """Return the section with only the lines from index `start` up to `stop`."""
        above = None if self.start is None else self.start + start
        numbers = self.numbers and self.numbers[start:stop]
        return Section(self.label, above, self.lines[start:stop], numbers)


class Conflict(NamedTuple):
    """One conflict in a file. `base` is None if the version that both sides changed is unknown."""

    start: int  # The index of its opening marker in the file.
    lines: Sequence[str]  # All its lines, markers included.
    ours: Section
    theirs: Section
    base: Section | None
    is_ambiguous: bool = False  # Another line of `=======` could be the true separator.

    @property
    def stop(self) -> int:
        """Return the index of the line below the closing marker."""
        return self.start + len(self.lines)
