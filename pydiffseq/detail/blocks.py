"""Dividing a hunk's changed lines into blocks, each of which has its words compared as one."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..engine.runs import Change, extent
from .analysis import AlignedHunk, HunkAnalysis, Move
from .words.fields import SAMPLED_ROWS, table_delimiter
from .words.marks import is_huge

# Two changes are one block across at most this many matched lines, with at most this many
# characters in them: a blank line and a brace or two, which a minimal diff matches by chance.
_BRIDGED_LINES, _BRIDGED_CHARACTERS = 3, 5
# Changes are joined up to this many lines, so that the first rows of a huge hunk come at once.
MOST_JOINED_LINES = 400


class Block(NamedTuple):
    changes: list[Change]
    # The indexes of the lines to compare: those from the first change to the last, unless they
    # moved. With nothing on one side, there is nothing to compare.
    old: Sequence[int] = ()
    new: Sequence[int] = ()
    delimiter: str | None = None  # between the cells, if the lines are rows of a table
    # For each line, the fields in which it differs from the one opposite, if those are known.
    fields: Sequence[list[Change]] = ()


def find_blocks(analysis: HunkAnalysis) -> Iterator[Block]:
    """The blocks from top to bottom, found only as far as they are asked for."""
    for group in neighbours(analysis.aligned):
        block = _block_of(group, analysis)
        if block and (len(group) == 1 or not _needs_windows(block, analysis)):
            yield from _in_windows(block, analysis)
        else:
            for change in group:
                block = _block_of([change], analysis)
                yield from _in_windows(block, analysis) if block else [Block([change])]


def neighbours(aligned: AlignedHunk) -> Iterator[list[Change]]:
    """Group the changes that only a few nearly empty lines separate.

    A paragraph that was split in two keeps its words, though the blank line below it may be
    matched with the new one in its middle. Its two changes have to be compared as one.
    """
    group: list[Change] = []
    for change in aligned.changes:
        if group and not _continues(group, change, aligned):
            yield group
            group = []
        group.append(change)
    if group:
        yield group


def _continues(group: list[Change], change: Change, aligned: AlignedHunk) -> bool:
    start, stop = group[-1].old_stop, change.old_start
    if aligned.keeps_signs or stop - start > _BRIDGED_LINES:
        return False
    joined = group[0].through(change)
    characters = sum(len(key.strip()) for key in aligned.old_keys[start:stop])
    return characters <= _BRIDGED_CHARACTERS and joined.removed + joined.added <= MOST_JOINED_LINES


def _block_of(group: list[Change], analysis: HunkAnalysis) -> Block | None:
    """The block that these changes make; None if they only remove lines, or only add them."""
    if not (any(change.removed for change in group) and any(change.added for change in group)):
        return None
    whole, hunk = extent(group), analysis.hunk
    old = _unmoved(whole.side(is_new=False), analysis.old_moves)
    new = _unmoved(whole.side(is_new=True), analysis.new_moves)
    samples = lines_at(hunk.old, old[:SAMPLED_ROWS]), lines_at(hunk.new, new[:SAMPLED_ROWS])
    return Block(group, old, new, table_delimiter(analysis.aligned.name, *samples))


def _unmoved(lines: range, moves: dict[int, Move]) -> Sequence[int]:
    return [line for line in lines if line not in moves] if moves else lines


def lines_at(lines: Sequence[str], indexes: Sequence[int]) -> Sequence[str]:
    if isinstance(indexes, range):
        return lines[indexes.start : indexes.stop]
    return [lines[index] for index in indexes]


def _needs_windows(block: Block, analysis: HunkAnalysis) -> bool:
    old, new = lines_at(analysis.hunk.old, block.old), lines_at(analysis.hunk.new, block.new)
    return bool(old and new and (block.delimiter or is_huge(old, new)))


def _in_windows(block: Block, analysis: HunkAnalysis) -> Iterator[Block]:
    """A table or a huge block in small ones, each with the moved lines below it."""
    if not _needs_windows(block, analysis):
        yield block
        return
    from .large.windows import windows

    i, bottom, j, right = extent(block.changes)
    old, new = lines_at(analysis.hunk.old, block.old), lines_at(analysis.hunk.new, block.new)
    for window, fields in windows(old, new, block.delimiter):
        next_i = block.old[window.old_stop] if window.old_stop < len(old) else bottom
        next_j = block.new[window.new_stop] if window.new_stop < len(new) else right
        change = Change(i, next_i, j, next_j)
        yield Block([change], block.old[window.old], block.new[window.new], block.delimiter, fields)
        i, j = next_i, next_j
