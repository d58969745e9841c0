"""Choose which of the foldable lines to hide, so that what stays on the screen can be read.

A hunk is first divided into *steps*: the smallest ranges of old and new lines that can be drawn or
hidden. Then these rules apply, in order:

1. A real edit keeps its context lines, even those that could be folded.
2. Both ends of a move keep their context, so that the reader sees where the block landed.
3. A fold starts and ends between statements.
4. Folds that meet across the end of a hunk are one fold, and a fold must save four rows.
"""

import re
from collections.abc import Collection, Iterator, Sequence
from itertools import accumulate, groupby, pairwise
from typing import Literal, NamedTuple

from ..engine.runs import Change
from ..syntax.languages import language_of
from .model import SIDES, HunkFolds

LEAST_SAVED_ROWS = 4
# Folds of lines must hide this many changed lines in a commit. Otherwise one re-indented line in an
# ordinary commit would be folded for the sake of its context lines.
LEAST_FOLDED_LINES = 5
# In lines. A longer statement is usually a list, and may be cut between two of its items.
_LONGEST_STATEMENT = 20
_STRING_OR_COMMENT = r""""(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|//.*|#.*|/\*.*|^\s*\*(?: .*)?$"""
# An operator, a comma, or a brace that opens a literal rather than a block.
_UNFINISHED_END = r"(?:[,\\=|&]|\s[-+*/%?]|(?:[=(,:\[]|return)\s*\{)$"
_CONTINUING_START = r"[.?:]|&&|\|\||[-+*/|] "


class _Step(NamedTuple):
    """A range of lines that is drawn whole or hidden whole."""

    lines: Change
    # "edit" must be drawn with its context. "landmark" must be drawn, but is not an edit that
    # needs moved lines as context: it is the unedited first line of a move, or only blank lines.
    role: Literal["unchanged", "edit", "landmark", "moved", "foldable"]

    @property
    def rows(self) -> int:
        """Return how many rows the step takes side by side, if no line wraps."""
        return max(self.lines.removed, self.lines.added)


def select_folds(hunks: Collection[HunkFolds], context: int) -> int:
    """Fill in `hidden` for each of a file's hunks, and return how many rows that saves."""
    for folds in hunks:
        if any(folds.reasons.values()):
            folds.hidden = list(_hideable_ranges(folds, context))
    saved = 0
    for fold in merged_folds(hunks):
        # The fold's own row costs one, and so does the heading of a hunk that resumes after it.
        cost = 1 if _ends_hunk(*fold[-1]) else 2
        saves = sum(max(lines.removed, lines.added) for _, lines in fold) - cost
        if saves >= LEAST_SAVED_ROWS:
            saved += saves
        else:
            for folds, lines in fold:
                folds.hidden.remove(lines)
    return saved


def merged_folds(hunks: Collection[HunkFolds]) -> list[list[tuple[HunkFolds, Change]]]:
    """Return a file's folds. Each is a list of hidden ranges with no drawn line between them."""
    merged: list[list[tuple[HunkFolds, Change]]] = []
    is_open = False  # the previous hunk ended in a hidden range
    for folds in hunks:
        for lines in folds.hidden:
            if not is_open or lines.old_start or lines.new_start:
                merged.append([])
            merged[-1].append((folds, lines))
        is_open = bool(folds.hidden) and _ends_hunk(folds, folds.hidden[-1])
    return merged


def is_worth_proving(
    hunks: Sequence[HunkFolds], candidates: Sequence[list[Change]], context: int
) -> bool:
    """Return True if proving a file's candidates for layout folds could hide five changed lines.

    `candidates` has the pieces of each hunk. Most of them lie next to a real edit or were indented
    into a new block, so trying the selection on copies of the hunks saves most of the parsing.
    """
    if sum(p.removed + p.added for pieces in candidates for p in pieces) < LEAST_FOLDED_LINES:
        return False
    trials = [folds.copy() for folds in hunks]
    for trial, pieces in zip(trials, candidates):
        old_depths, new_depths = (_brace_depths(trial.hunk.lines(side)) for side in SIDES)
        for piece in pieces:
            if old_depths[piece.old_start] == new_depths[piece.new_start]:
                trial.fold(piece, "layout")
    select_folds(trials, context)
    hidden = sum(trial.count_folded(lines)["layout"] for trial in trials for lines in trial.hidden)
    return hidden >= LEAST_FOLDED_LINES


