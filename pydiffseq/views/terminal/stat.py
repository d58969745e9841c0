"""The `--stat` view: a histogram of each file's changed lines, followed by the totals."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ...compare.model import FileChange, NotCompared
from ...patch.names import shared_path
from ...text.graphemes import text_width
from ..titles import counted, remarks, title
from .screen import Screen, StyledRow, TintedSpan

# A name that would leave the bars fewer cells than this gets a row of its own, above its bar.
_SHORTEST_BAR = 10
# The spaces and the `|` around a name and its count.
_PUNCTUATION_CELLS = 5


class _Tally(NamedTuple):
    name: str
    added: int
    removed: int
    remark: str  # This follows the bar, or replaces it if no line changed.


def stat(changes: Iterable[FileChange], screen: Screen, totals: bool) -> Iterator[StyledRow]:
    """Yield a row for each file that differs, with bars scaled to fit, and the totals if wanted."""
    tallies = [_tally(change, screen) for change in changes if change.differs]
    if not tallies:
        return
    most = max(1, *(tally.added + tally.removed for tally in tallies))
    digits, width = len(str(most)), screen.options.width
    room = width - digits - _PUNCTUATION_CELLS
    widths = (text_width(tally.name) for tally in tallies)
    name_width = max((each for each in widths if each <= room - _SHORTEST_BAR), default=0)
    bar_width = max(2, room - name_width)
    for name, added, removed, remark in tallies:
        if text_width(name) > name_width:
            yield from screen.mixed_rows([TintedSpan(f" {name}", "context")], 1, width)
            name = ""
        padded = name + " " * (name_width - text_width(name))
        count = f"{added + removed:>{digits}} " if added or removed or not remark else ""
        yield from screen.mixed_rows(
            [
                TintedSpan(f" {padded} | {count}", "context"),
                TintedSpan("+" * _scaled(added, most, bar_width), "added", "sign"),
                TintedSpan("-" * _scaled(removed, most, bar_width), "removed", "sign"),
                TintedSpan(f" {remark}" if count and remark else remark, "context"),
            ],
            hang=name_width + len("  | "),
            width=width,
        )
    if totals:
        added, removed = sum(t.added for t in tallies), sum(t.removed for t in tallies)
        yield from screen.say(
            f" {counted(len(tallies), 'file')} changed, {counted(added, 'insertion')}(+),"
            f" {counted(removed, 'deletion')}(-)"
        )


def _tally(change: FileChange, screen: Screen) -> _Tally:
    name = screen.cells.safe(_name(change, screen.glyphs.arrow))
    remark = screen.cells.safe(_remark(change))
    return _Tally(name, change.lines.added, change.lines.removed, remark)


def _name(change: FileChange, arrow: str) -> str:
    """Return the name to show. A file that only one tree has is named by its path in that tree."""
    is_in_place = change.status in ("added", "deleted") or isinstance(change.content, NotCompared)
    return (is_in_place and shared_path(change.old.name, change.new.name)) or title(change, arrow)


def _remark(change: FileChange) -> str:
    """Return what the counts cannot say, such as that the patch is cut short; "" if nothing."""
    if change.lines.differs:
        return "; ".join(change.notes)
    if isinstance(change.content, NotCompared) and change.old.exists != change.new.exists:
        return "only in the new tree" if change.new.exists else "only in the old tree"
    return "; ".join(remarks(change))


def _scaled(count: int, most: int, room: int) -> int:
    """Return the length of the bar for `count` lines, where `most` lines must fit in `room` cells.

    Any change gets at least one cell.
    """
    return count if most <= room or not count else 1 + count * (room - 2) // most
