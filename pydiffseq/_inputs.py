"""diff() and diff_files(): checking what the caller gave, and making items of it."""

import os
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypedDict, overload

from ._diff import Diff, Inputs
from .compare.comparison import Comparison, compare
from .compare.files import compare_files
from .compare.model import NO_LINES, Binary, File, FileChange
from .compare.rules import DEFAULT_RULES, Rules
from .engine.choose import ALGORITHMS
from .text.encodings import check_encoding, decode
from .text.ignore import NOTHING, Ignore, compile_pattern
from .text.reading import Limits, read_pair
from .text.tokens import as_bytes, as_text, split_lines, split_words

_Key = Callable[[Any], Hashable]
_Path = str | bytes | os.PathLike[str] | os.PathLike[bytes]
_UNITS = ("line", "word", "char")
_LIMITS = Limits()
_OF_LINES, _OF_ITEMS = Inputs("line"), Inputs("item")
_MIXED = "cannot compare str with bytes; decode the bytes or encode the str"
_STR_AND_BYTES = [{str}, {bytes}], [{bytes}, {str}]


if TYPE_CHECKING:
    from typing_extensions import Unpack

    class _Options(TypedDict, total=False):
        by: str
        algorithm: str
        minimal: bool
        key: _Key | None
        ignore_case: bool
        ignore_space_change: bool
        ignore_all_space: bool
        ignore_trailing_space: bool
        strip_trailing_cr: bool
        ignore_blank_lines: bool
        ignore_matching_lines: str | Iterable[str]


_Bytes = bytes | Iterable[bytes]


@overload
def diff(old: _Bytes, new: _Bytes, **options: "Unpack[_Options]") -> Diff[bytes]: ...
@overload
def diff(old: Iterable[Any], new: Iterable[Any], **options: "Unpack[_Options]") -> Diff[str]: ...
def diff(
    old: Iterable[Any],
    new: Iterable[Any],
    *,
    by: str = "line",
    algorithm: str = "auto",
    minimal: bool = False,
    key: _Key | None = None,
    ignore_case: bool = False,
    ignore_space_change: bool = False,
    ignore_all_space: bool = False,
    ignore_trailing_space: bool = False,
    strip_trailing_cr: bool = False,
    ignore_blank_lines: bool = False,
    ignore_matching_lines: str | Iterable[str] = (),
) -> Diff[Any]:
    r"""Compare two texts, split `by` "line", "word" or "char", or two sequences of items.

    >>> change = diff("one\ntwo\n", "one\n2\n")
    >>> change.opcodes()
    [('equal', 0, 1, 0, 1), ('replace', 1, 2, 1, 2)]

    `key` compares items by a value derived from them. The ignore rules are GNU diff's, under its
    long names. The result is minimal unless that would take more than a few seconds; `minimal`
    insists on it.
    """
    flags = (
        ignore_case,
        ignore_space_change,
        ignore_all_space,
        ignore_trailing_space,
        strip_trailing_cr,
        ignore_blank_lines,
    )
    rules = _rules(by, algorithm, minimal, key, flags, ignore_matching_lines)
    if type(old) is not list or type(new) is not list:
        if isinstance(old, str | bytes | bytearray) or isinstance(new, str | bytes | bytearray):
            old_side, new_side = _as_texts(old, new)
            return Diff(
                _compare_texts(old_side, new_side, by, rules),
                rules,
                Inputs(by, (old_side, new_side)),
            )
        _check_sequence(old)
        _check_sequence(new)
    a, b = list(old), list(new)
    types = set(map(type, a + b))
    is_text = types == {str} or _check_items(a, b, types, rules)
    lines = is_text and by == "line"
    return Diff(compare(a, b, rules, lines), rules, _OF_LINES if lines else _OF_ITEMS)


