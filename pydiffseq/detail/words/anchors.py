"""Match the starts and ends of lines that clearly correspond, before any other tokens.

If a block were matched as one sequence of tokens, the start of an edited line could lose its match
to a longer word elsewhere in the block. So these runs, the *anchors*, are fixed first, and the
other tokens are matched only between them.
"""

from collections.abc import Iterator
from typing import NamedTuple

from ...engine.increasing import heaviest_increasing
from ...engine.runs import Run, common_ends, joined
from ...text.tokens import has_word
from .tokens import Tokens

# Lines are compared if this many characters at their starts or ends are equal, whitespace aside.
_KEY_CHARACTERS = 6
# A start or an end that more new lines than this have, such as `self.assert`, is disregarded.
_MOST_ALIKE = 12
# Two lines correspond if their common start and end make up this percentage of the longer line. The
# first applies if both ends contain a word, and the second if only one does. They were tuned with
# benchmarks/marks.py.
_BOTH_ENDS_PERCENT, _ONE_END_PERCENT = 50, 60


class _Pair(NamedTuple):
    """An old and a new line that may correspond, with the runs of their common start and end."""

    old_line: int
    new_line: int
    weight: int
    runs: list[Run]


def anchor_runs(old: Tokens, new: Tokens) -> list[Run]:
    """Return the anchors of the non-crossing pairs of lines that have the most text in common.

    From `run(build(step), label)` to the two lines `action = build(step)` and `run(action, label)`,
    the anchors are `run(` and `, label)`. A rewrapped line is anchored only at its start or its
    end, so that the rest can still be matched in the neighbouring line.
    """
    pairs = [pair for x, y in _alike_lines(old, new) if (pair := _as_pair(old, new, x, y))]
    chosen = heaviest_increasing((pair.new_line, pair.weight) for pair in pairs)
    return [run for index in chosen for run in pairs[index].runs]


def _alike_lines(old: Tokens, new: Tokens) -> Iterator[tuple[int, int]]:
    """Yield the (old, new) indexes of the lines that start or end with the same few characters.

    The old indexes ascend, and the new indexes of each descend, so that `heaviest_increasing` picks
    at most one pair for a line.
    """
    by_start: dict[str, list[int]] = {}
    by_end: dict[str, list[int]] = {}
    for y, text in _lines_without_spaces(new):
        by_start.setdefault(text[:_KEY_CHARACTERS], []).append(y)
        by_end.setdefault(text[-_KEY_CHARACTERS:], []).append(y)
    for x, text in _lines_without_spaces(old):
        found = by_start.get(text[:_KEY_CHARACTERS], []), by_end.get(text[-_KEY_CHARACTERS:], [])
        alike = {y for lines in found if len(lines) <= _MOST_ALIKE for y in lines}
        for y in sorted(alike, reverse=True):
            yield x, y


def _lines_without_spaces(side: Tokens) -> Iterator[tuple[int, str]]:
    """Yield the index and the joined token keys of each line that is long enough to compare."""
    firsts = side.first_tokens
    for line in range(len(side.lines)):
        text = "".join(side.keys[firsts[line] : firsts[line + 1]])
        if len(text) >= _KEY_CHARACTERS:
            yield line, text


def _as_pair(old: Tokens, new: Tokens, x: int, y: int) -> _Pair | None:
    """Return old line x and new line y as a pair, or None if their common ends are too short."""
    i1, i2 = old.first_tokens[x : x + 2]
    j1, j2 = new.first_tokens[y : y + 2]
    a, b = old.keys[i1:i2], new.keys[j1:j2]
    head, tail = common_ends(a, b)
    # If the shorter line is a suffix of the longer, any common start is a coincidence.
    shorter = min(len(a), len(b))
    if tail and head + tail == shorter and a[-shorter:] == b[-shorter:]:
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
        # An end that is only punctuation, such as a closing quote, is not anchored if the changed
        # words are in the neighbouring line. It would keep those rewrapped words from being
        # matched.
        step = 1 if starts_with_word else -1
        removed, added = old.keys[i1 + head : i2 - tail], new.keys[j1 + head : j2 - tail]
        if _occurs_in_line(removed, new, y + step, step) or _occurs_in_line(
            added, old, x + step, step
        ):
            runs = [start if starts_with_word else end]
    # The length of the common start breaks ties, so that `"3.0"` pairs with `"3.1"` rather than
    # `"2.0"`.
    return _Pair(x, y, 16 * kept + old.characters(i1, i1 + head), joined(runs))


def _occurs_in_line(tokens: list[str], side: Tokens, line: int, step: int) -> bool:
    """Return True if the nearest word among `tokens` occurs in this line of `side`.

    The nearest is the first word if `step` is 1, and the last if it is -1. The result is False if
    there is no such line.
    """
    if not 0 <= line < len(side.lines):
        return False
    nearest = next(filter(has_word, tokens[::step]), None)
    return nearest in side.keys[side.first_tokens[line] : side.first_tokens[line + 1]]
