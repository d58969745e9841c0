"""A change as plain data, for JSON. docs/json.md is the schema: fields are added, never changed."""

import re
from base64 import b64encode
from collections.abc import Iterator
from typing import Any

from ..compare.comparison import Comparison, Group
from ..compare.model import Binary, File, FileChange
from ..detail.edits import Details
from ..detail.emphasis import Ranges
from ..text.tokens import as_bytes

VERSION = 1
_SURROGATE = "[\ud800-\udfff]"


def as_data(change: FileChange, context: int, moves: bool) -> dict[str, Any]:
    comparison = change.lines
    details = Details(comparison, change.rules, moves)
    return {
        "version": VERSION,
        "status": change.status,
        "old": _file(change.old),
        "new": _file(change.new),
        "binary": isinstance(change.content, Binary),
        "notes": [_text("text", note)["text"] for note in change.phrases],
        "added": comparison.added,
        "removed": comparison.removed,
        "minimal": comparison.minimal,
        "hunks": [
            {
                "old_start": group.i1 + 1,
                "old_count": group.i2 - group.i1,
                "new_start": group.j1 + 1,
                "new_count": group.j2 - group.j1,
                "lines": list(_lines(comparison, group, details)),
            }
            for group in comparison.groups(context)
        ],
        "moves": [
            {"old_start": i + 1, "new_start": j + 1, "count": size} for i, j, size in details.moves
        ],
    }


def _text(key: str, text: str) -> dict[str, str]:
    """Text that every JSON parser takes; where that loses bytes, they go beside it."""
    if text.isascii() or not re.search(_SURROGATE, text):
        return {key: text}
    return {
        key: re.sub(_SURROGATE, "\ufffd", text),
        key + "_base64": b64encode(as_bytes(text)).decode(),
    }


def _file(file: File) -> dict[str, Any] | None:
    if not file.exists:
        return None
    return {
        **_text("name", file.name),
        "mode": file.mode,
        "encoding": file.encoding,
        "bom": file.bom,
        "line_ends": file.line_ends,
    }


def _lines(comparison: Comparison, group: Group, details: Details) -> Iterator[dict[str, Any]]:
    old, new = comparison.old, comparison.new
    i, j = group.i1, group.j1
    for block in *group.changes, (group.i2, group.i2, group.j2, group.j2):
        i1, i2, j1, j2 = block
        for x, y in zip(range(i, i1), range(j, j1)):
            yield _line("context", x + 1, y + 1, old[x])
        pairs = details.edit(block).pairs
        of_old = {pair.i: (pair.j + 1, pair.old_emphasis) for pair in pairs}
        of_new = {pair.j: (pair.i + 1, pair.new_emphasis) for pair in pairs}
        for x in range(i1, i2):
            yield _line("removed", x + 1, None, old[x], *of_old.get(x, ()))
        for y in range(j1, j2):
            yield _line("added", None, y + 1, new[y], *of_new.get(y, ()))
        i, j = i2, j2


def _line(
    kind: str,
    old: int | None,
    new: int | None,
    text: str,
    partner: int | None = None,
    emphasis: Ranges | None = None,
) -> dict[str, Any]:
    return {
        "kind": kind,
        "old": old,
        "new": new,
        **_text("text", text.removesuffix("\n")),
        "newline": text.endswith("\n"),
        "partner": partner,
        "emphasis": [list(span) for span in emphasis or ()],
    }
