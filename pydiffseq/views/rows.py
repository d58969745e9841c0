"""A change as sections of rows of styled lines. The terminal views and the page all draw these."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest
from operator import itemgetter
from typing import Literal, NamedTuple

from ..compare.hunks import TextHunk
from ..compare.model import FileChange
from ..detail.analysis import Edit, Move, Story
from ..detail.marks import Marks, Ranges, changed_indentation
from ..patch.unified import NO_NEWLINE
from ..text.tokens import indentation
from .cells import FOLD, QUIET, SYMBOL, Cells, Span
from .options import WHOLE_FILE, ViewOptions
from .spans import FOLDED_FROM, Overlays, cut, fold_label, folds
from .surroundings import RolesOf, Surroundings

# "note" is a remark of ours.
LineKind = Literal["context", "removed", "added", "moved-from", "moved-to", "note"]
SIGNS: dict[LineKind, str] = {
    "context": " ",
    "removed": "-",
    "added": "+",
    "moved-from": "-",
    "moved-to": "+",
    "note": "\\",
}


_ROLE = itemgetter(2)


class Line(NamedTuple):
    number: int | None
    kind: LineKind
    sign: str  # one character, or one for each parent of a merge
    spans: list[Span]
    indent: int = 0  # in cells


Row = tuple[Line | None, Line | None]


class Section(NamedTuple):
    """A hunk. Its blocks are drawn as they are read, so they must be read in order."""

    hunk: TextHunk
    heading: str
    blocks: Iterator[Iterator[Row]]


def sections(
    change: FileChange, stories: list[Story], options: ViewOptions, cells: Cells
) -> Iterator[Section]:
    if not stories:
        return
    surroundings = Surroundings(change, options)
    for story in stories:
        hunk = story.hunk
        heading = cells.heading(surroundings.path(hunk))
        builder = _Builder(change, story, surroundings.roles(hunk), options, cells)
        yield Section(hunk, heading, builder.blocks())


def last_number(stories: list[Story]) -> int:
    ends = (
        max(s.hunk.old_start + len(s.hunk.old), s.hunk.new_start + len(s.hunk.new)) for s in stories
    )
    return max(ends, default=0)


def is_one_sided(stories: list[Story]) -> bool:
    """Whether the file is only added or only removed."""
    hunk = stories[0].hunk
    is_whole = len(stories) == 1 and not (hunk.old_start or hunk.new_start)
    return is_whole and not (hunk.old and hunk.new)


class _Side:
    def __init__(
        self, story: Story, is_new: bool, roles: RolesOf | None, options: ViewOptions, cells: Cells
    ) -> None:
        hunk = story.hunk
        self._story, self._is_new, self._roles, self._cells = story, is_new, roles, cells
        self._folds = options.wrap and options.context != WHOLE_FILE
        self._tabsize = options.tabsize
        self.lines: Sequence[str] = hunk.new if is_new else hunk.old
        self.moves = story.new_moves if is_new else story.old_moves
        self._kind: LineKind = "added" if is_new else "removed"
        self._moved: LineKind = "moved-to" if is_new else "moved-from"
        first = (hunk.new_start if is_new else hunk.old_start) + 1
        self.numbers: Sequence[int | None] = range(first, first + len(self.lines))
        self._signs = hunk.merge and (hunk.merge.new_signs if is_new else hunk.merge.old_signs)
        if hunk.merge and not is_new:
            self.numbers = hunk.merge.old_numbers
        self._announced: Move | None = None

    def context(self, at: int) -> Line:
        text = self.lines[at].removesuffix("\n").removesuffix("\r")
        return self._line(at, "context", text, [], [])

    def changed(self, at: int, marks: Marks, strong: bool, indented: Ranges | None = None) -> Line:
        """With `strong`, a line that changed as a whole is marked as a whole."""
        text = self.lines[at].removesuffix("\n")
        overlays: Overlays = []
        if marks:
            overlays = [
                (start, stop, SYMBOL if text[start:stop].isspace() else "", True)
                for start, stop in marks
            ]
        elif marks is None:
            ink = len(text.rstrip(" \t\r"))
            if ink and (strong or at in self.moves):
                overlays.append((indentation(text), ink, "", True))
        # White space at the end of a changed line has no other way to be seen.
        if text[-1:] in (" ", "\t", "\r"):
            ink = len(text.rstrip(" \t\r"))
            if text[ink:] != "\r" and (not overlays or overlays[-1][1] <= ink):
                overlays.append((ink, len(text), SYMBOL if marks is None else QUIET, marks is None))
        if indented and (not overlays or indented[0][1] <= overlays[0][0]):
            overlays.insert(0, (*indented[0], QUIET, False))
        return self._line(
            at, self._moved if at in self.moves else self._kind, text, overlays, marks
        )

    def _line(self, at: int, kind: LineKind, text: str, overlays: Overlays, marks: Marks) -> Line:
        is_folded = len(text) > FOLDED_FROM and self._folds and marks is not None
        if is_folded:
            overlays = sorted(overlays + folds(text, [overlay[:2] for overlay in overlays]))
        spans = cut(text, self._roles(at) if self._roles else [], overlays)
        if is_folded:
            glyphs = self._cells.glyphs
            spans = [
                (fold_label(len(s[0]), glyphs), FOLD, False) if s[1] == FOLD else s for s in spans
            ]
        indent = indentation(text)
        if not (text.isascii() and text.isprintable()) or (overlays and any(map(_ROLE, overlays))):
            spans = self._cells.visible(spans)
            indent = len(text[:indent].expandtabs(self._tabsize))
        sign = self._signs[at] if self._signs else SIGNS[kind]
        return Line(self.numbers[at], kind, sign, spans, indent)

    def unpaired(self, start: int, marks: list[Marks], strong: bool) -> Iterator[Line]:
        for at, own in enumerate(marks, start):
            if (move := self.moves.get(at)) and move is not self._announced:
                self._announced = move
                yield _note(self._cells.safe(self._announcement(move)))
            yield self.changed(at, own, strong)

    def _announcement(self, move: Move) -> str:
        story, start, stop = move.old if self._is_new else move.new
        first = 1 + start + (story.hunk.old_start if self._is_new else story.hunk.new_start)
        lines = f"lines {first}-{first + stop - start - 1}" if stop - start > 1 else f"line {first}"
        where = lines if story.name == self._story.name else f"{story.name}, {lines}"
        return f"moved {'from' if self._is_new else 'to'} {where}"


class _Builder:
    def __init__(
        self,
        change: FileChange,
        story: Story,
        roles: tuple[RolesOf, RolesOf] | None,
        options: ViewOptions,
        cells: Cells,
    ) -> None:
        self._story = story
        self._old = _Side(story, False, roles and roles[0], options, cells)
        self._new = _Side(story, True, roles and roles[1], options, cells)
        # A link's target is no line, and never ends like one.
        self._links = change.old.kind == "symbolic link", change.new.kind == "symbolic link"

    def blocks(self) -> Iterator[Iterator[Row]]:
        i = j = 0
        for edit in self._story.edits():
            yield self._context(i, j, edit.change[0] - i)
            yield self._changed(edit)
            _, i, _, j = edit.change
        yield self._context(i, j, len(self._old.lines) - i)

    def _context(self, i: int, j: int, size: int) -> Iterator[Row]:
        old, new = self._old, self._new
        for x, y in zip(range(i, i + size), range(j, j + size)):
            _, kind, sign, spans, indent = line = new.context(y)
            if old.lines[x] == new.lines[y]:
                yield Line(old.numbers[x], kind, sign, spans, indent), line
            else:
                yield old.context(x), line

    def _changed(self, edit: Edit) -> Iterator[Row]:
        old, new, ignore = self._old, self._new, self._story.ignore
        i1, i2, j1, j2 = edit.change
        strong = bool(edit.pairs)
        i, j = i1, j1
        for x, y in *edit.pairs, (i2, j2):
            if i < x or j < y:
                yield from zip_longest(
                    old.unpaired(i, edit.old_marks[i - i1 : x - i1], strong),
                    new.unpaired(j, edit.new_marks[j - j1 : y - j1], strong),
                )
            if x < i2:
                was, now = changed_indentation(old.lines[x], new.lines[y], ignore)
                yield (
                    old.changed(x, edit.old_marks[x - i1], True, was),
                    new.changed(y, edit.new_marks[y - j1], True, now),
                )
            i, j = x + 1, y + 1
        old_note, new_note = (
            _note(NO_NEWLINE[2:])
            if start < stop and not (is_link or side.lines[stop - 1].endswith("\n"))
            else None
            for side, start, stop, is_link in zip((old, new), (i1, j1), (i2, j2), self._links)
        )
        if old_note or new_note:
            yield old_note, new_note
        for remark in self._story.look_alikes(edit):
            yield None, _note(remark)


def _note(text: str) -> Line:
    return Line(None, "note", SIGNS["note"], [(text, "", False)])
