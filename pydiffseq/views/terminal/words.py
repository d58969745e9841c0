"""The renderer for `--words`: the new text, with removed and added words marked in place."""

from collections import deque
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from ...compare.hunks import TextHunk
from ...compare.model import CUT_SHORT
from ...detail.analysis import AlignedHunk, HunkAnalysis
from ...detail.word_view import WordLine, word_lines
from ...text.graphemes import text_width
from ..cells import ELIDED, SYMBOL
from ..limits import WHOLE_FILE
from ..rows.lines import FileRows
from ..rows.spans import ELIDED_FROM, Overlay, cut, labelled, with_elisions, with_hits
from .renderer import Renderer, Shown
from .screen import Screen, StyledRow, TintedSpan, plain

_BRACKETS = {"removed": ("[-", "-]"), "added": ("{+", "+}")}
# The title says whether line breaks differ, if that is known within this many lines.
_LOOK_AHEAD = 500
_REWRAPPED = "spacing also differs: line breaks"


class _Heading(NamedTuple):
    number: int  # The number of the first line below it.
    path: str


class _Numbered(NamedTuple):
    number: int
    line: WordLine


# A row that is a string is a remark, such as that only whitespace differs.
_Row = _Heading | _Numbered | str


class _Start(NamedTuple):
    """Whether the first lines of a file have changed words, and changed line breaks.

    The lines examined reach at least as far as the first changed word.
    """

    is_marked: bool
    is_rewrapped: bool


class WordRenderer(Renderer[_Row]):
    """Draws the lines of the new file that have changed words, each once, with their context."""

    def __init__(self, rows: FileRows, screen: Screen) -> None:
        super().__init__(rows, screen)
        self._digits = len(str(rows.last_number)) if screen.options.line_numbers else 0
        # The lines that `_start` has already compared, by hunk, so that none is compared twice.
        self._begun: dict[AlignedHunk, Iterator[WordLine]] = {}

    @cached_property
    def _start(self) -> _Start:
        """What the start of the file contains, found by comparing as few lines as possible."""
        is_marked = is_rewrapped = False
        count = 0
        for analysis in self.file.hunks:
            seen: list[WordLine] = []
            rest = word_lines(analysis.hunk, self.file.change)
            self._begun[analysis.aligned] = chain(seen, rest)
            for line in rest:
                seen.append(line)
                is_marked |= line.is_marked
                is_rewrapped |= line.is_rewrapped
                if is_marked and count + len(seen) >= _LOOK_AHEAD:
                    return _Start(is_marked, is_rewrapped)
            count += len(seen)
        return _Start(is_marked, is_rewrapped)

    def _title(self) -> Iterable[StyledRow]:
        aside = _REWRAPPED if self._start.is_marked and self._start.is_rewrapped else ""
        # Counts of lines would mislead here, since lines that were only re-wrapped are not shown.
        return self.screen.header(self.file.change, aside, has_counts=False)

    def rows(self, analysis: HunkAnalysis) -> Iterator[_Row]:
        """Yield the lines that have changed words, with their context and headings.

        A remark follows if whitespace changed in a way that neither those lines nor the title show,
        or if the whole file has no changed word.
        """
        start, hunk, context = self._start, analysis.hunk, self.screen.options.context
        above: deque[WordLine] = deque()  # Context to show if a change follows.
        context_left, follows_shown, is_rewrapped = 0, hunk.new_start == 0, False
        for line in self._begun.pop(analysis.aligned, None) or word_lines(hunk, self.file.change):
            is_rewrapped |= line.is_rewrapped
            if line.is_marked or line.remarks:
                shown = [_numbered(each, hunk) for each in (*above, line)]
                if not follows_shown:
                    number = shown[0].number
                    room = self.screen.rule_room - len(f"line {number}: ")
                    yield _Heading(number, self.file_rows.heading(analysis, line.at, room))
                yield from shown
                above.clear()
                context_left, follows_shown = context, True
            elif context_left:
                context_left -= 1
                yield _numbered(line, hunk)
            else:
                above.append(line)
                if len(above) > context:
                    above.popleft()
                    follows_shown = False
        if start.is_marked and is_rewrapped and not start.is_rewrapped:
            yield _REWRAPPED
        elif not start.is_marked and analysis is self.file.hunks[-1]:
            yield from self._without_changed_words()

    def _without_changed_words(self) -> list[str]:
        """Return the closing remark, if any, for a file in which no changed word was found."""
        hunks = [each.hunk for each in self.file.hunks if each.hunk.changes]
        spacing_differs = any(hunk.old != hunk.new for hunk in hunks)
        if CUT_SHORT in self.file.change.notes:
            # Nothing is known about the words in the part that is missing.
            return ["spacing differs"] if spacing_differs else []
        if spacing_differs:
            return ["only spacing differs; the words are the same"]
        return ["no change to the text"] if hunks else []

    def draw_row(self, row: _Row) -> Iterable[StyledRow]:
        screen = self.screen
        if isinstance(row, str):
            return screen.say(row, "symbol")
        if isinstance(row, _Numbered):
            return self._draw_line(row)
        text = f"line {row.number}" + (row.path and f": {row.path}")
        address = screen.address(self.file.change, row.number)
        return screen.ruled(text, screen.glyphs.rule, "function", address)

    def shown_by(self, row: _Row) -> Shown:
        if isinstance(row, str):
            return Shown(is_changed=True)
        if isinstance(row, _Heading):
            return Shown([row.path])
        number, line = row
        texts = [
            "".join(text for text, kind in line.parts if kind != left_out)
            for left_out in ("added", "removed")
        ]
        return Shown(texts, None, number, line.is_marked or bool(line.remarks))

    def _draw_line(self, row: _Numbered) -> Iterator[StyledRow]:
        """Yield the screen rows of one line, and then any remarks on it."""
        screen, spans = self.screen, self._spans(row.line)
        gutter = f"{row.number:>{self._digits}} " if self._digits else ""
        first = spans[0].text if spans else ""
        hang, width = len(first) - len(first.lstrip(" ")), screen.options.width - len(gutter)
        for strips in screen.mixed_rows(spans, hang, max(width, 2)):
            yield [plain(gutter, "faint"), *strips] if gutter else strips
            gutter = " " * len(gutter)
        for remark in row.line.remarks:
            yield from screen.say("\\ " + remark, "faint")

    def _spans(self, line: WordLine) -> list[TintedSpan]:
        """Return the line as safe spans. Without colour, changed words are put in brackets."""
        screen, options = self.screen, self.screen.options
        is_long = sum(len(text) for text, _ in line.parts) > ELIDED_FROM
        may_elide = is_long and options.context != WHOLE_FILE
        spans: list[TintedSpan] = []
        column = 0
        for text, kind in line.parts:
            is_changed = kind != "context"
            before, after = _BRACKETS[kind] if is_changed and not options.theme else ("", "")
            role = SYMBOL if is_changed and text.isspace() else ""
            changed = [Overlay(0, len(text))] if is_changed else []
            elisions = with_elisions(text, changed) if may_elide else []
            own = [(text, role, False)] if role else cut(text, [], elisions)
            own = labelled(with_hits(own, options.sought), screen.glyphs)
            own = [(before, "", False), *own, (after, "", False)]
            for part, role, _ in screen.cells.visible(own, column):
                spans.append(TintedSpan(part, kind, SYMBOL if role == ELIDED else role, is_changed))
                column += text_width(part)
        return spans


def _numbered(line: WordLine, hunk: TextHunk) -> _Numbered:
    return _Numbered(hunk.new_start + line.at + 1, line)
