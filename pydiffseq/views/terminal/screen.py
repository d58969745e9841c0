"""What the terminal views share: a line, a message or a title as rows of the screen."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ...compare.model import FileChange
from ...text.escapes import FILL_ROW, SGR, linked
from ...text.graphemes import text_width
from ..cells import Cells, Span, text_of
from ..limits import MIN_WIDTH
from ..options import ViewOptions
from ..rows import Line
from ..spans import Content, hang_of, highlighted, styled
from ..titles import remarks, title
from .painter import Painter
from .wrapping import row_breaks, wrap


class Pane(NamedTuple):
    """The columns in which a line's text is drawn."""

    width: int
    is_padded: bool = False  # to its full width, since another pane follows it
    wraps: bool = True


class TintedSpan(NamedTuple):
    """A span with a kind of line of its own, for rows that mix removed and added text."""

    text: str
    kind: str
    role: str = ""
    strong: bool = False


class _LineStyle(NamedTuple):
    gutter: str  # the escape for the number and the sign
    plain: str  # the escape for text with no role
    fill: str  # the escape that takes the tint to the edge of the screen, if there is one


class Screen:
    def __init__(self, options: ViewOptions) -> None:
        self.options = options
        self.cells = Cells(options.tabsize, options.encoding, options.ascii_glyphs)
        self.glyphs = self.cells.glyphs
        self._painter = Painter(options.theme, options.true_color, shows_hits=bool(options.sought))
        self.paint = self._painter.paint
        self._styles: dict[str, _LineStyle] = {}
        # The two panes share the content of a context line, which is wrapped and painted once.
        self._last_content: Content | None = None
        self._last_rows: list[tuple[str, str, int, str]] = []

    def beside(self, margin: str) -> "Screen":
        """The screen that is left by a margin, which may have colours."""
        width = self.options.width - len(re.sub(SGR, "", margin))
        return Screen(self.options._replace(width=max(width, MIN_WIDTH)))

    def rows(self, line: Line, first_gutter: str, next_gutter: str, pane: Pane) -> list[str]:
        """A line as rows, each after its gutter.

        A row is filled before its text is written. Afterwards, a row that happened to end at the
        edge of the screen would lose its last character.
        """
        style = self._styles.get(line.kind) or self._style(line.kind)
        if line.content is not self._last_content:
            self._last_content, self._last_rows = line.content, self._wrapped(line, style, pane)
        start = style.gutter if pane.is_padded else style.gutter + style.fill
        reset, gutter = self._painter.reset, first_gutter
        rows = []
        for text, escape, used, carets in self._last_rows:
            if pane.is_padded and used < pane.width:
                text += (style.plain if escape != style.plain else "") + " " * (pane.width - used)
                escape = style.plain
            elif not used and len(gutter) > len(line.sign):
                gutter = gutter.rstrip()
            rows.append(f"{start}{gutter}{text}{reset if escape != reset else ''}")
            if carets:
                rows.append(" " * len(gutter) + carets.ljust(pane.width if pane.is_padded else 0))
            gutter = next_gutter
        return rows

    def _wrapped(
        self, line: Line, style: _LineStyle, pane: Pane
    ) -> list[tuple[str, str, int, str]]:
        """For each row: its painted text, the escape at its end, its cells, and its carets."""
        spans = styled(line.content, self.cells, self.options.sought)
        used = text_width(text_of(spans))
        if used <= pane.width or not pane.wraps:
            parts = [(spans, used)]
        else:
            hang = 0 if line.kind == "note" else hang_of(line.content, self.cells)
            parts = wrap(spans, pane.width, hang)
        has_carets = self.options.marks and not _is_all_strong(spans)
        rows = []
        for row, used in parts:
            text, escape = self._painter.paint_after(style.gutter, row, line.kind)
            rows.append((text, escape, used, _carets(row) if has_carets else ""))
        return rows

    def _style(self, kind: str) -> _LineStyle:
        painter = self._painter
        gutter = painter.escape(kind, "faint" if kind in ("context", "note") else "sign")
        fill = FILL_ROW if self.options.fills_rows and painter.has_tint(kind) else ""
        self._styles[kind] = _LineStyle(gutter, painter.escape(kind, ""), fill)
        return self._styles[kind]

    def mixed_rows(self, spans: list[TintedSpan], hang: int = 0) -> Iterator[str]:
        """Rows of the full width, in which each span has the tint of its own kind."""
        pending = iter(spans)
        span, rest = TintedSpan("", "context"), ""
        for size, indent in row_breaks("".join([s.text for s in spans]), self.options.width, hang):
            row = " " * indent
            while size:
                if not rest:
                    span = next(pending)
                    rest = span.text
                part, rest = rest[:size], rest[size:]
                row += self.paint([(part, span.role, span.strong)], span.kind)
                size -= len(part)
            yield row + "\n"

    def address(self, change: FileChange, line: int = 1) -> str | None:
        """Where a link to this line of the new file leads, if there are to be links."""
        return self.options.address_of(change, line) if self.options.address_of else None

    def say(self, text: str, role: str = "", address: str | None = None) -> Iterator[str]:
        """Any text as safe rows of the full width."""
        said = highlighted([(self.cells.safe(text), role, False)], self.options.sought)
        for spans, _ in wrap(said, self.options.width):
            yield linked(self.paint(spans), address) + "\n"

    def header(self, change: FileChange, aside: str = "") -> Iterator[str]:
        text = title(change, self.glyphs.arrow) + (aside and f" ({aside})")
        lead = "diff " if self.options.navigate else ""
        yield from self.ruled(text, self.glyphs.heavy_rule, "title", self.address(change), lead)
        yield from self.remarks(change)

    def remarks(self, change: FileChange) -> Iterator[str]:
        for remark in remarks(change):
            yield from self.say(remark, "symbol")

    def ruled(
        self, text: str, rule: str, role: str, address: str | None = None, lead: str = ""
    ) -> Iterator[str]:
        """Text set in a rule across the screen. Only the text is the link."""
        start = lead + rule * 2
        spans = [(start, "faint", False), (self.cells.safe(text and f" {text} "), role, False)]
        for row, used in wrap(highlighted(spans, self.options.sought), self.options.width):
            end = (rule * (self.options.width - used), "faint", False)
            if address:
                parts = [
                    linked(
                        self.paint([(part, own_role, False)]), address if own_role == role else None
                    )
                    for part, own_role, _ in [*row, end]
                ]
                yield "".join(parts) + "\n"
            else:
                yield self.paint([*row, end]) + "\n"


def _is_all_strong(spans: list[Span]) -> bool:
    return all(strong or not text.strip() for text, _, strong in spans)


def _carets(row: list[Span]) -> str:
    return "".join(("^" if strong else " ") * text_width(text) for text, _, strong in row).rstrip()
