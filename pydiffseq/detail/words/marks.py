"""One block of changed lines: what to mark in each line, and which lines sit opposite."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...engine.runs import Change, Run, changes_between, common_ends
from ...text.graphemes import clusters
from ...text.tokens import SPACE, indentation
from .commented import changed_leader_gaps, changed_leaders
from .matching import match_words
from .names import kept_ends
from .spacing import is_padding
from .tokens import Links, TokenRules, Tokens, line_links

# Half-open ranges of code points, ascending.
Ranges = list[tuple[int, int]]
# The changed parts of a line, or None for a line that is changed as a whole.
Marks = Ranges | None

# Blocks up to this size are compared whole, which holds their first rows back only briefly. So are
# those of a few lines, however long, since one window would hold them all.
_WHOLE_LINES, _WHOLE_CHARACTERS, _FEW_LINES = 800, 60_000, 32
# In characters. A longer word is data, such as a hash, in which the eye cannot find the change.
_LONG_WORD = 32
# Two lines are mostly the same if they share more than this percentage of what each has kept.
_MOSTLY_PERCENT = 67


class BlockMarks(NamedTuple):
    old: list[Marks]
    new: list[Marks]
    links: Links


def is_huge(old: Sequence[str], new: Sequence[str]) -> bool:
    """Whether a block has to be cut into windows before it is marked."""
    lines = len(old) + len(new)
    if lines > _WHOLE_LINES:
        return True
    return lines > _FEW_LINES and sum(map(len, [*old, *new])) > _WHOLE_CHARACTERS


def all_text(line: str) -> Ranges:
    """One mark on the whole of a line but for the white space around it; none if it is blank."""
    start, stop = indentation(line), len(line.rstrip(SPACE))
    return [(start, stop)] if start < stop else []


def marks_of_fields(fields: Sequence[list[Change]]) -> BlockMarks:
    """The marks of lines that each differ from the one opposite in these stretches."""
    return BlockMarks(
        [[(i1, i2) for i1, i2, _, _ in line if i1 < i2] for line in fields],
        [[(j1, j2) for _, _, j1, j2 in line if j1 < j2] for line in fields],
        {(line, line): 1 for line in range(len(fields))},
    )


def mark_block(old_lines: Sequence[str], new_lines: Sequence[str], rules: TokenRules) -> BlockMarks:
    """Outside the marks, the two sides are the same text, but for line breaks and their layout."""
    marked = BlockMarks([None] * len(old_lines), [None] * len(new_lines), {})
    if not old_lines or not new_lines:
        return marked
    old, new = Tokens(old_lines, rules), Tokens(new_lines, rules)
    runs = match_words(old, new)
    if not runs:
        return _edited_data(old, new) or marked
    marked.links.update(line_links(old, new, runs))
    for x, y in marked.links:
        marked.old[x], marked.new[y] = [], []
    spans = [
        *_changed_words(old, new, runs, marked.links),
        *_changed_spaces(old, new, runs),
        *changed_leader_gaps(old, new, runs),
    ]
    old_leaders, new_leaders = changed_leaders(old, new, marked.links)
    _spread(sorted((i1, i2) for i1, i2, _, _ in spans), old, old_leaders, marked.old)
    _spread(sorted((j1, j2) for _, _, j1, j2 in spans), new, new_leaders, marked.new)
    return marked


def _edited_data(old: Tokens, new: Tokens) -> BlockMarks | None:
    """The marks of a line that is little but one long word, if most of that is still there."""
    if not (len(old.lines) == len(new.lines) == 1 and len(old.words) == len(new.words)):
        return None
    differing = [at for at, (was, now) in enumerate(zip(old.words, new.words)) if was != now]
    if len(differing) != 1 or any(changed_leaders(old, new, {(0, 0): 1})):
        return None
    (at,) = differing
    size = len(old.words[at])
    span = _narrowed(old, new, _as_offsets(old, new, Change(at, at + 1, at, at + 1)))
    if size <= _LONG_WORD or 2 * span.removed > size:
        return None
    return marks_of_fields([[span]])._replace(links={(0, 0): size - span.removed})


def _changed_words(old: Tokens, new: Tokens, runs: list[Run], links: Links) -> Iterator[Change]:
    """The text between the runs of kept words, as offsets into the two sides."""
    for change in changes_between(runs, len(old.words), len(new.words)):
        i1, i2, j1, j2 = change
        if i1 == i2:
            added, lost_space = _with_its_space(new, j1, j2, old, i1)
            yield Change(*lost_space, *added)
        elif j1 == j2:
            removed, new_space = _with_its_space(old, i1, i2, new, j1)
            yield Change(*removed, *new_space)
        elif old.rules.delimiter:
            yield _as_offsets(old, new, change)
        else:
            yield _replaced_words(old, new, change, links)


def _replaced_words(old: Tokens, new: Tokens, words: Change, links: Links) -> Change:
    """The span of words that gave way to others, without what a long name or hash keeps."""

    def kept(i: int, j: int) -> tuple[int, int]:
        are_linked = (old.line_of(i), new.line_of(j)) in links
        return kept_ends(old.words[i], new.words[j]) if are_linked else (0, 0)

    span = _as_offsets(old, new, words)
    head, _ = kept(words.old_start, words.new_start)
    _, tail = kept(words.old_stop - 1, words.new_stop - 1)
    if words.removed != words.added and 1 in (words.removed, words.added) and head:
        tail = 0  # the one word cannot be both the first and the last of the others
    if head or tail:
        i1, i2, j1, j2 = span
        return Change(i1 + head, i2 - tail, j1 + head, j2 - tail)
    is_data = words.removed == words.added == 1 and span.removed > _LONG_WORD
    return _narrowed(old, new, span) if is_data else span


def _as_offsets(old: Tokens, new: Tokens, words: Change) -> Change:
    i1, i2, j1, j2 = words
    return Change(old.starts[i1], old.gap_starts[i2], new.starts[j1], new.gap_starts[j2])


def _with_its_space(
    side: Tokens, first: int, stop: int, other: Tokens, at: int
) -> tuple[tuple[int, int], tuple[int, int]]:
    """The span of words that one side alone has, and of a space whose place they take.

    From `a c` to `a b c` they are `b ` and nothing; from `a c` to `a-c`, the dash and the space.
    """
    start, end = side.starts[first], side.gap_starts[stop]
    before, after, kept = side.gaps[first], side.gaps[stop], other.gaps[at]
    if before == kept and after == " ":
        end += 1
    elif after == kept and before == " ":
        start -= 1
    replaces_space = not (before or after or "\n" in kept)
    gap = other.gap_starts[at]
    return (start, end), (gap, other.starts[at] if replaces_space else gap)


def _narrowed(old: Tokens, new: Tokens, span: Change) -> Change:
    """The span without the clusters that its two sides start and end with alike."""
    a, b = clusters(old.text[span.old]), clusters(new.text[span.new])
    head, tail = common_ends(list(a), list(b))
    head, tail = sum(map(len, a[:head])), sum(map(len, a[len(a) - tail :]))
    i1, i2, j1, j2 = span
    return Change(i1 + head, i2 - tail, j1 + head, j2 - tail)


def _changed_spaces(old: Tokens, new: Tokens, runs: list[Run]) -> Iterator[Change]:
    """White space that changed after a kept word: at the end of both lines, or within them.

    Padding between two words of code that only grew or shrank is left out.
    """
    for i, j, size in runs:
        if old.gaps[i + 1 : i + size + 1] == new.gaps[j + 1 : j + size + 1]:
            continue
        for x, y in zip(range(i + 1, i + size + 1), range(j + 1, j + size + 1)):
            if old.gaps[x] == new.gaps[y]:
                continue
            (was, ends_old), (now, ends_new) = _space_in_line(old, x), _space_in_line(new, y)
            if was == now or ends_old != ends_new or (was + now).strip():
                continue
            is_beside_change = not ends_old and x == i + size
            if not ends_old and is_padding(old, x) and is_padding(new, y):
                continue
            if not (is_beside_change or old.rules.ignore.covers_space(was, now, ends_old)):
                start, new_start = old.gap_starts[x], new.gap_starts[y]
                yield Change(start, start + len(was), new_start, new_start + len(now))


def _space_in_line(side: Tokens, word: int) -> tuple[str, bool]:
    """The gap before a word as far as the next line break, and whether it ends its line."""
    space, line_break, _ = side.gap(word).partition("\n")
    return space, bool(line_break) or word == len(side.words)


def _spread(spans: Ranges, side: Tokens, leaders: set[int], marks: list[Marks]) -> None:
    """Give each line that keeps a word its share of the spans, and its leader if that changed."""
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
                left = side.starts[side.first_words[line]] - starts[line]
            if ranges:
                last_start, last_stop = ranges[-1]
                if not text[last_stop:left].strip():  # only space lies between: one mark
                    left = last_start
                    ranges.pop()
            if left < right:
                ranges.append((left, right))


def opposite_lines(links: Links) -> list[tuple[int, int]]:
    """Lines that are mostly the same, and the first lines of each stretch that was re-wrapped.

    If one line became three, it sits opposite the first, unless another has most of its words.
    """
    if len({x for x, _ in links}) == len({y for _, y in links}) == len(links):
        return list(links)
    old_kept: Counter[int] = Counter()
    new_kept: Counter[int] = Counter()
    for (x, y), shared in links.items():
        old_kept[x] += shared
        new_kept[y] += shared
    close = {
        (x, y)
        for (x, y), shared in links.items()
        if 100 * shared >= _MOSTLY_PERCENT * max(old_kept[x], new_kept[y])
    }
    old_taken, new_taken = {x for x, _ in close}, {y for _, y in close}
    pairs = []
    for x, y in links:
        if (x, y) in close or not (x in old_taken or y in new_taken):
            pairs.append((x, y))
        old_taken.add(x)
        new_taken.add(y)
    return pairs
