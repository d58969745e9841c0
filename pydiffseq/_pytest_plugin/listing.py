"""Write two values as lines, one item to a line, and record the changes and the path to each.

The two values are walked together. An equal part is written once and used for both sides, so
neither the order of a dict's keys nor `1` against `1.0` appears as a change. As in pytest's own
diffs, the right operand is the old side (`-`) and the left operand is the new side (`+`).
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest
from typing import Any

from .._library.line_pairing import pair_lines
from ..compare.comparison import Comparison, compare
from ..compare.rules import DEFAULT_RULES
from ..engine.runs import Change, changes_between, common_ends
from ..text.tokens import word_features
from .containers import (
    Container,
    Part,
    alignment_key,
    are_equal,
    as_container,
    has_own_equality,
    repr_shows_parts,
    visible_text,
)

_INDENT = "    "
# In characters. A longer value is shortened where it is context, and taken apart where it changed.
_LONGEST = 60
# In bytes. Data up to this length is printed by its repr rather than in hex.
_LONGEST_BYTES_REPR = 16
# Two items of a sequence count as one changed item if they share this many thousandths of their
# words.
_LEAST_SIMILARITY = 500
_MOST_PATHS = 3
_PRINTABLE = bytes(byte if 32 <= byte < 127 else ord(".") for byte in range(256))

# The corresponding parts of the left and the right value. None means that side lacks the part.
_Pair = tuple[Part | None, Part | None]


class UnexplainedError(Exception):
    """Two values differ, but a diff of their parts would not truthfully show how."""


class Listing:
    """The lines of two values, and the path to each change, such as `['users'][3].email`.

    The constructor raises UnexplainedError, or whatever the values' own methods raise.
    """

    def __init__(self, left: Any, right: Any, bytes_per_row: int) -> None:
        self._bytes_per_row = bytes_per_row
        self._left: list[str] = []
        self._right: list[str] = []
        self.paths: dict[Change, str] = {}  # in the order of the lines
        self._add_pair(Part("", "", left), Part("", "", right), "", "")

    @property
    def lines(self) -> Comparison:
        """The diff from the right value's lines to the left value's."""
        return Comparison(self._right, self._left, list(self.paths), "", False)

    def _add_context(self, lines: Sequence[str]) -> None:
        self._left += lines
        self._right += lines

    def _add_change(self, left: Sequence[str], right: Sequence[str], path: str) -> None:
        old_start, new_start = len(self._right), len(self._left)
        self._left += left
        self._right += right
        self.paths[Change(old_start, len(self._right), new_start, len(self._left))] = path

    def _add_pair(self, left: Part | None, right: Part | None, path: str, indent: str) -> None:
        """Add two corresponding parts of the containers at `path`. One of them may be missing."""
        part = left or right
        assert part
        if not _differ(left, right):
            if not part.is_omitted:
                self._add_context([f"{indent}{part.label}{shortened(part.value, _LONGEST)},\n"])
            return
        path += part.step
        changes_before = len(self.paths)
        if left and right:
            # The two keys are equal even if their reprs differ, as an enum's and a string's do.
            self._add_unequal(left, right._replace(label=left.label), path, indent)
        else:
            self._add_change(list(_written(left, indent)), list(_written(right, indent)), path)
        if len(self.paths) == changes_before:
            raise UnexplainedError

    def _add_unequal(self, left: Part, right: Part, path: str, indent: str) -> None:
        """Add two unequal values by their lines, bytes or parts, or else by their whole reprs."""
        texts = visible_text(left.value), visible_text(right.value)
        ours, theirs = as_container(left.value), as_container(right.value)
        start, inner = indent + left.label, indent + _INDENT
        if isinstance(texts[0], str) and isinstance(texts[1], str) and "\n" in texts[0] + texts[1]:
            _check_equality(left, right)
            self._add_context([f'{start}"""\n'])
            self._add_lines(_text_lines(texts[0], inner), _text_lines(texts[1], inner), path)
        elif (
            isinstance(texts[0], bytes)
            and isinstance(texts[1], bytes)
            and max(len(texts[0]), len(texts[1])) > _LONGEST_BYTES_REPR
        ):
            _check_equality(left, right)
            self._add_context([f"{start}bytes in hex:\n"] if indent else [])
            self._add_bytes(texts[0], texts[1], path, inner if indent else "")
        elif ours and theirs and ours.kind == theirs.kind:
            _check_equality(left, right)
            if repr_shows_parts(left.value, ours) and repr_shows_parts(right.value, theirs):
                self._add_context([f"{start}{ours.opener}\n"])
                for pair in _aligned(ours, theirs) if ours.is_ordered else _by_key(ours, theirs):
                    self._add_pair(*pair, path, inner)
                self._add_context([f"{indent}{ours.closer}{_comma(indent)}\n"])
            else:
                steps = _differing_steps(ours, theirs, repr(left.value) + repr(right.value))
                self._add_whole(left, right, path, indent, steps)
        else:
            self._add_whole(left, right, path, indent, [])

    def _add_whole(self, left: Part, right: Part, path: str, indent: str, steps: list[str]) -> None:
        """Add two values as one change, with a comment on any difference that the reprs omit.

        `steps` names the parts that differ, where those cannot be printed.
        """
        ours, theirs = list(_written(left, indent)), list(_written(right, indent))
        if steps:
            ours[-1] = f"{ours[-1][:-1]}  # differs at {joined_paths(steps)}\n"
        elif ours == theirs:
            if left.value != left.value:  # NaN
                raise UnexplainedError
            ours[-1] = f"{ours[-1][:-1]}  # differs\n"
        self._add_change(ours, theirs, path)

    def _add_lines(self, left: list[str], right: list[str], path: str) -> None:
        """Add the diff of two multi-line strings. Paths give the line's number in the left one."""
        done = 0
        for change in compare(right, left, DEFAULT_RULES, lines=True).changes:
            self._add_context(left[done : change.new_start])
            place = f"{path}, line {change.new_start + 1}"
            self._add_change(left[change.new], right[change.old], place)
            done = change.new_stop
        self._add_context(left[done:])

    def _add_bytes(self, left: bytes, right: bytes, path: str, indent: str) -> None:
        """Add two byte strings as rows of hex, compared by position.

        If the lengths differ, their common suffix starts on a new row. Otherwise one inserted byte
        would change every row after it.
        """
        suffix = common_ends(left, right)[1] if len(left) != len(right) else 0
        ours, theirs = (self._hex(data[: len(data) - suffix], indent) for data in (left, right))
        runs = [(at, at, 1) for at, rows in enumerate(zip(ours, theirs)) if rows[0] == rows[1]]
        done = 0
        for change in changes_between(runs, len(theirs), len(ours)):
            self._add_context(ours[done : change.new_start])
            place = f"{path}[{change.new_start * self._bytes_per_row}:]"
            self._add_change(ours[change.new], theirs[change.old], place)
            done = change.new_stop
        self._add_context([*ours[done:], *self._hex(left[len(left) - suffix :], indent)])

    def _hex(self, data: bytes, indent: str) -> list[str]:
        """Return the lines of a hex dump, each followed by its printable characters."""
        size = self._bytes_per_row
        rows = (data[at : at + size] for at in range(0, len(data), size))
        return [f"{indent}{row.hex(' ')} |{row.translate(_PRINTABLE).decode()}|\n" for row in rows]


