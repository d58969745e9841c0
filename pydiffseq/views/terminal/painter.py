"""Turning styled rows into text with the escape sequences for a theme's colours.

A tint is the set of colours for one kind of changed line, such as "added".
"""

from collections import defaultdict
from typing import NamedTuple

from ...text.escapes import FILL_ROW, RESET, linked
from ..cells import ELIDED, FOUND, QUIET, SYMBOL, Span, text_of
from ..options import ViewOptions
from ..themes.choice import load_theme
from ..themes.palettes import ANSI_LINES, ANSI_ROLES, Color, Theme
from .screen import Strip, StyledRow

# Bold and inverse, in the terminal's own colours, which no theme and no tint can hide.
_FOUND_CODES = "1;7"


class _LineStyle(NamedTuple):
    start: str  # the escape for the number and the sign, which come first
    tint: str  # the escape for text with no role
    fill: str  # the escape that takes the tint to the edge of the screen, if there is one


class Painter:
    """Paints rows. Every escape sequence starts with a reset, so none depends on earlier ones."""

    def __init__(self, options: ViewOptions) -> None:
        """Load the theme. Without one, only the matches of a search get escape sequences."""
        self._has_colors = bool(options.theme)
        self._theme = load_theme(options.theme) if options.theme else None
        self._true_color = options.true_color
        self._reset = RESET if options.theme or options.sought else ""
        # The kinds of line whose tint is taken to the edge of the screen.
        self.filled = self._theme.tints if self._theme and options.fills_rows else {}
        # A cache, keyed by the kind of line, then by `highlight`, and then by role.
        self._escapes: dict[str, tuple[dict[str, str], ...]] = defaultdict(lambda: ({}, {}))
        self._line_styles: dict[str, _LineStyle] = {}  # by kind of line
        # The two panes share the spans of a context line, which are then painted once.
        self._last_spans: list[Span] | None = None
        self._last_painted = "", ""
        # The divider between the panes is the same strip in every row, so it is painted once.
        self._last_strip: Strip | None = None
        self._last_plain = ""

    def row(self, row: StyledRow) -> str:
        """Return the row as coloured text, ending in a newline."""
        painted = ""
        for strip in row:
            if strip.sign:
                painted += self._with_gutter(strip)
            elif strip.address:
                painted += linked(self.paint(strip.spans, strip.kind), strip.address)
            else:
                if strip is not self._last_strip:
                    self._last_strip, self._last_plain = strip, self.paint(strip.spans, strip.kind)
                painted += self._last_plain
        return painted + "\n"

    def paint(self, spans: list[Span], kind: str = "context") -> str:
        """Return the spans coloured for a line of this kind, with the style reset at the end."""
        painted, last = self._paint_after(self._reset, spans, kind)
        return painted if last == self._reset else painted + RESET

    def _with_gutter(self, strip: Strip) -> str:
        """Return a strip that has a number and a sign as coloured text.

        The background is filled to the edge before the text is written. Filling it afterwards would
        erase the last character of a row that ends exactly at the edge.
        """
        spans, kind, number, sign, padding, fills, address = strip
        start, tint, fill = self._line_styles.get(kind) or self._line_style(strip)
        if spans is not self._last_spans:
            self._last_spans, self._last_painted = spans, self._paint_after(start, spans, kind)
        text, last = self._last_painted
        if padding:
            text, last = text + (tint if last != tint else "") + " " * padding, tint
        if address:
            number = number.replace(number.strip(), linked(number.strip(), address))
        gutter = number + sign if text else (number + sign).rstrip() or sign[:1]
        return f"{start}{fill if fills else ''}{gutter}{text}{RESET if last != self._reset else ''}"

    def _line_style(self, strip: Strip) -> _LineStyle:
        kind = strip.kind
        fill = FILL_ROW if kind in self.filled else ""
        style = _LineStyle(self.escape(kind, strip.gutter_role), self.escape(kind, ""), fill)
        return self._line_styles.setdefault(kind, style)

    def _paint_after(self, current: str, spans: list[Span], kind: str) -> tuple[str, str]:
        """Return the coloured spans, and the escape sequence that is in force at their end.

        `current` is the one in force at their start.
        """
        if not self._reset:
            return text_of(spans), ""
        escapes = self._escapes[kind]
        painted = ""
        for text, role, highlight in spans:
            if text:
                escape = escapes[highlight].get(role) or self.escape(kind, role, highlight)
                if escape == current:
                    painted += text
                else:
                    painted += escape + text
                    current = escape
        return painted, current

    def escape(self, kind: str, role: str, highlight: bool = False) -> str:
        """Return the escape sequence for text with this role, on a line of this kind.

        For text that another program coloured, the role is itself a string of escape sequences.
        """
        if role.startswith("\x1b"):
            return RESET + role
        if not self._reset:
            return ""
        if known := self._escapes[kind][highlight].get(role):
            return known
        drawn_as = "faint" if kind == "note" or role in (QUIET, ELIDED) else role
        # In a line that the view composes, such as a table's field, these roles ask for a tint.
        tint, drawn_as = (role, "") if role in ("removed", "added") else (kind, drawn_as)
        if role == FOUND:
            codes = _FOUND_CODES
        elif self._theme:
            codes = self._codes(self._theme, tint, drawn_as, highlight)
        else:
            codes = _ansi_codes(tint, drawn_as, highlight) if self._has_colors else ""
        self._escapes[kind][highlight][role] = escape = f"\x1b[0;{codes}m" if codes else RESET
        return escape

    def _codes(self, theme: Theme, kind: str, role: str, highlight: bool) -> str:
        """Return the numeric parameters of the escape sequence, or "" for the default style."""
        if tint := theme.tints.get(kind):
            # With 256 colours, a highlight's background leaves too little contrast for syntax
            # colours.
            if highlight and not self._true_color and role != SYMBOL:
                role = ""
            foreground = tint.sign if role == "sign" else theme.on_tint[role]
            background = tint.emphasis if highlight else tint.line
            return f"48;{self._color(background)};38;{self._color(foreground)}"
        if not role:
            return ""
        return ("1;38;" if role == "title" else "38;") + self._color(theme.on_background[role])

    def _color(self, color: Color) -> str:
        if self._true_color:
            return "2;{};{};{}".format(*color.rgb.to_bytes(3, "big"))
        return f"5;{color.index_256}"


def _ansi_codes(kind: str, role: str, highlight: bool) -> str:
    """Return the numeric parameters for the 16-colour theme, which highlights by inverse video."""
    if kind in ANSI_LINES:
        return ANSI_LINES[kind] + (";7" if highlight or role == SYMBOL else "")
    return ANSI_ROLES.get(role, "")