def _brace_depths(lines: Sequence[str]) -> list[int]:
    """Return the number of unclosed braces above each line, and at the end."""
    return list(accumulate((line.count("{") - line.count("}") for line in lines), initial=0))


def _ends_hunk(folds: HunkFolds, lines: Change) -> bool:
    """Return True if this range reaches the end of the hunk on both sides."""
    return (lines.old_stop, lines.new_stop) == (len(folds.hunk.old), len(folds.hunk.new))


def _hideable_ranges(folds: HunkFolds, context: int) -> Iterator[Change]:
    """Yield the ranges of a hunk that rules 1 to 3 allow to be hidden."""
    steps = list(_steps(folds))
    near_edit = _within_context(steps, ("edit",), context)
    near_move = _within_context(steps, ("landmark", "moved"), context)

    def is_drawn(at: int) -> bool:
        return near_edit[at] or (near_move[at] and steps[at].role != "moved")

    runs = [
        [steps[at] for at in run]
        for drawn, run in groupby(range(len(steps)), is_drawn)
        if not drawn
    ]
    if len(runs) == 1 and len(runs[0]) == len(steps):
        yield folds.hunk.whole
        return
    continued = {is_new: _continued_lines(folds, is_new) for is_new in SIDES} if runs else {}
    for run in runs:
        starts, stops = [], []
        for at, step in enumerate(run):
            sides = [(step.lines.side(s), continued[s]) for s in SIDES if step.lines.side(s)]
            if not any(lines.start in inside for lines, inside in sides):
                starts.append(at)
            if not any(lines.stop in inside for lines, inside in sides):
                stops.append(at + 1)
        kept = run[starts[0] : stops[-1]] if starts and stops else []
        if any(step.role != "unchanged" for step in kept):
            yield kept[0].lines.through(kept[-1].lines)


def _within_context(steps: list[_Step], roles: tuple[str, ...], context: int) -> list[bool]:
    """Return for each step whether it has one of the roles, or is within `context` rows of one."""
    is_near = [step.role in roles for step in steps]
    for order in range(len(steps)), reversed(range(len(steps))):
        rows_left = 0
        for at in order:
            is_near[at] |= rows_left > 0
            rows_left = context if steps[at].role in roles else rows_left - steps[at].rows
    return is_near


def _steps(folds: HunkFolds) -> Iterator[_Step]:
    """Yield steps that cover the whole hunk, in the order in which they are drawn."""
    hunk = folds.hunk
    end = Change(len(hunk.old), len(hunk.old), len(hunk.new), len(hunk.new))
    # An edit can be cut at the corners of its pieces, and of its pairs of lines outside pieces.
    corners = {corner for p in folds.pieces for corner in (p[0::2], p[1::2])}
    for edit in folds.edits:
        for x, y in edit.pairs:
            if x not in folds.reasons[False] and y not in folds.reasons[True]:
                corners |= {(x, y), (x + 1, y + 1)}
    pending = sorted(corners, reverse=True)
    i = j = 0
    for top, bottom, left, right in *(edit.change for edit in folds.edits), end:
        for x, y in zip(range(i, top), range(j, left)):
            is_pinned = (False, x) in folds.pinned or (True, y) in folds.pinned
            yield _Step(Change(x, x + 1, y, y + 1), "edit" if is_pinned else "unchanged")
        cuts = [(top, left)]
        while pending and pending[-1] < (bottom, right):
            x, y = pending.pop()
            if x >= top and cuts[-1][1] <= y <= right:
                cuts.append((x, y))
        for (x1, y1), (x2, y2) in pairwise([*cuts, (bottom, right)]):
            yield from _changed_steps(folds, Change(x1, x2, y1, y2))
        i, j = bottom, right


