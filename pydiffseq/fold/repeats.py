"""Fold edits that a commit makes again and again, such as a rename.

1. Each edited line is described as replacements that turn it exactly into the new line. A block of
   imports or comments that was added or removed is one replacement.
2. Each replacement gets a *key*, under which it is counted and listed. The key must tell the reader
   what changed, so `True → False` is counted as `verbose=True → verbose=False`. It also includes
   the area of the file, so that a rename in code does not hide the same rename in a string.
3. A line can be folded if each of its keys occurs five times and is drawn in an earlier line.
4. A line is drawn if it lacks a *trait* that nearly all others with its key have: a second edit
   that comes with the first, the name beside it, or its position among the arguments.
5. The exceptions to a rename are drawn, even if they are unchanged or could be folded. A rename
   with more exceptions than places is not a repeat.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from ..engine.runs import Change
from ..text.tokens import has_word
from .layout import ParsedFile
from .model import SIDES, FoldedFile, HunkFolds, Repeat
from .places import Place, Replacement, area_of, is_imports_or_comments, places_in
from .replacements import (
    commas_before,
    find_closer,
    is_descriptive,
    name_before,
    names_in,
    operand_after,
    target_before,
    with_nearest_name,
)

LEAST_TIMES = 5
# A trait is usual for a key if this share of the key's occurrences have it.
_USUAL_SHARE = 0.8
# Punctuation is a replacement's companion if it comes with it in this share of its lines. The share
# is below 1 because a statement that spans lines has the two in different lines.
_COMPANION_SHARE = 0.6
# In lines. A companion may be this far below its replacement.
_FARTHEST_COMPANION = 20

_Companions = dict[Replacement, list[Replacement]]


class _Key(NamedTuple):
    """What a replacement is counted and listed as."""

    parts: tuple[Replacement, ...]
    area: str = ""
    rename: Replacement | None = None  # the part that replaces or removes a name, if any


_Traits = set[tuple[_Key, object]]  # pairs of a key, and another key or one of its surroundings


class _Occurrence(NamedTuple):
    """Places that are folded together: one, or those from a replacement to its companion."""

    places: list[Place]
    keys: list[_Key | None]  # None for a replacement that is not a repeat
    traits: _Traits


def fold_repeats(
    files: Sequence[FoldedFile], parsed: Sequence[ParsedFile]
) -> list[tuple[Repeat, list[Place]]]:
    """Give the reason "repeats" to the lines that repeats explain, and pin the exceptions.

    Return each repeat with the places that got the reason for it, the most frequent first.
    `parsed` has one entry for each of the `files`.
    """
    occurrences = _find_occurrences(files, parsed)
    times = Counter(key for each in occurrences for key in each.keys if key)
    frequent = {key for key, count in times.items() if count >= LEAST_TIMES}
    renamed: Counter[Replacement] = Counter()  # in all areas together
    for key in frequent:
        if key.rename:
            renamed[key.rename] += times[key]
    exceptions = _find_exceptions(renamed, files)
    doubtful = {rename for rename, lines in exceptions.items() if len(lines) > renamed[rename]}
    frequent = {key for key in frequent if key.rename not in doubtful}
    usual = _usual_traits(occurrences)

    files_with: dict[_Key | None, set[ParsedFile]] = {}  # for the keys seen so far
    folded: dict[_Key | None, list[Place]] = defaultdict(list)
    for places, keys, traits in occurrences:
        if all(key in frequent and key in files_with and usual[key] <= traits for key in keys):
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
            own = exceptions.pop(key.rename, []) if key.rename else []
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
        for place in places_in(file.file.change, own, folds)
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
            key._replace(area=area_of(place, span))
            if key and key_times[key] >= LEAST_TIMES
            else None
            for key, place, span in keys
        ]
        traits: _Traits = set()
        for key, (_, place, span) in zip(with_areas, keys):
            if key and span:
                own = *filter(None, with_areas), *_surroundings(place, span)
                traits.update((key, trait) for trait in own)
        occurrences.append(_Occurrence(group, with_areas, traits))
    return occurrences


def _surroundings(place: Place, span: Change) -> Iterator[object]:
    """Yield the traits that say where in its line a replacement is.

    Those are the name before it, anything that its line assigns to and, if it only adds or only
    removes text, the operand after it. For an added or removed argument, its position takes the
    place of that operand. A value also has each earlier name in its line, since the nearest may be
    only a keyword, as in `SET verify TO 3`.
    """
    hunk, lines = place.folds.hunk, place.lines
    old, new = hunk.old[lines.old_start], hunk.new[lines.new_start]
    yield "after", name_before(old, span.old_start)
    if target := target_before(old, span.old_start):
        yield "assigned to", target
    if not is_descriptive(old[span.old], new[span.new]):
        yield from (("name", name) for name in names_in(old[: span.old_start]))
    if span.removed and span.added:
        return
    if "," in old[span.old] + new[span.new]:
        yield "argument", commas_before(old, span.old_start)
    else:
        yield "before", operand_after(old, span.old_stop)


def _usual_traits(occurrences: Sequence[_Occurrence]) -> dict[_Key | None, _Traits]:
    """Return for each key the traits that nearly all of its occurrences have.

    If `old(x)` became `new(x, ctx)` nine times, then a tenth that became `new(x)` may be a slip.
    """
    with_key = Counter(key for each in occurrences for key in set(each.keys))
    with_trait = Counter(pair for each in occurrences for pair in each.traits)
    usual: dict[_Key | None, _Traits] = defaultdict(set)
    for (key, trait), count in with_trait.items():
        if count >= _USUAL_SHARE * with_key[key]:
            usual[key].add((key, trait))
    return usual


def _find_companions(places: Sequence[Place]) -> _Companions:
    """Map each descriptive replacement to the changes of punctuation that come with it.

    When `try!(x)` becomes `x?`, the companion of removing `try!(` is `) → ?`. A changed value such
    as `True → False` is never a companion, because it matters which value it is.
    """
    lines_with: Counter[Replacement] = Counter()
    together: Counter[tuple[Replacement, Replacement]] = Counter()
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


def _with_later_companions(places: list[Place], companions: _Companions) -> Iterator[list[Place]]:
    """Yield the places in groups: each one alone, or with the next ones that have its companions.

    In a statement of several lines, `try!(` is removed from the first and `)` from the last.
    """
    start = 0
    while start < len(places):
        first, stop = places[start], start + 1
        counts: Counter[Replacement] = Counter()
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


def _replaces_closer(group: list[Place], place: Place, span: Change) -> bool:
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
    group: list[Place], companions: _Companions
) -> Iterator[tuple[_Key | None, Place, Change | None]]:
    """Yield a key without an area, with its place and span, for each replacement but companions.

    The key is None if the replacement cannot be a repeat: it has no name to be listed with, it
    lacks its companion, or it is a block of something other than imports and comments.
    """
    counts = Counter(each for place in group for each in place.replacements)
    accompanying = {each for main in counts for each in companions.get(main, ())}
    for place in group:
        if not place.spans:
            is_allowed = is_imports_or_comments(place)
            yield (_Key(tuple(place.replacements)) if is_allowed else None), place, None
        for replacement, span in zip(place.replacements, place.spans):
            if is_descriptive(*replacement):
                together = [replacement, *companions.get(replacement, ())]
                is_complete = all(counts[each] == counts[replacement] for each in together)
                if is_complete and len(together) > 1:
                    is_complete = _replaces_closer(group, place, span)
                parts = tuple(each for each in counts if each in together)
                key = _Key(parts, rename=replacement if is_descriptive(replacement[0]) else None)
                yield (key if is_complete else None), place, span
            elif replacement not in accompanying:
                hunk, lines = place.folds.hunk, place.lines
                was = with_nearest_name(hunk.old[lines.old_start], span.old)
                now = with_nearest_name(hunk.new[lines.new_start], span.new)
                yield (_Key(((was, now),)) if was and now else None), place, span


def _find_exceptions(
    renames: Collection[Replacement], files: Sequence[FoldedFile]
) -> dict[Replacement, list[tuple[HunkFolds, bool, int]]]:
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
            if not is_descriptive(sought):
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
