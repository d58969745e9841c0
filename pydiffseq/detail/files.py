"""Analysing whole files, alone or in batches between whose files blocks may move."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, Protocol, TypeVar

from ..compare.comparison import Comparison
from ..compare.hunks import PatchText, TextHunk
from ..compare.model import FileChange, OtherText
from .analysis import AlignedHunk, HunkAnalysis

# The files of one commit are held back, up to so many, to see where their lines went. The limits
# are the same for every commit, so that each looks the same wherever it stands in a log.
MOST_BATCH_LINES, _MOST_BATCH_FILES = 20_000, 5000
# In lines. A smaller block is no move between files, so its file need not wait.
_LEAST_BLOCK = 3


class _HasLines(Protocol):
    """A file's change, or a patch's file that is not yet decoded."""

    @property
    def lines(self) -> Comparison | PatchText: ...


_File = TypeVar("_File", bound=_HasLines)


class FileAnalysis(NamedTuple):
    change: FileChange
    hunks: list[HunkAnalysis]


def analyse_file(
    change: FileChange, context: int, finds_moves: bool, keeps_signs: bool = False
) -> FileAnalysis:
    return analyse_files([change], context, finds_moves, keeps_signs)[0]


def analyse_files(
    changes: Sequence[FileChange], context: int, finds_moves: bool, keeps_signs: bool = False
) -> list[FileAnalysis]:
    """The hunks of each file, with the moves within and between the files."""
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
    if not change.conflicts:
        return change.lines.hunks(context)
    from .conflict_hunks import hunks_around_conflicts

    return hunks_around_conflicts(change, context)


def analyse_hunks(hunks: list[AlignedHunk], finds_moves: bool) -> list[HunkAnalysis]:
    analyses = [HunkAnalysis(hunk, {}, {}) for hunk in hunks]
    if finds_moves:
        _add_moves(analyses)
    return analyses


def _add_moves(analyses: list[HunkAnalysis]) -> None:
    from .moves.judging import find_moves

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
    """The files that are analysed together. Other text, such as the next commit, ends a batch.

    Unless a commit is wanted `whole`, a file waits for others only if lines may move between them.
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
    return max(change.lines.added, change.lines.removed) >= _LEAST_BLOCK
