"""Compute the character ranges to highlight in a block, and which lines to show side by side.

A *span* here is a Change whose ranges are character offsets into the whole text of each side.
"""

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...engine.runs import Change, Run, changes_between, common_ends
from ...text.graphemes import clusters
from ...text.tokens import SPACE, indentation
from .commented import changed_prefix_gaps, changed_prefixes
from .matching import match_tokens
from .padding import is_padding
from .tokens import Links, TokenRules, Tokens, line_links

# These are half-open ranges of code points, in ascending order.
Ranges = list[tuple[int, int]]
# These are the changed parts of a line. None means that the whole line is removed or added.
Marks = Ranges | None

# A block within these limits is compared whole, which delays its first rows only briefly. So is a
# block of a few lines, however long they are, since one window would hold them all.
_WHOLE_LINES, _WHOLE_CHARACTERS, _FEW_LINES = 800, 60_000, 32
# A token with more characters than this is data, such as a hash. Only its changed part is marked.
_LONG_TOKEN = 32
# Two lines are partners if they share at least this percentage of the matched text of each.
_MOSTLY_PERCENT = 67

# This matches one part of an identifier: `parseHTTP_4xx` has `parse`, `HTTP`, `_` and `4xx`.
_NAME_PART = r"_+|[A-Z][A-Z0-9]*(?![a-z])|[A-Z]?[a-z0-9]+"
# A name with fewer characters than this is read at a glance, so it is always marked whole.
_SHORTEST_NAME = 10
# Only part of a name is marked if more than this percentage of the longer name is unchanged.
_NAME_KEPT_PERCENT = 50


class BlockMarks(NamedTuple):
    """The marks of each old and each new line of a block, and the links between those lines."""

    old: list[Marks]
    new: list[Marks]
    links: Links


def is_huge(old: Sequence[str], new: Sequence[str]) -> bool:
    """Return True if a block is too large to mark at once, and must be cut into windows.

    It is if the two sides have over 800 lines together, or over 32 lines and 60,000 characters.
    """
    lines = len(old) + len(new)
    if lines > _WHOLE_LINES:
        return True
    return lines > _FEW_LINES and sum(map(len, [*old, *new])) > _WHOLE_CHARACTERS


def all_text(line: str) -> Ranges:
    """Return one range that covers a line without its outer whitespace, or none if it is blank."""
    start, stop = indentation(line), len(line.rstrip(SPACE))
    return [(start, stop)] if start < stop else []


def marks_of_fields(fields: Sequence[list[Change]]) -> BlockMarks:
    """Return the marks of lines that correspond one to one, given each pair's changed ranges."""
    return BlockMarks(
        [[(i1, i2) for i1, i2, _, _ in line if i1 < i2] for line in fields],
        [[(j1, j2) for _, _, j1, j2 in line if j1 < j2] for line in fields],
        {(line, line): 1 for line in range(len(fields))},
    )


def mark_block(old_lines: Sequence[str], new_lines: Sequence[str], rules: TokenRules) -> BlockMarks:
    """Compare old and new lines token by token, and return their marks and links.

    Outside the marks, the two sides have the same text, except for whitespace, comment prefixes and
    whatever is ignored. A line that has no matched token gets None, and so does every line if a
    side is empty or the block was rewritten.
    """
    marked = BlockMarks([None] * len(old_lines), [None] * len(new_lines), {})
    if not old_lines or not new_lines:
        return marked
    old, new = Tokens(old_lines, rules), Tokens(new_lines, rules)
    runs = match_tokens(old, new)
    if not runs:
        return _marks_of_long_token(old, new) or marked
    marked.links.update(line_links(old, new, runs))
    for x, y in marked.links:
        marked.old[x], marked.new[y] = [], []
    spans = [
        *_changed_tokens(old, new, runs, marked.links),
        *_changed_spaces(old, new, runs),
        *changed_prefix_gaps(old, new, runs),
    ]
    old_prefixes, new_prefixes = changed_prefixes(old, new, marked.links)
    _distribute_spans(sorted((i1, i2) for i1, i2, _, _ in spans), old, old_prefixes, marked.old)
    _distribute_spans(sorted((j1, j2) for _, _, j1, j2 in spans), new, new_prefixes, marked.new)
    return marked


def _marks_of_long_token(old: Tokens, new: Tokens) -> BlockMarks | None:
    """Return marks for two single lines that differ only in part of one long token, or None.

    Such a line, for example one that holds only a hash, has too few equal tokens to be matched. At
    least half of the token must be unchanged.
    """
    if not (len(old.lines) == len(new.lines) == 1 and len(old.tokens) == len(new.tokens)):
        return None
    differing = [at for at, (was, now) in enumerate(zip(old.tokens, new.tokens)) if was != now]
    if len(differing) != 1 or any(changed_prefixes(old, new, {(0, 0): 1})):
        return None
    (at,) = differing
    size = len(old.tokens[at])
    span = _narrowed(old, new, _as_offsets(old, new, Change(at, at + 1, at, at + 1)))
    if size <= _LONG_TOKEN or 2 * span.removed > size:
        return None
    return marks_of_fields([[span]])._replace(links={(0, 0): size - span.removed})


def _changed_tokens(old: Tokens, new: Tokens, runs: list[Run], links: Links) -> Iterator[Change]:
    """Yield a span for each stretch of unmatched tokens."""
    for change in changes_between(runs, len(old.tokens), len(new.tokens)):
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
            yield _replaced_tokens(old, new, change, links)


