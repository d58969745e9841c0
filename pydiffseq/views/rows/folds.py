"""The rows of a commit under `--fold`: the drawn lines, a row for each fold, and the summaries."""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain

from ...compare.hunks import TextHunk
from ...detail.analysis import AlignedHunk, HunkAnalysis
from ...detail.edits import Edit
from ...detail.files import analyse_file
from ...engine.runs import Change, moved_by
from ...fold.model import SIDES, FoldedFile, HunkFolds, Repeat, Totals
from ...fold.selection import merged_folds
from ..cells import Cells, Glyphs, Span
from ..limits import FOLD_KINDS
from ..options import ViewOptions
from ..titles import counted, remarks, title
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
# With this many fully folded files in a commit, those of one directory share a row.
_MANY_FILES = 8

_Hidden = list[tuple[HunkFolds, Change]]  # the ranges of one fold, which may span hunks


def rows_of_folded_commit(
    files: Sequence[FoldedFile], options: ViewOptions, cells: Cells
) -> list[FileRows]:
    """Return the rows of each file, with fully folded files grouped by directory if they are many.

    The viewer does not group them, since there each file needs a row from which to open it.
    """
    rows = [FoldedRows(file, options, cells) for file in files]
    fully_folded = [each for each in rows if each.summary]
    if len(fully_folded) >= _MANY_FILES and not options.is_redrawn:
        _group_by_directory(fully_folded, cells.glyphs)
    return [*rows]


class FoldedRows(FileRows):
    """The rows of one file with its folds.

    A hunk that has folds is cut into *parts*. Each drawn part is a hunk of its own, with its own
    heading and line numbers, and ends in the row of the fold that follows it.
    """

    def __init__(self, folded: FoldedFile, options: ViewOptions, cells: Cells) -> None:
        super().__init__(folded.file, options, cells)
        self.folded = folded
        self._part_edits: dict[AlignedHunk, list[Edit]] = {}
        self._origins: dict[AlignedHunk, HunkAnalysis] = {}  # the hunk that a part was cut from
        self._folds_after: dict[AlignedHunk, _Hidden] = {}
        self.has_folds = bool(folded.kind) or any(each.hidden for each in folded.hunks.values())
        if self.has_folds:
            self.file = folded.file._replace(hunks=self._drawn_parts())
        self.above = _repeat_lines(folded.repeats, cells.glyphs)
        self.below = [_totals_line(folded.totals)] if folded.totals else []

    def _drawn_parts(self) -> list[HunkAnalysis]:
        """Return the parts that are drawn, and note which fold follows each of them.

        A fold at the top of the file follows an empty part. If all is folded there are no parts.
        """
        starting_at = {fold[0]: fold for fold in merged_folds(self.folded.hunks.values())}
        parts: list[HunkAnalysis] = []
        is_any_drawn = False
        for folds in self.folded.hunks.values():
            i = j = 0
            for hidden in *folds.hidden, None:
                x, y = hidden[0::2] if hidden else folds.hunk.whole[1::2]
                if (i, j) != (x, y):
                    parts.append(self._part(folds, Change(i, x, j, y)))
                    is_any_drawn = True
                if hidden and (folds, hidden) in starting_at:
                    if not parts:
                        parts.append(self._part(folds, Change(0, 0, 0, 0)))
                    self._folds_after[parts[-1].aligned] = starting_at[folds, hidden]
                if hidden:
                    i, j = hidden.old_stop, hidden.new_stop
        return parts if is_any_drawn else []

    def _part(self, folds: HunkFolds, lines: Change) -> HunkAnalysis:
        """Return a range of a hunk as a hunk of its own, which keeps the same edits and moves."""
        hunk, analysis = folds.hunk, folds.analysis
        if lines == hunk.whole:
            return analysis
        edits = list(_edits_within(folds.edits, lines))
        part = TextHunk(
            hunk.old_start + lines.old_start,
            hunk.new_start + lines.new_start,
            hunk.old[lines.old],
            hunk.new[lines.new],
            [edit.change for edit in edits],
            is_continued=not (lines.removed or lines.added),  # an empty part gets no heading
        )
        # The line above is included, as index -1, so that a move is not announced twice.
        old_moves, new_moves = (
            {at - own.start: moves[at] for at in range(own.start - 1, own.stop) if at in moves}
            for own, moves in ((lines.side(side), analysis.moves(side)) for side in SIDES)
        )
        aligned = analysis.aligned.like(part)
        self._part_edits[aligned], self._origins[aligned] = edits, analysis
        return HunkAnalysis(aligned, old_moves, new_moves)

    def _edits(self, analysis: HunkAnalysis) -> Iterable[Edit]:
        if analysis.aligned in self._part_edits:
            return self._part_edits[analysis.aligned]
        folds = self.folded.hunks.get(analysis.aligned)
        return folds.edits if folds else super()._edits(analysis)

    def stretches(self, analysis: HunkAnalysis) -> Iterator[Iterable[Row]]:
        """Yield the rows of a drawn part, and then the Fold that follows it, if there is one."""
        stretches_of = super().stretches
        yield from stretches_of(analysis)
        if fold := self._folds_after.get(analysis.aligned):
            counts = sum((folds.count_folded(lines) for folds, lines in fold), Counter[str]())
            text = f"  {self._cells.glyphs.ellipsis} {_described(counts)}"
            hidden = chain.from_iterable(stretches_of(self._part(*each)) for each in fold)
            yield Fold(_own_line([(text, "faint", False)]), hidden)

    def heading(
        self, analysis: HunkAnalysis, at: int | None = None, width: int | None = None
    ) -> str:
        """Return a part's heading, which may come from the hidden lines above it."""
        origin = self._origins.get(analysis.aligned)
        if not origin or at is not None:
            return super().heading(analysis, at, width)
        part, hunk = analysis.hunk, origin.hunk
        offsets = part.old_start - hunk.old_start, part.new_start - hunk.new_start
        changes = moved_by(part.changes or [part.whole], *offsets)
        aligned = origin.aligned.like(hunk._replace(changes=changes))
        return super().heading(origin._replace(aligned=aligned), None, width)

    @property
    def is_one_sided(self) -> bool:
        """Return True if the file is only added or only removed, whichever parts are drawn."""
        return FileRows(self.folded.file, self._options, self._cells).is_one_sided

    def opened(self) -> FileRows:
        """Return the same file with nothing folded."""
        file, options = self.folded.file, self._options
        if not file.hunks:
            file = analyse_file(file.change, options.context, finds_moves=False)
        rows = FileRows(file, options, self._cells)
        rows.above, rows.below = self.above, self.below
        return rows

    def in_parts(self) -> FileRows:
        """Return the file with its long hunks cut for the viewer, unless folds have cut them."""
        return self if self.has_folds else self.opened().in_parts()

    @property
    def summary(self) -> str:
        """Return what follows the name of a fully folded file, or "" for any other file."""
        if self.file.hunks or self.folded.table or not self.has_folds:
            return ""
        return _summary([self.folded])

    @cached_property
    def table(self) -> Sequence[Line]:
        """Return the lines that show a table's changed fields; none for any other file."""
        if not self.folded.table:
            return ()
        from .tables import table_lines

        return table_lines(self.folded.table, self._cells.glyphs)


