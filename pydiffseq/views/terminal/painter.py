"""Turning spans into text with the escape sequences of a theme's colours."""

from collections import defaultdict

from ...text.escapes import RESET
from ..cells import FOLD, FOUND, QUIET, SYMBOL, Span, text_of
from ..theme_choice import load_theme
from ..themes import ANSI_LINES, ANSI_ROLES, Color, Theme

# Bold and inverse, in the terminal's own colours, which no theme and no tint can hide.
_FOUND_CODES = "1;7"
FOUND_ESCAPE = f"\x1b[0;{_FOUND_CODES}m"


class Painter:
    """Every escape starts with a reset, so none depends on those before it."""

    def __init__(self, theme: str | None, true_color: bool, shows_hits: bool = False) -> None:
        """With no theme there are no escapes, unless it `shows_hits` of a search."""
        self._has_colors = bool(theme)
        self._theme = load_theme(theme) if theme else None
        self._true_color = true_color
        self.reset = RESET if theme or shows_hits else ""
        # By kind of line, then by strength, then by role.
        self._escapes: dict[str, tuple[dict[str, str], ...]] = defaultdict(lambda: ({}, {}))

    def has_tint(self, kind: str) -> bool:
        return bool(self._theme and kind in self._theme.tints)

    def paint(self, spans: list[Span], kind: str = "context") -> str:
        """The spans in colour, on a line of this kind. No colour outlasts them."""
        painted, last = self.paint_after(self.reset, spans, kind)
        return painted if last == self.reset else painted + RESET

    def paint_after(self, current: str, spans: list[Span], kind: str) -> tuple[str, str]:
        """Starts with the escape `current` in force, and tells which one is at the end."""
        if not self.reset:
            return text_of(spans), ""
        escapes = self._escapes[kind]
        painted = ""
        for text, role, strong in spans:
            if text:
                escape = escapes[strong].get(role) or self.escape(kind, role, strong)
                if escape == current:
                    painted += text
                else:
                    painted += escape + text
                    current = escape
        return painted, current

    def escape(self, kind: str, role: str, strong: bool = False) -> str:
        if not self.reset:
            return ""
        drawn_as = "faint" if kind == "note" or role in (QUIET, FOLD) else role
        if role == FOUND:
            codes = _FOUND_CODES
        elif self._theme:
            codes = self._codes(self._theme, kind, drawn_as, strong)
        else:
            codes = _ansi_codes(kind, drawn_as, strong) if self._has_colors else ""
        self._escapes[kind][strong][role] = escape = f"\x1b[0;{codes}m" if codes else RESET
        return escape

    def _codes(self, theme: Theme, kind: str, role: str, strong: bool) -> str:
        if tint := theme.tints.get(kind):
            # The palette's stronger tints leave too little contrast for syntax colours.
            if strong and not self._true_color and role != SYMBOL:
                role = ""
            foreground = tint.sign if role == "sign" else theme.on_tint[role]
            background = tint.emphasis if strong else tint.line
            return f"48;{self._color(background)};38;{self._color(foreground)}"
        if not role:
            return ""
        return ("1;38;" if role == "title" else "38;") + self._color(theme.on_background[role])

    def _color(self, color: Color) -> str:
        if self._true_color:
            return "2;{};{};{}".format(*color.rgb.to_bytes(3, "big"))
        return f"5;{color.index_256}"


def _ansi_codes(kind: str, role: str, strong: bool) -> str:
    if kind in ANSI_LINES:
        return ANSI_LINES[kind] + (";7" if strong or role == SYMBOL else "")
    return ANSI_ROLES.get(role, "")
