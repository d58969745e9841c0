"""The unified layout for a terminal: safe, wrapped, and with emphasis inside lines."""

from collections.abc import Iterable, Iterator
from itertools import chain

from ...detail.analysis import HunkAnalysis
from ...patch.names import ABSENT
from ...patch.unified import hunk_header
from ..rows.lines import FileRows, Row, note, stacked
from ..titles import shown_name
from .layout import LineLayout
from .screen import Gutter, Pane, Screen
from .styled import StyledRow

# In cells. Where the numbers would leave less for the text, they give way.
_NARROWEST_TEXT = 16


class Unified(LineLayout):
    def __init__(self, rows: FileRows, screen: Screen) -> None:
        super().__init__(rows, screen)
        options, digits = screen.options, len(str(rows.last_number))
        has_numbers = options.line_numbers and options.width - 2 * digits > _NARROWEST_TEXT
        self._digits = digits if has_numbers else 0
        self._panes: dict[int, tuple[Gutter, Pane]] = {}  # by the number of signs

    def _title(self) -> Iterator[StyledRow]:
        change, screen = self.file.change, self.screen
        has_one_name = change.path or change.old.mode or change.new.mode or change.relocation
        if has_one_name or screen.options.navigate:
            yield from screen.header(change)
            return
        for signs, file in [("---", change.old), ("+++", change.new)] if change.name else ():
            name = shown_name(file) if file.exists else ABSENT
            address = screen.address(change) if signs == "+++" else None
            yield from screen.say(f"{signs} {name}", "title", address)
        yield from screen.remarks(change)

    def heading(self, analysis: HunkAnalysis) -> Iterable[StyledRow]:
        hunk = analysis.hunk
        if hunk.is_continued:
            return ()
        path = self.file_rows.heading(analysis)
        spans = [(hunk_header(hunk), "faint", False), (path and " " + path, "function", False)]
        return self.screen.across(spans, self.screen.address(self.file.change, hunk.new_start + 1))

    def rows(self, analysis: HunkAnalysis) -> Iterator[Row]:
        return chain.from_iterable(map(stacked, self.file_rows.stretches(analysis)))

    def _draw_lines(self, row: Row) -> list[StyledRow]:
        old, new = row
        line = old or new
        assert line
        if line.kind == "note":
            line = note(" " + line.content.text)
        numbers, address = "", None
        if self._digits:
            numbers = self._numbers(old and old.number, new and new.number)
            if new and new.number:
                address = self.screen.address(self.file.change, new.number)
        later, pane = self._panes.get(len(line.sign)) or self._pane(len(line.sign))
        strips = self.screen.strips(line, (numbers, line.sign), later, pane, address)
        return [[strip] for strip in strips]

    def _numbers(self, old: int | None, new: int | None) -> str:
        return f"{old or '':>{self._digits}} {new or '':>{self._digits}} " if self._digits else ""

    def _pane(self, signs: int) -> tuple[Gutter, Pane]:
        """The gutter of a line's later rows, and the pane beside it."""
        options, blank = self.screen.options, self._numbers(None, None)
        pane = Pane(max(options.width - len(blank) - signs, 2), wraps=options.wrap)
        self._panes[signs] = (blank, self.screen.glyphs.wrapped.rjust(signs)), pane
        return self._panes[signs]
