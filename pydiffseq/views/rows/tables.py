"""Turn the changes to a table into the lines that a view shows in place of its hunks."""

import re
from collections.abc import Iterator, Sequence

from ...detail.words.look_alikes import look_alikes
from ...detail.words.marks import Marks, mark_block
from ...detail.words.tokens import TokenRules
from ...fold.repeats import LEAST_TIMES
from ...tables.changes import TableChanges
from ...tables.columns import unmatched
from ...tables.reading import Table
from ...text.graphemes import text_width
from ...text.ignore import NOTHING
from ...text.tokens import without_end
from ..cells import Glyphs, Span
from ..titles import counted
from .lines import Line, LineKind, note
from .spans import Content, joined_content

# These limits are in characters: about one row for a list, and a few words for a label or a sample.
_LONGEST_LIST, _LONGEST_LABEL = 72, 40
_DELIMITER_NAMES = {",": "commas", ";": "semicolons", "\t": "tabs"}


def table_lines(changes: TableChanges, glyphs: Glyphs) -> list[Line]:
    """Return the lines that describe the changes. There is always at least one.

    Notes on the columns and rows come first. They are followed by the title if it changed, the
    changed fields, the removed records and the added records.
    """
    old, new = changes.old, changes.new
    lines = [note(remark) for remark in (*_column_notes(changes, glyphs), *_row_notes(changes))]
    if _title(old) != _title(new):
        lines += _source_lines(old, 0, old.header.start, "removed")
        lines += _source_lines(new, 0, new.header.start, "added")
    lines += _field_lines(changes, glyphs)
    for record in changes.removed_records:
        lines += _source_lines(old, record.start, record.stop, "removed")
    for record in changes.added_records:
        lines += _source_lines(new, record.start, record.stop, "added")
    return lines or [note("no field changed; only the formatting did")]


def _title(table: Table) -> list[str]:
    """Return the non-blank lines above the header, without the delimiters that pad them."""
    texts = (line.rstrip(table.delimiter + "\r\n") for line in table.lines[: table.header.start])
    return list(filter(None, texts))


def _source_lines(table: Table, start: int, stop: int, kind: LineKind) -> Iterator[Line]:
    """Yield the file's lines from `start` up to `stop` as removed or added lines."""
    for at in range(start, stop):
        yield Line(
            at + 1, kind, "+" if kind == "added" else "-", Content(without_end(table.lines[at]))
        )


def _name(table: Table, column: int) -> str:
    """Return a column's name, with its position if the name is blank or not unique."""
    names = table.names
    if not names[column].strip():
        return f"column {column + 1}"
    name = _value(names[column])
    return name if names.count(names[column]) == 1 else f"{name} (column {column + 1})"


def _listed(items: Sequence[str]) -> str:
    """Join as many items as fit in about one row, followed by a count of the rest."""
    shown: list[str] = []
    for item in items:
        if shown and len(", ".join([*shown, item])) > _LONGEST_LIST:
            break
        shown.append(item)
    rest = len(items) - len(shown)
    return ", ".join([*shown, f"and {rest:,} more"] if rest else shown)


def _column_notes(changes: TableChanges, glyphs: Glyphs) -> Iterator[str]:
    """Yield notes on the columns that were removed, renamed, moved and added."""
    old, new = changes.old, changes.new
    removed, added = unmatched(old, new, changes.columns)
    for column in removed:
        yield f"column removed: {_name(old, column)}"
    for column, source in changes.columns.items():
        was, now = old.names[source], new.names[column]
        if was != now:
            yield f"column renamed: {_value(was)} {glyphs.arrow} {_value(now)}"
    if moved := changes.moved_columns:
        places = [f"{_name(new, column)} to place {column + 1}" for column in moved]
        yield f"{counted(len(moved), 'column')} moved: {_listed(places)}"
    for column in added:
        values = [_shortened(_value(text), glyphs) for text in new.values(column) if text.strip()]
        is_constant = len(values) == len(new.records) > 1 and len(set(new.values(column))) == 1
        shown = f"{values[0]} in every record" if is_constant else _listed(values)
        yield f"column added: {_name(new, column)}, with {shown or 'no values'}"