def shortened(value: Any, limit: int) -> str:
    """Return the value's repr on one line, with `...` for its middle if it exceeds `limit`."""
    text = repr(value).replace("\n", " ")
    return text if len(text) <= limit else f"{text[: limit // 2 - 1]}...{text[2 - limit // 2 :]}"


def joined_paths(paths: list[str]) -> str:
    """Return the first three paths on one line, followed by a count of the others."""
    others = [f"and {len(paths) - _MOST_PATHS} more"] if len(paths) > _MOST_PATHS else []
    return "  ".join(paths[:_MOST_PATHS] + others)


def _check_equality(left: Part, right: Part) -> None:
    """Raise UnexplainedError if either value has its own idea of which parts matter to `==`."""
    if has_own_equality(left.value) or has_own_equality(right.value):
        raise UnexplainedError


def _differ(left: Part | None, right: Part | None) -> bool:
    return not (left and right and are_equal(left.value, right.value))


def _differing_steps(left: Container, right: Container, reprs: str) -> list[str]:
    """Return the path steps of the differing parts that may be named without their values.

    A record's fields are always named. A mapping's key is data, so it is named only if it appears
    in `reprs`. Indexes would reveal a length, and are never named.
    """
    parts = [pair[0] or pair[1] for pair in _by_key(left, right) if _differ(*pair)]
    is_record = left.printed is not None and right.printed is not None
    return [
        part.step for part in parts if part and (is_record or (part.label and part.label in reprs))
    ]


