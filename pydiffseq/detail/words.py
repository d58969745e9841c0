"""A hunk as its new text with the changed words marked, whatever the line breaks."""

from collections.abc import Iterator, Sequence
from itertools import count
from typing import Literal, NamedTuple

from ..compare.comparison import compare
from ..compare.hunks import TextHunk
from ..compare.rules import Rules
from ..engine.runs import Change, Run, crowds, runs_between
from ..text.ignore import Ignore
from ..text.tokens import is_unspaced
from .look_alikes import look_alikes
from .marks import is_ignored_space
from .tokens import Wording, changed_leaders, line_links, table_delimiter
from .windows import is_huge, windows

PartKind = Literal["context", "removed", "added"]

# Changes with no more lines than this between them are compared as one text. In re-indented
# code, a minimal diff matches runs of several lines that only look alike.
_NEAR = 12


class WordLine(NamedTuple):
    at: int  # in the hunk's new side
    parts: list[tuple[str, PartKind]]
    remarks: list[str]
    rewrapped: bool = False  # line breaks differ in or before it

    @property
    def is_marked(self) -> bool:
        return any(kind != "context" for _, kind in self.parts)


class _Piece(NamedTuple):
    text: str
    kind: PartKind | Literal["remark", "rewrapped"]
    in_new: bool = True  # false for the old text's words, and for the spacing around them


def word_lines(hunk: TextHunk, name: str, rules: Rules) -> Iterator[WordLine]:
    done = 0
    real = [change for change in hunk.changes if change not in hunk.ignored]
    for crowd in crowds(real, _NEAR):
        (_, _, start, _), (_, _, _, stop) = crowd[0], crowd[-1]
        yield from _unchanged(hunk.new, done, start)
        old, new, done = _undone(hunk, crowd), hunk.new[start:stop], stop
        delimiter = table_delimiter(name, old, new) if old and new else None
        is_cut = delimiter or is_huge(old, new)
        parts = windows(old, new, delimiter) if is_cut else [((0, len(old), 0, len(new)), [])]
        for (i1, i2, j1, j2), spans in parts:
            if spans and not rules.ignore.within_lines:
                yield from map(_edited, count(start + j1), old[i1:i2], new[j1:j2], spans)
            else:
                yield from _lines(_pieces(old[i1:i2], new[j1:j2], rules, delimiter), start + j1)
    yield from _unchanged(hunk.new, done, len(hunk.new))


def _unchanged(lines: Sequence[str], start: int, stop: int) -> Iterator[WordLine]:
    for at in range(start, stop):
        yield WordLine(at, [(lines[at].removesuffix("\n").removesuffix("\r"), "context")], [])


def _edited(at: int, old: str, new: str, spans: list[Change]) -> WordLine:
    """A line in which the old text of each span gave way to the new."""
    line = WordLine(at, [], [])
    done = 0
    for i1, i2, j1, j2 in spans:
        was, now = old[i1:i2], new[j1:j2]
        line.parts.append((new[done:j1], "context"))
        if was:
            line.parts.append((was, "removed"))
        if now:
            line.parts.append((now, "added"))
        if not (was.isascii() and now.isascii()):
            line.remarks.extend(look_alikes([was], [now]))
        done = j2
    line.parts.append((new[done:].removesuffix("\n").removesuffix("\r"), "context"))
    return line


def _undone(hunk: TextHunk, crowd: list[Change]) -> list[str]:
    """The old lines, without the differences that the user asked to ignore."""
    lines: list[str] = []
    done = crowd[0][2]
    for i1, i2, j1, j2 in crowd:
        lines += *hunk.new[done:j1], *hunk.old[i1:i2]
        done = j2
    return lines


def _lines(pieces: Iterator[_Piece], at: int) -> list[WordLine]:
    lines = [WordLine(at, [], [])]
    for text, kind, in_new in pieces:
        if kind == "rewrapped":
            lines[0] = lines[0]._replace(rewrapped=True)
        elif kind == "remark":
            line = lines[-1] if lines[-1].parts or len(lines) == 1 else lines[-2]
            if text not in line.remarks:
                line.remarks.append(text)
        else:
            for index, part in enumerate(text.split("\n")):
                if index:
                    at += in_new
                    lines.append(WordLine(at, [], []))
                if part := part.removesuffix("\r"):
                    lines[-1].parts.append((part, kind))
    return lines if lines[-1].parts or lines[-1].remarks or lines[-1].rewrapped else lines[:-1]


def _pieces(
    old_lines: Sequence[str], new_lines: Sequence[str], rules: Rules, delimiter: str | None
) -> Iterator[_Piece]:
    ignore, word_rules = rules.ignore, Rules(rules.algorithm, rules.minimal)
    old, new = Wording(old_lines, ignore, delimiter), Wording(new_lines, ignore, delimiter)
    changes = compare(old.keys, new.keys, word_rules, lines=False).changes
    runs = runs_between(changes, len(old.keys))
    if old.leaders or new.leaders:
        old_real, new_real = changed_leaders(old, new, line_links(old, new, runs))
        if old_real or new_real:
            old = Wording(old_lines, ignore, delimiter, old_real)
            new = Wording(new_lines, ignore, delimiter, new_real)
            changes = compare(old.keys, new.keys, word_rules, lines=False).changes
            runs = runs_between(changes, len(old.keys))
    yield from _Weaver(old, new, ignore).weave(changes, runs)
    old_ends, new_ends = (not text or text.endswith("\n") for text in (old.text, new.text))
    if old_ends != new_ends and not ignore.space_at_end:
        yield _Piece(f"the final newline was {'added' if new_ends else 'removed'}", "remark")


