"""A row of the screen before it is painted. Layouts make these, and each kind of screen paints."""

from typing import NamedTuple

from ..cells import FOUND, Span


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
