"""Blocks that were removed in one place and added in another, indented or edited or not.

1. The *seeds* are the lines with a word in them that were both removed and added.
2. Each run of equal lines through a seed is grown across small edits (candidates.py).
3. The block is a move if it is too long for chance, is not explained by the lines that stand
   opposite it, and keeps most of its text. Longer runs choose first, and no line is in two moves.
"""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence

from ...engine.align import align
from ...engine.runs import Change, changes_between
from ...text.tokens import has_word
from ..analysis import AlignedHunk, Move, Place
from ..words.indentation import odd_shifts, shifts_of, with_indentation
from ..words.marks import mark_block, opposite_lines

# Fewer letters and digits than this are too likely to recur by chance. Git draws the same line.
_LEAST_LETTERS = 20
# Between files, imports and other boilerplate recur too.
_LEAST_LETTERS_BETWEEN_FILES, _LEAST_LINES_BETWEEN_FILES = 50, 3
# Lines of which this percentage of the text is still there, where they stand, have not moved.
_EXPLAINED_PERCENT = 80
# With more than this percentage of its text changed, a block is another one that shares some lines.
_MOST_CHANGED_PERCENT = 40


def find_moves(hunks: Sequence[AlignedHunk]) -> Iterator[Move]:
    if not (seeds := _seeds(hunks)):
        return
    from .candidates import Candidates

    candidates, judge = Candidates(hunks, seeds), _Judge(hunks, seeds)
    for i, j in candidates.starting_points():
        for block in candidates.blocks_around(i, j):
            old = candidates.old.place(block.old_start, block.old_stop)
            new = candidates.new.place(block.new_start, block.new_stop)
            if judge.has_moved(old, new) and (move := _marked_move(old, new)):
                candidates.take(block)
                yield move
                break


def _seeds(hunks: Sequence[AlignedHunk]) -> set[str]:
    removed: set[str] = set()
    for aligned in hunks:
        for change in aligned.changes:
            removed.update(aligned.old_keys[change.old])
    again: set[str] = set()
    for aligned in hunks:
        for change in aligned.changes:
            again |= removed.intersection(aligned.new_keys[change.new])
    return set(filter(has_word, again))


class _Judge:
    def __init__(self, hunks: Sequence[AlignedHunk], seeds: set[str]) -> None:
        # How often each seed occurs in each file, on both sides together.
        self._occurrences = Counter(
            (aligned.name, key)
            for aligned in hunks
            for keys in (aligned.old_keys, aligned.new_keys)
            for key in filter(seeds.__contains__, keys)
        )
        # The changes that might explain a line, since the lines opposite are not all seeds too.
        self._edits = {
            (aligned, is_new): [
                change
                for change in aligned.changes
                if change.side(is_new) and not seeds.issuperset(_opposite(aligned, change, is_new))
            ]
            for aligned in hunks
            for is_new in (False, True)
        }

    def has_moved(self, old: Place, new: Place) -> bool:
        return not (self._may_be_boilerplate(old, new) or any(map(self._is_explained, (old, new))))

    def _may_be_boilerplate(self, old: Place, new: Place) -> bool:
        """Whether the lines that the two share could have been written twice, as `return None`."""
        added, name = new.keys, new.aligned.name
        equal = [key for key in filter(set(old.keys).__contains__, added) if key.strip()]
        letters = sum(map(str.isalnum, "".join(equal[:_LEAST_LETTERS_BETWEEN_FILES])))
        if old.aligned.name != name:
            if letters < _LEAST_LETTERS_BETWEEN_FILES or len(equal) < _LEAST_LINES_BETWEEN_FILES:
                return True
        elif letters + len(equal) - 1 < _LEAST_LETTERS:  # each line break counts as a letter
            return True
        # One line alone has moved only if no other is like it.
        worded = list(filter(has_word, added))
        return len(worded) == 1 and self._occurrences[name, worded[0]] > 2

    def _is_explained(self, place: Place) -> bool:
        """Whether the lines opposite these have nearly all their words, as after re-wrapping."""
        aligned, is_new, start, stop = place
        if not (changes := self._edits[aligned, is_new]):
            return False
        first = bisect_right(changes, start, key=lambda change: change.side(is_new).stop)
        kept = 0
        for change in changes[first : first + place.size]:
            lines = change.side(is_new)
            if lines.start < stop and (marks := aligned.marks_in_place(change)):
                for (x, y), shared in marks.links.items():
                    if start <= lines[y if is_new else x] < stop:
                        kept += shared
        characters = len("".join("".join(place.keys).split()))
        return 100 * kept >= _EXPLAINED_PERCENT * characters


def _opposite(aligned: AlignedHunk, change: Change, is_new: bool) -> Iterator[str]:
    """The lines with a word in them, on the change's other side."""
    keys = aligned.old_keys[change.old] if is_new else aligned.new_keys[change.new]
    return filter(has_word, keys)


def _marked_move(old: Place, new: Place) -> Move | None:
    """The move between two places, with its marks; None if too much of the text changed."""
    move = Move(old, new, [[] for _ in range(old.size)], [[] for _ in range(new.size)])
    if old.lines == new.lines:
        return move
    pairs = _mark_words(move)
    if not _is_mostly_kept(move):
        return None
    _mark_indentation(move, pairs)
    return move


def _mark_words(move: Move) -> list[tuple[int, int]]:
    """Mark the words that changed in a move, and return the lines that became each other.

    The lines are counted from the starts of the two places.
    """
    a, b = move.old.keys, move.new.keys
    if a == b:
        return list(zip(range(len(a)), range(len(b))))
    old, new, runs = move.old.lines, move.new.lines, align(a, b).runs
    pairs = [(i + offset, j + offset) for i, j, size in runs for offset in range(size)]
    for change in changes_between(runs, len(a), len(b)):
        marks = mark_block(old[change.old], new[change.new], move.new.aligned.token_rules)
        move.old_marks[change.old], move.new_marks[change.new] = marks.old, marks.new
        top, left = change.old_start, change.new_start
        pairs += [(top + x, left + y) for x, y in opposite_lines(marks.links)]
    return sorted(pairs)


def _mark_indentation(move: Move, pairs: list[tuple[int, int]]) -> None:
    old, new = move.old.lines, move.new.lines
    shifts, ignore = shifts_of(pairs, old, new), move.new.aligned.ignore
    # One line that moves alone has no neighbours to differ from.
    if len(shifts) < 2 or ignore.all_space or ignore.space_change:
        return
    for x, y, _, _ in odd_shifts(shifts, old, new):
        move.old_marks[x] = with_indentation(move.old_marks[x], old[x], new[y])
        move.new_marks[y] = with_indentation(move.new_marks[y], new[y], old[x])


def _is_mostly_kept(move: Move) -> bool:
    lines = [*move.old.lines, *move.new.lines]
    changed = sum(
        len(line.strip()) if marks is None else sum(stop - start for start, stop in marks)
        for line, marks in zip(lines, move.old_marks + move.new_marks)
    )
    return 100 * changed <= _MOST_CHANGED_PERCENT * sum(len(line.strip()) for line in lines)
