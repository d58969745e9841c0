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
    """Return the changed character ranges of two lines, or None if the edit is not a simple one.

    It is simple if fewer than half of the fields were replaced and nothing else differs, or if
    adjacent fields were only inserted or only deleted. From `9:00 job 7 done` to `9:05 job 7 done`,
    the ranges are those of `00` and `05`.
    """
    separator = delimiter or " "
    a, b = old.split(separator), new.split(separator)
    if old[len(old.rstrip()) :] != new[len(new.rstrip()) :]:
        return None
    if len(a) != len(b):
        return _one_sided_fields(old.rstrip("\r\n"), new.rstrip("\r\n"), delimiter)
    differing = list(compress(count(), map(ne, a, b)))
    if 2 * len(differing) >= len(a) - a.count(""):
        return None
    # If a value reappears in another field, the fields may have shifted rather than changed.
    if len(differing) > 1 and not {a[at] for at in differing}.isdisjoint(
        [b[at] for at in differing]
    ):
        return None
    spans: list[Change] = []
    for at in differing:
        was, now = a[at].rstrip(), b[at].rstrip()
        if was == now or not (was and now and (delimiter or (was + now).isascii())):
            return None
        x, y = len(separator.join(a[:at])) + (at > 0), len(separator.join(b[:at])) + (at > 0)
        if not delimiter:
            spans += moved_by(_changed_words(was, now), x, y)
        elif '"' in old and any(part.count('"') % 2 for part in (old[:x], was, now)):
            return None
        else:
            spans.append(Change(x, x + len(was), y, y + len(now)))
    return spans


def _one_sided_fields(old: str, new: str, delimiter: str | None) -> list[Change] | None:
    """Return the range of the adjacent fields that only one line has, or None if more differs.

    This finds a new column in a table, or a new prefix in a log. The result is also None if the
    range is in quotes, or is longer than the shorter line.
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
    if is_quoted or not (delimiter or (text[0] != " " and any(map(str.isalnum, text)))):
        return None
    return [Change(start, start + len(old) - len(short), start, start + len(new) - len(short))]


def _changed_words(old: str, new: str) -> list[Change]:
    """Return the ranges of a field's changed words, or all of it if its punctuation changed."""
    a, b = _WORDS(old), _WORDS(new)
    if a[::2] != b[::2]:
        return [Change(0, len(old), 0, len(new))]
    old_ends, new_ends = list(accumulate(map(len, a))), list(accumulate(map(len, b)))
    spans: list[Change] = []
    for at in compress(count(), map(ne, a, b)):
        word = Change(old_ends[at - 1], old_ends[at], new_ends[at - 1], new_ends[at])
        follows_changed_word = spans and spans[-1].old_stop == old_ends[at - 2]
        spans.append(spans.pop().through(word) if follows_changed_word else word)
    return spans
