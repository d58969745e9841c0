"""GNU diff's ignore rules. They give lines the keys that are compared, and never touch the text."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from .tokens import SPACE, as_text

# Users of diff -I write these, and Python would silently read them as something else.
_POSIX_CLASSES = {
    "[:alnum:]": "a-zA-Z0-9",
    "[:alpha:]": "a-zA-Z",
    "[:blank:]": r" \t",
    "[:cntrl:]": r"\x00-\x1f\x7f",
    "[:digit:]": "0-9",
    "[:graph:]": "!-~",
    "[:lower:]": "a-z",
    "[:print:]": " -~",
    "[:punct:]": r"!-/:-@\[-`{-~",
    "[:space:]": r"\s",
    "[:upper:]": "A-Z",
    "[:xdigit:]": "0-9a-fA-F",
}


def compile_pattern(pattern: str) -> re.Pattern[str]:
    translated = pattern
    for name, characters in _POSIX_CLASSES.items():
        translated = translated.replace(name, characters)
    try:
        return re.compile(translated)
    except (re.error, OverflowError, RecursionError) as error:
        raise ValueError(f"bad regular expression {pattern!r}: {error}") from None


class Ignore(NamedTuple):
    case: bool = False
    space_change: bool = False
    all_space: bool = False
    trailing_space: bool = False
    trailing_cr: bool = False
    blank_lines: bool = False
    matching_lines: tuple[re.Pattern[str], ...] = ()

    @property
    def space_at_end(self) -> bool:
        """Each rule on white space covers the end of the line, CR and final LF included."""
        return self.trailing_space or self.space_change or self.all_space

    @property
    def within_lines(self) -> bool:
        return self.case or self.trailing_cr or self.space_at_end

    @property
    def whole_lines(self) -> bool:
        return self.blank_lines or bool(self.matching_lines)

    def keys(self, lines: Iterable[str | bytes]) -> list[str]:
        keys: Iterable[str] = map(as_text, lines)
        if self.space_at_end:
            keys = (key.rstrip(SPACE) for key in keys)
        elif self.trailing_cr:
            keys = (key.replace("\r\n", "\n") for key in keys)
        if self.all_space or self.space_change:
            collapse = re.compile(f"[{SPACE}]+").sub
            keys = (collapse("" if self.all_space else " ", key) for key in keys)
        return list(map(str.lower, keys) if self.case else keys)

    def covers(self, line: str | bytes) -> bool:
        """Whether adding or removing this line is no difference."""
        text = as_text(line).removesuffix("\n")
        if self.trailing_cr:
            text = text.removesuffix("\r")
        if self.blank_lines and not (text.strip(SPACE) if self.space_at_end else text):
            return True
        return any(pattern.search(text) for pattern in self.matching_lines)


NOTHING = Ignore()
