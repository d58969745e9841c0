"""Fold edits that a commit makes again and again, such as a rename.

1. Each edited line is described as replacements that turn it exactly into the new line. A block of
   imports or comments that was added or removed is one replacement.
2. Each replacement gets a *key*, under which it is counted and listed. The key must tell the reader
   what changed, so `True → False` is counted as `verbose=True → verbose=False`. It also includes
   the area of the file, so that a rename in code does not hide the same rename in a string.
3. A line can be folded if each of its keys occurs five times and is drawn in an earlier line.
4. The exceptions to a rename are drawn, even if they are unchanged or could be folded. A rename
   with more exceptions than places is not a repeat.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from ..compare.model import FileChange
from ..engine.runs import Change
from ..syntax.languages import language_of, suffix_of
from ..text.tokens import has_word, indentation
from .layout import ParsedFile
from .model import SIDES, FoldedFile, HunkFolds, Repeat
from .replacements import (
    find_closer,
    find_replacements,
    is_descriptive,
    texts_of,
    with_nearest_name,
)

LEAST_TIMES = 5
# Punctuation is a replacement's companion if it comes with it in this share of its lines. The share
# is below 1 because a statement that spans lines has the two in different lines.
_COMPANION_SHARE = 0.6
# In lines. A companion may be this far below its replacement.
_FARTHEST_COMPANION = 20
_IMPORT = (
    r"(?:import\b(?! *\()[^;]*|from \S+ import [^;]+|(?:pub )?use [\w:]+(?:\{[^;]*\}|\*| as \w+)?"
    r"|extern crate \w+|using (?:static )?[\w.]+|#\s*(?:include|import) *[<\"].*[>\"]"
    r"|(?:(?:const|let|var) [\w{}, ]+ = )?require(?:_relative)?[ (]['\"][^'\"]*['\"]\)?);?"
)
_DATA_SUFFIXES = "html", "xml", "svg", "csv", "tsv"
_GO_IMPORT = r'(?:[\w.]+ )?"[\w./-]+"'
# A comment that a tool reads applies to the code beside it, so its position is part of the edit.
_DIRECTIVE = (
    r"(?i)\b(?:type|fmt|pylint|pyright|pragma|isort|mypy|ruff|go|rubocop):|\+build|noqa|nosec"
    r"|lint|@ts-|ignore|disable|suppress|clang-format|fall.?thr|NOSONAR"
)

_Replacement = tuple[str, str]  # the old text and the new
_Companions = dict[_Replacement, list[_Replacement]]


class _Key(NamedTuple):
    """What a replacement is counted and listed as."""

    parts: tuple[_Replacement, ...]
    area: str = ""
    is_rename: bool = False  # its first part replaces or removes a name, so it can have exceptions


class _Place(NamedTuple):
    """An edited line, or a block of whole lines, with the replacements that make up its edit."""

    change: FileChange
    file: ParsedFile
    folds: HunkFolds
    lines: Change
    replacements: list[_Replacement]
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


class _Occurrence(NamedTuple):
    """Places that are folded together: one, or those from a replacement to its companion."""

    places: list[_Place]
    keys: list[_Key | None]  # None for a replacement that is not a repeat


def fold_repeats(
    files: Sequence[FoldedFile], parsed: Sequence[ParsedFile]
) -> list[tuple[Repeat, list[_Place]]]:
    """Give the reason "repeats" to the lines that repeats explain, and pin the exceptions.

    Return each repeat with the places that got the reason for it, the most frequent first.
    `parsed` has one entry for each of the `files`.
    """
    occurrences = _find_occurrences(files, parsed)
    times = Counter(key for each in occurrences for key in each.keys if key)
    frequent = {key for key, count in times.items() if count >= LEAST_TIMES}
    renamed: Counter[_Replacement] = Counter()  # in all areas together
    for key in frequent:
        if key.is_rename:
            renamed[key.parts[0]] += times[key]
    exceptions = _find_exceptions(renamed, files)
    frequent = {k for k in frequent if len(exceptions.get(k.parts[0], ())) <= renamed[k.parts[0]]}

    files_with: dict[_Key | None, set[ParsedFile]] = {}  # for the keys seen so far
    folded: dict[_Key | None, list[_Place]] = defaultdict(list)
    for places, keys in occurrences:
        if all(key in frequent and key in files_with for key in keys):
            for place in places:
                place.folds.fold(place.lines, "repeats")
            for each in keys:
                folded[each] += places
        for each in keys:
            files_with.setdefault(each, set()).add(places[0].file)

    repeats = []
    for key, count in times.most_common():
        if key in folded:
            # One rename may be listed for several areas. Its exceptions are told with the first.
            own = exceptions.pop(key.parts[0], [])
            for folds, is_new, at in own:
                folds.pinned.add((is_new, at))
            still_old = sum(is_new for _, is_new, _ in own)
            counts = count, len(files_with[key]), still_old, len(own) - still_old
            repeats.append((Repeat(key.parts, key.area, *counts), folded[key]))
    return repeats


def _find_occurrences(
    files: Sequence[FoldedFile], parsed: Sequence[ParsedFile]
) -> list[_Occurrence]:
    """Return the edits that contain a frequent replacement, in order.

    Each step drops what is too rare before the next, which costs more. The last one parses files.
    """
    places = [
        place
        for file, own in zip(files, parsed)
        for folds in file.hunks.values()
        for place in _places_in(file.file.change, own, folds)
    ]
    times = Counter(each for place in places for each in place.replacements)
    places = [p for p in places if any(times[each] >= LEAST_TIMES for each in p.replacements)]
    companions = _find_companions(places)
    groups = list(_with_later_companions(places, companions))
    keyed = [list(_keys_of(group, companions)) for group in groups]
    key_times = Counter(key for keys in keyed for key, _, _ in keys)
    occurrences = []
    for group, keys in zip(groups, keyed):
        with_areas = [
            key._replace(area=_area_of(place, span))
            if key and key_times[key] >= LEAST_TIMES
            else None
            for key, place, span in keys
        ]
        occurrences.append(_Occurrence(group, with_areas))
    return occurrences


def _places_in(change: FileChange, file: ParsedFile, folds: HunkFolds) -> Iterator[_Place]:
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
                yield _Place(change, file, folds, lines, replacements, spans)
            else:
                yield _Place(change, file, folds, lines, [(was, now)], [])


def _find_companions(places: Sequence[_Place]) -> _Companions:
    """Map each descriptive replacement to the changes of punctuation that come with it.

    When `try!(x)` becomes `x?`, the companion of removing `try!(` is `) → ?`. A changed value such
    as `True → False` is never a companion, because it matters which value it is.
    """
    lines_with: Counter[_Replacement] = Counter()
    together: Counter[tuple[_Replacement, _Replacement]] = Counter()
    for place in places:
        counts = Counter(place.replacements)
        punctuation = [each for each in counts if not has_word("".join(each))]
        for main in counts:
            if is_descriptive(*main):
                lines_with[main] += 1
                together.update((main, p) for p in punctuation if counts[p] == counts[main])
    companions = defaultdict(list)
    for (main, companion), count in together.items():
        if count >= _COMPANION_SHARE * lines_with[main]:
            companions[main].append(companion)
    return companions


def _with_later_companions(places: list[_Place], companions: _Companions) -> Iterator[list[_Place]]:
    """Yield the places in groups: each one alone, or with the next ones that have its companions.

    In a statement of several lines, `try!(` is removed from the first and `)` from the last.
    """
    start = 0
    while start < len(places):
        first, stop = places[start], start + 1
        counts: Counter[_Replacement] = Counter()
        for at in range(start, len(places)):
            place = places[at]
            is_near = place.old_line - first.old_line <= _FARTHEST_COMPANION
            if place.file is not first.file or not (is_near and place.spans):
                break
            counts.update(place.replacements)
            if all(counts[c] >= counts[main] for main in counts for c in companions.get(main, ())):
                stop = at + 1
                break
        yield places[start:stop]
        start = stop


def _replaces_closer(group: list[_Place], place: _Place, span: Change) -> bool:
    """Return False if a replacement removes a `(` whose own `)` no replacement in the group covers.

    `try!(f(a).g())` to `f(a?.g())` has the usual two replacements, but at the wrong parenthesis.
    """
    hunk, lines = place.folds.hunk, place.lines
    was, now = hunk.old[lines.old_start][span.old], hunk.new[lines.new_start][span.new]
    if was.count("(") - was.count(")") <= now.count("(") - now.count(")"):
        return True
    # The closer may lie in a later hunk, and then only the whole file has the lines between.
    whole = place.change.lines.whole()
    old, first = (whole.old, whole.start) if whole else (hunk.old, hunk.old_start)
    statement = old[place.old_line - first : group[-1].old_line + 1 - first]
    closer = find_closer(statement, span.old_start + was.index("("))
    return closer is not None and any(
        other.old_line == place.old_line + closer[0] and closer[1] in each.side(is_new=False)
        for other in group
        for each in other.spans
    )


def _keys_of(
    group: list[_Place], companions: _Companions
) -> Iterator[tuple[_Key | None, _Place, Change | None]]:
    """Yield a key without an area, with its place and span, for each replacement but companions.

    The key is None if the replacement cannot be a repeat: it has no name to be listed with, it
    lacks its companion, or it is a block of something other than imports and comments.
    """
    counts = Counter(each for place in group for each in place.replacements)
    accompanying = {each for main in counts for each in companions.get(main, ())}
    for place in group:
        if not place.spans:
            is_allowed = _is_imports_or_comments(place)
            yield (_Key(tuple(place.replacements)) if is_allowed else None), place, None
        for replacement, span in zip(place.replacements, place.spans):
            if is_descriptive(*replacement):
                together = [replacement, *companions.get(replacement, ())]
                is_complete = all(counts[each] == counts[replacement] for each in together)
                if is_complete and len(together) > 1:
                    is_complete = _replaces_closer(group, place, span)
                parts = tuple(each for each in counts if each in together)
                key = _Key(parts, is_rename=is_descriptive(parts[0][0], ""))
                yield (key if is_complete else None), place, span
            elif replacement not in accompanying:
                hunk, lines = place.folds.hunk, place.lines
                was = with_nearest_name(hunk.old[lines.old_start], span.old)
                now = with_nearest_name(hunk.new[lines.new_start], span.new)
                yield (_Key(((was, now),)) if was and now else None), place, span


def _is_imports_or_comments(place: _Place) -> bool:
    """Return True if a block has only imports, comments and blank lines, and changes some word."""
    (old_text, new_text), hunk = place.replacements[0], place.folds.hunk
    if not has_word(old_text + new_text) or old_text.split() == new_text.split():
        return False
    is_go = suffix_of(place.folds.analysis.aligned.name) == "go"
    for is_new in SIDES:
        for at in place.lines.side(is_new):
            line = hunk.lines(is_new)[at]
            if line.isspace():
                continue
            area = _area_at(place, is_new, at, indentation(line))
            if area == "comments":
                # Code may follow the end of a block comment.
                is_harmless = not re.search(rf"{_DIRECTIVE}|\*/\s*\S", line)
            elif is_go and re.fullmatch(_GO_IMPORT, line.strip()):
                is_harmless = True
            else:
                is_harmless = area == "code" and bool(re.fullmatch(_IMPORT, line.strip()))
            if not is_harmless:
                return False
    return True


def _area_of(place: _Place, span: Change | None) -> str:
    """Return the area in which a replacement starts: in the new line, unless it only removes."""
    if span is None:
        return "code"  # a block's text shows whether it is an import or a comment
    is_new = bool(span.added)
    return _area_at(place, is_new, place.lines.side(is_new).start, span.side(is_new).start)


def _area_at(place: _Place, is_new: bool, at: int, column: int) -> str:
    """Return "code", "strings", "comments", "data" or "prose" for one character of a hunk's line.

    Source code is judged by its syntax tree. Without one, the hunk's quotes and comment prefixes
    decide. In a data file such as JSON or YAML, everything outside comments is "data".
    """
    aligned, hunk = place.folds.analysis.aligned, place.folds.hunk
    language = language_of(aligned.name)
    if language.nesting == "titles":
        return "prose"
    is_data = language.nesting in ("keys", "sections") or suffix_of(aligned.name) in _DATA_SUFFIXES
    # C has only simple strings, and whole lines show what they are, so neither is worth a parse.
    needs_tree = place.spans and not is_data and language.name not in ("c", "c-header")
    found = place.file.area(hunk.start(is_new) + at, column, is_new) if needs_tree else None
    if found:
        return found if found == "code" else found + "s"
    line, comments = hunk.lines(is_new)[at], aligned.token_rules.comments
    assert comments  # every hunk has them
    prefix = comments.leaders([line]).get(0) or comments.after_code(line)
    if comments.is_in_block(line) or (prefix and prefix.start <= column):
        return "comments"
    if any(start <= column < stop for start, stop in comments.block_comments(line, False)):
        return "comments"
    return "data" if is_data else "strings" if comments.is_in_string(line, column) else "code"


def _find_exceptions(
    renames: Collection[_Replacement], files: Sequence[FoldedFile]
) -> dict[_Replacement, list[tuple[HunkFolds, bool, int]]]:
    """Return for each rename the (hunk, is_new, index) of the lines that are exceptions to it.

    A new line that still contains the old name may have been missed. An old line that already
    contained the new name may now clash with it. Unchanged lines inside the hunks count too.
    """
    found = defaultdict(list)
    hunks = [folds for file in files for folds in file.hunks.values()]
    for is_new in SIDES if renames else ():
        texts = ["".join(folds.hunk.lines(is_new)) for folds in hunks]
        for rename in renames:
            sought = rename[0] if is_new else rename[1]
            if not is_descriptive(sought, ""):
                continue
            pattern = re.compile(_whole_words(sought))
            for folds, text in zip(hunks, texts):
                for at, line in enumerate(folds.hunk.lines(is_new) if sought in text else ()):
                    if pattern.search(line):
                        found[rename].append((folds, is_new, at))
    return found


def _whole_words(text: str) -> str:
    """Return a pattern that matches this text, except where it is part of a longer word."""
    start, end = (r"\b" if re.match(r"\w", edge) else "" for edge in (text[0], text[-1]))
    return start + re.escape(text) + end
