"""Choosing the writer for a view, and feeding it the changes and the text between them."""

import os
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain, islice
from typing import TYPE_CHECKING, Any, Literal, TypeVar

from ..compare.model import PAUSE, File, FileChange, NotCompared, OtherText
from ..patch.write import one_line, write_git_patch, write_patch
from ..text.tokens import as_text
from .output.terminal import Terminal
from .parallel import Parallel
from .settings import Settings

if TYPE_CHECKING:
    from ..patch.read import ParsedFile
    from ..views.options import ViewOptions

# Where the changes come from: two files, two trees, git's call of an external diff, or a patch.
Origin = Literal["files", "trees", "git", "patch"]
# The views that draw lines for a terminal, a file at a time.
LINE_VIEWS = ("side_by_side", "unified", "words")
_Item = FileChange | OtherText
_Read = TypeVar("_Read")
_Piece = TypeVar("_Piece")

# At most this many lines are read in search of the first diff, which takes about 20 ms.
_MOST_LEADING_LINES = 2000


def render(
    items: Iterable["_Item | ParsedFile"],
    terminal: Terminal,
    settings: Settings,
    origin: Origin,
    parallel: Parallel,
    read_again: Callable[[], Iterable[FileChange]] | None = None,
    decode: Callable[["ParsedFile"], FileChange] | None = None,
    is_ready: Callable[[], bool] = lambda: True,
) -> Iterator[str | bytes]:
    """Return the pieces of output for these items, in the view that the terminal has chosen.

    The viewer calls `read_again` for fresh items once the user may have edited the files.

    A patch's files come undecoded, with the `decode` that converts one, so that the viewer can put
    that work off and a worker process can take it over. `is_ready` says whether more of the patch
    can be read without waiting.
    """
    view = terminal.view
    # A program that asks about one pair gets an answer even if it is "identical".
    keeps_identical = settings.report_identical or (view in ("json", "html") and origin != "trees")

    def to_show(items: Iterable[Any]) -> Iterator[Any]:
        """Yield the items with files decoded, leaving out identical files that are not wanted."""
        for item in items:
            if isinstance(item, OtherText):
                yield item
                continue
            change = decode(item) if decode and not isinstance(item, FileChange) else item
            if keeps_identical or change.status != "identical":
                yield change._replace(language=settings.language) if settings.language else change

    if terminal.browses and origin != "git":
        from .viewer.start import browse

        again = (lambda: to_show(read_again())) if read_again else None
        return browse(iter(items) if decode else to_show(items), decode, again, terminal, settings)
    if view in LINE_VIEWS:
        if decode:
            return _draw(iter(items), terminal, parallel, to_show, is_ready)
        return _draw(to_show(items), terminal, parallel, None, is_ready)
    return _write_in_turn(to_show(items), terminal, settings, origin)


def _write_in_turn(
    items: Iterator[_Item], terminal: Terminal, settings: Settings, origin: Origin
) -> Iterator[str | bytes]:
    """Return the pieces of a view that this process writes alone: all but the LINE_VIEWS."""
    view = terminal.view
    changes = (item for item in items if isinstance(item, FileChange))
    if view in ("patch", "context", "normal"):
        if origin == "git":
            pieces = write_git_patch(changes, view, settings.patch_options, settings.prefixes)
        else:
            labels = len(settings.labels)
            pieces = write_patch(changes, view, settings.patch_options, origin == "trees", labels)
        return _sanitized(pieces, terminal) if terminal.is_watched else pieces
    if view == "brief":
        return (os.fsencode(one_line(change) + "\n") for change in changes)
    if view == "json":
        return _json(items, settings, origin)
    if view == "html":
        from ..views.page.document import page

        options = terminal.view_options()
        return watched(page(items, options), options)
    return _draw_stats(items, terminal, totals=origin != "git")


def watched(pieces: Iterator[_Piece], options: "ViewOptions") -> Iterator[_Piece]:
    """Yield the pieces, and stop any lexer that stalls while one is being made."""
    if not options.syntax:
        yield from pieces
        return
    from ..syntax.watchdog import watching

    with watching():
        yield from pieces


def look_ahead(items: Iterator[_Read], terminal: Terminal) -> tuple[Iterator[_Read], "ViewOptions"]:
    """Return the same items, and the view's options, after reading ahead to the first diff.

    The terminal can be asked for its background colour only before the pager has it, and should be
    asked only if there is a diff to draw. So the text above the first diff waits, unless the input
    pauses.
    """
    leading = []
    for item in islice(items, _MOST_LEADING_LINES):
        leading.append(item)
        if item is PAUSE or not isinstance(item, OtherText):
            break
    has_diff = not all(isinstance(item, OtherText) for item in leading)
    return chain(leading, items), terminal.view_options(has_diff)


def _sanitized(pieces: Iterable[bytes], terminal: Terminal) -> Iterator[str]:
    """Yield a patch as text that is safe for a terminal, with control characters spelled out."""
    from ..views.cells import Cells
    from ..views.other_text import sanitize

    cells = Cells(1, terminal.encoding)
    for piece in pieces:
        yield sanitize(piece.replace(b"\x1b", b"^[").replace(b"\b", b"^H"), cells, colors=False)


def _json(items: Iterable[_Item], settings: Settings, origin: Origin) -> Iterator[str]:
    """Yield one line of JSON for each file, in pieces.

    In a patch, the text between files goes in the `before` field of the file below it, and the text
    at the end in the last file's `after`. A patch with text but no diff gives one "skipped" object.
    """
    from ..text.escapes import uncolored
    from ..views.json_objects import as_json

    held: FileChange | None = None
    before = text = ""
    for item in items:
        if isinstance(item, OtherText):
            text += as_text(uncolored(item.data))
        elif origin != "patch":
            yield from as_json(item, settings.context, settings.moves, {})
        else:
            if held:
                yield from as_json(held, settings.context, settings.moves, {"before": before})
            held, before, text = item, text, ""
    if text and not held:
        nothing = File("", exists=False)
        held = FileChange(nothing, nothing, NotCompared("skipped", "no diff found"))
    if held:
        yield from as_json(
            held, settings.context, settings.moves, {"before": before, "after": text}
        )


def _draw(
    items: Iterator[Any],
    terminal: Terminal,
    parallel: Parallel,
    decode: Callable[[list[Any]], Iterable[FileChange]] | None,
    is_ready: Callable[[], bool],
) -> Iterator[str]:
    """Yield the rows of one of the LINE_VIEWS, drawn in worker processes if there are many."""
    first = next(items, None)
    if first is None:
        return
    from ..views.terminal.stream import draw_files

    items, options = look_ahead(chain([first], items), terminal)
    drawn = draw_files(
        items,
        terminal.view,
        options,
        terminal.follows_another,
        decode,
        map_commits=partial(parallel.map, is_ready=is_ready),
        map_files=parallel.map,
    )
    yield from watched(drawn, options)


def _draw_stats(items: Iterator[_Item], terminal: Terminal, totals: bool) -> Iterator[str]:
    """Yield the rows of `--stat`, with a line of `totals` for each commit if asked."""
    from ..views.terminal.stream import draw_stats

    items, options = look_ahead(items, terminal)
    yield from draw_stats(items, options, totals)
