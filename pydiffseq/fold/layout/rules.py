"""What a syntax tree does not say: which punctuation is optional, and which whitespace matters.

Equal trees are not enough for a proof. A grammar drops whitespace that a macro or a CSS selector
can observe, and it accepts some line breaks and joined tokens that a compiler reads differently.
"""

import re

from tree_sitter import Node

from .grammars import STRINGS, Grammar

# Two characters that a compiler might read as part of one token if nothing separates them.
_MAY_JOIN = re.compile(
    rb"""[\w$\x80-\xff'"#@][\w$\x80-\xff'"#]|\d\.|\.\d|([-+&|<>:./*?=])\1|[-+*/%&|^<>!:]="""
    rb"|[-=]>|<-|/\*|\*/|\?\.|&\^|\.=|#!"
).match
# The same for YAML, in which doubled braces are usually a template's.
_MAY_JOIN_IN_YAML = re.compile(rb"[-:?].|\{\{|\}\}|[^][{},][{[]").match
# JavaScript and TypeScript allow no line break after the first words, or before the second.
_NO_BREAK_AFTER = re.compile(
    rb"\b(?:return|throw|yield|break|continue|async|using|accessor|type|declare|abstract|asserts"
    rb"|namespace|module|interface|public|private|protected|readonly|override)\Z"
).search
_NO_BREAK_BEFORE = re.compile(rb"\+\+|--|=>|(?:as|satisfies|is)\b").match
_POSTFIX_NODES = ("non_null_expression", "array_type", "lookup_type", "generic_type")
# Go inserts a semicolon at a line break that follows one of these.
_ENDS_GO_STATEMENT = re.compile(rb"""(?:[\w\x80-\xff)\]}"'`]|\+\+|--|\d\.)\Z""").search
_CSS_FREE_NODES = "stylesheet block child_selector sibling_selector adjacent_sibling_selector"
# These macros of Rust's standard library take expressions, and allow a trailing comma.
_RUST_LIST_MACROS = re.compile(
    rb"vec|e?print(?:ln)?|format|write(?:ln)?|panic|unreachable|(?:debug_)?assert_(?:eq|ne)"
).fullmatch
# Parentheses change how each of these is read, or whether it is allowed. In C#, they turn the
# pointer that `stackalloc` gives into a span.
_NEEDS_PARENTHESES = (
    "sequence_expression",
    "named_expression",
    "yield",
    "list_splat",
    "generator_expression",
    "stackalloc_expression",
    "implicit_stackalloc_expression",
    "ref_expression",
    "initializer_expression",
)
# These may start with dots, but are ordinary items of a list.
_DOTTED_VALUES = ("spread_element", "range_expression", "ellipsis", "type")
_OTHER_ATOMS = ("user_defined_literal", "plain_scalar", "anchor", "alias")
# Python's tuple nodes, and what the grammar calls them when they have no parentheses.
BARE_TUPLES = {"tuple": "expression_list", "tuple_pattern": "pattern_list"}
# In bytes: how far to look for the text next to a token.
_NEARBY = 100


