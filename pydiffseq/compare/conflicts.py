"""A conflict that a merge left in a file: its two sides, and the base that both changed."""

from collections.abc import Sequence
from typing import NamedTuple


class Section(NamedTuple):
    """The lines between two markers, or the base's lines from git's index."""

    label: str
    start: int | None  # how many lines of the file lie above it; None if it is not in the file
    lines: Sequence[str]


class Conflict(NamedTuple):
    start: int  # how many lines of the file lie above its first marker
    lines: Sequence[str]  # all of it, with the markers
    ours: Section
    theirs: Section
    base: Section | None

    @property
    def stop(self) -> int:
        return self.start + len(self.lines)
