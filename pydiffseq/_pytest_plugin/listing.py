"""Two values as lines, one item to a line, with the changes between them and the path to each.

The two are walked together. What is equal is written once, on one line, for both sides. So the
order of a dict's keys is no change, and nor is `1` against `1.0`.
"""

from collections.abc import Hashable, Iterator, Sequence
from itertools import zip_longest
from typing import Any

from .._library.line_pairing import pair_lines
from ..compare.comparison import Comparison, compare
from ..compare.rules import DEFAULT_RULES
from ..engine.align import align
from ..engine.runs import Change, changes_between, common_ends
from ..text.tokens import word_traits
from .containers import Container, Part, as_container, key_of

_INDENT = "    "
# In characters. A longer value is cut short where it is context, and taken apart where it changed.
_LONGEST = 60
# In bytes. Shorter data is left as Python writes it.
_SHORTEST_HEX = 16
# Two items of a sequence are one that changed if they share so many thousandths of their words.
_LEAST_ALIKE = 500
_AS_LETTERS = bytes(byte if 32 <= byte < 127 else ord(".") for byte in range(256))


class UnexplainedError(Exception):
    """Two values differ, but in nothing that can be shown."""


class Listing:
    def __init__(self, left: Any, right: Any, bytes_per_row: int) -> None:
        """Raises UnexplainedError, or whatever the values' own methods do."""
        self._bytes_per_row = bytes_per_row
        self._old: list[str] = []
        self._new: list[str] = []
        self.paths: dict[Change, str] = {}  # in order
        self._add_values(Part("", "", left), Part("", "", right), "", "")

    @property
    def lines(self) -> Comparison:
        return Comparison(self._old, self._new, list(self.paths), "", False)

    def _add_same(self, lines: Sequence[str]) -> None:
        self._old += lines
        self._new += lines

    def _add_change(self, old: Sequence[str], new: Sequence[str], path: str) -> None:
        if old == new:
            raise UnexplainedError
        i, j = len(self._old), len(self._new)
        self._old += old
        self._new += new
        self.paths[Change(i, len(self._old), j, len(self._new))] = path

    def _add_values(self, left: Part | None, right: Part | None, path: str, indent: str) -> None:
        """Add two parts of a container, of which one may be missing."""
        if left and right and (left.value is right.value or left.value == right.value):
            self._add_same([f"{indent}{left.label}{shortened(left.value, _LONGEST)},\n"])
            return
        named = left or right
        assert named
        path, count = path + named.step, len(self.paths)
        if not (
            left and right and self._add_inside(left.value, right.value, named.label, path, indent)
        ):
            old, new = (list(_written_out(part, indent)) if part else [] for part in (left, right))
            self._add_change(old, new, path)
        if len(self.paths) == count:
            raise UnexplainedError

    def _add_inside(self, left: Any, right: Any, label: str, path: str, indent: str) -> bool:
        """Add two values by their parts, lines or bytes. Returns False if their kinds differ."""
        inner = indent + _INDENT
        if isinstance(left, str) and isinstance(right, str) and "\n" in left + right:
            self._add_same([f'{indent}{label}"""\n'])
            self._add_lines(_text_lines(left, inner), _text_lines(right, inner), path)
            return True
        if _is_long_data(left, right):
            self._add_same([f"{indent}{label}bytes in hex:\n"] if indent else [])
            self._add_bytes(bytes(left), bytes(right), path, indent and inner)
            return True
        old, new = as_container(left), as_container(right)
        if not (old and new and old.opener == new.opener):
            return False
        self._add_same([f"{indent}{label}{old.opener}\n"])
        for was, now in _in_order(old, new) if old.is_ordered else _by_name(old, new):
            self._add_values(was, now, path, inner)
        self._add_same([f"{indent}{old.closer}{',' * bool(indent)}\n"])
        return True

    def _add_lines(self, old: list[str], new: list[str], path: str) -> None:
        done = 0
        for change in compare(old, new, DEFAULT_RULES, lines=True).changes:
            self._add_same(old[done : change.old_start])
            self._add_change(
                old[change.old], new[change.new], f"{path}, line {change.old_start + 1}"
            )
            done = change.old_stop
        self._add_same(old[done:])

    def _add_bytes(self, left: bytes, right: bytes, path: str, indent: str) -> None:
        """Rows of hex. A common end starts a row, so that one inserted byte changes only one."""
        tail = common_ends(left, right)[1] if len(left) != len(right) else 0
        old, new = (self._hex(data[: len(data) - tail], indent) for data in (left, right))
        runs = [(at, at, 1) for at, (was, now) in enumerate(zip(old, new)) if was == now]
        done = 0
        for change in changes_between(runs, len(old), len(new)):
            self._add_same(old[done : change.old_start])
            place = f"{path}[{change.old_start * self._bytes_per_row}:]"
            self._add_change(old[change.old], new[change.new], place)
            done = change.old_stop
        self._add_same([*old[done:], *self._hex(left[len(left) - tail :], indent)])

    def _hex(self, data: bytes, indent: str) -> list[str]:
        size = self._bytes_per_row
        rows = (data[at : at + size] for at in range(0, len(data), size))
        return [f"{indent}{row.hex(' ')}  {row.translate(_AS_LETTERS).decode()}\n" for row in rows]