class Rules:
    """The rules of a language, applied to one file."""

    def __init__(self, source: bytes, grammar: Grammar) -> None:
        self._source, self._grammar = source, grammar
        definition = rb"(?:#[ \t]*define|macro_rules!)[ \t]*(\w+)"
        self._own_macros = set(re.findall(definition, source))

    def _before(self, offset: int) -> bytes:
        """Return the source text just before this offset."""
        return self._source[max(0, offset - _NEARBY) : offset]

    def _after(self, node: Node) -> bytes:
        """Return the source text just after the node, without leading whitespace."""
        return self._source[node.end_byte : node.end_byte + _NEARBY].lstrip()

    def _name_before(self, node: Node, suffix: bytes = b"") -> bytes:
        """Return the name that precedes the node and ends with `suffix`, or b"" if none does."""
        text = self._before(node.start_byte).rstrip()
        if not text.endswith(suffix):
            return b""
        return re.split(rb"\W", text.removesuffix(suffix).rstrip())[-1]

    def _is_list_macro(self, name: bytes) -> bool:
        """Return True for a standard Rust macro such as `vec`, unless this file redefines it."""
        return bool(_RUST_LIST_MACROS(name)) and name not in self._own_macros

    def is_macro_argument_list(self, node: Node) -> bool:
        """Return True if the node holds a macro's arguments, which it might turn into a string.

        In C and C++, a macro is a name in capitals, `assert`, or a name that this file defines.
        """
        if node.type == "token_tree":
            name = self._name_before(node, b"!")
            return bool(name) and not self._is_list_macro(name)
        if self._grammar.package not in ("c", "cpp"):
            return False
        if not self._source.startswith(b"(", node.start_byte):
            return node.type == "macro_type_specifier"
        name = self._name_before(node)
        return name.isupper() or name == b"assert" or name in self._own_macros

    def optional_parentheses(self, node: Node, parent: str, children: list[Node]) -> list[Node]:
        """Return the node's pair of parentheses if the code means the same without, or else [].

        `parent` is the type of the node's parent, and `children` leaves out comments.
        """
        kind, grammar = node.type, self._grammar
        if kind == "block" and parent in ("match_arm", "closure_expression"):
            # In Rust, braces around such a body of one expression act as parentheses.
            if len(children) != 3 or self._source.endswith(b";", 0, children[1].end_byte):
                return []
            return [children[0], children[2]]
        if kind == "parenthesized_expression":
            is_optional = len(children) == 3 and self._is_redundant(node, parent, children[1])
        elif kind == "formal_parameters":
            inner = self._source[children[0].end_byte : children[-1].start_byte]
            is_optional = parent == "arrow_function" and inner.strip().isalnum()
        elif grammar.package == "python" and kind in BARE_TUPLES:
            is_whole_side = parent in ("for_statement", "assignment", "return_statement")
            is_optional = is_whole_side and len(children) > 4
        else:
            is_optional = kind in ("import_from_statement", "with_clause")
        return [child for child in children if child.type in ("(", ")")] if is_optional else []

    def _is_redundant(self, node: Node, parent: str, inner: Node) -> bool:
        """Return True if the parentheses `node` around the expression `inner` have no effect."""
        before, after = self._before(node.start_byte).rstrip(), self._after(node)
        # After a comment, the parentheses may be a JSDoc cast.
        if inner.type in _NEEDS_PARENTHESES or before.endswith(b"*/"):
            return False
        # A brace could be taken for the start of a block.
        if parent == "arrow_function" and self._source.startswith(b"{", inner.start_byte):
            return False
        # TypeScript's grammar is unsure of `<`, which may also open type arguments.
        if self._grammar.package == "typescript" and any(c.type == "<" for c in inner.children):
            return False
        if self._grammar.package == "go":
            return parent in self._grammar.slots and self._source.find(b"{", *node.byte_range) < 0
        # As a target, `(a): int` and `(a) = () => {}` differ from the same without parentheses.
        if "assignment" in parent and after.startswith((b"=", b":")):
            return False
        if self._grammar.is_script and parent == "binary_expression":
            # `??` cannot be mixed with `||` or `&&` without them.
            if before.endswith(b"??") or after.startswith(b"??"):
                return False
            return inner.type in ("binary_expression", "jsx_element", "jsx_self_closing_element")
        return parent in self._grammar.slots

    def optional_terminator(self, node: Node, parent: str, children: list[Node]) -> list[Node]:
        """Return the node's trailing comma or semicolon if it is optional, or else []."""
        kind, grammar = node.type, self._grammar
        if kind in grammar.statements and children[-1].type == ";":
            # Without the semicolon, a line that starts like this would continue the statement.
            is_needed = grammar.is_script and re.match(rb"[-+(\[`*<]|/(?![/*])", self._after(node))
            return [] if is_needed or parent == "for_statement" else children[-1:]
        if kind == "token_tree":
            is_list = self._is_list_macro(self._name_before(node, b"!"))
        elif kind in grammar.tuples:
            is_list = sum(child.type == "," for child in children) > 1
        else:
            is_list = kind in grammar.lists
        items = children[:-1] if children[-1].type in (")", "]", "}", ">") else children
        if not (is_list and len(items) > 2 and items[-1].type == ","):
            return []
        # After another comma it makes a hole, and TSX needs it to tell `<T,>` from a tag.
        is_tag = grammar.function == "language_tsx" and kind == "type_parameters" and len(items) < 4
        # It is forbidden after a `...rest` in JavaScript, and after the `..` of a Rust struct.
        is_rest = self._source.startswith(b"..", items[-2].start_byte)
        is_rest = is_rest and items[-2].type not in _DOTTED_VALUES
        return [] if items[-2].type == "," or is_rest or is_tag else items[-1:]

    def spacing(self, code_end: int, gap: range, around: str) -> str:
        """Return what matters about the whitespace before a token, or "" if nothing does.

        `gap` is the offsets of that whitespace, and `around` is the type of the smallest node that
        has tokens on both its sides. `code_end` is where the last token other than a comment ended.
        """
        source, grammar = self._source, self._grammar
        if grammar.package == "css":
            return self._css_spacing(gap, around)
        if not gap:
            may_join = _MAY_JOIN_IN_YAML if grammar.package == "yaml" else _MAY_JOIN
            return "joined" if gap.start and may_join(source, gap.start - 1) else ""
        if source.find(b"\n", code_end, gap.stop) < 0:
            return ""
        return "line break" if self._line_break_matters(code_end, gap.stop, around) else ""

    def _line_break_matters(self, after: int, before: int, around: str) -> bool:
        """Return True if a line break between these offsets might end a statement."""
        source, grammar = self._source, self._grammar
        if grammar.is_script:
            is_restricted = _NO_BREAK_AFTER(self._before(after)) or _NO_BREAK_BEFORE(source, before)
            return bool(is_restricted or around in _POSTFIX_NODES)
        if grammar.package == "go":
            closes_block = source.startswith(b"}", before) and around != "literal_value"
            return bool(_ENDS_GO_STATEMENT(self._before(after))) and not closes_block
        return grammar.package == "toml" and around != "array"

    def _css_spacing(self, gap: range, around: str) -> str:
        """Return "space" for whitespace in CSS, except next to punctuation that ignores it."""
        before, after = self._before(gap.start)[-1:], self._source[gap.stop : gap.stop + 1]
        is_at_colon = around in ("declaration", "feature_query") and b":" in (before, after)
        is_free = before in b"{};,(" or after in b"{};,)!" or around in _CSS_FREE_NODES.split()
        return "space" if gap and not (is_free or is_at_colon) else ""

    def unquoted(self, text: bytes, parent: str) -> bytes:
        """Return a string literal in a form that does not depend on which quotes it uses."""
        found = re.fullmatch(rb"""(?s)(\w*)('''|\"\"\"|'|")(.*)\2""", text)
        if not found:
            return text
        prefix, quote, body = found.groups()
        if self._grammar.package in ("yaml", "toml"):
            # Each kind of quote has escapes of its own.
            if len(quote) > 1 or re.search(rb"""[\\'"]""", body):
                return text
        # A backslash before a quote is only an escape, except in JSX and in raw or f-strings.
        elif parent != "jsx_attribute" and prefix.lower() in (b"", b"b", b"u"):
            body = re.sub(rb"""(?s)\\(['"])|(\\.)""", rb"\1\2", body)
        return prefix + b'"' + body + b'"'

    def is_atomic(self, node: Node) -> bool:
        """Return True if the node is compared as one token, with all the whitespace inside it."""
        kind = node.type
        if self._grammar.package == "css":
            start = self._source[node.start_byte : node.start_byte + 4].lower()
            is_custom_property = kind == "declaration" and start.startswith(b"--")
            is_url = kind == "call_expression" and start == b"url("
            return is_custom_property or is_url or kind.endswith(("_value", "charset_statement"))
        return kind in STRINGS or kind in _OTHER_ATOMS or kind.endswith("comment")
