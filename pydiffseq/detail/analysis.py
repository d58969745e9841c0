"""A hunk as a person reads it: its blocks, their marks, and the lines that sit opposite."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..compare.hunks import TextHunk
from ..engine.runs import Change
from ..text.ignore import Ignore
from .marks import Marked, Marks, mark_block, opposite_lines
from .realign import is_trivial, realigned
from .tokens import table_delimiter
from .windows import is_huge, windows

# Changes are compared as one across this many lines, if those have no more text than this.
_STRAY_LINES, _STRAY_TEXT = 3, 5
# Edits that touch are drawn as one up to this size, so that the first rows of a huge one are seen.
_LONGEST_EDIT = 400


class Edit(NamedTuple):
    """Lines that a view draws as removed and added. All indexes are the hunk's."""

    change: Change
    old_marks: list[Marks]
    new_marks: list[Marks]
    pairs: list[tuple[int, int]]


class Place(NamedTuple):
    """Lines start to stop of one side of a hunk."""

    story: "Story"
    start: int
    stop: int


class Move(NamedTuple):
    old: Place
    new: Place
    old_marks: list[Marks]
    new_marks: list[Marks]


class Story:
    """Does what it can lazily: a huge hunk's first edit comes as soon as a small one's."""

    def __init__(self, hunk: TextHunk, name: str, ignore: Ignore, keep_signs: bool) -> None:
        """With `keep_signs`, each line stays the context, removal or addition that it is."""
        self.hunk, self.name, self.ignore = hunk, name, ignore
        self._keep_signs = keep_signs or bool(hunk.merge)
        self._old, self._new = hunk.old, hunk.new
        if ignore.within_lines:
            self._old, self._new = ignore.keys(hunk.old), ignore.keys(hunk.new)
        self.old_keys = [key.lstrip(" \t") for key in self._old]
        self.new_keys = [key.lstrip(" \t") for key in self._new]
        # Between these, the lines are equal but for their spacing.
        self.changes = realigned(hunk, self.old_keys, self.new_keys, not self._keep_signs)
        self.old_moves: dict[int, Move] = {}
        self.new_moves: dict[int, Move] = {}
        self._marked: dict[Change, Marked] = {}

    def edits(self) -> Iterator[Edit]:
        held = None
        for edit in self._parts():
            i1, i2, j1, j2 = edit.change
            if held and held.change[1::2] == (i1, j1) and i2 - held.change[0] <= _LONGEST_EDIT:
                held.old_marks.extend(edit.old_marks)
                held.new_marks.extend(edit.new_marks)
                held.pairs.extend(edit.pairs)
                held = held._replace(change=(held.change[0], i2, held.change[2], j2))
                continue
            if held:
                yield held
            held = edit
        if held:
            yield held

    def look_alikes(self, edit: Edit) -> Iterator[str]:
        i1, i2, j1, j2 = edit.change
        old, new = self.hunk.old[i1:i2], self.hunk.new[j1:j2]
        if old and new and not all(map(str.isascii, [*old, *new])):
            from .look_alikes import look_alikes

            yield from look_alikes(_marked(old, edit.old_marks), _marked(new, edit.new_marks))

    def marked_in_place(self, change: Change) -> Marked | None:
        """The marks that a change would have if nothing in it had moved; None if it is huge."""
        if change not in self._marked:
            old, new = self.hunk.old[change[0] : change[1]], self.hunk.new[change[2] : change[3]]
            if is_huge(old, new):
                return None
            self._marked[change] = mark_block(old, new, self.ignore)
        return self._marked[change]

    def _parts(self) -> Iterator[Edit]:
        hunk = self.hunk
        # By each changed old line, the new lines that the hunk has in its place.
        opposite: dict[int, range] = {}
        is_realigned = self.changes != hunk.changes
        if is_realigned:
            for i1, i2, j1, j2 in hunk.changes:
                opposite.update(dict.fromkeys(range(i1, i2), range(j1, j2)))
        i = j = 0
        for edit in self._changed():
            if is_realigned:
                yield from self._reindented(i, j, edit.change[0] - i, opposite)
            yield edit
            _, i, _, j = edit.change
        if is_realigned:
            yield from self._reindented(i, j, len(hunk.old) - i, opposite)

    def _reindented(self, i: int, j: int, size: int, opposite: dict[int, range]) -> Iterator[Edit]:
        for x, y in zip(range(i, i + size), range(j, j + size)):
            if self.old_keys[x] != self.new_keys[y]:
                marked = mark_block([self.hunk.old[x]], [self.hunk.new[y]], self.ignore)
                yield Edit((x, x + 1, y, y + 1), marked.old, marked.new, [(x, y)])
            elif self._old[x] != self._new[y] or y in opposite.get(x, ()):
                yield Edit((x, x + 1, y, y + 1), [[]], [[]], [(x, y)])

    def _changed(self) -> Iterator[Edit]:
        passage: list[Change] = []
        for change in self.changes:
            if passage and not self._runs_on(passage, change):
                yield from self._passage(passage)
                passage = []
            passage.append(change)
        if passage:
            yield from self._passage(passage)

    def _runs_on(self, passage: list[Change], change: Change) -> bool:
        start, stop = passage[-1][1], change[0]
        return (
            not self._keep_signs
            and stop - start <= _STRAY_LINES
            and change[1] - passage[0][0] + change[3] - passage[0][2] <= _LONGEST_EDIT
            and sum(len(key.strip()) for key in self.old_keys[start:stop]) <= _STRAY_TEXT
        )

    def _passage(self, passage: list[Change]) -> Iterator[Edit]:
        """Changes that are compared as one. The lines between them stay context where they can."""
        (top, _, left, _), (_, bottom, _, right) = passage[0], passage[-1]
        if all(i1 == i2 for i1, i2, _, _ in passage) or all(j1 == j2 for _, _, j1, j2 in passage):
            yield from (self._edit(change, [], [], Marked([], [], {})) for change in passage)
            return
        rows: Sequence[int] = range(top, bottom)
        columns: Sequence[int] = range(left, right)
        if self.old_moves or self.new_moves:
            rows = [i for i in rows if i not in self.old_moves]
            columns = [j for j in columns if j not in self.new_moves]
        old, new = [self.hunk.old[i] for i in rows], [self.hunk.new[j] for j in columns]
        delimiter = table_delimiter(self.name, old, new)
        whole = top, bottom, left, right
        if old and new and (delimiter or is_huge(old, new)):
            if len(passage) == 1:
                yield from self._in_windows(whole, rows, columns, old, new, delimiter)
            else:
                yield from (edit for change in passage for edit in self._passage([change]))
            return
        is_untouched = (len(old), len(new)) == (bottom - top, right - left)
        marked = self._marked.pop(whole, None)
        if not (marked and is_untouched):
            marked = mark_block(old, new, self.ignore)
        edit = self._edit(whole, rows, columns, marked)
        if len(passage) == 1:
            yield edit
            return
        links = {(rows[x], columns[y]): shared for (x, y), shared in marked.links.items()}
        for i1, i2, j1, j2 in self._regrouped(passage, links):
            yield Edit(
                (i1, i2, j1, j2),
                edit.old_marks[i1 - top : i2 - top],
                edit.new_marks[j1 - left : j2 - left],
                [(x, y) for x, y in edit.pairs if i1 <= x < i2],
            )

    def _regrouped(self, passage: list[Change], links: dict[tuple[int, int], int]) -> list[Change]:
        """Join the changes across lines that words have crossed, or a rewrite has by chance."""
        regrouped = passage[:1]
        for before, after in zip(passage, passage[1:]):  # noqa: RUF007
            (_, i1, _, j1), (i2, _, j2, _) = before, after
            is_crossed = any((x < i1) != (y < j1) or (x < i2) != (y < j2) for x, y in links)
            is_stray = (
                all(map(is_trivial, self.old_keys[i1:i2]))
                and any(c[0] < c[1] and c[2] < c[3] for c in (before, after))
                and self._is_rewritten(before, links)
                and self._is_rewritten(after, links)
            )
            if is_crossed or is_stray:
                first = regrouped.pop()
                after = first[0], after[1], first[2], after[3]
            regrouped.append(after)
        return regrouped

    def _is_rewritten(self, change: Change, links: dict[tuple[int, int], int]) -> bool:
        i1, i2, j1, j2 = change
        if any(map(self.old_moves.get, range(i1, i2))) or any(
            map(self.new_moves.get, range(j1, j2))
        ):
            return False
        kept = sum(shared for (x, _), shared in links.items() if i1 <= x < i2)
        return 6 * kept < sum(map(len, [*self.old_keys[i1:i2], *self.new_keys[j1:j2]]))

    def _in_windows(
        self,
        change: Change,
        rows: Sequence[int],
        columns: Sequence[int],
        old: list[str],
        new: list[str],
        delimiter: str | None,
    ) -> Iterator[Edit]:
        i, bottom, j, right = change
        for (x1, x2, y1, y2), spans in windows(old, new, delimiter):
            if spans and not self.ignore.within_lines:
                marked = Marked(
                    [[(i1, i2) for i1, i2, _, _ in line if i1 < i2] for line in spans],
                    [[(j1, j2) for _, _, j1, j2 in line if j1 < j2] for line in spans],
                    {(at, at): 1 for at in range(len(spans))},
                )
            else:
                marked = mark_block(old[x1:x2], new[y1:y2], self.ignore, delimiter)
            part = (
                i,
                rows[x2] if x2 < len(rows) else bottom,
                j,
                columns[y2] if y2 < len(columns) else right,
            )
            yield self._edit(part, rows[x1:x2], columns[y1:y2], marked)
            _, i, _, j = part

    def _edit(
        self, change: Change, rows: Sequence[int], columns: Sequence[int], marked: Marked
    ) -> Edit:
        """`marked` is for the lines `rows` and `columns`. The others moved, or changed whole."""
        i1, i2, j1, j2 = change
        old_marks = _with_moved(marked.old, rows, range(i1, i2), self.old_moves, is_new=False)
        new_marks = _with_moved(marked.new, columns, range(j1, j2), self.new_moves, is_new=True)
        pairs = [(rows[x], columns[y]) for x, y in opposite_lines(marked.links)]
        return Edit(change, old_marks, new_marks, pairs)


def _with_moved(
    marks: list[Marks], compared: Sequence[int], lines: range, moves: dict[int, Move], is_new: bool
) -> list[Marks]:
    """The marks of all the `lines`, given those of the ones that were `compared`."""
    if len(compared) == len(lines):
        return marks
    found = dict(zip(compared, marks))
    for at in lines:
        if move := moves.get(at):
            place, own = (move.new, move.new_marks) if is_new else (move.old, move.old_marks)
            found[at] = own[at - place.start]
    return list(map(found.get, lines))


def _marked(lines: Sequence[str], marks: list[Marks]) -> list[str]:
    return [
        line[start:stop].strip()
        for line, ranges in zip(lines, marks)
        for start, stop in ([(0, len(line))] if ranges is None else ranges)
    ]
