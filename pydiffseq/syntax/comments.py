"""Finds comments and strings in a hunk with regular expressions, without a lexer.

A comment prefix (`CommentPrefix`) starts each line of a comment or a quotation, as `#` and `>` do.
Re-wrapping a paragraph moves words from one prefix to another without changing the text, so word
matching treats prefixes like whitespace.
"""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

from ..text.tokens import SCANNED_CHARACTERS, indentation
from .languages import CommentStyle, Language, OpaqueSpans, language_of

_HASH, _SLASHES = r"#[.,](?= )|#+:?", r"//[/!]?"
_QUOTATION = r">(?: ?>)*(?= )"
# These put the lookbehind after their first character, so that `re` can search for it quickly.
_SPACED_HASH, _BARE_SLASHES = r"#(?<=\s#)", r"/(?<![:\\]/)/"
# For each style: a pattern for the prefix of a comment line, a pattern for the start of a comment
# that follows code, and whether there are `/* ... */` blocks too.
_STYLES: dict[CommentStyle, tuple[str, str, bool]] = {
    "#": (_HASH, _SPACED_HASH, False),
    "//": (_SLASHES, _BARE_SLASHES, True),
    "# //": (f"{_HASH}|{_SLASHES}", f"{_SPACED_HASH}|{_BARE_SLASHES}", True),
    "/*": ("", "", True),
    "-- /*": ("--", "--", True),
    "--": ("--+", r"(?<=\s)--", False),
    "%": ("%+", r"(?<!\\)%", False),
    ";": (";+", ";", False),
    "# ;": (f"{_HASH}|;+", "", False),
    ">": (_QUOTATION, "", False),
    "none": ("", "", False),
    # An indented `>` is more often an operator on a continued line than a quotation.
    "any": (
        rf"{_HASH}|{_SLASHES}|(?:--|;+|%+)(?= )|^{_QUOTATION}",
        rf"{_SPACED_HASH}(?=\s)|/(?<=[\s;]/)/",
        True,
    ),
}
# After other characters, `/*` is more often part of a pattern for file names.
_BLOCK_OPENER = r"(?<![^\s(;,{])/\*"
# An apostrophe, or one of Rust's lifetimes, starts no string.
_STRING = r""""(?:[^"\\]|\\.)*"|(?<![&<])(?:\b[bfru]{1,2}|(?<!\w))'(?:[^'\\]|\\.)*'"""
_TRIPLE_QUOTE = "\"\"\"|'''"
# What stands before a quote that opens a string, and what stands after one that closes it.
_BEFORE_OPENER = r"(?:^|[=(\[{,+%]|\breturn)\s*[rbfuRBFU]{0,2}$"
_AFTER_CLOSER = r"[)\]},;%#+]|\.\w+\("
_CODE = r"$|[@#]|(?:def|class|if|for|return|import|from|try|with|pass|raise)\b|[\w.]+(?:\(| =)"


class CommentPrefix(NamedTuple):
    """The offsets in a line at which a comment prefix starts and stops."""

    start: int
    stop: int


