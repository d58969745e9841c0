"""Hunks: all that a view needs, whether they come from two files or from a patch."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from ..engine.runs import Change, moved_by

if TYPE_CHECKING:
    from .conflicts import Conflict
else:  # few runs meet a conflict, and every run would pay for its classes
    Conflict = object

Conflicts = tuple[Conflict, ...]


class Merge(NamedTuple):
    """What a hunk of a merge's combined diff has besides: a column of signs for each parent."""

    ranges: str  # as its header gives them
    old_signs: list[str]
    new_signs: list[str]
    old_numbers: list[int | None]  # in the first parent, from 1


class TextHunk(NamedTuple):
    """Nearby changes with their context. `changes` index `old` and `new`, not the files."""

    old_start: int
    new_start: int
    old: Sequence[Any]
    new: Sequence[Any]
    changes: list[Change]
    # The changes that hold only lines which the user asked to ignore.
    ignored: frozenset[Change] = frozenset()
    heading: str = ""  # as a patch gave it
    merge: Merge | None = None
    conflict: Conflict | None = None  # then the hunk is that conflict's lines, and no others
    part_of: Change | None = None  # the lines, in the files, of the hunk that it was cut from
    is_continued: bool = False  # it goes on from what is drawn above it, and needs no heading

    # The numbers of the old and the new lines, where they do not simply follow the starts.
    numbering: tuple[Sequence[int], Sequence[int]] | None = None

    def lines(self, is_new: bool) -> Sequence[Any]:
        return self.new if is_new else self.old

    def start(self, is_new: bool) -> int:
        """How many lines of that side's file lie above the hunk."""
        return self.new_start if is_new else self.old_start

    @property
    def whole(self) -> Change:
        return Change(0, len(self.old), 0, len(self.new))

    @property
    def in_files(self) -> Change:
        """Its lines in the two files; for a part, those of the hunk that it was cut from."""
        top, left = self.old_start, self.new_start
        return self.part_of or Change(top, top + len(self.old), left, left + len(self.new))

    def numbers(self, is_new: bool) -> Sequence[int | None]:
        """The number of each line in its file, from 1."""
        if self.numbering:
            return self.numbering[is_new]
        if self.merge and not is_new:
            return self.merge.old_numbers
        first = self.start(is_new) + 1
        return range(first, first + len(self.lines(is_new)))

    def part(self, within: Change) -> "TextHunk":
        """These lines as a hunk of their own. Each end lies in a change, or between matches."""
        top, bottom, left, right = within
        first = bisect_left(self.changes, top, key=lambda change: change.old_stop)
        last = bisect_right(self.changes, bottom, key=lambda change: change.old_start)
        changes = []
        for i1, i2, j1, j2 in self.changes[first:last]:
            cut = Change(max(i1, top), min(i2, bottom), max(j1, left), min(j2, right))
            if min(cut.removed, cut.added) >= 0 and (cut.removed or cut.added):
                changes.append(cut)
        merge = self.merge and self.merge._replace(
            old_signs=self.merge.old_signs[within.old],
            new_signs=self.merge.new_signs[within.new],
            old_numbers=self.merge.old_numbers[within.old],
        )
        return TextHunk(
            self.old_start + top,
            self.new_start + left,
            self.old[within.old],
            self.new[within.new],
            moved_by(changes, -top, -left),
            heading=self.heading,
            merge=merge,
            part_of=self.in_files,
            is_continued=bool(top or left),
        )


class WholeText(NamedTuple):
    """The lines around the hunks: an extra, for syntax and headings."""

    old: Sequence[str]
    new: Sequence[str]
    start: int = 0  # the lines above these, which are equal in both files


class PatchText(NamedTuple):
    """Text of which only a patch's hunks are at hand. It answers as a Comparison does."""

    given: list[TextHunk]
    whole: Callable[[], WholeText | None] = lambda: None
    # Returns `given` with the old file's own context, where a patch that ignores whitespace has the
    # new file's. It may need git, so it is called only when the hunks are to be shown.
    corrected: Callable[[], list[TextHunk]] | None = None

    @property
    def differs(self) -> bool:
        return bool(self.given)

    @property
    def minimal(self) -> bool:
        return False  # that is, not proven

    @property
    def removed(self) -> int:
        return sum(change.removed for hunk in self.given for change in hunk.changes)

    @property
    def added(self) -> int:
        return sum(change.added for hunk in self.given for change in hunk.changes)

    def hunks(self, context: int) -> Iterator[TextHunk]:
        """A patch keeps the context that it was made with."""
        return iter(self.corrected() if self.corrected else self.given)
