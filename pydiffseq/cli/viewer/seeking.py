"""Finding the next file, commit, change or search hit, in input that may still be arriving.

Each search is a generator that does a little work at each step, so that keys are handled in
between. It yields None while it works, WAITING when it needs more input, and a `Position` for each
result. The caller stops at the first position. `step` is the direction, UP or DOWN.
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
# During a search the thread may read this many entries ahead, so that it seldom has to be woken.
_LEAD = 100


def pattern_for(text: str) -> re.Pattern[str]:
    """Return a pattern for this literal text, which ignores case unless the text has a capital."""
    return re.compile(re.escape(text), 0 if text != text.lower() else re.IGNORECASE)


def to_end(document: Document) -> Steps:
    """Read the rest of the document, yielding WAITING until it is complete."""
    while not document.is_complete:
        document.want_all()
        yield WAITING


def next_file(pages: Pages, start: Position, step: int) -> Steps:
    """Find the title of the next file beyond `start`."""
    for entry in _entries(pages.document, start.entry, step):
        if entry is None:
            yield WAITING
        elif isinstance(pages.document.entries[entry], FileEntry):
            yield _if_beyond(Position(entry, 0, TITLE), max(start, _title_or(start)), step)


def _title_or(start: Position) -> Position:
    """Return the position of the entry's title if `start` is in part 0, and otherwise `start`."""
    return Position(start.entry, 0, TITLE) if not start.part else start


def next_commit(pages: Pages, start: Position, step: int) -> Steps:
    """Find the first line of the next commit beyond `start`."""
    for entry in _entries(pages.document, start.entry, step):
        if entry is None:
            yield WAITING
        elif isinstance(text := pages.document.entries[entry], TextEntry) and text.starts_commit:
            yield _if_beyond(Position(entry), start, step)


def next_change(pages: Pages, start: Position, step: int) -> Steps:
    """Find the first row of the next change or conflict beyond `start`."""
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
                lambda item: [0] if item.starts_change else [],
            )


def next_hit(pages: Pages, start: Position, step: int, sought: re.Pattern[str]) -> Steps:
    """Find the next match of `sought` beyond `start`.

    Only hunks that contain a match are drawn. A file that hides a match is opened or expanded.
    """

    def stops(item: Item) -> list[int]:
        """Return the indexes of the item's rows at which a match starts."""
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
    """Find the file with this name in a reloaded document, or else the entry now at `index`."""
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
    """Return the parts of an entry that may contain a match, opening any folds that hide one.

    The raw text is searched first, so that most files are never analysed.
    """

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
    if pages.rows(entry).table:
        parts.append(len(hunks) + 1)
    return parts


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
    """Yield the positions beyond `start` in these parts, and None for other steps of the work.

    `stops` returns the indexes of the rows to stop at within an item.
    """
    for part in parts[::step]:
        if entry != start.entry or (part - start.part) * step >= 0:
            items = pages.items(entry, part)
            for at in range(len(items))[::step]:
                for row in stops(items[at])[::step]:
                    yield _if_beyond(Position(entry, part, at, row), start, step)
            yield None


def _entries(document: Document, start: int, step: int) -> Iterator[int | None]:
    """Yield the indexes of the entries from `start`, and None while the next is not yet read."""
    entry = start
    while entry >= 0:
        is_complete = document.is_complete  # Read this first, or the last entries could be missed.
        if entry < len(document.entries):
            yield entry
            entry += step
        elif is_complete or step != DOWN:
            return
        else:
            document.want(entry + _LEAD)
            yield None


def _if_beyond(position: Position, start: Position, step: int) -> Position | None:
    """Return the position if it lies past `start` in the direction `step`, and otherwise None."""
    return position if (position > start if step == DOWN else position < start) else None
