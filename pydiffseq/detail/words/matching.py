"""Which words of a block are still there. The line views and the word view both ask here."""

from ...engine.align import align
from ...engine.chains import Prices, all_pairs, best_runs
from ...engine.myers import solve_nearly_equal
from ...engine.runs import Change, Run, changes_between, common_ends, joined, mirrored, shifted
from ...text.tokens import has_word, indentation
from .anchors import anchor_runs
from .commented import without_crossings
from .tokens import Tokens

# These prices share one unit, and were set by benchmarks/marks.py. A kept word earns the first for
# each character. Each change costs the second, so it takes more than punctuation to split one.
_PER_CHARACTER, _PER_CHANGE = 4, 3
# A bracket earns this much more: it closes what is still there, though new lines follow it.
_CLOSERS = dict.fromkeys(")]}", 2)
# The price of a mark that starts or stops at a line break, at a space, or between two tokens.
_AT_BREAK, _AT_SPACE, _AT_NOTHING = 0, 1, 2

# Every pairing is weighed where there are no more pairs than this for each word. Elsewhere the
# engine goes first, and its runs of at least `_SURE_WORDS` stay.
_PAIRS_PER_WORD = 3
_SURE_WORDS = 4
# Longer blocks are matched only if nearly equal: two unrelated 5 MB lines would take 25 s.
_MOST_WORDS = 300_000
# Between two changes, fewer characters than this are chance, if both changes are longer.
_CHANCE_CHARACTERS = 6
# With less than this percentage of the shorter side kept, a block needs a phrase of so many
# characters in common, or it counts as rewritten.
_LEAST_KEPT_PERCENT, _PHRASE_CHARACTERS = 30, 8


