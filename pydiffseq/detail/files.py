"""The stories of one file, or of a stream in which blocks may move between files."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ..compare.model import FileChange, OtherText
from .analysis import Story

# Files are held back to see where their lines went, up to this many, or this many lines.
_MOST_FILES, _MOST_LINES = 200, 1500
# Fewer while the screen is still empty.
_FIRST_FILES, _FIRST_LINES = 20, 400
# A smaller block is no move between files, and its file need not wait.
_LEAST_BLOCK = 3


class Told(NamedTuple):
    change: FileChange
    stories: list[Story]


def tell(
    changes: Sequence[FileChange], context: int, moves: bool, keep_signs: bool = False
) -> list[Told]:
    told = []
    for change in changes:
        name = change.path or (change.new if change.new.exists else change.old).name
        hunks = change.lines.hunks(context)
        told.append(Told(change, [Story(h, name, change.rules.ignore, keep_signs) for h in hunks]))
    if moves:
        from .moves import find_moves

        find_moves([story for _, stories in told for story in stories if not story.hunk.merge])
    return told


def tell_all(
    items: Iterable[FileChange | OtherText], context: int, moves: bool
) -> Iterator[Told | OtherText]:
    """Other text, such as the next commit's message, ends a group of files."""
    held: list[FileChange] = []
    lines, most_files, most_lines = 0, _FIRST_FILES, _FIRST_LINES
    for item in items:
        if isinstance(item, FileChange):
            size = item.lines.added + item.lines.removed
            if size >= _MOST_LINES:
                yield from _told(held, context, moves)
            held.append(item)
            lines += size
            if moves and len(held) < most_files and lines < most_lines and _may_move(held[0]):
                continue
        if held:
            most_files, most_lines = _MOST_FILES, _MOST_LINES
        yield from _told(held, context, moves)
        lines = 0
        if isinstance(item, OtherText):
            yield item
    yield from _told(held, context, moves)


def _told(held: list[FileChange], context: int, moves: bool) -> Iterator[Told]:
    """Empties `held`. A story and its moves refer to each other, so they are parted after use."""
    if held:
        told = tell(held, context, moves)
        held.clear()
        yield from told
        for story in (story for _, stories in told for story in stories):
            story.old_moves.clear()
            story.new_moves.clear()


def _may_move(change: FileChange) -> bool:
    return max(change.lines.added, change.lines.removed) >= _LEAST_BLOCK
