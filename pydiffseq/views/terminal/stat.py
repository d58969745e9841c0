"""A line for each file with a histogram of its changes, then the totals."""

from collections.abc import Iterable, Iterator

from ...compare.model import FileChange, NotCompared
from ...patch.names import shared_path
from ...text.graphemes import text_width
from ..titles import counted, remarks, title
from .screen import Screen
from .wrapping import wrap

_SHORTEST_BAR = 10


def stat(changes: Iterable[FileChange], screen: Screen, totals: bool) -> Iterator[str]:
    rows = [
        (
            screen.cells.safe(_name(change, screen.glyphs.arrow)),
            change.lines.added,
            change.lines.removed,
            "" if change.lines.differs else screen.cells.safe(_remark(change)),
        )
        for change in changes
        if change.differs
    ]
    if not rows:
        return
    most = max(1, *(added + removed for _, added, removed, _ in rows))
    digits = len(str(most))
    room = screen.options.width - digits - 5
    name_width = min(max(text_width(row[0]) for row in rows), room - _SHORTEST_BAR)
    for name, added, removed, remark in rows:
        padded = name + " " * (name_width - text_width(name))
        counts = [_scaled(count, most, max(2, room - name_width)) for count in (added, removed)]
        # A span's role is its kind of line until it is painted.
        spans = [
            (f" {padded} | {remark or f'{added + removed:>{digits}} '}", "context", False),
            ("+" * counts[0], "added", False),
            ("-" * counts[1], "removed", False),
        ]
        for row, _ in wrap(spans, screen.options.width):
            parts = (
                screen.paint([(text, "" if kind == "context" else "sign", False)], kind)
                for text, kind, _ in row
            )
            yield "".join(parts) + "\n"
    if totals:
        added, removed = sum(row[1] for row in rows), sum(row[2] for row in rows)
        yield from screen.say(
            f" {counted(len(rows), 'file')} changed, {counted(added, 'insertion')}(+),"
            f" {counted(removed, 'deletion')}(-)"
        )


def _name(change: FileChange, arrow: str) -> str:
    """For two trees, the path that the files share."""
    is_in_place = change.status in ("added", "deleted", "modified")
    return (is_in_place and shared_path(change.old.name, change.new.name)) or title(change, arrow)


def _remark(change: FileChange) -> str:
    if isinstance(change.content, NotCompared) and change.old.exists != change.new.exists:
        return "only in the new tree" if change.new.exists else "only in the old tree"
    return "; ".join(remarks(change))


def _scaled(count: int, most: int, room: int) -> int:
    """Any change gets at least one mark."""
    return count if most <= room or not count else 1 + count * (room - 2) // most