def _edits_within(edits: list[Edit], lines: Change) -> Iterator[Edit]:
    """Yield the edits cut to a range of their hunk, with indexes from the start of that range."""
    top, bottom, left, right = lines
    for at in range(bisect_left(edits, top, key=lambda edit: edit.change.old_stop), len(edits)):
        (old_start, old_stop, new_start, new_stop), old_marks, new_marks, pairs = edits[at]
        if old_start > bottom:
            break
        i1, i2 = max(old_start, top), min(old_stop, bottom)
        j1, j2 = max(new_start, left), min(new_stop, right)
        if i1 <= i2 and j1 <= j2 and (i1 < i2 or j1 < j2):
            yield Edit(
                Change(i1 - top, i2 - top, j1 - left, j2 - left),
                old_marks[i1 - old_start : i2 - old_start],
                new_marks[j1 - new_start : j2 - new_start],
                [(x - top, y - left) for x, y in pairs if i1 <= x < i2 and j1 <= y < j2],
            )


def _group_by_directory(files: list[FoldedRows], glyphs: Glyphs) -> None:
    """Set `group` on the fully folded files that share a directory and a description.

    The first file of each group names them all, as in `src/{a.go, b.go} +4 -4: 8 lines with...`.
    A file whose title has two names, such as a renamed one, keeps its own row.
    """
    groups = defaultdict(list)
    for rows in files:
        change = rows.file.change
        if title(change, glyphs.arrow) == change.name:
            directory = change.name[: change.name.rfind("/") + 1]
            description = rows.folded.kind, rows.folded.why, *remarks(change)
            groups[directory, description].append(rows)
    for (directory, _), members in groups.items():
        if len(members) == 1:
            continue
        names = ", ".join(rows.file.change.name.removeprefix(directory) for rows in members)
        for rows in members:
            rows.group = ()
        spans = [
            (glyphs.heavy_rule * 2 + " ", "faint", False),
            (f"{directory}{{{names}}} ", "title", False),
            (_summary([rows.folded for rows in members]), "title", False),
        ]
        members[0].group = [_own_line(spans)]


