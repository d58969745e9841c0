"""Aligning a hunk's lines as a reader would: whatever their spacing, and by the rare ones.

A minimal diff may match the lines that two similar functions share, and so show a swap as two
edits. A view can afford to give those matches up.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain

from ..compare.hunks import TextHunk
from ..engine.chains import Prices, all_pairs, best_runs
from ..engine.choose import align
from ..engine.runs import Change, Run, changes_between, crowds, moved_by, shifted
from ..place.slide import slide

# Changes this near are realigned together, with half as many lines around them.
_NEAR = 6
_MOST_LINES = 2000
_PAIRS_PER_LINE = 12
# A line that each side has once outweighs six that recur: a lock file's entry has about five.
_RARE, _COMMON, _TRIVIAL = 40, 6, 4
# Shorter lines, such as `else:`, are rare only by chance.
_LEAST_RARE = 7


def is_trivial(line: str) -> bool:
    """Blank, or like a lone brace or `end`."""
    text = line.strip()
    return len(text) <= 3 or not any(map(str.isalnum, text))


def realigned(hunk: TextHunk, old: Sequence[str], new: Sequence[str], freely: bool) -> list[Change]:
    """The changes between these keys. Unless `freely`, context lines stay as they are."""
    a, b = _unspaced(old), _unspaced(new)
    changes: list[Change] = []
    for crowd in crowds(hunk.changes, _NEAR if freely else -1):
        again = _on_both_sides(crowd, a, b)
        if not any(map(str.isalnum, "".join(again))):
            changes += crowd
        elif (weighed := _weighed(hunk, crowd, a, b, _NEAR // 2 if freely else 0)) is not None:
            changes += weighed
        elif len(again) > len(_on_both_sides(crowd, hunk.old, hunk.new)):
            changes += _in_parts(hunk, crowd, a, b)
        else:
            changes += crowd
    return changes


def _unspaced(lines: Sequence[str]) -> list[str]:
    return [line.replace(" ", "") for line in lines]


def _on_both_sides(crowd: list[Change], a: Sequence[str], b: Sequence[str]) -> list[str]:
    """The added lines that were removed too."""
    is_removed = set(chain.from_iterable(a[i1:i2] for i1, i2, _, _ in crowd)).__contains__
    return [key for _, _, j1, j2 in crowd for key in filter(is_removed, b[j1:j2])]


def _in_parts(
    hunk: TextHunk, crowd: list[Change], a: Sequence[str], b: Sequence[str]
) -> Iterator[Change]:
    """For a long stretch that was reformatted: the engine goes first, and its rare lines stay."""
    (top, _, left, _), (_, bottom, _, right) = crowd[0], crowd[-1]
    times = Counter([*a[top:bottom], *b[left:right]])
    runs = shifted(align(a[top:bottom], b[left:right]).runs, top, left)
    loose: list[Run] = []
    for i, j, size in *runs, (bottom, right, 0):
        if size and all(times[key] > 2 for key in a[i : i + size]):
            loose.append((i - top, j - left, size))
            continue
        part = moved_by(changes_between(loose, i - top, j - left), top, left)
        better = _weighed(hunk, [(top, i, left, j)], a, b, 0) if loose else None
        yield from part if better is None else better
        top, left, loose = i + size, j + size, []


def _weighed(
    hunk: TextHunk, crowd: list[Change], a: Sequence[str], b: Sequence[str], margin: int
) -> list[Change] | None:
    (top, _, left, _), (_, bottom, _, right) = crowd[0], crowd[-1]
    before, after = min(margin, top), min(margin, len(a) - bottom)
    rows, columns = slice(top - before, bottom + after), slice(left - before, right + after)
    a, b = a[rows], b[columns]
    n, m = len(a), len(b)
    if n + m > _MOST_LINES or (pairs := all_pairs(a, b, _PAIRS_PER_LINE * (n + m))) is None:
        return None
    in_a, in_b = Counter(a), Counter(b)
    changed = {i - rows.start for i1, i2, _, _ in crowd for i in range(i1, i2)}
    worth = [_worth(key, in_a[key] == in_b[key] == 1, i in changed) for i, key in enumerate(a)]
    runs = best_runs(pairs, Prices(worth, 1, [0] * (n + 1), [0] * (m + 1)))
    old, new = hunk.old[rows], hunk.new[columns]
    changes = slide(changes_between(runs, n, m), a, b, old, new)
    return moved_by(_following_indentation(changes, a, b, old, new), rows.start, columns.start)


def _worth(key: str, is_unique: bool, is_changed: bool) -> int:
    """What the minimal diff matched wins a tie, and is no chance if it is unique."""
    if is_unique and any(map(str.isalnum, key)) and (len(key) > _LEAST_RARE or not is_changed):
        return _RARE + (not is_changed)
    return (_TRIVIAL if is_trivial(key) else _COMMON) + (not is_changed)


def _following_indentation(
    changes: list[Change],
    a: Sequence[str],
    b: Sequence[str],
    old: Sequence[str],
    new: Sequence[str],
) -> list[Change]:
    """Slide each block so that a closing brace is indented along with the lines that it closes."""

    def shift(i: int, j: int) -> int:
        return len(new[j]) - len(old[i])

    placed: list[Change] = []
    for (i1, i2, j1, j2), following in zip(changes, [*changes[1:], (len(a), 0, 0, 0)]):
        ceiling = placed[-1][1] if placed else 0
        if i1 == i2 or j1 == j2:
            while i1 > ceiling and i2 < following[0] and a[i1] == b[j1] and a[i1].strip():
                if not shift(i1, j1) == shift(i1 - 1, j1 - 1) != 0:
                    break
                i1, i2, j1, j2 = i1 + 1, i2 + 1, j1 + 1, j2 + 1
        placed.append((i1, i2, j1, j2))
    return placed
