"""Analyse whole files, in batches so that a block that moved between files can be found."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, Protocol, TypeVar

from ..compare.comparison import Comparison
from ..compare.hunks import PatchText, TextHunk
from ..compare.model import FileChange, OtherText
from .analysis import AlignedHunk, HunkAnalysis

# The files of a commit are held back, up to these limits, to find the moves between them. The
# limits are fixed, so a commit looks the same wherever it appears in a log.
MOST_BATCH_LINES, _MOST_BATCH_FILES = 20_000, 5000
# A block with fewer lines than this is never a move between files.
_LEAST_BLOCK = 3


class _HasLines(Protocol):
    """A FileChange, or a file of a patch that has not been decoded yet."""

    @property
    def lines(self) -> Comparison | PatchText: ...


_File = TypeVar("_File", bound=_HasLines)


class FileAnalysis(NamedTuple):
    """A changed file, with the analysis of each hunk that is to be shown."""

    change: FileChange
    hunks: list[HunkAnalysis]


def analyse_file(
    change: FileChange, context: int, finds_moves: bool, keeps_signs: bool = False
) -> FileAnalysis:
    """Return the analysis of a single file. The arguments are as for `analyse_files`."""
    return analyse_files([change], context, finds_moves, keeps_signs)[0]


def analyse_files(
    changes: Sequence[FileChange], context: int, finds_moves: bool, keeps_signs: bool = False
) -> list[FileAnalysis]:
    """Return an analysis of each file, with hunks that have `context` lines of context.

    If `finds_moves` is true, moved blocks are found within and between the files. If `keeps_signs`
    is true, no context line will be drawn as changed, for output that must keep each line's `+`,
    `-` or space.
    """
    aligned = [
        [AlignedHunk(hunk, change, keeps_signs) for hunk in shown_hunks(change, context)]
        for change in changes
    ]
    analyses = iter(analyse_hunks([hunk for hunks in aligned for hunk in hunks], finds_moves))
    return [
        FileAnalysis(change, [next(analyses) for _ in hunks])
        for change, hunks in zip(changes, aligned)
    ]


def shown_hunks(change: FileChange, context: int) -> Iterator[TextHunk]:
    """Return an iterator over the hunks to show for a file, with one for each conflict."""
    if not change.conflicts:
        return change.lines.hunks(context)
    from .conflict_hunks import hunks_around_conflicts

    return hunks_around_conflicts(change, context)


def analyse_hunks(hunks: list[AlignedHunk], finds_moves: bool) -> list[HunkAnalysis]:
    """Return an analysis of each hunk, with the moves among them all if `finds_moves` is true."""
    analyses = [HunkAnalysis(hunk, {}, {}) for hunk in hunks]
    if finds_moves:
        _add_moves(analyses)
    return analyses


def _add_moves(analyses: list[HunkAnalysis]) -> None:
    """Find the moves among these hunks and record them in place, skipping merges and conflicts."""
    from .moves import find_moves

    by_hunk = {
        analysis.aligned: analysis
        for analysis in analyses
        if not (analysis.hunk.merge or analysis.hunk.conflict)
    }
    for move in find_moves(list(by_hunk)):
        for aligned, is_new, start, stop in move.old, move.new:
            by_hunk[aligned].moves(is_new).update(dict.fromkeys(range(start, stop), move))


def in_batches(
    items: Iterable[_File | OtherText], finds_moves: bool, whole: bool
) -> Iterator[list[_File] | OtherText]:
    """Yield lists of files to analyse together, and any other text between them, in order.

    Other text, such as the next commit's header, ends a batch, and so do the limits on its size. If
    `whole` is true, nothing else does. Otherwise a file starts a batch of several only if
    `finds_moves` is true and the file changes enough lines for a move; any other is yielded at
    once.
    """
    held: list[_File] = []
    lines = 0
    for item in items:
        if not isinstance(item, OtherText):
            size = item.lines.added + item.lines.removed
            if held and lines + size > MOST_BATCH_LINES:
                yield held
                held, lines = [], 0
            held.append(item)
            lines += size
            has_room = len(held) < _MOST_BATCH_FILES and lines < MOST_BATCH_LINES
            if has_room and (whole or (finds_moves and _may_move(held[0]))):
                continue
        if held:
            yield held
            held, lines = [], 0
        if isinstance(item, OtherText):
            yield item
    if held:
        yield held


def _may_move(change: _HasLines) -> bool:
    """Return True if a file removes or adds enough lines for a move between files."""
    return max(change.lines.added, change.lines.removed) >= _LEAST_BLOCK
