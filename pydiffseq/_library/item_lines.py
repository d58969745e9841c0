"""Convert a caller's items, of any type, into the lines that a patch or a view needs."""

from collections.abc import Callable, Hashable, Sequence
from typing import Any

from ..compare.comparison import Comparison, compare
from ..compare.rules import Rules
from ..text.tokens import as_bytes, as_text, split_lines


def all_are(kind: type, items: Comparison) -> bool:
    """Return True if every item on both sides is an instance of `kind`."""
    return all(isinstance(item, kind) for side in (items.old, items.new) for item in side)


def as_lines(items: Comparison, unit: str, rules: Rules) -> Comparison:
    """Return the comparison with each item as one line of text.

    Items that are not text are shown by their repr. `unit` is "line" if the items are lines
    already, with or without their endings. If such lines were also split at characters other than
    LF, the result is a new comparison of the text's real lines.
    """
    old, new = items.old, items.new
    if not (all_are(str, items) or all_are(bytes, items)):
        old, new = list(map(repr, old)), list(map(repr, new))
    if unit == "line" and any(as_text(item[-1:]) == "\n" for side in (old, new) for item in side):
        texts = [(old or new)[0][:0].join(side) for side in (old, new)]
        lines = [split_lines(text) for text in texts]
        if lines == [old, new]:
            return items
        # The items may come from splitlines(), which also splits at form feeds and the like. A
        # patch's lines end only at LF, so such items are compared again as real lines.
        if all(
            side in (cut, text.splitlines(True))
            for side, cut, text in zip((old, new), lines, texts)
        ):
            real = compare(lines[0], lines[1], rules, lines=True)
            if real.differs == items.differs:  # A key or an ignore rule may judge them otherwise.
                return real
    bare = unit != "line"
    return items._replace(old=_ended(old, bare), new=_ended(new, bare))


def _ended(items: Sequence[Any], bare: bool) -> list[Any]:
    """Return each item as one line that ends in LF, with any other LF escaped.

    If `bare`, the items have no line endings of their own, so a final LF is escaped too.
    """
    lines: list[Any] = []
    for item in items:
        text = as_text(item) if bare else as_text(item).removesuffix("\n")
        line = text.replace("\n", "\\n") + "\n"
        lines.append(line if isinstance(item, str) else as_bytes(line))
    return lines


class WordKey:
    """Adapts a caller's `key` for words or characters to the views, which compare strings.

    Calling it with a word returns the first word seen that has the same key.
    """

    def __init__(self, key: Callable[[Any], Hashable], by_char: bool, of_bytes: bool) -> None:
        self._key, self._by_char, self._of_bytes = key, by_char, of_bytes
        self._first: dict[Hashable, str] = {}

    def __call__(self, word: str) -> str:
        item = as_bytes(word) if self._of_bytes else word
        parts = [item[at : at + 1] for at in range(len(item))] if self._by_char else [item]
        return self._first.setdefault(tuple(map(self._key, parts)), word)
