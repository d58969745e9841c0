"""Realign the lines of a hunk for display, ignoring spaces and preferring unique lines.

A minimal diff is not always the clearest one. It treats a re-indented line as a different line, and
when two similar functions swap places, it matches their common lines and shows two edits instead of
a move. A patch has to stay minimal, but a view can give those matches up.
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

# Changes with at most this many lines between them are realigned together, along with half as many
# lines above and below. With the default context, that makes each hunk one group.
_NEAR = 6
# These limits bound the work of scoring every pair of equal lines to roughly 50 ms.
_MOST_LINES, _PAIRS_PER_LINE = 2000, 12
# These are the scores for matching a line. A unique line outweighs six common ones, because an
# entry in a lock file has about five lines that recur in other entries.
_UNIQUE, _COMMON, _TRIVIAL = 40, 6, 4
# A line of at most this many characters, such as `else:`, is unique only by coincidence.
_SHORT_LINE = 7


def realigned(
    hunk: TextHunk, old: Sequence[str], new: Sequence[str], keeps_signs: bool
) -> list[Change]:
    """Return the hunk's changes after realignment. The lines between them may differ in spaces.

    `old` and `new` are the keys of the hunk's lines, without indentation. A group of nearby changes
    is realigned only if it removes a line with a word in it and adds the same line, spaces aside.
    If `keeps_signs` is true, each change is realigned alone, so that context lines remain context.
    """
    a, b = _without_spaces(old), _without_spaces(new)
    near, margin = (-1, 0) if keeps_signs else (_NEAR, _NEAR // 2)
    changes: list[Change] = []
    for group in group_changes(hunk.changes, near):
        again = _on_both_sides(group, a, b)
        if not has_word("".join(again)):
            changes += group
        elif (scored := _best_scoring(hunk, group, a, b, margin)) is not None:
            changes += scored
        elif len(again) > len(_on_both_sides(group, hunk.old, hunk.new)):
            changes += _in_parts(hunk, group, a, b)
        else:
            changes += group
    return changes


def _without_spaces(lines: Sequence[str]) -> list[str]:
    return [line.replace(" ", "") for line in lines]


def _on_both_sides(group: list[Change], a: Sequence[str], b: Sequence[str]) -> list[str]:
    """Return each line that these changes add to `b`, if they also remove an equal one from `a`.

    The lines are in the order of `b`, and one that is added twice is listed twice.
    """
    removed = set(chain.from_iterable(a[i1:i2] for i1, i2, _, _ in group))
    return [key for _, _, j1, j2 in group for key in b[j1:j2] if key in removed]


def _in_parts(
    hunk: TextHunk, group: list[Change], a: Sequence[str], b: Sequence[str]
) -> Iterator[Change]:
    """Yield the realigned changes of a group that is too long to score at once.

    The ordinary diff engine aligns the group first. Its runs that contain a unique line are kept,
    and each stretch between two such runs is then scored separately, if it is short enough.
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
        better = _best_scoring(hunk, [Change(top, i, left, j)], a, b, 0) if loose else None
        yield from part if better is None else better
        top, left, loose = i + size, j + size, []


def _best_scoring(
    hunk: TextHunk, group: list[Change], a: Sequence[str], b: Sequence[str], margin: int
) -> list[Change] | None:
    """Return the changes of the best-scoring alignment, or None if the group is too large.

    The alignment covers the group and `margin` lines above and below it. Each matched line scores
    as `_line_score` says, and each change costs one point.
    """
    top, bottom, left, right = extent(group)
    before, after = min(margin, top), min(margin, len(a) - bottom)
    rows, columns = slice(top - before, bottom + after), slice(left - before, right + after)
    a, b = a[rows], b[columns]
    n, m = len(a), len(b)
    if n + m > _MOST_LINES:
        return None
    pairs = all_pairs(a, b, _PAIRS_PER_LINE * (n + m))
    if pairs is None:
        return None
    in_a, in_b = Counter(a), Counter(b)
    changed = {i - rows.start for i1, i2, _, _ in group for i in range(i1, i2)}
    scores = [
        _line_score(key, in_a[key] == in_b[key] == 1, i in changed) for i, key in enumerate(a)
    ]
    runs = best_runs(pairs, Prices(scores, 1, [0] * (n + 1), [0] * (m + 1)))
    old, new = hunk.old[rows], hunk.new[columns]
    changes = slide(changes_between(runs, n, m), a, b, old, new)
    return moved_by(_following_indentation(changes, a, b, old, new), rows.start, columns.start)


def _line_score(key: str, is_unique: bool, is_changed: bool) -> int:
    """Return the score for matching a line: high if it is unique, and lowest if it is trivial.

    `is_unique` means that each side has the line once. A short line gains from that only if the
    original diff matched it too. Any line that the original diff matched gets an extra point, to
    break ties.
    """
    tie_breaker = 0 if is_changed else 1
    if is_unique and has_word(key) and (len(key) > _SHORT_LINE or not is_changed):
        return _UNIQUE + tie_breaker
    return (_TRIVIAL if is_trivial(key) else _COMMON) + tie_breaker


def _following_indentation(
    changes: list[Change],
    a: Sequence[str],
    b: Sequence[str],
    old: Sequence[str],
    new: Sequence[str],
) -> list[Change]:
    """Return the changes, slid down so that closing braces are re-indented with their block.

    When a loop is wrapped in an `if`, its old `}` could match either new `}`. An insertion or
    deletion slides down while its first line can be matched with the same change of indentation as
    the line above. So the old `}` becomes the inner one, and the outer `}` is new. `a` and `b` are
    the keys of the lines `old` and `new`.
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
