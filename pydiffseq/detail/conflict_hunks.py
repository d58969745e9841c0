"""Turn a file with merge conflicts into hunks, and each conflict into ordinary diffs."""

from collections.abc import Iterator

from ..compare.comparison import compare
from ..compare.conflicts import Conflict, Section
from ..compare.hunks import PatchText, TextHunk
from ..compare.model import FileChange
from ..engine.runs import Change
from ..text.encodings import BOM


def hunks_around_conflicts(file: FileChange, context: int) -> Iterator[TextHunk]:
    """Yield the file's hunks in order, cut so that each conflict is a hunk of its own.

    A file that has conflicts but no diff gets `context` unchanged lines around each conflict.
    """
    hunks = list(file.lines.hunks(context)) or list(_context_hunks(file, context))
    conflicts = list(reversed(file.conflicts))
    done = 0  # the new line at which the last conflict that was yielded ends
    for hunk in hunks:
        # Skip the new lines of this hunk that belong to a conflict which was already yielded.
        i, j = 0, min(max(0, done - hunk.new_start), len(hunk.new))
        while conflicts and conflicts[-1].start < hunk.new_start + len(hunk.new):
            conflict = conflicts.pop()
            start = conflict.start - hunk.new_start
            yield from _parts_outside_conflict(hunk, i, j, start)
            yield _as_hunk(conflict, hunk.heading)
            i, done = _old_index(hunk, start), conflict.stop
            j = min(done - hunk.new_start, len(hunk.new))
        yield from _parts_outside_conflict(hunk, i, j, len(hunk.new), is_last=True)


def _context_hunks(file: FileChange, context: int) -> Iterator[TextHunk]:
    """Yield hunks with no changes that cover the conflicts and `context` lines around them.

    Conflicts whose context would touch or overlap share one hunk.
    """
    whole = file.lines.whole()
    lines = whole.new if whole else ()
    spans: list[range] = []
    for conflict in file.conflicts:
        start, stop = max(0, conflict.start - context), min(len(lines), conflict.stop + context)
        if spans and start <= spans[-1].stop:
            start = spans.pop().start
        spans.append(range(start, stop))
    for span in spans:
        part = lines[span.start : span.stop]
        yield TextHunk(span.start, span.start, part, part, [])


def _as_hunk(conflict: Conflict, heading: str) -> TextHunk:
    """Return a hunk that holds the conflict's lines, markers included, as added lines."""
    added = [Change(0, 0, 0, len(conflict.lines))]
    start = conflict.start
    return TextHunk(start, start, [], conflict.lines, added, heading=heading, conflict=conflict)


def _old_index(hunk: TextHunk, j: int) -> int:
    """Return how many of the hunk's old lines are drawn above its new line j."""
    shift = 0
    for change in hunk.changes:
        if j < change.new_start:
            break
        if j < change.new_stop:
            return change.old_stop if j > change.new_start else change.old_start
        shift = change.old_stop - change.new_stop
    return j + shift


def _parts_outside_conflict(
    hunk: TextHunk, i: int, j: int, stop: int, is_last: bool = False
) -> Iterator[TextHunk]:
    """Yield the part of the hunk from new line j up to new line `stop`, if it is not empty.

    Removed lines from old line i on that fell inside the preceding conflict are yielded first, so
    that they are not lost. If `is_last`, the part extends to the last old line of the hunk.
    """
    top, bottom = _old_index(hunk, j), len(hunk.old) if is_last else _old_index(hunk, stop)
    for change in hunk.changes:
        if max(change.old_start, i) < min(change.old_stop, top):
            removed = Change(max(change.old_start, i), min(change.old_stop, top), 0, 0)
            part = hunk.part(
                removed._replace(new_start=change.new_start, new_stop=change.new_start)
            )
            yield part._replace(is_continued=bool(j) or not part.old_start)
    if top < bottom or j < stop:
        yield hunk.part(Change(top, bottom, j, stop))


def diffs_of(conflict: Conflict, file: FileChange) -> list[FileChange]:
    """Return the diffs from the base to our side and to their side.

    If the conflict has no base, the list holds only the diff from our side to theirs.
    """
    if conflict.base is None:
        return [_diff(conflict.ours, conflict.theirs, file)]
    return [_diff(conflict.base, side, file) for side in (conflict.ours, conflict.theirs)]


def _diff(old: Section, new: Section, file: FileChange) -> FileChange:
    """Return the diff of two conflict sections as one hunk, with the file's line numbers."""
    a, b = list(old.lines), list(new.lines)
    if a and b and a[0].startswith(BOM) and b[0].startswith(BOM):
        a[0], b[0] = a[0][1:], b[0][1:]
    changes = compare(a, b, file.rules, lines=True).changes
    numbering = old.line_numbers, new.line_numbers
    hunk = TextHunk(old.start or 0, new.start or 0, a, b, changes, numbering=numbering)
    return file._replace(content=PatchText([hunk]), conflicts=())
