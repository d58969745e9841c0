"""The functions diff() and diff_files(), which validate their input and split it into items."""

import os
import re
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, Literal, Protocol, TypedDict, TypeVar, get_args, overload

from ..compare.comparison import Comparison, compare
from ..compare.files import compare_files
from ..compare.model import NO_LINES, Binary, File, FileChange
from ..compare.rules import DEFAULT_RULES, Rules
from ..engine.align import ALGORITHMS, Algorithm
from ..text.encodings import BOM, check_encoding, decode
from ..text.ignore import NOTHING, Ignore
from ..text.patterns import compile_pattern
from ..text.reading import Limits, read_pair
from ..text.tokens import as_bytes, as_text, split_words
from . import exported
from .result import UNNAMED, Diff, Inputs

_Key = Callable[[Any], Hashable]
_Path = str | bytes | os.PathLike[str] | os.PathLike[bytes]
_Unit = Literal["line", "word", "char"]
_Patterns = str | re.Pattern[str] | Iterable[str | re.Pattern[str]]
_UNITS = get_args(_Unit)
_LIMITS = Limits()
_OF_LINES, _OF_ITEMS = Inputs("line"), Inputs("item")
_MIXED = "cannot compare str with bytes; decode the bytes or encode the str"
_STR_AND_BYTES = [{str}, {bytes}], [{bytes}, {str}]

_Old = TypeVar("_Old")
_New = TypeVar("_New")
_Item = TypeVar("_Item", covariant=True)

if TYPE_CHECKING:
    from typing_extensions import Unpack

    class _Options(TypedDict, total=False):
        by: _Unit
        algorithm: Algorithm
        minimal: bool
        key: _Key | None
        ignore_case: bool
        ignore_space_change: bool
        ignore_all_space: bool
        ignore_trailing_space: bool
        strip_trailing_cr: bool
        ignore_blank_lines: bool
        ignore_matching_lines: _Patterns
        ignore_text: _Patterns

    class _Container(Protocol[_Item]):
        """Any collection except str and bytes, whose `in` operator rejects other types."""

        def __iter__(self) -> Iterator[_Item]: ...
        def __contains__(self, item: object, /) -> bool: ...

    _Items = _Container[_Item] | Iterator[_Item]


_Bytes = bytes | bytearray | Iterable[bytes]


@overload
def diff(  # type: ignore[overload-overlap]
    old: _Bytes, new: _Bytes, **options: "Unpack[_Options]"
) -> Diff[bytes, bytes, bytes]: ...
@overload
def diff(
    old: Iterable[str], new: Iterable[str], **options: "Unpack[_Options]"
) -> Diff[str, str, str]: ...
@overload
def diff(
    old: "_Items[_Old]", new: Iterable[_New], **options: "Unpack[_Options]"
) -> Diff[str, _Old, _New]: ...
@overload
def diff(
    old: Iterable[_Old], new: "_Items[_New]", **options: "Unpack[_Options]"
) -> Diff[str, _Old, _New]: ...
@exported
def diff(
    old: Iterable[Any],
    new: Iterable[Any],
    *,
    by: _Unit = "line",
    algorithm: Algorithm = "auto",
    minimal: bool = False,
    key: _Key | None = None,
    ignore_case: bool = False,
    ignore_space_change: bool = False,
    ignore_all_space: bool = False,
    ignore_trailing_space: bool = False,
    strip_trailing_cr: bool = False,
    ignore_blank_lines: bool = False,
    ignore_matching_lines: _Patterns = (),
    ignore_text: _Patterns = (),
) -> Diff[Any]:
    r"""Compare two texts, split `by` "line", "word" or "char", or two sequences of items.

    >>> change = diff("one\ntwo\n", "one\n2\n")
    >>> change.opcodes()
    [('equal', 0, 1, 0, 1), ('replace', 1, 2, 1, 2)]

    `key` compares items by a value derived from them. The ignore options are named after GNU
    diff's. The result has the fewest possible edits unless finding it would take more than a few
    seconds; `minimal=True` removes that limit.
    """
    flags = (
        ignore_case,
        ignore_space_change,
        ignore_all_space,
        ignore_trailing_space,
        strip_trailing_cr,
        ignore_blank_lines,
    )
    rules = _rules(by, algorithm, minimal, key, flags, ignore_matching_lines, ignore_text)
    if type(old) is not list or type(new) is not list:
        if isinstance(old, str | bytes | bytearray) or isinstance(new, str | bytes | bytearray):
            return _of_texts(_as_texts(old, new), by, rules)
        _check_sequence(old)
        _check_sequence(new)
    a, b = list(old), list(new)
    types = set(map(type, a + b))
    is_text = types == {str} or _check_items(a, b, types, rules)
    lines = is_text and by == "line"
    return Diff(compare(a, b, rules, lines), rules, _OF_LINES if lines else _OF_ITEMS)


