"""What lies around a file's hunks: the whole text where there is one, else each hunk alone."""

from collections.abc import Callable, Sequence

from ..compare.hunks import TextHunk
from ..compare.model import FileChange
from ..syntax.headings import Headings
from ..syntax.highlighting import Roles, Syntax
from .options import ViewOptions

# The roles of a line, by its index in a hunk's side.
RolesOf = Callable[[int], Roles]


class Surroundings:
    """Hunks must be asked about in order."""

    def __init__(self, change: FileChange, options: ViewOptions) -> None:
        self._names, self._options = (change.new.name, change.old.name), options
        self._whole = whole = change.lines.whole()
        if whole:
            self._headings = Headings(whole.new, change.new.name)
            self._syntax = self._lexers(whole.old, whole.new)

    def _lexers(self, old: Sequence[str], new: Sequence[str]) -> tuple[Syntax, Syntax] | None:
        if not self._options.syntax:
            return None
        language = self._options.language
        return Syntax(old, self._names[::-1], language), Syntax(new, self._names, language)

    def roles(self, hunk: TextHunk) -> tuple[RolesOf, RolesOf] | None:
        if not self._whole:
            lexers = self._lexers(hunk.old, hunk.new)
            return lexers and (lexers[0].roles, lexers[1].roles)
        if not self._syntax or not any(side.has_lexer for side in self._syntax):
            return None
        old, new = self._syntax
        i, j = hunk.old_start - self._whole.start, hunk.new_start - self._whole.start
        return lambda at: old.roles(i + at), lambda at: new.roles(j + at)

    def path(self, hunk: TextHunk, at: int | None = None) -> list[str]:
        """What encloses the hunk's first change, or its new line `at`."""
        i1, i2, j1, j2 = hunk.changes[0] if at is None else (0, 0, at, at + 1)
        changed = hunk.new[j1 : min(j2, j1 + 9)] or hunk.old[i1 : min(i2, i1 + 9)]
        if self._whole:
            return self._headings.path(hunk.new_start - self._whole.start + j1, changed)
        # The patch's heading is a line from above the hunk, and is judged like any other.
        above = [hunk.heading + "\n"] if hunk.heading else []
        found = Headings([*above, *hunk.new], self._names[0]).path(len(above) + j1, changed)
        return found or [hunk.heading] * len(above)
