"""Hold what is known about a hunk before its tokens are compared: realignment and moves."""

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
    """Return the rules for splitting a hunk into tokens, from its file's language and options."""
    name = typical_name(file.language) if file.language else file.name
    return TokenRules(file.rules.ignore, Comments(name, hunk.old, hunk.new))


class AlignedHunk:
    """A hunk with its changes realigned for display. See realign.py."""

    def __init__(self, hunk: TextHunk, file: FileChange, keeps_signs: bool) -> None:
        """Wrap a hunk of `file`. If `keeps_signs` is true, context lines always remain context."""
        self.hunk, self._file, self.name, self.ignore = hunk, file, file.name, file.rules.ignore
        self.token_rules = token_rules(hunk, file)
        self.keeps_signs = keeps_signs or bool(hunk.merge)
        self._marks: dict[Change, BlockMarks] = {}

    # The properties below are computed on first use, because a hunk may never be drawn.

    @cached_property
    def old_lines(self) -> Sequence[str]:
        """The old lines after the ignore rules are applied."""
        return self.ignore.keys(self.hunk.old) if self.ignore.within_lines else self.hunk.old

    @cached_property
    def new_lines(self) -> Sequence[str]:
        return self.ignore.keys(self.hunk.new) if self.ignore.within_lines else self.hunk.new

    @cached_property
    def old_keys(self) -> list[str]:
        """`old_lines` without indentation, so that a re-indented line counts as the same line."""
        return [line.lstrip(" \t") for line in self.old_lines]

    @cached_property
    def new_keys(self) -> list[str]:
        return [line.lstrip(" \t") for line in self.new_lines]

    @cached_property
    def changes(self) -> list[Change]:
        """The realigned changes. The lines between them are equal except for whitespace."""
        return realigned(self.hunk, self.old_keys, self.new_keys, self.keeps_signs)

    @cached_property
    def is_realigned(self) -> bool:
        """True if the realigned changes differ from the hunk's own."""
        return self.changes != self.hunk.changes

    def like(self, hunk: TextHunk) -> "AlignedHunk":
        """Return an AlignedHunk for another hunk of the same file, with the same settings."""
        return AlignedHunk(hunk, self._file, self.keeps_signs)

    def part(self, within: Change) -> "AlignedHunk":
        """Return a range of the lines as a hunk of its own, keeping the present alignment."""
        part = self.like(self.hunk._replace(changes=self.changes).part(within))
        part.changes, part.is_realigned = part.hunk.changes, self.is_realigned
        return part

    def keys(self, is_new: bool) -> list[str]:
        """Return `new_keys` or `old_keys`."""
        return self.new_keys if is_new else self.old_keys

    def marks_in_place(self, change: Change) -> BlockMarks | None:
        """Return the marks that a change would have if none of its lines had moved.

        The result is cached. It is None if the change is too large to mark at once.
        """
        if change not in self._marks:
            old, new = self.hunk.old[change.old], self.hunk.new[change.new]
            if is_huge(old, new):
                return None
            self._marks[change] = mark_block(old, new, self.token_rules)
        return self._marks[change]

    def known_marks(self, change: Change) -> BlockMarks | None:
        """Return the marks that `marks_in_place` has cached for this change, or None."""
        return self._marks.get(change)

    @cached_property
    def replaced_by(self) -> dict[int, range]:
        """Map each old line that the original hunk removes to the new lines of its change."""
        return {
            old: change.side(is_new=True)
            for change in self.hunk.changes
            for old in change.side(is_new=False)
        }


class LineRange(NamedTuple):
    """The lines from index `start` up to `stop` on one side of a hunk."""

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
        """The number of the first line in its file, counting from 1."""
        return self.aligned.hunk.start(self.is_new) + self.start + 1

    @property
    def size(self) -> int:
        return self.stop - self.start


class Move(NamedTuple):
    """A block that was removed in one place and added in another, with marks on any edits in it."""

    old: LineRange
    new: LineRange
    old_marks: list[Marks]
    new_marks: list[Marks]

    def marks_of(self, number: int, is_new: bool) -> Marks:
        """Return the marks of a moved line, given its number in the old or new file, from 1."""
        if is_new:
            return self.new_marks[number - self.new.first_number]
        return self.old_marks[number - self.old.first_number]


class HunkAnalysis(NamedTuple):
    """A realigned hunk and its moves, which is all that `edits.find_edits` needs."""

    aligned: AlignedHunk
    # These map the index of each moved line to its move.
    old_moves: dict[int, Move]
    new_moves: dict[int, Move]

    @property
    def hunk(self) -> TextHunk:
        return self.aligned.hunk

    def moves(self, is_new: bool) -> dict[int, Move]:
        return self.new_moves if is_new else self.old_moves
