"""Changes as a person reads them: lines paired and emphasised, and moves picked out."""

from collections.abc import Iterator
from typing import NamedTuple

from ..compare.comparison import Comparison
from ..compare.rules import Rules
from ..engine.runs import Change
from .emphasis import Ranges, emphasise
from .moves import Move, find_moves, is_trivial
from .pairing import pair_lines

# A rewritten passage goes on across this many trivial lines that happen to match.
_STRAY_LINES = 2


class Pair(NamedTuple):
    i: int
    j: int
    old_emphasis: Ranges
    new_emphasis: Ranges


class Edit(NamedTuple):
    change: Change
    pairs: list[Pair]


class Details:
    """Works out the edits of one comparison of text lines, as they are asked for."""

    def __init__(self, comparison: Comparison, rules: Rules, moves: bool) -> None:
        self._old, self._new, self._ignore = comparison.old, comparison.new, rules.ignore
        self.moves = find_moves(comparison, rules) if moves else []
        self.moved_old: dict[int, Move] = {}
        self.moved_new: dict[int, Move] = {}
        for move in self.moves:
            i, j, size = move
            self.moved_old.update(dict.fromkeys(range(i, i + size), move))
            self.moved_new.update(dict.fromkeys(range(j, j + size), move))

    def edit(self, change: Change) -> Edit:
        i1, i2, j1, j2 = change
        if i1 == i2 or j1 == j2:
            return Edit(change, [])
        rows = [i for i in range(i1, i2) if i not in self.moved_old]
        columns = [j for j in range(j1, j2) if j not in self.moved_new]
        old = [self._old[i].removesuffix("\n") for i in rows]
        new = [self._new[j].removesuffix("\n") for j in columns]
        pairs = []
        for x, y in [(0, 0)] if len(old) == len(new) == 1 else pair_lines(old, new):
            if emphasis := emphasise(old[x], new[y], self._ignore):
                pairs.append(Pair(rows[x], columns[y], *emphasis))
        return Edit(change, pairs)

    def passages(self, changes: list[Change]) -> Iterator[Edit]:
        """The edits, with each rewritten passage as one, although stray lines in it match."""
        passage: list[Edit] = []
        for edit in map(self.edit, changes):
            if passage and not self._runs_on(passage[-1], edit):
                yield from self._joined(passage)
                passage = []
            passage.append(edit)
        yield from self._joined(passage)

    def _runs_on(self, before: Edit, after: Edit) -> bool:
        start, stop = before.change[1], after.change[0]
        return (
            stop - start <= _STRAY_LINES
            and all(map(is_trivial, self._old[start:stop]))
            and (_replaces(before) or _replaces(after))
            and not (self._is_touch_up(before) or self._is_touch_up(after))
        )

    def _is_touch_up(self, edit: Edit) -> bool:
        """Whether most of the text is still there, edited a little or moved."""
        i1, i2, j1, j2 = edit.change
        kept = sum(len(self._old[i]) for i in range(i1, i2) if i in self.moved_old)
        kept += sum(len(self._new[j]) for j in range(j1, j2) if j in self.moved_new)
        for pair in edit.pairs:
            kept += len(self._old[pair.i]) + len(self._new[pair.j])
            kept -= sum(stop - start for start, stop in pair.old_emphasis + pair.new_emphasis)
        return 3 * kept > 2 * (sum(map(len, self._old[i1:i2])) + sum(map(len, self._new[j1:j2])))

    def _joined(self, passage: list[Edit]) -> Iterator[Edit]:
        if len(passage) < 2:
            yield from passage
        else:
            (i1, _, j1, _), (_, i2, _, j2) = passage[0].change, passage[-1].change
            yield self.edit((i1, i2, j1, j2))


def _replaces(edit: Edit) -> bool:
    i1, i2, j1, j2 = edit.change
    return i1 < i2 and j1 < j2
