"""Lines as one run of words, in which line breaks, indentation and comment leaders are layout."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Collection, Sequence
from itertools import accumulate

from ..engine.runs import Run
from ..text.ignore import Ignore
from ..text.tokens import split_spaced
from .tables import split_cells

# What starts each line of a comment or a quotation. A leader with nothing after it is a word.
_LEADER = re.compile(
    r"[ \t]*((?:#[.,]|>(?: ?>)*|--|;+|%+|(?<=[ \t])\*)(?= )|#+:?|//[/!]?)[ \t]*[^\s#]"
).match
_LEADER_STARTS = re.compile(r"(?m)^[ \t]*[#/>;%*-]").search


class Tokens:
    def __init__(
        self,
        lines: Sequence[str],
        ignore: Ignore,
        delimiter: str | None = None,
        real_leaders: Collection[int] = (),
    ) -> None:
        """With a `delimiter`, each cell is a word. So is the leader of the `real_leaders`."""
        self.lines = lines
        self.text = text = "".join(lines)
        self.line_starts = list(accumulate(map(len, lines), initial=0))
        # By line: the leader's start and end.
        self.leaders: dict[int, tuple[int, int]] = {}
        if not delimiter and _LEADER_STARTS(text):
            text = self._without_leaders(real_leaders)
        for pattern in ignore.text:
            text = _blanked(text, self.line_starts, pattern)
        parts = split_cells(text, delimiter) if delimiter else split_spaced(text)
        # Gap k lies before word k, and one more gap ends the text.
        self.gaps, self.words = parts[::2], parts[1::2]
        edges = list(accumulate(map(len, parts)))
        self.starts, self.ends = edges[::2], [0, *edges[1::2]]
        self.keys = ignore.word_keys(self.words)

    def line_of(self, word: int) -> int:
        return bisect_right(self.line_starts, self.starts[word]) - 1

    def end_of(self, line: int) -> int:
        """The first word after this line."""
        return bisect_left(self.starts, self.line_starts[line + 1])

    def gap(self, word: int) -> str:
        """The text before a word, as it stands."""
        return self.text[self.ends[word] : self.starts[word]]

    def leader(self, line: int) -> str:
        start, stop = self.leaders.get(line, (0, 0))
        return self.lines[line][start:stop].replace(" ", "")

    def _without_leaders(self, real_leaders: Collection[int]) -> str:
        lines = list(self.lines)
        for at, found in enumerate(map(_LEADER, lines)):
            if found and at not in real_leaders:
                start, stop = self.leaders[at] = found.span(1)
                lines[at] = lines[at][:start] + " " * (stop - start) + lines[at][stop:]
        return "".join(lines)


def _blanked(text: str, line_starts: list[int], pattern: re.Pattern[str]) -> str:
    lines = (text[start:stop] for start, stop in zip(line_starts, line_starts[1:]))  # noqa: RUF007
    return "".join(
        pattern.sub(lambda found: " " * len(found[0]), line.removesuffix("\n"))
        + "\n" * line.endswith("\n")
        for line in lines
    )


def line_links(old: Tokens, new: Tokens, runs: list[Run]) -> dict[tuple[int, int], int]:
    """For each pair of lines that share words, in order, how many characters they share."""
    links: dict[tuple[int, int], int] = {}
    for i, j, size in runs:
        stop = i + size
        while i < stop:
            x, y = old.line_of(i), new.line_of(j)
            step = min(
                bisect_right(old.starts, old.line_starts[x + 1] - 1, i, stop) - i,
                bisect_right(new.starts, new.line_starts[y + 1] - 1, j, j + stop - i) - j,
            )
            links[x, y] = links.get((x, y), 0) + len("".join(old.words[i : i + step]))
            i, j = i + step, j + step
    return links


def changed_leaders(
    old: Tokens, new: Tokens, links: Collection[tuple[int, int]]
) -> tuple[set[int], set[int]]:
    """The lines whose leader is no layout: their words are new, or were under another or none."""
    if not (old.leaders or new.leaders):
        return set(), set()
    odd = [(x, y) for x, y in links if old.leader(x) != new.leader(y)]
    old_plain = {x for x, _ in links} - {x for x, _ in odd}
    new_plain = {y for _, y in links} - {y for _, y in odd}
    return old.leaders.keys() - old_plain, new.leaders.keys() - new_plain
