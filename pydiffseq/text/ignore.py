"""GNU diff's ignore rules. They give lines the keys that are compared, and never touch the text."""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from .tokens import SPACE, as_text, split_spaced


class Ignore(NamedTuple):
    case: bool = False
    space_change: bool = False
    all_space: bool = False
    trailing_space: bool = False
    trailing_cr: bool = False
    blank_lines: bool = False
    matching_lines: tuple[re.Pattern[str], ...] = ()
    text: tuple[re.Pattern[str], ...] = ()
    tab_expansion: int = 0  # to stops this far apart
    word_key: Callable[[str], str] | None = None  # words that it maps alike are equal
    # Not a rule: it tells `case` that a byte beyond ASCII may be any character, or half of one.
    unknown_encoding: bool = False

    @property
    def space_at_end(self) -> bool:
        """Each rule on white space covers the end of the line, CR and final LF included."""
        return self.trailing_space or self.space_change or self.all_space

    @property
    def within_lines(self) -> bool:
        rules = self.case, self.trailing_cr, self.text, self.tab_expansion, self.word_key
        return any(rules) or self.space_at_end

    @property
    def whole_lines(self) -> bool:
        return self.blank_lines or bool(self.matching_lines)

    def keys(self, lines: Iterable[str | bytes]) -> list[str]:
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
        return list(map(self._fold, keys) if self.case else keys)

    def _by_words(self, line: str) -> str:
        parts = split_spaced(line)
        parts[1::2] = self.word_keys(parts[1::2])
        return "".join(parts)

    def word_keys(self, words: list[str]) -> list[str]:
        keys = list(map(self.word_key, words)) if self.word_key else words
        return list(map(self._fold, keys)) if self.case else keys

    @property
    def _fold(self) -> Callable[[str], str]:
        return _fold_ascii if self.unknown_encoding else str.lower

    def covers_space(self, old: str, new: str, at_end: bool) -> bool:
        """Whether this change of white space, within a line or at its end, is no difference."""
        if at_end:
            same = self.trailing_cr and old.removesuffix("\r") == new.removesuffix("\r")
            return same or self.space_at_end
        by_tabs = bool(self.tab_expansion) and "\t" in old + new
        return self.all_space or ((self.space_change or by_tabs) and bool(old and new))

    def covers(self, line: str | bytes) -> bool:
        """Whether adding or removing this line is no difference."""
        text = as_text(line).removesuffix("\n")
        if self.trailing_cr:
            text = text.removesuffix("\r")
        if self.blank_lines and not (text.strip(SPACE) if self.space_at_end else text):
            return True
        return any(pattern.search(text) for pattern in self.matching_lines)


NOTHING = Ignore()


def _collapsed(lines: Iterable[str], wholly: bool) -> Iterator[str]:
    """A printable line has no white space but spaces, and is spared the slow pattern."""
    collapse = re.compile(f"[{SPACE}]+").sub
    if wholly:
        return (key.replace(" ", "") if key.isprintable() else collapse("", key) for key in lines)
    return (key if key.isprintable() and "  " not in key else collapse(" ", key) for key in lines)


def _without(pattern: re.Pattern[str], lines: Iterable[str]) -> Iterator[str]:
    """The pattern never sees the line's end, which it could otherwise swallow."""
    remove = pattern.sub
    for line in lines:
        yield remove("", line[:-1]) + "\n" if line.endswith("\n") else remove("", line)


def _fold_ascii(text: str) -> str:
    """In Shift_JIS, GBK and Big5, the second byte of a character can be an ASCII letter."""
    if text.isascii():
        return text.lower()
    return re.sub(r"(?<![^\0-\x7f])[A-Z]+", lambda found: found[0].lower(), text)
