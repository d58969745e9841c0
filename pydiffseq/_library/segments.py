"""The Segment class, and the functions that cut two texts or sequences into segments."""

import codecs
import re
from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate
from typing import Any, Literal, NamedTuple

from ..compare.comparison import Comparison
from ..engine.runs import Change, common_ends, runs_between
from ..text.encodings import error_handler
from ..text.ignore import Ignore
from ..text.tokens import as_text, is_trivial
from . import exported

# A match is not accidental if it contains a whole word of four letters, or any eight letters in a
# row.
_REAL_WORD = r"(?<!\w)\w{4,}(?!\w)|\w{8}"


@exported
class Segment(NamedTuple):
    """A piece of both inputs that is equal, replaced, deleted or inserted.

    `old` is the old text or items from old_start to old_stop, and `new` is the same for the new
    side.
    """

    tag: Literal["equal", "replace", "delete", "insert"]
    old: Any
    new: Any
    old_start: int
    old_stop: int
    new_start: int
    new_stop: int


def item_segments(items: Comparison, absorb: bool) -> list[Segment]:
    """Return two sequences as segments.

    With `absorb`, a single matched item between two changes of three or more items joins them.
    """
    changes = items.changes
    if absorb:
        changes = _absorbed(changes, lambda start, stop, beside: stop - start == 1 and beside > 2)
    return _cut(items.old, items.new, changes)


def text_segments(
    old: Any, new: Any, items: Comparison, unit: str, ignore: Ignore, absorb: bool
) -> list[Segment]:
    """Return two whole texts as segments, given the diff of their lines, words or characters.

    With `absorb`, a match joins the changes around it if it is no longer than either and is
    probably accidental. That means trivial lines such as `}`, up to three characters of words, or
    characters that include no real word.
    """
    if unit == "word":
        changes = list(_between_words(old, new, items, ignore))
    else:
        at_old, at_new = ([0, *accumulate(map(len, side))] for side in (items.old, items.new))
        changes = [
            Change(at_old[i1], at_old[i2], at_new[j1], at_new[j2])
            for i1, i2, j1, j2 in items.changes
        ]

    def is_absorbed(start: int, stop: int, beside: int) -> bool:
        if stop - start > beside:
            return False
        text = as_text(old[start:stop])
        if unit == "line":
            return all(map(is_trivial, text.splitlines()))
        return len(text.strip()) <= 3 if unit == "word" else not re.search(_REAL_WORD, text)

    return _cut(old, new, _absorbed(changes, is_absorbed) if absorb else changes)


def _absorbed(changes: list[Change], is_absorbed: Callable[[int, int, int], bool]) -> list[Change]:
    """Return the changes, joined across each match for which `is_absorbed` returns True.

    It is called with the match's start and stop on the old side, and the size of the smaller
    neighbouring change.
    """
    kept: list[Change] = []
    for i1, i2, j1, j2 in changes:
        while kept:
            top, bottom, left, right = kept[-1]
            size_before, size_after = max(bottom - top, right - left), max(i2 - i1, j2 - j1)
            if not is_absorbed(bottom, i1, min(size_before, size_after)):
                break
            i1, _, j1, _ = kept.pop()
        kept.append(Change(i1, i2, j1, j2))
    return kept


def _between_words(old: Any, new: Any, words: Comparison, ignore: Ignore) -> Iterator[Change]:
    """Yield the changes between matched words as offsets in the texts, including in whitespace.

    Whitespace that both sides have around changed words is left out of the change.
    """
    old_starts, new_starts = _starts(old, words.old), _starts(new, words.new)
    runs = runs_between(words.changes, len(words.old))
    matches = [(i + k, j + k) for i, j, size in runs for k in range(size)]
    i1 = j1 = 0
    for x, y in *matches, (len(words.old), len(words.new)):
        i2, j2 = old_starts[x], new_starts[y]
        was, now = old[i1:i2], new[j1:j2]
        if was != now:
            if was.strip() or now.strip():
                tail = _common_space(was[::-1], now[::-1])
                head = _common_space(was[: len(was) - tail], now[: len(now) - tail])
                yield Change(i1 + head, i2 - tail, j1 + head, j2 - tail)
            elif not ignore.covers_space(as_text(was), as_text(now), at_end=False):
                yield Change(i1, i2, j1, j2)
        if x < len(words.old):
            i1, j1 = i2 + len(words.old[x]), j2 + len(words.new[y])


def _starts(text: Any, words: Sequence[Any]) -> list[int]:
    """Return the offset of each word in the text, followed by the text's length."""
    starts, at = [], 0
    for word in words:
        at = text.index(word, at)
        starts.append(at)
        at += len(word)
    return [*starts, len(text)]


def _common_space(old: Any, new: Any) -> int:
    """Return the length of the whitespace that both texts start with."""
    space = b" \t\r\n" if isinstance(old, bytes) else " \t\r\n"
    return min(common_ends(old, new)[0], len(old) - len(old.lstrip(space)))


def _cut(old: Sequence[Any], new: Sequence[Any], changes: list[Change]) -> list[Segment]:
    """Return a segment for each change, and an "equal" one for each stretch around them."""
    segments = []
    i = j = 0
    for i1, i2, j1, j2 in *changes, (len(old), len(old), len(new), len(new)):
        # Under an ignore rule, an equal segment may be empty on one side.
        if i < i1 or j < j1:
            segments.append(Segment("equal", old[i:i1], new[j:j1], i, i1, j, j1))
        if i1 < i2 or j1 < j2:
            tag: Any = "insert" if i1 == i2 else "delete" if j1 == j2 else "replace"
            segments.append(Segment(tag, old[i1:i2], new[j1:j2], i1, i2, j1, j2))
        i, j = i2, j2
    return segments


def in_own_bytes(segments: list[Segment], files: Sequence[tuple[bytes, str]]) -> list[Segment]:
    """Convert segments of UTF-8 text into segments of the original files' bytes.

    `files` holds (contents, encoding) for the old file and the new.
    """
    sides = []
    pieces = [segment.old for segment in segments], [segment.new for segment in segments]
    for own, (data, encoding) in zip(pieces, files):
        encode = codecs.getincrementalencoder(encoding)(error_handler(encoding)).encode
        texts = map(as_text, own)
        mark = "\ufeff".encode(encoding, "ignore")
        after_mark = len(mark) if data.startswith(mark) else 0
        edges = list(accumulate((len(encode(text)) for text in texts), initial=after_mark))
        # The first segment takes the byte-order mark, and the last takes whatever is left.
        edges = [0, *(min(edge, len(data)) for edge in edges[1:-1]), len(data)]
        sides.append([(data[start:stop], start, stop) for start, stop in zip(edges, edges[1:])])  # noqa: RUF007
    return [
        Segment(segment.tag, old, new, i1, i2, j1, j2)
        for segment, (old, i1, i2), (new, j1, j2) in zip(segments, *sides)
    ]
