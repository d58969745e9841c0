"""Lines first: the starts and ends of the lines that plainly became each other.

Matched as one run of words, a block would give a line's own beginning away to a longer word
anywhere in it. So these runs are settled first, and words are matched only between them.
"""

from collections.abc import Iterator
from typing import NamedTuple

from ...engine.increasing import heaviest_increasing
from ...engine.runs import Run, common_ends, joined
from ...text.tokens import has_word
from .tokens import Tokens

# Lines are compared if they start or end with the same so many characters, spacing aside.
_KEY_CHARACTERS = 6
# A start or an end that more new lines than this have, such as `self.assert`, points to none.
_MOST_ALIKE = 12
# Two lines became each other if their common start and end make up this percentage of the longer,
# where each has a word; or the second percentage, where only one has. Set by benchmarks/marks.py.
_BOTH_ENDS_PERCENT, _ONE_END_PERCENT = 50, 60


class _Pair(NamedTuple):
    old_line: int
    new_line: int
    weight: int
    runs: list[Run]


def anchor_runs(old: Tokens, new: Tokens) -> list[Run]:
    """The common starts and ends of the pairs of lines that, in order, have the most in common.

    From `run(build(step), label)` to `action = build(step)` and `run(action, label)`, they are
    `run(` and `, label)`. A line that was re-wrapped keeps only its start or its end here, so the
    rest can still be found in its neighbour.
    """
    pairs = [pair for x, y in _alike_lines(old, new) if (pair := _as_pair(old, new, x, y))]
    chosen = heaviest_increasing((pair.new_line, pair.weight) for pair in pairs)
    return [run for index in chosen for run in pairs[index].runs]


def _alike_lines(old: Tokens, new: Tokens) -> Iterator[tuple[int, int]]:
    """Old lines ascend, and the new lines of each descend, as `heaviest_increasing` needs them."""
    by_start: dict[str, list[int]] = {}
    by_end: dict[str, list[int]] = {}
    for y, text in _unspaced_lines(new):
        by_start.setdefault(text[:_KEY_CHARACTERS], []).append(y)
        by_end.setdefault(text[-_KEY_CHARACTERS:], []).append(y)
    for x, text in _unspaced_lines(old):
        found = by_start.get(text[:_KEY_CHARACTERS], []), by_end.get(text[-_KEY_CHARACTERS:], [])
        alike = {y for lines in found if len(lines) <= _MOST_ALIKE for y in lines}
        for y in sorted(alike, reverse=True):
            yield x, y


def _unspaced_lines(side: Tokens) -> Iterator[tuple[int, str]]:
    firsts = side.first_words
    for line in range(len(side.lines)):
        if len(text := "".join(side.keys[firsts[line] : firsts[line + 1]])) >= _KEY_CHARACTERS:
            yield line, text


def _as_pair(old: Tokens, new: Tokens, x: int, y: int) -> _Pair | None:
    """Old line x and new line y with their common start and end; None if those are too short."""
    i1, i2 = old.first_words[x : x + 2]
    j1, j2 = new.first_words[y : y + 2]
    a, b = old.keys[i1:i2], new.keys[j1:j2]
    head, tail = common_ends(a, b)
    # If one line is the end of the other, it is chance that they also start alike.
    if tail and head + tail == (shorter := min(len(a), len(b))) and a[-shorter:] == b[-shorter:]:
        head, tail = 0, shorter
    kept = old.characters(i1, i1 + head) + old.characters(i2 - tail, i2)
    longer = max(old.characters(i1, i2), new.characters(j1, j2))
    if 100 * kept < _BOTH_ENDS_PERCENT * longer:
        return None
    start, end = (i1, j1, head), (i2 - tail, j2 - tail, tail)
    starts_with_word = has_word("".join(old.keys[i1 : i1 + head]))
    ends_with_word = has_word("".join(old.keys[i2 - tail : i2]))
    runs = [start, end]
    if not (starts_with_word and ends_with_word):
        if 100 * kept < _ONE_END_PERCENT * longer or not (starts_with_word or ends_with_word):
            return None
        # Punctuation alone, such as a closing quote, must not fence in words that were re-wrapped.
        step = 1 if starts_with_word else -1
        removed, added = old.keys[i1 + head : i2 - tail], new.keys[j1 + head : j2 - tail]
        if _turns_up(removed, new, y + step, step) or _turns_up(added, old, x + step, step):
            runs = [start if starts_with_word else end]
    # Of two pairs that keep as much, the one with the longer start wins: `"3.0"` became `"3.1"`
    # and not `"2.0"`.
    return _Pair(x, y, 16 * kept + old.characters(i1, i1 + head), joined(runs))


def _turns_up(words: list[str], side: Tokens, line: int, step: int) -> bool:
    """Whether the nearest of these words is in the neighbouring line, which lies `step` away."""
    if not 0 <= line < len(side.lines):
        return False
    nearest = next(filter(has_word, words[::step]), None)
    return nearest in side.keys[side.first_words[line] : side.first_words[line + 1]]
