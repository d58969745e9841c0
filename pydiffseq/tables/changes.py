"""Compare two tables, and list what changed in their columns, records and fields."""

from bisect import bisect
from collections import Counter
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from ..compare.model import FileChange
from ..engine.increasing import longest_increasing
from ..text.ignore import NOTHING
from .columns import have_headers, match_by_name, match_by_values, unmatched
from .keys import find_key, is_renumbered, shared_column, unique_positions
from .pairing import pair_records
from .reading import Record, Table, is_number, is_period, mostly, read_table, words_of

# A renamed key is sought among this many unmatched columns from the left of each table.
_MOST_RENAMED_KEYS = 4
# A column whose name has one of these words may hold the names of the records.
_NAME_WORDS = words_of("name title label company country product security")
_NEUTRAL_WORDS = words_of("full display short official en english")


class ChangedRecord(NamedTuple):
    """A record that is in both tables, with at least one changed field."""

    record: Record  # its new version
    label: str  # what identifies it to a reader; empty if nothing does
    old_values: dict[int, str]  # the old value of each changed field, by its new column


class TableChanges(NamedTuple):
    """The differences between two tables. Columns and records are given by their indexes."""

    old: Table
    new: Table
    columns: dict[int, int]  # the old column of each new column that has one
    partners: dict[int, int]  # the old record of each new record that has one
    changed_records: list[ChangedRecord]

    @property
    def moved_columns(self) -> list[int]:
        """The fewest new columns that must have moved to explain the new order."""
        return _out_of_order(self.columns)

    @property
    def moved_records(self) -> list[int]:
        """The fewest new records that must have moved to explain the new order."""
        return _out_of_order(self.partners)

    @property
    def removed_records(self) -> list[Record]:
        kept = set(self.partners.values())
        return [record for at, record in enumerate(self.old.records) if at not in kept]

    @property
    def added_records(self) -> list[Record]:
        return [record for at, record in enumerate(self.new.records) if at not in self.partners]

    def have_blank_rows_moved(self) -> bool:
        """Return True if the blank rows stand elsewhere among the header and the paired records."""

        def places(table: Table, paired: Iterable[int]) -> list[int]:
            starts = [table.header.start, *(table.records[at].start for at in sorted(paired))]
            return [bisect(starts, line) for line in table.blank_rows]

        return places(self.old, self.partners.values()) != places(self.new, self.partners)

    def count_reformatted(self) -> int:
        """Return how many rows have the same fields but other text, as with new quotes."""
        old, new = self.old, self.new
        pairs = ((old.records[i], new.records[j]) for j, i in self.partners.items())
        return sum(
            was.fields == now.fields and _is_edited(old, was, new, now)
            for was, now in [(old.header, new.header), *pairs]
        )


def compare_tables(change: FileChange) -> TableChanges | None:
    """Compare the two files as tables, or return None if they should be shown by lines.

    They should be if only part of them is available, if an ignore rule is in force, if either is
    not a regular table with a header, if most of the changed records cannot be paired, or if names
    changed places above the same values. Values are compared exactly, as text.
    """
    whole = change.lines.whole()
    if not whole or whole.start or change.rules.ignore != NOTHING:
        return None
    old, new = read_table(whole.old), read_table(whole.new)
    if not old or not new:
        return None
    columns = match_by_name(old.names, new.names)
    if not have_headers(old, new, columns):
        return None
    compared = sorted((columns | _renamed_keys(old, new, columns)).items())
    shared = [shared_column(old, new, source, column) for column, source in compared]
    for at in range(len(shared)):
        if is_renumbered(shared, at):
            del compared[at], shared[at]
            break
    key = find_key(shared)
    partners = pair_records(shared, key)
    pairs = [(old.records[partners[j]], new.records[j]) for j in sorted(partners)]
    columns |= match_by_values(*unmatched(old, new, columns), pairs)
    columns = dict(sorted(columns.items()))
    labeller = _Labeller(new, [compared[at][0] for at in key.columns] if key else [])
    changed = []
    for was, now in pairs:
        old_values = _replaced_values(was, now, columns)
        if old_values and was.fields == now.fields:
            return None  # Only the names changed places, as from `lat,lon` to `lon,lat`.
        if old_values:
            changed.append(ChangedRecord(now, labeller.label(now, old_values), old_values))
    changes = TableChanges(old, new, columns, partners, changed)
    return None if _is_mostly_unpaired(changes) else changes


