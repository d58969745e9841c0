"""The unified layout for a terminal: safe, wrapped, and with emphasis inside lines."""

from collections.abc import Iterator

from ...detail.files import Told
from ...patch.names import ABSENT
from ...patch.unified import hunk_header
from ..rows import Line, sections
from .screen import Screen
from .wrapping import wrap


def unified(told: Told, screen: Screen) -> Iterator[str]:
    change, stories = told
    if change.path or change.old.mode or change.new.mode or change.relocation:
        yield from screen.header(change)
    else:
        for marks, file in ("---", change.old), ("+++", change.new):
            yield from screen.say(f"{marks} {file.name if file.exists else ABSENT}", "title")
        yield from screen.remarks(change)
    for hunk, heading, blocks in sections(change, stories, screen.options, screen.cells):
        header = [
            (hunk_header(hunk), "faint", False),
            (heading and " " + heading, "function", False),
        ]
        for spans, _ in wrap(header, screen.options.width):
            yield screen.paint(spans) + "\n"
        for block in blocks:
            added = []
            for old, new in block:
                if old:
                    yield _rows(old, screen)
                    if old.kind == "context":
                        continue
                if new and hunk.old:
                    added.append(new)
                elif new:
                    yield _rows(new, screen)
            for line in added:
                yield _rows(line, screen)


def _rows(line: Line, screen: Screen) -> str:
    if line.kind == "note":
        line = line._replace(spans=[(" ", "", False), *line.spans])
    width, wrapped = screen.options.width - len(line.sign), screen.glyphs.wrapped
    rows = screen.rows(
        line, line.sign, wrapped.rjust(len(line.sign)), max(width, 2), False, screen.options.wrap
    )
    return "\n".join(rows) + "\n"
