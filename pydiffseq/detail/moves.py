"""Blocks that were removed in one place and added in another, indented or edited or not."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property

from .._library.line_pairing import word_traits
from ..engine.choose import align
from ..engine.runs import changes_between
from .analysis import Move, Place, Story
from .marks import Marks, mark_block
from .realign import is_trivial

# Fewer letters and digits than this are too likely to recur by chance. Git draws the same line.
_LEAST_LETTERS = 20
# Between files, imports and other boilerplate recur too.
_LEAST_LETTERS_BETWEEN_FILES, _LEAST_LINES_BETWEEN_FILES = 50, 3
# A line that was removed in more places than this is no evidence of where a block came from.
_MOST_SOURCES = 8
# A block goes on across this many lines that do not match, on either side.
_LONGEST_BREAK = 3
# The percentage of their words' traits that two lines share, to be one line edited.
_SIMILAR = 60
# Lines of which this percentage is still there, where they stand, have not moved.
_EXPLAINED = 80
# With less than this percentage of its text kept, a block is another one that shares some lines.
_LEAST_KEPT = 60


class _Side:
    """The removed, or the added, lines of all the hunks in one list, with None between blocks."""

    def __init__(self, stories: Sequence[Story], is_new: bool) -> None:
        self.keys: list[str | None] = [None]
        self.free = bytearray(1)  # 1 for a changed line that is in no move yet
        self._stories, self._starts, self._is_new = stories, [], is_new
        for story in stories:
            keys = story.new_keys if is_new else story.old_keys
            free = bytearray(len(keys) + 1)
            for change in story.changes:
                start, stop = change[2:] if is_new else change[:2]
                free[start:stop] = b"\1" * (stop - start)
            self._starts.append(len(self.keys))
            self.keys += *keys, None
            self.free += free

    def changed(self) -> Iterator[tuple[int, str]]:
        return ((at, key) for at, key in enumerate(self.keys) if key and self.free[at])

    def place(self, start: int, stop: int) -> Place:
        index = bisect_right(self._starts, start) - 1
        return Place(self._stories[index], start - self._starts[index], stop - self._starts[index])

    def is_explained(self, place: Place) -> bool:
        """Whether the lines next to these, on the other side, have nearly all their words."""
        story, first = place.story, 2 * self._is_new
        keys = story.new_keys if self._is_new else story.old_keys
        kept = 0
        index = bisect_right(story.changes, place.start, key=lambda change: change[first + 1])
        for change in story.changes[index : index + place.stop - place.start]:
            start, stop = change[first : first + 2]
            if start < min(stop, place.stop) and (marked := story.marked_in_place(change)):
                kept += sum(
                    shared
                    for pair, shared in marked.links.items()
                    if place.start <= start + pair[self._is_new] < place.stop
                )
        return 100 * kept >= _EXPLAINED * len(
            "".join("".join(keys[place.start : place.stop]).split())
        )


def find_moves(stories: Sequence[Story]) -> None:
    """Tell each story of the moves that start or end in it. No line is in two."""
    removed = {key for s in stories for i1, i2, _, _ in s.changes for key in s.old_keys[i1:i2]}
    again = {
        key
        for story in stories
        for _, _, j1, j2 in story.changes
        for key in removed.intersection(story.new_keys[j1:j2])
        if any(map(str.isalnum, key))
    }
    del removed
    if again:
        _Finder(stories, again).run()


class _Finder:
    def __init__(self, stories: Sequence[Story], seeds: set[str]) -> None:
        self._old, self._new = _Side(stories, False), _Side(stories, True)
        self._stories, self._seeds = stories, seeds

    @cached_property
    def _times(self) -> Counter[tuple[str, str]]:
        return Counter(
            (story.name, key)
            for story in self._stories
            for keys in (story.old_keys, story.new_keys)
            for key in keys
            if key in self._seeds
        )

    def run(self) -> None:
        sources: dict[str, list[int]] = {}
        for i, key in self._old.changed():
            if key in self._seeds:
                sources.setdefault(key, []).append(i)
        # The longest runs of equal lines choose first, and those within a file before the rest.
        runs = []
        reached: dict[int, int] = {}  # by diagonal
        for j, key in self._new.changed():
            for i in places if len(places := sources.get(key, ())) <= _MOST_SOURCES else ():
                if j >= reached.get(j - i, 0):
                    size = self._equal(i, j, 1)
                    reached[j - i] = j + size
                    elsewhere = self._old.place(i, i).story.name != self._new.place(j, j).story.name
                    runs.append((elsewhere, -size, abs(j - i), j, i))
        for _, size, _, j, i in sorted(runs):
            for x, y in zip(range(i, i - size), range(j, j - size)):
                if self._old.free[x] and self._new.free[y]:
                    self._try(x, y)
                    break

    def _equal(self, i: int, j: int, step: int) -> int:
        """How far the lines from (i, j) stay equal, up to the last that changed on both sides."""
        old, new = self._old, self._new
        size = walked = 0
        while (key := old.keys[i]) is not None and key == new.keys[j]:
            walked += 1
            if old.free[i] and new.free[j]:
                size = walked
            # A minimal diff matches a moved block's blank lines to others that lie near.
            elif walked - size > _LONGEST_BREAK or not is_trivial(key):
                break
            i, j = i + step, j + step
        return size

    def _grown(self, i: int, j: int, step: int) -> tuple[int, int]:
        """The first lines, from (i, j) on in this direction, that are not part of the block."""
        while True:
            size = self._equal(i, j, step) * step
            i, j = i + size, j + size
            if not (jump := self._resumes(i, j, step)):
                return i, j
            i, j = i + jump[0] * step, j + jump[1] * step

    def _resumes(self, i: int, j: int, step: int) -> tuple[int, int] | None:
        """How many lines of each side to take in, to get past an edit inside the block."""
        ahead = []
        for side, at in (self._old, i), (self._new, j):
            keys: list[str] = []
            while len(keys) <= _LONGEST_BREAK and side.free[at]:
                keys.append(side.keys[at] or "")
                at += step
            ahead.append(keys)
        old, new = ahead
        jumps = [
            (x + y, x, y)
            for x, key in enumerate(old)
            for y, other in enumerate(new)
            if key == other and not is_trivial(key)
        ]
        if jumps:
            return min(jumps)[1:]
        return (1, 1) if old and new and _are_similar(old[0], new[0]) else None

    def _try(self, i: int, j: int) -> None:
        """The block around these two equal lines: with its edits, or else without."""
        (i1, j1), (i2, j2) = self._grown(i - 1, j - 1, -1), self._grown(i, j, 1)
        if not self._take(i1 + 1, i2, j1 + 1, j2):
            above, below = self._equal(i - 1, j - 1, -1), self._equal(i, j, 1)
            if above + below < i2 - i1 - 1:
                self._take(i - above, i + below, j - above, j + below)

    def _take(self, i1: int, i2: int, j1: int, j2: int) -> bool:
        while i1 < i2 and not (self._old.keys[i1] or "").strip():
            i1, j1 = i1 + 1, j1 + 1
        if i1 == i2:  # a longer block took all but the blank lines
            return False
        while not (self._old.keys[i2 - 1] or "").strip():
            i2, j2 = i2 - 1, j2 - 1
        old, new = self._old.place(i1, i2), self._new.place(j1, j2)
        if not self._has_moved(old, new):
            return False
        move = Move(old, new, *_marks(old, new))
        if not _is_mostly_kept(move):
            return False
        old.story.old_moves.update(dict.fromkeys(range(old.start, old.stop), move))
        new.story.new_moves.update(dict.fromkeys(range(new.start, new.stop), move))
        self._old.keys[i1:i2], self._new.keys[j1:j2] = [None] * (i2 - i1), [None] * (j2 - j1)
        self._old.free[i1:i2], self._new.free[j1:j2] = bytes(i2 - i1), bytes(j2 - j1)
        return True

    def _has_moved(self, old: Place, new: Place) -> bool:
        gone, come = (
            old.story.old_keys[old.start : old.stop],
            new.story.new_keys[new.start : new.stop],
        )
        equal = [key for key in filter(set(gone).__contains__, come) if key.strip()]
        letters = sum(map(str.isalnum, "".join(equal[:_LEAST_LETTERS_BETWEEN_FILES])))
        if old.story.name != new.story.name:
            if letters < _LEAST_LETTERS_BETWEEN_FILES or len(equal) < _LEAST_LINES_BETWEEN_FILES:
                return False
        elif letters + len(equal) - 1 < _LEAST_LETTERS:
            return False
        # One line alone has moved only if no other is like it.
        telling = [key for key in come if any(map(str.isalnum, key))][:2]
        if len(telling) == 1 and self._times[new.story.name, telling[0]] > 2:
            return False
        return not (self._old.is_explained(old) or self._new.is_explained(new))


def _is_mostly_kept(move: Move) -> bool:
    lines = move.old.story.hunk.old[move.old.start : move.old.stop]
    lines = [*lines, *move.new.story.hunk.new[move.new.start : move.new.stop]]
    changed = sum(
        len(line.strip()) if marks is None else sum(stop - start for start, stop in marks)
        for line, marks in zip(lines, move.old_marks + move.new_marks)
    )
    return 100 * changed <= (100 - _LEAST_KEPT) * sum(len(line.strip()) for line in lines)


def _are_similar(old: str, new: str) -> bool:
    a, b = word_traits(old), word_traits(new)
    return old != new and 200 * len(a & b) >= _SIMILAR * (len(a) + len(b))


def _marks(old: Place, new: Place) -> tuple[list[Marks], list[Marks]]:
    gone, come = old.story.old_keys[old.start : old.stop], new.story.new_keys[new.start : new.stop]
    old_marks: list[Marks] = [[] for _ in gone]
    new_marks: list[Marks] = [[] for _ in come]
    if gone != come:
        for i1, i2, j1, j2 in changes_between(align(gone, come).runs, len(gone), len(come)):
            was = old.story.hunk.old[old.start + i1 : old.start + i2]
            now = new.story.hunk.new[new.start + j1 : new.start + j2]
            old_marks[i1:i2], new_marks[j1:j2], _ = mark_block(was, now, new.story.ignore)
    return old_marks, new_marks
