"""A file's rows as HTML.

Each stretch is one element, with its old lines first and then its new ones. That is the order of
one column, and of a screen reader. Where there is room, the style sheet sets them side by side.

    <div class="rows two">     a stretch that may have two panes
    <div class="old removed">  a line in the left pane, of this kind
    <div class="old twin">     a context line that the right pane has too
    <i>                        nothing, opposite a line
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
# Browsers are slow with a grid of more rows than this.
_MOST_ROWS = 400
# In cells. A deeper hanging indentation would leave a pane too little room.
_DEEPEST_HANG = 24


class FileLines:
    def __init__(self, rows: FileRows, name: str, options: ViewOptions, cells: Cells) -> None:
        """Each line's address starts with `name`."""
        self._rows, self._name, self._options, self._cells = rows, name, options, cells
        self._whole = rows.opened()
        self._has_two_panes = not (options.unified or self._whole.is_one_sided)
        self._addresses: set[str] = set()

    @property
    def gutter(self) -> int:
        """The cells to the left of the text: for the widest number, the signs and some space."""
        hunks = self._whole.file.hunks
        merge = hunks[0].hunk.merge if hunks else None
        signs = len(merge.new_signs[0]) if merge and merge.new_signs else 1
        digits = 0 if self._options.line_numbers is False else len(str(self._whole.last_number))
        return digits + signs + 3

    def pieces(self) -> Iterator[str]:
        """All the file's lines. Those that are folded stand in elements that open with a click."""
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
        if rows.last_fold:
            yield from _folded(
                self._label(rows.last_fold), self._hunks(self._whole, rows.hidden_hunks)
            )

    def _label(self, fold: Line) -> str:
        return escape(fold.content.text.strip().removeprefix(self._cells.glyphs.ellipsis).strip())

    def _hunks(self, rows: FileRows, hunks: Sequence[HunkAnalysis]) -> Iterator[str]:
        """The HTML of some hunks: each one's heading, and then its stretches and folds."""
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
        pending = iter(stretch)
        while rows := list(islice(pending, _MOST_ROWS)):
            yield self._element(rows, has_two_panes, has_twins=True)

    def _element(self, rows: list[Row], has_two_panes: bool, has_twins: bool) -> str:
        """Some rows as one element. If it `has_twins`, one column shows each context line once."""
        olds, news = [], []
        for old, new in rows:
            text = new and as_markup(new.content, self._cells)
            if old and has_twins and old.kind == "context":
                is_same = new and old.content is new.content
                own = text if text and is_same else as_markup(old.content, self._cells)
                olds.append(self._line(old, own, "old twin") if has_two_panes else "")
            elif old:
                side = "old" if has_two_panes or not self._whole.is_one_sided else ""
                olds.append(self._line(old, as_markup(old.content, self._cells), side))
            else:
                olds.append("<i class=old></i>" * has_two_panes)
            news.append(self._line(new, text or "", "") if new else "<i></i>" * has_two_panes)
        start = f'"rows two" style=--rows:{len(rows)}' if has_two_panes else "rows"
        return f"<div class={start}>\n{''.join(olds)}{''.join(news)}</div>\n"

    def _line(self, line: Line, text: str, side: str) -> str:
        """One line's element: `text` is its markup, and `side` has the classes of its pane.

        A line gets its address the first time that it is written, so that no id occurs twice.
        """
        classes = " ".join(filter(None, [side, "" if line.kind == "context" else line.kind]))
        attributes = f' class="{classes}"' if " " in classes else classes and f" class={classes}"
        if side:
            attributes += " tabindex=-1" + " aria-hidden=true" * ("twin" in side)
        # Wrapped text hangs at the line's indentation.
        hang = min(hang_of(line.content, self._cells), _DEEPEST_HANG)
        if hang and not ("\t" in text and hang % self._cells.tabsize):
            attributes += f" style=--h:{hang}"
        if tag := _TAGS.get(line.kind):
            text = f"<{tag}>{text or '<br>'}</{tag}>"
        number = "" if self._options.line_numbers is False else line.number or ""
        gutter = escape(f"{number} {' ' if line.kind == 'note' else line.sign}")
        address = (
            f"{self._name}{'L' if line.kind in ('removed', 'moved-from') else 'R'}{line.number}"
        )
        link = ""
        if line.number and "twin" not in side and address not in self._addresses:
            self._addresses.add(address)
            attributes += f" id={address}"
            link = f" href=#{address} tabindex=-1" if gutter.strip() else ""
        return f"<div{attributes}><a{link}>{gutter}</a>{text or '<br>'}</div>\n"


def _folded(label: str, hidden: Iterable[str]) -> Iterator[str]:
    yield f"<details class=folded><summary>{label}</summary>\n"
    yield from hidden
    yield "</details>\n"


def as_markup(content: Content, cells: Cells) -> str:
    """A line's text with its roles and marks. Its spaces and tabs stay, so that a copy has them."""
    parts = []
    for text, role, strong in styled(content, cells):
        part = escape(text, quote=False)
        if role in (SYMBOL, QUIET):
            part = re.sub(r"( +)|\t", _drawn_spacing, part)
        if strong and role in ("removed", "added"):
            parts.append(f"<span class={role}><mark>{part}</mark></span>")
        elif text:
            part = f"<span class={role}>{part}</span>" if role else part
            parts.append(f"<mark>{part}</mark>" if strong else part)
    return "".join(parts)


def _drawn_spacing(found: re.Match[str]) -> str:
    return f"<span class={'space' if found[1] else 'tab'}>{found[0]}</span>"
