"""Whether two texts that differ only in white space mean the same.

Each is split into tokens, with its strings whole. The tokens must be equal, and each gap between
them must have changed in a way that the language's grammar allows.
"""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

from ..compare.hunks import TextHunk
from ..detail.files import FileAnalysis
from ..engine.runs import Change, moved_by
from ..syntax.lexers import typical_name
from ..text.ignore import NOTHING
from ..text.tokens import indentation
from .grammars import COMMENT, EXACT, WORD, Grammar, grammar_of, mask_of

_SPACE = " \t\r\n"
_TOKENS = re.compile(rf"{EXACT}+|{WORD}+|{COMMENT}+|\w+|[^{_SPACE}]").finditer


class _Gap(NamedTuple):
    """The white space between two tokens."""

    text: str
    # The nearest character of the mask on each side; nothing at an end of the text.
    before: str
    after: str
    stop: int  # its offset


class MaskedText:
    """One side of a file, or a part of it, with its mask. Lines count from the file's top."""

    def __init__(self, lines: Sequence[str], first_line: int, name: str, grammar: Grammar) -> None:
        self.grammar, self._first_line = grammar, first_line
        self._text = "".join(lines)
        self._mask = mask_of(self._text, name, grammar)
        self._starts = list(accumulate(map(len, lines), initial=0))

    def may_shift(self, line: int) -> bool:
        """Whether this line's indentation is known to mean nothing."""
        is_free = not self.grammar.nests_by_indentation and self.grammar.breaks != "prose"
        return is_free and not self._starts_in_string(line - self._first_line)

    def _starts_in_string(self, at: int) -> bool:
        return at > 0 and self._mask[self._starts[at] - 1] != "\n"

    def split(self, lines: range) -> tuple[list[str], list[_Gap]]:
        """The tokens of some lines, and the gaps between and around them."""
        start, stop = (self._starts[line - self._first_line] for line in (lines.start, lines.stop))
        mask, tokens, gaps = self._mask, [], []
        done, end = start, stop
        while done and mask[done - 1] in _SPACE:
            done -= 1
        while end < len(mask) and mask[end] in _SPACE:
            end += 1
        for first, last in *(found.span() for found in _TOKENS(mask, start, stop)), (end, end):
            gaps.append(
                _Gap(mask[done:first], mask[done - 1 : done], mask[first : first + 1], first)
            )
            # With its mask, a word in a comment is not equal to the same word in code.
            tokens.append(mask[first : min(first + 1, last)] + self._text[first:last])
            done = last
        return tokens, gaps

    @cached_property
    def _brackets(self) -> tuple[list[int], list[str]]:
        """The offset after each bracket, and the innermost one that is open from there on."""
        offsets, innermost, stack = [0], [""], [""]
        for found in re.finditer(r"[][(){}]", self._mask):
            if found[0] in "([{":
                stack.append(found[0])
            elif len(stack) > 1:
                stack.pop()
            offsets.append(found.end())
            innermost.append(stack[-1])
        return offsets, innermost

    def open_bracket(self, offset: int) -> str:
        offsets, innermost = self._brackets
        return innermost[bisect_right(offsets, offset) - 1]

    @cached_property
    def depths(self) -> list[int | None]:
        """How many blocks each line lies in: None where that has no meaning, -1 if it is amiss."""
        is_python = self.grammar.breaks == "brackets"
        depths: list[int | None] = []
        levels = [""]
        for at, start in enumerate(self._starts[:-1]):
            line = self._text[start : self._starts[at + 1]]
            indent, body = line[: indentation(line)], line.strip()
            is_continued = is_python and (self._starts_in_string(at) or self.open_bracket(start))
            has_wrong_tab = "\t" in indent and not is_python
            if has_wrong_tab or not body or body.startswith("#") or is_continued:
                depths.append(-1 if has_wrong_tab else None)
                continue
            if indent != levels[-1] and indent.startswith(levels[-1]):
                levels.append(indent)
            while not indent.startswith(levels[-1]):
                levels.pop()
            depths.append(len(levels) if indent == levels[-1] else -1)
            # What follows a YAML item's dash is a level of its own.
            if not is_python and (item := re.match("(?:- +)+", body)):
                levels.append(indent + " " * item.end())
        return depths

    def depth_at(self, offset: int) -> int | None:
        line = bisect_right(self._starts, offset) - 1
        return self.depths[line] if line < len(self.depths) else None


