"""Match the tokens of a block's old side with those of its new side.

The aim is the matching that a reader would make, which is not always the longest one: a few long
runs are easier to read than many scattered brackets. The line views and the word view both use it.
"""

from ...engine.align import align
from ...engine.chains import Prices, all_pairs, best_runs
from ...engine.myers import solve_nearly_equal
from ...engine.runs import Change, Run, changes_between, common_ends, joined, mirrored, shifted
from ...text.tokens import has_word, indentation
from .anchors import anchor_runs
from .commented import without_crossings
from .tokens import Tokens

# These scores share one unit, and were tuned with benchmarks/marks.py. A matched token gains the
# first for each character. Each change costs the second, so that matching one punctuation mark is
# not worth splitting a change in two.
_PER_CHARACTER, _PER_CHANGE = 4, 3
# A closing bracket gains this much more, because it usually closes something that is matched.
_CLOSERS = dict.fromkeys(")]}", 2)
# These are the costs of a mark that starts or ends at a line break, at a space, or with no gap.
_AT_BREAK, _AT_SPACE, _AT_NOTHING = 0, 1, 2

# All matchings are scored if there are at most this many pairs of equal tokens per token. Otherwise
# the diff engine runs first, and its runs of at least `_SURE_TOKENS` are kept.
_PAIRS_PER_TOKEN = 3
_SURE_TOKENS = 4
# Blocks with more tokens are matched only if nearly equal, because two unrelated 5 MB lines would
# take 25 seconds.
_MOST_TOKENS = 300_000
# A match of fewer characters than this is a coincidence if it lies between two longer changes.
_COINCIDENCE_CHARACTERS = 6
# A block counts as rewritten if less than this percentage of its shorter side is matched, and no
# run has this many characters.
_LEAST_KEPT_PERCENT, _PHRASE_CHARACTERS = 30, 8


def match_tokens(old: Tokens, new: Tokens) -> list[Run]:
    """Return the runs of matched tokens in order, or an empty list if the block was rewritten.

    1. Match the starts and ends of the lines that clearly correspond (anchors.py).
    2. Between those, find the best-scoring runs, regardless of line breaks.
    3. Drop coincidental matches, and tokens that entered or left a comment (commented.py).
    """
    n, m = len(old.keys), len(new.keys)
    if not n or not m:
        return []
    if old.keys == new.keys:
        return without_crossings([(0, 0, n)], old, new)
    is_one_line = len(old.lines) == len(new.lines) == 1
    anchors = [] if is_one_line else anchor_runs(old, new)
    if is_one_line and (simple := _one_replacement(old.keys, new.keys)):
        return without_crossings(_unless_rewritten(simple, old, new), old, new)
    runs = list(anchors)
    for between in changes_between(anchors, n, m):
        found = _best_runs(old, new, between)
        runs += found if old.rules.delimiter else _without_coincidences(found, old, new, between)
    runs = joined(sorted(runs))
    if not anchors:
        runs = _unless_rewritten(runs, old, new)
    if len(new.lines) > 1:
        runs = _with_closers_on_own_line(runs, old, new)
    if len(old.lines) > 1:
        runs = mirrored(_with_closers_on_own_line(mirrored(runs), new, old))
    return without_crossings(runs, old, new)


def _one_replacement(a: list[str], b: list[str]) -> list[Run]:
    """Return the runs of the common start and end, if the parts between them share no token.

    This is a shortcut for the usual edit of a single line. The list is empty if it does not apply,
    which includes a pure insertion or deletion.
    """
    head, tail = common_ends(a, b)
    removed, added = a[head : len(a) - tail], b[head : len(b) - tail]
    if not (removed and added and set(removed).isdisjoint(added)):
        return []
    return joined([(0, 0, head), (len(a) - tail, len(b) - tail, tail)])


def _best_runs(old: Tokens, new: Tokens, within: Change) -> list[Run]:
    """Return the runs of matched tokens within a range, by the best method that is affordable.

    A small range is scored exactly. In a larger one the diff engine runs first, its long runs are
    kept, and the stretches between them are scored. A huge range is matched only if its sides are
    nearly equal.
    """
    a, b = old.keys[within.old], new.keys[within.new]
    top, bottom, left, right = within
    if set(a).isdisjoint(b):
        return []
    if len(a) + len(b) > _MOST_TOKENS:
        return shifted(joined(solve_nearly_equal(a, b) or []), top, left)
    scored = _best_scoring(old, new, within)
    if scored is not None:
        return scored
    runs: list[Run] = []
    unsure: list[Run] = []
    for i, j, size in *shifted(align(a, b).runs, top, left), (bottom, right, 0):
        if 0 < size < _SURE_TOKENS:
            unsure.append((i, j, size))
            continue
        better = _best_scoring(old, new, Change(top, i, left, j)) if unsure else None
        runs += *(unsure if better is None else better), (i, j, size)
        top, left, unsure = i + size, j + size, []
    return joined(runs)


def _best_scoring(old: Tokens, new: Tokens, within: Change) -> list[Run] | None:
    """Return the best-scoring runs within a range, or None if it has too many equal pairs.

    A matched token scores by its length. Each change has a cost, and so has each end of a run that
    is not at a line break.
    """
    a, b = old.keys[within.old], new.keys[within.new]
    pairs = all_pairs(a, b, _PAIRS_PER_TOKEN * (len(a) + len(b)))
    if not pairs:
        return None if pairs is None else []
    scores = [_PER_CHARACTER * len(token) + _CLOSERS.get(token, 0) for token in a]
    i1, i2, j1, j2 = within
    if old.rules.delimiter:  # Each field of a table changes independently.
        prices = Prices(scores, 1, [0] * (len(a) + 1), [0] * (len(b) + 1))
    else:
        edges = _edge_prices(old.gaps[i1 : i2 + 1]), _edge_prices(new.gaps[j1 : j2 + 1])
        prices = Prices(scores, _PER_CHANGE, *edges)
    return shifted(best_runs(pairs, prices), i1, j1)


