"""Each view over a stream of changes."""

import os
from collections.abc import Iterable, Iterator

from ..compare.model import FileChange, NotCompared
from ..patch.write import Operands, one_line, write_patch
from ..views.options import ViewOptions
from .settings import Settings


def render(
    view: str,
    changes: Iterable[FileChange],
    options: ViewOptions,
    settings: Settings,
    operands: Operands,
    follows_another: bool,
) -> Iterator[str | bytes]:
    # A program that asks about one pair gets an answer even if it is "identical".
    keep_identical = settings.report_identical or (view in ("json", "html") and operands != "trees")
    changes = (change for change in changes if keep_identical or change.status != "identical")
    if view == "patch":
        return write_patch(
            changes, operands, len(settings.labels), settings.context, settings.show_function
        )
    if view == "brief":
        return (os.fsencode(one_line(change) + "\n") for change in changes)
    if view == "json":
        return _json(changes, options)
    if view == "html":
        from ..views.html import page

        return page(changes, options)
    return _screen(view, changes, options, operands, follows_another)


def _json(changes: Iterable[FileChange], options: ViewOptions) -> Iterator[bytes]:
    import json

    from ..views.json_objects import as_data

    for change in changes:
        data = as_data(change, options.context, options.moves)
        yield json.dumps(data, separators=(",", ":")).encode() + b"\n"


def _screen(
    view: str,
    changes: Iterable[FileChange],
    options: ViewOptions,
    operands: Operands,
    follows_another: bool,
) -> Iterator[str]:
    from ..views.screen import Screen

    screen = Screen(options)
    if view == "stat":
        from ..views.stat import stat

        yield from stat(changes, screen, totals=operands != "git")
        return
    if view == "words":
        from ..views.words import words as draw
    elif view == "unified":
        from ..views.unified import unified as draw
    else:
        from ..views.side_by_side import side_by_side as draw
    after_file, after_anything = follows_another, follows_another
    for change in changes:
        is_file = change.differs and not isinstance(change.content, NotCompared)
        if after_file or (is_file and after_anything):
            yield "\n"
        yield from draw(change, screen) if is_file else screen.say(one_line(change))
        after_file, after_anything = is_file, True
