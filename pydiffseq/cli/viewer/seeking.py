"""Finding the next file, commit, change or hit, in input that may not have come yet.

Each function here is a generator that does a little work at each step, so that keys are heard
meanwhile. It yields None while it works, WAITING for more input, and at last a position if any.
"""

import re
from collections.abc import Callable, Iterator
from itertools import pairwise

from ...compare.hunks import TextHunk
from ...compare.model import FileChange
from ...views.terminal.screen import has_hit
from .document import Document, FileEntry, TextEntry
from .pages import Pages
from .screen_items import Item, plain_text, searchable_names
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
            yield from _in_parts(
                pages,
                entry,
                parts,
                start._replace(row=0),
                step,
                lambda item: [0] * item.starts_change,
            )


def next_hit(pages: Pages, start: Position, step: int, sought: re.Pattern[str]) -> Steps:
    """Only a hunk that has a hit is laid out. A file that hides one is opened."""

    def stops(item: Item) -> list[int]:
        if not any(map(sought.search, item.shown.texts)):
            return []
        rows = [at for at, row in enumerate(item.rows) if has_hit(row)]
        # A hit that wraps is on two rows, and is one stop.
        return [at for above, at in pairwise([-2, *rows]) if at > above + 1] or [0]

    blobs_without_hit: set[str] = set()
    for entry in _entries(pages.document, start.entry, step):
        if entry is None:
            yield WAITING
            continue
        parts = _parts_with_hits(pages, entry, sought, blobs_without_hit)
        for found in _in_parts(pages, entry, parts, start, step, stops):
            if found and found.part:
                pages.collapsed.discard(entry)
            yield found
        yield None


def same_file(pages: Pages, name: str, index: int) -> Steps:
    """The file of this name in a document that is read again; or else what is now at its index."""
    last = None
    for entry in _entries(pages.document, 0, DOWN):
        if entry is None:
            yield WAITING
        elif isinstance(pages.document.entries[entry], FileEntry):
            last = entry
            if pages.change(entry).name == name:
                yield Position(entry, 0, TITLE)
    if last is not None:
        yield Position(min(index, last), 0, TITLE)


def _parts_with_hits(
    pages: Pages, entry: int, sought: re.Pattern[str], blobs_without_hit: set[str]
) -> list[int]:
    """The parts that may have a hit. The text is searched first, so most files are not analysed."""

    def is_in(hunk: TextHunk) -> bool:
        base = hunk.conflict.base.lines if hunk.conflict and hunk.conflict.base else ()
        return bool(sought.search("".join([hunk.heading, *hunk.old, *hunk.new, *base])))

    found = pages.document.entries[entry]
    if isinstance(found, TextEntry):
        return [0] if sought.search(plain_text(found.data)) else []
    change = pages.change(entry)
    names = searchable_names(change, pages.screen.glyphs.arrow)
    parts = [0] if any(map(sought.search, names)) else []
    hunks = pages.unanalysed_hunks(entry)
    if any(map(is_in, hunks)):
        if pages.hides(entry, sought):
            pages.switch_opened(entry)
    elif not (hunks and _has_hit_above(hunks[-1], change, sought, blobs_without_hit)):
        return parts
    hunks, is_by_words = pages.hunks(entry), pages.look.view == "words"
    for part, hunk in enumerate(hunks, 1):
        if is_by_words or is_in(hunk) or sought.search(pages.heading(entry, part)):
            parts.append(part)
    return parts + [len(hunks) + 1] * bool(pages.rows(entry).table)


def _has_hit_above(
    hunk: TextHunk, change: FileChange, sought: re.Pattern[str], blobs_without_hit: set[str]
) -> bool:
    """Return True if the file has a hit above its last `hunk`, which may be in a heading.

    The caller has found no hit in the hunks themselves, so if one version of the file has none,
    neither has the other. `blobs_without_hit` remembers such versions by git's name for them. A
    search through a log therefore reads each file once, and not once for every commit to it.
    """
    # A merge's diff leaves out changes, so it says nothing about the parents.
    files = [change.new] if hunk.merge else [change.old, change.new]
    blobs = {file.blob for file in files if file.blob and file.exists}
    if blobs.isdisjoint(blobs_without_hit):
        whole = change.lines.whole() if hunk.new_start else None
        if not whole:
            return False
        text = "".join(whole.new)
        # This is several times as quick as a search that ignores case.
        text = text.lower() if sought.flags & re.IGNORECASE else text
        if found := re.search(sought.pattern, text):
            return text.count("\n", 0, found.start()) < hunk.new_start
    blobs_without_hit.update(blobs)
    return False


def _in_parts(
    pages: Pages,
    entry: int,
    parts: range | list[int],
    start: Position,
    step: int,
    stops: Callable[[Item], list[int]],
) -> Iterator[Position | None]:
    """The positions beyond `start` in these parts. `stops` gives the rows to stop at in an item."""
    for part in parts[::step]:
        if entry != start.entry or (part - start.part) * step >= 0:
            items = pages.items(entry, part)
            for at in range(len(items))[::step]:
                for row in stops(items[at])[::step]:
                    yield _if_beyond(Position(entry, part, at, row), start, step)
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
