"""Each view over a stream of changes, and of the other text in a patch."""

import os
from collections.abc import Iterable, Iterator
from itertools import chain, groupby
from typing import TYPE_CHECKING, Literal

from ..compare.model import File, FileChange, NotCompared, OtherText
from ..patch.write import one_line, write_git_patch, write_patch
from ..text.tokens import as_text
from .output.terminal import Terminal
from .settings import Settings

if TYPE_CHECKING:
    from ..detail.files import Told
    from ..views.terminal.screen import Screen

# What the changes come from.
Origin = Literal["files", "trees", "git", "patch"]
_Item = FileChange | OtherText


def render(
    items: Iterable[_Item], terminal: Terminal, settings: Settings, origin: Origin
) -> Iterator[str | bytes]:
    view = terminal.view
    # A program that asks about one pair gets an answer even if it is "identical".
    keeps_identical = settings.report_identical or (view in ("json", "html") and origin != "trees")
    if not keeps_identical:
        items = (
            item for item in items if isinstance(item, OtherText) or item.status != "identical"
        )
    changes = (item for item in items if isinstance(item, FileChange))
    if view in ("patch", "context", "normal"):
        if origin == "git":
            pieces = write_git_patch(changes, view, settings.patch_options, settings.prefixes)
        else:
            labels = len(settings.labels)
            pieces = write_patch(changes, view, settings.patch_options, origin == "trees", labels)
        return _harmless(pieces, terminal) if terminal.is_watched else pieces
    if view == "brief":
        return (os.fsencode(one_line(change) + "\n") for change in changes)
    if view == "json":
        return _json(items, settings, origin)
    if view == "html":
        from ..views.html import page

        return page(items, terminal.view_options())
    return _on_screen(iter(items), terminal, origin)


def _harmless(pieces: Iterable[bytes], terminal: Terminal) -> Iterator[str]:
    """No terminal is sent a file's own control characters."""
    from ..views.cells import Cells
    from ..views.other_text import harmless

    cells = Cells(1, terminal.encoding)
    for piece in pieces:
        yield harmless(piece.replace(b"\x1b", b"^[").replace(b"\b", b"^H"), cells, colors=False)


def _json(items: Iterable[_Item], settings: Settings, origin: Origin) -> Iterator[str]:
    from ..patch.colors import uncolored
    from ..views.json_objects import as_json

    # A patch's other text goes with the file below it, and what is left with the last file.
    held: tuple[FileChange, dict[str, str]] | None = None
    text: list[str] = []
    for item in items:
        if isinstance(item, OtherText):
            text.append(as_text(uncolored(item.data)))
        elif origin != "patch":
            yield from as_json(item, settings.context, settings.moves, {})
        else:
            if held:
                yield from as_json(held[0], settings.context, settings.moves, held[1])
            held, text = (item, {"before": "".join(text)} if text else {}), []
    if text:
        nothing = File("", exists=False)
        held = held or (FileChange(nothing, nothing, NotCompared("skipped", "no diff found")), {})
        held[1]["after"] = "".join(text)
    if held:
        yield from as_json(held[0], settings.context, settings.moves, held[1])


def _on_screen(items: Iterator[_Item], terminal: Terminal, origin: Origin) -> Iterator[str | bytes]:
    # The terminal is asked for its colours only once there is something to draw.
    if (first := next(items, None)) is None:
        return
    from ..views.terminal.screen import Screen

    screen = Screen(terminal.view_options())
    items = chain([first], items)
    if terminal.view != "stat":
        yield from _files(items, screen, terminal)
        return
    from ..views.terminal.stat import stat

    for is_text, group in groupby(items, lambda item: isinstance(item, OtherText)):
        if is_text:
            yield from (_other_text(item, screen) for item in group if isinstance(item, OtherText))
        else:
            changes = (item for item in group if isinstance(item, FileChange))
            yield from stat(changes, screen, totals=origin != "git")


def _other_text(item: OtherText, screen: "Screen") -> str:
    from ..views.other_text import harmless

    return harmless(item.data, screen.cells, bool(screen.options.theme))


def _files(items: Iterator[_Item], screen: "Screen", terminal: Terminal) -> Iterator[str | bytes]:
    from ..detail.files import Told, tell_all

    options = screen.options
    told_items: Iterable[Told | OtherText]
    if terminal.view == "words":
        told_items = (item if isinstance(item, OtherText) else Told(item, []) for item in items)
    else:
        told_items = tell_all(items, options.context, options.moves)
    after_file = after_line = terminal.follows_another
    for item in told_items:
        if isinstance(item, OtherText):
            yield _other_text(item, screen)
            after_file = after_line = False
            continue
        change = item.change
        is_file = change.differs and not isinstance(change.content, NotCompared)
        gap = ["\n"] if after_file or (is_file and after_line) else []
        if not is_file:
            yield from chain(gap, screen.say(one_line(change)))
        elif not change.margin:
            yield from chain(gap, _draw(item, screen, terminal.view))
        else:
            margin = _other_text(OtherText(change.margin), screen)
            for rows in chain(gap, _draw(item, screen.beside(margin), terminal.view)):
                yield "".join(f"{margin}{row}\n" for row in rows[:-1].split("\n"))
        after_file, after_line = is_file, True


def _draw(told: "Told", screen: "Screen", view: str) -> Iterator[str]:
    if view == "words":
        from ..views.terminal.words import words

        return words(told.change, screen)
    from ..views.terminal.side_by_side import side_by_side
    from ..views.terminal.unified import unified

    return unified(told, screen) if view == "unified" else side_by_side(told, screen)
