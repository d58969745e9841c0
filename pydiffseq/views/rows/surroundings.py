"""What lies around a file's hunks: the whole text where there is one, else each hunk alone."""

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

# The first of so many changed lines that is not blank tells how deep the change lies.
_TELLING_LINES = 9


class Surroundings:
    """Quickest for hunks that are asked about in order."""

    def __init__(self, change: FileChange, options: ViewOptions) -> None:
        self.change, self._options = change, options
        self._whole = change.lines.whole()
        if self._whole and change.conflicts:
            self._whole = self._whole._replace(new=_with_one_side(self._whole.new, change))
        self._name = typical_name(change.language) if change.language else change.new.name
        self._headings = self._whole and Headings(self._whole.new, self._name)
        self._syntaxes: dict[bool, Syntax] = {}  # of the whole text, by `is_new`

    def roles(self, hunk: TextHunk, is_new: bool) -> RolesOf | None:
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
        """A hunk that seems to start inside a string or a comment gets a line that opens one."""
        lines = hunk.lines(is_new)
        opener = missing_opener(lines, language_of(self._name)) if hunk.start(is_new) else None
        if not opener:
            return self._syntax(lines, is_new).roles
        syntax = self._syntax([opener + "\n", *lines], is_new)
        return lambda at: syntax.roles(at + 1)

    def ends_file(self, hunk: TextHunk) -> bool:
        """Whether the hunk is known to reach the end of the new file."""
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
        """What encloses the hunk's first change, or its new line `at`."""
        first = hunk.changes[0] if hunk.changes else hunk.whole
        i1, i2, j1, j2 = first if at is None else Change(0, 0, at, at + 1)
        changed = (
            hunk.new[j1 : min(j2, j1 + _TELLING_LINES)]
            or hunk.old[i1 : min(i2, i1 + _TELLING_LINES)]
        )
        if hunk.conflict:
            changed = [*hunk.conflict.ours.lines, *hunk.conflict.theirs.lines][:_TELLING_LINES]
        if self._whole and self._headings:
            return self._headings.path(hunk.new_start - self._whole.start + j1, changed)
        return path_from_patch(hunk.heading, hunk.new, self._name, j1, changed)


def _with_one_side(lines: Sequence[str], change: FileChange) -> list[str]:
    """Markers are no code, and two sides may open one string twice. Blank lines stand in."""
    kept = list(lines)
    for conflict in change.conflicts:
        blank = ["\n"] * (len(conflict.lines) - len(conflict.ours.lines) - 1)
        kept[conflict.start : conflict.stop] = "\n", *conflict.ours.lines, *blank
    return kept
