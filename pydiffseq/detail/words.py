"""Two texts compared as words, whatever their spacing and line breaks."""

from collections.abc import Iterator
from itertools import accumulate, compress, repeat
from typing import NamedTuple

from ..compare.comparison import Comparison, compare
from ..compare.rules import Rules
from ..engine.runs import Change
from ..text.ignore import Ignore
from ..text.tokens import SPACE, split_tokens


class Piece(NamedTuple):
    text: str
    kind: str  # "context", "removed" or "added"
    in_new: bool = True  # false for the old text's words, and for the spacing around them


class _Words:
    def __init__(self, text: str) -> None:
        self.text = text
        tokens = split_tokens(text)
        is_word = list(map(bool, map(str.strip, tokens, repeat(SPACE))))
        self.words = list(compress(tokens, is_word))
        self._starts = list(compress(accumulate(map(len, tokens), initial=0), is_word))

    def start(self, word: int) -> int:
        return self._starts[word] if word < len(self.words) else len(self.text)

    def end_before(self, word: int) -> int:
        return self._starts[word - 1] + len(self.words[word - 1]) if word else 0

    def gap_before(self, word: int) -> str:
        return self.text[self.end_before(word) : self.start(word)]


def word_pieces(lines: Comparison, rules: Rules) -> list[Piece]:
    """The new text with added words marked and removed ones put back; empty if there are none."""
    old, new = _Words(_undone(lines)), _Words("".join(lines.new))
    word_rules = Rules(rules.algorithm, rules.minimal, Ignore(case=rules.ignore.case))
    changes = compare(old.words, new.words, word_rules, lines=False).changes
    return [piece for piece in _pieces(old, new, changes) if piece.text] if changes else []


def _undone(lines: Comparison) -> str:
    """The old text, without the differences that the user asked to ignore."""
    parts: list[str] = []
    done = 0
    for change in lines.changes:
        if change not in lines.ignored:
            i1, i2, j1, j2 = change
            parts += *lines.new[done:j1], *lines.old[i1:i2]
            done = j2
    parts += lines.new[done:]
    return "".join(line if line.endswith("\n") else line + "\n" for line in parts)


def _pieces(old: _Words, new: _Words, changes: list[Change]) -> Iterator[Piece]:
    done = 0
    for i1, i2, j1, j2 in changes:
        removed = Piece(old.text[old.start(i1) : old.end_before(i2)], "removed", in_new=False)
        if j1 < j2:
            yield Piece(new.text[done : new.start(j1)], "context")
            yield removed
            done = new.end_before(j2)
            yield Piece(new.text[new.start(j1) : done], "added")
        elif old.gap_before(i1) == new.gap_before(j1):
            # One gap is left of the two around the removed words; the other comes from the old.
            yield Piece(new.text[done : new.start(j1)], "context")
            yield removed
            yield Piece(old.gap_before(i2), "context", in_new=False)
            done = new.start(j1)
        else:
            yield Piece(new.text[done : new.end_before(j1)], "context")
            yield Piece(old.gap_before(i1), "context", in_new=False)
            yield removed
            done = new.end_before(j1)
    yield Piece(new.text[done:], "context")
