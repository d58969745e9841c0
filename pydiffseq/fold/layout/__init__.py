"""Layout folds: lines whose formatting changed, but whose meaning did not."""

from collections.abc import Sequence

from ..meaning import MaskedFile
from ..model import HunkFolds
from .pieces import fold_hunk


class ParsedFile(MaskedFile):
    def may_reindent(self, line: int, is_new: bool) -> bool:
        """Return True if the indentation of this line of the file is known to mean nothing."""
        text = self.around(self._file.hunks[0].hunk, is_new)
        return bool(
            text and self.grammar and not self.grammar.stands_alone and text.may_shift(line)
        )


def fold_layout(hunks: Sequence[HunkFolds] | HunkFolds, parsed: MaskedFile) -> None:
    """Fold the lines of a file's hunks whose formatting alone changed."""
    for folds in [hunks] if isinstance(hunks, HunkFolds) else hunks:
        fold_hunk(folds, parsed)
