"""Turning a file's hunks into rows, which the terminal views and the HTML page both draw.

A row is an old line and a new line that belong opposite each other; either may be missing. A
stretch is a run of rows that is either all context or all one edit. Making a row is cheap, because
its text is lexed and styled only when it is drawn.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import zip_longest
from typing import Literal, NamedTuple

from ...detail.analysis import AlignedHunk, HunkAnalysis, Move
from ...detail.edits import Edit, find_edits, remarks_on
from ...detail.files import FileAnalysis
from ...detail.words.marks import Marks, Ranges
from ...engine.runs import Change
from ...patch.unified import NO_NEWLINE
from ...text.tokens import without_end
from ..cells import Cells
from ..options import ViewOptions
from .overlays import overlays_of, quiet_ranges, with_space_before_tab
from .spans import ELIDED_FROM, Content, Overlay, RolesOf
from .surroundings import Surroundings

# A "note" is the view's own remark within a pane. A "fold" is a row of --fold, at the full width.
LineKind = Literal["context", "removed", "added", "moved-from", "moved-to", "note", "fold"]


class Line(NamedTuple):
    """One side of a row: a line of a file, or a remark that the view adds."""

    number: int | None
    kind: LineKind
    sign: str  # one character, or one for each parent of a merge
    content: Content


# The old line and the new line that sit opposite. A context row has both.
Row = tuple[Line | None, Line | None]


class Fold(list[Row]):
    """A stretch of one row, which is drawn in place of the `hidden` stretches under --fold."""

    def __init__(self, line: Line, hidden: Iterable[Iterable[Row]]) -> None:
        super().__init__([(None, line)])
        self.line, self.hidden = line, hidden


class FileRows:
    """The rows of one file, with nothing folded.

    `folds.FoldedRows` overrides the members that concern --fold, which are empty here.
    """

    # Under --fold, the commit's list of repeats above its first file, and its totals below its
    # last.
    above: Sequence[Line] = ()
    below: Sequence[Line] = ()
    has_folds = False
    # Under --fold, the lines that name this file and its fully folded neighbours in place of its
    # title. It is empty for all but the first of them, and None for a file that is not grouped.
    group: Sequence[Line] | None = None

    def __init__(self, file: FileAnalysis, options: ViewOptions, cells: Cells) -> None:
        self.file, self._options, self._cells = file, options, cells
        self._known_edits: dict[AlignedHunk, list[Edit]] = {}

    @property
    def summary(self) -> str:
        """The text that follows the name of a file that is folded to one row; otherwise ""."""
        return ""

    @property
    def table(self) -> Sequence[Line]:
        """The lines that replace the hunks of a CSV or TSV file that is compared field by field."""
        return ()

    def opened(self) -> "FileRows":
        """Return the rows of the same file with nothing folded."""
        return self

    def in_parts(self) -> "FileRows":
        """Return the same rows with long hunks cut into parts that are quick to draw."""
        from ...detail.large.parts import in_parts

        parts = [part for analysis in self.file.hunks for part in in_parts(analysis)]
        rows = FileRows(self.file._replace(hunks=parts), self._options, self._cells)
        rows.above, rows.below = self.above, self.below
        return rows

    @cached_property
    def _surroundings(self) -> Surroundings:
        return Surroundings(self.file.change, self._options)

    @cached_property
    def last_number(self) -> int:
        """The highest line number in any hunk, which decides the width of the gutter."""
        hunks = [analysis.hunk for analysis in self.file.hunks]
        ends = (
            hunk.start(is_new) + len(hunk.lines(is_new))
            for hunk in hunks
            for is_new in (False, True)
        )
        return max(ends, default=0)

    @property
    def is_one_sided(self) -> bool:
        """Whether all of the file's lines were added, or all were removed."""
        if sum(not analysis.hunk.is_continued for analysis in self.file.hunks) != 1:
            return False
        hunk = self.file.hunks[0].hunk
        lines = hunk.in_files
        is_at_top = not (lines.old_start or lines.new_start or hunk.conflict)
        return is_at_top and not (lines.removed and lines.added)

    def heading(
        self, analysis: HunkAnalysis, at: int | None = None, width: int | None = None
    ) -> str:
        """Return the scopes that enclose the hunk's first change, as safe text; "" if none do.

        With `at`, use the new line at that index of the hunk instead. With `width`, shorten the
        heading to that many cells.
        """
        return self._cells.heading(self._surroundings.path(analysis.hunk, at), width)

    def stretches(self, analysis: HunkAnalysis) -> Iterator[Iterable[Row]]:
        """Yield the hunk's stretches: context, an edit, context, and so on, ending with context.

        A stretch of context may be empty.
        """
        within, edits = analysis.hunk.whole, self._edits(analysis)
        old, new = (self._side(analysis, is_new) for is_new in (False, True))
        i, j = within.old_start, within.new_start
        for edit in edits:
            yield _context(old, new, Change(i, edit.change.old_start, j, edit.change.new_start))
            yield _changed(old, new, edit, analysis, self._adds_blank_end(edit, analysis))
            i, j = edit.change.old_stop, edit.change.new_stop
        yield _context(old, new, Change(i, within.old_stop, j, within.new_stop))

    def _edits(self, analysis: HunkAnalysis) -> Iterable[Edit]:
        """Return the hunk's edits. They are cached for the viewer, which redraws hunks."""
        if not self._options.is_redrawn:
            return find_edits(analysis)
        if analysis.aligned not in self._known_edits:
            self._known_edits[analysis.aligned] = list(find_edits(analysis))
        return self._known_edits[analysis.aligned]

    def _adds_blank_end(self, edit: Edit, analysis: HunkAnalysis) -> bool:
        """Return True if the edit makes the file end in a blank line, which git warns about."""
        hunk, change = analysis.hunk, edit.change
        if change.new_stop < len(hunk.new) or not change.added or hunk.new[-1].strip():
            return False
        was_blank = change.removed and not hunk.old[-1].strip()
        return not was_blank and self._surroundings.ends_file(hunk)

    def _side(self, analysis: HunkAnalysis, is_new: bool) -> "_Side":
        file = self.file.change.new if is_new else self.file.change.old
        roles_of = self._surroundings.roles(analysis.hunk, is_new)
        is_link = file.kind == "symbolic link"
        side = _Side(analysis, is_new, roles_of, self._options.elides_lines, is_link)
        if self.file.change.conflicts and not is_new:
            # Every other number is a line of the file on disk, so a parent's numbers would confuse.
            side.numbers = [None] * len(side.lines)
        return side


