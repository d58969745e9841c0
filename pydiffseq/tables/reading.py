"""Parse CSV and TSV text as spreadsheets save it, and classify the values in it."""

import csv
import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from ..detail.words.fields import detect_delimiter
from ..text.encodings import BOM

# This many rows are enough to detect the delimiter, or the kind of values in a column.
SAMPLE_SIZE = 200
# The header must be among this many non-blank rows at the top of the file.
_MOST_TITLE_ROWS = 10

# A year, a month, a quarter or a date, with an optional time: `2020`, `2020-Q1`, `22/1/20 9:30`.
is_period = re.compile(
    r"(1[6-9]|2[01])\d\d([-/ ]?[QMW]\d\d?|[-/]\d\d?)?|\d{1,4}([-/.])\d\d?\3\d{1,4}([T ].*)?"
).fullmatch
# An amount, with an optional sign, currency symbol or short unit: `-1.5e3`, `$1,200`, `12 kg`.
is_number = re.compile(
    r"[-+−(]?[$€£¥]? ?[-+]?[.,]?\d[\d.,' \xa0]*([eE][-+]?\d+)?([%$€£¥kKMB)]| [A-Za-z]{1,3})?"
).fullmatch


class Record(NamedTuple):
    """A row of a table, which spans several lines if a quoted field contains a line break."""

    start: int  # the index of its first line
    stop: int  # the index after its last line
    fields: list[str]


class Table(NamedTuple):
    """A parsed file. Any lines above the header are its title."""

    lines: Sequence[str]
    delimiter: str
    header: Record  # the first full row, which columns.py may still find to be data
    records: list[Record]  # each is padded with empty fields to the width of the header
    blank_rows: list[int]  # their line indexes

    @property
    def names(self) -> list[str]:
        return self.header.fields

    def values(self, column: int) -> list[str]:
        """Return the column's field in every record."""
        return [record.fields[column] for record in self.records]

    def sample(self, column: int) -> list[str]:
        """Return the column's non-blank values, stripped, from evenly spaced records."""
        records = self.records[:: 1 + len(self.records) // SAMPLE_SIZE]
        return list(filter(None, (record.fields[column].strip() for record in records)))


def read_table(lines: Sequence[str]) -> Table | None:
    """Parse the lines of a file, or return None if they are not a regular table.

    They are not if there is no delimiter, if the quoting is malformed, if none of the first ten
    rows is full enough to be a header, or if a row has more fields than the header.
    """
    lines_without_bom = [*(line.removeprefix(BOM) for line in lines[:1]), *lines[1:]]
    delimiter = detect_delimiter(lines_without_bom[:SAMPLE_SIZE])
    if not delimiter:
        return None
    try:
        rows = list(_parse_rows(lines_without_bom, delimiter))
    except csv.Error:
        return None
    # Many TSV files have no quoting, and then two stray quotes would join the rows between them.
    wrapped_fields = (field for row in rows if row.stop > row.start + 1 for field in row.fields)
    if delimiter == "\t" and any("\t" in field for field in wrapped_fields):
        return None
    filled = [row for row in rows if any(row.fields)]
    width = max((len(row.fields) for row in filled), default=0)
    top = next((at for at, row in enumerate(filled) if not _is_title(row, width)), None)
    if top is None or top >= _MOST_TITLE_ROWS or len(filled[top].fields) < width:
        return None
    header, *records = filled[top:]
    for record in records:
        record.fields.extend([""] * (width - len(record.fields)))
    blank_rows = [row.start for row in rows if not any(row.fields)]
    return Table(lines_without_bom, delimiter, header, records, blank_rows)


def _parse_rows(lines: Sequence[str], delimiter: str) -> Iterator[Record]:
    # CRLF becomes LF, so that new line ends do not change the fields that contain a line break.
    normalized = (line[:-2] + "\n" if line.endswith("\r\n") else line for line in lines)
    reader = csv.reader(normalized, delimiter=delimiter, strict=True)
    start = 0
    for fields in reader:
        yield Record(start, reader.line_num, fields)
        start = reader.line_num


def _is_title(row: Record, width: int) -> bool:
    """Return True if the row fills at most half of the table's `width`.

    The first field always counts as filled, because a column of row labels often has no name.
    """
    return 2 * (1 + sum(map(bool, row.fields[1:]))) <= width


def mostly(test: Callable[[str], object], values: Sequence[str]) -> bool:
    """Return True if more than half of the values pass the test."""
    return 2 * sum(map(bool, map(test, values))) > len(values)


def words_of(name: str) -> set[str]:
    """Return the lower-case words of a column name: `userID 2` gives `user` and `id`."""
    return {word.lower() for word in re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+", name)}