def _replaced_tokens(old: Tokens, new: Tokens, tokens: Change, links: Links) -> Change:
    """Return the span of a replacement, without the unchanged ends of a long name or hash."""

    def kept(i: int, j: int) -> tuple[int, int]:
        are_linked = (old.line_of(i), new.line_of(j)) in links
        return _kept_name_ends(old.tokens[i], new.tokens[j]) if are_linked else (0, 0)

    span = _as_offsets(old, new, tokens)
    head, _ = kept(tokens.old_start, tokens.new_start)
    _, tail = kept(tokens.old_stop - 1, tokens.new_stop - 1)
    if tokens.removed != tokens.added and 1 in (tokens.removed, tokens.added) and head:
        tail = 0  # A single token cannot match both the first and the last of several.
    if head or tail:
        i1, i2, j1, j2 = span
        return Change(i1 + head, i2 - tail, j1 + head, j2 - tail)
    is_data = tokens.removed == tokens.added == 1 and span.removed > _LONG_TOKEN
    return _narrowed(old, new, span) if is_data else span


def _as_offsets(old: Tokens, new: Tokens, tokens: Change) -> Change:
    """Convert a change from token indexes to character offsets. Neither side may be empty."""
    i1, i2, j1, j2 = tokens
    return Change(old.starts[i1], old.gap_starts[i2], new.starts[j1], new.gap_starts[j2])


def _with_its_space(
    side: Tokens, first: int, stop: int, other: Tokens, at: int
) -> tuple[tuple[int, int], tuple[int, int]]:
    """Return the offsets to mark in `side` and in `other` for tokens that only `side` has.

    The tokens run from `first` up to `stop`, and would stand before token `at` of `other`. From
    `a c` to `a b c`, the ranges cover `b ` and nothing. From `a c` to `a-c`, they cover the dash
    and the space that it replaced.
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
    """Return the span without the grapheme clusters that both sides start or end with."""
    a, b = clusters(old.text[span.old]), clusters(new.text[span.new])
    head, tail = common_ends(list(a), list(b))
    head, tail = sum(map(len, a[:head])), sum(map(len, a[len(a) - tail :]))
    i1, i2, j1, j2 = span
    return Change(i1 + head, i2 - tail, j1 + head, j2 - tail)


def _changed_spaces(old: Tokens, new: Tokens, runs: list[Run]) -> Iterator[Change]:
    """Yield a span for each changed gap between matched tokens, or after one that ends its line.

    Gaps that gained or lost a line break are left out, and so is indentation. So are padding that
    only grew or shrank, gaps next to a changed token within a line, and whatever is ignored.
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


def _space_in_line(side: Tokens, token: int) -> tuple[str, bool]:
    """Return the gap before a token up to its first line break, and whether that ends a line."""
    space, line_break, _ = side.gap(token).partition("\n")
    return space, bool(line_break) or token == len(side.tokens)


def _distribute_spans(spans: Ranges, side: Tokens, prefixes: set[int], marks: list[Marks]) -> None:
    """Add the spans to `marks` as ranges within each line, skipping lines whose marks are None.

    The comment prefixes of the lines in `prefixes` are marked too. Ranges that only whitespace
    separates are joined.
    """
    starts = side.line_starts
    for line in prefixes:
        if (ranges := marks[line]) is not None:
            ranges.append(side.prefixes[line])
    for start, stop in spans:
        if start == stop:
            continue
        first, last = bisect_right(starts, start) - 1, bisect_right(starts, stop - 1) - 1
        # The lines between these two have no matched token, so their marks are None.
        for line in {first, last}:
            ranges = marks[line]
            if ranges is None:
                continue
            text, left, right = side.lines[line], start - starts[line], stop - starts[line]
            if line < last:
                right = len(text.rstrip(SPACE))
            if line > first:
                left = side.starts[side.first_tokens[line]] - starts[line]
            if ranges:
                last_start, last_stop = ranges[-1]
                if not text[last_stop:left].strip():  # Join marks that only whitespace separates.
                    left = last_start
                    ranges.pop()
            if left < right:
                ranges.append((left, right))


def opposite_lines(links: Links) -> list[tuple[int, int]]:
    """Return the (old, new) pairs of lines to show side by side, in order.

    Lines are paired if most of the matched text of each is in the other. In rewrapped text, where
    that is not so, only the first lines of the passage are paired. So if one line became three, it
    is shown opposite the first, unless another has most of its text.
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


def _kept_name_ends(old: str, new: str) -> tuple[int, int]:
    """Return how many characters at the start and at the end of a changed name to leave unmarked.

    Only whole parts of a long identifier are left, and only if they make up most of it; otherwise
    the result is (0, 0). From `retry_on_4xx_code` to `retry_on_5xx_code`, just `4xx` and `5xx` are
    marked. If a part was only added or removed, the part next to it is marked too, so that both
    names have a mark.
    """
    longer = max(len(old), len(new))
    if longer < _SHORTEST_NAME or not (old + new).isascii() or not (old + new).isidentifier():
        return 0, 0
    a, b = re.findall(_NAME_PART, old), re.findall(_NAME_PART, new)
    head, tail = common_ends(a, b)
    while head or tail:
        if _has_letters(a[head : len(a) - tail]) and _has_letters(b[head : len(b) - tail]):
            break
        if tail:
            tail -= 1
        else:
            head -= 1
    start, end = len("".join(a[:head])), len("".join(a[len(a) - tail :]))
    return (start, end) if 100 * (start + end) > _NAME_KEPT_PERCENT * longer else (0, 0)


def _has_letters(parts: list[str]) -> bool:
    """Return True if these parts of a name have anything but underscores."""
    return bool("".join(parts).strip("_"))
