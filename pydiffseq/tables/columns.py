"""Decide whether two tables have headers, and which old column became which new one.

A matching is a dict from the index of a new column to the index of its old column.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from .pairing import pair_identical
from .reading import SAMPLE_SIZE, Record, Table, is_number, is_period, mostly, words_of

# Words that are common in column names and rare in data.
_HEADER_WORDS = words_of(
    "address answer artist author category city code comment country date definition department "
    "description destination email field gender id key label language location message name note "
    "notes option owner path question region role sector setting source state status symbol "
    "target term text title translation type url username value version"
)
_BOOLEANS = {"true", "false", "yes", "no"}
# A column of categories has at least this many values, and this many for each that is unique.
_LEAST_CATEGORIZED, _VALUES_PER_UNIQUE = 4, 20
_PLACEHOLDER = r"n/?a|nan|null|none|tbd|unknown|[-?]"
_is_placeholder = re.compile(_PLACEHOLDER, re.IGNORECASE).fullmatch
# An email address, a URL, or a placeholder for a missing value.
_is_never_a_name = re.compile(rf"\S+@\S+\.\S+|\w+://.*|{_PLACEHOLDER}", re.IGNORECASE).fullmatch
_DIGITS = re.compile(r"\d[\d.,]*")

# A renamed column agrees with its old self in at least this share of the records.
_RENAMED_SHARE = 0.8
# This many of those records (half, in a small table) must not have its most common value.
_LEAST_VARIED = 3
# Columns are indexed by runs of up to this many values. A run that more columns than this share is
# ignored, and a new column is compared in full with at most this many old ones.
_RUN_LENGTH, _MOST_SHARING, _MOST_COMPARED = 8, 8, 3

_Column = tuple[str, ...]


def match_by_name(old: Sequence[str], new: Sequence[str]) -> dict[int, int]:
    """Match the columns that have the same name.

    Identical names are matched first, and then names that differ only in case and separators, such
    as `First Name` and `first_name`. Columns that share a name are matched from left to right.
    """
    columns: dict[int, int] = {}
    pair_identical(old, new, columns)
    pair_identical(map(_without_style, old), map(_without_style, new), columns)
    return columns


def _without_style(name: str) -> str:
    return re.sub(r"[\s_.-]", "", name).casefold()


def unmatched(old: Table, new: Table, columns: dict[int, int]) -> tuple[list[int], list[int]]:
    """Return the old columns and the new columns that are not in the matching."""
    return (
        sorted(set(range(len(old.names))) - set(columns.values())),
        sorted(set(range(len(new.names))) - set(columns)),
    )


def have_headers(old: Table, new: Table, columns: dict[int, int]) -> bool:
    """Return True if the first rows of both tables can be taken for column names.

    `columns` is the result of `match_by_name`. At least half of the names must match, neither row
    may look like data, and neither table may have a second header. If the two rows have the same
    names, weak evidence for a header is enough. Otherwise a mistake would report an edited record
    as a renamed column, so the evidence must be strong.
    """
    if 2 * len(columns) < min(len(old.names), len(new.names)):
        return False
    for table, shared in (old, set(columns.values())), (new, set(columns)):
        if _looks_like_data(table, shared) or _has_second_header(table):
            return False
    removed, added = unmatched(old, new, columns)
    if not (removed or added):
        restyled = sum(old.names[source] != new.names[at] for at, source in columns.items())
        # One field in another case may be an edited record, but several are a new naming style.
        if restyled != 1:
            return _may_be_names(old) and _may_be_names(new)
    for table, extra, other in (old, removed, new), (new, added, old):
        if any(table.names[at] in other.names and table.sample(at) for at in extra):
            return False  # Several columns have this name, and any of them may be the extra one.
    if any(is_period(old.names[source]) for source in removed):
        return False  # It may be an amount, such as 2000, that was changed.
    if _is_among_records(old.names, new) or _is_among_records(new.names, old):
        return False
    return _looks_like_names(old) or _looks_like_names(new)


def _looks_like_data(table: Table, shared_columns: set[int]) -> bool:
    """Return True if any field of the first row looks like a value rather than a name.

    Such a field is a number, an email address or the like, or a blank above a filled column other
    than the first. In the `shared_columns` it may also be a value that recurs below, perhaps with
    other digits, as `A-17` above `A-9`. Years and dates are names if the values below are not
    years or dates, as in `country,2019,2020`.
    """
    for column, name in enumerate(map(str.strip, table.names)):
        values = table.sample(column)
        if not name:
            is_value = column > 0 and mostly(str.strip, table.values(column))
        elif is_period(name.partition(" ")[0]):
            # In a row of two fields, such as `rent,2000`, a lone year is as likely an amount.
            may_be_amount = len(table.names) == 2 and not words_of(table.names[0]) & _HEADER_WORDS
            is_value = may_be_amount or mostly(is_period, values)
        elif is_number(name) or _is_never_a_name(name):
            is_value = True
        else:
            is_value = column in shared_columns and _shape(name) in map(_shape, set(values))
        if is_value:
            return True
    return False


def _shape(text: str) -> str:
    """Return the text with each number replaced by `0`."""
    return _DIGITS.sub("0", text)


def _has_second_header(table: Table) -> bool:
    """Return True if the first row was only a title, or the file holds several tables.

    Then a record without digits has text directly above a number. It either follows a blank row,
    or is the first record and has a word such as `id` or `name`, in no fewer fields than the first
    row has. So `name,Ann` above `age,30` is an ordinary record under `key,value`.
    """
    for at, (record, below) in enumerate(pairwise(table.records)):
        if at == 0:
            may_be_header = _count_usual(record.fields) >= max(1, _count_usual(table.names))
        else:
            may_be_header = table.records[at - 1].stop < record.start and all(record.fields[:2])
        if may_be_header and not any(map(_DIGITS.search, record.fields)):
            for name, value in zip(record.fields, below.fields):
                if words_of(name) and not _is_never_a_name(name) and is_number(value):
                    return True
    return False


def _count_usual(row: list[str]) -> int:
    """Return how many fields have a word that is usual in column names, such as `id`."""
    return sum(not _HEADER_WORDS.isdisjoint(words_of(field)) for field in row)


def _is_among_records(row: list[str], table: Table) -> bool:
    return any(record.fields == row for record in table.records)


def _may_be_names(table: Table) -> bool:
    """Return True if there is at least weak evidence that the first row names the columns.

    One field is enough, if it has a word such as `id` or is unlike the values below it. A table
    with no records has nothing that speaks against its first row.
    """
    if not table.records or _count_usual(table.names) or _looks_like_names(table):
        return True
    return any(
        _is_unlike(name, table.sample(column))
        for column, name in enumerate(map(str.strip, table.names))
        if name
    )


def _is_unlike(name: str, sample: list[str]) -> bool:
    """Return True if `name` is unlikely to be one more value of a column, given a sample of it.

    Placeholders such as `NA` are left out. One of these must hold for the other values:

    - None is capitalized like the name, as with `town` above `Oslo`, or `from` above `/home`.
    - All have a digit and the name has none, as with `start` above `9:30`.
    - They are categories: all are words such as `yes`, or nearly all of them recur. The name
      itself does not recur, or `_looks_like_data` would have refused it.
    """
    values = [value for value in sample if not _is_placeholder(value)]
    if not values:
        return False
    if _capitals(name) not in map(_capitals, values):
        return True
    if all(map(_DIGITS.search, values)) and not _DIGITS.search(name):
        return True
    unique = sum(times == 1 for times in Counter(values).values())
    are_recurring = len(values) >= _LEAST_CATEGORIZED and _VALUES_PER_UNIQUE * unique <= len(values)
    return are_recurring or _BOOLEANS.issuperset(map(str.lower, values))


def _capitals(text: str) -> tuple[bool, bool, bool]:
    """Return whether the text starts with a capital, starts in lower case, and is all capitals."""
    return text[0].isupper(), text[0].islower(), text.isupper()


def _looks_like_names(table: Table) -> bool:
    """Return True if there is strong evidence that the first row names the columns.

    The evidence is two fields with words such as `id` or `name`, or one field that is unlike the
    values below it: text above numbers or dates, or `snake_case` above values with no underscore.
    """
    if _count_usual(table.names) >= 2:
        return True
    for column, name in enumerate(table.names):
        values = table.sample(column)
        if name.strip() and (mostly(is_number, values) or mostly(is_period, values)):
            return True
        if "_" in name and values and "_" not in "".join(values):
            return True
    return False


def match_by_values(
    removed: list[int], added: list[int], pairs: Sequence[tuple[Record, Record]]
) -> dict[int, int]:
    """Match each `added` column with the `removed` one that it was renamed from, if there is one.

    `pairs` are the paired old and new records, of which a sample is used. Comparing every two
    columns would take quadratic time, so the old columns are indexed by short runs of their values,
    and a new column is compared only with those that share the most runs with it.
    """
    sample = pairs[:: 1 + len(pairs) // SAMPLE_SIZE]
    old = {source: tuple(was.fields[source] for was, _ in sample) for source in removed}
    holders: dict[tuple[int, _Column], list[int]] = {}
    identical: dict[_Column, list[int]] = {}
    for source, values in old.items():
        identical.setdefault(values, []).append(source)
        for run in _runs(values):
            holders.setdefault(run, []).append(source)
    new = {column: tuple(now.fields[column] for _, now in sample) for column in added}
    renamed = {}
    # Identical columns go first, so that a column that is only similar cannot take their partner.
    for column, values in new.items():
        if identical.get(values) and _is_renamed(values, values):
            renamed[column] = identical[values].pop(0)
            del old[renamed[column]]
    for column in sorted(new.keys() - renamed.keys()):
        votes: Counter[int] = Counter()
        for run in _runs(new[column]):
            sources = holders.get(run, [])
            if len(sources) <= _MOST_SHARING:
                votes.update(source for source in sources if source in old)
        for source, _ in votes.most_common(_MOST_COMPARED):
            if _is_renamed(old[source], new[column]):
                renamed[column] = source
                del old[source]
                break
    return renamed


def _runs(values: _Column) -> Iterator[tuple[int, _Column]]:
    """Yield (start, values) for consecutive slices of a column. A short column has short ones."""
    length = min(_RUN_LENGTH, 1 + len(values) // 16)
    for start in range(0, len(values), length):
        yield start, values[start : start + length]


def _is_renamed(old: _Column, new: _Column) -> bool:
    """Return True if two columns agree, record by record, on varied values that are not blank.

    Records in which both are blank are left out, and all the records that have the most common
    shared value count as one. Otherwise two unrelated columns that are nearly all `0` would agree.
    """
    agreeing = Counter(was for was, now in zip(old, new) if was == now and was.strip())
    commonest = max(agreeing.values(), default=0)
    varied = agreeing.total() - commonest
    differing = sum(was != now for was, now in zip(old, new))
    is_enough = varied >= max(1, min(_LEAST_VARIED, len(old) // 2))
    return is_enough and varied + 1 >= _RENAMED_SHARE * (varied + 1 + differing)
