"""A change as plain data, for JSON. docs/json.md is the schema: fields are added, never changed."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import Any

from ..compare.model import Binary, File, FileChange
from ..detail.analysis import Move, Story
from ..detail.files import tell
from ..detail.marks import Marks, Ranges, changed_indentation
from ..text.tokens import as_bytes

VERSION = 1
_SURROGATE = "[\ud800-\udfff]"
_LINES_AT_ONCE = 500
# Finding twins holds back a hunk's first line until its last is done.
_LONGEST_FOR_TWINS = 2000

_Object = dict[str, Any]


def as_data(change: FileChange, context: int, moves: bool) -> _Object:
    stories = tell([change], context, moves)[0].stories
    hunks = [{**_hunk(story), "lines": list(_lines(story))} for story in stories]
    return {**_summary(change), "hunks": hunks, **_moves(stories)}


def as_json(change: FileChange, context: int, moves: bool, extra: dict[str, str]) -> Iterator[str]:
    """The same object as one line of text, in pieces, so that a huge hunk is never held whole."""
    from json import JSONEncoder

    encode = JSONEncoder(separators=(",", ":"), check_circular=False).encode
    stories = tell([change], context, moves)[0].stories
    yield encode(_summary(change))[:-1] + ',"hunks":['
    for number, story in enumerate(stories):
        yield "," * bool(number) + encode(_hunk(story))[:-1] + ',"lines":['
        lines, comma = _lines(story), ""
        while some := list(islice(lines, _LINES_AT_ONCE)):
            yield comma + encode(some)[1:-1]
            comma = ","
        yield "]}"
    last = _moves(stories)
    for key, text in extra.items():
        last |= _text(key, text)
    yield "]," + encode(last)[1:] + "\n"


def _summary(change: FileChange) -> _Object:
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
    """Text that every JSON parser takes; where that loses bytes, they go beside it."""
    if text.isascii() or not re.search(_SURROGATE, text):
        return {key: text}
    from base64 import b64encode

    return {
        key: re.sub(_SURROGATE, "\ufffd", text),
        key + "_base64": b64encode(as_bytes(text)).decode(),
    }


def _file(file: File) -> _Object | None:
    if not file.exists:
        return None
    return {
        **_text("name", file.name),
        "mode": file.mode,
        "encoding": file.encoding,
        "guessed": file.guessed,
        "bom": file.bom,
        "line_ends": file.line_ends,
    }


def _hunk(story: Story) -> _Object:
    hunk = story.hunk
    return {
        "old_start": hunk.old_start + 1,
        "old_count": sum(map(bool, hunk.merge.old_numbers)) if hunk.merge else len(hunk.old),
        "new_start": hunk.new_start + 1,
        "new_count": len(hunk.new),
    }


def _moves(stories: list[Story]) -> _Object:
    found: _Object = {"moves": [], "edited_moves": []}
    for story in stories:
        for _, move in sorted({move.new.start: move for move in story.new_moves.values()}.items()):
            old, new = move.old, move.new
            entry = {
                "old_start": old.story.hunk.old_start + old.start + 1,
                "new_start": story.hunk.new_start + new.start + 1,
            }
            if _is_exact(move):
                found["moves"].append({**entry, "count": new.stop - new.start})
            else:
                counts = {"old_count": old.stop - old.start, "new_count": new.stop - new.start}
                found["edited_moves"].append(entry | counts)
    return found


def _is_exact(move: Move) -> bool:
    (old, i1, i2), (new, j1, j2) = move.old, move.new
    return new.ignore.keys(old.hunk.old[i1:i2]) == new.ignore.keys(new.hunk.new[j1:j2])


class _Edits:
    """What the views make of each line, worked out as far as it is asked for."""

    def __init__(self, story: Story) -> None:
        hunk = story.hunk
        self._story, self._edits, self._done = story, story.edits(), (0, 0)
        # A line that the views draw as context has no marks.
        self.old_marks: list[Marks] = [[]] * len(hunk.old)
        self.new_marks: list[Marks] = [[]] * len(hunk.new)
        self.became: dict[int, int] = {}
        self.was: dict[int, int] = {}
        self.remarks: dict[int, list[str]] = {}  # by new line
        self._is_removed, self._is_added = bytearray(len(hunk.old)), bytearray(len(hunk.new))
        for i1, i2, j1, j2 in hunk.changes:
            self._is_removed[i1:i2], self._is_added[j1:j2] = b"\1" * (i2 - i1), b"\1" * (j2 - j1)
        if len(hunk.changes) > 1 and len(hunk.old) <= _LONGEST_FOR_TWINS:
            self.reach(len(hunk.old), len(hunk.new))
            old_explained, new_explained = (
                {*self.became, *story.old_moves},
                {*self.was, *story.new_moves},
            )
            _hand_over(story.old_keys, self.old_marks, self._is_removed, old_explained)
            _hand_over(story.new_keys, self.new_marks, self._is_added, new_explained)

    def reach(self, i: int, j: int) -> None:
        while (self._done[0] <= i or self._done[1] <= j) and (edit := next(self._edits, None)):
            i1, i2, j1, j2 = edit.change
            self.old_marks[i1:i2], self.new_marks[j1:j2] = edit.old_marks, edit.new_marks
            for x, y in edit.pairs:
                if self._is_removed[x] and self._is_added[y]:
                    self.became[x], self.was[y] = y, x
            if remarks := list(self._story.look_alikes(edit)):
                self.remarks[self._is_added.find(1, j1, j2)] = remarks
            self._done = i2, j2


def _lines(story: Story) -> Iterator[_Object]:
    """The hunk's own lines, whatever the views have made of them."""
    hunk, edits = story.hunk, _Edits(story)
    i = j = 0
    for i1, i2, j1, j2 in *hunk.changes, (len(hunk.old), 0, len(hunk.new), 0):
        for x, y in zip(range(i, i1), range(j, j1)):
            yield _line("context", hunk.old_number(x), hunk.new_start + y + 1, hunk.old[x])
        for x in range(i1, i2):
            edits.reach(x, -1)
            line = _line("removed", hunk.old_number(x), None, hunk.old[x])
            if (partner := edits.became.get(x)) is not None:
                indent = changed_indentation(hunk.old[x], hunk.new[partner], story.ignore)[0]
                _pair(line, hunk.new_start + partner + 1, indent, edits.old_marks[x])
            yield _changed(line, edits.old_marks[x], hunk.merge and hunk.merge.old_signs[x])
        for y in range(j1, j2):
            edits.reach(-1, y)
            line = _line("added", None, hunk.new_start + y + 1, hunk.new[y])
            if (partner := edits.was.get(y)) is not None:
                indent = changed_indentation(hunk.old[partner], hunk.new[y], story.ignore)[1]
                _pair(line, hunk.old_number(partner), indent, edits.new_marks[y])
            if y in edits.remarks:
                line["remarks"] = edits.remarks[y]
            yield _changed(line, edits.new_marks[y], hunk.merge and hunk.merge.new_signs[y])
        i, j = i2, j2


def _hand_over(
    keys: list[str], marks: list[Marks], is_changed: bytearray, explained: set[int]
) -> None:
    """Where the views take a context line for the new one of two twins, mark the other twin."""
    owed = Counter(keys[at] for at, own in enumerate(marks) if own is None and not is_changed[at])
    for at, own in enumerate(marks) if owed else ():
        if own == [] and is_changed[at] and at not in explained and owed[keys[at]]:
            owed[keys[at]] -= 1
            marks[at] = None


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


def _pair(line: _Object, partner: int | None, indent: Ranges, marks: Marks) -> None:
    if indent and marks and marks[0][0] < indent[0][1]:
        indent = []
    line["partner"], line["emphasis"] = partner, list(map(list, indent + (marks or [])))


def _changed(line: _Object, marks: Marks, signs: str | None) -> _Object:
    if marks is None:
        marks = [(0, len(line["text"]))] if line["text"] else []
    line["changed"] = list(map(list, marks))
    if signs:
        line["signs"] = signs
    return line