class _Side:
    """Builds the `Line`s of the old or the new side of a hunk, given their indexes in it."""

    def __init__(
        self,
        analysis: HunkAnalysis,
        is_new: bool,
        roles_of: RolesOf | None,
        may_elide: bool,
        is_link: bool,
    ) -> None:
        hunk = analysis.hunk
        self._is_new, self._is_link = is_new, is_link
        self._roles_of, self._may_elide = roles_of, may_elide
        self._name, self._moves = analysis.aligned.name, analysis.moves(is_new)
        self.lines: Sequence[str] = hunk.lines(is_new)
        self.numbers = hunk.numbers(is_new)
        self._signs = hunk.merge and (hunk.merge.new_signs if is_new else hunk.merge.old_signs)
        # A move that continues from the previous part of the hunk already has its note there.
        self._announced = self._moves.get(-1)

    def context(self, at: int) -> Line:
        content = Content(without_end(self.lines[at]), (), self._roles_of, at, self._may_elide)
        return Line(self.numbers[at], "context", self._signs[at] if self._signs else " ", content)

    def changed(self, at: int, marks: Marks, stands_out: bool, quiet: Ranges) -> Line:
        """Return the removed or added line at index `at`, with its changed ranges highlighted.

        `marks` are those ranges, or None if the whole line changed. Such a line is highlighted if
        it moved, or if it `stands_out`, which means that other lines of its edit are partly kept.
        `quiet` are ranges of changed whitespace that get faint dots. In an added line, a space
        before a tab in the indentation is also highlighted.
        """
        text, is_moved = self.lines[at].removesuffix("\n"), at in self._moves
        overlays = overlays_of(text, marks, stands_out or is_moved, quiet)
        if self._is_new:
            overlays = with_space_before_tab(text, overlays)
        if marks is None and len(text) > ELIDED_FROM:
            # Text under an overlay is not elided, and all of this line has changed.
            overlays = [Overlay(0, len(text), highlight=stands_out or is_moved)]
        is_all_highlighted = marks is None and stands_out and not is_moved and not text.isspace()
        content = Content(
            text, overlays, self._roles_of, at, self._may_elide, not is_all_highlighted
        )
        sign = self._signs[at] if self._signs else "+" if self._is_new else "-"
        return Line(self.numbers[at], changed_kind(self._is_new, is_moved), sign, content)

    def unpaired(self, start: int, marks: list[Marks], stands_out: bool) -> Iterator[Line]:
        """Yield changed lines that have no partner, with a note above each block that moved."""
        for at, own_marks in enumerate(marks, start):
            if (move := self._moves.get(at)) and move is not self._announced:
                self._announced = move
                yield note(self._announcement(move))
            yield self.changed(at, own_marks, stands_out, [])

    def _announcement(self, move: Move) -> str:
        """Return the note for a move, such as `moved to lines 20-22`."""
        other = move.old if self._is_new else move.new
        first, last = other.first_number, other.first_number + other.size - 1
        lines = f"lines {first}-{last}" if first < last else f"line {first}"
        name = other.aligned.name
        where = lines if name == self._name else name.replace("\t", "^I") + ", " + lines
        return f"moved {'from' if self._is_new else 'to'} {where}"

    def missing_newline(self, change: Change) -> Line | None:
        """Return a note if the change's last line has no newline, and otherwise None.

        The target of a symbolic link never has one, so it gets no note.
        """
        changed = change.side(self._is_new)
        if changed and not (self._is_link or self.lines[changed[-1]].endswith("\n")):
            return note(NO_NEWLINE.removeprefix("\\ "))
        return None


