"""What is known of a hunk before its words are compared: its lines realigned, and its moves."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from ..compare.hunks import TextHunk
from ..compare.model import FileChange
from ..engine.runs import Change
from ..syntax.comments import Comments
from ..syntax.lexers import typical_name
from .realign import realigned
from .words.marks import BlockMarks, Marks, is_huge, mark_block
from .words.tokens import TokenRules


def token_rules(hunk: TextHunk, file: FileChange) -> TokenRules:
    name = typical_name(file.language) if file.language else file.name
    return TokenRules(file.rules.ignore, Comments(name, hunk.old, hunk.new))


class AlignedHunk:
    """A hunk with the changes that a reader would see, which may be more than the fewest."""

    def __init__(self, hunk: TextHunk, file: FileChange, keeps_signs: bool) -> None:
        """If it `keeps_signs`, each line stays the context, removal or addition that it is."""
        self.hunk, self._file, self.name, self.ignore = hunk, file, file.name, file.rules.ignore
        self.token_rules = token_rules(hunk, file)
        self.keeps_signs = keeps_signs or bool(hunk.merge)
        self._marks: dict[Change, BlockMarks] = {}

    # All of these are worked out when first asked for, since a hunk may never be drawn.

    @cached_property
    def old_lines(self) -> Sequence[str]:
        """The old lines as the ignore rules see them."""
        return self.ignore.keys(self.hunk.old) if self.ignore.within_lines else self.hunk.old

    @cached_property
    def new_lines(self) -> Sequence[str]:
        return self.ignore.keys(self.hunk.new) if self.ignore.within_lines else self.hunk.new

    @cached_property
    def old_keys(self) -> list[str]:
        """The old lines without their indentation, which does not make a line another one."""
        return [line.lstrip(" \t") for line in self.old_lines]

    @cached_property
    def new_keys(self) -> list[str]:
        return [line.lstrip(" \t") for line in self.new_lines]

    @cached_property
    def changes(self) -> list[Change]:
        """Between these changes, the lines are equal but for their spacing."""
        return realigned(self.hunk, self.old_keys, self.new_keys, self.keeps_signs)

    @cached_property
    def is_realigned(self) -> bool:
        return self.changes != self.hunk.changes

    def like(self, hunk: TextHunk) -> "AlignedHunk":
        """Another hunk of the same file."""
        return AlignedHunk(hunk, self._file, self.keeps_signs)

    def part(self, within: Change) -> "AlignedHunk":
        """These lines as a hunk of their own, aligned as they are here."""
        part = self.like(self.hunk._replace(changes=self.changes).part(within))
        part.changes, part.is_realigned = part.hunk.changes, self.is_realigned
        return part

    def keys(self, is_new: bool) -> list[str]:
        return self.new_keys if is_new else self.old_keys

    def marks_in_place(self, change: Change) -> BlockMarks | None:
        """The marks that a change would have if nothing in it had moved; None if it is huge."""
        if change not in self._marks:
            old, new = self.hunk.old[change.old], self.hunk.new[change.new]
            if is_huge(old, new):
                return None
            self._marks[change] = mark_block(old, new, self.token_rules)
        return self._marks[change]

    def known_marks(self, change: Change) -> BlockMarks | None:
        """The marks of this change if they are already cached, or else None."""
        return self._marks.get(change)

    @cached_property
    def replaced_by(self) -> dict[int, range]:
        """For each removed line of the hunk itself, the added lines that stand in its place."""
        return {
            old: change.side(is_new=True)
            for change in self.hunk.changes
            for old in change.side(is_new=False)
        }


class Place(NamedTuple):
    """The lines from `start` to `stop` on one side of a hunk."""

    aligned: AlignedHunk
    is_new: bool
    start: int
    stop: int

    @property
    def lines(self) -> Sequence[str]:
        return self.aligned.hunk.lines(self.is_new)[self.start : self.stop]

    @property
    def keys(self) -> list[str]:
        return self.aligned.keys(self.is_new)[self.start : self.stop]

    @property
    def first_number(self) -> int:
        return self.aligned.hunk.start(self.is_new) + self.start + 1

    @property
    def size(self) -> int:
        return self.stop - self.start


class Move(NamedTuple):
    """A block that left one place for another, with the marks of what changed on the way."""

    old: Place
    new: Place
    old_marks: list[Marks]
    new_marks: list[Marks]

    def marks_of(self, number: int, is_new: bool) -> Marks:
        """The marks of the line that has this number in its file."""
        if is_new:
            return self.new_marks[number - self.new.first_number]
        return self.old_marks[number - self.old.first_number]


class HunkAnalysis(NamedTuple):
    """All that edits.py needs to mark any part of a hunk."""

    aligned: AlignedHunk
    # The move that each line is in, by its index.
    old_moves: dict[int, Move]
    new_moves: dict[int, Move]

    @property
    def hunk(self) -> TextHunk:
        return self.aligned.hunk

    def moves(self, is_new: bool) -> dict[int, Move]:
        return self.new_moves if is_new else self.old_moves
