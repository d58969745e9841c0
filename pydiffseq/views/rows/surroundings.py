"""Syntax roles and headings for a file's hunks.

Both depend on the text above a hunk. They use the whole file where it is available, and otherwise
make do with the hunk alone, as for a patch from outside a repository.
"""

from collections.abc import Sequence

from ...compare.hunks import TextHunk
from ...compare.model import FileChange
from ...engine.runs import Change
from ...syntax.comments import missing_opener
from ...syntax.headings import Headings, path_from_patch
from ...syntax.highlighting import RememberingSyntax, Syntax
from ...syntax.languages import language_of
from ...syntax.lexers import typical_name
from ..options import ViewOptions
from .spans import RolesOf

# The indentation of a change is taken from the first non-blank line among this many.
_SAMPLED_LINES = 9


class Surroundings:
    """Answers questions about one file's hunks. It is quickest if they are asked in order."""

    def __init__(self, change: FileChange, options: ViewOptions) -> None:
        self.change, self._options = change, options
        self._whole = change.lines.whole()
        if self._whole and change.conflicts:
            self._whole = self._whole._replace(new=_with_one_side(self._whole.new, change))
        self._name = typical_name(change.language) if change.language else change.new.name
        self._headings = self._whole and Headings(self._whole.new, self._name)
        self._syntaxes: dict[bool, Syntax] = {}  # of the whole text, by `is_new`

    def roles(self, hunk: TextHunk, is_new: bool) -> RolesOf | None:
        """Return a function from a line's index in one side of the hunk to its syntax roles.

        Returns None if syntax colour is off, or if the whole file is available and has no lexer.
        """
        if not self._options.syntax:
            return None
        lines = self._whole and (self._whole.new if is_new else self._whole.old)
        if not (self._whole and lines):
            return self._roles_from_hunk(hunk, is_new)
        if is_new not in self._syntaxes:
            self._syntaxes[is_new] = self._syntax(lines, is_new)
        syntax, above = self._syntaxes[is_new], hunk.start(is_new) - self._whole.start
        return (lambda at: syntax.roles(above + at)) if syntax.has_lexer else None

    def _roles_from_hunk(self, hunk: TextHunk, is_new: bool) -> RolesOf:
        """Return the same function as `roles`, lexing the hunk alone.

        If the hunk seems to start inside a string or a comment, the lexer is first given a line
        that opens one.
        """
        lines = hunk.lines(is_new)
        opener = missing_opener(lines, language_of(self._name)) if hunk.start(is_new) else None
        if not opener:
            return self._syntax(lines, is_new).roles
        syntax = self._syntax([opener + "\n", *lines], is_new)
        return lambda at: syntax.roles(at + 1)

    def ends_file(self, hunk: TextHunk) -> bool:
        """Return True if the hunk is known to reach the end of the new file.

        Without the whole file, the evidence is a hunk with context above its changes and none
        below.
        """
        if self._whole:
            return hunk.new_start + len(hunk.new) == self._whole.start + len(self._whole.new)
        if hunk.part_of or not hunk.changes:
            return False
        last = hunk.changes[-1]
        has_context = hunk.changes[0].new_start > 0 or not self.change.old.exists
        return has_context and last.new_stop == len(hunk.new)

    def _syntax(self, lines: Sequence[str], is_new: bool) -> Syntax:
        old, new = self.change.old.name, self.change.new.name
        kind = RememberingSyntax if self._options.is_redrawn else Syntax
        opaque = self._headings.opaque if self._headings else None
        return kind(lines, [new, old] if is_new else [old, new], self.change.language, opaque)

    def path(self, hunk: TextHunk, at: int | None = None) -> list[str]:
        """Return the labels of the scopes that enclose the hunk's first change, outermost first.

        With `at`, use the new line at that index of the hunk instead.
        """
        first = hunk.changes[0] if hunk.changes else hunk.whole
        i1, i2, j1, j2 = first if at is None else Change(0, 0, at, at + 1)
        changed = (
            hunk.new[j1 : min(j2, j1 + _SAMPLED_LINES)]
            or hunk.old[i1 : min(i2, i1 + _SAMPLED_LINES)]
        )
        if hunk.conflict:
            changed = [*hunk.conflict.ours.lines, *hunk.conflict.theirs.lines][:_SAMPLED_LINES]
        if self._whole and self._headings:
            return self._headings.path(hunk.new_start - self._whole.start + j1, changed)
        return path_from_patch(hunk.heading, hunk.new, self._name, j1, changed)


def _with_one_side(lines: Sequence[str], change: FileChange) -> list[str]:
    """Return the lines with each conflict reduced to our side, padded with blank lines.

    Conflict markers are not code, and two sides may open the same string twice, which would confuse
    the lexer. The padding keeps the line numbers.
    """
    kept = list(lines)
    for conflict in change.conflicts:
        blank = ["\n"] * (len(conflict.lines) - len(conflict.ours.lines) - 1)
        kept[conflict.start : conflict.stop] = "\n", *conflict.ours.lines, *blank
    return kept
