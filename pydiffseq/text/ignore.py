"""The rules for differences to ignore, such as GNU diff's -i, -b and -w.

The rules turn each line into a key, and keys are compared in place of lines. The text that is shown
is never altered.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from .tokens import SPACE, as_text, split_spaced


class Ignore(NamedTuple):
    """A set of ignore rules. The default ignores nothing."""

    case: bool = False
    space_change: bool = False
    all_space: bool = False
    trailing_space: bool = False
    trailing_cr: bool = False
    blank_lines: bool = False
    matching_lines: tuple[re.Pattern[str], ...] = ()
    text: tuple[re.Pattern[str], ...] = ()
    tab_expansion: int = 0  # the distance between tab stops, or 0 to leave tabs as they are
    word_key: Callable[[str], str] | None = None  # words with the same key are equal
    # This is not a rule. It warns `case` that a non-ASCII byte may be any character, or half of
    # one.
    unknown_encoding: bool = False

    @property
    def space_at_end(self) -> bool:
        """Whether trailing whitespace is ignored, including a CR and the final LF."""
        return self.trailing_space or self.space_change or self.all_space

    @property
    def within_lines(self) -> bool:
        """Whether any rule can make two different lines compare equal."""
        rules = self.case, self.trailing_cr, self.text, self.tab_expansion, self.word_key
        return any(rules) or self.space_at_end

    @property
    def whole_lines(self) -> bool:
        """Whether any rule ignores the addition or removal of whole lines."""
        return self.blank_lines or bool(self.matching_lines)

    def keys(self, lines: Iterable[str | bytes]) -> list[str]:
        """Return a key for each line. Two lines are equal under the rules if their keys are."""
        keys: Iterable[str] = map(as_text, lines)
        if self.tab_expansion:
            keys = (key.expandtabs(self.tab_expansion) for key in keys)
        for pattern in self.text:
            keys = _without(pattern, keys)
        if self.word_key:
            keys = map(self._by_words, keys)
        if self.space_at_end:
            keys = (key.rstrip(SPACE) for key in keys)
        elif self.trailing_cr:
            keys = (key.replace("\r\n", "\n") for key in keys)
        if self.all_space or self.space_change:
            keys = _collapsed(keys, self.all_space)
        return list(map(self._lower, keys) if self.case else keys)

    def _by_words(self, line: str) -> str:
        """Return the line with each word replaced by its key, keeping the whitespace."""
        parts = split_spaced(line)
        parts[1::2] = self.word_keys(parts[1::2])
        return "".join(parts)

    def word_keys(self, words: list[str]) -> list[str]:
        """Return a key for each word, applying `word_key` and the rule on case."""
        keys = list(map(self.word_key, words)) if self.word_key else words
        return list(map(self._lower, keys)) if self.case else keys

    @property
    def _lower(self) -> Callable[[str], str]:
        """The function that converts a key to lower case."""
        return _lower_ascii if self.unknown_encoding else str.lower

    def covers_space(self, old: str, new: str, at_end: bool) -> bool:
        """Return True if a change from the whitespace `old` to `new` is ignored.

        `at_end` says whether the whitespace is at the end of its line.
        """
        if at_end:
            same = self.trailing_cr and old.removesuffix("\r") == new.removesuffix("\r")
            return same or self.space_at_end
        by_tabs = bool(self.tab_expansion) and "\t" in old + new
        return self.all_space or ((self.space_change or by_tabs) and bool(old and new))

    def covers(self, line: str | bytes) -> bool:
        """Return True if adding or removing this line is ignored."""
        text = as_text(line).removesuffix("\n")
        if self.trailing_cr:
            text = text.removesuffix("\r")
        if self.blank_lines and not (text.strip(SPACE) if self.space_at_end else text):
            return True
        return any(pattern.search(text) for pattern in self.matching_lines)


NOTHING = Ignore()


def _collapsed(lines: Iterable[str], wholly: bool) -> Iterator[str]:
    """Return the lines with each run of whitespace as one space, or removed if `wholly`.

    A printable line has no whitespace but spaces, so it can usually skip the slower regular
    expression.
    """
    collapse = re.compile(f"[{SPACE}]+").sub
    if wholly:
        return (key.replace(" ", "") if key.isprintable() else collapse("", key) for key in lines)
    return (key if key.isprintable() and "  " not in key else collapse(" ", key) for key in lines)


def _without(pattern: re.Pattern[str], lines: Iterable[str]) -> Iterator[str]:
    """Yield the lines with every match of the pattern removed.

    The final LF is kept from the pattern, which could otherwise remove it.
    """
    remove = pattern.sub
    for line in lines:
        yield remove("", line[:-1]) + "\n" if line.endswith("\n") else remove("", line)


def _lower_ascii(text: str) -> str:
    """Convert ASCII letters to lower case, except one that directly follows a non-ASCII byte.

    In Shift_JIS, GBK and Big5, the second byte of a character can look like an ASCII letter.
    """
    if text.isascii():
        return text.lower()
    return re.sub(r"(?<![^\0-\x7f])[A-Z]+", lambda found: found[0].lower(), text)
