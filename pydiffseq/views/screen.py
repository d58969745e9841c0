"""What the terminal views share: painting spans, and the lines that head a file."""

from collections.abc import Iterator

from ..compare.model import FileChange
from .cells import Cells, Span, wrap
from .options import ViewOptions
from .themes import ANSI_LINES, ANSI_ROLES, THEMES, Color
from .titles import remarks, title

_RESET = "\x1b[0m"


class Screen:
    def __init__(self, options: ViewOptions) -> None:
        self.options = options
        self.cells = Cells(options.tabsize, options.encoding)
        self.glyphs = self.cells.glyphs
        self._theme = THEMES.get(options.theme or "")
        self._escapes: dict[tuple[str, str, bool], str] = {}

    def is_tinted(self, kind: str) -> bool:
        return self._theme is not None and kind in self._theme.tints

    def paint(self, spans: list[Span], kind: str = "context") -> str:
        """The spans in colour, on a line of this kind. No colour outlasts them."""
        if not self.options.theme:
            return "".join([span[0] for span in spans])
        parts = []
        current = _RESET
        for text, role, emphasised in spans:
            style = kind, role, emphasised
            escape = self._escapes.get(style) or self._escape(style)
            if text and escape != current:
                parts.append(escape)
                current = escape
            parts.append(text)
        if current != _RESET:
            parts.append(_RESET)
        return "".join(parts)

    def say(self, text: str, role: str = "", kind: str = "context") -> Iterator[str]:
        """Any text as safe rows of the full width."""
        for spans, _ in wrap([(self.cells.safe(text), role, False)], self.options.width):
            yield self.paint(spans, kind) + "\n"

    def header(self, change: FileChange) -> Iterator[str]:
        yield from self.ruled(title(change, self.glyphs.arrow), self.glyphs.heavy_rule, "title")
        yield from self.remarks(change)

    def remarks(self, change: FileChange) -> Iterator[str]:
        for remark in remarks(change):
            yield from self.say(remark, "symbol")

    def ruled(self, text: str, rule: str, role: str) -> Iterator[str]:
        """Text set in a rule across the screen."""
        spans = [(rule * 2, "faint", False), (self.cells.safe(text and f" {text} "), role, False)]
        for row, used in wrap(spans, self.options.width):
            yield self.paint([*row, (rule * (self.options.width - used), "faint", False)]) + "\n"

    def _escape(self, style: tuple[str, str, bool]) -> str:
        kind, role, emphasised = style
        if kind == "note":
            role = "faint"
        codes = self._codes(kind, role, emphasised)
        self._escapes[style] = escape = f"\x1b[0;{codes}m" if codes else _RESET
        return escape

    def _codes(self, kind: str, role: str, emphasised: bool) -> str:
        theme = self._theme
        if theme is None:
            if kind in ANSI_LINES:
                return ANSI_LINES[kind] + (";7" if emphasised or role == "symbol" else "")
            return ANSI_ROLES.get(role, "")
        if tint := theme.tints.get(kind):
            # The palette's stronger tints leave too little contrast for syntax colours.
            if emphasised and not self.options.true_color and role != "symbol":
                role = ""
            ink = tint.sign if role == "sign" else theme.on_tint[role]
            paper = tint.emphasis if emphasised else tint.line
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
