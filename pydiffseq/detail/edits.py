"""A hunk as the edits that a view draws: its changed lines, their marks, and what sits opposite.

Each pass takes the result of the one before, and only as much of it as it needs, so a huge hunk's
first edit comes as soon as a small one's. docs/architecture.md follows an example through them.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from ..compare.hunks import Merge, TextHunk
from ..engine.runs import Change, extent
from ..text.tokens import SPACE, is_trivial
from .analysis import AlignedHunk, HunkAnalysis
from .blocks import MOST_JOINED_LINES, Block, find_blocks, lines_at
from .words.indentation import (
    changed_indentation,
    is_only_child,
    odd_shifts,
    shifted_runs,
    with_indentation,
)
from .words.marks import BlockMarks, Marks, all_text, mark_block, marks_of_fields, opposite_lines
from .words.tokens import Links

# A change keeps little if less than one character in this many stays, counting both sides.
_CHARACTERS_PER_KEPT = 6
# A rewritten block with more lines than this on a side is all pale: strong would be a wall.
_MOST_STRONG_LINES = 4


class Edit(NamedTuple):
    """Lines that a view draws as removed and added. All indexes are the hunk's."""

    change: Change
    old_marks: list[Marks]  # one for each removed line
    new_marks: list[Marks]
    pairs: list[tuple[int, int]]  # the old and new lines that sit opposite, in order


def find_edits(analysis: HunkAnalysis) -> Iterator[Edit]:
    if merge := analysis.hunk.merge:
        return _merge_edits(analysis.aligned, merge)
    edits = (edit for block in find_blocks(analysis) for edit in _edits_of(block, analysis))
    joined = _joined(_with_respaced_lines(edits, analysis.hunk.whole, analysis.aligned))
    return (_with_odd_indentation(edit, analysis.aligned) for edit in joined)


def _merge_edits(aligned: AlignedHunk, merge: Merge) -> Iterator[Edit]:
    from .merges import mark_merge

    for change in aligned.hunk.changes:
        marks = mark_merge(change, aligned, merge)
        pairs = [
            (change.old_start + x, change.new_start + y) for x, y in opposite_lines(marks.links)
        ]
        yield Edit(change, marks.old, marks.new, pairs)


def _edits_of(block: Block, analysis: HunkAnalysis) -> list[Edit]:
    whole = extent(block.changes)
    if not (block.old or block.new or analysis.old_moves or analysis.new_moves):
        return [Edit(whole, [None] * whole.removed, [None] * whole.added, [])]
    marks = _marks_of(block, analysis.aligned)
    if not marks.links:
        marks = _strong_if_short(marks, block, analysis.hunk)
    edit = Edit(
        whole,
        _for_every_line(marks.old, block.old, whole, analysis, is_new=False),
        _for_every_line(marks.new, block.new, whole, analysis, is_new=True),
        [(block.old[x], block.new[y]) for x, y in opposite_lines(marks.links)],
    )
    if len(block.changes) == 1:
        return [edit]
    links = {(block.old[x], block.new[y]): shared for (x, y), shared in marks.links.items()}
    return [_part_of(edit, change) for change in _regrouped(block.changes, links, analysis)]


def _marks_of(block: Block, aligned: AlignedHunk) -> BlockMarks:
    if block.fields and not aligned.ignore.within_lines:
        return marks_of_fields(block.fields)
    whole = extent(block.changes)
    has_all_lines = (len(block.old), len(block.new)) == (whole.removed, whole.added)
    if has_all_lines and not block.delimiter and (known := aligned.known_marks(whole)):
        return known
    old, new = lines_at(aligned.hunk.old, block.old), lines_at(aligned.hunk.new, block.new)
    return mark_block(old, new, aligned.token_rules._replace(delimiter=block.delimiter))


def _strong_if_short(marks: BlockMarks, block: Block, hunk: TextHunk) -> BlockMarks:
    """The marks of a rewritten block: all its text if it is short, since pale means still there."""
    old, new = lines_at(hunk.old, block.old), lines_at(hunk.new, block.new)
    sizes = [sum(not line.isspace() for line in side) for side in (old, new)]
    if min(sizes) == 0 or max(sizes) > _MOST_STRONG_LINES:
        return marks
    return BlockMarks(
        [all_text(line) or None for line in old], [all_text(line) or None for line in new], {}
    )


def _for_every_line(
    marks: list[Marks],
    compared: Sequence[int],
    change: Change,
    analysis: HunkAnalysis,
    is_new: bool,
) -> list[Marks]:
    """Add the lines that were not `compared`: each has moved, or else changed as a whole."""
    lines, moves = change.side(is_new), analysis.moves(is_new)
    if len(compared) == len(lines):
        return marks
    by_line = dict(zip(compared, marks))
    first = analysis.hunk.start(is_new) + 1
    return [
        moves[at].marks_of(first + at, is_new) if at in moves else by_line.get(at) for at in lines
    ]


def _part_of(edit: Edit, change: Change) -> Edit:
    top, left = edit.change.old_start, edit.change.new_start
    return Edit(
        change,
        edit.old_marks[change.old_start - top : change.old_stop - top],
        edit.new_marks[change.new_start - left : change.new_stop - left],
        [(x, y) for x, y in edit.pairs if change.old_start <= x < change.old_stop],
    )


