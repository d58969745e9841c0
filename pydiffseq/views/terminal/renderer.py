"""The base classes of the renderers, which arrange one file's rows on a terminal.

A renderer lists a hunk's rows in its own order, and can draw any one of them alone. The pager draws
them all in turn, while the viewer draws only those that are on the screen.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain
from typing import Generic, NamedTuple, TypeVar

from ...detail.analysis import HunkAnalysis
from ...patch.write import one_line
from ..rows.lines import FileRows, Line, Row
from ..rows.spans import styled
from ..titles import has_title
from .panes import Panes
from .screen import Screen, StyledRow

_Row = TypeVar("_Row")


class Shown(NamedTuple):
    """What a row shows, which the viewer uses to search and to keep its place."""

    texts: Sequence[str] = ()  # The texts that a search looks in.
    old: int | None = None  # The row's line number in each file.
    new: int | None = None
    is_changed: bool = False
    is_fold: bool = False  # The row stands for lines that --fold hides.


class Renderer(ABC, Generic[_Row]):
    """Draws one file as styled rows. `_Row` is the subclass's own type for a row of a hunk."""

    replaces_panes = False  # The view is side by side, but this file has one column.

    def __init__(self, rows: FileRows, screen: Screen) -> None:
        self.file, self.file_rows, self.screen = rows.file, rows, screen

    def draw(self) -> Iterator[StyledRow]:
        """Yield the screen rows of the whole file, without the screen's margin."""
        yield from self.title()
        for analysis in self.file.hunks:
            yield from self.heading(analysis)
            yield from chain.from_iterable(map(self.draw_row, self.rows(analysis)))
        for line in self.last_lines():
            yield from self.draw_line(line)

    def title(self, is_collapsed: bool = False) -> Iterator[StyledRow]:
        """Yield the screen rows above the first hunk: usually the title and any remarks.

        `is_collapsed` says that the viewer shows none of the file's lines.
        """
        change, rows = self.file.change, self.file_rows
        for line in rows.above:
            yield from self.draw_line(line)
        if is_collapsed and has_title(change):
            yield from self.screen.header(change, "collapsed", has_counts=not change.conflicts)
        elif rows.group is not None:
            for line in rows.group:
                yield from self.draw_line(line)
        elif not has_title(change):
            yield from self.screen.say(one_line(change))
        elif rows.summary:
            yield from self.screen.title_row(change, " " + rows.summary, has_counts=False)
        else:
            yield from self.screen.header(change) if rows.table else self._title()

    def last_lines(self) -> list[Line]:
        """Return the lines below the last hunk: a table's changes and the commit's totals."""
        return [*self.file_rows.table, *self.file_rows.below]

    def draw_line(self, line: Line) -> Iterable[StyledRow]:
        """Return the screen rows of a fold or a table's line, which all renderers draw alike."""
        if line.kind != "fold":
            return self._table_pane.draw_one((None, line))
        return self.screen.across(styled(line.content, self.screen.cells))

    @cached_property
    def _table_pane(self) -> Panes:
        last_number = max(line.number or 0 for line in self.file_rows.table)
        return Panes(self.screen, self.file.change, last_number)

    def _title(self) -> Iterable[StyledRow]:
        """Return the title of an ordinary file. Subclasses override this to change or add to it."""
        return self.screen.header(self.file.change)

    def heading(self, analysis: HunkAnalysis) -> Iterable[StyledRow]:
        """Return the screen rows above a hunk, if there are any."""
        return ()

    @abstractmethod
    def rows(self, analysis: HunkAnalysis) -> Iterable[_Row]:
        """Return a hunk's rows in the order in which this renderer draws them."""

    @abstractmethod
    def draw_row(self, row: _Row) -> Iterable[StyledRow]:
        """Return the screen rows for one row, which are several if it wraps."""

    @abstractmethod
    def shown_by(self, row: _Row) -> Shown: ...


class LineRenderer(Renderer[Row]):
    """A renderer whose rows are pairs of an old and a new line."""

    def draw_row(self, row: Row) -> Iterable[StyledRow]:
        new = row[1]
        return self.draw_line(new) if new and new.kind == "fold" else self._draw_lines(row)

    @abstractmethod
    def _draw_lines(self, row: Row) -> list[StyledRow]: ...

    def shown_by(self, row: Row) -> Shown:
        return shown_by_lines(row)

    def _hunk_rule(self, analysis: HunkAnalysis, has_numbers: bool) -> Iterable[StyledRow]:
        """Return the rule above a hunk, with its heading in it.

        If the lines have no numbers of their own, the rule gives that of the first. There is no
        rule above the continuation of a hunk, and no empty rule directly below the title.
        """
        if analysis.hunk.is_continued:
            return ()
        if not (has_numbers or self.file_rows.is_one_sided):
            return self._numbered_rule(analysis, analysis.hunk.new_start + 1)
        path = self.file_rows.heading(analysis, width=self.screen.rule_room)
        if not path and analysis is self.file.hunks[0]:
            return ()
        return self.screen.ruled(path, self.screen.glyphs.rule, "function")

    def _numbered_rule(self, analysis: HunkAnalysis, number: int) -> Iterable[StyledRow]:
        screen, place = self.screen, f"line {number}"
        path = self.file_rows.heading(analysis, width=screen.rule_room - len(place + ": "))
        address = screen.address(self.file.change, number)
        return screen.ruled(place + (path and ": " + path), screen.glyphs.rule, "function", address)


def shown_by_lines(row: Row) -> Shown:
    """Return what a row of lines shows. Notes and folds are not searched."""
    old, new = (line and line.number for line in row)
    lines = [line for line in row if line and line.kind != "fold"]
    texts = [line.content.text for line in lines if line.kind != "note"]
    is_fold = any(line and line.kind == "fold" for line in row)
    return Shown(texts, old, new, any(line.sign.strip() for line in lines), is_fold)
