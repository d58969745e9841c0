"""Lines as one run of words, in which line breaks, indentation and comment leaders are layout."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterator, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from ...engine.runs import Run
from ...syntax.comments import Comments, Leader
from ...text.ignore import Ignore
from ...text.tokens import split_spaced
from .fields import split_fields


class TokenRules(NamedTuple):
    """How lines are split into words, and which words count as equal."""

    ignore: Ignore
    comments: Comments | None = None
    delimiter: str | None = None  # between the cells of a table, each of which is one word


class Tokens:
    """One side of a block. Gap k lies before word k, and one more gap ends the text."""

    def __init__(
        self, lines: Sequence[str], rules: TokenRules, leaders_as_words: Collection[int] = ()
    ) -> None:
        """Split the lines into words. Leaders are layout, but in the lines `leaders_as_words`."""
        self.lines, self.rules = lines, rules
        self.text = text = "".join(lines)
        self.line_starts = list(accumulate(map(len, lines), initial=0))
        self.leaders: dict[int, Leader] = {}  # by line
        if rules.comments and not rules.delimiter and (leaders := rules.comments.leaders(lines)):
            self.leaders = {at: leaders[at] for at in leaders if at not in leaders_as_words}
            text = _without_leaders(lines, self.leaders)
        for pattern in rules.ignore.text:
            text = _without_matches(text, self.line_starts, pattern)
        parts = split_fields(text, rules.delimiter) if rules.delimiter else split_spaced(text)
        self.gaps, self.words = parts[::2], parts[1::2]
        self.keys = rules.ignore.word_keys(self.words)
        # Offsets into the text. Each list has one entry more than there are words.
        edges = list(accumulate(map(len, parts)))
        self.starts, self.gap_starts = edges[::2], [0, *edges[1::2]]
        # How many characters the words before each word have.
        self.characters_before = list(accumulate(map(len, self.words), initial=0))
        # The first word of each line, or of a later one if it has none; and then their number.
        self.first_words = [bisect_left(self.starts, start) for start in self.line_starts]

    def line_of(self, word: int) -> int:
        return bisect_right(self.first_words, word) - 1

    def characters(self, start: int, stop: int) -> int:
        """The size of these words, without the gaps between them."""
        return self.characters_before[stop] - self.characters_before[start]

    def gap(self, word: int) -> str:
        """The text before a word, as it stands: with its leader, and with what is ignored."""
        return self.text[self.gap_starts[word] : self.starts[word]]


def _without_leaders(lines: Sequence[str], leaders: dict[int, Leader]) -> str:
    """Spaces take their place, so that every offset still holds."""
    blanked = list(lines)
    for at, (start, stop) in leaders.items():
        blanked[at] = lines[at][:start] + " " * (stop - start) + lines[at][stop:]
    return "".join(blanked)


def _without_matches(text: str, line_starts: list[int], pattern: re.Pattern[str]) -> str:
    lines = (text[start:stop] for start, stop in pairwise(line_starts))
    return "".join(
        pattern.sub(lambda found: " " * len(found[0]), line.removesuffix("\n"))
        + "\n" * line.endswith("\n")
        for line in lines
    )


class LineRun(NamedTuple):
    """A run of kept words that lies within one line on each side."""

    old_line: int
    new_line: int
    old_word: int
    new_word: int
    size: int


def line_runs(old: Tokens, new: Tokens, runs: list[Run]) -> Iterator[LineRun]:
    """The runs, cut at every line break of either side."""
    for i, j, size in runs:
        while size:
            x, y = old.line_of(i), new.line_of(j)
            step = min(size, old.first_words[x + 1] - i, new.first_words[y + 1] - j)
            yield LineRun(x, y, i, j, step)
            i, j, size = i + step, j + step, size - step


# For each old and new line that share words, in order, how many characters they share.
Links = dict[tuple[int, int], int]


def line_links(old: Tokens, new: Tokens, runs: list[Run]) -> Links:
    links: Links = {}
    for x, y, i, _, size in line_runs(old, new, runs):
        links[x, y] = links.get((x, y), 0) + old.characters(i, i + size)
    return links
