"""Writes a file's rows as HTML.

Each stretch (one edit, or the context between two) is one element, with its old lines first and
then its new ones. That is the right order for one column and for a screen reader. Where there is
room, the style sheet puts them side by side.

    <div class="rows two">     a stretch that may have two panes
    <div class="old removed">  a line in the left pane, and its kind
    <div class="old twin">     the left pane's copy of a context line, hidden in one column
    <i>                        an empty place opposite a line
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from html import escape
from itertools import islice

from ...detail.analysis import HunkAnalysis
from ..cells import QUIET, SYMBOL, Cells
from ..options import ViewOptions
from ..rows.conflicts import ConflictRows, conflict_title, what_is_compared
from ..rows.lines import FileRows, Fold, Line, Row
from ..rows.spans import Content, hang_of, styled

_TAGS = {"removed": "del", "moved-from": "del", "added": "ins", "moved-to": "ins"}
# Browsers are slow with a grid of more rows than this, so a longer stretch is split.
_MOST_ROWS = 400
# In cells. A deeper hanging indentation would leave a pane too little room.
_DEEPEST_HANG = 24


class FileLines:
    """Writes the lines of one file, and gives each an id that can be linked to."""

    def __init__(self, rows: FileRows, name: str, options: ViewOptions, cells: Cells) -> None:
        """Prepare to write `rows`. Each line's id starts with `name`, as in `f2R41`."""
        self._rows, self._name, self._options, self._cells = rows, name, options, cells
        self._whole = rows.opened()
        self._has_two_panes = not (options.unified or self._whole.is_one_sided)
        self._addresses: set[str] = set()

    @property
    def gutter(self) -> int:
        """The width in characters, left of the text, for the largest line number and the signs."""
        hunks = self._whole.file.hunks
        merge = hunks[0].hunk.merge if hunks else None
        signs = len(merge.new_signs[0]) if merge and merge.new_signs else 1
        digits = 0 if self._options.line_numbers is False else len(str(self._whole.last_number))
        return digits + signs + 3

    def pieces(self) -> Iterator[str]:
        """Yield the HTML of the file's lines. Folded ones are in elements that a click opens."""
        rows = self._rows
        if rows.table:
            yield from self._stretch([(None, line) for line in rows.table], has_two_panes=False)
            yield from _folded(
                "the changed lines", self._hunks(self._whole, self._whole.file.hunks)
            )
        elif rows.summary:
            yield from self._hunks(self._whole, self._whole.file.hunks)
        else:
            yield from self._hunks(rows, rows.file.hunks)

    def _label(self, fold: Line) -> str:
        """Return the text of a fold's row as HTML, without its leading ellipsis."""
        return escape(fold.content.text.strip().removeprefix(self._cells.glyphs.ellipsis).strip())

    def _hunks(self, rows: FileRows, hunks: Sequence[HunkAnalysis]) -> Iterator[str]:
        """Yield the HTML of some hunks: each one's heading, and then its stretches and folds."""
        for analysis in hunks:
            hunk, change = analysis.hunk, rows.file.change
            if conflict := hunk.conflict:
                compared = escape(self._cells.safe(what_is_compared(conflict)))
                title = conflict_title(conflict, change)
                yield f"<p class=hunk>{title}<small>{compared}</small></p>\n"
                sides = list(
                    ConflictRows(conflict, change, self._options, self._cells).side_by_side()
                )
                yield self._element(sides, self._has_two_panes, has_twins=False)
                yield "<p class=hunk></p>\n"
                continue
            if (hunk.old_start or hunk.new_start) and not hunk.is_continued:
                yield f"<p class=hunk>{escape(rows.heading(analysis)) or '⋯'}</p>\n"
            for stretch in rows.stretches(analysis):
                if isinstance(stretch, Fold):
                    hidden = (
                        p for s in stretch.hidden for p in self._stretch(s, self._has_two_panes)
                    )
                    yield from _folded(self._label(stretch.line), hidden)
                else:
                    yield from self._stretch(stretch, self._has_two_panes)

    def _stretch(self, stretch: Iterable[Row], has_two_panes: bool) -> Iterator[str]:
        """Yield the rows as elements of at most _MOST_ROWS rows each."""
        pending = iter(stretch)
        while rows := list(islice(pending, _MOST_ROWS)):
            yield self._element(rows, has_two_panes, has_twins=True)

    def _element(self, rows: list[Row], has_two_panes: bool, has_twins: bool) -> str:
        """Return some rows as one element, with all the old lines before the new ones.

        With `has_twins`, an old context line is a copy of the new one, and only two panes show it.
        A conflict has no twins, since its panes are the two sides of a merge.
        """
        olds, news = [], []
        for old, new in rows:
            text = new and as_markup(new.content, self._cells)
            if old and has_twins and old.kind == "context":
                is_same = new and old.content is new.content
                own = text if text and is_same else as_markup(old.content, self._cells)
                olds.append(self._line(old, own, "old twin") if has_two_panes else "")
            elif old:
                side = "" if self._whole.is_one_sided else "old"
                olds.append(self._line(old, as_markup(old.content, self._cells), side))
            else:
                olds.append("<i class=old></i>" * has_two_panes)
            news.append(self._line(new, text or "", "") if new else "<i></i>" * has_two_panes)
        start = f'"rows two" style=--rows:{len(rows)}' if has_two_panes else "rows"
        return f"<div class={start}>\n{''.join(olds)}{''.join(news)}</div>\n"

    def _line(self, line: Line, text: str, side: str) -> str:
        """Return one line's element. `text` is its HTML, and `side` has its pane's classes.

        A line gets its id the first time that it is written, so that no id occurs twice.
        """
        classes = " ".join(filter(None, [side, "" if line.kind == "context" else line.kind]))
        attributes = ""
        if classes:
            attributes = f' class="{classes}"' if " " in classes else f" class={classes}"
        if side:
            attributes += " tabindex=-1" + " aria-hidden=true" * ("twin" in side)
        # Wrapped text hangs at the line's indentation, unless that would move its tab stops.
        hang = min(hang_of(line.content, self._cells), _DEEPEST_HANG)
        if hang and not ("\t" in text and hang % self._cells.tabsize):
            attributes += f" style=--h:{hang}"
        if tag := _TAGS.get(line.kind):
            text = f"<{tag}>{text or '<br>'}</{tag}>"
        number = "" if self._options.line_numbers is False else line.number or ""
        gutter = escape(f"{number} {' ' if line.kind == 'note' else line.sign}")
        file_side = "L" if line.kind in ("removed", "moved-from") else "R"
        address = f"{self._name}{file_side}{line.number}"
        link = ""
        if line.number and "twin" not in side and address not in self._addresses:
            self._addresses.add(address)
            attributes += f" id={address}"
            link = f" href=#{address} tabindex=-1" if gutter.strip() else ""
        return f"<div{attributes}><a{link}>{gutter}</a>{text or '<br>'}</div>\n"


def _folded(label: str, hidden: Iterable[str]) -> Iterator[str]:
    """Yield a closed element that shows `label`, and reveals the `hidden` HTML on a click."""
    yield f"<details class=folded><summary>{label}</summary>\n"
    yield from hidden
    yield "</details>\n"


def as_markup(content: Content, cells: Cells) -> str:
    """Return a line's text as HTML, with its syntax colours and highlights.

    Spaces and tabs are kept as they are, so that a copy of the text has them.
    """
    parts = []
    for text, role, strong in styled(content, cells):
        part = escape(text, quote=False)
        if role in (SYMBOL, QUIET):
            part = re.sub(r"( +)|\t", _visible_whitespace, part)
        if strong and role in ("removed", "added"):
            parts.append(f"<span class={role}><mark>{part}</mark></span>")
        elif text:
            part = f"<span class={role}>{part}</span>" if role else part
            parts.append(f"<mark>{part}</mark>" if strong else part)
    return "".join(parts)


def _visible_whitespace(found: re.Match[str]) -> str:
    """Return a run of spaces, or a tab, in an element that the style sheet makes visible."""
    return f"<span class={'space' if found[1] else 'tab'}>{found[0]}</span>"