@exported
def diff_files(
    old_path: _Path,
    new_path: _Path,
    *,
    by: _Unit = "line",
    algorithm: Algorithm = "auto",
    minimal: bool = False,
    key: _Key | None = None,
    ignore_case: bool = False,
    ignore_space_change: bool = False,
    ignore_all_space: bool = False,
    ignore_trailing_space: bool = False,
    strip_trailing_cr: bool = False,
    ignore_blank_lines: bool = False,
    ignore_matching_lines: _Patterns = (),
    ignore_text: _Patterns = (),
    encoding: str | None = None,
    text: bool = False,
    max_size: int = _LIMITS.size,
    max_lines: int = _LIMITS.lines,
) -> Diff[bytes, bytes, bytes]:
    """Compare two files as the command does, with the options of diff().

    The items and the patch are bytes. The views decode the files, using `encoding` if it is given
    and otherwise guessing. Binary files have no items unless `text` is set. A file with more than
    `max_size` bytes or `max_lines` lines raises ValueError.
    """
    flags = (
        ignore_case,
        ignore_space_change,
        ignore_all_space,
        ignore_trailing_space,
        strip_trailing_cr,
        ignore_blank_lines,
    )
    rules = _rules(by, algorithm, minimal, key, flags, ignore_matching_lines, ignore_text)
    encoding = check_encoding(encoding) if encoding else None
    paths = os.fsdecode(old_path), os.fsdecode(new_path)
    # `patch` and `git apply` accept only `/` between folders, on Windows too.
    old, new = (File(path.replace(os.sep, "/")) for path in paths)
    contents = read_pair(*paths, Limits(max_size, max_lines), encoding, text)
    if contents.binary:
        change = FileChange(old, new, Binary(not contents.same))
        return Diff(NO_LINES, rules, Inputs(by, change=change))
    texts = files = contents.old, contents.new
    if by == "line":
        change = compare_files(old, new, *files, rules, "raw" if text else "bytes", encoding)
        assert isinstance(change.content, Comparison)
        if change.transcoded:
            texts = b"".join(change.content.old), b"".join(change.content.new)
        return Diff(change.content, rules, Inputs(by, texts, change, encoding, files))
    if by == "word":
        from ..text.detection import detect

        of_old, of_new = detect(*files, encoding)
        old, new = old._replace(encoding=of_old.name), new._replace(encoding=of_new.name)
        texts = _as_utf8(contents.old, of_old.name), _as_utf8(contents.new, of_new.name)
        if of_old.guessed or of_new.guessed:
            rules = rules._replace(ignore=rules.ignore._replace(unknown_encoding=rules.ignore.case))
    items = compare(_split(texts[0], by), _split(texts[1], by), rules, lines=False)
    return Diff(items, rules, Inputs(by, texts, FileChange(old, new, items), encoding, files))


def _as_utf8(data: bytes, encoding: str | None) -> bytes:
    """Return the data converted to UTF-8, without a byte-order mark."""
    return as_bytes(decode(data, encoding).removeprefix(BOM))


def _of_texts(texts: tuple[Any, Any], by: str, rules: Rules) -> Diff[Any]:
    """Return the Diff of two strings or two byte strings, split by line, word or character."""
    if by == "line":
        items = compare_files(UNNAMED.old, UNNAMED.new, *texts, rules, "raw").content
        assert isinstance(items, Comparison)
    else:
        items = compare(_split(texts[0], by), _split(texts[1], by), rules, lines=False)
    return Diff(items, rules, Inputs(by, texts))


