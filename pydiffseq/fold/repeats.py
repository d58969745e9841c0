"""Edits that are made again and again, such as a rename.

1. Each edited line, and each whole block that came or went, is explained by replacements. Marks
   propose them, and they are then checked to turn the old text into the new, exactly.
2. A replacement is a repeat if the commit has it at least five times.
3. Lines that only repeats explain are folded, but for the first place of each.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from ..detail.edits import Edit
from ..detail.words.marks import Ranges
from ..engine.runs import Change, common_ends
from ..text.tokens import has_word, indentation
from .model import FoldedFile, HunkFolds, Repeat

LEAST_TIMES = 5
# In characters. No name is longer, and the bound keeps a huge line quick.
_LONGEST_WORD = 200
_WORD = re.compile(r"\w*").match
# The old text and the new.
_Replacement = tuple[str, str]


class _Occurrence(NamedTuple):
    file: int
    folds: HunkFolds
    lines: Change
    replacements: list[_Replacement]


def fold_repeats(files: Sequence[FoldedFile]) -> list[Repeat]:
    """Fold the lines that repeats explain, and return those repeats, the commonest first."""
    places = [
        _Occurrence(number, folds, lines, replacements)
        for number, file in enumerate(files)
        for folds in file.hunks.values()
        for edit in folds.edits
        for lines, replacements in _explained(edit, folds)
    ]
    times = Counter(each for place in places for each in place.replacements)
    seen: dict[_Replacement, set[int]] = {}  # with the files that have it
    used: set[_Replacement] = set()
    for file, folds, lines, replacements in places:
        if all(each in seen and times[each] >= LEAST_TIMES for each in replacements):
            folds.fold(lines, "repeats")
            used.update(replacements)
        for each in replacements:
            seen.setdefault(each, set()).add(file)
    return [Repeat(*each, n, len(seen[each])) for each, n in times.most_common() if each in used]


def _explained(edit: Edit, folds: HunkFolds) -> Iterator[tuple[Change, list[_Replacement]]]:
    """Each pair of lines with its replacements, and each block between pairs as one."""
    old, new = folds.hunk.old, folds.hunk.new
    top, bottom, left, right = edit.change
    i, j = top, left
    for x, y in *edit.pairs, (bottom, right):
        block, pair = Change(i, x, j, y), Change(x, x + 1, y, y + 1)
        if (block.removed or block.added) and folds.is_free(block):
            was, now = "".join(old[block.old]), "".join(new[block.new])
            if has_word(was + now) and was.split() != now.split():
                yield block, [(was, now)]
        if x < bottom and folds.is_free(pair):
            marks = edit.old_marks[x - top] or [], edit.new_marks[y - left] or []
            if found := _replacements(old[x], new[y], *marks):
                yield pair, found
        i, j = x + 1, y + 1


def _replacements(old: str, new: str, old_marks: Ranges, new_marks: Ranges) -> list[_Replacement]:
    """Replacements of whole words that turn one line into the other.

    There are none if indentation changed, or spacing alone: a repeat must not hide a shifted block.
    """
    if old[: indentation(old)] != new[: indentation(new)]:
        return []
    if (spans := _along_marks(old, new, old_marks, new_marks)) is None:
        head, tail = common_ends(old, new)
        spans = [Change(head, len(old) - tail, head, len(new) - tail)]
    widened = [_as_whole_words(_in_usual_form(span, old, new), old, new) for span in spans]
    found = [(old[span.old], new[span.new]) for span in widened]
    rebuilt, done = "", 0
    for span, (_, now) in zip(widened, found):
        rebuilt, done = rebuilt + old[done : span.old_start] + now, span.old_stop
    is_in_order = all(one.old_stop <= other.old_start for one, other in pairwise(widened))
    if not is_in_order or rebuilt + old[done:] != new:
        return []
    return [] if any(was.split() == now.split() for was, now in found) else found


def _along_marks(old: str, new: str, old_marks: Ranges, new_marks: Ranges) -> list[Change] | None:
    """The marks of two lines paired up as offsets; None unless all outside them is the same."""
    olds, news = [(len(old), len(old)), *old_marks[::-1]], [(len(new), len(new)), *new_marks[::-1]]
    spans = []
    i = j = 0
    while len(olds) > 1 or len(news) > 1:
        same = min(olds[-1][0] - i, news[-1][0] - j)
        if old[i : i + same] != new[j : j + same]:
            return None
        x, y = i + same, j + same
        i = olds.pop()[1] if len(olds) > 1 and olds[-1][0] == x else x
        j = news.pop()[1] if len(news) > 1 and news[-1][0] == y else y
        if (i, j) == (x, y):
            return None
        spans.append(Change(x, i, y, j))
    return spans if old[i:] == new[j:] else None


def _in_usual_form(span: Change, old: str, new: str) -> Change:
    """The span as it would be in any line, so that one edit is not counted as two.

    It loses what its sides share, and text that only one has slides right over punctuation. So
    `);` to `?;` is `)` to `?`, and removing `(try!` before a bracket is removing `try!(`.
    """
    head, tail = common_ends(old[span.old], new[span.new])
    i1, i2, j1, j2 = span
    i1, i2, j1, j2 = i1 + head, i2 - tail, j1 + head, j2 - tail
    if (i1 == i2) == (j1 == j2):
        return Change(i1, i2, j1, j2)
    while (sign := old[i1 : i1 + 1]) and sign == new[j1 : j1 + 1] == old[i2 : i2 + 1] == new[
        j2 : j2 + 1
    ]:
        if sign.isalnum() or sign in "_\n":
            break
        i1, i2, j1, j2 = i1 + 1, i2 + 1, j1 + 1, j2 + 1
    return Change(i1, i2, j1, j2)


def _as_whole_words(span: Change, old: str, new: str) -> Change:
    """The span, widened where it cuts a word: from `cli` to `client` is not `ent` inserted."""

    def word_size(text: str) -> int:
        return len(found[0]) if (found := _WORD(text)) else 0

    i1, i2, j1, j2 = span
    starts_in_word = word_size(old[i1 : i1 + 1]) or word_size(new[j1 : j1 + 1])
    ends_in_word = word_size(old[i2 - 1 : i2]) or word_size(new[j2 - 1 : j2])
    before = word_size(old[max(0, i1 - _LONGEST_WORD) : i1][::-1]) if starts_in_word else 0
    after = word_size(old[i2 : i2 + _LONGEST_WORD]) if ends_in_word else 0
    return Change(i1 - before, i2 + after, j1 - before, j2 + after)
