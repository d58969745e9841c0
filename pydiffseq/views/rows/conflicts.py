"""The rows of a merge conflict, which show what each side changed."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from itertools import groupby, zip_longest

from ...compare.conflicts import Conflict, Section
from ...compare.model import FileChange
from ...detail.conflict_hunks import diffs_of
from ...detail.files import analyse_file
from ..cells import Cells
from ..options import ViewOptions
from .lines import FileRows, Line, Row, note, stacked
from .spans import Content, Overlay

# Unchanged lines within a conflict are replaced by a count only if there are this many.
_LEAST_ELIDED = 6


def conflict_title(conflict: Conflict, file: FileChange) -> str:
    """Return a title such as `conflict 2 of 3, lines 10-16`."""
    number = bisect_right(file.conflicts, conflict.start, key=lambda each: each.start)
    return f"conflict {number} of {len(file.conflicts)}, lines {conflict.start + 1}-{conflict.stop}"


def what_is_compared(conflict: Conflict) -> str:
    """Return the line below a conflict's title, which says which base, if any, is used."""
    doubt = (
        "ambiguous: more than one ======= could part the sides; " if conflict.is_ambiguous else ""
    )
    if conflict.base is None:
        return doubt + "no base was found, so the sides are marked against each other"
    source = "from git's index" if conflict.base.start is None else conflict.base.label
    return doubt + "what each side changed in the base" + (source and f" ({source})")


class ConflictRows:
    """The rows of one conflict.

    With a base, each side is a unified diff from the base. Without one, the two sides are compared
    with each other.
    """

    def __init__(
        self, conflict: Conflict, file: FileChange, options: ViewOptions, cells: Cells
    ) -> None:
        self._context = options.context
        diffs = [_rows(diff, options, cells) for diff in diffs_of(conflict, file)]
        if conflict.base:
            ours, theirs = (_one_pane(rows, conflict.base.start is not None) for rows in diffs)
            self._rows = list(_in_step(ours, theirs))
        else:
            (self._rows,) = diffs
        self._names = (
            _name(conflict.ours.label or "ours", "<", conflict.start + 1),
            _name(conflict.theirs.label or "theirs", ">", conflict.stop),
        )
        left, right = (_remark(side, conflict, file) for side in (conflict.ours, conflict.theirs))
        if left or right:
            self._rows.append((left, right))

    def side_by_side(self) -> Iterator[Row]:
        """Yield the two sides' labels, and then their lines opposite each other."""
        yield self._names
        yield from _with_long_runs_elided(self._rows, self._context)

    def one_above_the_other(self) -> Iterator[Line]:
        """Yield our label and lines, and then theirs."""
        for name, lines in zip(self._names, zip(*self._rows)):
            yield name
            rows = _with_long_runs_elided([(line, line) for line in lines if line], self._context)
            yield from (line for line, _ in rows if line)


def _remark(side: Section, conflict: Conflict, file: FileChange) -> Line | None:
    """Return a note for a side that is empty or changed only the final newline; otherwise None."""
    if not side.lines:
        return note("this side has no lines")
    whole = file.lines.whole()
    ends_file = whole and conflict.stop == len(whole.new)
    if ends_file and conflict.base and side.lines == conflict.base.lines:
        return note("this side changed only the newline at the end of the file")
    return None


def _rows(diff: FileChange, options: ViewOptions, cells: Cells) -> list[Row]:
    file = analyse_file(diff, options.context, finds_moves=False)
    rows = FileRows(file, options, cells)
    return [row for stretch in rows.stretches(file.hunks[0]) for row in stretch]


def _one_pane(rows: list[Row], has_numbers: bool) -> list[tuple[int | None, Line]]:
    """Return one side's diff in unified order, as pairs of a base line number and a line.

    The number is None for changed lines. Removed lines keep their own numbers only if
    `has_numbers`, which means that the base is in the file.
    """
    lines: list[tuple[int | None, Line]] = []
    for is_unchanged, group in groupby(rows, _is_unchanged):
        for old, new in stacked(group):
            if new:
                lines.append((old.number if old and is_unchanged else None, new))
            elif old:
                lines.append((None, old if has_numbers else old._replace(number=None)))
    return lines


def _in_step(
    ours: list[tuple[int | None, Line]], theirs: list[tuple[int | None, Line]]
) -> Iterator[Row]:
    """Yield rows in which the base lines that neither side changed are opposite each other."""
    their_places = {number: j for j, (number, _) in enumerate(theirs) if number}
    shared = [(i, their_places[n]) for i, (n, _) in enumerate(ours) if n in their_places]
    top = left = 0
    for bottom, right in *shared, (len(ours), len(theirs)):
        yield from zip_longest(
            (line for _, line in ours[top:bottom]), (line for _, line in theirs[left:right])
        )
        top, left = bottom, right


def _is_unchanged(row: Row) -> bool:
    return all(line and line.kind == "context" for line in row)


def _with_long_runs_elided(rows: Iterable[Row], context: int) -> Iterator[Row]:
    """Yield the rows, with the middle of each long run of unchanged ones replaced by a count."""
    for is_unchanged, group in groupby(rows, _is_unchanged):
        run = list(group)
        if is_unchanged and (hidden := len(run) - 2 * context) >= _LEAST_ELIDED:
            count = note(f"{hidden:,} unchanged lines")
            run[context : context + hidden] = [(count, count)]
        yield from run


def _name(label: str, sign: str, number: int) -> Line:
    """Return the line that labels a side, in place of its conflict marker."""
    return Line(number, "context", sign, Content(label, [Overlay(0, len(label), "title", False)]))
