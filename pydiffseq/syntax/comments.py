"""Where a line's comment starts, and what leads it, as far as that shows without a lexer.

A *leader* starts each line of a comment or a quotation, as `#` and `>` do. Re-wrapping adds and
removes leaders without changing what is said, so they count as layout.
"""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

from ..text.tokens import TELLING_START, indentation
from .languages import OpaqueSpans, language_of, suffix_of
from .open_strings import missing_opener


class _Syntax(NamedTuple):
    leader: str  # matches at the start of a line's text
    opener: str = ""  # matches where a comment starts after code
    has_blocks: bool = False  # `/* ... */`, whose lines may be led by `*`


_HASH, _SLASHES = r"#[.,](?= )|#+:?", r"//[/!]?"
_QUOTATION = r">(?: ?>)*(?= )"
# These look behind only after their first character, which `re` can then search for quickly.
_SPACED_HASH, _BARE_SLASHES = r"#(?<=\s#)", r"/(?<![:\\]/)/"
_BY_SUFFIXES = {
    "py pyi pyw bzl pyx sh bash zsh fish pl pm rb r ps1 awk yaml yml toml po pot cmake mk nix ex"
    " exs jl": _Syntax(_HASH, _SPACED_HASH),
    "c h cc cpp cxx hpp hh hxx m mm cu java kt kts scala swift dart groovy gradle proto cs js mjs"
    " cjs ts mts jsx tsx go rs scss less zig jsonc": _Syntax(_SLASHES, _BARE_SLASHES, True),
    "php tf": _Syntax(f"{_HASH}|{_SLASHES}", f"{_SPACED_HASH}|{_BARE_SLASHES}", True),
    "css": _Syntax("", has_blocks=True),
    "sql": _Syntax("--", "--", True),
    "lua hs elm adb ads vhd": _Syntax("--+", r"(?<=\s)--"),
    "tex sty erl": _Syntax("%+", r"(?<!\\)%"),
    "el lisp clj scm asm": _Syntax(";+", ";"),
    "ini cfg": _Syntax(f"{_HASH}|;+"),
    "md markdown": _Syntax(_QUOTATION),
    "json ipynb csv tsv rst adoc html htm xml svg": _Syntax(""),
}
# An indented `>` is more often an operator on a continued line than a quotation.
_UNKNOWN = _Syntax(
    rf"{_HASH}|{_SLASHES}|(?:--|;+|%+)(?= )|^{_QUOTATION}",
    rf"{_SPACED_HASH}(?=\s)|/(?<=[\s;]/)/",
    has_blocks=True,
)
# After other characters, `/*` is more often part of a pattern for file names.
_BLOCK_OPENER = r"(?<![^\s(;,{])/\*"
# An apostrophe, or one of Rust's lifetimes, starts no string.
_STRING = r""""(?:[^"\\]|\\.)*"|(?<![&<])(?:\b[bfru]{1,2}|(?<!\w))'(?:[^'\\]|\\.)*'"""


class Leader(NamedTuple):
    start: int
    stop: int


class Comments:
    """The comments of one hunk, whose lines show which of them lie inside `/* ... */`."""

    def __init__(self, name: str, *sides: Sequence[str]) -> None:
        self._name, self._syntax, self._sides = name, _syntax_of(name), sides

    def leaders(self, lines: Sequence[str]) -> dict[int, Leader]:
        """By line. A leader with no text after it is none: it is all that the line says."""
        return {
            at: Leader(*found.span(1))
            for at, found in enumerate(map(_leader_pattern(self._syntax).match, lines))
            if found and (found[1] != "*" or lines[at] in self._inside_blocks)
        }

    def may_follow_code(self, text: str) -> bool:
        return bool(self._syntax.opener and re.search(self._syntax.opener, text))

    def after_code(self, line: str) -> Leader | None:
        """What opens the comment that ends this line, if there is one."""
        if self.may_follow_code(line):
            for found in re.finditer(f"({self._syntax.opener})|{_STRING}", line[:TELLING_START]):
                if found[1]:
                    return Leader(*found.span())
        return None

    def block_comments(self, text: str, starts_inside: bool) -> list[tuple[int, int]]:
        """The offsets at which each `/* ... */` of some lines starts and stops."""
        if not self._syntax.has_blocks or not (starts_inside or "/*" in text):
            return []
        lead = " /* " * starts_inside
        found = re.finditer(rf"({_BLOCK_OPENER}[\s\S]*?(?:\*/|\Z))|//.*|{_STRING}", lead + text)
        return [(each.start() - len(lead), each.end() - len(lead)) for each in found if each[1]]

    def is_in_block(self, line: str) -> bool:
        """Whether a line of the hunk starts inside `/* ... */`."""
        return self._syntax.has_blocks and line in self._inside_blocks

    def is_in_string(self, line: str, offset: int) -> bool:
        """Whether this place in a line of the hunk may lie in a string, of one line or several."""
        if line in self._inside_strings or len(line) > TELLING_START:
            return True
        quoted = re.finditer(
            rf"""{_STRING}|`[^`]*`|["`].*|(?<!\w)'.*|(?<=[(=] )/.+/|\(/.+/""", line
        )
        return any(found.start() < offset < found.end() for found in quoted)

    @cached_property
    def _inside_strings(self) -> set[str]:
        language, lines = language_of(self._name), set()
        for side in self._sides:
            opener = missing_opener(side, language)
            side = [opener + "\n", *side] if opener else side
            spans = OpaqueSpans(side, language)
            lines |= {line for at, line in enumerate(side) if spans.around(at)}
        return lines

    @cached_property
    def _inside_blocks(self) -> set[str]:
        return {line for side in self._sides for line in _lines_inside_blocks(side)}


@lru_cache(maxsize=256)
def _syntax_of(name: str) -> _Syntax:
    suffix = suffix_of(name)
    found = (syntax for suffixes, syntax in _BY_SUFFIXES.items() if suffix in suffixes.split())
    return next(found, _UNKNOWN)


@lru_cache
def _leader_pattern(syntax: _Syntax) -> re.Pattern[str]:
    leaders = filter(None, [syntax.leader, r"(?<=[ \t])\*(?= )" if syntax.has_blocks else ""])
    return re.compile(rf"[ \t]*({'|'.join(leaders) or '(?!)'})[ \t]*[^\s#]")


def _lines_inside_blocks(lines: Sequence[str]) -> Iterator[str]:
    """A hunk starts inside a block if its first line has a star where that of a `/*` would be.

    That is after an odd number of spaces, which sets it apart from a list item or a product.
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
