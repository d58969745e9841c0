"""Two sequences aligned and tidied, and their hunks: what every format starts from."""

from collections.abc import Iterator, Sequence
from itertools import compress
from typing import TYPE_CHECKING, Any, NamedTuple

from ..engine.align import align
from ..engine.runs import Change, Items, changes_between, extent, group_changes, moved_by
from ..place.slide import slide
from ..text.tokens import Lines
from .hunks import TextHunk, WholeText
from .rules import DEFAULT_RULES, Rules

if TYPE_CHECKING:
    from ..place.items import Letters

Opcode = tuple[str, int, int, int, int]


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
        return sum(change.removed for change in self.changes if change not in self.ignored)

    @property
    def added(self) -> int:
        return sum(change.added for change in self.changes if change not in self.ignored)

    def whole(self) -> WholeText:
        return WholeText(self.old, self.new, self.start)

    def hunks(self, context: int) -> Iterator[TextHunk]:
        for (top, bottom, left, right), changes in self.groups(context):
            inside = moved_by(changes, -top, -left)
            ignored = self.ignored and frozenset(
                compress(inside, map(self.ignored.__contains__, changes))
            )
            old, new = self.old[top:bottom], self.new[left:right]
            yield TextHunk(self.start + top, self.start + left, old, new, inside, ignored)

    def groups(self, context: int) -> Iterator[tuple[Change, list[Change]]]:
        """Each hunk's extent, context included, and its changes."""
        shown = self._shown_changes(context) if self.ignored else self.changes
        for group in group_changes(shown, 2 * context):
            i1, i2, j1, j2 = extent(group)
            before, after = min(context, i1), min(context, len(self.old) - i2)
            yield Change(i1 - before, i2 + after, j1 - before, j2 + after), group

    def _shown_changes(self, context: int) -> Iterator[Change]:
        """As in GNU diff, an ignored change is shown only where a real one's context reaches it."""
        chain: list[Change] = []
        for change in self.changes:
            reach = context - 1 if change in self.ignored else 2 * context
            if chain and change.old_start - chain[-1].old_stop > reach:
                if not self.ignored.issuperset(chain):
                    yield from chain
                chain = []
            chain.append(change)
        if not self.ignored.issuperset(chain):
            yield from chain


def compare(old: Sequence[Any], new: Sequence[Any], rules: Rules, lines: bool) -> Comparison:
    """Compare two lists. `lines` says that they are lines of text, whose layout places blocks."""
    a, b = (old, new) if rules is DEFAULT_RULES else (rules.keys(old), rules.keys(new))
    if rules.key or not lines:
        from ..engine.prepare import numbered

        a, b = numbered(a, b, "give pydiffseq.diff() a key= with a hashable result, such as repr")
    runs, method, minimal = align(a, b, rules.algorithm, rules.minimal)
    changes = changes_between(runs, len(a), len(b))
    if lines and not _are_words(old, new):
        changes = _placed_lines(changes, a, b, old, new)
    elif not minimal:
        changes = slide(changes, a, b, None, None)
    elif changes:
        changes = _placed_items(changes, a, b, _as_letters(old, new))
    if rules is DEFAULT_RULES or not rules.ignore.whole_lines:
        return Comparison(old, new, changes, method, minimal)
    covers = rules.ignore.covers
    ignored = frozenset(
        change
        for change in changes
        if all(map(covers, old[change.old])) and all(map(covers, new[change.new]))
    )
    return Comparison(old, new, changes, method, minimal, ignored)


def _placed_lines(
    changes: list[Change], a: Items, b: Items, old: Lines, new: Lines
) -> list[Change]:
    changes = slide(changes, a, b, old, new)
    if len(changes) <= 2:
        return changes
    from ..place.gather import gather

    fewer = gather(changes, a, b)
    return slide(fewer, a, b, old, new) if len(fewer) < len(changes) else changes


def _placed_items(
    changes: list[Change], a: Items, b: Items, letters: "Letters | None"
) -> list[Change]:
    from ..place.items import fewest_blocks

    changes = fewest_blocks(changes, a, b, letters)
    if not letters and len(slid := slide(changes, a, b, None, None)) <= len(changes):
        return slid
    return changes


def _are_words(old: Sequence[Any], new: Sequence[Any]) -> bool:
    """Whether a caller's strings are words or characters, which have no layout, and not lines."""
    for side in old, new:
        if side and (isinstance(side[0], bytes) or side[0].endswith("\n")):
            return False
    text = "".join([*old, *new])
    return len(text.split(None, 1)) < 2 or _as_letters(old, new) is not None


def _as_letters(old: Sequence[Any], new: Sequence[Any]) -> "Letters | None":
    from ..place.items import Letters

    items = [*old, *new]
    kinds = set(map(type, items))
    if kinds not in ({str}, {bytes}) or set(map(len, items)) != {1}:
        return None
    text = "".join(items) if kinds == {str} else b"".join(items).decode("latin-1")
    return Letters(text[: len(old)], text[len(old) :])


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
