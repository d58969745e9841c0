"""Parse a file with tree-sitter, unless the parser would stall, crash or be wrong about it."""

import re
import warnings
from importlib import import_module
from time import thread_time

from tree_sitter import Language, Node, Parser

from .grammars import Grammar

# A parser is stopped once it has used this much processor time, plus the same again for each
# _BYTES_PER_ALLOWANCE of the file. That is over five times what ordinary code needs.
_ALLOWANCE_SECONDS = 0.5
_BYTES_PER_ALLOWANCE = 250_000
_CHUNK_BYTES = 4096
# Each `<` that might open type arguments is kept as an ambiguity. Unwinding a long run of them
# takes quadratic time in a single step, which cannot be interrupted.
_MOST_OPEN_ANGLES = 500
# YAML's scanner overflows a buffer at about 250 levels of nesting, which need 125 columns.
_DEEP_YAML = re.compile(rb"(?m)^[- \t?:]{100}(?<!-{100})")
# With a header such as `|2` or `|+`, a block scalar's value depends on whitespace outside it.
_FRAGILE_YAML = re.compile(rb"(?m)(?<!\S)[|>](?:\+|[-+]?\d[-+]?)[ \t]*(?:#|$)")
# A value that starts with `{{` is a template's, whose output may depend on its indentation.
_YAML_TEMPLATE = re.compile(rb"(?m)(?:^|[-:] ) *\{\{")


def parse(source: bytes, grammar: Grammar) -> Node | None:
    """Return the root of the syntax tree, or None if there is no tree that can be trusted.

    The tree may contain error nodes, except in a language that nests by indentation: there, one
    error puts the nesting of every later line in doubt.
    """
    if not _is_safe_to_parse(source, grammar):
        return None
    module = import_module(f"tree_sitter_{grammar.package}")
    parser = Parser(Language(getattr(module, grammar.function)()))
    deadline = thread_time() + _ALLOWANCE_SECONDS * (1 + len(source) / _BYTES_PER_ALLOWANCE)
    try:
        # The progress callback needs no signal, so it works in any thread and on Windows.
        tree = parser.parse(
            lambda offset, _: source[offset : offset + _CHUNK_BYTES],
            progress_callback=lambda *_: thread_time() > deadline,
        )
    except ValueError:  # The callback stopped the parser.
        return None
    return None if grammar.blocks and tree.root_node.has_error else tree.root_node


def _is_safe_to_parse(source: bytes, grammar: Grammar) -> bool:
    """Return False for a source that the grammar is known to mishandle."""
    # Compilers and grammars disagree about whether these bytes end a line or the file.
    if b"\r" in source or b"\0" in source:
        return False
    if grammar.package == "python":
        return _compiles(source)
    if grammar.package == "yaml":
        return not any(each.search(source) for each in (_DEEP_YAML, _FRAGILE_YAML, _YAML_TEMPLATE))
    statements = re.split(rb"[;{}]\n", source)
    return all(each.count(b"<") - each.count(b">") <= _MOST_OPEN_ANGLES for each in statements)


def _compiles(source: bytes) -> bool:
    """Return True if Python accepts the source. Its tree-sitter grammar allows bad indentation."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            compile(source.decode("utf-8-sig", "replace"), "<fold>", "exec", dont_inherit=True)
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return False
    return True