def diff_files(
    old_path: _Path,
    new_path: _Path,
    *,
    by: str = "line",
    algorithm: str = "auto",
    minimal: bool = False,
    key: _Key | None = None,
    ignore_case: bool = False,
    ignore_space_change: bool = False,
    ignore_all_space: bool = False,
    ignore_trailing_space: bool = False,
    strip_trailing_cr: bool = False,
    ignore_blank_lines: bool = False,
    ignore_matching_lines: str | Iterable[str] = (),
    encoding: str | None = None,
    text: bool = False,
    max_size: int = _LIMITS.size,
    max_lines: int = _LIMITS.lines,
) -> Diff[bytes]:
    """Compare two files as the command does, with the options of diff().

    The items and the patch are bytes; the views decode each file on its own, with `encoding` for
    one that is not UTF-8. Binary files have no items, unless `text` is set. A file past
    `max_size` bytes or `max_lines` raises ValueError.
    """
    flags = (
        ignore_case,
        ignore_space_change,
        ignore_all_space,
        ignore_trailing_space,
        strip_trailing_cr,
        ignore_blank_lines,
    )
    rules = _rules(by, algorithm, minimal, key, flags, ignore_matching_lines)
    encoding = check_encoding(encoding) if encoding else None
    old, new = File(os.fsdecode(old_path)), File(os.fsdecode(new_path))
    contents = read_pair(old.name, new.name, Limits(max_size, max_lines), encoding, text)
    if contents.binary:
        return Diff(
            NO_LINES, rules, Inputs(by, change=FileChange(old, new, Binary(not contents.same)))
        )
    if by == "line":
        change = compare_files(old, new, *contents[:2], rules, "raw" if text else "bytes", encoding)
    else:
        old_side, new_side = contents[:2]
        if by == "word":
            old_side, new_side = (
                as_bytes(decode(data, encoding).text) for data in (old_side, new_side)
            )
        change = FileChange(old, new, _compare_texts(old_side, new_side, by, rules))
    return Diff(change.lines, rules, Inputs(by, contents[:2], change, encoding))


def _rules(
    by: str,
    algorithm: str,
    minimal: bool,
    key: _Key | None,
    flags: tuple[bool, bool, bool, bool, bool, bool],
    patterns: str | Iterable[str],
) -> Rules:
    if by not in _UNITS:
        raise ValueError(f"by must be 'line', 'word' or 'char', not {by!r}")
    if algorithm == "auto" and key is None and not (minimal or any(flags) or patterns):
        return DEFAULT_RULES
    if algorithm not in ALGORITHMS:
        raise ValueError(f"algorithm must be one of {', '.join(ALGORITHMS)}, not {algorithm!r}")
    if algorithm == "patience" and minimal:
        raise ValueError("patience is not minimal; drop minimal=True or choose another algorithm")
    if key is not None and not callable(key):
        raise TypeError(f"key must be a function of one item, not {key!r}")
    patterns = [patterns] if isinstance(patterns, str) else list(patterns or ())
    if not all(isinstance(pattern, str) for pattern in patterns):
        raise TypeError("ignore_matching_lines takes a regular expression as str, or several")
    ignore = Ignore(*flags, tuple(map(compile_pattern, patterns)))
    if (by != "line" and ignore.whole_lines) or (by == "char" and ignore != Ignore(ignore.case)):
        raise ValueError(f"by={by!r} has no lines for these ignore rules; use by='line'")
    return Rules(algorithm, minimal, ignore, key)


def _as_texts(old: object, new: object) -> tuple[Any, Any]:
    if isinstance(old, str) and isinstance(new, str):
        return old, new
    if isinstance(old, bytes | bytearray) and isinstance(new, bytes | bytearray):
        return bytes(old), bytes(new)
    if isinstance(old, str | bytes | bytearray) and isinstance(new, str | bytes | bytearray):
        raise TypeError(_MIXED)
    raise TypeError(
        f"cannot compare {type(old).__name__} with {type(new).__name__}; "
        "pass two texts, or two sequences"
    )


def _check_sequence(items: object) -> None:
    if isinstance(items, os.PathLike):
        raise TypeError("diff() takes texts or sequences; for paths, use diff_files()")
    if isinstance(items, set | frozenset | Mapping):
        raise TypeError(
            f"a {type(items).__name__} is not a sequence; pass a sorted list of its items"
        )
    if not hasattr(items, "__iter__") and not hasattr(items, "__getitem__"):
        raise TypeError(f"pass str, bytes or a sequence of items, not {type(items).__name__}")


def _check_items(a: list[Any], b: list[Any], types: set[type], rules: Rules) -> bool:
    """Whether the items are text."""
    if any(all(issubclass(kind, text) for kind in types) for text in (str, bytes)):
        return True
    if rules.ignore.whole_lines or (rules.key is None and rules.ignore != NOTHING):
        raise TypeError("the ignore rules work on text; for other items, use key=")
    if rules.key is None and [set(map(type, side)) for side in (a, b)] in _STR_AND_BYTES:
        raise TypeError(_MIXED)
    return False


def _compare_texts(old: Any, new: Any, by: str, rules: Rules) -> Comparison:
    return compare(_split(old, by), _split(new, by), rules, lines=by == "line")


def _split(text: Any, by: str) -> list[Any]:
    if by == "line":
        return split_lines(text)
    if by == "char":
        return list(text) if isinstance(text, str) else [bytes([byte]) for byte in text]
    words = split_words(as_text(text))
    return words if isinstance(text, str) else list(map(as_bytes, words))
