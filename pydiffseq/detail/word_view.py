"""Merge the two sides of a hunk into lines of context, removed and added text, for `--words`.

The result follows the new text and its line breaks, with the removed tokens put back where they
stood. A change of whitespace that cannot be shown inline becomes a remark on its line.
"""

from collections.abc import Iterator, Sequence
from itertools import count
from typing import Literal, NamedTuple

from ..compare.hunks import TextHunk
from ..compare.model import FileChange
from ..engine.runs import Change, Run, extent, group_changes
from ..text.ignore import Ignore
from ..text.tokens import is_unspaced, without_end
from .analysis import token_rules
from .large.windows import windows
from .words.commented import changed_prefixes
from .words.fields import table_delimiter
from .words.look_alikes import look_alikes
from .words.marks import is_huge
from .words.matching import match_tokens
from .words.tokens import TokenRules, Tokens, line_links

# Changes with at most this many lines between them are compared as one text, because in re-indented
# code a minimal diff matches runs of several lines that only look alike.
_NEAR = 12

PartKind = Literal["context", "removed", "added"]


class WordLine(NamedTuple):
    """One line of the word view, as consecutive parts of text, with any remarks about it."""

    at: int  # its index in the hunk's new side
    parts: list[tuple[str, PartKind]]
    remarks: list[str]
    is_rewrapped: bool = False  # line breaks moved in the passage that starts here

    @property
    def is_marked(self) -> bool:
        return any(kind != "context" for _, kind in self.parts)


class Piece(NamedTuple):
    """A piece of text to draw, a remark on the current line, or a sign that a line break moved."""

    text: str
    kind: PartKind | Literal["remark", "rewrapped"]
    in_new: bool = True  # False for text that is taken from the old side


_REWRAPPED = Piece("", "rewrapped")


class _Gap(NamedTuple):
    """The whitespace between two tokens, divided at its line breaks."""

    breaks: int
    trailing: str  # the whitespace before the last line break
    indentation: str  # the whitespace after it


def word_lines(hunk: TextHunk, file: FileChange) -> Iterator[WordLine]:
    """Yield every new line of the hunk, with the removed text inserted where it stood.

    Removed text that spans several lines adds lines, which share an index with a new line.
    """
    rules, done = token_rules(hunk, file), 0
    real = [change for change in hunk.changes if change not in hunk.ignored]
    for group in group_changes(real, _NEAR):
        whole = extent(group)
        yield from _unchanged(hunk.new, done, whole.new_start)
        old, new = _old_lines(hunk, group), hunk.new[whole.new]
        delimiter = table_delimiter(file.name, old, new) if old and new else None
        rules = rules._replace(delimiter=delimiter)
        if delimiter or is_huge(old, new):
            parts = windows(old, new, delimiter)
        else:
            parts = iter([(Change(0, len(old), 0, len(new)), [])])
        for part, fields in parts:
            first = whole.new_start + part.new_start
            if fields and not rules.ignore.within_lines:
                yield from map(
                    _line_with_fields, count(first), old[part.old], new[part.new], fields
                )
            else:
                yield from _lines(_pieces(old[part.old], new[part.new], rules), first)
        done = whole.new_stop
    yield from _unchanged(hunk.new, done, len(hunk.new))


def _unchanged(lines: Sequence[str], start: int, stop: int) -> Iterator[WordLine]:
    """Yield the lines from `start` up to `stop` as context."""
    for at in range(start, stop):
        yield WordLine(at, [(without_end(lines[at]), "context")], [])


def _line_with_fields(at: int, old: str, new: str, fields: list[Change]) -> WordLine:
    """Return the WordLine for a pair of lines whose changed character ranges are `fields`."""
    line = WordLine(at, [], [])
    done = 0
    for i1, i2, j1, j2 in fields:
        was, now = old[i1:i2], new[j1:j2]
        line.parts.append((new[done:j1], "context"))
        if was:
            line.parts.append((was, "removed"))
        if now:
            line.parts.append((now, "added"))
        if not (was.isascii() and now.isascii()):
            line.remarks.extend(look_alikes([was], [now]))
        done = j2
    line.parts.append((without_end(new[done:]), "context"))
    return line


def _old_lines(hunk: TextHunk, group: list[Change]) -> list[str]:
    """Return the old lines that a group of changes spans, without any ignored differences.

    The lines between the changes are taken from the new side, so that they compare equal.
    """
    lines: list[str] = []
    done = group[0].new_start
    for change in group:
        lines += *hunk.new[done : change.new_start], *hunk.old[change.old]
        done = change.new_stop
    return lines