class _Weaver:
    """Goes along the new text, and puts the removed words back into it."""

    def __init__(self, old: Wording, new: Wording, ignore: Ignore) -> None:
        self._old, self._new, self._ignore = old, new, ignore
        self._done = 0

    def weave(self, changes: list[Change], runs: list[Run]) -> Iterator[_Piece]:
        old, new = self._old, self._new
        starts = {(i1, j1): (i2, j2) for i1, i2, j1, j2 in changes}
        i = j = 0
        for x, y, size in *runs, (len(old.words), len(new.words), 0):
            if (i, j) in starts:
                yield from self._change(i, x, j, y)
            else:
                yield from self._spacing(i, j)
            if old.gaps[x + 1 : x + size] != new.gaps[y + 1 : y + size]:
                for offset in range(1, size):
                    yield from self._spacing(x + offset, y + offset)
            i, j = x + size, y + size
        yield self._upto(len(new.text))

    def _upto(self, stop: int, kind: PartKind = "context") -> _Piece:
        start, self._done = self._done, max(self._done, stop)
        return _Piece(self._new.text[start:stop], kind)

    def _change(self, i1: int, i2: int, j1: int, j2: int) -> Iterator[_Piece]:
        old, new = self._old, self._new
        removed = _Piece(old.text[old.starts[i1] : old.ends[i2]], "removed", in_new=False)
        if j1 < j2:
            yield self._upto(new.starts[j1])
            yield removed
            yield (added := self._upto(new.ends[j2], "added"))
            yield from (
                _Piece(said, "remark") for said in look_alikes([removed.text], [added.text])
            )
        elif old.gap(i1) == new.gap(j1) and new.words:
            # One gap is left of the two around the removed words; the other comes from the old.
            yield self._upto(new.starts[j1])
            yield removed
            yield _Piece(old.gap(i2), "context", in_new=False)
        else:
            yield self._upto(new.ends[j1])
            yield _Piece(old.gap(i1), "context", in_new=False)
            yield removed
            if not new.words:
                yield _Piece(old.gap(i2), "context", in_new=False)
        if i1 < i2 and j1 < j2:
            yield from self._spacing(i1, j1, beside_change=True)
            yield from self._spacing(i2, j2, beside_change=True)
        elif old.words and new.words:
            olds, news = {old.gap(i1), old.gap(i2)}, {new.gap(j1), new.gap(j2)}
            if olds.isdisjoint(news):
                starts_line = i1 == 0 or "\n" in old.gap(i1)
                yield from self._spacing(*((i1, j1) if starts_line else (i2, j2)), True)

    def _spacing(self, i: int, j: int, beside_change: bool = False) -> Iterator[_Piece]:
        """What became of the gap before old word i, which is the gap before new word j."""
        old, new, ignore = self._old, self._new, self._ignore
        was, now = old.gap(i), new.gap(j)
        if was == now or (ignore.text and (was + now).strip()):
            return
        is_first, is_last = i == j == 0, i == len(old.words) and j == len(new.words)
        if not (was and now) and not (is_first or is_last or beside_change):
            if ignore.all_space:
                return
            if "\n" in was + now and any(map(is_unspaced, new.words[j - 1 : j + 1])):
                yield _Piece("", "rewrapped")
                return
            yield self._upto(new.ends[j])
            yield _Piece(" " if "\n" in was + now else was + now, "added" if now else "removed")
            if "\n" not in now:
                self._done = new.starts[j]
            return
        # The two ends of the text are those of lines.
        old_parts, new_parts = (
            ("\n" * is_first + gap + "\n" * (is_last and not gap.endswith("\n"))).split("\n")
            for gap in (was, now)
        )
        if len(old_parts) != len(new_parts):
            yield _Piece("", "rewrapped")
        if len(old_parts) == len(new_parts) == 1:
            if not is_ignored_space(was, now, False, ignore):
                yield self._upto(new.starts[j])
                yield _Piece("spacing changed", "remark")
        elif len(old_parts) > 1 and len(new_parts) > 1:
            ends = old_parts[:-1], new_parts[:-1]
            is_same = "".join(ends[0]) == "".join(ends[1])
            if not is_same and not is_ignored_space(
                "".join(ends[0]), "".join(ends[1]), True, ignore
            ):
                yield self._upto(new.ends[j])
                yield _Piece("spacing changed at the end of a line", "remark")
            indents = old_parts[-1], new_parts[-1]
            if indents[0] != indents[1] and not is_ignored_space(*indents, False, ignore):
                yield self._upto(new.ends[min(j + 1, len(new.words))] if not beside_change else 0)
                yield _Piece("spacing changed: the indentation", "remark")
