"""The pass: from the files of one commit to what is folded in each."""

from collections import Counter
from collections.abc import Sequence

from ..compare.hunks import PatchText
from ..compare.model import FileChange
from ..detail.files import FileAnalysis, analyse_files
from ..syntax.languages import suffix_of
from .generated import why_generated
from .layout import fold_layout
from .meaning import MaskedFile
from .model import FoldedFile, HunkFolds, Repeat, Totals
from .moves import fold_moves
from .repeats import fold_repeats


def fold_commit(
    changes: Sequence[FileChange],
    kinds: frozenset[str],
    context: int,
    finds_moves: bool,
    attributes: Sequence[bool | None],
) -> list[FoldedFile]:
    """The files with their folds. `attributes` say for each whether git calls it generated.

    1. Whole files are decided first, so that they are never marked.
    2. The rest are analysed together, with the deleted files, from which lines may have moved.
    3. Each kind in turn gives a reason to lines that have none yet.
    """
    files = [_decided(change, kinds, each) for change, each in zip(changes, attributes)]
    indexes = [at for at, file in enumerate(files) if file.kind in (None, "deleted")]
    analyses = analyse_files([changes[at] for at in indexes], context, finds_moves)
    for at, analysis in zip(indexes, analyses):
        hunks = analysis.hunks if _may_fold(analysis.change) and not files[at].kind else []
        folds = {hunk.aligned: HunkFolds(hunk) for hunk in hunks}
        files[at] = files[at]._replace(file=analysis, hunks=folds)
    repeats = _fold_lines(files, kinds)
    folded = sum((file.count_folded() for file in files), Counter[str]())
    if folded:
        total = sum(change.lines.added + change.lines.removed for change in changes)
        files[0] = files[0]._replace(repeats=repeats)
        files[-1] = files[-1]._replace(totals=Totals(total - folded.total(), folded))
    return files


def _may_fold(change: FileChange) -> bool:
    """Whether a file has changed lines, and is no part of a merge."""
    hunks = change.content.given if isinstance(change.content, PatchText) else []
    is_merge = change.conflicts or change.unresolved or any(hunk.merge for hunk in hunks)
    return change.lines.differs and not is_merge


def _decided(change: FileChange, kinds: frozenset[str], attribute: bool | None) -> FoldedFile:
    """The file, with no hunks yet, and with the kind of fold that takes all of it, if one does."""
    file = FoldedFile(FileAnalysis(change, []), {})
    if not _may_fold(change):
        return file
    if "generated" in kinds and (why := why_generated(change, attribute)):
        return file._replace(kind="generated", why=why)
    if "deleted" in kinds and not change.new.exists:
        return file._replace(kind="deleted")
    if "tables" in kinds and suffix_of(change.name) in ("csv", "tsv"):
        from ..tables.changes import compare_tables

        if table := compare_tables(change):
            return file._replace(kind="tables", table=table)
    return file


def _fold_lines(files: list[FoldedFile], kinds: frozenset[str]) -> list[Repeat]:
    """Give reasons to the lines of these files, and return the repeats that are among them."""
    masked = [MaskedFile(file.file) for file in files]
    if "moves" in kinds:
        fold_moves(files, masked)
    if "layout" in kinds:
        for file, own in zip(files, masked):
            for folds in file.hunks.values():
                fold_layout(folds, own)
    repeats = fold_repeats(files) if "repeats" in kinds else []
    for file in files:
        for folds in file.hunks.values():
            folds.fold_realigned_lines()
    return repeats