def _regrouped(changes: list[Change], links: Links, analysis: HunkAnalysis) -> list[Change]:
    """Decide whether the lines between a block's changes are drawn as context or as changed.

    They are context unless a word has crossed them, or they are only filler between two
    changes that keep little. Here the blank line joins the two changes into one:

        -alpha beta        +one two
                                          (matched)
        -gamma delta       +four five
    """
    regrouped = changes[:1]
    for above, below in pairwise(changes):
        if _is_crossed(above, below, links) or _is_filler(above, below, links, analysis):
            regrouped[-1] = regrouped[-1].through(below)
        else:
            regrouped.append(below)
    return regrouped


def _is_crossed(above: Change, below: Change, links: Links) -> bool:
    return any(
        (x < above.old_stop) != (y < above.new_stop)
        or (x < below.old_start) != (y < below.new_start)
        for x, y in links
    )


def _is_filler(above: Change, below: Change, links: Links, analysis: HunkAnalysis) -> bool:
    """Whether only blank lines or braces lie between two changes that both keep little."""
    between = analysis.aligned.old_keys[above.old_stop : below.old_start]
    return (
        all(map(is_trivial, between))
        and any(change.removed and change.added for change in (above, below))
        and all(_keeps_little(change, links, analysis) for change in (above, below))
    )


def _keeps_little(change: Change, links: Links, analysis: HunkAnalysis) -> bool:
    for is_new in False, True:
        if not analysis.moves(is_new).keys().isdisjoint(change.side(is_new)):
            return False
    kept = sum(
        shared for (x, _), shared in links.items() if change.old_start <= x < change.old_stop
    )
    keys = analysis.aligned.old_keys[change.old] + analysis.aligned.new_keys[change.new]
    return _CHARACTERS_PER_KEPT * kept < sum(map(len, keys))


def _with_respaced_lines(
    edits: Iterable[Edit], within: Change, aligned: AlignedHunk
) -> Iterator[Edit]:
    """Add the lines between the edits that realigning matched, though their spacing differs."""
    if not aligned.is_realigned:
        yield from edits
        return
    i, j = within.old_start, within.new_start
    for edit in edits:
        yield from _respaced(range(i, edit.change.old_start), j, aligned)
        yield edit
        i, j = edit.change.old_stop, edit.change.new_stop
    yield from _respaced(range(i, within.old_stop), j, aligned)


def _respaced(old_lines: range, new_start: int, aligned: AlignedHunk) -> Iterator[Edit]:
    for y, x in enumerate(old_lines, new_start):
        if aligned.old_keys[x] != aligned.new_keys[y]:
            marks = mark_block([aligned.hunk.old[x]], [aligned.hunk.new[y]], aligned.token_rules)
            yield Edit(Change(x, x + 1, y, y + 1), marks.old, marks.new, [(x, y)])
        elif aligned.old_lines[x] != aligned.new_lines[y] or y in aligned.replaced_by.get(x, ()):
            yield Edit(Change(x, x + 1, y, y + 1), [[]], [[]], [(x, y)])


def _joined(edits: Iterable[Edit]) -> Iterator[Edit]:
    """Edits that touch are drawn as one, so that all its removed lines come before the added."""
    held: list[Edit] = []
    for edit in edits:
        if held and not _can_join(held[0].change.through(held[-1].change), edit.change):
            yield _as_one(held)
            held = []
        held.append(edit)
    if held:
        yield _as_one(held)


def _can_join(held: Change, change: Change) -> bool:
    touches = held.old_stop == change.old_start and held.new_stop == change.new_start
    return touches and held.removed + change.removed <= MOST_JOINED_LINES


def _as_one(edits: list[Edit]) -> Edit:
    if len(edits) == 1:
        return edits[0]
    return Edit(
        edits[0].change.through(edits[-1].change),
        [marks for edit in edits for marks in edit.old_marks],
        [marks for edit in edits for marks in edit.new_marks],
        [pair for edit in edits for pair in edit.pairs],
    )


def _with_odd_indentation(edit: Edit, aligned: AlignedHunk) -> Edit:
    """Mark the indentation of each line that shifts unlike the shifted lines next to it."""
    old, new, change = aligned.hunk.old, aligned.hunk.new, edit.change
    shifted = {
        (x, y) for x, y in edit.pairs if any(changed_indentation(old[x], new[y], aligned.ignore))
    }
    if not shifted:
        return edit
    # The lists are copied because they may be a block's cached marks.
    old_marks, new_marks = [*edit.old_marks], [*edit.new_marks]
    for run in shifted_runs(edit.pairs, change, old, new):
        for x, y, _, _ in odd_shifts(run, old, new):
            if (x, y) in shifted and not is_only_child(x, y, old, new):
                i, j = x - change.old_start, y - change.new_start
                old_marks[i] = with_indentation(old_marks[i], old[x], new[y])
                new_marks[j] = with_indentation(new_marks[j], new[y], old[x])
    return Edit(change, old_marks, new_marks, edit.pairs)


def remarks_on(edit: Edit, analysis: HunkAnalysis) -> list[str]:
    """Phrases that name the changed characters which the eye cannot tell apart."""
    old, new = analysis.hunk.old[edit.change.old], analysis.hunk.new[edit.change.new]
    if not (old and new) or all(map(str.isascii, [*old, *new])):
        return []
    from .words.look_alikes import look_alikes

    return look_alikes(_marked_text(old, edit.old_marks), _marked_text(new, edit.new_marks))


def _marked_text(lines: Sequence[str], marks: list[Marks]) -> list[str]:
    return [
        text
        for line, ranges in zip(lines, marks)
        for start, stop in ([(0, len(line))] if ranges is None else ranges)
        if (text := line[start:stop].strip(SPACE))
    ]
