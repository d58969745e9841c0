"""Converting a change to dictionaries and to JSON.

docs/json.md gives the schema. Fields may be added to it, but never changed or removed.
"""

import re
from collections.abc import Iterator
from itertools import islice
from typing import TYPE_CHECKING, Any

from ..compare.hunks import TextHunk
from ..compare.model import Binary, File, FileChange
from ..detail.analysis import HunkAnalysis, Move
from ..detail.by_line import EditsByLine, analyse_for_lines
from ..detail.words.marks import Marks
from ..engine.runs import Change
from ..text.tokens import as_bytes

if TYPE_CHECKING:
    from ..compare.conflicts import Conflict, Section

VERSION = 1
_SURROGATE = "[\ud800-\udfff]"
# Encoding this many lines in one call takes half the time of a call for each.
_LINES_AT_ONCE = 500

_Object = dict[str, Any]


def as_data(change: FileChange, context: int, moves: bool) -> _Object:
    """Return the change as a dictionary that follows the JSON schema."""
    analyses = analyse_for_lines(change, context, moves)
    hunks = [{**_hunk(analysis.hunk), "lines": list(_lines(analysis))} for analysis in analyses]
    return {**_summary(change), "hunks": hunks, **_moves(analyses), **_conflicts(change)}


def as_json(change: FileChange, context: int, moves: bool, extra: dict[str, str]) -> Iterator[str]:
    """Yield the change as one line of JSON, in pieces, so that a huge hunk is never held whole.

    Each non-empty text in `extra` is added as a top-level field.
    """
    from json import JSONEncoder

    encode = JSONEncoder(separators=(",", ":"), check_circular=False).encode
    analyses = analyse_for_lines(change, context, moves)
    yield encode(_summary(change))[:-1] + ',"hunks":['
    for number, analysis in enumerate(analyses):
        yield "," * bool(number) + encode(_hunk(analysis.hunk))[:-1] + ',"lines":['
        lines, comma = _lines(analysis), ""
        while some := list(islice(lines, _LINES_AT_ONCE)):
            yield comma + encode(some)[1:-1]
            comma = ","
        yield "]}"
    last = _moves(analyses) | _conflicts(change)
    for key, text in extra.items():
        if text:
            last |= _text(key, text)
    yield "]," + encode(last)[1:] + "\n"


def _summary(change: FileChange) -> _Object:
    """Return the top-level fields that need no analysis of the hunks."""
    return {
        "version": VERSION,
        "status": change.status,
        "old": _file(change.old),
        "new": _file(change.new),
        "binary": isinstance(change.content, Binary),
        "notes": [_text("text", note)["text"] for note in change.phrases],
        "added": change.lines.added,
        "removed": change.lines.removed,
        "minimal": change.lines.minimal,
    }


def _text(key: str, text: str) -> dict[str, str]:
    """Return `{key: text}` as valid Unicode, which every JSON parser accepts.

    If the text has undecodable bytes, they become U+FFFD, and the exact bytes are added under `key
    + "_base64"`.
    """
    if text.isascii() or not re.search(_SURROGATE, text):
        return {key: text}
    from base64 import b64encode

    return {
        key: re.sub(_SURROGATE, "\ufffd", text),
        key + "_base64": b64encode(as_bytes(text)).decode(),
    }


def _file(file: File) -> _Object | None:
    """Return the object for one of the two files, or None if it does not exist."""
    if not file.exists:
        return None
    return {
        **_text("name", file.name),
        "mode": file.mode,
        "encoding": file.encoding,
        "guessed": file.encoding_is_guessed,
        "bom": file.bom,
        "line_ends": file.line_ends,
    }


def _hunk(hunk: TextHunk) -> _Object:
    return {
        "old_start": hunk.old_start + 1,
        "old_count": sum(map(bool, hunk.merge.old_numbers)) if hunk.merge else len(hunk.old),
        "new_start": hunk.new_start + 1,
        "new_count": len(hunk.new),
    }