def _changed_steps(folds: HunkFolds, lines: Change) -> Iterator[_Step]:
    """Yield some changed lines as one step, or as a step for each line if any of them moved."""
    _, bottom, left, _ = lines
    places = [(is_new, at) for is_new in SIDES for at in lines.side(is_new)]
    steps = [
        _Step(
            Change(bottom, bottom, at, at + 1) if is_new else Change(at, at + 1, left, left),
            _role_of_line(folds, is_new, at),
        )
        for is_new, at in places
    ]
    roles = {step.role for step in steps}
    if "moved" in roles:
        yield from steps
    elif "edit" in roles:
        yield _Step(lines, "edit")
    elif roles:
        yield _Step(lines, "landmark" if "landmark" in roles else "foldable")


def _role_of_line(
    folds: HunkFolds, is_new: bool, at: int
) -> Literal["edit", "landmark", "moved", "foldable"]:
    """Return the role that one removed or added line would have as a step of its own."""
    if (is_new, at) in folds.pinned:
        return "edit"
    if at in folds.reasons[is_new]:
        return "moved" if folds.reasons[is_new][at] == "moves" else "foldable"
    move = folds.analysis.moves(is_new).get(at)
    if move and at == (move.new if is_new else move.old).start:
        return "landmark" if move.old.keys[0] == move.new.keys[0] else "edit"
    return "landmark" if folds.hunk.lines(is_new)[at].isspace() else "edit"


def _continued_lines(folds: HunkFolds, is_new: bool) -> set[int]:
    """Return the lines of one side of a hunk above which a fold must not start or end.

    Those are the lines inside a piece, and in source code the later lines of a statement.
    """
    continued = {at for piece in folds.pieces for at in piece.side(is_new)[1:]}
    if language_of(folds.analysis.aligned.name).nesting not in ("braces", "indentation"):
        return continued
    code = [re.sub(_STRING_OR_COMMENT, _emptied, line).strip() for line in folds.hunk.lines(is_new)]
    continues = _continues_statement(code)
    for is_continued, group in groupby(range(len(code)), continues.__getitem__):
        lines = list(group)
        if is_continued and len(lines) < _LONGEST_STATEMENT:
            continued.update(lines)
        elif is_continued:
            continued.update(at for at in lines if not code[at - 1].endswith((",", ";")))
    return continued


def _emptied(found: re.Match[str]) -> str:
    """Return `""` in place of a string, and nothing in place of a comment."""
    return '""' if found[0][0] in "\"'" else ""


def _continues_statement(code: Sequence[str]) -> list[bool]:
    """Return for each line whether it continues the statement of the line above.

    `code` has stripped lines without comments or the contents of strings. A line continues a
    statement if its innermost open bracket is `(` or `[`, if the line above ends in a comma or an
    operator, or if it starts with an operator. A wrong guess only moves the edge of a fold.
    """
    continues: list[bool] = []
    brackets: list[str] = []
    above = ""  # the last line that has any code
    for line in code:
        is_bracketed = bool(brackets) and brackets[-1] != "{"
        has_operator = re.search(_UNFINISHED_END, above) or re.match(_CONTINUING_START, line)
        continues.append(bool(continues and (is_bracketed or has_operator)))
        for bracket in re.findall(r"[][(){}]", line):
            if bracket in "([{":
                brackets.append(bracket)
            elif brackets:
                brackets.pop()
            elif len(continues) > 1 and bracket != "}":
                continues[-1] = True  # the bracket was opened above the hunk
        if above.endswith("{") and line.endswith(",") and brackets[-1:] == ["{"]:
            continues[-1] = True  # the first field of a literal such as `Point {`
        above = line or above
    return continues