def match_words(old: Tokens, new: Tokens) -> list[Run]:
    """Runs of words, in order, that a reader would take for the same on both sides.

    1. Settle the starts and ends of lines that plainly became each other (anchors.py).
    2. Between those, find the most valuable runs, whatever the line breaks.
    3. Drop what matched by chance, and what entered or left a comment (commented.py).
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
        runs += found if old.rules.delimiter else _without_chance(found, old, new, between)
    runs = joined(sorted(runs))
    if not anchors:
        runs = _unless_rewritten(runs, old, new)
    if len(new.lines) > 1:
        runs = _ending_own_line(runs, old, new)
    if len(old.lines) > 1:
        runs = mirrored(_ending_own_line(mirrored(runs), new, old))
    return without_crossings(runs, old, new)


def _one_replacement(a: list[str], b: list[str]) -> list[Run]:
    """The common ends, if all between them was replaced. Most edits of one line are like that."""
    head, tail = common_ends(a, b)
    removed, added = a[head : len(a) - tail], b[head : len(b) - tail]
    if not (removed and added and set(removed).isdisjoint(added)):
        return []
    return joined([(0, 0, head), (len(a) - tail, len(b) - tail, tail)])


def _best_runs(old: Tokens, new: Tokens, within: Change) -> list[Run]:
    a, b = old.keys[within.old], new.keys[within.new]
    top, bottom, left, right = within
    if set(a).isdisjoint(b):
        return []
    if len(a) + len(b) > _MOST_WORDS:
        return shifted(joined(solve_nearly_equal(a, b) or []), top, left)
    if (weighed := _weighed(old, new, within)) is not None:
        return weighed
    runs: list[Run] = []
    unsure: list[Run] = []
    for i, j, size in *shifted(align(a, b).runs, top, left), (bottom, right, 0):
        if 0 < size < _SURE_WORDS:
            unsure.append((i, j, size))
            continue
        better = _weighed(old, new, Change(top, i, left, j)) if unsure else None
        runs += *(unsure if better is None else better), (i, j, size)
        top, left, unsure = i + size, j + size, []
    return joined(runs)


def _weighed(old: Tokens, new: Tokens, within: Change) -> list[Run] | None:
    """The runs that earn the most; None if there are too many pairs to weigh."""
    a, b = old.keys[within.old], new.keys[within.new]
    pairs = all_pairs(a, b, _PAIRS_PER_WORD * (len(a) + len(b)))
    if not pairs:
        return None if pairs is None else []
    worth = [_PER_CHARACTER * len(word) + _CLOSERS.get(word, 0) for word in a]
    i1, i2, j1, j2 = within
    if old.rules.delimiter:  # each cell of a table changes on its own
        prices = Prices(worth, 1, [0] * (len(a) + 1), [0] * (len(b) + 1))
    else:
        edges = _edge_prices(old.gaps[i1 : i2 + 1]), _edge_prices(new.gaps[j1 : j2 + 1])
        prices = Prices(worth, _PER_CHANGE, *edges)
    return shifted(best_runs(pairs, prices), i1, j1)


def _edge_prices(gaps: list[str]) -> list[int]:
    edges = [(_AT_BREAK if "\n" in gap else _AT_SPACE) if gap else _AT_NOTHING for gap in gaps]
    edges[0] = edges[-1] = _AT_BREAK
    return edges


def _without_chance(runs: list[Run], old: Tokens, new: Tokens, within: Change) -> list[Run]:
    """Drop each short run that lies between two changes which dwarf it.

    From `open the door` to `shut the window`, all three words change. A word stays if on one side
    nothing changed next to it, as `env` does from `f(env, 80)` to `f(settings, env, 8080)`.
    """

    def change_between(before: Run, after: Run) -> tuple[int, int]:
        (i, j, size), (next_i, next_j, _) = before, after
        return old.characters(i + size, next_i), new.characters(j + size, next_j)

    def is_chance(before: Run, run: Run, after: Run) -> bool:
        i, _, size = run
        if (characters := old.characters(i, i + size)) >= _CHANCE_CHARACTERS:
            return False
        above, below = change_between(before, run), change_between(run, after)
        if has_word("".join(old.words[i : i + size])) and not all([*above, *below]):
            return False
        is_dwarfed = characters < min(max(above), max(below))
        return is_dwarfed and not _closes_line(before, run, old, new)

    kept: list[Run] = [(within.old_start, within.new_start, 0)]
    for following in *runs, (within.old_stop, within.new_stop, 0):
        while len(kept) > 1 and is_chance(kept[-2], kept[-1], following):
            kept.pop()
        kept.append(following)
    return kept[1:-1]


def _closes_line(before: Run, run: Run, old: Tokens, new: Tokens) -> bool:
    """Whether `run` ends, with a bracket, a line in which the run `before` it is kept too."""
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
    """The runs, or none if they keep too little. Two lines of one shape keep their punctuation.

    So `expectTrue(isLocked);` and `expectFalse(wasForced);` keep `(` and `);`.
    """
    if not _is_rewritten(runs, old, new):
        return runs
    is_one_line = len(old.lines) == len(new.lines) == 1 and len(old.keys) == len(new.keys)
    pairs = list(zip(old.keys, new.keys))
    if is_one_line and not old.rules.delimiter and all(_are_of_one_kind(*pair) for pair in pairs):
        return joined([(at, at, 1) for at, (was, now) in enumerate(pairs) if was == now])
    return []


def _are_of_one_kind(old: str, new: str) -> bool:
    return old == new or (has_word(old) and has_word(new))


def _is_rewritten(runs: list[Run], old: Tokens, new: Tokens) -> bool:
    """Whether the runs keep so little that the block is better read as another text."""
    if old.rules.delimiter:
        return not any(has_word("".join(old.words[i : i + size])) for i, _, size in runs)
    sizes = [old.characters(i, i + size) for i, _, size in runs]
    shorter = min(old.characters_before[-1], new.characters_before[-1])
    is_little = 100 * sum(sizes) < _LEAST_KEPT_PERCENT * shorter
    return is_little and max(sizes, default=0) < _PHRASE_CHARACTERS


def _ending_own_line(runs: list[Run], one: Tokens, other: Tokens) -> list[Run]:
    """Match the `)` of an edited line with its own, and not with that of a new line below it.

    From `f(a)` to `f(b)` and `g(c)`, the old bracket is the one after `b`.
    """
    placed: list[Run] = []
    free = None  # the first word of `other` after the run before
    for i, j, size in runs:
        if free is not None and _skips_to_sibling(other, free, j):
            end = other.first_words[other.line_of(free) + 1]
            closers = one.keys[i : one.first_words[one.line_of(i) + 1]]
            count = len(closers)
            ends_alike = other.keys[max(free, end - count) : end] == closers
            if count <= size and ends_alike and not any(map(str.isalnum, closers)):
                placed.append((i, end - count, count))
                i, j, size = i + count, j + count, size - count
        placed.append((i, j, size))
        free = j + size
    return joined(placed)


def _skips_to_sibling(side: Tokens, start: int, stop: int) -> bool:
    """Whether the words run from inside one line into a later one that does not continue it."""
    if start >= stop or "\n" in side.gaps[start]:
        return False
    first, last = side.line_of(start), side.line_of(stop)
    return first < last and indentation(side.lines[last]) <= indentation(side.lines[first])
