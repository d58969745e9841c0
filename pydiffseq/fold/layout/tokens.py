"""Turn a syntax tree into tokens that are equal only where the code means the same."""

import re
from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import accumulate
from typing import NamedTuple

from tree_sitter import Node

from .grammars import STRINGS, Grammar
from .rules import BARE_TUPLES, Rules

_SPACE = b" \t\n"
_QUOTES = ('"', "'", "`", '"""', 'R"')
# These children of a JSX element are read as one text, because its whitespace rules span them.
_JSX_TEXT = ("jsx_text", "html_character_reference", "comment")
# Nodes that exist only because of optional brackets, and nodes that the grammar adds inside those.
_WRAPPERS = ("parenthesized_expression", "formal_parameters", "block")
_INNER_WRAPPERS = ("required_parameter", "expression_statement")
# Whitespace that follows a YAML block scalar's last word but may still be part of its value.
_SCALAR_TAIL = re.compile(rb"(?:[ \t\n]*[ \t](?=\n|\Z))?")
# Other whitespace, which some compilers of JSX trim next to a line break and others do not.
_UNUSUAL_SPACE = re.compile(r"[^\S \t\n]|[\u200b\ufeff]").search


class Token(NamedTuple):
    """A token, or one line of a token that has several, with its place in the syntax tree."""

    kind: str
    text: bytes | str
    # The number that `Paths` gave to the types of its ancestors.
    path: int = -1
    # The same for the ancestors that it shares with the token before it. This tells one statement
    # from two.
    shared: int = -1
    # What matters about the whitespace before it. In an error node, this is equal to nothing.
    spacing: object = ""


class Paths:
    """A numbering of the chains of node types from a root down, shared by a file's two sides.

    A number stands for a whole chain, so a deep tree costs no more per token than a shallow one.
    A chain's number is always greater than its parent's.
    """

    def __init__(self, blocks: frozenset[str]) -> None:
        self._blocks = blocks
        self._numbers: dict[tuple[int, str], int] = {}
        self.depths = {-1: 0, 0: 0}  # how many indented blocks each chain has

    def child(self, parent: int, kind: str) -> int:
        """Return the number of the chain `parent` extended by a node of this type."""
        number = self._numbers.setdefault((parent, kind), len(self._numbers) + 1)
        self.depths[number] = self.depths[parent] + (kind in self._blocks)
        return number


def line_starts(source: bytes) -> list[int]:
    """Return the offset at which each line starts."""
    return list(accumulate(map(len, source.splitlines(keepends=True)), initial=0))


def _is_in_error(node: Node) -> bool:
    """Return True for an error node, or a node that lacks a token which the tree does not show."""
    return node.is_error or (node.has_error and not any(each.has_error for each in node.children))


@dataclass
class _Open:
    """A node whose children are being read."""

    node: Node
    path: int
    children: Iterator[Node]
    optional: Sequence[Node] = ()  # the children that the code means the same without
    macro: Node | None = None  # the outermost list of macro arguments that it lies in
    in_error: bool = False
    is_wrapper: bool = False  # it is left out of the path
    is_one_line: bool = False  # if so, none of its children is skipped


