"""Group the changed lines of a hunk into blocks, whose tokens are compared as one text."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..engine.runs import Change, extent
from .analysis import AlignedHunk, HunkAnalysis, Move
from .words.fields import SAMPLED_ROWS, table_delimiter
from .words.marks import is_huge

# Two changes form one block if at most this many lines and characters lie between them. That allows
# for a blank line and a brace or two, which a minimal diff often matches by coincidence.
_BRIDGED_LINES, _BRIDGED_CHARACTERS = 3, 5
# Changes are joined only up to this many lines, so that the first rows of a huge hunk come quickly.
MOST_JOINED_LINES = 400


class Block(NamedTuple):
    """One or more nearby changes, and the lines in them that are to be compared."""

    changes: list[Change]
    # These are the indexes of the lines to compare: all from the first change to the last, except
    # moved lines. Both are empty if the changes only remove or only add lines.
    old: Sequence[int] = ()
    new: Sequence[int] = ()
    delimiter: str | None = None  # set if the lines are rows of a table
    # If they are already known, these are the changed character ranges of each pair of lines.
    fields: Sequence[list[Change]] = ()


def find_blocks(analysis: HunkAnalysis) -> Iterator[Block]:
    """Yield the blocks of a hunk from top to bottom, computing each only when it is needed.

    Neighbouring changes make one block. A change that is huge, or consists of table rows, is cut
    into several.
    """
    for group in neighbours(analysis.aligned):
        block = _block_of(group, analysis)
        if block and (len(group) == 1 or not _needs_windows(block, analysis)):
            yield from _in_windows(block, analysis)
        else:
            for change in group:
                block = _block_of([change], analysis)
                yield from _in_windows(block, analysis) if block else [Block([change])]


def neighbours(aligned: AlignedHunk) -> Iterator[list[Change]]:
    """Yield the changes in groups, within which only a few nearly empty lines separate them.

    When a paragraph is split in two, the line diff may match the blank line below it with the new
    blank line in its middle. That makes two changes, whose words can only be matched if they are
    compared together.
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
    """Return True if `change` is close enough to the group above it to join that group."""
    start, stop = group[-1].old_stop, change.old_start
    if aligned.keeps_signs or stop - start > _BRIDGED_LINES:
        return False
    joined = group[0].through(change)
    characters = sum(len(key.strip()) for key in aligned.old_keys[start:stop])
    return characters <= _BRIDGED_CHARACTERS and joined.removed + joined.added <= MOST_JOINED_LINES


def _block_of(group: list[Change], analysis: HunkAnalysis) -> Block | None:
    """Return the block for these changes, or None if they only remove or only add lines."""
    if not (any(change.removed for change in group) and any(change.added for change in group)):
        return None
    whole, hunk = extent(group), analysis.hunk
    old = _unmoved(whole.side(is_new=False), analysis.old_moves)
    new = _unmoved(whole.side(is_new=True), analysis.new_moves)
    samples = lines_at(hunk.old, old[:SAMPLED_ROWS]), lines_at(hunk.new, new[:SAMPLED_ROWS])
    return Block(group, old, new, table_delimiter(analysis.aligned.name, *samples))


def _unmoved(lines: range, moves: dict[int, Move]) -> Sequence[int]:
    """Return the indexes among `lines` that are in no move."""
    return [line for line in lines if line not in moves] if moves else lines


def lines_at(lines: Sequence[str], indexes: Sequence[int]) -> Sequence[str]:
    """Return the lines that have these indexes."""
    if isinstance(indexes, range):
        return lines[indexes.start : indexes.stop]
    return [lines[index] for index in indexes]


def _needs_windows(block: Block, analysis: HunkAnalysis) -> bool:
    """Return True if a block has lines on both sides, and is huge or consists of table rows."""
    old, new = lines_at(analysis.hunk.old, block.old), lines_at(analysis.hunk.new, block.new)
    return bool(old and new and (block.delimiter or is_huge(old, new)))


def _in_windows(block: Block, analysis: HunkAnalysis) -> Iterator[Block]:
    """Yield the block itself, or its smaller windows if it is huge or consists of table rows.

    Moved lines are not compared, but each is included in the change of the window above it.
    """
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
