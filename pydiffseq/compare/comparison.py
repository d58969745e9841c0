"""Two sequences aligned and tidied, and their hunks: what every format starts from."""

from collections.abc import Iterator, Sequence
from itertools import compress
from typing import Any, NamedTuple

from ..engine.choose import align
from ..engine.prepare import numbered
from ..engine.runs import Change, changes_between
from ..place.slide import slide
from .hunks import TextHunk, WholeText
from .rules import DEFAULT_RULES, Rules

Opcode = tuple[str, int, int, int, int]
# Changes near enough to share their context, after the range that they cover with it.
Group = tuple[int, int, int, int, list[Change]]


class Comparison(NamedTuple):
    old: Sequence[Any]
    new: Sequence[Any]
    changes: list[Change]
    method: str
    minimal: bool
    # The changes that hold only lines which the user asked to ignore.
    ignored: frozenset[Change] = frozenset()
    start: int = 0  # equal lines above `old` and `new` that were never split

    @property
    def differs(self) -> bool:
        return len(self.changes) > len(self.ignored)

    @property
    def removed(self) -> int:
        return sum(change[1] - change[0] for change in self.changes if change not in self.ignored)

    @property
    def added(self) -> int:
        return sum(change[3] - change[2] for change in self.changes if change not in self.ignored)

    def whole(self) -> WholeText:
        return WholeText(self.old, self.new, self.start)

    def hunks(self, context: int) -> Iterator[TextHunk]:
        for top, bottom, left, right, changes in self.groups(context):
            inside = [(i1 - top, i2 - top, j1 - left, j2 - left) for i1, i2, j1, j2 in changes]
            ignored = self.ignored and frozenset(
                compress(inside, map(self.ignored.__contains__, changes))
            )
            old, new = self.old[top:bottom], self.new[left:right]
            yield TextHunk(self.start + top, self.start + left, old, new, inside, ignored)

    def groups(self, context: int) -> Iterator[Group]:
        """The hunks' ranges. An ignored change is in one only if a real one's context needs it."""
        held: list[Change] = []
        for cluster in self._clusters(context):
            if self.ignored and self.ignored.issuperset(cluster):
                continue
            if held and cluster[0][0] - held[-1][1] > 2 * context:
                yield self._with_context(held, context)
                held = []
            held += cluster
        if held:
            yield self._with_context(held, context)

    def _clusters(self, context: int) -> Iterator[list[Change]]:
        cluster: list[Change] = []
        for change in self.changes:
            reach = context - 1 if self.ignored and change in self.ignored else 2 * context
            if cluster and change[0] - cluster[-1][1] > reach:
                yield cluster
                cluster = []
            cluster.append(change)
        if cluster:
            yield cluster

    def _with_context(self, changes: list[Change], context: int) -> Group:
        (i1, _, j1, _), (_, i2, _, j2) = changes[0], changes[-1]
        before, after = min(context, i1), min(context, len(self.old) - i2)
        return i1 - before, i2 + after, j1 - before, j2 + after, changes


def compare(old: Sequence[Any], new: Sequence[Any], rules: Rules, lines: bool) -> Comparison:
    """Compare two lists. `lines` says that they are lines of text, whose layout places blocks."""
    a, b = (old, new) if rules is DEFAULT_RULES else (rules.keys(old), rules.keys(new))
    if rules.key or not lines:
        a, b = numbered(a, b, "give pydiffseq.diff() a key= with a hashable result, such as repr")
    runs, method, minimal = align(a, b, rules.algorithm, rules.minimal)
    changes = changes_between(runs, len(a), len(b))
    if lines and not _are_words(old, new):
        changes = slide(changes, a, b, old, new)
        if len(changes) > 2:
            from ..place.gather import gather

            if len(fewer := gather(changes, a, b)) < len(changes):
                changes = slide(fewer, a, b, old, new)
    elif not minimal:
        changes = slide(changes, a, b, None, None)
    elif changes:
        from ..place.items import fewest_blocks

        letters = _as_letters(old, new)
        changes = fewest_blocks(changes, a, b, letters)
        if not letters and len(slid := slide(changes, a, b, None, None)) <= len(changes):
            changes = slid
    if rules is DEFAULT_RULES or not rules.ignore.whole_lines:
        return Comparison(old, new, changes, method, minimal)
    covers = rules.ignore.covers
    ignored = frozenset(
        (i1, i2, j1, j2)
        for i1, i2, j1, j2 in changes
        if all(map(covers, old[i1:i2])) and all(map(covers, new[j1:j2]))
    )
    return Comparison(old, new, changes, method, minimal, ignored)


def _are_words(old: Sequence[Any], new: Sequence[Any]) -> bool:
    """Whether a caller's strings are words or characters, which have no layout, and not lines."""
    for side in old, new:
        if side and (isinstance(side[0], bytes) or side[0].endswith("\n")):
            return False
    text = "".join([*old, *new])
    return len(text.split(None, 1)) < 2 or _as_letters(old, new) is not None


def _as_letters(old: Sequence[Any], new: Sequence[Any]) -> tuple[str, str] | None:
    items = [*old, *new]
    kinds = set(map(type, items))
    if kinds not in ({str}, {bytes}) or set(map(len, items)) != {1}:
        return None
    text = "".join(items) if kinds == {str} else b"".join(items).decode("latin-1")
    return text[: len(old)], text[len(old) :]


def opcodes(changes: list[Change], i: int, j: int, stop: int) -> list[Opcode]:
    """difflib's account of the items from old[i] and new[j] up to old[stop]."""
    codes = []
    for i1, i2, j1, j2 in changes:
        if i < i1:
            codes.append(("equal", i, i1, j, j1))
        codes.append(
            ("insert" if i1 == i2 else "delete" if j1 == j2 else "replace", i1, i2, j1, j2)
        )
        i, j = i2, j2
    if i < stop:
        codes.append(("equal", i, stop, j, j + stop - i))
    return codes
