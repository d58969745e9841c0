"""Putting the removed words back into the new text, for the word view."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from ...engine.runs import Change, Run
from ...text.ignore import Ignore
from ...text.tokens import is_unspaced
from ..words.look_alikes import look_alikes
from ..words.tokens import Tokens

PartKind = Literal["context", "removed", "added"]


class Piece(NamedTuple):
    """Text to draw, a remark on the line that is being drawn, or a sign that a line break moved."""

    text: str
    kind: PartKind | Literal["remark", "rewrapped"]
    in_new: bool = True  # false for the old text's words, and for the spacing around them


_REWRAPPED = Piece("", "rewrapped")


class _Gap(NamedTuple):
    """White space between two words, taken apart at its line breaks."""

    breaks: int
    trailing: str  # what stands before the breaks
    indentation: str  # what stands after the last


def interleave(old: Tokens, new: Tokens, runs: list[Run], ignore: Ignore) -> Iterator[Piece]:
    """From `a big cat` to `a cat`: the context `a `, the removed `big`, and the context ` cat`."""
    return _Interleaver(old, new, ignore).pieces(runs)


class _Interleaver:
    """Goes along the new text once. `i` counts the old words, and `j` the new."""

    def __init__(self, old: Tokens, new: Tokens, ignore: Ignore) -> None:
        self._old, self._new, self._ignore = old, new, ignore
        self._done = 0  # characters of the new text

    def pieces(self, runs: list[Run]) -> Iterator[Piece]:
        old, new = self._old, self._new
        i = j = 0
        for x, y, size in *runs, (len(old.words), len(new.words), 0):
            if i < x or j < y:
                yield from self._changed_words(Change(i, x, j, y))
                yield from self._spacing_around(Change(i, x, j, y))
            else:
                yield from self._spacing(i, j)
            if old.gaps[x + 1 : x + size] != new.gaps[y + 1 : y + size]:
                for offset in range(1, size):
                    yield from self._spacing(x + offset, y + offset)
            i, j = x + size, y + size
        yield self._up_to(len(new.text))

    def _up_to(self, stop: int, kind: PartKind = "context") -> Piece:
        start, self._done = self._done, max(self._done, stop)
        return Piece(self._new.text[start:stop], kind)

    def _changed_words(self, change: Change) -> Iterator[Piece]:
        old, new = self._old, self._new
        i1, i2, j1, j2 = change
        removed = Piece(old.text[old.starts[i1] : old.gap_starts[i2]], "removed", in_new=False)
        if change.added:
            yield self._up_to(new.starts[j1])
            yield removed
            yield (added := self._up_to(new.gap_starts[j2], "added"))
            yield from (Piece(said, "remark") for said in look_alikes([removed.text], [added.text]))
        elif old.gap(i1) == new.gap(j1) and new.words:
            # One gap is left of the two around the removed words; the other comes from the old.
            yield self._up_to(new.starts[j1])
            yield removed
            yield Piece(old.gap(i2), "context", in_new=False)
        else:
            yield self._up_to(new.gap_starts[j1])
            yield Piece(old.gap(i1), "context", in_new=False)
            yield removed
            if not new.words:
                yield Piece(old.gap(i2), "context", in_new=False)

    def _spacing_around(self, change: Change) -> Iterator[Piece]:
        """Words that only came or went bring a gap of their own, so one unchanged gap is enough."""
        old, new = self._old, self._new
        i1, i2, j1, j2 = change
        if change.removed and change.added:
            yield from self._spacing(i1, j1, beside_change=True)
            yield from self._spacing(i2, j2, beside_change=True)
        elif (
            old.words and new.words and not {old.gap(i1), old.gap(i2)} & {new.gap(j1), new.gap(j2)}
        ):
            i, j = (i1, j1) if i1 == 0 or "\n" in old.gap(i1) else (i2, j2)
            yield from self._spacing(i, j, beside_change=True)

    def _spacing(self, i: int, j: int, beside_change: bool = False) -> Iterator[Piece]:
        """Report what became of the gap before old word i, which is the gap before new word j.

        A gap that comes or goes makes other words, as from `build/x` to `build/ x`, and is marked.
        Any other change gets a remark, unless it only moves a line break.
        """
        old, new = self._old, self._new
        was, now = old.gap(i), new.gap(j)
        if was == now or (self._ignore.text and (was + now).strip()):
            return
        is_first, is_last = i == j == 0, i == len(old.words) and j == len(new.words)
        if not (was and now) and not (is_first or is_last or beside_change):
            yield from self._gap_came_or_went(was, now, j)
            return
        old_gap, new_gap = _parted(was, is_first, is_last), _parted(now, is_first, is_last)
        if old_gap.breaks != new_gap.breaks:
            yield _REWRAPPED
        if old_gap.breaks and new_gap.breaks:
            yield from self._line_edges(old_gap, new_gap, j, beside_change)
        elif not (old_gap.breaks or new_gap.breaks) and self._differs(was, now, at_end=False):
            yield self._up_to(new.starts[j])
            yield Piece("spacing changed", "remark")

    def _gap_came_or_went(self, was: str, now: str, j: int) -> Iterator[Piece]:
        new, gap = self._new, was + now
        if self._ignore.all_space:
            return
        if "\n" in gap and any(map(is_unspaced, new.words[j - 1 : j + 1])):
            yield _REWRAPPED
            return
        yield self._up_to(new.gap_starts[j])
        yield Piece(" " if "\n" in gap else gap, "added" if now else "removed")
        if "\n" not in now:
            self._done = new.starts[j]

    def _line_edges(self, was: _Gap, now: _Gap, j: int, beside_change: bool) -> Iterator[Piece]:
        """A remark belongs to the line that is being drawn, so the text goes up to there first."""
        new = self._new
        if self._differs(was.trailing, now.trailing, at_end=True):
            yield self._up_to(new.gap_starts[j])
            yield Piece("spacing changed at the end of a line", "remark")
        if self._differs(was.indentation, now.indentation, at_end=False):
            if not beside_change:
                yield self._up_to(new.gap_starts[min(j + 1, len(new.words))])
            yield Piece("spacing changed: the indentation", "remark")

    def _differs(self, was: str, now: str, at_end: bool) -> bool:
        return was != now and not self._ignore.covers_space(was, now, at_end)


def _parted(gap: str, is_first: bool, is_last: bool) -> _Gap:
    """The two ends of the text count as line breaks."""
    if is_last and not gap.endswith("\n"):
        gap += "\n"
    *trailing, indentation = ("\n" + gap if is_first else gap).split("\n")
    return _Gap(len(trailing), "".join(trailing), indentation)
