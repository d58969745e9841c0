"""Divide a huge block, or a block of table rows, into windows of a few lines each."""

import re
from collections.abc import Iterator, Sequence
from itertools import accumulate, compress, count
from operator import ne

from ...engine.runs import Change, common_ends, moved_by
from .cuts import WINDOW, next_parts

_WORDS = re.compile(r"(\w+)").split


def windows(
    old: Sequence[str], new: Sequence[str], delimiter: str | None
) -> Iterator[tuple[Change, list[list[Change]]]]:
    """Yield (window, fields) for consecutive windows that together cover all the lines.

    If each old line of a window differs from its new line only in a few fields, as in a log or a
    table, `fields` lists the changed character ranges of each line, and no tokens need to be
    matched. Otherwise `fields` is empty. With no `delimiter`, fields are separated by spaces.
    """
    i = j = 0
    while i < len(old) and j < len(new):
        spans = []
        for old_line, new_line in zip(old[i : i + WINDOW], new[j : j + WINDOW]):
            if (found := _changed_fields(old_line, new_line, delimiter)) is None:
                break
            spans.append(found)
        if spans:
            yield Change(i, i + len(spans), j, j + len(spans)), spans
            i, j = i + len(spans), j + len(spans)
            continue
        for part in next_parts(old, new, i, j, is_table=bool(delimiter)):
            yield part, []
            i, j = part.old_stop, part.new_stop
    if i < len(old) or j < len(new):
        yield Change(i, len(old), j, len(new)), []


def _changed_fields(old: str, new: str, delimiter: str | None) -> list[Change] | None:
    """Return the changed character ranges of two lines, or None if their tokens must be matched.

    Fields are separated by `delimiter`, or else by spaces. The edit must replace fewer than half of
    them, or only insert or only delete adjacent ones. From `9:00 job 7 done` to `9:05 job 7 done`,
    the ranges are those of `00` and `05`. The result is also None in these cases:

    - Trailing whitespace changed, in the line or in a field.
    - A replaced value reappears in another changed field, so the fields may have shifted.
    - A replaced field is blank on one side, or is only part of a quoted value.
    - With no delimiter, a replaced field is not ASCII.
    """
    separator = delimiter or " "
    a, b = old.split(separator), new.split(separator)
    if old[len(old.rstrip()) :] != new[len(new.rstrip()) :]:
        return None
    if len(a) != len(b):
        return _one_sided_fields(old.rstrip("\r\n"), new.rstrip("\r\n"), delimiter)
    differing = _differing(a, b)
    if 2 * len(differing) >= len(a) - a.count(""):
        return None
    if len(differing) > 1 and {a[at] for at in differing} & {b[at] for at in differing}:
        return None
    spans: list[Change] = []
    for at in differing:
        was, now = a[at].rstrip(), b[at].rstrip()
        if was == now or not was or not now:
            return None
        if not delimiter and not (was + now).isascii():
            return None
        x, y = len(separator.join(a[:at])) + (at > 0), len(separator.join(b[:at])) + (at > 0)
        if not delimiter:
            spans += moved_by(_changed_words(was, now), x, y)
        elif '"' in old and any(part.count('"') % 2 for part in (old[:x], was, now)):
            return None
        else:
            spans.append(Change(x, x + len(was), y, y + len(now)))
    return spans


def _differing(a: list[str], b: list[str]) -> list[int]:
    """Return the indexes at which two lists of equal length differ."""
    return list(compress(count(), map(ne, a, b)))


def _one_sided_fields(old: str, new: str, delimiter: str | None) -> list[Change] | None:
    """Return the range of the adjacent fields that only one line has, or None if more differs.

    This finds a new column in a table, or a new prefix in a log. The result is also None if the
    range is in quotes, or is longer than the shorter line. With no `delimiter`, the range must
    contain a letter or digit, and must neither start with a space nor end the line.
    """
    separator = delimiter or " "
    short, long = sorted((old, new), key=len)
    fields = short.split(separator)
    head, tail = common_ends(fields, long.split(separator))
    size = len(long) - len(short)
    # Extra words at the end of a line of prose may come from rewrapping, so they do not count.
    if head + tail < len(fields) or size > len(short) or not (tail or delimiter):
        return None
    start = len(short) - len(separator.join(fields[head:]))
    text = long[start : start + size]
    is_quoted = short.count('"', 0, start) % 2 or text.count('"') % 2
    if is_quoted:
        return None
    if not delimiter and (text[0] == " " or not any(map(str.isalnum, text))):
        return None
    return [Change(start, start + len(old) - len(short), start, start + len(new) - len(short))]


def _changed_words(old: str, new: str) -> list[Change]:
    """Return the ranges of a field's changed words, or all of it if its punctuation changed."""
    a, b = _WORDS(old), _WORDS(new)
    if a[::2] != b[::2]:
        return [Change(0, len(old), 0, len(new))]
    old_ends, new_ends = list(accumulate(map(len, a))), list(accumulate(map(len, b)))
    spans: list[Change] = []
    for at in _differing(a, b):
        word = Change(old_ends[at - 1], old_ends[at], new_ends[at - 1], new_ends[at])
        follows_changed_word = spans and spans[-1].old_stop == old_ends[at - 2]
        spans.append(spans.pop().through(word) if follows_changed_word else word)
    return spans
