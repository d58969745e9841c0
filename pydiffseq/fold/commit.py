"""Fold one commit: decide on whole files first, and then on the lines of the others."""

from collections import Counter
from collections.abc import Sequence

from ..compare.hunks import PatchText
from ..compare.model import FileChange
from ..detail.files import FileAnalysis, analyse_files
from ..syntax.languages import suffix_of
from .generated import why_generated
from .layout import ParsedFile, fold_layout
from .model import FoldedFile, HunkFolds, Repeat, Totals
from .moves import fold_moves
from .repeats import fold_repeats
from .selection import LEAST_FOLDED_LINES, LEAST_SAVED_ROWS, select_folds

# A long line is taken to need one row for each so many characters.
_CHARACTERS_PER_ROW = 160


def fold_commit(
    changes: Sequence[FileChange],
    kinds: frozenset[str],
    context: int,
    finds_moves: bool,
    attributes: Sequence[bool | None],
) -> list[FoldedFile]:
    """Return the files of a commit with their folds, in the same order.

    `kinds` names the kinds of fold to make. `attributes` has an entry for each file: True if git's
    attributes call it generated, False if it must not be treated so, and None if they do not say.

    1. Generated files and tables are set aside, so that their words are never compared.
    2. The other files are analysed together, which finds the moves between them.
    3. Each kind of fold gives a reason to the lines that it accounts for.
    4. Those lines are hidden wherever that leaves the rest readable and saves enough rows.
    """
    files = [_fold_whole(change, kinds, each, context) for change, each in zip(changes, attributes)]
    indexes = [at for at, file in enumerate(files) if not file.kind]
    analyses = analyse_files([changes[at] for at in indexes], context, finds_moves)
    for at, analysis in zip(indexes, analyses):
        if "deleted" in kinds and _is_plain_deletion(analysis, context):
            files[at] = FoldedFile(analysis, {}, "deleted")
        else:
            hunks = analysis.hunks if _may_fold(analysis.change) else []
            files[at] = FoldedFile(analysis, {hunk.aligned: HunkFolds(hunk) for hunk in hunks})
    repeats = _fold_lines(files, kinds, context)
    folded = sum((file.count_folded() for file in files), Counter[str]())
    if folded:
        shown = sum(file.count_drawn() for file in files)
        files[0] = files[0]._replace(repeats=repeats)
        files[-1] = files[-1]._replace(totals=Totals(shown, folded))
    return files


def _may_fold(change: FileChange) -> bool:
    """Return True if the file has changed lines, and is not part of a merge or a conflict."""
    hunks = change.content.given if isinstance(change.content, PatchText) else []
    is_merge = change.conflicts or change.unresolved or any(hunk.merge for hunk in hunks)
    return change.lines.differs and not is_merge


def _fold_whole(
    change: FileChange, kinds: frozenset[str], attribute: bool | None, context: int
) -> FoldedFile:
    """Return the file without hunks, and with its `kind` set if it is generated or a table."""
    file = FoldedFile(FileAnalysis(change, []), {})
    if not _may_fold(change):
        return file
    why = why_generated(change, attribute) if "generated" in kinds else None
    if why and _is_worth_folding(change, context):
        return file._replace(kind="generated", why=why)
    is_deleted = "deleted" in kinds and not change.new.exists
    if "tables" in kinds and not is_deleted and suffix_of(change.name) in ("csv", "tsv"):
        from ..tables.changes import compare_tables

        if table := compare_tables(change):
            return file._replace(kind="tables", table=table)
    return file


def _is_plain_deletion(file: FileAnalysis, context: int) -> bool:
    """Return True if the file was deleted, none of its lines moved, and it is worth folding.

    When a file is split or merged into others, the lines that did not move are what was lost.
    """
    change = file.change
    if change.new.exists or not _may_fold(change):
        return False
    return not any(hunk.old_moves for hunk in file.hunks) and _is_worth_folding(change, context)


def _is_worth_folding(change: FileChange, context: int) -> bool:
    """Return True if hiding all the file's lines would save enough rows."""
    rows = 0
    for hunk in change.lines.hunks(context):
        sides = hunk.old, hunk.new
        rows += max(sum(1 + len(line) // _CHARACTERS_PER_ROW for line in side) for side in sides)
        if rows > LEAST_SAVED_ROWS:
            return True
    return False


def _fold_lines(files: list[FoldedFile], kinds: frozenset[str], context: int) -> list[Repeat]:
    """Hide the foldable lines of these files, and return the repeats that are listed for them."""
    files = [file for file in files if file.hunks]
    parsed = [ParsedFile(file.file) for file in files]
    if "moves" in kinds:
        fold_moves(files, parsed)
    if "layout" in kinds:
        for file, own in zip(files, parsed):
            fold_layout(list(file.hunks.values()), own, context)
    candidates = fold_repeats(files, parsed) if "repeats" in kinds else []
    saved_rows = sum(select_folds(file.hunks.values(), context) for file in files)
    repeats = [repeat for repeat, places in candidates if any(p.is_hidden for p in places)]
    # The list of repeats and the commit's totals take rows too.
    saves_rows = saved_rows - len(repeats) - 1 >= LEAST_SAVED_ROWS
    if saves_rows and sum(file.count_folded().total() for file in files) >= LEAST_FOLDED_LINES:
        return repeats
    for file in files:
        for folds in file.hunks.values():
            folds.hidden.clear()
    return []
