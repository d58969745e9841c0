"""Blocks that were removed in one place and added in another, indented or edited or not.

1. The *seeds* are the lines with a word in them that were both removed and added.
2. Each run of equal lines through a seed is grown across small edits (move_candidates.py).
3. The block is a move if it is too long for chance, is not explained by the lines that stand
   opposite it, and keeps most of its text. Longer runs choose first, and no line is in two moves.
"""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence

from ..engine.choose import align
from ..engine.runs import changes_between
from ..text.tokens import has_word
from .analysis import AlignedHunk, Move, Place
from .marks import Marks, mark_block
from .move_candidates import Candidates

# Fewer letters and digits than this are too likely to recur by chance. Git draws the same line.
_LEAST_LETTERS = 20
# Between files, imports and other boilerplate recur too.
_LEAST_LETTERS_BETWEEN_FILES, _LEAST_LINES_BETWEEN_FILES = 50, 3
# Lines of which this percentage of the text is still there, where they stand, have not moved.
_EXPLAINED_PERCENT = 80
# With more than this percentage of its text changed, a block is another one that shares some lines.
_MOST_CHANGED_PERCENT = 40

# How often each seed occurs, on both sides together, by (file name, line).
_Occurrences = Counter[tuple[str, str]]


def find_moves(hunks: Sequence[AlignedHunk]) -> Iterator[Move]:
    if not (seeds := _seeds(hunks)):
        return
    occurrences = Counter(
        (aligned.name, key)
        for aligned in hunks
        for keys in (aligned.old_keys, aligned.new_keys)
        for key in filter(seeds.__contains__, keys)
    )
    candidates = Candidates(hunks)
    for i, j in candidates.starting_points(seeds):
        for block in candidates.blocks_around(i, j):
            old = candidates.old.place(block.old_start, block.old_stop)
            new = candidates.new.place(block.new_start, block.new_stop)
            if move := _as_move(old, new, occurrences):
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


def _as_move(old: Place, new: Place, occurrences: _Occurrences) -> Move | None:
    if _may_be_chance(old, new, occurrences) or _is_explained(old) or _is_explained(new):
        return None
    move = Move(old, new, *_marks(old, new))
    return move if _is_mostly_kept(move) else None


def _may_be_chance(old: Place, new: Place, occurrences: _Occurrences) -> bool:
    """Whether the lines that the two share could well have been written twice, as `return None`."""
    added = new.keys
    equal = [key for key in filter(set(old.keys).__contains__, added) if key.strip()]
    letters = sum(map(str.isalnum, "".join(equal[:_LEAST_LETTERS_BETWEEN_FILES])))
    if old.aligned.name != new.aligned.name:
        if letters < _LEAST_LETTERS_BETWEEN_FILES or len(equal) < _LEAST_LINES_BETWEEN_FILES:
            return True
    elif letters + len(equal) - 1 < _LEAST_LETTERS:  # each line break counts as a letter
        return True
    # One line alone has moved only if no other is like it.
    worded = list(filter(has_word, added))
    return len(worded) == 1 and occurrences[new.aligned.name, worded[0]] > 2


def _is_explained(place: Place) -> bool:
    """Whether the lines opposite these have nearly all their words, as after re-wrapping."""
    aligned, is_new, start, stop = place
    first = bisect_right(aligned.changes, start, key=lambda change: change.side(is_new).stop)
    kept = 0
    for change in aligned.changes[first : first + place.size]:
        lines = change.side(is_new)
        if lines and lines.start < stop and (marks := aligned.marks_in_place(change)):
            for (x, y), shared in marks.links.items():
                if start <= lines[y if is_new else x] < stop:
                    kept += shared
    characters = len("".join("".join(place.keys).split()))
    return 100 * kept >= _EXPLAINED_PERCENT * characters


def _marks(old: Place, new: Place) -> tuple[list[Marks], list[Marks]]:
    a, b = old.keys, new.keys
    old_marks: list[Marks] = [[] for _ in a]
    new_marks: list[Marks] = [[] for _ in b]
    if a != b:
        old_lines, new_lines = old.lines, new.lines
        for change in changes_between(align(a, b).runs, len(a), len(b)):
            marks = mark_block(old_lines[change.old], new_lines[change.new], new.aligned.ignore)
            old_marks[change.old], new_marks[change.new] = marks.old, marks.new
    return old_marks, new_marks


def _is_mostly_kept(move: Move) -> bool:
    lines = [*move.old.lines, *move.new.lines]
    changed = sum(
        len(line.strip()) if marks is None else sum(stop - start for start, stop in marks)
        for line, marks in zip(lines, move.old_marks + move.new_marks)
    )
    return 100 * changed <= _MOST_CHANGED_PERCENT * sum(len(line.strip()) for line in lines)
