"""A change as sections of rows of styled lines. The terminal views and the page all draw these."""

import sys
import unicodedata
from collections.abc import Iterator, Sequence
from itertools import accumulate, zip_longest
from typing import NamedTuple

from ..compare.comparison import Group
from ..compare.model import FileChange
from ..detail.edits import Details, Edit
from ..detail.emphasis import Ranges
from ..detail.headings import Headings
from ..patch.unified import NO_NEWLINE
from ..text.graphemes import clusters
from .cells import Cells, Span
from .options import ViewOptions
from .syntax import Roles, Syntax

SIGNS = {"removed": "-", "added": "+", "moved-from": "-", "moved-to": "+"}


class Line(NamedTuple):
    number: int | None
    kind: str  # one of SIGNS, "context", or "note" for a remark of ours
    spans: list[Span]


Row = tuple[Line | None, Line | None]


class Section(NamedTuple):
    """A hunk. Its blocks are drawn as they are read, so they must be read in order."""

    group: Group
    heading: str
    blocks: Iterator[Iterator[Row]]


def sections(
    change: FileChange, options: ViewOptions, cells: Cells, old_context: bool
) -> Iterator[Section]:
    """Without `old_context`, unchanged lines have a right side only."""
    comparison = change.lines
    if not comparison.differs:
        return
    builder = _Builder(change, options, cells, old_context)
    headings = Headings(comparison.new, change.new.name)
    for group in comparison.groups(options.context):
        i1, i2, j1, j2 = group.changes[0]
        changed = comparison.new[j1:j2] or comparison.old[i1:i2]
        heading = headings.above(j1, changed) if group.j1 else ""
        yield Section(group, cells.safe(heading.expandtabs(1)), builder.blocks(group))


class _Side:
    def __init__(
        self, lines: Sequence[str], names: Sequence[str], options: ViewOptions, cells: Cells
    ) -> None:
        self.lines, self._cells = lines, cells
        self._syntax = Syntax(lines if options.syntax else (), names, options.language)

    def line(
        self, at: int, kind: str, emphasis: Ranges | None = None, reveal: bool = False
    ) -> Line:
        text = self.lines[at].removesuffix("\n")
        roles = self._syntax.roles(at)
        if kind == "context":
            return Line(
                at + 1, kind, self._cells.visible(_spans(text.removesuffix("\r"), roles, []))
            )
        # White space at the end of a changed line has no other way to be seen.
        ink = len(text.rstrip(" \t\r"))
        if text[ink:] in ("", "\r"):
            ink = sys.maxsize
        elif emphasis is None:
            emphasis = [(ink, len(text))]
        spans = _spans(text, roles, emphasis or [])
        return Line(at + 1, kind, self._cells.visible(spans, 0 if reveal else ink))


class _Builder:
    def __init__(
        self, change: FileChange, options: ViewOptions, cells: Cells, old_context: bool
    ) -> None:
        comparison, names = change.lines, (change.old.name, change.new.name)
        self._old = _Side(comparison.old, names, options, cells)
        self._new = _Side(comparison.new, names[::-1], options, cells)
        self._details = Details(comparison, change.rules, options.moves)
        self._old_context = old_context
        self._announced: set[tuple[str, int]] = set()

    def blocks(self, group: Group) -> Iterator[Iterator[Row]]:
        i, j = group.i1, group.j1
        for edit in self._details.passages(group.changes):
            yield self._context(i, j, edit.change[0] - i)
            yield self._changed(edit)
            _, i, _, j = edit.change
        yield self._context(i, j, group.i2 - i)

    def _context(self, i: int, j: int, size: int) -> Iterator[Row]:
        for offset in range(size):
            old = self._old.line(i + offset, "context") if self._old_context else None
            yield old, self._new.line(j + offset, "context")

    def _changed(self, edit: Edit) -> Iterator[Row]:
        i, i2, j, j2 = edit.change
        for pair in edit.pairs:
            yield from zip_longest(
                self._unpaired(i, pair.i, True), self._unpaired(j, pair.j, False)
            )
            reveal = _look_alike(self._old.lines[pair.i], self._new.lines[pair.j])
            yield (
                self._old.line(pair.i, "removed", pair.old_emphasis, reveal),
                self._new.line(pair.j, "added", pair.new_emphasis, reveal),
            )
            i, j = pair.i + 1, pair.j + 1
        yield from zip_longest(self._unpaired(i, i2, True), self._unpaired(j, j2, False))
        old_note, new_note = (
            _note(NO_NEWLINE[2:])
            if start < stop and not side.lines[stop - 1].endswith("\n")
            else None
            for side, start, stop in (
                (self._old, edit.change[0], i2),
                (self._new, edit.change[2], j2),
            )
        )
        if old_note or new_note:
            yield old_note, new_note

    def _unpaired(self, start: int, stop: int, old: bool) -> Iterator[Line]:
        side, moved = (
            (self._old, self._details.moved_old) if old else (self._new, self._details.moved_new)
        )
        for at in range(start, stop):
            move = moved.get(at)
            if move is None:
                yield side.line(at, "removed" if old else "added")
                continue
            words, there = ("moved to", move.new_start) if old else ("moved from", move.old_start)
            if (words, there) not in self._announced:
                self._announced.add((words, there))
                place = (
                    f"lines {there + 1}-{there + move.size}"
                    if move.size > 1
                    else f"line {there + 1}"
                )
                yield _note(f"{words} {place}")
            yield side.line(at, "moved-from" if old else "moved-to")


def _note(text: str) -> Line:
    return Line(None, "note", [(text, "", False)])


def _look_alike(old: str, new: str) -> bool:
    """Whether two lines differ only in what draws nothing, or in how a letter is composed."""
    old, new = "".join(old.split()), "".join(new.split())
    if old.isascii() and new.isascii():
        return old == new
    return _drawn(old) == _drawn(new)


def _drawn(text: str) -> str:
    composed = unicodedata.normalize("NFC", text)
    return "".join(c for c in composed if c.isprintable() and not "\ufe00" <= c <= "\ufe0f")


def _spans(text: str, roles: Roles, emphasis: Ranges) -> list[Span]:
    """Cut a line wherever its role or its emphasis changes, but never inside a cluster."""
    if not roles and not emphasis:
        return [(text, "", False)]
    if roles and (parts := clusters(text)) is not text:
        edges = set(accumulate(map(len, parts)))
        roles = [(end, role) for end, role in roles if end in edges or end > len(text)]
    next_role = iter(roles)
    next_edge = iter([edge for edges in emphasis for edge in edges])
    role_end, role = 0, ""
    edge, emphasised = next(next_edge, len(text)), False
    spans = []
    start = 0
    while start < len(text):
        while role_end <= start:
            role_end, role = next(next_role, (len(text), ""))
        while edge <= start:
            edge, emphasised = next(next_edge, len(text)), not emphasised
        stop = min(role_end, edge)
        spans.append((text[start:stop], role, emphasised))
        start = stop
    return spans
