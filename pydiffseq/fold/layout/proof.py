"""Prove that some old lines and some new lines of a file mean the same."""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property

from tree_sitter import Node

from ...compare.hunks import TextHunk, WholeText
from ...detail.edits import Edit
from ...engine.runs import Change, moved_by, runs_between
from ...text.encodings import BOM
from .grammars import GRAMMARS, STRINGS, Grammar
from .parsing import parse
from .pieces import PieceFinder, Side
from .prose import Prose, is_wrapped, prose_in_comment, prose_in_document
from .tokens import Paths, Token, TokenReader, line_starts

# A comment that tells a tool something, often about the next line.
_DIRECTIVE = re.compile(
    r"(?i)^(?://|#)(?:[a-z]+:\S|line |export )|^#!|coding[:=]|@ts-|\+build|noqa|nosec|nolint"
    r"|noinspection|nosemgrep|suppress|next-?line|(?:-|: ?)(?:ignore|disable|skip|off)\b"
    r"|\b(?:istanbul|c8|v8) ignore|disable once|\b(?:type|pragma):|\$Flow"
).search
# A line that may be part of a preprocessor directive. A comment may come before the `#`, or carry
# the directive on from the line above. The module lines of C++ are directives too.
_PREPROCESSOR_LINE = re.compile(
    r"(?:.*\*/)?\s*#|(?:(?!/\*).)*\*/\s*\S|\s*(?:export\s+)?(?:import|module) +[\w<:\"]"
).match
# Text that counts only on its own line at the top of a file, such as `#!` or an encoding.
_HEADER = re.compile(r"#!.*|#cloud-config|@charset|\s*#.*coding[:=].*").match
_HEADER_LINES = 2
# The kinds of token on a line that is only a comment. JSX puts braces around one.
_COMMENT_LINE = ("comment", "{", "}")
_LINE_START, _LINE_END = Token("line start", ""), Token("line end", "")


