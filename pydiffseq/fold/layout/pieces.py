"""Cut a hunk's edits into pieces: the shortest runs of old and new lines with equal content.

The content of a line is any sequence. It is first the line's characters without whitespace, to
find out cheaply whether a file is worth parsing, and then the line's tokens.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate, chain

from ...detail.edits import Edit
from ...engine.runs import Change

# Failed attempts may compare a hunk's content this many times over, which keeps the work linear.
_MOST_PASSES = 20


class Side:
    """The content of each line on one side of a hunk."""

    def __init__(self, lines: Sequence[Sequence[object]], parentheses: Sequence[int] = ()) -> None:
        """Store each line's content, and how many optional parentheses it leaves open.

        A piece must leave as many open on both sides, so that no pair is half folded.
        """
        self.size = len(lines)
        self.items = list(chain.from_iterable(lines))
        self.offsets = list(accumulate(map(len, lines), initial=0))
        self.depths = list(accumulate(parentheses or [0] * len(lines), initial=0))

    def is_empty(self, start: int, stop: int) -> bool:
        """Return True if the lines from `start` to `stop` have no content."""
        return self.offsets[start] == self.offsets[stop]


class PieceFinder:
    """The search for the pieces of one hunk.

    A position (x, y) is the point above old line x and new line y. A piece starts and ends at
    positions that the drawn diff passes through. Between them it may take in unchanged lines,
    since a line diff often matches a reformatted statement's `)` with some other statement's.
    """

    def __init__(self, edits: Sequence[Edit], old: Side, new: Side) -> None:
        self._edits, self._old, self._new = edits, old, new
        self._work_left = _MOST_PASSES * (len(old.items) + len(new.items) + old.size + new.size)
        self._tops = [edit.change.old_start for edit in edits]
        self._bottoms = [edit.change.old_stop for edit in edits]

    def pieces(self) -> Iterator[Change]:
        """Yield the pieces in order. After a real edit, resume at two lines that sit opposite."""
        x = y = 0
        for edit in self._edits:
            top, bottom, left, right = edit.change
            x, y = max(x, top), max(y, left)
            while x <= bottom and y <= right and (x, y) != (bottom, right):
                if piece := self._piece_at(x, y):
                    yield piece
                    x, y = piece.old_stop, piece.new_stop
                    continue
                at = bisect_left(
                    edit.pairs, True, key=lambda p: p[0] >= x and p[1] >= y and p != (x, y)
                )
                x, y = edit.pairs[at] if at < len(edit.pairs) else (bottom, right)

    def _opposite(self, x: int) -> range:
        """Return every y for which the diff passes through the position (x, y)."""
        first, stop = bisect_left(self._bottoms, x), bisect_right(self._tops, x)
        above = self._edits[stop - 1].change
        if first < stop:
            return range(self._edits[first].change.new_start, above.new_stop + 1)
        y = above.new_stop + x - above.old_stop
        return range(y, y + 1)

    def _is_on_diff(self, x: int, y: int) -> bool:
        return x <= self._old.size and y in self._opposite(x)

    def _piece_at(self, top: int, left: int) -> Change | None:
        """Return the shortest piece that starts at this position, or None if there is none."""
        old, new = self._old, self._new
        old_start, new_start = old.offsets[top], new.offsets[left]
        x, y, compared = top, left, 0
        while self._work_left > 0:
            lead = (old.offsets[x] - old_start) - (new.offsets[y] - new_start)
            is_balanced = old.depths[x] - old.depths[top] == new.depths[y] - new.depths[left]
            if not lead and is_balanced and (x, y) != (top, left) and self._is_on_diff(x, y):
                return Change(top, x, left, y)
            if lead < 0 or (not lead and self._takes_old_line(x, y)):
                x += 1
            else:
                y += 1
            if x > old.size or y > new.size:
                return None
            common = min(old.offsets[x] - old_start, new.offsets[y] - new_start)
            self._work_left -= 1 + common - compared
            was = old.items[old_start + compared : old_start + common]
            if was != new.items[new_start + compared : new_start + common]:
                return None
            compared = common
        return None

    def _takes_old_line(self, x: int, y: int) -> bool:
        """Return True to extend a piece by an old line, when both sides have equal content so far.

        The choice leads back to the diff if the piece has left it, and prefers an empty line.
        """
        if not self._is_on_diff(x, y):
            return y >= self._opposite(x).stop
        if not self._is_on_diff(x, y + 1):
            return True
        if self._new.is_empty(y, y + 1):
            return False
        return self._is_on_diff(x + 1, y)
