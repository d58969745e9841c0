"""The one-column renderer. Unlike a patch, its text is made safe, wrapped and highlighted."""

from collections.abc import Iterable, Iterator
from itertools import chain

from ...detail.analysis import HunkAnalysis
from ...patch.names import ABSENT
from ...patch.unified import hunk_header
from ..rows.lines import FileRows, Row, note, stacked
from ..titles import shown_name
from .renderer import LineRenderer
from .screen import Pane, Screen, StyledRow

# Line numbers are dropped unless the screen has more than this many cells besides their digits.
_NARROWEST_TEXT = 16


class UnifiedRenderer(LineRenderer):
    """Draws a file in one column, with removed lines above the lines that replace them.

    On a terminal, and where it `replaces_panes`, it has the titles and rules of the two-pane view.
    Elsewhere it has a patch's `---`, `+++` and `@@` lines.
    """

    def __init__(self, rows: FileRows, screen: Screen, replaces_panes: bool = False) -> None:
        super().__init__(rows, screen)
        options, digits = screen.options, len(str(rows.last_number))
        self.replaces_panes = replaces_panes
        self._has_rules = replaces_panes or options.on_terminal
        wants_numbers = replaces_panes if options.line_numbers is None else options.line_numbers
        has_room = options.width - 2 * digits > _NARROWEST_TEXT
        self._digits = digits if wants_numbers and has_room else 0

    def _title(self) -> Iterator[StyledRow]:
        """Yield a ruled title, or `---` and `+++` lines for two loose files off a terminal."""
        change, screen = self.file.change, self.screen
        has_one_name = change.path or change.old.mode or change.new.mode or change.relocation
        if self._has_rules or has_one_name or screen.options.navigate:
            yield from screen.header(change)
            return
        for signs, file in [("---", change.old), ("+++", change.new)] if change.name else ():
            name = shown_name(file) if file.exists else ABSENT
            address = screen.address(change) if signs == "+++" else None
            yield from screen.say(f"{signs} {name}", "title", address)
        yield from screen.remarks(change)

    def heading(self, analysis: HunkAnalysis) -> Iterable[StyledRow]:
        """Return the rule above a hunk, or off a terminal its `@@` line."""
        hunk = analysis.hunk
        if self._has_rules:
            return self._hunk_rule(analysis, has_numbers=bool(self._digits))
        if hunk.is_continued:
            return ()
        path = self.file_rows.heading(analysis)
        spans = [(hunk_header(hunk), "faint", False), (path and " " + path, "function", False)]
        return self.screen.across(spans, self.screen.address(self.file.change, hunk.new_start + 1))

    def rows(self, analysis: HunkAnalysis) -> Iterator[Row]:
        return chain.from_iterable(map(stacked, self.file_rows.stretches(analysis)))

    def _draw_lines(self, row: Row) -> list[StyledRow]:
        """Return the screen rows of one line, with its old and new numbers if those are on."""
        old, new = row
        line = new or old  # Where whitespace is ignored, context is shown as it is now.
        assert line
        screen, digits, address = self.screen, self._digits, None
        if digits:
            old_number, new_number = ((each and each.number) or "" for each in row)
            first = f"{old_number:>{digits}} {new_number:>{digits}}", f" {line.sign} "
            later = screen.glyphs.wrapped.rjust(2 * digits + 1), first[1]
            if new and new.number:
                address = screen.address(self.file.change, new.number)
        else:
            first, later = ("", line.sign), ("", screen.glyphs.wrapped.rjust(len(line.sign)))
            if line.kind == "note":
                line = note(" " + line.content.text)
        pane = Pane(max(screen.options.width - len("".join(first)), 2), wraps=screen.options.wrap)
        return [[strip] for strip in screen.strips(line, first, later, pane, address)]