def _lines(pieces: Iterator[Piece], at: int) -> list[WordLine]:
    """Break the pieces into lines, of which the first has the index `at`.

    If any line break moved, the first line is flagged as rewrapped.
    """
    lines = [WordLine(at, [], [])]
    for text, kind, in_new in pieces:
        if kind == "rewrapped":
            lines[0] = lines[0]._replace(is_rewrapped=True)
        elif kind == "remark":
            line = lines[-1] if lines[-1].parts or len(lines) == 1 else lines[-2]
            if text not in line.remarks:
                line.remarks.append(text)
        else:
            for index, part in enumerate(text.split("\n")):
                if index:
                    at += in_new
                    lines.append(WordLine(at, [], []))
                visible = part.removesuffix("\r")
                if visible:
                    lines[-1].parts.append((visible, kind))
    last = lines[-1]
    return lines if last.parts or last.remarks or last.is_rewrapped else lines[:-1]


def _pieces(
    old_lines: Sequence[str], new_lines: Sequence[str], rules: TokenRules
) -> Iterator[Piece]:
    """Match the tokens of the old and new lines, and yield the pieces of the merged text."""
    old, new = Tokens(old_lines, rules), Tokens(new_lines, rules)
    runs = match_tokens(old, new)
    if old.prefixes or new.prefixes:
        # This view can mark only tokens, so changed comment prefixes are split again as tokens.
        old_changed, new_changed = changed_prefixes(old, new, line_links(old, new, runs))
        if old_changed or new_changed:
            old, new = Tokens(old_lines, rules, old_changed), Tokens(new_lines, rules, new_changed)
            runs = match_tokens(old, new)
    yield from _Interleaver(old, new, rules.ignore).pieces(runs)
    old_ends, new_ends = (not text or text.endswith("\n") for text in (old.text, new.text))
    if old_ends != new_ends and not rules.ignore.space_at_end:
        yield Piece(f"the final newline was {'added' if new_ends else 'removed'}", "remark")