class Comments:
    """Answers questions about the comments and strings of one hunk."""

    def __init__(self, name: str, *sides: Sequence[str]) -> None:
        """Take the language from the file's `name`. `sides` are the hunk's old and new lines."""
        self._language, self._sides = language_of(name), sides
        self._prefix, self._opener, self._has_blocks = _STYLES[self._language.comments]

    def prefixes(self, lines: Sequence[str]) -> dict[int, CommentPrefix]:
        """Return the comment prefix of each line that has one, by the line's index.

        A prefix with no text after it does not count, since it is then the line's whole content. A
        `*` counts only inside `/* ... */`.
        """
        pattern = _prefix_pattern(self._prefix, self._has_blocks)
        return {
            at: CommentPrefix(*found.span(1))
            for at, found in enumerate(map(pattern.match, lines))
            if found and (found[1] != "*" or lines[at] in self._inside_blocks)
        }

    def may_follow_code(self, text: str) -> bool:
        """Return True if the text may have a comment after code. Strings are not excluded."""
        return bool(self._opener and re.search(self._opener, text))

    def after_code(self, line: str) -> CommentPrefix | None:
        """Return the prefix of the comment that ends this line, or None if it has none."""
        if self.may_follow_code(line):
            for found in re.finditer(f"({self._opener})|{_STRING}", line[:SCANNED_CHARACTERS]):
                if found[1]:
                    return CommentPrefix(*found.span())
        return None

    def block_comments(self, text: str, starts_inside: bool) -> list[tuple[int, int]]:
        """Return the start and stop offsets of each `/* ... */` in the text.

        If the text `starts_inside` a comment, the first start is negative.
        """
        if not self._has_blocks or not (starts_inside or "/*" in text):
            return []
        lead = " /* " * starts_inside
        found = re.finditer(rf"({_BLOCK_OPENER}[\s\S]*?(?:\*/|\Z))|//.*|{_STRING}", lead + text)
        return [(each.start() - len(lead), each.end() - len(lead)) for each in found if each[1]]

    def is_in_block(self, line: str) -> bool:
        """Return True if this line of the hunk starts inside `/* ... */`."""
        return self._has_blocks and line in self._inside_blocks

    def is_in_string(self, line: str, offset: int) -> bool:
        """Return True if this offset in a line of the hunk may lie inside a string.

        The answer errs toward True: a regular expression literal counts, and so does a line that
        starts inside a multi-line string or comment, or is too long to search.
        """
        if line in self._inside_strings or len(line) > SCANNED_CHARACTERS:
            return True
        quoted = re.finditer(
            rf"""{_STRING}|`[^`]*`|["`].*|(?<!\w)'.*|(?<=[(=] )/.+/|\(/.+/""", line
        )
        return any(found.start() < offset < found.end() for found in quoted)

    @cached_property
    def _inside_strings(self) -> set[str]:
        """The hunk's lines that start inside a multi-line string or comment."""
        language, lines = self._language, set()
        for side in self._sides:
            opener = missing_opener(side, language)
            side = [opener + "\n", *side] if opener else side
            spans = OpaqueSpans(side, language)
            lines |= {line for at, line in enumerate(side) if spans.around(at)}
        return lines

    @cached_property
    def _inside_blocks(self) -> set[str]:
        """The hunk's lines that start inside `/* ... */`."""
        return {line for side in self._sides for line in _lines_inside_blocks(side)}


@lru_cache
def _prefix_pattern(prefix: str, has_blocks: bool) -> re.Pattern[str]:
    """Return a pattern for a line with a comment prefix and then text. Group 1 is the prefix."""
    prefixes = filter(None, [prefix, r"(?<=[ \t])\*(?= )" if has_blocks else ""])
    return re.compile(rf"[ \t]*({'|'.join(prefixes) or '(?!)'})[ \t]*[^\s#]")


def _lines_inside_blocks(lines: Sequence[str]) -> Iterator[str]:
    """Yield the lines that start inside `/* ... */`.

    The first line is taken to be inside if it starts with a star after an odd number of spaces.
    That is where the star of a `/*` above it would be, and sets it apart from a list item or a
    multiplication.
    """
    first = lines[0] if lines else ""
    depth = indentation(first)
    is_inside = first.startswith("*", depth) and first.count(" ", 0, depth) % 2 == 1
    for line in lines:
        if is_inside:
            yield line
        if "/*" in line or "*/" in line:
            is_inside = bool(re.search(_BLOCK_OPENER, line.rpartition("*/")[2])) or (
                is_inside and "*/" not in line
            )


def missing_opener(lines: Sequence[str], language: Language) -> str | None:
    """Return the triple quote or `/*` that a hunk seems to start inside, or None if there is none.

    This is for a patch, where the lines above the hunk are unknown.
    """
    text = "".join(lines)
    first = '"""' in language.opaque and re.search(_TRIPLE_QUOTE, text)
    if first and _first_quote_closes(lines, first[0]):
        return first[0]
    if r"/\*" in language.opaque:
        above, closer, _ = text.partition("*/")
        is_in_string = above.rpartition("\n")[2].count('"') % 2
        if closer and "/*" not in above + closer and not is_in_string:
            return "/*"
    return None


def _first_quote_closes(lines: Sequence[str], quote: str) -> bool:
    '''Return True if the hunk's first triple quote closes a string.

    Quotes alternate, so find one whose role is unambiguous and count back from it: in `x = """` it
    opens, and in `the end."""` it closes. If every quote is alone on its line, the first one opens
    after a comment or a line that ends in `:`, `(` or a backslash, and closes after any other text.
    With no text above it, it closes if a blank line or code follows.
    '''
    places = [
        (index, line[: found.start()].strip(), line[found.end() :].strip())
        for index, line in enumerate(lines)
        for found in re.finditer(quote, line)
    ]
    for count, (_, before, after) in enumerate(places):
        if before or after:
            closes = bool(re.match(_AFTER_CLOSER, after) or not re.search(_BEFORE_OPENER, before))
            return closes == (count % 2 == 0)
    index, _, _ = places[0]
    above = "".join(lines[:index]).strip()
    if above:
        follows_comment = above.rpartition("\n")[2].startswith("#")
        return not (follows_comment or above.endswith((":", "(", "\\")))
    return bool(re.match(_CODE, "".join(lines[index + 1 : index + 2]).strip()))