def _summary(files: list[FoldedFile]) -> str:
    """Return the counts of fully folded files and the reason, as in `+2 -2: a lock file`."""
    changes = [file.file.change for file in files]
    added = sum(change.lines.added for change in changes)
    removed = sum(change.lines.removed for change in changes)
    why = files[0].why
    if not files[0].kind:
        why = _described(sum((file.count_folded() for file in files), Counter[str]()))
    return f"+{added} -{removed}: " + "; ".join(filter(None, [*remarks(changes[0]), why]))


def _described(counts: Counter[str]) -> str:
    """Return hidden lines in words, as in `4 lines with new layout, 9 lines that only moved`."""
    phrases = (
        f"{counted(counts[kind], 'line')} {_PHRASES[kind]}" for kind in FOLD_KINDS if counts[kind]
    )
    return ", ".join(phrases) or "unchanged lines"


def _own_line(spans: list[Span]) -> Line:
    """Return a line of our own text, which is drawn across the whole width."""
    return Line(None, "fold", "", joined_content(spans))


def _totals_line(totals: Totals) -> Line:
    """Return a commit's last line, as in `4 changed lines shown; folded: 20 repeated`."""
    shown, counts = totals
    kinds = ", ".join(f"{counts[k]} {_TOTALS.get(k, k)}" for k in FOLD_KINDS if counts[k])
    return _own_line([(f"{counted(shown, 'changed line')} shown; folded: {kinds}", "faint", False)])


def _repeat_lines(repeats: Sequence[Repeat], glyphs: Glyphs) -> list[Line]:
    """Return the list above the files, as in `repeated 12 times in 4 files:  cli → client`."""
    digits = max((len(str(repeat.times)) for repeat in repeats), default=0)
    places = [counted(repeat.files, "file") + ":" for repeat in repeats]
    width = max(map(len, places), default=0)
    lines = []
    for repeat, place in zip(repeats, places):
        spans = [(f"repeated {repeat.times:>{digits}} times in {place:<{width}}  ", "faint", False)]
        old_texts, new_texts = zip(*repeat.parts)
        old = _repeat_text(old_texts, "removed", glyphs)
        new = _repeat_text(new_texts, "added", glyphs)
        if any(old_texts) and any(new_texts):
            spans += *old, (f" {glyphs.arrow} ", "faint", False), *new
        elif any(new_texts):
            spans += ("added ", "faint", False), *new
        else:
            spans += ("removed ", "faint", False), *old
        lines.append(_own_line([*spans, (_repeat_notes(repeat), "faint", False)]))
    return lines


def _repeat_text(texts: Sequence[str], role: str, glyphs: Glyphs) -> list[Span]:
    """Return one side of a repeat: its parts with an ellipsis between, and long ones cut short."""
    spans: list[Span] = []
    for text in texts:
        first, *rest = text.strip().split("\n") if "\n" in text else [text]
        more = f" and {counted(len(rest), 'more line')}" if rest else ""
        is_long = len(first) > _LONGEST_REPEAT
        spans += [
            (glyphs.ellipsis if spans else "", "faint", False),
            (first[:_LONGEST_REPEAT].removesuffix("\r"), role, True),
            (glyphs.ellipsis * is_long + more, "faint", False),
        ]
    return spans


def _repeat_notes(repeat: Repeat) -> str:
    """Return a repeat's area and exceptions in parentheses, or "" for a clean repeat in code."""
    notes = [] if repeat.area == "code" else [f"in {repeat.area}"]
    if repeat.still_old:
        notes.append(f"the old text remains in {counted(repeat.still_old, 'line')}")
    if repeat.already_new:
        notes.append(f"the new text was already in {counted(repeat.already_new, 'line')}")
    return f"  ({'; '.join(notes)})" if notes else ""