def _moves(analyses: list[HunkAnalysis]) -> _Object:
    """Return the fields `moves` and `edited_moves`, in the order of the new file."""
    exact, edited = [], []
    for analysis in analyses:
        for line, move in sorted(analysis.new_moves.items()):
            if line == move.new.start:
                starts = {"old_start": move.old.first_number, "new_start": move.new.first_number}
                if _is_exact(move):
                    exact.append({**starts, "count": move.new.size})
                else:
                    edited.append(
                        {**starts, "old_count": move.old.size, "new_count": move.new.size}
                    )
    return {"moves": exact, "edited_moves": edited}


def _conflicts(change: FileChange) -> _Object:
    return {"conflicts": [_conflict(conflict, change) for conflict in change.conflicts]}


def _conflict(conflict: "Conflict", file: FileChange) -> _Object:
    """Return a conflict's object, in which each side lists its changes from the base.

    Without a base, the two sides are compared with each other.
    """
    from ..detail.conflict_hunks import diffs_of

    base = conflict.base
    diffs = [list(_lines(*analyse_for_lines(diff, 0, False))) for diff in diffs_of(conflict, file)]
    if base is None:
        (lines,) = diffs
        diffs = [[line for line in lines if line[side]] for side in ("old", "new")]
    ours, theirs = diffs
    return {
        "start": conflict.start + 1,
        "count": len(conflict.lines),
        "base": base and _section(base),
        "ours": {**_section(conflict.ours), "lines": ours},
        "theirs": {**_section(conflict.theirs), "lines": theirs},
    }


def _section(section: "Section") -> _Object:
    start = None if section.start is None else section.start + 1
    return {**_text("label", section.label), "start": start, "count": len(section.lines)}


def _is_exact(move: Move) -> bool:
    """Return True if the moved lines are unchanged, apart from what the user ignores."""
    ignore = move.new.aligned.ignore
    return ignore.keys(move.old.lines) == ignore.keys(move.new.lines)


def _lines(analysis: HunkAnalysis) -> Iterator[_Object]:
    """Yield an object for each line of the hunk, in the order and with the signs of a patch."""
    hunk, edits = analysis.hunk, EditsByLine(analysis)
    old_numbers, new_numbers = hunk.numbers(is_new=False), hunk.numbers(is_new=True)
    i = j = 0
    for change in *hunk.changes, Change(len(hunk.old), 0, len(hunk.new), 0):
        for y, x in enumerate(range(i, change.old_start), j):
            yield _line("context", old_numbers[x], new_numbers[y], hunk.old[x])
        for x in change.side(is_new=False):
            edits.reach(edits.old, x)
            line = _line("removed", old_numbers[x], None, hunk.old[x])
            if (partner := edits.old.partners.get(x)) is not None:
                line["partner"] = new_numbers[partner]
                line["emphasis"] = list(map(list, edits.old.emphasis.pop(x)))
            yield _changed(line, edits.old.marks[x], hunk.merge and hunk.merge.old_signs[x])
        for y in change.side(is_new=True):
            edits.reach(edits.new, y)
            line = _line("added", None, new_numbers[y], hunk.new[y])
            if (partner := edits.new.partners.get(y)) is not None:
                line["partner"] = old_numbers[partner]
                line["emphasis"] = list(map(list, edits.new.emphasis.pop(y)))
            if y in edits.remarks:
                line["remarks"] = edits.remarks[y]
            yield _changed(line, edits.new.marks[y], hunk.merge and hunk.merge.new_signs[y])
        i, j = change.old_stop, change.new_stop


def _line(kind: str, old: int | None, new: int | None, text: str) -> _Object:
    return {
        "kind": kind,
        "old": old,
        "new": new,
        **_text("text", text.removesuffix("\n")),
        "newline": text.endswith("\n"),
        "partner": None,
        "emphasis": [],
    }


def _changed(line: _Object, marks: Marks, signs: str | None) -> _Object:
    """Add the changed ranges, and a merge's signs, to a line's object, and return it."""
    if marks is None:
        marks = [(0, len(line["text"]))] if line["text"] else []
    line["changed"] = list(map(list, marks))
    if signs:
        line["signs"] = signs
    return line