class TokenReader:
    """The tokens of some lines of one file. Lines are numbered from 0."""

    def __init__(
        self, source: bytes, root: Node, grammar: Grammar, paths: Paths, wanted: Sequence[range]
    ) -> None:
        """Read the lines in the ascending ranges `wanted`, skipping the subtrees outside them."""
        self.tokens: defaultdict[int, list[Token]] = defaultdict(list)
        self.comments: dict[int, str] = {}  # the text of all the comments on a line
        # For each line, the optional parentheses that it opens, less those that it closes.
        self.parentheses: Counter[int] = Counter()
        # The lines whose indentation is part of a token, or that have a syntax error.
        self.fixed: set[int] = set()
        self._source, self._grammar, self._paths = source, grammar, paths
        self._rules = Rules(source, grammar)
        self._line_starts = line_starts(source)
        # `_line_at(offset)` is the line of a byte. It is called for every token, so it stays in C.
        self._line_at = partial(bisect_right, self._line_starts[1:-1])
        self._wanted, self._wanted_stops = wanted, [lines.stop for lines in wanted]
        self._first_code: dict[int, Token] = {}  # each line's first token that is not a comment
        self._end = 0  # the offset after the last token
        self._code_end = 0  # the same, not counting comments
        self._shared = 0  # the path that the last token of code shares with the next
        self._spacing = ""  # carried over from an optional token to the next real one
        self._has_stray_quote = False
        # The innermost node that has both the last token and the next.
        self._around = _Open(root, 0, iter(root.children), in_error=_is_in_error(root))
        self._walk()
        self._code_lines = sorted(self._first_code)

    def boundary(self, line: int) -> tuple[int, object]:
        """Return how the first code on or after this line is joined to the code before it."""
        token = self._first_code[self._code_lines[bisect_left(self._code_lines, line)]]
        return token.shared, token.spacing

    def _is_wanted(self, node: Node) -> bool:
        """Return True if the node touches any of the lines that were asked for."""
        at = bisect_right(self._wanted_stops, self._line_at(node.start_byte))
        return at < len(self._wanted) and self._wanted[at].start <= self._line_at(node.end_byte)

    def _walk(self) -> None:
        """Visit the tree in order. Trees can be thousands of levels deep, so do not recurse."""
        stack = [self._around]
        while stack:
            parent = stack[-1]
            node = next(parent.children, None)
            if node is None:
                stack.pop()
                if stack:
                    self._shared = min(self._shared, stack[-1].path)
                    self._around = stack[-1] if self._around is parent else self._around
            elif not (parent.is_one_line or self._is_wanted(node) or node.has_error):
                self._read_leaf(node, parent, is_skipped=True)
            elif node.child_count and not self._rules.is_atomic(node):
                stack.append(self._open(node, parent))
            else:
                self._read_leaf(node, parent, is_skipped=False)
        self._read_gap(len(self._source))
        self._first_code[len(self._line_starts)] = Token("end", b"")

    def _open(self, node: Node, parent: _Open) -> _Open:
        """Return the state in which to read a node's children."""
        kind, children, rules = node.type, node.children, self._rules
        if kind == "jsx_element":
            children = [child for child in children if child.type not in _JSX_TEXT]
        macro = parent.macro or (node if rules.is_macro_argument_list(node) else None)
        code = [child for child in children if not child.is_extra]
        parentheses, terminator = [], []
        if code and not (macro or node.has_error):
            parentheses = rules.optional_parentheses(node, parent.node.type, code)
            terminator = rules.optional_terminator(node, parent.node.type, code)
        is_wrapper = bool(parentheses) and kind in _WRAPPERS
        if is_wrapper or (parent.is_wrapper and kind in _INNER_WRAPPERS):
            path = parent.path
        else:
            path = self._paths.child(
                parent.path, BARE_TUPLES.get(kind, kind) if parentheses else kind
            )
        in_error = parent.in_error or _is_in_error(node)
        is_one_line = self._line_at(node.start_byte) == self._line_at(node.end_byte)
        optional = parentheses + terminator
        return _Open(node, path, iter(children), optional, macro, in_error, is_wrapper, is_one_line)

    def _read_leaf(self, node: Node, parent: _Open, is_skipped: bool) -> None:
        """Record a node as one token. If it `is_skipped`, only its place in the tree is needed."""
        start, kind = node.start_byte, node.type
        text = b"skipped" if is_skipped else self._source[start : node.end_byte].rstrip(b"\n")
        if kind == "line_continuation" or not (text.strip(_SPACE) or node.is_missing):
            return
        spacing = self._read_gap(start)
        self._end = node.end_byte if is_skipped else start + len(text)
        self._around = parent
        line = self._line_at(start)
        is_broken = parent.in_error or node.has_error
        if is_broken and (kind in _QUOTES or (kind in STRINGS and node.has_error)):
            # The parser may have lost track of where strings start and end.
            self._has_stray_quote = True
        # CSS has no `//` comments, although its grammar accepts them.
        if is_broken or self._has_stray_quote or kind == "js_comment":
            self._add_error(line, text)
        elif kind.endswith("comment"):
            self._add_comment(line, text, spacing if parent.macro or spacing == "space" else "")
            return
        elif node in parent.optional:
            self.parentheses[line] += (kind in "({") - (kind in ")}")
            self._spacing += spacing
        else:
            if not is_skipped:
                kind, text = self._canonical(node, text, parent)
            self._add(line, kind, text, parent.path, spacing)
        self._code_end = self._end

    def _canonical(self, node: Node, text: bytes, parent: _Open) -> tuple[str, bytes]:
        """Return a token's type and text, without what is only a matter of style."""
        kind = node.type
        if kind in self._grammar.quoted:
            return "string", self._rules.unquoted(text, parent.node.type)
        if kind == "block_scalar":
            tail = _SCALAR_TAIL.match(self._source, self._end)
            self._end = tail.end() if tail else self._end
            text = self._source[node.start_byte : self._end]
            margin = re.search(rb"\n( *)[^ \n]", text)
            if margin:
                text = re.sub(rb"\n {1,%d}" % max(1, len(margin[1])), b"\n", text)
            # The last line break is part of the value.
            return kind, text + b"$" * (self._end == len(self._source))
        return kind, text

    def _read_gap(self, stop: int) -> str:
        """Record any text between the last token and `stop`. Return the next token's spacing."""
        start, around = self._end, self._around
        gap = self._source[start:stop]
        if around.node.type == "jsx_element":
            return self._read_jsx_text(start, gap)
        if self._grammar.package == "python":
            gap = gap.replace(b"\\\n", b" \n")
        # A grammar may leave text in no token, or skip a space that a compiler does not accept.
        if gap.strip(b" \n" if self._grammar.package == "yaml" else _SPACE):
            self._add(self._line_at(start), "gap", gap, around.path, "")
        if macro := around.macro:
            # A macro can see whether there is whitespace, except just inside its own brackets.
            is_at_bracket = start == macro.start_byte + 1 or stop == macro.end_byte - 1
            return "space" if gap and not is_at_bracket else ""
        return self._rules.spacing(self._code_end, range(start, stop), around.node.type)

    def _read_jsx_text(self, start: int, text: bytes) -> str:
        """Record the words of JSX text. Return the whitespace that remains after the last.

        Whitespace with a line break is one space between words, and nothing next to a tag.
        """
        if _UNUSUAL_SPACE(text.decode(errors="replace")):
            self._add(self._line_at(start), "jsx", text, self._around.path, "")
            return ""
        done = 0
        for word in re.finditer(rb"[^ \t\n]+", text):
            space = text[done : word.start()].decode()
            if "\n" in space:
                space = " " if done else ""
            self._add(self._line_at(start + word.start()), "jsx", word[0], self._around.path, space)
            done = word.end()
        return "" if b"\n" in text[done:] else text[done:].decode()

    def _add(self, line: int, kind: str, text: bytes, path: int, spacing: str) -> None:
        """Record a token of code that starts on this line, with one part for each of its lines."""
        first, *rest = text.split(b"\n")
        self._record(line, Token(kind, first, path, self._shared, self._spacing + spacing))
        for at, part in enumerate(rest, line + 1):
            self._record(at, Token(kind, part, path))
            self.fixed.add(at)
        self._shared, self._spacing = path, ""

    def _add_error(self, line: int, text: bytes) -> None:
        """Record a token that is equal to no other, on each of its lines."""
        for at in range(line, line + text.count(b"\n") + 1):
            self._record(at, Token("error", b"", spacing=object()))
            self.fixed.add(at)

    def _record(self, line: int, token: Token) -> None:
        """Store a token of code, or the part of one that lies on this line."""
        self.tokens[line].append(token)
        if line not in self._first_code:
            self._first_code[line] = token

    def _add_comment(self, line: int, text: bytes, spacing: str) -> None:
        """Record a comment, without the indentation that its lines share with its first.

        It has no path, because grammars attach a comment to whichever node happens to be open.
        """
        first, *rest = text.split(b"\n")
        self._record_comment(line, first, spacing)
        if rest:
            opening = self._source[self._line_starts[line] : self._line_starts[line + 1]]
            margin = opening[: len(opening) - len(opening.lstrip(_SPACE))]
            for at, part in enumerate(rest, line + 1):
                has_star = part.lstrip(_SPACE).startswith(b"*")
                own = part.lstrip(_SPACE) if has_star else part.removeprefix(margin)
                self._record_comment(at, own, "")

    def _record_comment(self, line: int, text: bytes, spacing: str) -> None:
        """Store one line of a comment, without its trailing whitespace."""
        text = text.rstrip(_SPACE)
        self.tokens[line].append(Token("comment", text, spacing=spacing))
        self.comments[line] = self.comments.get(line, "") + text.decode(errors="replace")
