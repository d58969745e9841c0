"""Find the key of a table: the columns whose values identify a record in both versions.

An *identifier* is a column of text, ids or dates, as opposed to a measurement such as a price or a
rank. Measurements are revised, and may then take a value that another record had, so they make a
key only as a last resort.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations
from operator import eq, ne
from typing import NamedTuple

from .reading import Table, is_number, is_period, mostly, words_of

# Numbers are identifiers in a column whose name has any of the first words, and are
# measurements in one whose name has any of the second.
_ID_WORDS = words_of("id key code sku isbn zip year quarter month week day date")
_MEASUREMENT_WORDS = words_of(
    "age amount count place points pos position price qty quantity rank ranking score total value"
)
# Real keys have flaws, so one record in this many may have a blank or duplicate key.
_RECORDS_PER_FLAW = 10
# One key confirms another if it makes this share of the other's pairs.
_CONFIRMED_SHARE = 0.9
# A key of several columns is sought among this many identifiers from the left.
_MOST_COMBINED = 6
# Fewer records than this can have equal values by coincidence.
_CONVINCING_RECORDS = 5


class Column(NamedTuple):
    """A column that both tables have, with its value in each old and each new record."""

    name: str
    old: list[str]
    new: list[str]
    is_identifier: bool
    may_be_key: bool  # False if its name says that it is a measurement


class Key(NamedTuple):
    """A key, and the records that have the same value of it on both sides."""

    columns: tuple[int, ...]  # indexes into the list of shared columns
    partners: dict[int, int]  # the index of the old record, by that of the new one
    is_shared: bool  # at least half of the records of the smaller table have a partner
    is_flawless: bool  # no value is blank or a duplicate


def shared_column(old: Table, new: Table, source: int, column: int) -> Column:
    """Return the values of the old column `source` and the new `column`, and classify them.

    Numbers are identifiers if the column is named like `id` or `year`, or if they are all years.
    In a column named like `rank`, even values such as `2nd` and `#2` are measurements.
    """
    was, now = old.values(source), new.values(column)
    name = new.names[column]
    words = words_of(name)
    sample = old.sample(source) + new.sample(column)
    has_digits = mostly(lambda value: any(map(str.isdigit, value)), sample[:_CONVINCING_RECORDS])
    if words & _MEASUREMENT_WORDS and "id" not in words and has_digits:
        return Column(name, was, now, is_identifier=False, may_be_key=False)
    is_identifier = (
        not mostly(is_number, sample)
        or (bool(words & _ID_WORDS) and mostly(str.isdigit, sample))
        or all(map(is_period, sample))
    )
    return Column(name, was, now, is_identifier, may_be_key=True)


def as_rows(columns: Sequence[Column]) -> tuple[list[tuple[str, ...]], list[tuple[str, ...]]]:
    """Return the old records and the new records, each as its values in these columns."""
    return list(zip(*(each.old for each in columns))), list(zip(*(each.new for each in columns)))


def is_renumbered(columns: Sequence[Column], counter: int) -> bool:
    """Return True if the column at `counter` only numbers the rows, and records got other numbers.

    pandas and R write such a column. It looks like a perfect key, but after one deletion it would
    pair every later record with its neighbour. So records are also looked up by each identifier
    that is nearly unique, and by all their other fields together. They were renumbered if that
    finds a partner that is at least as similar for most of the rows that changed.
    """
    if not _is_counter(columns[counter]):
        return False
    old, new = as_rows(columns)
    equal_in_place = Counter({at: sum(map(eq, *rows)) for at, rows in enumerate(zip(old, new))})
    changed_rows = sum(map(ne, old, new))
    others = tuple(at for at in range(len(columns)) if at != counter)
    lookups = list(_unique_keys(columns, [(at,) for at in others if columns[at].is_identifier]))
    # A single field may be equal by coincidence, so it counts only beside numbers with no name.
    if len(others) > 1 or (others and not columns[counter].name):
        lookups.append(_key_of(columns, others))
    for lookup in lookups:
        found = sum(
            i != j and sum(map(eq, old[i], new[j])) >= max(equal_in_place[i], equal_in_place[j])
            for j, i in lookup.partners.items()
        )
        if 2 * found > changed_rows:
            return True
    return False


def _is_counter(column: Column) -> bool:
    """Return True if the column counts the rows of both tables."""
    return _counts_rows(column.old) and _counts_rows(column.new)


def _counts_rows(values: list[str]) -> bool:
    """Return True if the values are 0, 1, 2... or 1, 2, 3..."""
    return any(all(value == str(at) for at, value in enumerate(values, first)) for first in (0, 1))


def find_key(columns: Sequence[Column]) -> Key | None:
    """Return the best key, or None if there is none of the kinds below.

    A key is unique, or nearly so, in each table. In order of preference, it is:

    1. one identifier whose values are mostly shared by the two tables;
    2. two or three identifiers that are, such as a country and a year;
    3. one identifier whose values are not, such as the dates of two different years. It pairs few
       records, but keeps the others from being paired by a number that happens to be equal;
    4. the first column, the first two, or a column of whole numbers, if mostly shared.

    Whole numbers in the first column may be ids or measurements. They replace a key of the first
    three kinds if they make every pair that it makes and more, and do not just count the rows.
    """
    key = _identifier_key(columns)
    if not key:
        return _numeric_key(columns)
    first = columns[0]
    if first.may_be_key and mostly(str.isdigit, first.new) and not _counts_rows(first.new):
        leading = _first_shared(columns, [(0,)])
        if leading and key.partners.items() < leading.partners.items():
            return leading
    return key


def _identifier_key(columns: Sequence[Column]) -> Key | None:
    """Return the best key that consists of identifiers, or None if there is none."""
    identifiers = [at for at, column in enumerate(columns) if column.is_identifier]
    single = _best_key(columns, [(at,) for at in identifiers])
    if single and single.is_shared:
        return single
    # Combining a unique column with another would only pair fewer records.
    others = [at for at in identifiers if not (single and at in single.columns)]
    for size in 2, 3:
        combined = _best_key(columns, list(combinations(others[:_MOST_COMBINED], size)))
        if combined and combined.is_shared:
            return combined
    return single


def _best_key(columns: Sequence[Column], candidates: Sequence[tuple[int, ...]]) -> Key | None:
    """Return the first unique candidate, unless a later one is clearly better; or else None."""
    best = None
    for key in _unique_keys(columns, candidates):
        if best is None or _is_better(key, best, columns):
            best = key
    return best


def _is_better(key: Key, left: Key, columns: Sequence[Column]) -> bool:
    """Return True if `key` should replace `left`, a key that stands further left.

    `key` must be mostly shared, and one of these must hold:

    - `left` is not mostly shared, as with a timestamp that changed in every record.
    - Only `key` is flawless, and it pairs more records.
    - Only `key` is named `id`, and its pairs have more equal fields, as when tickets swap owners.
      An id that counts the rows qualifies only if `left` shows that no record came or went.
    - `key` confirms the pairs of `left` and finds several more, or one more if it is named `id`.
    """
    if not key.is_shared or len(key.partners) < 2:
        return False
    if not left.is_shared:
        return True
    if key.is_flawless and not left.is_flawless and len(key.partners) > len(left.partners):
        return True
    is_id, is_left_id = ("id" in words_of(columns[each.columns[0]].name) for each in (key, left))
    column = columns[key.columns[0]]
    has_same_records = len(left.partners) == len(column.old) == len(column.new)
    is_stable_id = is_id and (has_same_records or not _is_counter(column))
    if is_stable_id and not is_left_id and _count_equal(key, columns) > _count_equal(left, columns):
        return True
    if len(key.partners.items() & left.partners.items()) < _CONFIRMED_SHARE * len(left.partners):
        return False
    return len(key.partners) - len(left.partners) >= (1 if is_id else _CONVINCING_RECORDS)


def _count_equal(key: Key, columns: Sequence[Column]) -> int:
    """Return how many fields are unchanged in all the records that the key pairs."""
    return sum(each.old[i] == each.new[j] for each in columns for j, i in key.partners.items())


def _numeric_key(columns: Sequence[Column]) -> Key | None:
    """Return a key that includes numbers of unknown meaning, or None if there is none."""
    candidates: list[tuple[int, ...]] = [(0,), (0, 1)] if len(columns) > 2 else [(0,)]
    for at, column in enumerate(columns):
        if len(column.new) >= _CONVINCING_RECORDS and mostly(str.isdigit, column.new):
            candidates.append((at,))
    allowed = [each for each in candidates if all(columns[at].may_be_key for at in each)]
    return _first_shared(columns, allowed)


def _first_shared(columns: Sequence[Column], candidates: Sequence[tuple[int, ...]]) -> Key | None:
    return next((key for key in _unique_keys(columns, candidates) if key.is_shared), None)


def _unique_keys(columns: Sequence[Column], candidates: Sequence[tuple[int, ...]]) -> Iterator[Key]:
    """Yield a Key for each candidate whose values are unique on each side, or nearly so."""
    for candidate in candidates:
        was, now = [columns[at].old for at in candidate], [columns[at].new for at in candidate]
        if _is_nearly_unique(was) and _is_nearly_unique(now):
            yield _key_of(columns, candidate)


def _key_of(columns: Sequence[Column], candidate: tuple[int, ...]) -> Key:
    """Return the Key for these columns, which pairs the records whose values in them are unique."""
    old = unique_positions([columns[at].old for at in candidate])
    new = unique_positions([columns[at].new for at in candidate])
    partners = {j: old[value] for value, j in new.items() if value in old}
    is_shared = 2 * len(partners) >= min(len(old), len(new))
    is_flawless = len(old) + len(new) == len(columns[0].old) + len(columns[0].new)
    return Key(candidate, partners, is_shared, is_flawless)


def _is_nearly_unique(columns: Sequence[list[str]]) -> bool:
    """Return True if few records are blank in these columns or repeat earlier values."""
    size = len(columns[0])
    flaws = size - len(set(zip(*columns)) - {("",) * len(columns)})
    return flaws <= max(size // _RECORDS_PER_FLAW, 1 if size >= _CONVINCING_RECORDS else 0)


def unique_positions(columns: Sequence[list[str]]) -> dict[tuple[str, ...], int]:
    """Return the index of each record, by its values in these columns, if no other has the same.

    Records that are empty in all of the columns are left out.
    """
    values = list(zip(*columns))
    times = Counter(values)
    return {value: at for at, value in enumerate(values) if times[value] == 1 and any(value)}
