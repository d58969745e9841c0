"""The unified layout for a terminal: safe, wrapped, and with emphasis inside lines."""

from collections.abc import Iterator

from ..compare.model import FileChange
from ..patch.names import ABSENT
from ..patch.unified import hunk_header
from .cells import wrap
from .rows import SIGNS, Line, sections
from .screen import Screen


def unified(change: FileChange, screen: Screen) -> Iterator[str]:
    for marks, file in ("---", change.old), ("+++", change.new):
        yield from screen.say(f"{marks} {file.name if file.exists else ABSENT}", "title")
    yield from screen.remarks(change)
    # The old side is needed for unchanged lines only where they may differ from the new.
    old_context = change.rules.ignore.within_lines
    for group, heading, blocks in sections(change, screen.options, screen.cells, old_context):
        header = [
            (hunk_header(group), "faint", False),
            (heading and " " + heading, "function", False),
        ]
        for spans, _ in wrap(header, screen.options.width):
            yield screen.paint(spans) + "\n"
        for block in blocks:
            added = []
            for old, new in block:
                if new and new.kind == "context":
                    yield from _rows(old or new, screen)
                    continue
                if old:
                    yield from _rows(old, screen)
                if new:
                    added.append(new)
            for line in added:
                yield from _rows(line, screen)


def _rows(line: Line, screen: Screen) -> Iterator[str]:
    width, kind = screen.options.width - 1, line.kind
    sign, spans = SIGNS.get(kind, " "), line.spans
    if kind == "note":
        sign, spans = "\\", [(" ", "", False), *spans]
    role = "sign" if kind in SIGNS else ""
    for row, used in wrap(spans, width):
        padding = " " * (width - used) if screen.is_tinted(kind) else ""
        yield screen.paint([(sign, role, False), *row, (padding, "", False)], kind) + "\n"
        sign, role = screen.glyphs.wrapped, role or "faint"
