"""Syntax colouring: gives each part of a line a role, such as "keyword", using Pygments.

Themes turn roles into colours. A diff shows few of a file's lines, so the lexer starts at a safe
place just above each hunk rather than at the top.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import accumulate
from typing import Any

from . import watchdog
from .languages import UNKNOWN, OpaqueSpans, Restart, language_of
from .lexers import choose_lexer

# Pygments lexes about half a megabyte a second. After so many characters, a file has no colour.
MAX_LEXED = 1_000_000
# Many lexers take quadratic time on a long line, or on a long run of blank lines. So they are not
# shown a line of more than MAX_LINE characters, or more than _MOST_BLANK lines of such a run.
MAX_LINE, _MOST_BLANK = 2000, 4
_MANY_BLANK = b"\1" * 9  # how a run that is worth shortening looks, with a byte for each line
# How many lines past the wanted one a lexer is given. This bounds how far its patterns can search.
_AHEAD = {"line": 40, "statement": 150, "margin": 150, "top": 1500}
# How many lines up to look for a place to start, and the furthest that is lexed from the top.
_REACH, _TOP_REACH = 300, 3000
_PAGE = 60  # lines that are lexed at once when the viewer scrolls up

# Stands for a name with no role of its own, which is a "function" if `(` follows it.
_NAME = "name"
# The role of each type of token. A type that is not here has the role of its nearest ancestor.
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

# The parts of a line, in order: the offset at which each ends, and its role ("" for no colour).
Roles = list[tuple[int, str]]


class Syntax:
    """Finds the roles of one file's lines on demand."""

    def __init__(
        self,
        lines: Sequence[str],
        names: Sequence[str],
        language: str | None,
        opaque: OpaqueSpans | None = None,
    ) -> None:
        """Choose a lexer by `language`, or else by the file's `names` and first lines.

        `opaque` saves a second scan of the file, and is used only if it was made from these lines
        in this language.
        """
        self._lines = lines
        self._lexer = choose_lexer(names, language, lines) if lines else None
        self._language = (
            language_of(next(iter(self._lexer.filenames), "")) if self._lexer else UNKNOWN
        )
        if not (opaque and opaque.are_of(lines, self._language)):
            opaque = OpaqueSpans(lines, self._language)
        self._opaque = opaque
        self._budget = MAX_LEXED
        # The lexer is working on `_text`: the lines from `_first` on, at the offsets in `_starts`.
        # It has yet to pass line `_next`. Its last token ended at `_end`, and had `_role`.
        self._tokens: Iterator[tuple[int, Any, str]] = iter(())
        self._first = self._next = 0
        self._text, self._starts = "", [0]
        self._end, self._role = 0, ""

    @property
    def has_lexer(self) -> bool:
        return self._lexer is not None

    def roles(self, line: int) -> Roles:
        """Return the roles of the line at this index, or an empty list if it gets no colour.

        Asking in ascending order is quickest, since the lexer then need not restart.
        """
        if not self._lexer or self._budget < 0:
            return []
        if line != self._next or line - self._first >= len(self._starts) - 1:
            start = self._start_for(line)
            if not start <= self._next <= line < self._first + len(self._starts) - 1:
                self._restart(start, line)
        self._next = line + 1
        start, stop = self._starts[line - self._first : line - self._first + 2]
        if stop - start != len(self._lines[line]) and stop - start < 2:
            return []  # The line was too long for the lexer.
        self._budget -= stop - start
        try:
            return watchdog.run(self._lexer, self._lex, start, stop)
        except Exception:  # The lexer failed or stalled. The text is still drawn, uncoloured.
            self._lexer = None
            return []

    def _lex(self, start: int, stop: int) -> Roles:
        """Run the lexer up to offset `stop`, and return the roles of the text from `start`."""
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
        """Return the nearest line, at or above this one, at which the lexer can safely start.

        That is outside any string or comment, at a place that suits the language's `restart`. The
        search gives up after _REACH lines, and returns the line that it has reached.
        """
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
        """Give the lexer new text, from line `start` to some way past `line`."""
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
            part = list(_without_slow_lines(part))
        self._text = "".join(part).removesuffix("\n") + "\n"
        watchdog.allow(self._lexer, len(self._text))
        self._tokens = iter(self._lexer.get_tokens_unprocessed(self._text))
        self._starts = list(accumulate(map(len, part), initial=0))
        self._budget -= self._starts[line - start]
        self._first, self._end, self._role = start, 0, ""


class RememberingSyntax(Syntax):
    """A Syntax for the viewer, which asks for the same lines repeatedly and in any order."""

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
        """Return the line's roles from a cache. MAX_LEXED applies to each call, not to the file."""
        if line not in self._known:
            self._budget = MAX_LEXED
            # Scrolling up would restart the lexer for each line, so lex a page at once.
            for at in range(max(0, line - _PAGE) if line < self._next else line, line + 1):
                self._known[at] = super().roles(at)
        return self._known[line]


def _is_fresh_start(restart: Restart, above: str, line: str) -> bool:
    """Return True if a lexer can start at `line`, given the line above it.

    For "line" it always can. For "statement", the line above must end in `;` or a brace. Otherwise
    the line must be unindented, and follow a blank line, an indented line or a `}`.
    """
    if restart == "line":
        return True
    above = above.rstrip()
    if restart == "statement":
        return above.endswith((";", "}", "{"))
    return line[:1] not in " \t\r\n)]}" and above[:1] in " \t}" and not above.endswith(",")


def _without_slow_lines(lines: Sequence[str]) -> Iterator[str]:
    """Yield the lines, with very long ones made blank and the excess of a blank run made empty."""
    blank = 0
    for line in lines:
        blank = blank + 1 if line.isspace() else 0
        if blank > _MOST_BLANK:
            yield ""
        else:
            yield "\n" if len(line) > MAX_LINE else line


@cache
def _role(token_type: Sequence[str]) -> str:
    """Return the role of a Pygments token type: _NAME for an ordinary name, or "" for no colour."""
    prefixes = (".".join(token_type[:size]) for size in range(len(token_type), 0, -1))
    return next((_ROLES[prefix] for prefix in prefixes if prefix in _ROLES), "")
