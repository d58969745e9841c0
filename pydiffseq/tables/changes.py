"""What changed between two tables: columns by name, records by their cells, values as text."""

from collections import Counter
from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

from ..compare.model import FileChange
from ..engine.increasing import longest_increasing
from ..text.ignore import NOTHING
from .pairing import Values, pair_records
from .reading import Record, Table, read_table

# A column was renamed if this share of so many paired records has the same value in both.
_RENAMED_SHARE, _SAMPLE = 0.8, 200
# A column labels records if it has this many values for each record.
_DISTINCTIVE = 0.8


class ChangedCell(NamedTuple):
    record: Record  # in the new table
    column: int
    old: str
    new: str


class TableChanges(NamedTuple):
    old: Table
    new: Table
    columns: dict[int, int]  # the old column of each new one that has one
    partners: dict[int, int]  # the old record of each new one that has one
    cells: list[ChangedCell]
    label_columns: list[int]  # the new columns, with the one that best names a record first

    @property
    def removed_columns(self) -> list[int]:
        return sorted(set(range(len(self.old.header.cells))) - set(self.columns.values()))

    @property
    def added_columns(self) -> list[int]:
        return [at for at in range(len(self.new.header.cells)) if at not in self.columns]

    @property
    def moved_columns(self) -> list[int]:
        """The fewest new columns whose moving explains the order of the rest."""
        return _out_of_order(self.columns)

    @property
    def removed_records(self) -> list[Record]:
        kept = set(self.partners.values())
        return [record for at, record in enumerate(self.old.records) if at not in kept]

    @property
    def added_records(self) -> list[Record]:
        return [record for at, record in enumerate(self.new.records) if at not in self.partners]

    @property
    def moved_records(self) -> list[int]:
        return _out_of_order(self.partners)

    def count_rewritten(self) -> int:
        """How many rows have the same cells as before, but are written differently."""
        old, new = self.old, self.new
        pairs = ((old.records[i], new.records[j]) for j, i in self.partners.items())
        return sum(
            was.cells == now.cells
            and old.lines[was.start : was.stop] != new.lines[now.start : now.stop]
            for was, now in [(old.header, new.header), *pairs]
        )


def compare_tables(change: FileChange) -> TableChanges | None:
    """The changes by cell; None if the whole files are not at hand, or are no regular table."""
    whole = change.lines.whole()
    if not whole or whole.start or change.rules.ignore != NOTHING:
        return None
    if not ((old := read_table(whole.old)) and (new := read_table(whole.new))):
        return None
    columns = _columns_by_name(old.header.cells, new.header.cells)
    if 2 * len(columns) < min(len(old.header.cells), len(new.header.cells)):
        return None  # more likely, the first rows are data
    variety = [_variety(new.records, column) for column in range(len(new.header.cells))]
    shared = sorted(columns)
    partners = pair_records(
        _cells(old.records, [columns[at] for at in shared]),
        _cells(new.records, shared),
        [max(variety[at], _variety(old.records, columns[at])) for at in shared],
    )
    pairs = [(old.records[partners[j]], new.records[j]) for j in sorted(partners)]
    columns = dict(sorted(_with_renamed(columns, old, new, pairs).items()))
    is_in_place = all(now == was for now, was in columns.items())
    cells = [
        ChangedCell(now, column, was.cells[source], now.cells[column])
        for was, now in pairs
        if not (is_in_place and was.cells == now.cells)
        for column, source in columns.items()
        if was.cells[source] != now.cells[column]
    ]
    labels = sorted(range(len(variety)), key=lambda at: -min(variety[at], _DISTINCTIVE))
    return TableChanges(old, new, columns, partners, cells, labels)


def _cells(records: list[Record], columns: list[int]) -> list[Values]:
    return [tuple(map(record.cells.__getitem__, columns)) for record in records]


def _variety(records: list[Record], column: int) -> float:
    """How many different values a column has for each record: 1 for a key."""
    return len({record.cells[column] for record in records} - {""}) / max(1, len(records))


def _columns_by_name(old: Sequence[str], new: Sequence[str]) -> dict[int, int]:
    """The old column of each new one, whatever the case. Those of one name are taken in order."""

    def keys(names: Sequence[str]) -> dict[tuple[str, int], int]:
        seen: Counter[str] = Counter()
        found = {}
        for at, name in enumerate(name.strip().casefold() for name in names):
            found[name, seen[name]] = at
            seen[name] += 1
        return found

    sources = keys(old)
    return {at: sources[key] for key, at in keys(new).items() if key in sources}


def _with_renamed(
    columns: dict[int, int], old: Table, new: Table, pairs: list[tuple[Record, Record]]
) -> dict[int, int]:
    """The columns, and each new one that has mostly the values of an old one that is gone."""
    sample = list(islice(pairs, 0, None, 1 + len(pairs) // _SAMPLE))
    columns = dict(columns)
    gone = set(range(len(old.header.cells))) - set(columns.values())
    for column in sorted(set(range(len(new.header.cells))) - columns.keys()):
        agreeing = {
            source: sum(was.cells[source] == now.cells[column] for was, now in sample)
            for source in sorted(gone)
        }
        best = max(agreeing, key=agreeing.__getitem__, default=None)
        if best is not None and agreeing[best] >= max(1, _RENAMED_SHARE * len(sample)):
            columns[column] = best
            gone.remove(best)
    return columns


def _out_of_order(sources: dict[int, int]) -> list[int]:
    """The fewest keys without which the values ascend as the keys do."""
    keys = sorted(sources)
    in_order = set(longest_increasing(map(sources.__getitem__, keys), True))
    return [key for at, key in enumerate(keys) if at not in in_order]
