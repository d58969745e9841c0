"""A file's rows under --fold: its unfolded lines with their context, and a row for each fold."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import groupby
from typing import Literal, NamedTuple

from ...detail.analysis import HunkAnalysis
from ...detail.edits import Edit
from ...detail.files import analyse_file
from ...fold.model import FoldedFile, HunkFolds, Repeat, Totals
from ..cells import Cells, Glyphs, Span
from ..limits import FOLD_KINDS
from ..options import ViewOptions
from ..titles import counted, remarks
from .lines import FileRows, Fold, Line, Row
from .spans import joined_content

# How the lines of each kind are described in a fold's row, and in a commit's last row.
_PHRASES = {
    "repeats": "with repeated edits",
    "moves": "that only moved",
    "layout": "with new layout",
}
_TOTALS = {"repeats": "repeated", "moves": "moved", "tables": "in tables"}
# In characters. The first place of a repeat is drawn in full, so the list may cut it short.
_LONGEST_REPEAT = 60


class _Run(NamedTuple):
    """Consecutive rows of one stretch that share their fate."""

    fate: Literal["context", "shown", "folded"]
    rows: list[Row]


class FoldedRows(FileRows):
    def __init__(self, folded: FoldedFile, options: ViewOptions, cells: Cells) -> None:
        self._folded, self._folds = folded, folded.hunks
        shown = [] if folded.kind else [each for each in folded.file.hunks if not self._hides(each)]
        super().__init__(folded.file._replace(hunks=shown), options, cells)
        self.above = _repeat_lines(folded.repeats, cells.glyphs)
        self.below = [_totals_line(folded.totals)] if folded.totals else []
        self.has_folds = bool(folded.count_folded())

    def _hides(self, analysis: HunkAnalysis) -> bool:
        folds = self._folds.get(analysis.aligned)
        return bool(folds and folds.count() and all(folds.hides(e.change) for e in folds.edits))

    def opened(self) -> FileRows:
        file, options = self._folded.file, self._options
        if not file.hunks:
            file = analyse_file(file.change, options.context, finds_moves=False)
        rows = FileRows(file, options, self._cells)
        rows.above, rows.below = self.above, self.below
        return rows

    def in_parts(self) -> FileRows:
        """Folds are counted by whole hunks, so a file that has any is not cut."""
        return self if self.has_folds else self.opened().in_parts()

    @property
    def summary(self) -> str:
        folded, change = self._folded, self.file.change
        if self.file.hunks or folded.table or not self.has_folds:
            return ""
        why = folded.why if folded.kind else _described(folded.count_folded())
        phrases = "; ".join(filter(None, [*remarks(change), why]))
        return f"+{change.lines.added} -{change.lines.removed}: {phrases}"

    @cached_property
    def table(self) -> Sequence[Line]:
        if not self._folded.table:
            return ()
        from .tables import table_lines

        return table_lines(self._folded.table, self._cells.glyphs)

    @cached_property
    def hidden_hunks(self) -> list[HunkAnalysis]:
        return [each for each in self._folded.file.hunks if self._hides(each)]

    @property
    def last_fold(self) -> Line | None:
        if not (self.file.hunks and self.hidden_hunks):
            return None
        counts = (self._folds[each.aligned].count() for each in self.hidden_hunks)
        elsewhere = f" in {counted(len(self.hidden_hunks), 'other hunk')}"
        return self._fold_line(_described(sum(counts, Counter[str]())) + "," + elsewhere)

    def _fold_line(self, text: str) -> Line:
        return _own_line([(f"  {self._cells.glyphs.ellipsis} {text}", "faint", False)])

    def _edits(self, analysis: HunkAnalysis) -> Iterable[Edit]:
        folds = self._folds.get(analysis.aligned)
        return folds.edits if folds else super()._edits(analysis)

    def stretches(self, analysis: HunkAnalysis) -> Iterator[Iterable[Row]]:
        """The stretches that are shown, and a Fold for each run of those that are not."""
        folds = self._folds.get(analysis.aligned)
        if not (folds and any(folds.reasons.values())):
            yield from super().stretches(analysis)
            return
        pairs = {pair for edit in folds.edits for pair in edit.pairs}
        runs = [run for each in super().stretches(analysis) for run in _runs([*each], folds, pairs)]
        trimmed = _without_far_context(runs, self._options.context)
        for is_folded, group in groupby(trimmed, lambda run: run.fate == "folded"):
            stretches = [run.rows for run in group]
            if is_folded:
                lines = (at for rows in stretches for row in rows for at in _indexes(row, folds))
                yield Fold(self._fold_line(_described(folds.count(lines))), stretches)
            else:
                yield from stretches


def _indexes(row: Row, folds: HunkFolds) -> list[tuple[bool, int]]:
    """The (is_new, index) of each line of the hunk that a row has."""
    return [
        (is_new, line.number - 1 - folds.hunk.start(is_new))
        for is_new, line in zip((False, True), row)
        if line and line.number
    ]


def _runs(stretch: list[Row], folds: HunkFolds, pairs: set[tuple[int, int]]) -> Iterator[_Run]:
    """A stretch cut where its rows start or stop being folded.

    Where lines are folded beside others that are not, the old ones go above the new, so that no
    row is half folded. Notes are folded only with all the lines that they are about.
    """

    def flags(row: Row) -> list[bool]:
        return [at in folds.reasons[is_new] for is_new, at in _indexes(row, folds)]

    def belongs_together(row: Row) -> bool:
        is_pair = tuple(at for _, at in _indexes(row, folds)) in pairs
        return is_context or (is_pair and len(set(flags(row))) == 1)

    is_context = any(old and old.kind == "context" for old, _ in stretch[:1])
    if stretch and not is_context and all(all(flags(row)) for row in stretch):
        yield _Run("folded", stretch)
        return
    rows: list[Row] = []
    for is_together, group in groupby(stretch, belongs_together):
        part = list(group)
        if not is_together and any(any(flags(row)) for row in part):
            part = [
                *((old, None) for old, _ in part if old),
                *((None, new) for _, new in part if new),
            ]
        rows += part
    for is_folded, group in groupby(rows, lambda row: any(flags(row))):
        yield _Run("folded" if is_folded else "context" if is_context else "shown", list(group))


def _without_far_context(runs: list[_Run], context: int) -> Iterator[_Run]:
    """The runs, with the context beside a fold taken into it, unless it is near a shown line."""
    fates = [None, *(run.fate for run in runs), None]
    for above, run, below in zip(fates, runs, fates[2:]):
        if run.fate != "context" or "folded" not in (above, below):
            yield run
            continue
        start = context if above == "shown" else 0
        stop = max(0, len(run.rows) - context) if below == "shown" else len(run.rows)
        parts = _Run("context", run.rows[:start]), _Run("folded", run.rows[start:stop])
        yield from (part for part in (*parts, _Run("context", run.rows[stop:])) if part.rows)


def _described(counts: Counter[str]) -> str:
    phrases = (
        f"{counted(counts[kind], 'line')} {_PHRASES[kind]}" for kind in FOLD_KINDS if counts[kind]
    )
    return ", ".join(phrases) or "unchanged lines"


def _own_line(spans: list[Span]) -> Line:
    return Line(None, "fold", "", joined_content(spans))


def _totals_line(totals: Totals) -> Line:
    shown, counts = totals
    kinds = ", ".join(f"{counts[k]} {_TOTALS.get(k, k)}" for k in FOLD_KINDS if counts[k])
    return _own_line([(f"{counted(shown, 'changed line')} shown; folded: {kinds}", "faint", False)])


def _repeat_lines(repeats: Sequence[Repeat], glyphs: Glyphs) -> list[Line]:
    """The list above the files, as in `repeated 12 times in 4 files:  cli → client`."""
    times = max((len(str(repeat.times)) for repeat in repeats), default=0)
    places = [counted(repeat.files, "file") + ":" for repeat in repeats]
    width = max(map(len, places), default=0)
    lines = []
    for (old, new, count, _), place in zip(repeats, places):
        spans = [(f"repeated {count:>{times}} times in {place:<{width}}  ", "faint", False)]
        if old and new:
            spans += _cut(old, "removed", glyphs)
            spans.append((f" {glyphs.arrow} ", "faint", False))
        else:
            spans.append(("added " if new else "removed ", "faint", False))
        spans += _cut(new, "added", glyphs) if new else _cut(old, "removed", glyphs)
        lines.append(_own_line(spans))
    return lines


def _cut(text: str, role: str, glyphs: Glyphs) -> list[Span]:
    """The start of a repeat's text, and how much more there is."""
    first, *rest = text.strip().split("\n") if "\n" in text else [text]
    more = f" and {counted(len(rest), 'more line')}" if rest else ""
    is_long = len(first) > _LONGEST_REPEAT
    return [
        (first[:_LONGEST_REPEAT], role, True),
        (glyphs.ellipsis * is_long + more, "faint", False),
    ]
