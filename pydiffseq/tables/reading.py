"""Reading a table as a spreadsheet saved it. What is not plainly a table is refused."""

import csv
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple

from ..text.encodings import BOM

_DELIMITERS = ",;\t"
# So many records show the delimiter, and the header must be among so many.
_SAMPLE, _MOST_TITLE_ROWS = 200, 10
_NUMBER = re.compile(r"[-+]?[\d.,]+%?").fullmatch


class Record(NamedTuple):
    start: int  # the indexes of its lines, of which a quoted line break makes several
    stop: int
    cells: list[str]


class Table(NamedTuple):
    lines: Sequence[str]
    delimiter: str
    header: Record  # any lines above it are a title
    records: list[Record]  # each as wide as the header
    blank_rows: int


def read_table(lines: Sequence[str]) -> Table | None:
    """The table in these lines; None if they have no header, or no regular columns."""
    try:
        if not (delimiter := _delimiter_of(lines)):
            return None
        rows = list(_rows(lines, delimiter))
    except csv.Error:
        return None
    filled = [row for row in rows if any(row.cells)]
    width = max(len(row.cells) for row in filled)
    at = next(
        (at for at, row in enumerate(filled[:_MOST_TITLE_ROWS]) if _is_full(row, width)), None
    )
    if at is None or not _is_header(header := filled[at], width):
        return None
    records = filled[at + 1 :]
    for record in records:
        record.cells.extend([""] * (width - len(record.cells)))
    return Table(lines, delimiter, header, records, len(rows) - len(filled))


def _rows(lines: Sequence[str], delimiter: str) -> Iterator[Record]:
    texts = chain([lines[0].removeprefix(BOM)], islice(lines, 1, None)) if lines else ()
    plain = (line[:-2] + "\n" if line.endswith("\r\n") else line for line in texts)
    reader = csv.reader(plain, delimiter=delimiter, strict=True)
    start = 0
    for cells in reader:
        yield Record(start, reader.line_num, cells)
        start = reader.line_num


def _delimiter_of(lines: Sequence[str]) -> str | None:
    """The one that gives the most records the same number of cells; None if two do as well."""
    scores = {}
    for delimiter in _DELIMITERS:
        try:
            sample = islice(_rows(lines, delimiter), _SAMPLE)
            widths = Counter(len(row.cells) for row in sample if any(row.cells))
        except csv.Error:
            continue
        for width, times in widths.most_common(1):
            if width > 1:
                scores[delimiter] = times / widths.total(), width
    best = [delimiter for delimiter in scores if scores[delimiter] == max(scores.values())]
    return best[0] if len(best) == 1 else None


def _is_full(row: Record, width: int) -> bool:
    """Whether a row is more than a title. A column of row names often has no name itself."""
    return 2 * (sum(map(bool, row.cells)) + (not row.cells[0])) > width


def _is_header(row: Record, width: int) -> bool:
    return len(row.cells) == width and 2 * sum(bool(_NUMBER(cell)) for cell in row.cells) < width
