"""The word view: the new text, with removed and added words marked in place."""

import sys
from collections.abc import Iterator
from typing import NamedTuple

from ..compare.model import FileChange
from ..detail.headings import Headings
from ..detail.words import Piece, word_pieces
from ..text.graphemes import text_width
from .cells import SYMBOL, Span, wrap
from .screen import Screen

_BRACKETS = {"removed": ("[-", "-]"), "added": ("{+", "+}")}


class _Line(NamedTuple):
    at: int  # in the new file
    parts: list[tuple[str, str]]  # (text, kind)


def words(change: FileChange, screen: Screen) -> Iterator[str]:
    yield from screen.header(change)
    if not change.lines.differs:
        return
    lines = _lines(word_pieces(change.lines, change.rules))
    if not lines:
        yield from screen.say("only spacing differs; the words are the same", "symbol")
    headings = Headings(change.lines.new, change.new.name)
    for start, changed, stop in _hunks(lines, screen.options.context):
        at = lines[changed].at
        heading = headings.above(at, change.lines.new[at : at + 1]).expandtabs(1)
        if start:
            place = f"line {lines[start].at + 1}"
            yield from screen.ruled(
                f"{place}: {heading}" if heading else place, screen.glyphs.rule, "function"
            )
        for line in lines[start:stop]:
            yield from _rows(line, screen)


def _lines(pieces: list[Piece]) -> list[_Line]:
    lines = [_Line(0, [])]
    at = 0
    for text, kind, in_new in pieces:
        for index, part in enumerate(text.split("\n")):
            if index:
                at += in_new
                lines.append(_Line(at, []))
            if part := part.removesuffix("\r"):
                lines[-1].parts.append((part, kind))
    return lines if lines[-1].parts else lines[:-1]


def _hunks(lines: list[_Line], context: int) -> list[tuple[int, int, int]]:
    """The first line, the first changed line and the end of each."""
    hunks: list[tuple[int, int, int]] = []
    for index, line in enumerate(lines):
        if any(kind != "context" for _, kind in line.parts):
            start, changed = max(0, index - context), index
            if hunks and start <= hunks[-1][2]:
                start, changed, _ = hunks.pop()
            hunks.append((start, changed, index + context + 1))
    return hunks


def _rows(line: _Line, screen: Screen) -> Iterator[str]:
    # One row holds several kinds here, so until it is painted a span is (text, kind, is a symbol).
    spans: list[Span] = []
    column = 0
    for text, kind in line.parts:
        before, after = ("", "") if screen.options.theme else _BRACKETS.get(kind, ("", ""))
        reveal_from = sys.maxsize if text.strip() or kind == "context" else 0
        for part, role, _ in screen.cells.visible(
            [(before + text + after, "", True)], reveal_from, column
        ):
            spans.append((part, kind, role == SYMBOL))
            column += text_width(part)
    for row, _ in wrap(spans, screen.options.width):
        painted = (
            screen.paint([(text, SYMBOL if is_symbol else "", kind != "context")], kind)
            for text, kind, is_symbol in row
        )
        yield "".join(painted) + "\n"