def changed_kind(is_new: bool, is_moved: bool) -> LineKind:
    if is_moved:
        return "moved-to" if is_new else "moved-from"
    return "added" if is_new else "removed"


def _context(old: _Side, new: _Side, equal: Change) -> Iterator[Row]:
    """Yield the rows of the unchanged lines in `equal`."""
    for x, y in zip(equal.side(is_new=False), equal.side(is_new=True)):
        line = new.context(y)
        if old.lines[x] == new.lines[y]:
            # Sharing one Content means that the two panes are lexed and wrapped only once.
            yield Line(old.numbers[x], "context", line.sign, line.content), line
        else:
            yield old.context(x), line


def _changed(
    old: _Side, new: _Side, edit: Edit, analysis: HunkAnalysis, adds_blank_end: bool
) -> Iterator[Row]:
    """Yield the rows of one edit, and then any notes about it.

    Paired lines share a row. The unpaired lines between two pairs fill rows from the top.
    """
    top, bottom, left, right = edit.change
    stands_out = bool(edit.pairs)
    i, j = top, left
    for x, y in *edit.pairs, (bottom, right):
        if i < x or j < y:
            yield from zip_longest(
                old.unpaired(i, edit.old_marks[i - top : x - top], stands_out),
                new.unpaired(j, edit.new_marks[j - left : y - left], stands_out),
            )
        if x < bottom:
            marks = edit.old_marks[x - top], edit.new_marks[y - left]
            was, now = quiet_ranges(old.lines[x], new.lines[y], marks, analysis.aligned.ignore)
            yield old.changed(x, marks[0], True, was), new.changed(y, marks[1], True, now)
        i, j = x + 1, y + 1
    old_note, new_note = old.missing_newline(edit.change), new.missing_newline(edit.change)
    if old_note or new_note:
        yield old_note, new_note
    if adds_blank_end:
        yield None, note("blank line at end of file")
    for remark in remarks_on(edit, analysis):
        yield None, note(remark)


def stacked(stretch: Iterable[Row]) -> Iterator[Row]:
    """Yield a stretch in unified order: all its removed lines, and then all its added lines.

    Rows of context pass through unchanged.
    """
    added: list[Row] = []
    for old, new in stretch:
        if old and old.kind == "context":
            yield old, new
            continue
        if old:
            yield old, None
        if new:
            added.append((None, new))
    yield from added


def note(text: str) -> Line:
    """Return a line that holds a remark of the view's own, such as a missing newline."""
    return Line(None, "note", "\\", Content(text))
