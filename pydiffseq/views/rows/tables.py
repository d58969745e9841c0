"""A table's changes as lines: remarks on its shape, and then a line for each changed cell."""

from collections.abc import Iterator, Sequence

from ...detail.words.look_alikes import look_alikes
from ...detail.words.marks import Marks, mark_block
from ...detail.words.tokens import TokenRules
from ...fold.repeats import LEAST_TIMES
from ...tables.changes import ChangedCell, TableChanges
from ...tables.reading import Table
from ...text.ignore import NOTHING
from ...text.tokens import without_end
from ..cells import Glyphs, Span
from ..titles import counted
from .lines import Line, LineKind, note
from .spans import Content, joined_content

# In characters: about a row for a list of names or values, and a few words for a record's label.
_LONGEST_LIST, _LONGEST_LABEL = 72, 40
_DELIMITER_NAMES = {",": "commas", ";": "semicolons", "\t": "tabs"}


def table_lines(changes: TableChanges, glyphs: Glyphs) -> list[Line]:
    old, new = changes.old, changes.new
    lines = [note(remark) for remark in (*_on_columns(changes, glyphs), *_on_rows(changes))]
    if _title(old) != _title(new):
        lines += _whole(old, 0, old.header.start, "removed")
        lines += _whole(new, 0, new.header.start, "added")
    lines += _cell_lines(changes, glyphs)
    for record in changes.removed_records:
        lines += _whole(old, record.start, record.stop, "removed")
    for record in changes.added_records:
        lines += _whole(new, record.start, record.stop, "added")
    return lines or [note("no cell changed; only blank rows or line ends did")]


def _title(table: Table) -> list[str]:
    """The lines above the header, without the separators that pad them."""
    texts = (line.rstrip(table.delimiter + "\r\n") for line in table.lines[: table.header.start])
    return list(filter(None, texts))


def _whole(table: Table, start: int, stop: int, kind: LineKind) -> Iterator[Line]:
    for at in range(start, stop):
        yield Line(
            at + 1, kind, "+" if kind == "added" else "-", Content(without_end(table.lines[at]))
        )


def _name(table: Table, column: int) -> str:
    """A column's name, with its place if the name is missing or not its own alone."""
    names = table.header.cells
    if not names[column].strip():
        return f"column {column + 1}"
    return names[column] + f" (column {column + 1})" * (names.count(names[column]) > 1)


def _listed(items: Sequence[str]) -> str:
    """As many as fit in a row, and a count of the rest."""
    shown: list[str] = []
    for item in items:
        if len(", ".join([*shown, item])) > _LONGEST_LIST:
            break
        shown.append(item)
    rest = len(items) - len(shown)
    return ", ".join([*shown, f"and {rest:,} more"] if rest else shown).removeprefix("and ")


def _on_columns(changes: TableChanges, glyphs: Glyphs) -> Iterator[str]:
    old, new = changes.old, changes.new
    for column in changes.removed_columns:
        yield f"column removed: {_name(old, column)}"
    for column, source in changes.columns.items():
        was, now = old.header.cells[source], new.header.cells[column]
        if was != now:
            yield f"column renamed: {_value(was)} {glyphs.arrow} {_value(now)}"
    if moved := changes.moved_columns:
        places = [f"{_name(new, column)} to place {column + 1}" for column in moved]
        yield f"{counted(len(moved), 'column')} moved: {_listed(places)}"
    for column in changes.added_columns:
        values = [_value(record.cells[column]) for record in new.records]
        is_constant = len(values) > 1 and len(set(values)) == 1
        shown = f"{values[0]} in every record" if is_constant else _listed(values)
        yield f"column added: {_name(new, column)}, with {shown or 'no values'}"


def _on_rows(changes: TableChanges) -> Iterator[str]:
    old, new = changes.old, changes.new
    if moved := len(changes.moved_records):
        yield f"the order changed: {counted(moved, 'record')} moved"
    if old.delimiter != new.delimiter:
        was, now = _DELIMITER_NAMES[old.delimiter], _DELIMITER_NAMES[new.delimiter]
        yield f"the separator changed from {was} to {now}"
    elif rewritten := changes.count_rewritten():
        yield f"only the quoting or the line ends changed in {counted(rewritten, 'row')}"
    if old.blank_rows != new.blank_rows:
        yield f"blank rows: {old.blank_rows:,} before, and {new.blank_rows:,} now"


def _cell_lines(changes: TableChanges, glyphs: Glyphs) -> Iterator[Line]:
    """A line for each cell. A change that many records have is drawn once, with their lines."""
    places: dict[tuple[int, str, str], list[str]] = {}
    for record, column, was, now in changes.cells:
        places.setdefault((column, was, now), []).append(str(record.start + 1))
    for cell in changes.cells:
        numbers = places[cell.column, cell.old, cell.new]
        is_repeat = len(numbers) >= LEAST_TIMES
        if not is_repeat or numbers[0] == str(cell.record.start + 1):
            yield _cell_line(cell, changes, glyphs)
            yield from map(note, look_alikes([cell.old], [cell.new]))
            if is_repeat:
                yield note(f"repeated {len(numbers):,} times, on lines {_listed(numbers)}")


def _cell_line(cell: ChangedCell, changes: TableChanges, glyphs: Glyphs) -> Line:
    """The record's label, the column's name, and the two values with their changes strong."""
    values = (cell.record.cells[at] for at in changes.label_columns if at != cell.column)
    label = next(filter(str.strip, values), "")
    if len(label) > _LONGEST_LABEL:
        label = label[:_LONGEST_LABEL] + glyphs.ellipsis
    was, now = _value(cell.old), _value(cell.new)
    (old_marks,), (new_marks,), _ = mark_block([was], [now], TokenRules(NOTHING))
    spans = [
        (label + f" {glyphs.within} " * bool(label), "", False),
        (_name(changes.new, cell.column) + ": ", "function", False),
        *_marked(was, old_marks, "removed"),
        (f" {glyphs.arrow} ", "faint", False),
        *_marked(now, new_marks, "added"),
    ]
    return Line(cell.record.start + 1, "context", "~", joined_content(spans))


def _value(text: str) -> str:
    """A cell's text, in quotes if it is empty or has white space at an end."""
    return text if text and text == text.strip() else f'"{text}"'


def _marked(text: str, marks: Marks, role: str) -> Iterator[Span]:
    done = 0
    for start, stop in [(0, len(text))] if marks is None else marks:
        yield from ((text[done:start], role, False), (text[start:stop], role, True))
        done = stop
    yield text[done:], role, False
