"""Drawing lines with their numbers, across the whole screen or in two panes of equal width."""

from collections.abc import Iterable
from itertools import islice, zip_longest

from ...compare.model import FileChange
from ...text.graphemes import text_width
from ...text.tokens import without_end
from ..rows.lines import Line, Row
from .screen import Pane, Screen, Strip, StyledRow, plain

# A file suits two panes if no more than this share of its lines would wrap. A huge file is judged
# by this many lines from the start of each side.
_MOST_WRAPPED, _SAMPLED_LINES = 0.1, 500


class Panes:
    """The widths and gutters of one file's panes."""

    def __init__(self, screen: Screen, file: FileChange, last_number: int, signs: int = 1) -> None:
        """Size the gutter for numbers up to `last_number`, and for `signs` sign characters."""
        self._screen, self._signs = screen, signs
        self._digits = 0 if screen.options.line_numbers is False else len(str(last_number))
        self._file, self._has_links = file, bool(screen.address(file))
        # Without line numbers, the continuation mark takes the space before the signs.
        self._wrapped = screen.glyphs.wrapped.rjust(self._digits)
        gutter, width = self._digits + signs + 2, screen.options.width
        # The cells that are left for text.
        self.whole_width, self.half_width = width - gutter, (width - 1) // 2 - gutter
        self._whole = Pane(max(self.whole_width, 2))
        self._left, self._right = Pane(self.half_width, is_padded=True), Pane(self.half_width)
        self._blank = plain(" " * (gutter + self.half_width))
        self._divider = plain(screen.glyphs.divider, "faint")

    def suit(self, left: Iterable[str], right: Iterable[str]) -> bool:
        """Return True if nine in ten of these lines fit a pane, or the user asked for two panes.

        `--suppress-common-lines` counts as asking, since it applies only to two panes.
        """
        options, width = self._screen.options, self.half_width
        if not options.chooses_panes or options.suppress_common_lines:
            return True
        lines = [*islice(left, _SAMPLED_LINES), *islice(right, _SAMPLED_LINES)]
        # Measuring all of a huge line would be slow, and its start is enough to overflow a pane.
        starts = (without_end(line[: 4 * width]).expandtabs(options.tabsize) for line in lines)
        return sum(text_width(start) > width for start in starts) <= _MOST_WRAPPED * len(lines)

    def draw_one(self, row: Row) -> list[StyledRow]:
        """Return the screen rows for a row's new line, or else its old one, at the full width."""
        old, new = row
        line = new or old
        assert line
        return [[strip] for strip in self._in_pane(line, self._whole)]

    def draw_two(self, row: Row) -> list[StyledRow]:
        """Return the screen rows for a row's old line on the left and its new line on the right."""
        old, new = row
        lefts = self._in_pane(old, self._left) if old else ()
        rights = self._in_pane(new, self._right) if new else ()
        blank, divider = self._blank, self._divider
        if len(lefts) == len(rights) == 1:  # This is a shortcut for the common case.
            return [[lefts[0], divider, rights[0]]]
        return [
            [left or blank, divider, right] if right else [left or blank, divider]
            for left, right in zip_longest(lefts, rights)
        ]

    def _in_pane(self, line: Line, pane: Pane) -> list[Strip]:
        """Return a line wrapped to this pane with its gutter, as one strip for each screen row."""
        sign = f" {line.sign.rjust(self._signs)} "
        if not self._digits:
            return self._screen.strips(line, ("", sign), (self._wrapped, sign[1:]), pane)
        address = None
        if self._has_links and line.number and self._is_on_disk(line, pane):
            address = self._screen.address(self._file, line.number)
        number = str(line.number or "").rjust(self._digits)
        return self._screen.strips(line, (number, sign), (self._wrapped, sign), pane, address)

    def _is_on_disk(self, line: Line, pane: Pane) -> bool:
        """Return True if the line's number refers to the new file. With conflicts, all do."""
        is_new = pane is not self._left and line.kind not in ("removed", "moved-from")
        return is_new or bool(self._file.conflicts)
