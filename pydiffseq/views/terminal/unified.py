"""The unified layout for a terminal: safe, wrapped, and with emphasis inside lines."""

from collections.abc import Iterator
from itertools import chain

from ...detail.analysis import HunkAnalysis
from ...detail.files import FileAnalysis
from ...patch.names import ABSENT
from ...patch.unified import hunk_header
from ...text.escapes import linked
from ..rows import FileRows, Row, note, stacked
from ..titles import shown_name
from .layout import Layout
from .screen import Pane, Screen
from .wrapping import wrap


class Unified(Layout):
    def __init__(self, file: FileAnalysis, rows: FileRows, screen: Screen) -> None:
        super().__init__(file, rows, screen)
        self._panes: dict[int, tuple[str, Pane]] = {}  # with the gutter of wrapped rows

    def title(self) -> Iterator[str]:
        change, screen = self.file.change, self._screen
        has_one_name = change.path or change.old.mode or change.new.mode or change.relocation
        if has_one_name or screen.options.navigate:
            yield from screen.header(change)
            return
        for signs, file in [("---", change.old), ("+++", change.new)] if change.name else ():
            name = shown_name(file) if file.exists else ABSENT
            address = screen.address(change) if signs == "+++" else None
            yield from screen.say(f"{signs} {name}", "title", address)
        yield from screen.remarks(change)

    def heading(self, analysis: HunkAnalysis) -> Iterator[str]:
        if analysis.hunk.is_continued:
            return
        path = self._rows.heading(analysis)
        spans = [
            (hunk_header(analysis.hunk), "faint", False),
            (path and " " + path, "function", False),
        ]
        address = self._screen.address(self.file.change, analysis.hunk.new_start + 1)
        for row, _ in wrap(spans, self._screen.options.width):
            yield linked(self._screen.paint(row), address) + "\n"

    def rows(self, analysis: HunkAnalysis) -> Iterator[Row]:
        return chain.from_iterable(map(stacked, self._rows.stretches(analysis)))

    def draw_row(self, row: Row) -> str:
        old, new = row
        line = old or new
        assert line
        if line.kind == "note":
            line = note(" " + line.content.text)
        wrapped, pane = self._panes.get(len(line.sign)) or self._pane(len(line.sign))
        return "\n".join(self._screen.rows(line, line.sign, wrapped, pane)) + "\n"

    def _pane(self, signs: int) -> tuple[str, Pane]:
        options = self._screen.options
        pane = Pane(max(options.width - signs, 2), wraps=options.wrap)
        self._panes[signs] = self._screen.glyphs.wrapped.rjust(signs), pane
        return self._panes[signs]