def shortened(value: Any, most: int) -> str:
    """The value's repr on one line, without its middle if it has more than so many characters."""
    text = repr(value).replace("\n", " ")
    return text if len(text) <= most else f"{text[: most // 2 - 1]}...{text[2 - most // 2 :]}"


def _by_name(old: Container, new: Container) -> Iterator[tuple[Part | None, Part | None]]:
    names: dict[Hashable, Part] = old.parts | new.parts
    return ((old.parts.get(name), new.parts.get(name)) for name in names)


def _in_order(old: Container, new: Container) -> Iterator[tuple[Part | None, Part | None]]:
    """The items of two sequences in pairs: the equal ones, and between those the similar ones."""
    a, b = list(old.parts.values()), list(new.parts.values())
    runs = align([key_of(part.value) for part in a], [key_of(part.value) for part in b]).runs
    i = j = 0
    for x, y, size in *runs, (len(a), len(b), 0):
        yield from _similar(a[i:x], b[j:y])
        yield from zip(a[x : x + size], b[y : y + size])
        i, j = x + size, y + size


def _similar(old: list[Part], new: list[Part]) -> Iterator[tuple[Part | None, Part | None]]:
    pairs = []
    if old and new and len(old) != len(new):
        texts = ([repr(part.value) for part in side] for side in (old, new))
        pairs = pair_lines(next(texts), next(texts), word_traits, _LEAST_ALIKE)
    i = j = 0
    for x, y in *pairs, (len(old), len(new)):
        yield from zip_longest(old[i:x], new[j:y])
        yield from zip(old[x : x + 1], new[y : y + 1])
        i, j = x + 1, y + 1


def _written_out(part: Part, indent: str) -> Iterator[str]:
    """The lines of a value that only one side has: one, unless it is long and can be divided."""
    label, _, value = part
    text, inner = repr(value), indent + _INDENT
    if len(text) > _LONGEST and (container := as_container(value)):
        yield f"{indent}{label}{container.opener}\n"
        for each in container.parts.values():
            yield from _written_out(each, inner)
        yield f"{indent}{container.closer},\n"
    elif len(text) > _LONGEST and isinstance(value, str) and "\n" in value:
        yield from (f'{indent}{label}"""\n', *_text_lines(value, inner))
    else:
        yield from (f"{indent}{line}\n" for line in f"{label}{text},".split("\n"))


def _text_lines(text: str, indent: str) -> list[str]:
    """The closing quotes stand on a line of their own only if the text ends with a newline."""
    return [f"{indent}{line}\n" for line in f'{text}""",'.split("\n")]


def _is_long_data(left: Any, right: Any) -> bool:
    are_bytes = isinstance(left, bytes | bytearray) and isinstance(right, bytes | bytearray)
    return are_bytes and max(len(left), len(right)) > _SHORTEST_HEX
