"""Hunks, which are what the views draw, whether they come from two files or from a patch."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from ..engine.runs import Change, moved_by

if TYPE_CHECKING:
    from .conflicts import Conflict
else:  # Few runs meet a conflict, so its classes are not imported at start-up.
    Conflict = object

Conflicts = tuple[Conflict, ...]


class Merge(NamedTuple):
    """The extra facts of a hunk in a merge's combined diff, whose lines have a sign per parent."""

    ranges: str  # The hunk's `@@@` header.
    old_signs: list[str]
    new_signs: list[str]
    old_numbers: list[int | None]  # Each old line's number in the first parent, if it is there.


class TextHunk(NamedTuple):
    """Nearby changes with the unchanged lines around them.

    `old_start` and `new_start` are the indexes of its first lines in the two files. `changes` index
    the hunk's own `old` and `new`.
    """

    old_start: int
    new_start: int
    old: Sequence[Any]
    new: Sequence[Any]
    changes: list[Change]
    # The changes that hold only lines which the user asked to ignore.
    ignored: frozenset[Change] = frozenset()
    heading: str = ""  # The text after the `@@` header, if the hunk is from a patch.
    merge: Merge | None = None
    conflict: Conflict | None = None  # If set, the hunk holds exactly this conflict's lines.
    part_of: Change | None = None  # The lines, in the files, of the hunk that it was cut from.
    is_continued: bool = False  # It continues the part above it, and so needs no heading.

    # The numbers of the old and the new lines, where they do not simply follow the starts.
    numbering: tuple[Sequence[int], Sequence[int]] | None = None

    def lines(self, is_new: bool) -> Sequence[Any]:
        return self.new if is_new else self.old

    def start(self, is_new: bool) -> int:
        """Return the number of lines above the hunk in the new file, or else in the old one."""
        return self.new_start if is_new else self.old_start

    @property
    def whole(self) -> Change:
        """Return the range of all the hunk's lines, as indexes into `old` and `new`."""
        return Change(0, len(self.old), 0, len(self.new))

    @property
    def in_files(self) -> Change:
        """Return the hunk's range in the two files; for a part, that of the whole hunk."""
        top, left = self.old_start, self.new_start
        return self.part_of or Change(top, top + len(self.old), left, left + len(self.new))

    def numbers(self, is_new: bool) -> Sequence[int | None]:
        """Return each line's number in its file, from 1.

        In a merge, an old line that the first parent lacks has None.
        """
        if self.numbering:
            return self.numbering[is_new]
        if self.merge and not is_new:
            return self.merge.old_numbers
        first = self.start(is_new) + 1
        return range(first, first + len(self.lines(is_new)))

    def part(self, within: Change) -> "TextHunk":
        """Return the lines in the range `within` as a hunk of their own.

        Each end of the range must lie inside a change, or at corresponding lines of the two sides.
        """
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
    """The lines of both whole files, used for syntax colour, headings and extra context."""

    old: Sequence[str]
    new: Sequence[str]
    start: int = 0  # The number of equal lines above these, which were trimmed off.


class PatchText(NamedTuple):
    """The changed text of a file that is known only from a patch. It can stand in for a Comparison.

    `given` are the patch's hunks. `whole` returns both whole files, or None if git does not have
    them.
    """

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
        return False  # That is, not proven to be minimal.

    @property
    def removed(self) -> int:
        return sum(change.removed for hunk in self.given for change in hunk.changes)

    @property
    def added(self) -> int:
        return sum(change.added for hunk in self.given for change in hunk.changes)

    def hunks(self, context: int) -> Iterator[TextHunk]:
        """Yield the hunks. `context` is ignored, since a patch has the context it was made with."""
        return iter(self.corrected() if self.corrected else self.given)