def _rules(
    by: str,
    algorithm: str,
    minimal: bool,
    key: _Key | None,
    flags: tuple[bool, bool, bool, bool, bool, bool],
    line_patterns: _Patterns,
    text_patterns: _Patterns,
) -> Rules:
    """Return the comparison rules for a caller's options.

    `flags` are the first six fields of Ignore. Raises ValueError or TypeError for options that are
    invalid or that conflict.
    """
    if by not in _UNITS:
        raise ValueError(f"by must be 'line', 'word' or 'char', not {by!r}")
    has_ignore_rules = any(flags) or line_patterns or text_patterns
    if algorithm == "auto" and key is None and not minimal and not has_ignore_rules:
        return DEFAULT_RULES
    if algorithm not in ALGORITHMS:
        raise ValueError(f"algorithm must be one of {', '.join(ALGORITHMS)}, not {algorithm!r}")
    if algorithm == "patience" and minimal:
        raise ValueError("patience is not minimal; drop minimal=True or choose another algorithm")
    if key is not None and not callable(key):
        raise TypeError(f"key must be a function of one item, not {key!r}")
    lines = _compiled("ignore_matching_lines", line_patterns)
    texts = _compiled("ignore_text", text_patterns)
    ignore = Ignore(*flags, lines, texts)
    needs_lines = ignore.whole_lines or ignore.text
    if (by != "line" and needs_lines) or (by == "char" and ignore != Ignore(ignore.case)):
        raise ValueError(f"by={by!r} has no lines for these ignore rules; use by='line'")
    return Rules(algorithm, minimal, ignore, key)


def _compiled(option: str, patterns: _Patterns) -> tuple[re.Pattern[str], ...]:
    """Return an option's regular expression, or its several, as a tuple of compiled patterns."""
    compiled = []
    for pattern in [patterns] if isinstance(patterns, str | re.Pattern) else patterns or ():
        if not isinstance(getattr(pattern, "pattern", pattern), str):
            raise TypeError(f"{option} takes a regular expression for str, or several")
        compiled.append(compile_pattern(pattern) if isinstance(pattern, str) else pattern)
    return tuple(compiled)


def _as_texts(old: object, new: object) -> tuple[Any, Any]:
    """Return two strings or two bytes objects. Raise TypeError for any other combination."""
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
    """Raise TypeError for a path, an unordered collection, or a value that is not iterable."""
    if isinstance(items, os.PathLike):
        raise TypeError("diff() takes texts or sequences; for paths, use diff_files()")
    if isinstance(items, set | frozenset | Mapping):
        raise TypeError(
            f"a {type(items).__name__} is not a sequence; pass a sorted list of its items"
        )
    if not hasattr(items, "__iter__") and not hasattr(items, "__getitem__"):
        raise TypeError(f"pass str, bytes or a sequence of items, not {type(items).__name__}")


def _check_items(a: list[Any], b: list[Any], types: set[type], rules: Rules) -> bool:
    """Return True if the items are all strings or all bytes. `types` is the set of their types.

    For other items, raise TypeError if the rules need text, or if one side is strings and the other
    bytes.
    """
    if any(all(issubclass(kind, text) for kind in types) for text in (str, bytes)):
        return True
    if rules.ignore.whole_lines or (rules.key is None and rules.ignore != NOTHING):
        raise TypeError("the ignore rules work on text; for other items, use key=")
    if rules.key is None and [set(map(type, side)) for side in (a, b)] in _STR_AND_BYTES:
        raise TypeError(_MIXED)
    return False


def _split(text: Any, by: str) -> list[Any]:
    """Split a text into words or characters, which have the same type as the text."""
    if by == "char":
        return list(text) if isinstance(text, str) else [bytes([byte]) for byte in text]
    words = split_words(as_text(text))
    return words if isinstance(text, str) else list(map(as_bytes, words))
