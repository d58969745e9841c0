"""Find the places of a hunk that could be repeats, and tell which area of the file each is in."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from ..compare.model import FileChange
from ..engine.runs import Change
from ..syntax.languages import language_of, suffix_of
from ..text.tokens import has_word, indentation
from .layout import ParsedFile
from .model import SIDES, HunkFolds
from .replacements import find_replacements, texts_of

# These mean an import in any language. `import.meta.hot.accept()` and `import(name)` are code.
_IMPORT = (
    r"import(?: +[\w*\"'.]| *\{)[^;]*|from \S+ import [^;]+|#\s*(?:include|import) *[<\"].*[>\"]"
)
_REQUIRE = r"(?:(?:const|let|var) [\w{}, ]+ = )?require(?:_relative)?[ (]['\"][^'\"]*['\"]\)?"
# These mean an import only in their own language: `use prod;` is a statement in SQL.
_OWN_IMPORTS = {
    "rust": r"(?:pub )?use [\w:]+(?:\{[^;]*\}|\*| as \w+)?|extern crate \w+",
    "perl": r"use [\w:]+",
    "csharp": r"using (?:static )?[\w.]+",
    "go": r'(?!return )(?:[\w.]+ )?"[\w./-]+"',
    **dict.fromkeys(["javascript", "jsx", "typescript", "tsx", "ruby", "lua", "php"], _REQUIRE),
}
_INCLUDED_FILE = r"\s*#\s*(?:include|import)\s*<"
_DATA_SUFFIXES = "html", "xml", "svg", "csv", "tsv"
# A comment that a tool reads applies to the code beside it, so its position is part of the edit.
# Many have no space after the comment mark, such as `//export`, `#[Route]` and SQL's `/*+ hint */`.
_DIRECTIVE = (
    r"(?i)\b(?:type|fmt|pylint|pyright|pragma|isort|mypy|ruff|go|rubocop|output):|\+build|noqa"
    r"|nosec|lint|@ts-|ignore|disable|suppress|clang-format|fall.?thr|NOSONAR|noinspection"
    r"|nosemgrep|^\s*(?://\w|#[\w\[!]|/\*\+)"
)

Replacement = tuple[str, str]  # the old text and the new


class Place(NamedTuple):
    """An edited line, or a block of whole lines, with the replacements that make up its edit."""

    change: FileChange
    file: ParsedFile
    folds: HunkFolds
    lines: Change
    replacements: list[Replacement]
    spans: list[Change]  # the character offsets of each replacement; empty for a block

    @property
    def old_line(self) -> int:
        """Return the index of the place's first line in the old file."""
        return self.folds.hunk.old_start + self.lines.old_start

    @property
    def is_hidden(self) -> bool:
        """Return True if the place lies in a hidden range."""
        is_new = bool(self.lines.added)
        first = self.lines.side(is_new).start
        return any(first in lines.side(is_new) for lines in self.folds.hidden)


def places_in(change: FileChange, file: ParsedFile, folds: HunkFolds) -> Iterator[Place]:
    """Yield each pair of edited lines, and each block between pairs, that no other fold took.

    One line that replaces another counts as a pair even if they share no word, as when a renamed
    argument stands alone on its line.
    """
    old, new = folds.hunk.old, folds.hunk.new
    for edit in folds.edits:
        top, bottom, left, right = edit.change
        corners = [(x + after, y + after) for x, y in edit.pairs for after in (0, 1)]
        for (i, j), (x, y) in pairwise([(top, left), *corners, (bottom, right)]):
            lines = Change(i, x, j, y)
            if (i, j) == (x, y) or not folds.is_free(lines):
                continue
            was, now = "".join(old[lines.old]), "".join(new[lines.new])
            if lines.removed == lines.added == 1 and was.strip() and now.strip():
                marks = edit.old_marks[i - top] or [], edit.new_marks[j - left] or []
                spans = find_replacements(was, now, *marks)
                replacements = [texts_of(span, was, now) for span in spans]
                yield Place(change, file, folds, lines, replacements, spans)
            else:
                yield Place(change, file, folds, lines, [(was, now)], [])


def is_imports_or_comments(place: Place) -> bool:
    """Return True if a block has only imports, comments and blank lines, and changes some word.

    A comment does not count if a tool reads it, as with `# noqa`, if a backslash joins it to
    another line, or if it opens or closes a `/* ... */` around lines outside the block.
    """
    (old_text, new_text), hunk = place.replacements[0], place.folds.hunk
    if not has_word(old_text + new_text) or old_text.split() == new_text.split():
        return False
    if old_text.count("/*") - old_text.count("*/") != new_text.count("/*") - new_text.count("*/"):
        return False
    own = _OWN_IMPORTS.get(language_of(place.folds.analysis.aligned.name).name, _IMPORT)
    for is_new in SIDES:
        for at in place.lines.side(is_new):
            line = hunk.lines(is_new)[at]
            above = hunk.lines(is_new)[at - 1] if at else ""
            if any(each.rstrip().endswith("\\") for each in (above, line)):
                return False
            if line.isspace():
                continue
            if _area_at(place, is_new, at, indentation(line)) == "comments":
                # Code may follow the end of a block comment.
                is_harmless = not re.search(rf"{_DIRECTIVE}|\*/\s*\S", line)
            else:
                # Go's imports start with a string, so the area is taken at the start of the line.
                is_import = re.fullmatch(f"(?:{_IMPORT}|{own});?", line.strip())
                is_harmless = bool(is_import) and _area_at(place, is_new, at, 0) == "code"
            if not is_harmless:
                return False
    return True


def area_of(place: Place, span: Change | None) -> str:
    """Return the area in which a replacement starts: in the new line, unless it only removes.

    `span` is None for a block of whole lines, which always counts as "code".
    """
    if span is None:
        return "code"  # a block's text shows whether it is an import or a comment
    is_new = bool(span.added)
    return _area_at(place, is_new, place.lines.side(is_new).start, span.side(is_new).start)


def _area_at(place: Place, is_new: bool, at: int, column: int) -> str:
    """Return "code", "strings", "comments", "data" or "prose" for one character of a hunk's line.

    Source code is judged by its syntax tree. Without one, the hunk's quotes and comment prefixes
    decide. In a data file such as JSON or YAML, everything outside comments is "data".
    """
    aligned, hunk = place.folds.analysis.aligned, place.folds.hunk
    language = language_of(aligned.name)
    if language.nesting == "titles":
        return "prose"
    is_data = language.nesting in ("keys", "sections") or suffix_of(aligned.name) in _DATA_SUFFIXES
    # C has only simple strings, so it is not worth a parse.
    needs_tree = not is_data and language.name not in ("c", "c-header")
    found = place.file.area(hunk.start(is_new) + at, column, is_new) if needs_tree else None
    if found:
        return found if found == "code" else found + "s"
    line, comments = hunk.lines(is_new)[at], aligned.token_rules.comments
    assert comments  # every hunk has them
    if comments.is_in_block(line):
        return "comments"
    prefix = comments.prefixes([line]).get(0) or comments.after_code(line)
    if prefix and prefix.start <= column and not comments.is_in_string(line, 0):
        return "comments"
    if any(start <= column < stop for start, stop in comments.block_comments(line, False)):
        return "comments"
    if is_data:
        return "data"
    included = re.match(_INCLUDED_FILE, line)
    is_file_name = included and included.end() <= column
    return "strings" if is_file_name or comments.is_in_string(line, column) else "code"
