"""Syntax roles for the lines of a file, from Pygments, lexed from near where they are asked for."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import accumulate
from typing import Any

from . import watchdog
from .languages import UNKNOWN, OpaqueSpans, Restart, language_of
from .lexers import choose_lexer

# Pygments lexes about half a megabyte a second. Past this many characters, a file has no colour.
MAX_LEXED = 1_000_000
# Many lexers are quadratic in the length of a line, or of a run of blank ones. Such a line is left
# out, and such a run cut short.
MAX_LINE = 2000  # characters
_MOST_BLANK = 4  # lines that are kept of such a run
_MANY_BLANK = b"\1" * 9  # a flag for each line of a run that is worth cutting
# A lexer is given this many lines past the one asked for, which bounds its other patterns too.
_AHEAD = {"line": 40, "statement": 150, "margin": 150, "top": 1500}
# How many lines up to look for a place to start; and how far up the top may be, to start there.
_REACH, _TOP_REACH = 300, 3000
_PAGE = 60  # lines

# Stands for a name with no role of its own, which is a "function" if `(` follows it.
_NAME = "name"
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
    "Name": _NAME,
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


class Syntax:
    def __init__(
        self,
        lines: Sequence[str],
        names: Sequence[str],
        language: str | None,
        opaque: OpaqueSpans | None = None,
    ) -> None:
        """`opaque` saves a second search of the file, if it is of these lines and this language."""
        self._lines = lines
        self._lexer = choose_lexer(names, language, lines) if lines else None
        self._language = (
            language_of(next(iter(self._lexer.filenames), "")) if self._lexer else UNKNOWN
        )
        if not (opaque and opaque.are_of(lines, self._language)):
            opaque = OpaqueSpans(lines, self._language)
        self._opaque = opaque
        self._budget = MAX_LEXED
        # The lexer is on lines[first : first + len(starts) - 1], and has yet to pass `_next`.
        self._tokens: Iterator[tuple[int, Any, str]] = iter(())
        self._first = self._next = 0
        self._text, self._starts = "", [0]
        self._end, self._role = 0, ""

    @property
    def has_lexer(self) -> bool:
        return self._lexer is not None

    def roles(self, line: int) -> Roles:
        """The syntax roles of the line at this index. Ascending indexes are the quickest."""
        if not self._lexer or self._budget < 0:
            return []
        if line != self._next or line - self._first >= len(self._starts) - 1:
            start = self._start_for(line)
            if not start <= self._next <= line < self._first + len(self._starts) - 1:
                self._restart(start, line)
        self._next = line + 1
        start, stop = self._starts[line - self._first : line - self._first + 2]
        if stop - start != len(self._lines[line]) and stop - start < 2:
            return []  # the line was left out
        self._budget -= stop - start
        try:
            return watchdog.run(self._lexer, self._lex, start, stop)
        except Exception:  # the lexer failed or stalled: colour is lost, never text
            self._lexer = None
            return []

    def _lex(self, start: int, stop: int) -> Roles:
        """The roles between two offsets of the lexer's text."""
        end, role = self._end, self._role
        roles: Roles = []
        if end < stop:
            for _, kind, value in self._tokens:
                found = _role(kind)
                if found is _NAME:
                    found = "function" if self._text.startswith("(", end + len(value)) else ""
                if found != role:
                    if end > start:
                        roles.append((end - start, role))
                    role = found
                end += len(value)
                if end >= stop:
                    break
        self._end, self._role = end, role
        roles.append((stop - start, role))
        return roles

    def _start_for(self, line: int) -> int:
        """The nearest line above at which no string, comment or other construct is open."""
        restart, lines = self._language.restart, self._lines
        if restart == "top" and line < _TOP_REACH:
            return 0
        at = line
        while at > max(0, line - _REACH):
            if not _is_fresh_start(restart, lines[at - 1], lines[at]):
                at -= 1
            elif span := self._opaque.around(at):
                at = span.start
            else:
                break
        return at

    def _restart(self, start: int, line: int) -> None:
        assert self._lexer
        stop = line + _AHEAD[self._language.restart]
        # A pattern for a whole comment or string must see its end.
        if (
            self._language.opaque
            and stop < len(self._lines)
            and (span := self._opaque.around(stop))
        ):
            stop = span.stop
        part = self._lines[start:stop]
        if max(map(len, part)) > MAX_LINE or _MANY_BLANK in bytes(map(str.isspace, part)):
            part = list(_tamed(part))
        self._text = "".join(part).removesuffix("\n") + "\n"
        watchdog.allow(self._lexer, len(self._text))
        self._tokens = iter(self._lexer.get_tokens_unprocessed(self._text))
        self._starts = list(accumulate(map(len, part), initial=0))
        self._budget -= self._starts[line - start]
        self._first, self._end, self._role = start, 0, ""


class RememberingSyntax(Syntax):
    """For a viewer, which asks for lines in any order and only ever for a screenful."""

    def __init__(
        self,
        lines: Sequence[str],
        names: Sequence[str],
        language: str | None,
        opaque: OpaqueSpans | None = None,
    ) -> None:
        super().__init__(lines, names, language, opaque)
        self._known: dict[int, Roles] = {}

    def roles(self, line: int) -> Roles:
        if line not in self._known:
            self._budget = MAX_LEXED
            # Scrolling up would start the lexer afresh for each line, so it takes a page at once.
            for at in range(max(0, line - _PAGE) if line < self._next else line, line + 1):
                self._known[at] = super().roles(at)
        return self._known[line]


def _is_fresh_start(restart: Restart, above: str, line: str) -> bool:
    """Whether a lexer that starts at `line` is in the state that it would have reached there.

    That is so for any line, after a statement, or at the margin below an indented or blank line.
    """
    if restart == "line":
        return True
    above = above.rstrip()
    if restart == "statement":
        return above.endswith((";", "}", "{"))
    return line[:1] not in " \t\r\n)]}" and above[:1] in " \t}" and not above.endswith(",")


def _tamed(lines: Sequence[str]) -> Iterator[str]:
    blank = 0
    for line in lines:
        blank = blank + 1 if line.isspace() else 0
        yield "" if blank > _MOST_BLANK else "\n" if len(line) > MAX_LINE else line


@cache
def _role(token_type: Sequence[str]) -> str:
    prefixes = (".".join(token_type[:size]) for size in range(len(token_type), 0, -1))
    return next((_ROLES[prefix] for prefix in prefixes if prefix in _ROLES), "")
