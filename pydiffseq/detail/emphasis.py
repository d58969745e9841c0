"""Which parts of a line changed."""

from itertools import accumulate

from ..engine.choose import align, align_nearly_equal
from ..engine.hunt_szymanski import descending_columns
from ..engine.increasing import heaviest_increasing
from ..engine.runs import Change, Run, changes_between, common_ends, joined
from ..place.slide import slide
from ..text.graphemes import clusters
from ..text.ignore import Ignore
from ..text.tokens import SPACE, split_tokens

# Half-open ranges of code points, ascending.
Ranges = list[tuple[int, int]]

# Changes with no more than this between them, and no word, read as one.
_SMALL_GAP = 2
# A word this long is data, such as a hash, in which the eye cannot find the change unaided.
_LONG_WORD = 32
# With less than this percentage of the shorter line kept, what matches is chance.
_LEAST_KEPT = 35
# Longer pairs are emphasised only if nearly equal: two unrelated 5 MB lines would take 25 s.
_MOST_TOKENS = 500_000
# Tokens are weighed by their length in lines of up to 200 each, which covers code and most prose.
_MOST_WEIGHED = 200 * 200


def emphasise(old: str, new: str, ignore: Ignore) -> tuple[Ranges, Ranges] | None:
    """The changed ranges of each line, in whole clusters; None if the lines are unrelated."""
    a, b = split_tokens(old), split_tokens(new)
    keys = (list(map(str.lower, a)), list(map(str.lower, b))) if ignore.case else (a, b)
    changes = _changes(*keys)
    if changes is None:
        return None
    at_a, at_b = [0, *accumulate(map(len, a))], [0, *accumulate(map(len, b))]
    spans: list[Change] = []
    for i1, i2, j1, j2 in changes:
        span = at_a[i1], at_a[i2], at_b[j1], at_b[j2]
        if _is_ignored(old, new, span, ignore):
            continue
        if i2 - i1 == j2 - j1 == 1 and (a[i1].isspace() or len(a[i1]) > _LONG_WORD):
            span = _narrowed(a[i1], b[j1], span)
        if spans and _is_small_gap(old[spans[-1][1] : span[0]]):
            first = spans.pop()
            span = first[0], span[1], first[2], span[3]
        spans.append(span)
    size = _ink(old)
    kept = size - sum(_ink(old[start:stop]) for start, stop, _, _ in spans)
    if 100 * kept < _LEAST_KEPT * min(size, _ink(new)):
        return None
    return (
        [(start, stop) for start, stop, _, _ in spans if start < stop],
        [(start, stop) for _, _, start, stop in spans if start < stop],
    )


def _changes(a: list[str], b: list[str]) -> list[Change] | None:
    runs = align(a, b).runs if len(a) + len(b) <= _MOST_TOKENS else align_nearly_equal(a, b)
    if runs is None:
        return None
    changes = changes_between(runs, len(a), len(b))
    if len(changes) > 1 and len(a) * len(b) <= _MOST_WEIGHED:
        # The most tokens may be a comma and a space, matched at the cost of a word.
        removed = {token for i1, i2, _, _ in changes for token in a[i1:i2] if _weight(token) > 1}
        if any(not removed.isdisjoint(b[j1:j2]) for _, _, j1, j2 in changes):
            changes = changes_between(_most_text(a, b), len(a), len(b))
    return slide(changes, a, b, None, None)


def _most_text(a: list[str], b: list[str]) -> list[Run]:
    """The common subsequence of greatest weight."""
    columns_of = descending_columns(b)
    pairs = [(i, j, 1) for i, token in enumerate(a) for j in columns_of.get(token, ())]
    chosen = heaviest_increasing((j, _weight(b[j])) for _, j, _ in pairs)
    return joined(pairs[position] for position in chosen)


def _weight(token: str) -> int:
    """Short words and numbers, such as the parts of a date, recur by chance like punctuation."""
    return len(token) if len(token) > 3 and token.isidentifier() else 1


def _ink(text: str) -> int:
    return len(text) - text.count(" ") - text.count("\t")


def _is_small_gap(gap: str) -> bool:
    return len(gap) <= _SMALL_GAP and not any(map(str.isalnum, gap))


def _is_ignored(old: str, new: str, span: Change, ignore: Ignore) -> bool:
    if not (ignore.space_at_end or ignore.trailing_cr):
        return False
    old_side, new_side = old[span[0] : span[1]], new[span[2] : span[3]]
    if old_side.strip(SPACE) or new_side.strip(SPACE):
        return False
    if span[1] == len(old) and span[3] == len(new):
        return ignore.space_at_end or old_side.removesuffix("\r") == new_side.removesuffix("\r")
    return ignore.all_space or (ignore.space_change and bool(old_side and new_side))


def _narrowed(old_side: str, new_side: str, span: Change) -> Change:
    """The span of two tokens without the clusters that they start and end with alike."""
    a, b = list(clusters(old_side)), list(clusters(new_side))
    head, tail = common_ends(a, b)
    head, tail = sum(map(len, a[:head])), sum(map(len, a[len(a) - tail :]))
    return span[0] + head, span[1] - tail, span[2] + head, span[3] - tail
