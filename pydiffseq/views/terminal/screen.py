"""What the terminal views share: painting spans, and the lines that head a file."""

import re
import sys
from collections import defaultdict
from collections.abc import Iterator

from ...compare.model import FileChange
from ...text.graphemes import text_width
from ..cells import FOLD, QUIET, Cells, Span
from ..options import MIN_WIDTH, ViewOptions
from ..rows import Line
from ..themes import ANSI_LINES, ANSI_ROLES, THEMES, Color
from ..titles import remarks, title
from .wrapping import wrap

_RESET = "\x1b[0m"
_Style = tuple[str, str, bool]


class Screen:
    def __init__(self, options: ViewOptions) -> None:
        self.options = options
        self.cells = Cells(options.tabsize, options.encoding)
        self.glyphs = self.cells.glyphs
        self._theme = THEMES.get(options.theme or "")
        self._reset = _RESET if options.theme else ""
        # By kind of line, then by strength, then by role.
        self._escapes: dict[str, tuple[dict[str, str], ...]] = defaultdict(lambda: ({}, {}))
        self._styles: dict[str, _Style] = {}
        # The two panes share the spans of a context line, which is wrapped and painted once.
        self._last_spans: list[Span] | None = None
        self._last_rows: list[tuple[list[Span], int, str, str]] = []

    def beside(self, margin: str) -> "Screen":
        """The screen that is left by a margin, which may have colours."""
        width = self.options.width - len(re.sub("\x1b.*?m", "", margin))
        return Screen(self.options._replace(width=max(width, MIN_WIDTH)))

    def paint(self, spans: list[Span], kind: str = "context") -> str:
        """The spans in colour, on a line of this kind. No colour outlasts them."""
        painted, last = self._painted(spans, kind, self._reset)
        return painted if last == self._reset else painted + _RESET

    def _painted(self, spans: list[Span], kind: str, current: str) -> tuple[str, str]:
        """Starts with the escape `current` in force, and tells which one is at the end."""
        if not self._reset:
            return "".join([span[0] for span in spans]), ""
        escapes = self._escapes[kind]
        painted = ""
        for text, role, strong in spans:
            if text:
                escape = escapes[strong].get(role) or self._escape(kind, role, strong)
                if escape == current:
                    painted += text
                else:
                    painted += escape + text
                    current = escape
        return painted, current

    def _style(self, kind: str) -> _Style:
        """The escapes of a line's gutter and of its plain text, and whether it has a tint."""
        role = "faint" if kind in ("context", "note") else "sign"
        gutter, plain = (self._reset and self._escape(kind, own, False) for own in (role, ""))
        self._styles[kind] = gutter, plain, bool(self._theme and kind in self._theme.tints)
        return self._styles[kind]

    def rows(
        self, line: Line, first: str, rest: str, width: int, pad: bool, wraps: bool = True
    ) -> list[str]:
        """A line's rows, after the gutter `first` and then `rest`. Tinted ones are padded."""
        _, kind, _, spans, indent = line
        in_gutter, plain, is_tinted = self._styles.get(kind) or self._style(kind)
        # Most lines are one short span of plain text.
        if len(spans) == 1 and not (spans[0][1] or spans[0][2]):
            text = spans[0][0]
            if 0 < len(text) <= width and text.isascii():
                text = text.ljust(width) if pad or (wraps and is_tinted) else text
                end = self._reset if plain != self._reset else ""
                return [f"{in_gutter}{first}{plain if plain != in_gutter else ''}{text}{end}"]
        if spans is not self._last_spans:
            self._last_spans = spans
            self._last_rows = [
                (row, used, *self._painted(row, kind, in_gutter))
                for row, used in wrap(spans, width if wraps else sys.maxsize, indent)
            ]
        pad = pad or (wraps and is_tinted)
        rows = []
        gutter, reset = first, self._reset
        for row, used, text, last in self._last_rows:
            if pad and used < width:
                text += (plain if last != plain else "") + " " * (width - used)
                last = plain
            elif not used and len(gutter) > 2:
                gutter = gutter.rstrip()
            rows.append(f"{in_gutter}{gutter}{text}{reset if last != reset else ''}")
            if self.options.marks and (marks := _carets(row, line)):
                rows.append((" " * len(gutter) + marks).ljust(len(gutter) + width * pad))
            gutter = rest
        return rows

    def say(self, text: str, role: str = "", kind: str = "context") -> Iterator[str]:
        """Any text as safe rows of the full width."""
        for spans, _ in wrap([(self.cells.safe(text), role, False)], self.options.width):
            yield self.paint(spans, kind) + "\n"

    def header(self, change: FileChange, aside: str = "") -> Iterator[str]:
        text = title(change, self.glyphs.arrow) + (aside and f" ({aside})")
        yield from self.ruled(text, self.glyphs.heavy_rule, "title")
        yield from self.remarks(change)

    def remarks(self, change: FileChange) -> Iterator[str]:
        for remark in remarks(change):
            yield from self.say(remark, "symbol")

    def ruled(self, text: str, rule: str, role: str) -> Iterator[str]:
        """Text set in a rule across the screen."""
        spans = [(rule * 2, "faint", False), (self.cells.safe(text and f" {text} "), role, False)]
        for row, used in wrap(spans, self.options.width):
            yield self.paint([*row, (rule * (self.options.width - used), "faint", False)]) + "\n"

    def _escape(self, kind: str, role: str, strong: bool) -> str:
        is_faint = kind == "note" or role in (QUIET, FOLD)
        codes = self._codes(kind, "faint" if is_faint else role, strong)
        self._escapes[kind][strong][role] = escape = f"\x1b[0;{codes}m" if codes else _RESET
        return escape

    def _codes(self, kind: str, role: str, strong: bool) -> str:
        theme = self._theme
        if theme is None:
            if kind in ANSI_LINES:
                return ANSI_LINES[kind] + (";7" if strong or role == "symbol" else "")
            return ANSI_ROLES.get(role, "")
        if tint := theme.tints.get(kind):
            # The palette's stronger tints leave too little contrast for syntax colours.
            if strong and not self.options.true_color and role != "symbol":
                role = ""
            ink = tint.sign if role == "sign" else theme.on_tint[role]
            paper = tint.emphasis if strong else tint.line
            return f"48;{self._color(paper)};38;{self._color(ink)}"
        if not role:
            return ""
        return ("1;38;" if role == "title" else "38;") + self._color(theme.on_background[role])

    def _color(self, color: Color) -> str:
        rgb, index = color
        return (
            f"2;{rgb >> 16};{rgb >> 8 & 255};{rgb & 255}"
            if self.options.true_color
            else f"5;{index}"
        )


def _carets(row: list[Span], line: Line) -> str:
    """Under the strong text of a row, unless that is all of its line."""
    if all(strong or not text.strip() for text, _, strong in line.spans):
        return ""
    return "".join((" ^"[strong]) * text_width(text) for text, _, strong in row).rstrip()
