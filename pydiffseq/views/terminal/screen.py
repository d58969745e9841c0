"""What the layouts share: a line, a message or a title as styled rows of the screen."""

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
    """A stretch of a row on one tint, such as a pane. Its spans are safe to show, and fit."""

    spans: list[Span]
    kind: str = "context"  # of line, which chooses the tint
    # The gutter, which stands before the spans.
    number: str = ""
    sign: str = ""
    padding: int = 0  # cells of tint after the spans
    fills: bool = False  # the tint goes on to the edge of the screen
    address: str | None = None  # a link from the number; or with no gutter, from the spans

    @property
    def gutter_role(self) -> str:
        return "faint" if self.kind in ("context", "note") else "sign"


StyledRow = list[Strip]


def plain(text: str, role: str = "", kind: str = "context") -> Strip:
    """A strip of text that is already safe, all in one look."""
    return Strip([(text, role, False)], kind)


def has_hit(row: StyledRow) -> bool:
    """Whether the row shows text that a search has found."""
    return any(text and role == FOUND for strip in row for text, role, _ in strip.spans)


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
    highlight: bool = False


# The number and the sign that stand before a row. A bare tuple, since each row has one.
Gutter = tuple[str, str]


class Screen:
    def __init__(self, options: ViewOptions) -> None:
        self.options = options
        self.cells = Cells(options.tabsize, options.encoding, options.ascii_glyphs)
        self.glyphs = self.cells.glyphs
        # The cells that are left for text in a rule that is to stay on one row.
        self.rule_room = options.width - len("--  ")
        self.margin: StyledRow = []  # what stands to the left of every row
        # The two panes share the content of a context line, which is lexed and wrapped once.
        self._last_content: Content | None = None
        self._last_rows: list[tuple[list[Span], int]] = []

    def beside(self, margin: bytes) -> "Screen":
        """The screen that is left beside a graph's margin."""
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
        """A line wrapped to a pane, as one strip for each row. Its number links to `address`."""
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
        spans = styled(line.content, self.cells, self.options.sought)
        used = text_width(text_of(spans))
        if used <= pane.width or not pane.wraps:
            return [(spans, used)]
        hang = 0 if line.kind == "note" else hang_of(line.content, self.cells) + _EXTRA_HANG
        return wrap(spans, pane.width, hang)

    def mixed_rows(self, spans: list[TintedSpan], hang: int, width: int) -> Iterator[StyledRow]:
        """Rows in which each span has the tint of its own kind."""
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
        """Where a link to this line of the new file leads, if there are to be links."""
        return self.options.address_of(change, line) if self.options.address_of else None

    def across(self, spans: list[Span], address: str | None = None) -> Iterator[StyledRow]:
        """Safe spans as rows of the full width."""
        for row, _ in wrap(with_hits(spans, self.options.sought), self.options.width):
            yield [Strip(row, address=address)]

    def say(self, text: str, role: str = "", address: str | None = None) -> Iterator[StyledRow]:
        """Any text as safe rows of the full width."""
        return self.across([(self.cells.safe(text), role, False)], address)

    def header(
        self, change: FileChange, aside: str = "", has_counts: bool = True
    ) -> Iterator[StyledRow]:
        """A file's title in a heavy rule, and the remarks on it."""
        yield from self.title_row(change, aside and f" ({aside})", has_counts)
        yield from self.remarks(change)

    def title_row(self, change: FileChange, ending: str, has_counts: bool) -> Iterator[StyledRow]:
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
        """Text set in a rule across the screen. Only the text is the link."""
        start = lead + rule * 2
        spans = [
            (start, "faint", False),
            (self.cells.safe(text and f" {text} "), role, False),
            *after,
        ]
        for row, used in wrap(with_hits(spans, self.options.sought), self.options.width):
            row = [*row, (rule * (self.options.width - used), "faint", False)]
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
    return "".join(
        ("^" if highlight else " ") * text_width(text) for text, _, highlight in row
    ).rstrip()
