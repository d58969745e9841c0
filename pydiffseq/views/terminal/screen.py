"""Styled rows, and the drawing of lines, messages and titles that all renderers share.

A styled row is one row of the screen before it is coloured. The pager paints it with escape
sequences, and the viewer copies it into its own screen buffer.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...compare.model import FileChange
from ...text.graphemes import text_width
from ..cells import FOUND, Cells, Span, text_of
from ..limits import MIN_WIDTH
from ..options import ViewOptions
from ..other_text import colored_spans
from ..rows.lines import Line
from ..rows.spans import Content, hang_of, styled, with_hits
from ..titles import remarks, title
from .wrapping import row_breaks, wrap

# A continuation row is indented this many cells beyond its line. Code is indented by 2, 4 or 8, so
# the row lines up with no statement.
_EXTRA_HANG = 3


class Strip(NamedTuple):
    """A part of a styled row with one background, such as a pane.

    Its spans are already safe to show, and already wrapped.
    """

    spans: list[Span]
    kind: str = "context"  # The kind of line, which decides the background.
    # The gutter, which stands before the spans.
    number: str = ""
    sign: str = ""
    padding: int = 0  # Cells of background colour after the spans.
    fills: bool = False  # The background extends to the edge of the screen.
    address: str | None = None  # A link on the number, or on the spans if there is no gutter.

    @property
    def gutter_role(self) -> str:
        return "faint" if self.kind in ("context", "note") else "sign"


StyledRow = list[Strip]


def plain(text: str, role: str = "", kind: str = "context") -> Strip:
    """Return a strip of text in a single style. The text must already be safe to show."""
    return Strip([(text, role, False)], kind)


def has_hit(row: StyledRow) -> bool:
    """Return True if the row shows a match of the viewer's search."""
    return any(text and role == FOUND for strip in row for text, role, _ in strip.spans)


class Pane(NamedTuple):
    """The columns in which a line's text is drawn."""

    width: int
    is_padded: bool = False  # It is padded to its full width, since another pane follows.
    wraps: bool = True


class TintedSpan(NamedTuple):
    """A span with its own kind of line, for rows that mix removed and added text."""

    text: str
    kind: str
    role: str = ""
    highlight: bool = False


# The number and the sign to the left of a row. It is a bare tuple for speed.
Gutter = tuple[str, str]


