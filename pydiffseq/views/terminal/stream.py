"""A stream of files and other text on the screen, in one of the views."""

from collections.abc import Iterable, Iterator
from itertools import chain, groupby

from ...compare.model import FileChange, NotCompared, OtherText
from ...detail.files import FileAnalysis, analyse_file, analyse_stream
from ...patch.write import one_line
from ..other_text import sanitize
from ..rows import FileRows
from .layout import Layout
from .screen import Screen
from .side_by_side import SideBySide
from .unified import Unified

_Item = FileChange | OtherText


def layout_of(
    view: str, file: FileAnalysis, screen: Screen, rows: FileRows | None = None
) -> Layout:
    """`rows` from an earlier layout of the file save lexing it again."""
    rows = rows or FileRows(file, screen.options, screen.cells)
    if file.change.conflicts:
        from .conflict_layout import Conflicts

        return Conflicts(file, rows, screen, is_wide=view == "side_by_side")
    if view == "side_by_side" and (panes := SideBySide(file, rows, screen)).fits:
        return panes
    return Unified(file, rows, screen)


def draw_stats(items: Iterable[_Item], screen: Screen, totals: bool) -> Iterator[str]:
    """One histogram for each run of files, such as a commit's."""
    from .stat import stat

    for is_text, group in groupby(items, lambda item: isinstance(item, OtherText)):
        if is_text:
            yield from (_text(item.data, screen) for item in group if isinstance(item, OtherText))
        else:
            yield from stat(
                (item for item in group if isinstance(item, FileChange)), screen, totals
            )


def draw_files(
    items: Iterable[_Item], view: str, screen: Screen, follows_another: bool
) -> Iterator[str]:
    """A blank row separates each file from its neighbours, unless those are other text."""
    analysed: Iterable[FileAnalysis | OtherText]
    if view == "words":
        analysed = (_for_words(item, screen) for item in items)
    else:
        analysed = analyse_stream(items, screen.options.context, screen.options.moves)
    after_file = after_line = follows_another
    for item in analysed:
        if isinstance(item, OtherText):
            if item.data:
                yield _text(item.data, screen)
                after_file = after_line = False
            continue
        change = item.change
        is_file = has_title(change)
        gap = ["\n"] if after_file or (is_file and after_line) else []
        if not is_file:
            yield from chain(gap, screen.say(one_line(change)))
        elif not change.margin:
            yield from chain(gap, _draw(item, view, screen))
        else:
            margin = _text(change.margin, screen)
            for rows in chain(gap, _draw(item, view, screen.beside(margin))):
                yield after_margin(margin, rows)
        after_file, after_line = is_file, True


def _for_words(item: _Item, screen: Screen) -> FileAnalysis | OtherText:
    """The word view does its own analysis. It has no way of its own to draw conflicts."""
    if isinstance(item, OtherText):
        return item
    if item.conflicts:
        return analyse_file(item, screen.options.context, finds_moves=False)
    return FileAnalysis(item, [])


def has_title(change: FileChange) -> bool:
    """Otherwise one line says all there is to say."""
    return change.differs and not isinstance(change.content, NotCompared)


def after_margin(margin: str, rows: str) -> str:
    return "".join(f"{margin}{row}\n" for row in rows[:-1].split("\n"))


def _text(data: bytes, screen: Screen) -> str:
    return sanitize(data, screen.cells, bool(screen.options.theme))


def _draw(file: FileAnalysis, view: str, screen: Screen) -> Iterator[str]:
    if view == "words" and not file.change.conflicts:
        from .words import words

        return words(file.change, screen)
    return layout_of(view, file, screen).draw()