def _row_notes(changes: TableChanges) -> Iterator[str]:
    """Yield notes on changes to the order of records, the delimiter, quoting and blank rows."""
    old, new = changes.old, changes.new
    if moved := len(changes.moved_records):
        yield f"the order changed: {counted(moved, 'record')} moved"
    if old.delimiter != new.delimiter:
        was, now = _DELIMITER_NAMES[old.delimiter], _DELIMITER_NAMES[new.delimiter]
        yield f"the separator changed from {was} to {now}"
    elif reformatted := changes.count_reformatted():
        yield f"only the quoting, padding or line ends changed in {counted(reformatted, 'row')}"
    if len(old.blank_rows) != len(new.blank_rows):
        yield f"blank rows: {len(old.blank_rows):,} before, and {len(new.blank_rows):,} now"
    elif not moved and changes.have_blank_rows_moved():
        yield "blank rows moved"


def _field_lines(changes: TableChanges, glyphs: Glyphs) -> Iterator[Line]:
    """Yield a line for each changed field, with the record's label on the first of them.

    A change that many records share is shown only for the first, with the line numbers of all.
    """
    line_numbers: dict[tuple[int, str, str], list[int]] = {}
    for record, _, old_values in changes.changed_records:
        for column, was in old_values.items():
            change = column, was, record.fields[column]
            line_numbers.setdefault(change, []).append(record.start + 1)
    names = [_name(changes.new, column) for column in range(len(changes.new.names))]
    for record, label, old_values in changes.changed_records:
        label = _shortened(label, glyphs)
        for column, was in old_values.items():
            now = record.fields[column]
            numbers = line_numbers[column, was, now]
            is_repeat = len(numbers) >= LEAST_TIMES
            if is_repeat and numbers[0] != record.start + 1:
                continue
            spans = [
                (f"{label} {glyphs.within} " if label else "", "", False),
                (names[column] + ": ", "function", False),
                *_old_and_new(_value(was), _value(now), glyphs),
            ]
            yield Line(record.start + 1, "context", "~", joined_content(spans))
            yield from map(note, look_alikes([was], [now]))
            if is_repeat:
                listed = _listed(list(map(str, numbers)))
                yield note(f"repeated {len(numbers):,} times, on lines {listed}")
            label = " " * text_width(label)


def _old_and_new(was: str, now: str, glyphs: Glyphs) -> list[Span]:
    """Return the spans of `was → now`, with the words that differ highlighted."""
    (old_marks,), (new_marks,), _ = mark_block([was], [now], TokenRules(NOTHING))
    arrow = f" {glyphs.arrow} ", "faint", False
    return [*_marked(was, old_marks, "removed"), arrow, *_marked(now, new_marks, "added")]


def _shortened(text: str, glyphs: Glyphs) -> str:
    """Return the text, cut off with an ellipsis if it is longer than a label may be."""
    return text[:_LONGEST_LABEL] + glyphs.ellipsis if len(text) > _LONGEST_LABEL else text


def _value(text: str) -> str:
    """Return a field's text, quoted as in a CSV file if it could otherwise be misread.

    It could if it is empty, has whitespace at an end, starts with a quote, or contains an arrow.
    """
    is_clear = text and text == text.strip() and text[0] != '"'
    if is_clear and not re.search(" (→|->) ", text):
        return text
    return '"' + text.replace('"', '""') + '"'


def _marked(text: str, marks: Marks, role: str) -> Iterator[Span]:
    """Yield the text as spans in this role, highlighted in `marks`, or throughout if None."""
    done = 0
    for start, stop in [(0, len(text))] if marks is None else marks:
        yield from ((text[done:start], role, False), (text[start:stop], role, True))
        done = stop
    yield text[done:], role, False
