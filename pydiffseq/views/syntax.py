"""Syntax roles for the lines of a file, from Pygments, lexed no further than they are asked for."""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import accumulate
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from pygments.lexer import Lexer

# Pygments lexes about half a megabyte a second, and some lexers are quadratic in a line's length.
MAX_FILE = 1_000_000
MAX_LINE = 5_000

# By the longest prefix of a token's type.
_ROLES = {
    "Comment": "comment",
    "Comment.Preproc": "keyword",
    "Comment.PreprocFile": "string",
    "Generic.Heading": "function",
    "Generic.Subheading": "function",
    "Generic.Strong": "type",
    "Generic.Emph": "type",
    "Keyword": "keyword",
    "Keyword.Constant": "number",
    "Keyword.Type": "type",
    "Literal.Number": "number",
    "Literal.String": "string",
    "Name.Attribute": "type",
    "Name.Builtin": "type",
    "Name.Class": "function",
    "Name.Constant": "number",
    "Name.Decorator": "function",
    "Name.Exception": "type",
    "Name.Function": "function",
    "Name.Tag": "function",
    "Operator.Word": "keyword",
}

# (end, role) of each stretch of a line.
Roles = list[tuple[int, str]]


def check_language(language: str) -> str:
    if not _named(language):
        raise ValueError(f"unknown language {language!r}; `pygmentize -L lexers` lists them")
    return language


class Syntax:
    """Lexes from the top of the file, so that a string opened far above a hunk is seen."""

    def __init__(self, lines: Sequence[str], names: Sequence[str], language: str | None) -> None:
        self._tokens: Iterator[tuple[int, Any, str]] = iter(())
        self._starts: list[int] = []
        self._end, self._type = 0, None
        if not lines or sum(map(len, lines)) > MAX_FILE or max(map(len, lines)) > MAX_LINE:
            return
        text = "".join(lines)
        lexer = _named(language) if language else _detected(names, text)
        if lexer:
            self._tokens = iter(lexer().get_tokens_unprocessed(text.removesuffix("\n") + "\n"))
            self._starts = list(accumulate(map(len, lines), initial=0))

    def roles(self, line: int) -> Roles:
        """Lines must be asked for in ascending order."""
        if not self._starts:
            return []
        start, stop = self._starts[line], self._starts[line + 1]
        end, kind = self._end, self._type
        roles: Roles = []
        try:
            if end <= start:
                for _, kind, value in self._tokens:  # noqa: B007
                    end += len(value)
                    if end > start:
                        break
            while True:
                role = _role(kind)
                if roles and roles[-1][1] == role:
                    roles.pop()
                roles.append((end - start, role))
                if end >= stop:
                    break
                _, kind, value = next(self._tokens)
                end += len(value)
        except Exception:  # the tokens ran out or the lexer failed: colour is lost, never text
            self._starts = []
        self._end, self._type = end, kind
        return roles


@cache
def _role(token_type: Sequence[str]) -> str:
    prefixes = (".".join(token_type[:size]) for size in range(len(token_type), 0, -1))
    return next((_ROLES[prefix] for prefix in prefixes if prefix in _ROLES), "")


# Pygments' own look-ups scan every installed package for plug-ins, which takes 60 to 170 ms.
@cache
def _built_in() -> list[tuple[str, Sequence[str], Sequence[str], Sequence[str]]]:
    from pygments.lexers import get_all_lexers

    return list(get_all_lexers(plugins=False))


def _load(names: list[str]) -> "list[type[Lexer]]":
    from pygments.lexers import find_lexer_class

    return [lexer for lexer in map(find_lexer_class, names) if lexer]


def _named(language: str) -> "type[Lexer] | None":
    names = [name for name, aliases, _, _ in _built_in() if language.lower() in aliases]
    return next(iter(_load(names) or _for_file("." + language)), None)


def _detected(names: Sequence[str], text: str) -> "type[Lexer] | None":
    for name in names:
        lexers = _for_file(re.split(r"[/\\]", name.partition("\t")[0])[-1])
        if len(lexers) > 1:
            return max(lexers, key=lambda lexer: lexer.analyse_text(text[:2000]) + lexer.priority)
        if lexers:
            return lexers[0]
    interpreter = re.match(r"#! *\S*/(?:env +)?([a-z]+)[\d.]*\s", text)
    return _named(interpreter[1]) if interpreter else None


def _for_file(name: str) -> "list[type[Lexer]]":
    from fnmatch import fnmatchcase

    # Most patterns are a whole name or *.suffix, and need no compiling.
    for wanted in name, "*." + name.rpartition(".")[2] if "." in name else None:
        if found := [lexer for lexer, _, patterns, _ in _built_in() if wanted in patterns]:
            return _load(found)
    return _load(
        [
            lexer
            for lexer, _, patterns, _ in _built_in()
            for pattern in patterns
            if ("[" in pattern or "*" in pattern[1:]) and fnmatchcase(name, pattern)
        ]
    )
