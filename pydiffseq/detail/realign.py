"""Aligning a hunk's lines as a reader would: whatever their spacing, and by the rare ones.

A minimal diff may match the lines that two similar functions share, and so show a swap as two
edits. A view can afford to give those matches up.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain

from ..compare.hunks import TextHunk
from ..engine.align import align
from ..engine.chains import Prices, all_pairs, best_runs
from ..engine.runs import Change, Run, changes_between, extent, group_changes, moved_by, shifted
from ..place.slide import slide
from ..text.tokens import has_word, is_trivial

# Changes with at most this many lines between them are realigned together, with half as many
# lines around them: the default context, so that a hunk is one group.
_NEAR = 6
# Weighing every pair of equal lines stays under about 50 ms within these limits.
_MOST_LINES, _PAIRS_PER_LINE = 2000, 12
# What matching a line is worth. One that each side has once outweighs six that recur, since an
# entry in a lock file has about five.
_RARE, _COMMON, _TRIVIAL = 40, 6, 4
# In characters. Lines no longer than this, such as `else:`, are rare only by chance.
_SHORT_LINE = 7


def realigned(
    hunk: TextHunk, old: Sequence[str], new: Sequence[str], keeps_signs: bool
) -> list[Change]:
    """The changes between these keys. If it `keeps_signs`, context lines stay as they are.

    A group of changes is aligned again only if it removes a line and adds the same one, spacing
    aside. That is so for a block that was indented, and for two functions that swapped.
    """
    a, b = _unspaced(old), _unspaced(new)
    near, margin = (-1, 0) if keeps_signs else (_NEAR, _NEAR // 2)
    changes: list[Change] = []
    for group in group_changes(hunk.changes, near):
        again = _on_both_sides(group, a, b)
        if not has_word("".join(again)):
            changes += group
        elif (weighed := _weighed(hunk, group, a, b, margin)) is not None:
            changes += weighed
        elif len(again) > len(_on_both_sides(group, hunk.old, hunk.new)):
            changes += _in_parts(hunk, group, a, b)
        else:
            changes += group
    return changes


def _unspaced(lines: Sequence[str]) -> list[str]:
    return [line.replace(" ", "") for line in lines]


def _on_both_sides(group: list[Change], a: Sequence[str], b: Sequence[str]) -> list[str]:
    """The added lines that were removed too."""
    is_removed = set(chain.from_iterable(a[i1:i2] for i1, i2, _, _ in group)).__contains__
    return [key for _, _, j1, j2 in group for key in filter(is_removed, b[j1:j2])]


def _in_parts(
    hunk: TextHunk, group: list[Change], a: Sequence[str], b: Sequence[str]
) -> Iterator[Change]:
    """The changes of a stretch that is too long to weigh whole, as after reformatting.

    The engine goes first. Its rare lines stay, and what lies between them is weighed.
    """
    top, bottom, left, right = extent(group)
    times = Counter([*a[top:bottom], *b[left:right]])
    runs = shifted(align(a[top:bottom], b[left:right]).runs, top, left)
    loose: list[Run] = []
    for i, j, size in *runs, (bottom, right, 0):
        if size and all(times[key] > 2 for key in a[i : i + size]):
            loose.append((i - top, j - left, size))
            continue
        part = moved_by(changes_between(loose, i - top, j - left), top, left)
        better = _weighed(hunk, [Change(top, i, left, j)], a, b, 0) if loose else None
        yield from part if better is None else better
        top, left, loose = i + size, j + size, []


def _weighed(
    hunk: TextHunk, group: list[Change], a: Sequence[str], b: Sequence[str], margin: int
) -> list[Change] | None:
    """The changes around the most valuable matches; None if there are too many to weigh."""
    top, bottom, left, right = extent(group)
    before, after = min(margin, top), min(margin, len(a) - bottom)
    rows, columns = slice(top - before, bottom + after), slice(left - before, right + after)
    a, b = a[rows], b[columns]
    n, m = len(a), len(b)
    if n + m > _MOST_LINES or (pairs := all_pairs(a, b, _PAIRS_PER_LINE * (n + m))) is None:
        return None
    in_a, in_b = Counter(a), Counter(b)
    changed = {i - rows.start for i1, i2, _, _ in group for i in range(i1, i2)}
    worth = [_worth(key, in_a[key] == in_b[key] == 1, i in changed) for i, key in enumerate(a)]
    runs = best_runs(pairs, Prices(worth, 1, [0] * (n + 1), [0] * (m + 1)))
    old, new = hunk.old[rows], hunk.new[columns]
    changes = slide(changes_between(runs, n, m), a, b, old, new)
    return moved_by(_following_indentation(changes, a, b, old, new), rows.start, columns.start)


def _worth(key: str, is_unique: bool, is_changed: bool) -> int:
    """What the minimal diff matched wins a tie, and is no chance if it is unique."""
    if is_unique and has_word(key) and (len(key) > _SHORT_LINE or not is_changed):
        return _RARE + (not is_changed)
    return (_TRIVIAL if is_trivial(key) else _COMMON) + (not is_changed)


def _following_indentation(
    changes: list[Change],
    a: Sequence[str],
    b: Sequence[str],
    old: Sequence[str],
    new: Sequence[str],
) -> list[Change]:
    """Slide each block so that a closing brace is indented along with the lines that it closes.

    When a loop is wrapped in an `if`, its `}` becomes the indented one, and the outer `}` is new.
    """

    def follows_line_above(i: int, j: int) -> bool:
        shift, shift_above = len(new[j]) - len(old[i]), len(new[j - 1]) - len(old[i - 1])
        return a[i] == b[j] and bool(a[i].strip()) and shift == shift_above != 0

    placed: list[Change] = []
    floors = [change.old_start for change in changes[1:]] + [len(a)]
    for (i1, i2, j1, j2), floor in zip(changes, floors):
        ceiling = placed[-1].old_stop if placed else 0
        if i1 == i2 or j1 == j2:
            while i1 > ceiling and i2 < floor and follows_line_above(i1, j1):
                i1, i2, j1, j2 = i1 + 1, i2 + 1, j1 + 1, j2 + 1
        placed.append(Change(i1, i2, j1, j2))
    return placed
