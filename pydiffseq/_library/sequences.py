"""The public sequence algorithms: common and increasing subsequences, and edit distance."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any, TypeVar

from ..engine.align import align
from ..engine.increasing import longest_increasing
from ..engine.prepare import Trimmed, numbered
from ..engine.runs import Items, matched
from . import exported

_T = TypeVar("_T")
_H = TypeVar("_H", bound=Hashable)


@exported
def lcs(a: Iterable[_H], b: Iterable[Hashable]) -> list[_H]:
    """Return a longest common subsequence, as a list of items of `a`. It is always exact.

    >>> "".join(lcs("blurry", "burger"))
    'burr'
    """
    items = a if isinstance(a, Sequence) else list(a)
    runs = align(*_numbered(items, b), minimal=True).runs
    return [items[at] for i, _, size in runs for at in range(i, i + size)]


@exported
def lcs_length(a: Iterable[Hashable], b: Iterable[Hashable]) -> int:
    """Return the length of a longest common subsequence. The result is always exact."""
    return matched(align(*_numbered(a, b), minimal=True).runs)


@exported
def lis(
    items: Iterable[_T], *, key: Callable[[_T], Any] | None = None, strict: bool = True
) -> list[_T]:
    """Return a longest increasing subsequence, in O(n log n) time.

    With `strict=False`, equal items may follow each other.

    >>> lis([5, 3, 4, 9, 6, 2, 1, 8])
    [3, 4, 6, 8]
    """
    listed = list(items)
    return [listed[at] for at in longest_increasing(map(key, listed) if key else listed, strict)]


@exported
def edit_distance(a: Iterable[Hashable], b: Iterable[Hashable]) -> int:
    """Return the fewest insertions, deletions and substitutions that turn `a` into `b`.

    >>> edit_distance("snowy", "sunny")
    3
    """
    from ..engine.levenshtein import distance

    middle = Trimmed(*_numbered(a, b))
    return distance(*sorted((middle.a, middle.b), key=len))


@exported
def edit_script(a: Iterable[Hashable], b: Iterable[Hashable]) -> list[tuple[str, int, int]]:
    """Return the edits that edit_distance counts, in order, as (operation, i, j).

    "delete" removes a[i], "insert" puts b[j] before a[i], and "substitute" replaces a[i] by b[j].

    >>> edit_script("cart", "bat")
    [('substitute', 0, 0), ('delete', 2, 2)]
    """
    from ..engine.levenshtein import script

    middle = Trimmed(*_numbered(a, b))
    return [(name, i + middle.head, j + middle.head) for name, i, j in script(middle.a, middle.b)]


def _numbered(a: Iterable[Hashable], b: Iterable[Hashable]) -> tuple[Items, Items]:
    """Return both sequences as integers. Raise TypeError for unhashable items, or str and bytes."""
    if {type(a), type(b)} == {str, bytes}:
        raise TypeError("cannot compare str with bytes; decode the bytes or encode the str")
    return numbered(iter(a), iter(b), "map them to hashable values, such as tuples, first")
