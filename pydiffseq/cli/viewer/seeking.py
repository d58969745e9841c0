"""Finding the next file, commit, change or hit, in input that may not have come yet.

Each function here is a generator that does a little work at each step, so that keys are heard
meanwhile. It yields None while it works, WAITING for more input, and at last a position if any.
"""

import re
from collections.abc import Callable, Iterator

from ...compare.hunks import TextHunk
from ...views.titles import title
from .document import Document, FileEntry, TextEntry
from .items import Item, plain_text
from .pages import Pages
from .window import DOWN, TITLE, Position

WAITING = "waiting"
Steps = Iterator[Position | str | None]
# While seeking, the reader is let so many entries ahead, so that it seldom has to be woken.
_LEAD = 100


def pattern_for(text: str) -> re.Pattern[str]:
    """The text as it stands, in either case unless it has a capital."""
    return re.compile(re.escape(text), 0 if text != text.lower() else re.IGNORECASE)


def to_end(document: Document) -> Steps:
    while not document.is_complete:
        document.want_all()
        yield WAITING


def next_file(pages: Pages, start: Position, step: int) -> Steps:
    for entry in _entries(pages.document, start.entry, step):
        if entry is None:
            yield WAITING
        elif isinstance(pages.document.entries[entry], FileEntry):
            yield _if_beyond(Position(entry, 0, TITLE), max(start, _title_or(start)), step)


def _title_or(start: Position) -> Position:
    """The gap above a title counts as the title."""
    return Position(start.entry, 0, TITLE) if not start.part else start


def next_commit(pages: Pages, start: Position, step: int) -> Steps:
    for entry in _entries(pages.document, start.entry, step):
        if entry is None:
            yield WAITING
        elif isinstance(text := pages.document.entries[entry], TextEntry) and text.starts_commit:
            yield _if_beyond(Position(entry), start, step)


def next_change(pages: Pages, start: Position, step: int) -> Steps:
    for entry in _entries(pages.document, start.entry, step):
        if entry is None:
            yield WAITING
        elif isinstance(pages.document.entries[entry], FileEntry):
            parts = range(1, pages.count_parts(entry))
            yield from _in_parts(pages, entry, parts, start, step, lambda item: item.starts_change)


def next_hit(pages: Pages, start: Position, step: int, sought: re.Pattern[str]) -> Steps:
    """Only the hunk that has a hit is laid out. A folded file that has one is unfolded."""

    def has_hit(item: Item) -> bool:
        return any(map(sought.search, item.shown.texts))

    for entry in _entries(pages.document, start.entry, step):
        if entry is None:
            yield WAITING
            continue
        parts = _parts_with_hits(pages, entry, sought)
        was_collapsed = entry in pages.collapsed
        for found in _in_parts(pages, entry, parts, start, step, has_hit):
            if found and found.part and was_collapsed:
                pages.collapsed.discard(entry)
            yield found
        yield None


def _parts_with_hits(pages: Pages, entry: int, sought: re.Pattern[str]) -> list[int]:
    def is_in(hunk: TextHunk) -> bool:
        return bool(sought.search("".join([*hunk.old, *hunk.new])))

    found = pages.document.entries[entry]
    if isinstance(found, TextEntry):
        return [0] if sought.search(plain_text(found.data)) else []
    parts = [0] if sought.search(title(pages.change(entry), pages.screen.glyphs.arrow)) else []
    if any(map(is_in, pages.unanalysed_hunks(entry))):
        parts += [part for part, hunk in enumerate(pages.hunks(entry), 1) if is_in(hunk)]
    return parts


def _in_parts(
    pages: Pages,
    entry: int,
    parts: range | list[int],
    start: Position,
    step: int,
    is_wanted: Callable[[Item], bool],
) -> Iterator[Position | None]:
    for part in parts[::step]:
        if entry != start.entry or (part - start.part) * step >= 0:
            items = pages.items(entry, part)
            for at in range(len(items))[::step]:
                if is_wanted(items[at]):
                    yield _if_beyond(Position(entry, part, at), start._replace(row=0), step)
            yield None


def _entries(document: Document, start: int, step: int) -> Iterator[int | None]:
    """Their indexes, with None for as long as the next has not been read."""
    entry = start
    while entry >= 0:
        is_complete = document.is_complete  # read first, or the last entries could be missed
        if entry < len(document.entries):
            yield entry
            entry += step
        elif is_complete or step != DOWN:
            return
        else:
            document.want(entry + _LEAD)
            yield None


def _if_beyond(position: Position, start: Position, step: int) -> Position | None:
    return position if (position > start if step == DOWN else position < start) else None
