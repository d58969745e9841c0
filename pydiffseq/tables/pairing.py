"""Decide which old record became which new one.

A pairing is a dict from the index of a new record to the index of its old record.
"""

from collections import Counter, deque
from collections.abc import Iterable, Iterator, Sequence
from heapq import nsmallest

from ..engine.align import align
from .keys import Column, Key, as_rows

# A record's fields in the columns that both tables have.
_Values = tuple[str, ...]
# To keep the work linear, a record is compared only with those that share one of its few rarest
# values, and a value that more unpaired records than `_MOST_SHARING` have is ignored.
_RAREST_VALUES, _MOST_SHARING = 3, 8
# With no key to go by, the equal fields must have this share of the weight of all the fields.
_LEAST_WEIGHT_SHARE = 0.4
# Records with different keys must be equal in this share of their other fields.
_NEARLY_ALL = 0.8


def pair_records(columns: Sequence[Column], key: Key | None) -> dict[int, int]:
    """Pair records by their key, then identical records, and then similar ones."""
    old, new = as_rows(columns)
    partners = dict(key.partners) if key else {}
    pair_identical(old, new, partners)
    old_left = sorted(set(range(len(old))) - set(partners.values()))
    new_left = [j for j in range(len(new)) if j not in partners]
    if old_left and new_left:
        judge = _Similarity(columns, key.columns if key else ())
        candidates = _candidates(old, new, old_left, new_left)
        scored = [(-judge.score(old[i], new[j]), abs(i - j), i, j) for i, j in candidates]
        free = set(old_left)
        for score, _, i, j in sorted(scored):
            if score and i in free and j not in partners:
                partners[j] = i
                free.remove(i)
    has_duplicates = len(set(old)) < len(old) or len(set(new)) < len(new)
    return _with_duplicates_in_order(old, new, partners) if has_duplicates else partners


def pair_identical(old: Iterable[object], new: Iterable[object], partners: dict[int, int]) -> None:
    """Add to `partners` the unpaired items that are equal, first with first, wherever they are."""
    taken = set(partners.values())
    waiting: dict[object, deque[int]] = {}
    for i, values in enumerate(old):
        if i not in taken:
            waiting.setdefault(values, deque()).append(i)
    for j, values in enumerate(new):
        if j not in partners and waiting.get(values):
            partners[j] = waiting[values].popleft()


def _with_duplicates_in_order(
    old: list[_Values], new: list[_Values], partners: dict[int, int]
) -> dict[int, int]:
    """Return the pairing with identical records exchanged so that the fewest seem to have moved.

    The edits are undone in a copy of the new table, which is then aligned with the old one.
    """
    unedited = [old[partners[j]] if j in partners else values for j, values in enumerate(new)]
    in_order = {j + k: i + k for i, j, size in align(old, unedited).runs for k in range(size)}
    pair_identical(old, unedited, in_order)
    return in_order


def _candidates(
    old: list[_Values], new: list[_Values], old_left: list[int], new_left: list[int]
) -> Iterator[tuple[int, int]]:
    """Yield the (old, new) indexes of the unpaired records that are worth comparing.

    Those are the records that share a rare value, and those at the same place in the two lists.
    """
    yield from zip(old_left, new_left)
    holders: dict[tuple[int, str], list[int]] = {}
    for i in old_left:
        for field in enumerate(old[i]):
            holders.setdefault(field, []).append(i)
    for j in new_left:
        sharing = filter(None, map(holders.get, enumerate(new[j])))
        rarest = nsmallest(_RAREST_VALUES, sharing, key=len)
        yield from {(i, j) for group in rarest if len(group) <= _MOST_SHARING for i in group}


class _Similarity:
    """Judges whether two records that the key did not pair are versions of one record."""

    def __init__(self, columns: Sequence[Column], key: tuple[int, ...]) -> None:
        self._key = key
        self._identifiers = {at for at, column in enumerate(columns) if column.is_identifier}
        self._counts = [(Counter(column.old), Counter(column.new)) for column in columns]
        # A column's weight is its number of distinct values per record, which is 1 for a key.
        self._weights = [
            max(len(counts) / counts.total() for counts in sides) for sides in self._counts
        ]

    def score(self, old: _Values, new: _Values) -> float:
        """Return the weight of the equal fields, or 0 if the records must not be paired."""
        filled = {at for at, pair in enumerate(zip(old, new)) if any(pair)}
        equal = {at for at in filled if old[at] == new[at]}
        changed_key = filled.intersection(self._key) - equal
        if changed_key:
            is_same_record = self._is_rekeyed(old, equal, filled - changed_key)
        else:
            is_same_record = self._is_mostly_equal(equal, filled)
        return self._weight(equal) if is_same_record else 0

    def _is_rekeyed(self, values: _Values, equal: set[int], others: set[int]) -> bool:
        """Return True if a record is the same although its key changed, as a new ticker symbol.

        Nearly all of the `others`, and at least two, must be `equal`. They must include values that
        no other record has: one identifier, or two measurements, since one may be a coincidence.
        """
        if len(equal) < max(2, _NEARLY_ALL * len(others)):
            return False
        unique = {at for at in equal if all(side[values[at]] == 1 for side in self._counts[at])}
        return len(unique) >= 2 or bool(unique & self._identifiers)

    def _is_mostly_equal(self, equal: set[int], filled: set[int]) -> bool:
        """Return True if enough of the `filled` fields are `equal`, by number and by weight.

        Half of the identifiers must be equal too, so that numbers alone pair no records. If the
        records share a key that is not unique, it is enough that all their identifiers are equal.
        """
        identifiers = filled & self._identifiers
        if 2 * len(identifiers & equal) < len(identifiers):
            return False
        if equal.intersection(self._key) and identifiers <= equal:
            return True
        has_weight = self._weight(equal) >= _LEAST_WEIGHT_SHARE * self._weight(filled)
        return has_weight and 2 * len(equal) >= len(filled)

    def _weight(self, columns: Iterable[int]) -> float:
        return sum(self._weights[at] for at in sorted(columns))