def _edge_prices(gaps: list[str]) -> list[int]:
    """Return the cost of starting or ending a run at each of these gaps."""
    edges = [(_AT_BREAK if "\n" in gap else _AT_SPACE) if gap else _AT_NOTHING for gap in gaps]
    edges[0] = edges[-1] = _AT_BREAK
    return edges


def _without_coincidences(runs: list[Run], old: Tokens, new: Tokens, within: Change) -> list[Run]:
    """Return the runs without the short ones that lie between two longer changes.

    From `open the door` to `shut the window`, the match of `the` is dropped, so that the phrase is
    one highlight. A run with a word in it is kept if a change next to it only adds or only removes,
    as `env` is from `f(env, 80)` to `f(settings, env, 8080)`.
    """

    def change_between(before: Run, after: Run) -> tuple[int, int]:
        """Return how many old and new characters lie between two runs."""
        (i, j, size), (next_i, next_j, _) = before, after
        return old.characters(i + size, next_i), new.characters(j + size, next_j)

    def is_coincidence(before: Run, run: Run, after: Run) -> bool:
        i, _, size = run
        if (characters := old.characters(i, i + size)) >= _COINCIDENCE_CHARACTERS:
            return False
        above, below = change_between(before, run), change_between(run, after)
        if has_word("".join(old.tokens[i : i + size])) and not all([*above, *below]):
            return False
        is_shorter = characters < min(max(above), max(below))
        return is_shorter and not _closes_line(before, run, old, new)

    kept: list[Run] = [(within.old_start, within.new_start, 0)]
    for following in *runs, (within.old_stop, within.new_stop, 0):
        while len(kept) > 1 and is_coincidence(kept[-2], kept[-1], following):
            kept.pop()
        kept.append(following)
    return kept[1:-1]


def _closes_line(before: Run, run: Run, old: Tokens, new: Tokens) -> bool:
    """Return True if `run` starts with a closing bracket and ends a line on both sides.

    The run `before` it must also end in that line, on at least one side.
    """
    i, j, size = run
    ends_both = "\n" in old.gaps[i + size] and "\n" in new.gaps[j + size]
    if old.keys[i] not in _CLOSERS or not ends_both:
        return False
    x, y, kept = before
    if not x + kept:
        return False
    last_old, last_new = x + kept - 1, y + kept - 1
    return old.line_of(last_old) == old.line_of(i) or new.line_of(last_new) == new.line_of(j)


def _unless_rewritten(runs: list[Run], old: Tokens, new: Tokens) -> list[Run]:
    """Return the runs, or an empty list if they match too little to be meaningful.

    Two single lines that differ only in their words are an exception, and keep their equal tokens:
    `expectTrue(isLocked);` and `expectFalse(wasForced);` keep `(` and `);`.
    """
    if not _is_rewritten(runs, old, new):
        return runs
    is_one_line = len(old.lines) == len(new.lines) == 1 and len(old.keys) == len(new.keys)
    pairs = list(zip(old.keys, new.keys))
    if (
        is_one_line
        and not old.rules.delimiter
        and all(_are_equal_or_words(*pair) for pair in pairs)
    ):
        return joined([(at, at, 1) for at, (was, now) in enumerate(pairs) if was == now])
    return []


def _are_equal_or_words(old: str, new: str) -> bool:
    """Return True if two tokens are equal, or neither is punctuation."""
    return old == new or (has_word(old) and has_word(new))


def _is_rewritten(runs: list[Run], old: Tokens, new: Tokens) -> bool:
    """Return True if the runs match under 30% of the shorter side, and none has 8 characters.

    Table rows count as rewritten only if no run contains a word.
    """
    if old.rules.delimiter:
        return not any(has_word("".join(old.tokens[i : i + size])) for i, _, size in runs)
    sizes = [old.characters(i, i + size) for i, _, size in runs]
    shorter = min(old.characters_before[-1], new.characters_before[-1])
    is_little = 100 * sum(sizes) < _LEAST_KEPT_PERCENT * shorter
    return is_little and max(sizes, default=0) < _PHRASE_CHARACTERS


def _with_closers_on_own_line(runs: list[Run], one: Tokens, other: Tokens) -> list[Run]:
    """Return the runs with a line's closing punctuation matched on the corresponding line.

    From `f(a)` to the two lines `f(b)` and `g(c)`, the old `)` could match either new one. This
    chooses the one after `b`. `one` is the runs' first side, and `other` is the side with the extra
    lines.
    """
    placed: list[Run] = []
    free = None  # the first token of `other` after the previous run
    for i, j, size in runs:
        if free is not None and _skips_to_sibling(other, free, j):
            end = other.first_tokens[other.line_of(free) + 1]
            closers = one.keys[i : one.first_tokens[one.line_of(i) + 1]]
            count = len(closers)
            ends_alike = other.keys[max(free, end - count) : end] == closers
            if count <= size and ends_alike and not any(map(str.isalnum, closers)):
                placed.append((i, end - count, count))
                i, j, size = i + count, j + count, size - count
        placed.append((i, j, size))
        free = j + size
    return joined(placed)


def _skips_to_sibling(side: Tokens, start: int, stop: int) -> bool:
    """Return True if these tokens start inside a line and reach a later one that is no deeper.

    A more deeply indented line would be a continuation of the first.
    """
    if start >= stop or "\n" in side.gaps[start]:
        return False
    first, last = side.line_of(start), side.line_of(stop)
    return first < last and indentation(side.lines[last]) <= indentation(side.lines[first])