def _by_key(left: Container, right: Container) -> list[_Pair]:
    """Pair the parts that have the same key, field name or index."""
    return [(left.parts.get(key), right.parts.get(key)) for key in left.parts | right.parts]


def _aligned(left: Container, right: Container) -> list[_Pair]:
    """Pair the items of two sequences: first the equal ones, and then the similar ones between.

    Sequences of the same length are paired by position instead, unless that gives more changes.
    """
    ours, theirs = list(left.parts.values()), list(right.parts.values())
    keys = ([alignment_key(part.value) for part in side] for side in (ours, theirs))
    pairs: list[_Pair] = []
    i = j = 0
    for change in compare(next(keys), next(keys), DEFAULT_RULES, lines=False).changes:
        pairs += zip(ours[i : change.old_start], theirs[j : change.new_start])
        pairs += _by_similarity(ours[change.old], theirs[change.new])
        i, j = change.old_stop, change.new_stop
    pairs += zip(ours[i:], theirs[j:])
    by_position = _by_key(left, right)
    if len(ours) == len(theirs) and _count_changes(by_position) <= _count_changes(pairs):
        return by_position
    return pairs


def _count_changes(pairs: Iterable[_Pair]) -> int:
    return sum(_differ(*pair) for pair in pairs)


def _by_similarity(left: list[Part], right: list[Part]) -> Iterator[_Pair]:
    """Pair two runs of unequal items: by similar reprs if their lengths differ, else in order."""
    matches = []
    if len(left) != len(right):
        reprs = ([repr(part.value) for part in side] for side in (left, right))
        matches = pair_lines(next(reprs), next(reprs), word_features, _LEAST_SIMILARITY)
    i = j = 0
    for x, y in matches:
        yield from zip_longest(left[i:x], right[j:y])
        yield left[x], right[y]
        i, j = x + 1, y + 1
    yield from zip_longest(left[i:], right[j:])


def _written(part: Part | None, indent: str) -> Iterator[str]:
    """Yield the lines of a whole value: its repr, or its parts or lines if the repr is long.

    Yield nothing for a missing part.
    """
    if not part:
        return
    label, _, value = part
    whole, inner = repr(value), indent + _INDENT
    if len(whole) > _LONGEST:
        container, text = as_container(value), visible_text(value)
        if container and repr_shows_parts(value, container):
            yield f"{indent}{label}{container.opener}\n"
            for each in container.parts.values():
                if not each.is_omitted:
                    yield from _written(each, inner)
            yield f"{indent}{container.closer}{_comma(indent)}\n"
            return
        if isinstance(text, str) and "\n" in text:
            yield f'{indent}{label}"""\n'
            yield from _text_lines(text, inner)
            return
    for line in f"{label}{whole}{_comma(indent)}".split("\n"):
        yield f"{indent}{line}\n"


def _comma(indent: str) -> str:
    """Return the comma that follows an item of a container, or "" at the top level."""
    return "," if indent else ""


def _text_lines(text: str, indent: str) -> list[str]:
    """Return the indented lines of a string, followed by closing triple quotes.

    The quotes are on a line of their own only if the text ends with a newline.
    """
    return [f"{indent}{line}\n" for line in f'{text}""",'.split("\n")]
