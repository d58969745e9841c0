"""Write a comparison in the standard difflib's three formats: unified, context and ndiff."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from ..compare.comparison import Comparison, compare, opcodes
from ..compare.rules import DEFAULT_RULES
from ..patch.context import context_halves
from ..patch.unified import hunk_header
from ..text.escapes import SGR
from .line_pairing import pair_lines

_HEADER_LINES = 2
_HINTS = {"replace": "^", "delete": "-", "insert": "+"}
# difflib's ratio for two lines to be shown as one edited line.
_CLOSE = 0.75
# In thousandths. Lines that are that close share at least about half of their features.
_CLOSE_FEATURES = 500


def unified(comparison: Comparison, header: list[str], context: int, end: str) -> Iterator[str]:
    """Yield the lines of a unified diff, or nothing if there are no changes.

    `end` ends each line that does not come from the input, like difflib's `lineterm`.
    """
    if comparison.changes:
        yield from header
    for hunk in comparison.hunks(context):
        yield hunk_header(hunk) + end
        for tag, i1, i2, j1, j2 in opcodes(hunk.changes, 0, 0, len(hunk.old)):
            yield from _signed(" " if tag == "equal" else "-", hunk.old[i1:i2])
            if tag != "equal":
                yield from _signed("+", hunk.new[j1:j2])


def colored_like(sample: list[str], lines: Iterable[str]) -> Iterator[str]:
    """Yield a unified diff's lines, each wrapped in the escapes that its kind has in `sample`.

    `sample` is the standard module's coloured diff with one line of each kind. Copying from it
    follows that module's theme and its rules on when to colour, neither of which is public.
    """
    escapes: dict[int | str, tuple[str, str]] = {}
    for number, line in enumerate(sample):
        text = re.sub(SGR, "", line)
        before, _, after = line.partition(text)
        escapes[number if number < _HEADER_LINES else text[0]] = before, after
    for number, line in enumerate(lines):
        before, after = escapes[number if number < _HEADER_LINES else line[0]]
        yield before + line + after


def context(comparison: Comparison, header: list[str], context: int, end: str) -> Iterator[str]:
    """Yield the lines of a context diff. The arguments are those of `unified`."""
    if comparison.changes:
        yield from header
    for hunk in comparison.hunks(context):
        yield "*" * 15 + end
        for span, runs in context_halves(hunk):
            yield span + end
            for sign, lines in runs:
                yield from _signed(sign, lines)


def delta(comparison: Comparison) -> Iterator[str]:
    """Yield the lines of an ndiff delta: every line of both sides, with `?` hints under edits."""
    old, new = comparison.old, comparison.new
    for tag, i1, i2, j1, j2 in opcodes(comparison.changes, 0, 0, len(old)):
        if tag == "equal":
            yield from _signed("  ", old[i1:i2])
        else:
            yield from _replacement(old[i1:i2], new[j1:j2])


def _signed(sign: str, lines: Sequence[str]) -> list[str]:
    """Return the lines, each prefixed with the sign."""
    return [f"{sign}{line}" for line in lines]


def _replacement(old: Sequence[str], new: Sequence[str]) -> Iterator[str]:
    """Yield the delta for one change, pairing similar lines and hinting at their differences."""
    i = j = 0
    for x, y in pair_lines(old, new, _character_features, _CLOSE_FEATURES):
        letters = compare(list(old[x]), list(new[y]), DEFAULT_RULES, lines=False)
        if letters.added + letters.removed > (1 - _CLOSE) * (len(old[x]) + len(new[y])):
            continue
        yield from _unrelated(old[i:x], new[j:y])
        codes = opcodes(letters.changes, 0, 0, len(old[x]))
        yield from _hinted("- ", old[x], [(tag, i1, i2) for tag, i1, i2, _, _ in codes])
        yield from _hinted("+ ", new[y], [(tag, j1, j2) for tag, _, _, j1, j2 in codes])
        i, j = x + 1, y + 1
    yield from _unrelated(old[i:], new[j:])


def _character_features(line: str) -> set[str]:
    """Return a line's features for pairing: each occurrence of a character, and adjacent pairs."""
    features = {
        f"{nth} {letter}" for letter, times in Counter(line).items() for nth in range(times)
    }
    return features | set(map(str.__add__, line, line[1:])) or {""}


def _unrelated(old: Sequence[str], new: Sequence[str]) -> list[str]:
    """Return the delta for unpaired lines. The side with fewer goes first, as in difflib."""
    removed, added = _signed("- ", old), _signed("+ ", new)
    return added + removed if len(new) < len(old) else removed + added


def _hinted(sign: str, line: str, parts: list[tuple[str, int, int]]) -> Iterator[str]:
    """Yield a signed line, and then its `?` hint if any of the (tag, start, stop) parts changed."""
    yield sign + line
    # Unchanged tabs are kept, so that the marks stay under their characters.
    hint = "".join(
        _HINTS.get(tag) or (letter if letter.isspace() else " ")
        for tag, start, stop in parts
        for letter in line[start:stop]
    )
    if hint.strip():
        yield f"? {hint.rstrip()}\n"