class MaskedFile:
    """The two sides of a file, read only once something asks about them."""

    def __init__(self, file: FileAnalysis) -> None:
        self._file, change = file, file.change
        self._name = typical_name(change.language) if change.language else change.name
        self.grammar = grammar_of(self._name)
        # Both are by `is_new`: the parts that were masked, and the numbers of the blank lines.
        self._parts: dict[tuple[range, bool], MaskedText] = {}
        self._blanks: dict[bool, list[int]] = {}

    def around(self, hunk: TextHunk, is_new: bool) -> MaskedText | None:
        """One side of the text that this hunk lies in; None if the hunk may start in a string."""
        if not self.grammar:
            return None
        whole = self._file.change.lines.whole()
        if whole and not whole.start:
            first, lines = 0, whole.new if is_new else whole.old
            part = self._part_to_read(lines, hunk, is_new)
        elif self.grammar.stands_alone or not (hunk.old_start or hunk.new_start):
            first, lines = hunk.start(is_new), hunk.lines(is_new)
            part = range(first, first + len(lines))
        else:
            return None
        if (part, is_new) not in self._parts:
            own = lines[part.start - first : part.stop - first]
            self._parts[part, is_new] = MaskedText(own, part.start, self._name, self.grammar)
        return self._parts[part, is_new]

    def _part_to_read(self, lines: Sequence[str], hunk: TextHunk, is_new: bool) -> range:
        """All of a file's lines, or if hunks stand alone, those between the blank lines around one.

        A blank line ends any macro. Reading whole files took a tenth of the time of redis's log.
        """
        if not (self.grammar and self.grammar.stands_alone):
            return range(len(lines))
        if is_new not in self._blanks:
            self._blanks[is_new] = [at for at, line in enumerate(lines) if line == "\n"]
        blanks, start = self._blanks[is_new], hunk.start(is_new)
        above = bisect_left(blanks, start)
        below = bisect_left(blanks, start + len(hunk.lines(is_new)))
        stop = blanks[below] if below < len(blanks) else len(lines)
        return range(blanks[above - 1] if above else 0, stop)

    def mean_the_same(self, hunk: TextHunk, lines: Change) -> bool:
        """Whether these old and new lines of the files differ only in white space that is free."""
        old, new = self.around(hunk, is_new=False), self.around(hunk, is_new=True)
        if not (old and new):
            return False
        old_tokens, old_gaps = old.split(lines.side(is_new=False))
        new_tokens, new_gaps = new.split(lines.side(is_new=True))
        return old_tokens == new_tokens and all(
            self._is_free(was, now, old, new) for was, now in zip(old_gaps, new_gaps)
        )

    def _is_free(self, was: _Gap, now: _Gap, old: MaskedText, new: MaskedText) -> bool:
        """Whether one gap may become the other."""
        grammar = old.grammar
        breaks = [gap.text.count("\n") + (not gap.before) for gap in (was, now)]
        if all(breaks) and grammar.nests_by_indentation:
            depth = old.depth_at(was.stop)
            has_shifted = _indentation(was) != _indentation(now)
            is_kept = depth == new.depth_at(now.stop) and depth != -1
            return is_kept and (not has_shifted or depth is None or self._keeps_nesting)
        if was.text == now.text:
            return True
        if all(breaks) and grammar.breaks == "prose":
            is_same_kind = min(breaks) > 1 or breaks[0] == breaks[1]
            return is_same_kind and _indentation(was) == _indentation(now)
        if all(breaks):
            return True
        if not any(breaks):
            return bool(was.text and now.text) and grammar.breaks not in ("prose", "none")
        flat = now.text if breaks[0] else was.text
        if was.before == was.after == WORD:
            return bool(flat) and max(breaks) == 1
        return _may_break(was, bool(flat), grammar, old.open_bracket(was.stop))

    @cached_property
    def _keeps_nesting(self) -> bool:
        """Whether the lines that did not change lie as deep as they did.

        A line can change its parent without being touched, if the line above it is re-indented.
        """
        hunks = [analysis.hunk for analysis in self._file.hunks]
        old, new = self.around(hunks[0], is_new=False), self.around(hunks[0], is_new=True)
        if not (old and new) or self._file.change.rules.ignore != NOTHING:
            return False
        changes = [c for h in hunks for c in moved_by(h.changes, h.old_start, h.new_start)]
        i = j = 0
        for change in changes:
            if old.depths[i : change.old_start] != new.depths[j : change.new_start]:
                return False
            i, j = change.old_stop, change.new_stop
        return old.depths[i:] == new.depths[j:]


def _indentation(gap: _Gap) -> str:
    return gap.text.rpartition("\n")[2]


def _may_break(gap: _Gap, is_spaced: bool, grammar: Grammar, bracket: str) -> bool:
    """Whether code may have a line break here, in place of a space or else of nothing."""
    if {gap.before, gap.after} & {"", COMMENT, WORD} or grammar.breaks in ("prose", "none"):
        return False
    is_at_punctuation = gap.before in "([{,;" or gap.after in ")]}"
    if not (is_spaced or is_at_punctuation or (gap.after == "." and not gap.before.isdigit())):
        return False
    if grammar.breaks == "brackets":
        return bool(bracket)
    # In JSX, a line break next to a tag takes the space with it.
    is_bracketed = bracket in ("(", "[") and gap.before != ">" and gap.after != "<"
    return (
        grammar.breaks == "free"
        or is_at_punctuation
        or (grammar.breaks == "either" and is_bracketed)
    )
