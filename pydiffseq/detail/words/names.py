"""Narrowing a mark on a long name to the parts of it that changed."""

import re

from ...engine.runs import common_ends

# A run of underscores, or a word of a name: `parseHTTP_4xx` is `parse`, `HTTP`, `_` and `4xx`.
_PART = r"_+|[A-Z][A-Z0-9]*(?![a-z])|[A-Z]?[a-z0-9]+"
# In characters. A shorter name is taken in at one glance, and a mark within it is a fragment.
_SHORTEST_NAME = 10
# A name is narrowed if more than this percentage of it stays, on both sides.
_KEPT_PERCENT = 50


def kept_ends(old: str, new: str) -> tuple[int, int]:
    """How many characters at the start and the end of two names need no mark.

    They are whole parts, and most of each name; otherwise there are none. From `retry_on_4xx_code`
    to `retry_on_5xx_code`, that leaves `4xx`. Both names keep a mark, since neither is still there:
    where a part only came or went, the part next to it is marked too.
    """
    longer = max(len(old), len(new))
    if longer < _SHORTEST_NAME or not (old + new).isascii() or not (old + new).isidentifier():
        return 0, 0
    a, b = re.findall(_PART, old), re.findall(_PART, new)
    head, tail = common_ends(a, b)
    while (head or tail) and not all(_has_letters(p[head : len(p) - tail]) for p in (a, b)):
        head, tail = (head, tail - 1) if tail else (head - 1, tail)
    start, end = len("".join(a[:head])), len("".join(a[len(a) - tail :]))
    return (start, end) if 100 * (start + end) > _KEPT_PERCENT * longer else (0, 0)


def _has_letters(parts: list[str]) -> bool:
    return bool("".join(parts).strip("_"))
