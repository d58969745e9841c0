"""A stream of files and other text on the screen, in one of the layouts."""

from collections.abc import Iterable, Iterator
from itertools import chain, groupby
from typing import Any

from ...compare.model import FileChange, OtherText
from ..commits import rows_of_stream
from ..options import ViewOptions
from ..other_text import sanitize
from ..rows.lines import FileRows
from .layout import Layout, has_title
from .painter import Painter
from .screen import Screen
from .side_by_side import SideBySide
from .styled import StyledRow
from .unified import Unified

_Item = FileChange | OtherText
# Words are compared with at least so many lines around them, since re-wrapping crosses blank ones.
_LEAST_CONTEXT_FOR_WORDS = 6


def layout_of(view: str, rows: FileRows, screen: Screen) -> Layout[Any]:
    """The layout that draws this file in this view, or in the nearest one that suits the file."""
    change = rows.file.change
    screen = screen.beside(change.margin)
    if change.conflicts:
        from .conflict_layout import ConflictLayout

        return ConflictLayout(rows, screen, is_wide=view == "side_by_side")
    if view == "words":
        from .words import Words

        return Words(rows, screen)
    if view == "side_by_side" and (panes := SideBySide(rows, screen)).fits:
        return panes
    return Unified(rows, screen)


def options_for_analysis(view: str, options: ViewOptions) -> ViewOptions:
    """The options with which files are analysed for a view. Words have no moves or folds."""
    if view != "words":
        return options
    context = max(options.context, _LEAST_CONTEXT_FOR_WORDS)
    return options._replace(context=context, moved=False, fold=frozenset())


def gap_above(rows: FileRows, above_has_title: bool | None) -> list[StyledRow]:
    """The blank row that parts a file from the one right above it, if either has a title.

    A file that is folded to one row needs none.
    """
    if above_has_title is None or (rows.summary and not rows.above):
        return []
    return [[]] if above_has_title or has_title(rows.file.change) else []


def draw_files(
    items: Iterable[_Item], view: str, options: ViewOptions, follows_another: bool = False
) -> Iterator[str]:
    """The painted rows of each file, and the other text as it came."""
    screen, painter = Screen(options), Painter(options)
    above_has_title = True if follows_another else None
    for item in rows_of_stream(items, options_for_analysis(view, options), screen.cells):
        if isinstance(item, OtherText):
            if item.data:
                yield sanitize(item.data, screen.cells, bool(options.theme))
                above_has_title = None
            continue
        layout = layout_of(view, item, screen)
        rows: Iterable[StyledRow] = chain(gap_above(item, above_has_title), layout.draw())
        if margin := layout.screen.margin:
            rows = map(margin.__add__, rows)
        yield from map(painter.row, rows)
        above_has_title = has_title(item.file.change)


def draw_stats(items: Iterable[_Item], options: ViewOptions, totals: bool) -> Iterator[str]:
    """One histogram for each run of files, such as a commit's."""
    from .stat import stat

    screen, painter = Screen(options), Painter(options)
    for is_text, group in groupby(items, lambda item: isinstance(item, OtherText)):
        if is_text:
            texts = (item.data for item in group if isinstance(item, OtherText))
            yield from (sanitize(text, screen.cells, bool(options.theme)) for text in texts)
        else:
            changes = (item for item in group if isinstance(item, FileChange))
            yield from map(painter.row, stat(changes, screen, totals))
