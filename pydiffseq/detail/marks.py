"""One block of changed lines: what to mark in each line, and which lines sit opposite."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..engine.runs import Change, Run, changes_between, common_ends
from ..text.graphemes import clusters
from ..text.ignore import Ignore
from ..text.tokens import SPACE, indentation
from .matching import match_words
from .tokens import Tokens, changed_leaders, line_links

# Half-open ranges of code points, ascending.
Ranges = list[tuple[int, int]]
# The changed parts of a line, or None for a line that is changed as a whole.
Marks = Ranges | None

# A word this long is data, such as a hash, in which the eye cannot find the change unaided.
_LONG_WORD = 32


# For each old and new line that share words, in order, how many characters they share.
Links = dict[tuple[int, int], int]


class BlockMarks(NamedTuple):
    old: list[Marks]
    new: list[Marks]
    links: Links


def marks_of_fields(fields: Sequence[list[Change]]) -> BlockMarks:
    """For lines that each differ from the one opposite in these stretches."""
    return BlockMarks(
        [[(i1, i2) for i1, i2, _, _ in line if i1 < i2] for line in fields],
        [[(j1, j2) for _, _, j1, j2 in line if j1 < j2] for line in fields],
        {(line, line): 1 for line in range(len(fields))},
    )


def mark_block(
    old_lines: Sequence[str], new_lines: Sequence[str], ignore: Ignore, delimiter: str | None = None
) -> BlockMarks:
    marked = BlockMarks([None] * len(old_lines), [None] * len(new_lines), {})
    if not old_lines or not new_lines:
        return marked
    old, new = Tokens(old_lines, ignore, delimiter), Tokens(new_lines, ignore, delimiter)
    runs = match_words(old, new)
    if not runs:
        return _edited_data(old, new) or marked
    marked.links.update(line_links(old, new, runs))
    for x, y in marked.links:
        marked.old[x], marked.new[y] = [], []
    spans = [*_changed_words(old, new, runs, delimiter), *_changed_spaces(old, new, runs, ignore)]
    spans.sort()
    old_leaders, new_leaders = changed_leaders(old, new, marked.links)
    _spread([span[:2] for span in spans], old, old_leaders, marked.old)
    _spread([span[2:] for span in spans], new, new_leaders, marked.new)
    return marked


def _edited_data(old: Tokens, new: Tokens) -> BlockMarks | None:
    """The marks of a line that is little but one long word, if most of that is still there."""
    if not (len(old.lines) == len(new.lines) == 1 and len(old.words) == len(new.words)):
        return None
    differing = [at for at, (was, now) in enumerate(zip(old.words, new.words)) if was != now]
    if len(differing) != 1 or len(was := old.words[at := differing[0]]) <= _LONG_WORD:
        return None
    span = Change(old.starts[at], old.ends[at + 1], new.starts[at], new.ends[at + 1])
    i1, i2, j1, j2 = _narrowed(was, new.words[at], span)
    if 2 * (i2 - i1) > len(was):
        return None
    return BlockMarks(
        [[(i1, i2)] * (i1 < i2)], [[(j1, j2)] * (j1 < j2)], {(0, 0): len(was) - i2 + i1}
    )


def _changed_words(
    old: Tokens, new: Tokens, runs: list[Run], delimiter: str | None
) -> Iterator[Change]:
    for i1, i2, j1, j2 in changes_between(runs, len(old.words), len(new.words)):
        if i1 == i2:
            added, lost_space = _with_its_space(new, j1, j2, old, i1)
            yield Change(*lost_space, *added)
        elif j1 == j2:
            removed, new_space = _with_its_space(old, i1, i2, new, j1)
            yield Change(*removed, *new_space)
        else:
            span = Change(old.starts[i1], old.ends[i2], new.starts[j1], new.ends[j2])
            if i2 - i1 == j2 - j1 == 1 and len(old.words[i1]) > _LONG_WORD and not delimiter:
                span = _narrowed(old.words[i1], new.words[j1], span)
            yield span


def _with_its_space(
    side: Tokens, first: int, stop: int, other: Tokens, at: int
) -> tuple[tuple[int, int], tuple[int, int]]:
    """The span of words that one side alone has, and of a space whose place they take."""
    start, end = side.starts[first], side.ends[stop]
    before, after, kept = side.gaps[first], side.gaps[stop], other.gaps[at]
    if before == kept and after == " ":
        end += 1
    elif after == kept and before == " ":
        start -= 1
    replaces_space = not (before or after or "\n" in kept)
    return (start, end), (other.ends[at], other.starts[at] if replaces_space else other.ends[at])


def _narrowed(old: str, new: str, span: Change) -> Change:
    """The span of two words without the clusters that they start and end with alike."""
    a, b = list(clusters(old)), list(clusters(new))
    head, tail = common_ends(a, b)
    head, tail = sum(map(len, a[:head])), sum(map(len, a[len(a) - tail :]))
    i1, i2, j1, j2 = span
    return Change(i1 + head, i2 - tail, j1 + head, j2 - tail)


def _changed_spaces(old: Tokens, new: Tokens, runs: list[Run], ignore: Ignore) -> Iterator[Change]:
    """White space that changed after a kept word: within a line, or at the end of both."""
    for i, j, size in runs:
        if old.gaps[i + 1 : i + size + 1] == new.gaps[j + 1 : j + size + 1]:
            continue
        for x, y in zip(range(i + 1, i + size + 1), range(j + 1, j + size + 1)):
            if old.gaps[x] == new.gaps[y]:
                continue
            was, old_ends, _ = old.gap(x).partition("\n")
            now, new_ends, _ = new.gap(y).partition("\n")
            at_end = bool(old_ends or x == len(old.words)), bool(new_ends or y == len(new.words))
            if was == now or at_end[0] != at_end[1] or (was + now).strip():
                continue
            is_between_kept = at_end[0] or x < i + size
            if is_between_kept and not ignore.covers_space(was, now, at_end[0]):
                yield Change(
                    old.ends[x], old.ends[x] + len(was), new.ends[y], new.ends[y] + len(now)
                )


def _spread(spans: Ranges, side: Tokens, leaders: set[int], marks: list[Marks]) -> None:
    """Give each line that keeps a word its share of the spans."""
    starts = side.line_starts
    for line in leaders:
        if (ranges := marks[line]) is not None:
            ranges.append(side.leaders[line])
    for start, stop in spans:
        if start == stop:
            continue
        first, last = bisect_right(starts, start) - 1, bisect_right(starts, stop - 1) - 1
        # The lines between these two keep no word.
        for line in {first, last}:
            if (ranges := marks[line]) is None:
                continue
            text, left, right = side.lines[line], start - starts[line], stop - starts[line]
            if line < last:
                right = len(text.rstrip(SPACE))
            if line > first:
                left = len(text) - len(text[side.leaders.get(line, (0, 0))[1] :].lstrip(SPACE))
            if ranges and not text[ranges[-1][1] : left].strip():
                left = ranges.pop()[0]
            if left < right:
                ranges.append((left, right))


def opposite_lines(links: dict[tuple[int, int], int]) -> list[tuple[int, int]]:
    """Lines that are mostly the same, and the first lines of each stretch that was re-wrapped."""
    if len(links) < 2:
        return list(links)
    old_kept: Counter[int] = Counter()
    new_kept: Counter[int] = Counter()
    for (x, y), shared in links.items():
        old_kept[x] += shared
        new_kept[y] += shared
    close = {
        (x, y)
        for (x, y), shared in links.items()
        if 3 * shared > 2 * old_kept[x] and 3 * shared > 2 * new_kept[y]
    }
    old_taken, new_taken = {x for x, _ in close}, {y for _, y in close}
    pairs = []
    for x, y in links:
        if (x, y) in close or not (x in old_taken or y in new_taken):
            pairs.append((x, y))
        old_taken.add(x)
        new_taken.add(y)
    return pairs


def changed_indentation(old: str, new: str, ignore: Ignore) -> tuple[Ranges, Ranges]:
    """The part of each line's indentation that the other lacks."""
    was, now = old[: indentation(old)], new[: indentation(new)]
    if was == now or ignore.covers_space(was, now, at_end=False):
        return [], []
    same = len(was) if now.startswith(was) else len(now) if was.startswith(now) else 0
    return [(same, len(was))] * (same < len(was)), [(same, len(now))] * (same < len(now))
