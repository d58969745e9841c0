"""A hunk as its new text with the changed words marked, whatever the line breaks."""

from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple

from ...compare.hunks import TextHunk
from ...compare.model import FileChange
from ...engine.runs import Change, extent, group_changes
from ...text.tokens import without_end
from ..analysis import token_rules
from ..large.windows import windows
from ..words.commented import changed_leaders
from ..words.fields import table_delimiter
from ..words.look_alikes import look_alikes
from ..words.marks import is_huge
from ..words.matching import match_words
from ..words.tokens import TokenRules, Tokens, line_links
from .interleaving import PartKind, Piece, interleave

# Changes with no more lines than this between them are compared as one text. In re-indented
# code, a minimal diff matches runs of several lines that only look alike.
_NEAR = 12


class WordLine(NamedTuple):
    at: int  # its index in the hunk's new side
    parts: list[tuple[str, PartKind]]
    remarks: list[str]
    is_rewrapped: bool = False  # line breaks differ in or before it

    @property
    def is_marked(self) -> bool:
        return any(kind != "context" for _, kind in self.parts)


def word_lines(hunk: TextHunk, file: FileChange) -> Iterator[WordLine]:
    """Every new line of the hunk, with the removed words put back where they stood."""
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
                yield from map(_edited, count(first), old[part.old], new[part.new], fields)
            else:
                yield from _lines(_pieces(old[part.old], new[part.new], rules), first)
        done = whole.new_stop
    yield from _unchanged(hunk.new, done, len(hunk.new))


def _unchanged(lines: Sequence[str], start: int, stop: int) -> Iterator[WordLine]:
    for at in range(start, stop):
        yield WordLine(at, [(without_end(lines[at]), "context")], [])


def _edited(at: int, old: str, new: str, fields: list[Change]) -> WordLine:
    """A line in which the old text of each field gave way to the new."""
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
    """The group's old lines, without the differences that the user asked to ignore."""
    lines: list[str] = []
    done = group[0].new_start
    for change in group:
        lines += *hunk.new[done : change.new_start], *hunk.old[change.old]
        done = change.new_stop
    return lines


def _lines(pieces: Iterator[Piece], at: int) -> list[WordLine]:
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
                if part := part.removesuffix("\r"):
                    lines[-1].parts.append((part, kind))
    last = lines[-1]
    return lines if last.parts or last.remarks or last.is_rewrapped else lines[:-1]


def _pieces(
    old_lines: Sequence[str], new_lines: Sequence[str], rules: TokenRules
) -> Iterator[Piece]:
    old, new = Tokens(old_lines, rules), Tokens(new_lines, rules)
    runs = match_words(old, new)
    if old.leaders or new.leaders:
        # This view marks only words, so a leader that changed has to become one.
        old_changed, new_changed = changed_leaders(old, new, line_links(old, new, runs))
        if old_changed or new_changed:
            old, new = Tokens(old_lines, rules, old_changed), Tokens(new_lines, rules, new_changed)
            runs = match_words(old, new)
    yield from interleave(old, new, runs, rules.ignore)
    old_ends, new_ends = (not text or text.endswith("\n") for text in (old.text, new.text))
    if old_ends != new_ends and not rules.ignore.space_at_end:
        yield Piece(f"the final newline was {'added' if new_ends else 'removed'}", "remark")
