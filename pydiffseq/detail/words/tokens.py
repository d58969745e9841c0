"""Split lines into one sequence of tokens, so that they can be matched across line breaks.

Line breaks, indentation and comment prefixes (the `#` or `//` that starts a comment line) are not
tokens, because rewrapping a paragraph changes them without changing what it says.
"""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterator, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from ...engine.runs import Run
from ...syntax.comments import CommentPrefix, Comments
from ...text.ignore import Ignore
from ...text.tokens import split_spaced
from .fields import split_fields


class TokenRules(NamedTuple):
    """How lines are split into tokens, and which tokens count as equal."""

    ignore: Ignore
    comments: Comments | None = None
    delimiter: str | None = None  # set for the rows of a table, in which each field is one token


class Tokens:
    """The tokens of one side of a block, with their positions in its text.

    `gaps[k]` is the whitespace before `tokens[k]`, and one more gap ends the text. In `gaps`,
    comment prefixes and ignored text are replaced by spaces.
    """

    def __init__(
        self, lines: Sequence[str], rules: TokenRules, prefixes_as_tokens: Collection[int] = ()
    ) -> None:
        """Split the lines. A comment prefix is kept as tokens in the lines `prefixes_as_tokens`."""
        self.lines, self.rules = lines, rules
        self.text = text = "".join(lines)
        self.line_starts = list(accumulate(map(len, lines), initial=0))
        self.prefixes: dict[int, CommentPrefix] = {}  # by the index of the line
        if rules.comments and not rules.delimiter and (prefixes := rules.comments.prefixes(lines)):
            self.prefixes = {at: prefixes[at] for at in prefixes if at not in prefixes_as_tokens}
            text = _without_prefixes(lines, self.prefixes)
        for pattern in rules.ignore.text:
            text = _without_matches(text, self.line_starts, pattern)
        parts = split_fields(text, rules.delimiter) if rules.delimiter else split_spaced(text)
        self.gaps, self.tokens = parts[::2], parts[1::2]
        self.keys = rules.ignore.word_keys(self.tokens)
        # These are the offsets at which each token and each gap starts. `starts` has an extra entry
        # for the end of the text.
        edges = list(accumulate(map(len, parts)))
        self.starts, self.gap_starts = edges[::2], [0, *edges[1::2]]
        # Entry k is the total length of the tokens before token k.
        self.characters_before = list(accumulate(map(len, self.tokens), initial=0))
        # Entry k is the index of the first token in or after line k. The last is the token count.
        self.first_tokens = [bisect_left(self.starts, start) for start in self.line_starts]

    def line_of(self, token: int) -> int:
        """Return the index of the line that contains this token."""
        return bisect_right(self.first_tokens, token) - 1

    def characters(self, start: int, stop: int) -> int:
        """Return the total length of the tokens from `start` up to `stop`, without their gaps."""
        return self.characters_before[stop] - self.characters_before[start]

    def gap(self, token: int) -> str:
        """Return the original text before a token, including any comment prefix or ignored text."""
        return self.text[self.gap_starts[token] : self.starts[token]]


def _without_prefixes(lines: Sequence[str], prefixes: dict[int, CommentPrefix]) -> str:
    """Return the text with comment prefixes replaced by spaces, so that offsets stay valid."""
    blanked = list(lines)
    for at, (start, stop) in prefixes.items():
        blanked[at] = lines[at][:start] + " " * (stop - start) + lines[at][stop:]
    return "".join(blanked)


def _without_matches(text: str, line_starts: list[int], pattern: re.Pattern[str]) -> str:
    """Return the text with the pattern's matches in each line replaced by as many spaces."""
    lines = (text[start:stop] for start, stop in pairwise(line_starts))
    return "".join(
        pattern.sub(lambda found: " " * len(found[0]), line.removesuffix("\n"))
        + "\n" * line.endswith("\n")
        for line in lines
    )


class LineRun(NamedTuple):
    """A run of matched tokens that lies within one old line and one new line."""

    old_line: int
    new_line: int
    old_token: int
    new_token: int
    size: int


def line_runs(old: Tokens, new: Tokens, runs: list[Run]) -> Iterator[LineRun]:
    """Yield the runs, cut at every line break of either side."""
    for i, j, size in runs:
        while size:
            x, y = old.line_of(i), new.line_of(j)
            step = min(size, old.first_tokens[x + 1] - i, new.first_tokens[y + 1] - j)
            yield LineRun(x, y, i, j, step)
            i, j, size = i + step, j + step, size - step


# This maps each (old, new) pair of lines that share tokens, in order, to the characters shared.
Links = dict[tuple[int, int], int]


def line_links(old: Tokens, new: Tokens, runs: list[Run]) -> Links:
    """Return the number of matched characters for each pair of lines that share tokens."""
    links: Links = {}
    for x, y, i, _, size in line_runs(old, new, runs):
        links[x, y] = links.get((x, y), 0) + old.characters(i, i + size)
    return links
