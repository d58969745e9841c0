"""Layout folds: lines whose formatting changed, but whose meaning is proved to be the same.

A cheap comparison of the text decides whether a file is worth parsing. If it is, both versions are
parsed with tree-sitter (parsing.py) and turned into tokens (tokens.py), leaving out the punctuation
that the language makes optional (grammars.py, rules.py). Runs of lines with equal tokens
(pieces.py) are folded if the code around them is still read in the same way (proof.py). The words
of comments and documents may move between lines only in a real re-flow (prose.py).
"""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from ...compare.hunks import TextHunk
from ...detail.edits import Edit
from ...detail.files import FileAnalysis
from ...engine.runs import Change
from ...syntax.languages import base_names, language_of
from ...syntax.lexers import typical_name
from ..model import HunkFolds
from ..selection import is_worth_proving
from .grammars import GRAMMARS
from .pieces import PieceFinder, Side

if TYPE_CHECKING:
    from .proof import Proof

# In characters, for each version of a file.
LARGEST_FILE = 1_000_000
_PROSE_LANGUAGES = ("markdown", "rst", "asciidoc", "text")
# Whitespace, optional punctuation and comment prefixes: all that a layout fold can hide.
_FORMATTING = b" \t\r\n,;()'\"\\#/*!"


class ParsedFile:
    """A changed file, which is read and parsed only when a proof about it is needed."""

    def __init__(self, file: FileAnalysis) -> None:
        self._file = file

    @cached_property
    def language(self) -> str | None:
        """The name of the file's language, or None if it gets no layout folds."""
        change = self._file.change
        name = typical_name(change.language) if change.language else change.name
        language = language_of(name).name
        # In a template such as `a.py.j2`, the surrounding text may give whitespace a meaning.
        is_template = len(list(base_names(name))) > 1
        is_supported = language in GRAMMARS or language in _PROSE_LANGUAGES
        return language if is_supported and not is_template else None

    @cached_property
    def proof(self) -> "Proof | None":
        """The prover for this file, or None if it is unsupported, incomplete or too large."""
        whole = self._file.change.lines.whole() if self.language else None
        if not (self.language and whole) or whole.start:
            return None
        if any(sum(map(len, lines)) > LARGEST_FILE for lines in (whole.old, whole.new)):
            return None
        from .proof import Proof

        return Proof(whole, [each.hunk for each in self._file.hunks], self.language)

    def may_reindent(self, line: int, is_new: bool) -> bool:
        """Return True if the indentation of a line in a hunk is proved to have no meaning.

        `line` counts from 0 at the top of the file.
        """
        return bool(self.proof and self.proof.may_reindent(line, is_new))

    def area(self, line: int, column: int, is_new: bool) -> str | None:
        """Return "code", "string" or "comment" for a character, or None if no syntax tree says.

        `line` and `column` count from 0, in the whole file and in characters. Regular expressions,
        JSX text and all of a template string count as strings.
        """
        return self.proof.area(line, column, is_new) if self.proof else None


def fold_layout(hunks: Sequence[HunkFolds], parsed: ParsedFile, context: int = 3) -> None:
    """Fold the lines in a file's hunks that are proved to differ only in their formatting.

    The file is parsed only if enough lines would then be hidden, given that a view keeps `context`
    lines around each real edit.
    """
    if not parsed.language:
        return
    candidates = [_candidates(folds) for folds in hunks]
    if not is_worth_proving(hunks, candidates, context) or not parsed.proof:
        return
    for folds, own in zip(hunks, candidates):
        if own:
            for piece in _foldable(folds, parsed.proof.pieces(folds.hunk, folds.edits)):
                folds.fold(piece, "layout")


def _candidates(folds: HunkFolds) -> list[Change]:
    """Return the pieces of a hunk that might be folded, judging by their text alone."""
    hunk = folds.hunk
    if not any(_may_have_piece(hunk, edit) for edit in folds.edits):
        return []
    old, new = (Side(list(map(_unformatted, lines))) for lines in (hunk.old, hunk.new))
    return _foldable(folds, PieceFinder(folds.edits, old, new).pieces())


def _unformatted(line: str) -> bytes:
    """Return the line without any character that formatting could add or remove."""
    return line.encode(errors="replace").translate(None, _FORMATTING)


def _may_have_piece(hunk: TextHunk, edit: Edit) -> bool:
    """Return True if the edit is only blank lines, or if a line's text is in the line opposite."""
    if not edit.pairs:
        return all(map(str.isspace, (*hunk.old[edit.change.old], *hunk.new[edit.change.new])))
    texts = ((_unformatted(hunk.old[x]), _unformatted(hunk.new[y])) for x, y in edit.pairs)
    return any(was in now or now in was for was, now in texts)


def _foldable(folds: HunkFolds, pieces: Iterable[Change]) -> list[Change]:
    """Return the pieces to fold, leaving out any with a line that is moved or already folded.

    A piece whose lines were only added or only removed, such as a blank line, is kept only if all
    the rest of its edit is folded too. Otherwise new code would have holes.
    """
    free = list(filter(folds.is_free, pieces))
    covered = [{at for piece in free for at in piece.side(is_new)} for is_new in (False, True)]
    # The lines of the edits that will still be drawn, at least in part.
    drawn: set[tuple[bool, int]] = set()
    for edit in folds.edits:
        lines = _lines_of(edit.change)
        if not all(at in covered[is_new] for is_new, at in lines):
            drawn.update(lines)
    return [p for p in free if (p.removed and p.added) or drawn.isdisjoint(_lines_of(p))]


def _lines_of(change: Change) -> list[tuple[bool, int]]:
    """Return (is_new, index) for each old and new line of the change."""
    return [(is_new, at) for is_new in (False, True) for at in change.side(is_new)]