class Screen:
    """Fits text to the width of the screen."""

    def __init__(self, options: ViewOptions) -> None:
        self.options = options
        self.cells = Cells(options.tabsize, options.encoding, options.ascii_glyphs)
        self.glyphs = self.cells.glyphs
        # The cells that are left for text in a rule that is to stay on one row.
        self.rule_room = options.width - len("--  ")
        self.margin: StyledRow = []  # This is drawn to the left of every row.
        # The two panes share the content of a context line, which is lexed and wrapped once.
        self._last_content: Content | None = None
        self._last_rows: list[tuple[list[Span], int]] = []

    def beside(self, margin: bytes) -> "Screen":
        """Return the screen that is left beside a `git log --graph` margin, if there is one."""
        if not margin:
            return self
        spans = colored_spans(margin, self.cells, bool(self.options.theme))
        width = self.options.width - text_width(text_of(spans))
        screen = Screen(self.options._replace(width=max(width, MIN_WIDTH)))
        screen.margin = [Strip(spans)]
        return screen

    def strips(
        self, line: Line, first: Gutter, later: Gutter, pane: Pane, address: str | None = None
    ) -> list[Strip]:
        """Return a line wrapped to a pane, as one strip for each screen row.

        The first row has the gutter `first`, whose number links to `address`, and the others have
        `later`. Under `--marks`, a row of carets follows each row that has a highlight.
        """
        if line.content is not self._last_content:
            self._last_content, self._last_rows = line.content, self._wrapped(line, pane)
        has_carets = self.options.marks and line.content.needs_carets
        width, is_padded, _ = pane
        number, sign = first
        strips = []
        for spans, used in self._last_rows:
            padding = width - used if is_padded else 0
            strips.append(Strip(spans, line.kind, number, sign, padding, not is_padded, address))
            if has_carets and (carets := _carets(spans)):
                strips.append(plain(" " * len(number + sign) + carets.ljust(width * is_padded)))
            (number, sign), address = later, None
        return strips

    def _wrapped(self, line: Line, pane: Pane) -> list[tuple[list[Span], int]]:
        """Return the spans of each screen row of a line, and the cells that they fill."""
        spans = styled(line.content, self.cells, self.options.sought)
        used = text_width(text_of(spans))
        if used <= pane.width or not pane.wraps:
            return [(spans, used)]
        hang = 0 if line.kind == "note" else hang_of(line.content, self.cells) + _EXTRA_HANG
        return wrap(spans, pane.width, hang)

    def mixed_rows(self, spans: list[TintedSpan], hang: int, width: int) -> Iterator[StyledRow]:
        """Yield the spans wrapped to `width`, with continuation rows indented by `hang` cells."""
        pending = iter(spans)
        span, rest = TintedSpan("", "context"), ""
        for size, indent in row_breaks("".join([s.text for s in spans]), width, hang):
            row = [plain(" " * indent)] if indent else []
            while size:
                if not rest:
                    span = next(pending)
                    rest = span.text
                part, rest = rest[:size], rest[size:]
                row.append(Strip([(part, span.role, span.highlight)], span.kind))
                size -= len(part)
            yield row

    def address(self, change: FileChange, line: int = 1) -> str | None:
        """Return the URL of this line of the new file, or None if there is to be no link."""
        return self.options.address_of(change, line) if self.options.address_of else None

    def across(self, spans: list[Span], address: str | None = None) -> Iterator[StyledRow]:
        """Yield spans that are already safe, wrapped to the full width."""
        for row, _ in wrap(with_hits(spans, self.options.sought), self.options.width):
            yield [Strip(row, address=address)]

    def say(self, text: str, role: str = "", address: str | None = None) -> Iterator[StyledRow]:
        """Yield any text, made safe and wrapped to the full width."""
        return self.across([(self.cells.safe(text), role, False)], address)

    def header(
        self, change: FileChange, aside: str = "", has_counts: bool = True
    ) -> Iterator[StyledRow]:
        """Yield a file's title, with any `aside` in parentheses, and then the remarks on it."""
        yield from self.title_row(change, aside and f" ({aside})", has_counts)
        yield from self.remarks(change)

    def title_row(self, change: FileChange, ending: str, has_counts: bool) -> Iterator[StyledRow]:
        """Yield a heavy rule with the file's name, then `ending`, and perhaps its line counts."""
        text = title(change, self.glyphs.arrow) + ending
        lead = "diff " if self.options.navigate else ""
        counts = _counts(change) if has_counts else []
        return self.ruled(text, self.glyphs.heavy_rule, "title", self.address(change), lead, counts)

    def remarks(self, change: FileChange) -> Iterator[StyledRow]:
        for remark in remarks(change):
            yield from self.say(remark, "symbol")

    def ruled(
        self,
        text: str,
        rule: str,
        role: str,
        address: str | None = None,
        lead: str = "",
        after: Sequence[Span] = (),
    ) -> Iterator[StyledRow]:
        """Yield a rule across the screen with text in it, as in `── text ──────`.

        Only the text links to `address`. `lead` goes before the rule, and `after` follows the text.
        If the text wraps, the rule resumes only at its end, so that it never interrupts a name.
        """
        start = lead + rule * 2
        spans = [
            (start, "faint", False),
            (self.cells.safe(text and f" {text} "), role, False),
            *after,
        ]
        rows = wrap(with_hits(spans, self.options.sought), self.options.width)
        last, used = rows[-1]
        last.append((rule * (self.options.width - used), "faint", False))
        for row, _ in rows:
            if address:
                yield [
                    plain(part, own)._replace(address=address if own == role else None)
                    for part, own, _ in row
                ]
            else:
                yield [Strip(row)]


def _counts(change: FileChange) -> list[Span]:
    """Return spans for `+12 -3 `, each count in its tint; none if no line was added or removed."""
    added, removed = change.lines.added, change.lines.removed
    if not (added or removed):
        return []
    return [
        (f"+{added}", "added" if added else "faint", False),
        (" ", "", False),
        (f"-{removed}", "removed" if removed else "faint", False),
        (" ", "", False),
    ]


def _carets(row: list[Span]) -> str:
    """Return a `^` under each highlighted cell of the row, or "" if there is none."""
    return "".join(
        ("^" if highlight else " ") * text_width(text) for text, _, highlight in row
    ).rstrip()