def _replaced_values(was: Record, now: Record, columns: dict[int, int]) -> dict[int, str]:
    """Return the old value of each field that changed in a record, by its new column."""
    return {
        column: was.fields[source]
        for column, source in columns.items()
        if was.fields[source] != now.fields[column]
    }


def _renamed_keys(old: Table, new: Table, columns: dict[int, int]) -> dict[int, int]:
    """Match the unmatched columns that could be a key and have mostly the same set of values.

    Other renames are detected from paired records, but the key is needed to pair them.
    """
    removed, added = unmatched(old, new, columns)
    sources = {at: unique_positions([old.values(at)]) for at in removed[:_MOST_RENAMED_KEYS]}
    renamed = {}
    for column in added[:_MOST_RENAMED_KEYS]:
        values = unique_positions([new.values(column)]).keys()
        for source in sources:
            is_shared = 2 * len(values & sources[source].keys()) > len(new.records)
            if is_shared and shared_column(old, new, source, column).is_identifier:
                renamed[column] = source
                del sources[source]
                break
    return renamed


def _is_mostly_unpaired(changes: TableChanges) -> bool:
    """Return True if records were both removed and added, and outnumber the other changed ones.

    A paired record counts once for each side, if it moved or if its text changed in any way. If
    records were only removed or only added, there was nothing to pair them with.
    """
    old, new, partners = changes.old, changes.new, changes.partners
    removed, added = len(old.records) - len(partners), len(new.records) - len(partners)
    if not (removed and added):
        return False
    edited = {
        j for j, i in partners.items() if _is_edited(old, old.records[i], new, new.records[j])
    }
    return removed + added > 2 * len(edited.union(changes.moved_records))


def _is_edited(old: Table, was: Record, new: Table, now: Record) -> bool:
    """Return True if the text of the two records differs, even if only in its quoting."""
    return old.lines[was.start : was.stop] != new.lines[now.start : now.stop]


class _Labeller:
    """Chooses the text that identifies a changed record of the new table to a reader."""

    def __init__(self, table: Table, key: list[int]) -> None:
        self._key = key
        self._name_column = _name_column(table)
        self._counts = cache(lambda column: Counter(table.values(column)))
        # A key that is itself a kind of name, such as `official_name_fr`, yields to the best one.
        self._prefers_name = len(key) == 1 and (
            mostly(_is_code, table.sample(key[0])) or "name" in words_of(table.names[key[0]])
        )

    def label(self, record: Record, changed: dict[int, str]) -> str:
        """Return the record's key, or its name if the key is an opaque code.

        A value that is `changed` is never used, and nor is a name that is blank or not unique. If
        that rules out both, the label is the first unique text that is unchanged, or else empty.
        """
        fields = record.fields

        def unique_text(column: int | None) -> str:
            if column is None or column in changed or is_number(fields[column]):
                return ""
            return fields[column].strip() if self._counts(column)[fields[column]] == 1 else ""

        key = ""
        if changed.keys().isdisjoint(self._key):
            key = ", ".join(filter(None, (fields[at].strip() for at in self._key)))
        name = unique_text(self._name_column)
        label = (name or key) if self._prefers_name else (key or name)
        return label or next(filter(None, map(unique_text, range(len(fields)))), "")


def _name_column(table: Table) -> int | None:
    """Return the column that most likely holds the names of the records, or None.

    Its name has a word such as `name` or `title`, and its values are mostly distinct and not codes.
    A simple `name` is preferred to one with qualifiers, such as `currency_name`.
    """
    found = []
    for column, words in enumerate(map(words_of, table.names)):
        if words & _NAME_WORDS:
            values = table.sample(column)
            if 2 * len(set(values)) > len(values) and not mostly(_is_code, values):
                found.append((len(words - _NAME_WORDS - _NEUTRAL_WORDS), column))
    return min(found)[1] if found else None


def _is_code(value: str) -> bool:
    """Return True for an opaque value such as `599`, `CUW` or `k17`, but not for a date."""
    has_words = " " in value or (not value.isupper() and not any(map(str.isdigit, value)))
    return not has_words and not is_period(value)


def _out_of_order(sources: dict[int, int]) -> list[int]:
    """Return the fewest keys to remove so that the values ascend with the keys."""
    keys = sorted(sources)
    in_order = set(longest_increasing(map(sources.__getitem__, keys), True))
    return [key for at, key in enumerate(keys) if at not in in_order]
