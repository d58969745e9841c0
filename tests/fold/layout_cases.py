"""Ask which lines are proved to be layout, before a view decides what is worth a fold."""

from pydiffseq.compare.files import compare_files
from pydiffseq.compare.model import File
from pydiffseq.compare.rules import DEFAULT_RULES
from pydiffseq.detail.files import analyse_file
from pydiffseq.fold.layout import ParsedFile
from pydiffseq.fold.model import HunkFolds


def analysed(name, old, new, context=3):
    change = compare_files(File(name), File(name), old, new, DEFAULT_RULES, "text")
    return analyse_file(change, context, finds_moves=False)


def unproved(name, old, new, context=3):
    """Return the changed lines that are not proved to be layout, old ones first in each edit."""
    file = analysed(name, old, new, context)
    proof, left = ParsedFile(file).proof, []
    for folds in map(HunkFolds, file.hunks):
        pieces = list(proof.pieces(folds.hunk, folds.edits)) if proof else []
        proved = {(side, at) for piece in pieces for side in (0, 1) for at in piece.side(side)}
        for edit in folds.edits:
            for side in 0, 1:
                lines = folds.hunk.lines(side)
                left += [lines[at] for at in edit.change.side(side) if (side, at) not in proved]
    return left
