"""Which words of a block are still there."""

from itertools import accumulate

from ..engine.chains import Prices, all_pairs, best_runs
from ..engine.choose import align, align_nearly_equal
from ..engine.runs import Run, changes_between, common_ends, joined, mirrored, shifted
from ..text.tokens import indentation
from .tokens import Tokens

# A word is worth this for each character. A gap must be repaid by more than punctuation.
_PER_CHARACTER, _GAP = 4, 3
# A bracket is worth a gap: it closes what is still there, though new lines follow it.
_CLOSERS = dict.fromkeys(")]}", 2)
# The price of a mark that starts or stops at a line break, at a space, or between two tokens.
_AT_BREAK, _AT_SPACE, _AT_NOTHING = 0, 1, 2
# Every pairing is weighed where there are no more pairs than this for each word. Elsewhere the
# engine goes first, and its runs of `_ANCHOR` words stay.
_PAIRS_PER_WORD = 3
_ANCHOR = 4
# Longer blocks are matched only if nearly equal: two unrelated 5 MB lines would take 25 s.
_MOST_WORDS = 300_000
# Between two changes, fewer characters than this are chance, if both changes are longer.
_CHANCE = 6
# With less than this percentage of the shorter side kept, a block needs a real phrase in common.
_LEAST_KEPT, _PHRASE = 30, 8


def match_words(old: Tokens, new: Tokens) -> list[Run]:
    """Runs of words, in order, that a reader would take for the same on both sides."""
    a, b = old.keys, new.keys
    if not a or not b:
        return []
    if a == b:
        return [(0, 0, len(a))]
    ink_a = list(accumulate(map(len, a), initial=0))
    ink_b = list(accumulate(map(len, b), initial=0))
    runs = _without_chance(_runs(old, new), old, new, ink_a, ink_b)
    sizes = [ink_a[i + size] - ink_a[i] for i, _, size in runs]
    if (
        100 * sum(sizes) < _LEAST_KEPT * min(ink_a[-1], ink_b[-1])
        and max(sizes, default=0) < _PHRASE
    ):
        return []
    if len(new.lines) > 1:
        runs = _ending_own_line(runs, old, new)
    if len(old.lines) > 1:
        runs = mirrored(_ending_own_line(mirrored(runs), new, old))
    return runs


def _ending_own_line(runs: list[Run], one: Tokens, other: Tokens) -> list[Run]:
    """Match the `)` of an edited line with its own, and not with that of a new line below it."""
    placed: list[Run] = []
    for i, j, size in runs:
        start = sum(placed[-1][1:]) if placed else j
        if start < j and "\n" not in other.gaps[start]:
            first, last = other.line_of(start), other.line_of(j)
            if first < last and indentation(other.lines[last]) <= indentation(other.lines[first]):
                end, tail = other.end_of(first), one.end_of(one.line_of(i)) - i
                is_closer = tail <= size and not any(map(str.isalnum, one.keys[i : i + tail]))
                if is_closer and other.keys[max(start, end - tail) : end] == one.keys[i : i + tail]:
                    placed.append((i, end - tail, tail))
                    i, j, size = i + tail, j + tail, size - tail
        placed.append((i, j, size))
    return joined(placed)


def _runs(old: Tokens, new: Tokens) -> list[Run]:
    a, b = old.keys, new.keys
    n, m = len(a), len(b)
    if len(old.lines) == len(new.lines) == 1:
        head, tail = common_ends(a, b)
        middle_a, middle_b = a[head : n - tail], b[head : m - tail]
        if middle_a and middle_b and set(middle_a).isdisjoint(middle_b):
            return joined([(0, 0, head), (n - tail, m - tail, tail)])
    if n + m > _MOST_WORDS:
        return joined(align_nearly_equal(a, b) or [])
    if (runs := _weighed(old, new, 0, n, 0, m)) is not None:
        return runs
    rough = align(a, b).runs
    runs, loose = [], []
    i = j = 0
    for x, y, size in *rough, (n, m, 0):
        if 0 < size < _ANCHOR:
            loose.append((x, y, size))
            continue
        better = _weighed(old, new, i, x, j, y) if loose else None
        runs += *(loose if better is None else better), (x, y, size)
        i, j, loose = x + size, y + size, []
    return joined(runs)


def _weighed(old: Tokens, new: Tokens, i1: int, i2: int, j1: int, j2: int) -> list[Run] | None:
    a, b = old.keys[i1:i2], new.keys[j1:j2]
    pairs = all_pairs(a, b, _PAIRS_PER_WORD * (len(a) + len(b)))
    if not pairs:
        return None if pairs is None else []
    worth = [_PER_CHARACTER * len(word) + _CLOSERS.get(word, 0) for word in a]
    prices = Prices(worth, _GAP, _edges(old.gaps[i1 : i2 + 1]), _edges(new.gaps[j1 : j2 + 1]))
    return shifted(best_runs(pairs, prices), i1, j1)


def _edges(gaps: list[str]) -> list[int]:
    edges = [(_AT_BREAK if "\n" in gap else _AT_SPACE) if gap else _AT_NOTHING for gap in gaps]
    edges[0] = edges[-1] = _AT_BREAK
    return edges


def _without_chance(
    runs: list[Run], old: Tokens, new: Tokens, ink_a: list[int], ink_b: list[int]
) -> list[Run]:
    """Drop each short run that lies between two changes which dwarf it."""
    n, m = len(ink_a) - 1, len(ink_b) - 1
    if len(changes_between(runs, n, m)) < 2:
        return runs

    def between(before: Run, after: Run) -> int:
        i, j, size = before
        return max(ink_a[after[0]] - ink_a[i + size], ink_b[after[1]] - ink_b[j + size])

    kept: list[Run] = [(0, 0, 0)]
    for following in *runs, (n, m, 0):
        while len(kept) > 1:
            i, _, size = run = kept[-1]
            ink = ink_a[i + size] - ink_a[i]
            if ink >= _CHANCE:
                break
            if ink >= min(between(kept[-2], run), between(run, following)):
                break
            if len(kept) > 2 and _closes(kept[-2], run, old, new):
                break
            kept.pop()
        kept.append(following)
    return kept[1:-1]


def _closes(before: Run, run: Run, old: Tokens, new: Tokens) -> bool:
    """Whether `run` ends, with a bracket, a line that `before` is in."""
    i, j, size = run
    if (
        old.keys[i] not in _CLOSERS
        or "\n" not in old.gaps[i + size]
        or "\n" not in new.gaps[j + size]
    ):
        return False
    x, y = before[0] + before[2] - 1, before[1] + before[2] - 1
    return old.line_of(x) == old.line_of(i) or new.line_of(y) == new.line_of(j)
