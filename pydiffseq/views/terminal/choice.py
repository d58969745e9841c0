"""Choosing how each file is drawn on a terminal: in two panes, in one column, or by words.

A view is what the user asked for. A renderer draws one file, and is chosen for that file alone.
"""

from typing import Any

from ...compare.model import CUT_SHORT
from ..options import ViewOptions
from ..rows.lines import FileRows
from ..titles import has_title
from .renderer import Renderer
from .screen import Screen, StyledRow
from .side_by_side import SideBySideRenderer
from .unified import UnifiedRenderer

# Re-wrapped text can cross blank lines, so words are compared with at least this much context.
_LEAST_CONTEXT_FOR_WORDS = 6


def renderer_for(view: str, rows: FileRows, screen: Screen) -> Renderer[Any]:
    """Return the renderer for one file in the view "side_by_side", "unified" or "words".

    A file with conflicts has its own renderer in every view. In the side-by-side view, a file that
    does not suit two panes gets one column with line numbers; see `SideBySideRenderer.suits_file`.
    In the word view, a file whose patch breaks off in the middle of a change gets one column too.
    """
    change = rows.file.change
    screen = screen.beside(change.margin)
    if change.conflicts:
        from .conflicts import ConflictRenderer

        return ConflictRenderer(rows, screen, is_wide=view == "side_by_side")
    if view == "words" and not _is_cut_within_change(rows):
        from .words import WordRenderer

        return WordRenderer(rows, screen)
    if view != "side_by_side":
        return UnifiedRenderer(rows, screen)
    panes = SideBySideRenderer(rows, screen)
    return panes if panes.suits_file() else UnifiedRenderer(rows, screen, replaces_panes=True)


def _is_cut_within_change(rows: FileRows) -> bool:
    """Return True if the file's patch is cut short with no context after its last change.

    The added lines may then be missing, so words that were kept would seem to be removed.
    """
    if CUT_SHORT not in rows.file.change.notes or not rows.file.hunks:
        return False
    hunk = rows.file.hunks[-1].hunk
    return bool(hunk.changes) and hunk.changes[-1].new_stop == len(hunk.new)


def options_for_analysis(view: str, options: ViewOptions) -> ViewOptions:
    """Return the options with which files are analysed for this view.

    Only the word view differs: it needs more context, and shows neither moves nor folds.
    """
    if view != "words":
        return options
    context = max(options.context, _LEAST_CONTEXT_FOR_WORDS)
    return options._replace(context=context, moved=False, fold=frozenset())


def gap_above(rows: FileRows, above_has_title: bool | None) -> list[StyledRow]:
    """Return one blank row to separate this file from the file above it, or no rows.

    `above_has_title` is None if no file is directly above. Two files that are one line each need no
    gap, and neither does a file that is folded to one row.
    """
    if above_has_title is None or (rows.summary and not rows.above):
        return []
    return [[]] if above_has_title or has_title(rows.file.change) else []
