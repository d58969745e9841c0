"""Compare two sequences, and group their changes into hunks. Every output format starts here."""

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
    from ..place.rematch import Letters

Opcode = tuple[str, int, int, int, int]


class Comparison(NamedTuple):
    """Two whole sequences and the changes between them.

    `method` names the algorithm that was used, and `minimal` says whether it is proven that no diff
    has fewer edits.
    """

    old: Sequence[Any]
    new: Sequence[Any]
    changes: list[Change]
    method: str
    minimal: bool
    # The changes that hold only lines which the user asked to ignore.
    ignored: frozenset[Change] = frozenset()
    start: int = 0  # The number of equal lines above `old` and `new` that were trimmed off.

    @property
    def differs(self) -> bool:
        """Return True if there is a change that the user did not ask to ignore."""
        return len(self.changes) > len(self.ignored)

    @property
    def removed(self) -> int:
        """Return the number of removed items, without those in ignored changes."""
        return sum(change.removed for change in self.changes if change not in self.ignored)

    @property
    def added(self) -> int:
        """Return the number of added items, without those in ignored changes."""
        return sum(change.added for change in self.changes if change not in self.ignored)

    def whole(self) -> WholeText:
        """Return all the compared lines of both sides."""
        return WholeText(self.old, self.new, self.start)

    def hunks(self, context: int) -> Iterator[TextHunk]:
        """Yield the hunks, each with up to `context` unchanged lines around its changes."""
        for (top, bottom, left, right), changes in self.groups(context):
            inside = moved_by(changes, -top, -left)
            ignored = self.ignored and frozenset(
                compress(inside, map(self.ignored.__contains__, changes))
            )
            old, new = self.old[top:bottom], self.new[left:right]
            yield TextHunk(self.start + top, self.start + left, old, new, inside, ignored)

    def groups(self, context: int) -> Iterator[tuple[Change, list[Change]]]:
        """Yield each hunk's range in the two sequences, context included, and its changes."""
        shown = self._shown_changes(context) if self.ignored else self.changes
        for group in group_changes(shown, 2 * context):
            i1, i2, j1, j2 = extent(group)
            before, after = min(context, i1), min(context, len(self.old) - i2)
            yield Change(i1 - before, i2 + after, j1 - before, j2 + after), group

    def _shown_changes(self, context: int) -> Iterator[Change]:
        """Yield the real changes, and the ignored ones that fall within their context.

        GNU diff does the same, because a hunk that left out such a change would not apply.
        """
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
    """Return the comparison of two sequences under these rules.

    Among equally small diffs, the most readable one is chosen. Pass `lines` if the items are lines
    of text, so that indentation and blank lines guide that choice.
    """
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
    """Return the changes slid to natural boundaries in the text, and joined where possible.

    `a` and `b` are the keys by which the lines `old` and `new` were compared.
    """
    changes = slide(changes, a, b, old, new)
    if len(changes) <= 2:
        return changes
    from ..place.rematch import gather

    fewer = gather(changes, a, b)
    return slide(fewer, a, b, old, new) if len(fewer) < len(changes) else changes


def _placed_items(
    changes: list[Change], a: Items, b: Items, letters: "Letters | None"
) -> list[Change]:
    """Return an equally small diff of items that are not lines, in as few blocks as possible."""
    from ..place.rematch import fewest_blocks

    changes = fewest_blocks(changes, a, b, letters)
    if letters:
        return changes
    slid = slide(changes, a, b, None, None)
    return slid if len(slid) <= len(changes) else changes


def _are_words(old: Sequence[Any], new: Sequence[Any]) -> bool:
    """Return True if a caller's strings are words or single characters, and not lines of text."""
    for side in old, new:
        if side and (isinstance(side[0], bytes) or side[0].endswith("\n")):
            return False
    text = "".join([*old, *new])
    return len(text.split(None, 1)) < 2 or _as_letters(old, new) is not None


def _as_letters(old: Sequence[Any], new: Sequence[Any]) -> "Letters | None":
    """Return both sides as strings if every item is one character or one byte; otherwise None."""
    from ..place.rematch import Letters

    items = [*old, *new]
    kinds = set(map(type, items))
    if kinds not in ({str}, {bytes}) or set(map(len, items)) != {1}:
        return None
    text = "".join(items) if kinds == {str} else b"".join(items).decode("latin-1")
    return Letters(text[: len(old)], text[len(old) :])


def opcodes(changes: list[Change], i: int, j: int, stop: int) -> list[Opcode]:
    """Return the changes as difflib's opcodes, from `old[i]` and `new[j]` up to `old[stop]`."""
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