class _Version:
    """The old or the new version of a file. `grammar` is None for a document of prose."""

    def __init__(
        self, lines: Sequence[str], grammar: Grammar | None, paths: Paths, wanted: list[range]
    ) -> None:
        self._grammar, self._paths, self._wanted = grammar, paths, wanted
        text = "".join(lines).replace("\r\n", "\n")
        self._has_byte_order_mark = text.startswith(BOM)
        text = text.removeprefix(BOM)
        self.lines = text.split("\n")[: len(lines)]
        self._source = text.encode("utf-8", "surrogatepass")
        self._prose: dict[int, Prose | None] = {}  # filled in as lines are asked for

    @property
    def header(self) -> tuple[bool, dict[int, str]]:
        """Whether the file has a byte order mark, and the text that `_HEADER` finds, by line."""
        matches = enumerate(map(_HEADER, self.lines[:_HEADER_LINES]))
        return self._has_byte_order_mark, {at: found[0] for at, found in matches if found}

    @cached_property
    def _root(self) -> Node | None:
        """The root of the syntax tree, or None if there is none that can be trusted."""
        return self._grammar and parse(self._source, self._grammar)

    def read(self, wanted: list[range]) -> TokenReader | None:
        """Return the tokens of these lines, or None if the file has no syntax tree."""
        if not (self._grammar and self._root):
            return None
        return TokenReader(self._source, self._root, self._grammar, self._paths, wanted)

    @cached_property
    def code(self) -> TokenReader | None:
        """The tokens of the lines in and next to the hunks."""
        return self.read(self._wanted)

    def all_tokens(self) -> dict[int, list[Token]]:
        """Return the tokens of every line, reading only the lines that `code` does not have."""
        stops = [0, *(lines.stop for lines in self._wanted)]
        starts = [*(lines.start for lines in self._wanted), len(self.lines)]
        rest = self.read([lines for lines in map(range, stops, starts) if lines])
        tokens = dict(rest.tokens) if rest else {}
        tokens.update((line, self._tokens(line)) for lines in self._wanted for line in lines)
        return tokens

    def _tokens(self, line: int) -> list[Token]:
        """Return the tokens of a line in or next to a hunk, or [] if there is no syntax tree."""
        return self.code.tokens.get(line, []) if self.code else []

    def _comments(self, line: int) -> str:
        """Return the text of the comments on this line, or "" if it has none."""
        return self.code.comments.get(line, "") if self.code else ""

    def prose(self, line: int) -> Prose | None:
        """Return the line's running text, or None if it has anything else."""
        if self._grammar:
            comment = self._comments(line)
            if not comment or len(self._tokens(line)) > 1 or _DIRECTIVE(comment):
                return None
            if line not in self._prose:
                self._prose.update(prose_in_comment(self.lines, line))
        elif not self._prose:
            self._prose.update(enumerate(prose_in_document(self.lines)))
        return self._prose[line]

    def is_continued(self, line: int) -> bool:
        """Return True if a preprocessor joins this line to the one above it."""
        has_preprocessor = bool(self._grammar and self._grammar.has_preprocessor)
        return has_preprocessor and line > 0 and self.lines[line - 1].rstrip().endswith("\\")

    def content(self, line: int) -> list[Token]:
        """Return the sequence that must be equal for this line to be folded.

        That is its words if it is prose, and otherwise its tokens. A line that must not be split
        or joined also gets markers for its start and end, or is compared as a whole.
        """
        text, grammar = self.lines[line], self._grammar
        if not self.is_continued(line) and (prose := self.prose(line)):
            opener = [Token("opener", prose.opener)] if prose.opener else []
            return opener + [Token("word" + prose.margin, word) for word in prose.words]
        if not grammar or self.is_continued(line):
            return [Token("line", text)]
        tokens = self._tokens(line)
        if grammar.has_preprocessor and text.rstrip().endswith("\\"):
            return [Token("line", text), *tokens]
        if grammar.has_preprocessor and _PREPROCESSOR_LINE(text):
            # A directive ends with its line, and `#define F (x)` is not `#define F(x)`.
            return [_LINE_START, Token("directive", " ".join(text.split())), *tokens, _LINE_END]
        comment, above = self._comments(line), self._comments(line - 1)
        if not (comment or above):
            return tokens
        if _DIRECTIVE(comment) and text.startswith(comment):
            # Some directives, such as `//go:generate`, count only in the first column.
            return [Token("line", text)]
        has_trailing_comment = len(tokens) > 1 and tokens[-1].kind == "comment"
        is_under_comment = above and all(t.kind in _COMMENT_LINE for t in self._tokens(line - 1))
        # A blank line detaches a comment from what follows, which Go and many tools can see.
        is_directed = is_under_comment and (not tokens or _DIRECTIVE(above))
        if has_trailing_comment or is_directed or _DIRECTIVE(comment):
            return [_LINE_START, *tokens, _LINE_END]
        return tokens

    @cached_property
    def _line_starts(self) -> list[int]:
        return line_starts(self._source)

    def area(self, line: int, column: int) -> str | None:
        """Return "code", "string" or "comment" for a character, or None if the tree cannot say."""
        if not self._root:
            return None
        if line == 0 and self._has_byte_order_mark:
            column = max(0, column - 1)
        before = self.lines[line][:column].encode("utf-8", "surrogatepass")
        offset = self._line_starts[line] + len(before)
        target = self._root.descendant_for_byte_range(offset, offset + 1)
        node: Node | None = self._root
        while node and target and not node.is_error:
            if node.type.endswith("comment"):
                return "comment"
            if node.type in STRINGS or node.type == "jsx_text":
                return "string"
            if node == target:
                # The grammar does not look inside a macro's definition.
                return None if node.type == "preproc_arg" else "code"
            node = node.child_with_descendant(target)
        return None

    def side(self, lines: range) -> Side:
        """Return these lines in the form that the search for pieces takes."""
        parentheses = [self.code.parentheses[line] for line in lines] if self.code else []
        return Side([self.content(line) for line in lines], parentheses)