class _Interleaver:
    """Walks through the new text once, inserting the removed tokens.

    In its methods, `i` is the index of an old token and `j` that of a new one.
    """

    def __init__(self, old: Tokens, new: Tokens, ignore: Ignore) -> None:
        self._old, self._new, self._ignore = old, new, ignore
        self._done = 0  # how many characters of the new text have been emitted

    def pieces(self, runs: list[Run]) -> Iterator[Piece]:
        """Yield the pieces of the merged text, given the runs of matched tokens.

        From `a big cat` to `a cat`, they spell the context `a `, the removed `big` and the context
        ` cat`. Some pieces may be empty.
        """
        old, new = self._old, self._new
        i = j = 0
        for x, y, size in *runs, (len(old.tokens), len(new.tokens), 0):
            if i < x or j < y:
                yield from self._changed_tokens(Change(i, x, j, y))
                yield from self._gaps_around(Change(i, x, j, y))
            else:
                yield from self._gap_change(i, j)
            if old.gaps[x + 1 : x + size] != new.gaps[y + 1 : y + size]:
                for offset in range(1, size):
                    yield from self._gap_change(x + offset, y + offset)
            i, j = x + size, y + size
        yield self._up_to(len(new.text))

    def _up_to(self, stop: int, kind: PartKind = "context") -> Piece:
        """Consume and return the new text not yet emitted, up to the offset `stop`."""
        start, self._done = self._done, max(self._done, stop)
        return Piece(self._new.text[start:stop], kind)

    def _changed_tokens(self, change: Change) -> Iterator[Piece]:
        """Yield the context before a change, its removed text, and then its added text."""
        old, new = self._old, self._new
        i1, i2, j1, j2 = change
        removed = Piece(old.text[old.starts[i1] : old.gap_starts[i2]], "removed", in_new=False)
        if change.added:
            yield self._up_to(new.starts[j1])
            yield removed
            added = self._up_to(new.gap_starts[j2], "added")
            yield added
            yield from (Piece(said, "remark") for said in look_alikes([removed.text], [added.text]))
        elif old.gap(i1) == new.gap(j1) and new.tokens:
            # The new text has only one of the two gaps around the removed tokens, so the other is
            # taken from the old text.
            yield self._up_to(new.starts[j1])
            yield removed
            yield Piece(old.gap(i2), "context", in_new=False)
        else:
            yield self._up_to(new.gap_starts[j1])
            yield Piece(old.gap(i1), "context", in_new=False)
            yield removed
            if not new.tokens:
                yield Piece(old.gap(i2), "context", in_new=False)

    def _gaps_around(self, change: Change) -> Iterator[Piece]:
        """Yield the pieces that report changed whitespace on either side of a change.

        An insertion or a deletion brings a gap of its own, so nothing is reported for one if either
        of the gaps around it is unchanged.
        """
        old, new = self._old, self._new
        i1, i2, j1, j2 = change
        if change.removed and change.added:
            yield from self._gap_change(i1, j1, beside_change=True)
            yield from self._gap_change(i2, j2, beside_change=True)
        elif (
            old.tokens
            and new.tokens
            and not {old.gap(i1), old.gap(i2)} & {new.gap(j1), new.gap(j2)}
        ):
            i, j = (i1, j1) if i1 == 0 or "\n" in old.gap(i1) else (i2, j2)
            yield from self._gap_change(i, j, beside_change=True)

    def _gap_change(self, i: int, j: int, beside_change: bool = False) -> Iterator[Piece]:
        """Yield the pieces that report how old gap i became new gap j.

        A gap that appears or disappears splits or joins words, as from `build/x` to `build/ x`, so
        it is shown as added or removed text. A moved line break is only flagged. Any other
        difference that is not ignored gets a remark. `beside_change` says that the gap touches
        changed tokens.
        """
        old, new = self._old, self._new
        was, now = old.gap(i), new.gap(j)
        if was == now or (self._ignore.text and (was + now).strip()):
            return
        is_first, is_last = i == j == 0, i == len(old.tokens) and j == len(new.tokens)
        if not (was and now) and not (is_first or is_last or beside_change):
            yield from self._gap_came_or_went(was, now, j)
            return
        old_gap, new_gap = _split_gap(was, is_first, is_last), _split_gap(now, is_first, is_last)
        if old_gap.breaks != new_gap.breaks:
            yield _REWRAPPED
        if old_gap.breaks and new_gap.breaks:
            yield from self._line_edges(old_gap, new_gap, j, beside_change)
        elif not (old_gap.breaks or new_gap.breaks) and self._differs(was, now, at_end=False):
            yield self._up_to(new.starts[j])
            yield Piece("spacing changed", "remark")

    def _gap_came_or_went(self, was: str, now: str, j: int) -> Iterator[Piece]:
        """Yield the pieces for a gap before new token j that only one side has.

        In scripts written without spaces, such as Chinese, a new or lost line break is only
        rewrapping.
        """
        new, gap = self._new, was + now
        if self._ignore.all_space:
            return
        if "\n" in gap and any(map(is_unspaced, new.tokens[j - 1 : j + 1])):
            yield _REWRAPPED
            return
        yield self._up_to(new.gap_starts[j])
        yield Piece(" " if "\n" in gap else gap, "added" if now else "removed")
        if "\n" not in now:
            self._done = new.starts[j]

    def _line_edges(self, was: _Gap, now: _Gap, j: int, beside_change: bool) -> Iterator[Piece]:
        """Yield remarks on changed trailing whitespace and indentation around a line break.

        A remark attaches to the line being built, so the text up to that line is yielded first.
        """
        new = self._new
        if self._differs(was.trailing, now.trailing, at_end=True):
            yield self._up_to(new.gap_starts[j])
            yield Piece("spacing changed at the end of a line", "remark")
        if self._differs(was.indentation, now.indentation, at_end=False):
            if not beside_change:
                yield self._up_to(new.gap_starts[min(j + 1, len(new.tokens))])
            yield Piece("spacing changed: the indentation", "remark")

    def _differs(self, was: str, now: str, at_end: bool) -> bool:
        """Return True if two strings of whitespace differ in a way that is not ignored."""
        return was != now and not self._ignore.covers_space(was, now, at_end)


def _split_gap(gap: str, is_first: bool, is_last: bool) -> _Gap:
    """Divide a gap at its line breaks. The start and the end of the text count as line breaks."""
    if is_last and not gap.endswith("\n"):
        gap += "\n"
    *trailing, indentation = ("\n" + gap if is_first else gap).split("\n")
    return _Gap(len(trailing), "".join(trailing), indentation)
