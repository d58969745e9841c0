"""Find blocks of lines that moved, even if they were also re-indented or slightly edited.

1. Collect the *reappearing* lines: those that contain a word, and were both removed and added.
2. Grow each run of equal lines that starts at one, across small edits (move_candidates.py).
3. Accept the block as a move if it is too long to be a coincidence, if its text is not simply
   still in place on other lines, and if most of its text is unchanged.

No line is in more than one move.
"""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence

from ..engine.align import align
from ..engine.runs import Change, changes_between
from ..text.tokens import has_word
from .analysis import AlignedHunk, LineRange, Move
from .words.indentation import odd_shifts, shifts_of, with_indentation
from .words.marks import mark_block, opposite_lines

# A block with fewer letters and digits than this may recur by coincidence. Git has the same limit.
_LEAST_LETTERS = 20
# The limits between files are higher, because imports and other boilerplate recur there.
_LEAST_LETTERS_BETWEEN_FILES, _LEAST_LINES_BETWEEN_FILES = 50, 3
# Lines have not moved if this percentage of their text is matched where they stand.
_EXPLAINED_PERCENT = 80
# If more than this percentage of the text changed, the two blocks merely share some lines.
_MOST_CHANGED_PERCENT = 40


def find_moves(hunks: Sequence[AlignedHunk]) -> Iterator[Move]:
    """Yield the moves within and between these hunks, in order of preference."""
    reappearing = _reappearing_lines(hunks)
    if not reappearing:
        return
    from .move_candidates import Candidates

    candidates, judge = Candidates(hunks, reappearing), _Judge(hunks, reappearing)
    for i, j in candidates.starting_points():
        for block in candidates.blocks_around(i, j):
            old = candidates.old.line_range(block.old_start, block.old_stop)
            new = candidates.new.line_range(block.new_start, block.new_stop)
            if judge.has_moved(old, new) and (move := _marked_move(old, new)):
                candidates.take(block)
                yield move
                break


def _reappearing_lines(hunks: Sequence[AlignedHunk]) -> set[str]:
    """Return the keys of the lines that contain a word, and were both removed and added."""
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
    """Decides whether a candidate block really moved."""

    def __init__(self, hunks: Sequence[AlignedHunk], reappearing: set[str]) -> None:
        # Count how often each reappearing line occurs in the hunks of each file, on both sides.
        self._occurrences = Counter(
            (aligned.name, key)
            for aligned in hunks
            for keys in (aligned.old_keys, aligned.new_keys)
            for key in filter(reappearing.__contains__, keys)
        )
        # A change can explain a line only if its other side has text that did not simply move.
        self._explaining_changes = {
            (aligned, is_new): [
                change
                for change in aligned.changes
                if change.side(is_new)
                and not reappearing.issuperset(_opposite(aligned, change, is_new))
            ]
            for aligned in hunks
            for is_new in (False, True)
        }

    def has_moved(self, old: LineRange, new: LineRange) -> bool:
        """Return False if the block may be boilerplate, or its text is still in place."""
        return not (self._may_be_boilerplate(old, new) or any(map(self._is_explained, (old, new))))

    def _may_be_boilerplate(self, old: LineRange, new: LineRange) -> bool:
        """Return True if the equal lines are so slight that they may have been written twice.

        That is so if they have few letters and digits, as `return None` has. It is also so if the
        block has only one line with a word in it, and the hunks of the new file have that line more
        than twice.
        """
        added, name = new.keys, new.aligned.name
        equal = [key for key in filter(set(old.keys).__contains__, added) if key.strip()]
        letters = sum(map(str.isalnum, "".join(equal[:_LEAST_LETTERS_BETWEEN_FILES])))
        if old.aligned.name != name:
            if letters < _LEAST_LETTERS_BETWEEN_FILES or len(equal) < _LEAST_LINES_BETWEEN_FILES:
                return True
        elif letters + len(equal) - 1 < _LEAST_LETTERS:  # each line break counts as a letter
            return True
        # A single line has moved only if it occurs once on each side.
        worded = list(filter(has_word, added))
        return len(worded) == 1 and self._occurrences[name, worded[0]] > 2

    def _is_explained(self, line_range: LineRange) -> bool:
        """Return True if most of these lines' text is matched within the changes that they are in.

        After a paragraph is rewrapped, one of its lines may equal a line elsewhere, but it has not
        moved.
        """
        aligned, is_new, start, stop = line_range
        changes = self._explaining_changes[aligned, is_new]
        if not changes:
            return False
        first = bisect_right(changes, start, key=lambda change: change.side(is_new).stop)
        kept = 0
        for change in changes[first : first + line_range.size]:
            lines = change.side(is_new)
            if lines.start < stop and (marks := aligned.marks_in_place(change)):
                for (x, y), shared in marks.links.items():
                    if start <= lines[y if is_new else x] < stop:
                        kept += shared
        characters = len("".join("".join(line_range.keys).split()))
        return 100 * kept >= _EXPLAINED_PERCENT * characters


def _opposite(aligned: AlignedHunk, change: Change, is_new: bool) -> Iterator[str]:
    """Return the keys of the lines with a word in them, from the other side of a change.

    Those are its old lines if `is_new` is true, and otherwise its new lines.
    """
    keys = aligned.old_keys[change.old] if is_new else aligned.new_keys[change.new]
    return filter(has_word, keys)


def _marked_move(old: LineRange, new: LineRange) -> Move | None:
    """Return the move between two ranges with its marks, or None if too much text changed."""
    move = Move(old, new, [[] for _ in range(old.size)], [[] for _ in range(new.size)])
    if old.lines == new.lines:
        return move
    pairs = _mark_tokens(move)
    if not _is_mostly_kept(move):
        return None
    _mark_indentation(move, pairs)
    return move


def _mark_tokens(move: Move) -> list[tuple[int, int]]:
    """Store the marks of a move's changed tokens in it, and return its (old, new) line pairs.

    The indexes count from the first line of each end of the move.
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
    """Add marks to a move for the lines whose indentation changed unlike that of the others."""
    old, new = move.old.lines, move.new.lines
    shifts, ignore = shifts_of(pairs, old, new), move.new.aligned.ignore
    # A single line has no neighbours to compare its shift with.
    if len(shifts) < 2 or ignore.all_space or ignore.space_change:
        return
    for x, y, _, _ in odd_shifts(shifts, old, new):
        move.old_marks[x] = with_indentation(move.old_marks[x], old[x], new[y])
        move.new_marks[y] = with_indentation(move.new_marks[y], new[y], old[x])


def _is_mostly_kept(move: Move) -> bool:
    """Return True if at most 40% of a move's text, counting both ends, is marked as changed."""
    lines = [*move.old.lines, *move.new.lines]
    changed = sum(
        len(line.strip()) if marks is None else sum(stop - start for start, stop in marks)
        for line, marks in zip(lines, move.old_marks + move.new_marks)
    )
    return 100 * changed <= _MOST_CHANGED_PERCENT * sum(len(line.strip()) for line in lines)
