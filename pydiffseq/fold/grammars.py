"""What white space can mean in each language, and which of a text's characters are code.

A *mask* has a character for each of a text's. Code stays as it is. Strings and the like become
EXACT, and the words of comments and of prose become WORD. A directive, or a comment that cannot be
re-wrapped, becomes COMMENT: it is exact, and so are the line breaks around it.
"""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

from ..syntax.languages import base_names, language_of, suffix_of

EXACT, WORD, COMMENT = "\1", "\2", "\3"


class Grammar(NamedTuple):
    # Where a line break may come or go: between any tokens; within brackets; at a comma or a
    # bracket; at both of those; between the words of prose; or nowhere.
    breaks: Literal["free", "brackets", "punctuation", "either", "prose", "none"]
    nests_by_indentation: bool = False
    # No string spans lines, so a hunk can be judged without the file above it.
    stands_alone: bool = False
    exact: str = ""  # matches what is exact, besides the language's strings


_DIRECTIVE = r"(?<![^\n])[ \t]*#(?:.*\\\n)*.*"
_JSON_STRING = r'"(?:[^"\\\n]|\\.)*"|//.*'
# A slash where a value is due starts a regular expression.
_REGEX = r"(?:(?<=[(=,:!&|?;\[>])|(?<=return)|(?<=\n))[ \t]*/(?![/*]).*/"
_BLOCK_SCALAR = r"(?<![^\n])( *).*[|>][-+\d]* *(?:#.*)?\n(?:\1 +.*\n| *\n)*"
_GRAMMARS = {
    "c h": Grammar("free", stands_alone=True, exact=_DIRECTIVE),
    "cc cpp cxx hpp hh hxx m mm cu cs": Grammar("free", exact=_DIRECTIVE),
    "java rs proto dart": Grammar("free"),
    "json jsonc": Grammar("free", stands_alone=True, exact=_JSON_STRING),
    "css scss less": Grammar("punctuation", stands_alone=True),
    "js mjs cjs ts mts jsx tsx": Grammar("either", exact=_REGEX),
    "go kt kts swift": Grammar("punctuation"),
    "py pyi pyw bzl pyx": Grammar("brackets", nests_by_indentation=True),
    "toml": Grammar("none"),
    "yaml yml": Grammar("none", nests_by_indentation=True, exact=rf"{_BLOCK_SCALAR}|(?<!\S)#.*"),
    "md markdown rst adoc txt": Grammar("prose"),
}
_AS_WORDS = bytes(byte if byte in b" \t\r\n" else ord(WORD) for byte in range(256))
# A line that goes on after a backslash keeps the spacing on both sides of it.
_CONTINUED = r"\\[ \t]*\n[ \t]*"
_LEADER = re.compile(r"(?:#+|//[/!]?)(?= +\S)").match
# A comment that a tool reads, or that holds code.
_FOR_TOOLS = re.compile(
    r"\w:\S|\b(?:type|fmt|pylint|pragma|isort|mypy|coding):|noqa|lint|\+build|@\w|```|>>>"
).search
# Headings, tables, quotations, markup, indented code, and lines that end in a hard break.
_NO_PROSE = re.compile(r" {4}|\t| *(?:[#<>:$]|\[.*\]:|\.\. |\W+$)|.*(?:\||  $|\\$)").match
_ITEM = re.compile(r" *(?:[-*+]|\d+[.)]) ").match
_UNDERLINE = re.compile(r"([-=~^*+#])\1+\s*$").match
# A paragraph of plain text is prose if its first line has so many words. A list's has fewer.
_LEAST_WORDS = 5


def grammar_of(name: str) -> Grammar | None:
    """None for a language in which any white space might matter."""
    # In a template, the text around the language's own may give white space a meaning.
    if len(names := list(base_names(name))) > 1 or names == ["CMakeLists.txt"]:
        return None
    suffix = suffix_of(name)
    return next((each for suffixes, each in _GRAMMARS.items() if suffix in suffixes.split()), None)


def mask_of(text: str, name: str, grammar: Grammar) -> str:
    """The mask of a text in the language of the file `name`.

    With E for EXACT and C for COMMENT, the mask of `f("a b")  # noqa` is `f(EEEEE)  CCCCCC`.
    """
    opaque = language_of(name).opaque
    if grammar.breaks == "prose":
        unfenced = re.sub(opaque, lambda found: EXACT * len(found[0]), text)
        return "".join(_prose_lines(unfenced, suffix_of(name) or ""))
    parts: list[str] = []
    done, leader_above = 0, None
    for found in re.finditer("|".join(filter(None, [grammar.exact, opaque, _CONTINUED])), text):
        between, own = text[done : found.start()], found[0]
        starts_line = not text[text.rfind("\n", 0, found.start()) + 1 : found.start()].strip()
        is_directive = own.lstrip().startswith("#") and grammar.exact == _DIRECTIVE
        leader = _LEADER(own) if starts_line and not (is_directive or _FOR_TOOLS(own)) else None
        if leader:
            goes_on = leader[0] == leader_above and between.isspace() and between.count("\n") == 1
            masked = (" " if goes_on else COMMENT) * len(leader[0]) + _words(own[leader.end() :])
        elif own.startswith("/*"):
            masked = _words(re.sub(r"(?<=\n)([ \t]*)\*(?= +\S)", r"\1 ", own))
        else:
            is_comment = is_directive or own.startswith(("#", "//"))
            masked = (COMMENT if is_comment else EXACT) * len(own)
        parts += between, masked
        done, leader_above = found.end(), leader and leader[0]
    return "".join([*parts, text[done:]])


def _words(text: str) -> str:
    return text.encode("ascii", "replace").translate(_AS_WORDS).decode()


def _prose_lines(text: str, suffix: str) -> Iterator[str]:
    """The mask of each line. A list item's marker stays as it is, so that it cannot be moved."""
    lines = text.split("\n")
    is_list, above = False, ""
    for line, below in zip(lines, [*lines[1:], None]):
        if suffix == "txt" and not above.strip():
            is_list = bool(_NO_PROSE(line)) or sum(map(str.isalpha, line.split())) < _LEAST_WORDS
        # Outside Markdown, any indented text may be a literal block.
        is_literal = line.startswith(" ") and suffix not in ("md", "markdown")
        is_exact = (
            is_list or is_literal or EXACT in line or _NO_PROSE(line) or _UNDERLINE(below or "")
        )
        marker = item[0] if (item := _ITEM(line)) else ""
        masked = (
            EXACT * len(line) if is_exact and line.strip() else marker + _words(line[len(marker) :])
        )
        yield masked + "\n" * (below is not None)
        above = line