class Proof:
    """The two versions of a file. Each is parsed when it is first needed."""

    def __init__(self, whole: WholeText, hunks: Sequence[TextHunk], language: str) -> None:
        self._grammar, self._hunks = GRAMMARS.get(language), hunks
        self._paths = Paths(self._grammar.blocks if self._grammar else frozenset())
        self._old, self._new = (
            _Version(lines, self._grammar, self._paths, [_around(hunk, is_new) for hunk in hunks])
            for is_new, lines in ((False, whole.old), (True, whole.new))
        )

    def may_reindent(self, line: int, is_new: bool) -> bool:
        """Return True if the indentation of this line, which lies in a hunk, has no meaning."""
        version = self._new if is_new else self._old
        if not self._grammar or self._grammar.blocks or version.is_continued(line):
            return False
        # In C, only a backslash carries a string onto the next line, so no tree is needed.
        if self._grammar.package == "c":
            return True
        return bool(version.code and line not in version.code.fixed)

    def area(self, line: int, column: int, is_new: bool) -> str | None:
        """Return "code", "string" or "comment" for a character, or None if the tree cannot say."""
        return (self._new if is_new else self._old).area(line, column)

    def pieces(self, hunk: TextHunk, edits: Sequence[Edit]) -> Iterator[Change]:
        """Yield the runs of the hunk's old and new lines that are proved to mean the same."""
        if self._grammar and not (self._old.code and self._new.code):
            return
        old = self._old.side(range(hunk.old_start, hunk.old_start + len(hunk.old)))
        new = self._new.side(range(hunk.new_start, hunk.new_start + len(hunk.new)))
        for piece in PieceFinder(edits, old, new).pieces():
            lines = (*hunk.old[piece.old], *hunk.new[piece.new])
            line_ends = {line[len(line.rstrip("\r\n")) :] for line in lines} - {""}
            (in_files,) = moved_by([piece], hunk.old_start, hunk.new_start)
            if len(line_ends) <= 1 and self._fits_in(in_files) and self._keeps_prose(in_files):
                yield piece

    def _fits_in(self, piece: Change) -> bool:
        """Return True if the code after a piece with equal tokens is still read in the same way."""
        old, new = self._old, self._new
        if min(piece.old_start, piece.new_start) < _HEADER_LINES and old.header != new.header:
            return False
        if not (self._grammar and old.code and new.code):
            return True
        if old.code.boundary(piece.old_stop) != new.code.boundary(piece.new_stop):
            return False
        if not (self._grammar.blocks and piece.removed and piece.added):
            return True
        was, now = old.lines[piece.old_start], new.lines[piece.new_start]
        return _nesting_prefix(was) == _nesting_prefix(now) or self._keeps_nesting

    @cached_property
    def _keeps_nesting(self) -> bool:
        """Whether every unchanged line has the same tokens, in as many blocks, as it had.

        Re-indenting one line can give a new parent to an unchanged line far below it.
        """
        old, new = self._old.all_tokens(), self._new.all_tokens()
        changes = [c for h in self._hunks for c in moved_by(h.changes, h.old_start, h.new_start)]

        def nesting(tokens: list[Token]) -> list[tuple[bytes | str, int]]:
            # A comma or a parenthesis may be optional in one version only.
            required = (token for token in tokens if token.kind not in ("(", ",", ")"))
            return [(token.text, self._paths.depths[token.path]) for token in required]

        return all(
            nesting(old.get(i + step, [])) == nesting(new.get(j + step, []))
            for i, j, size in runs_between(changes, len(self._old.lines))
            for step in range(size)
        )

    def _keeps_prose(self, piece: Change) -> bool:
        """Return True if the piece's prose has the same line breaks, or was really re-flowed."""
        was = [prose for line in piece.side(False) if (prose := self._old.prose(line))]
        now = [prose for line in piece.side(True) if (prose := self._new.prose(line))]
        if was == now:
            return True
        return (
            (len(was), len(now)) == (piece.removed, piece.added)
            and is_wrapped(self._old.lines[piece.old], was)
            and is_wrapped(self._new.lines[piece.new], now)
        )


def _nesting_prefix(line: str) -> str:
    """Return what sets a line's nesting: its indentation, and in YAML the markers that follow."""
    return line[: len(line) - len(line.lstrip(" \t-?:"))]


def _around(hunk: TextHunk, is_new: bool) -> range:
    """Return the lines of one side of a hunk, with one more above and below."""
    return range(hunk.start(is_new) - 1, hunk.start(is_new) + len(hunk.lines(is_new)) + 1)
