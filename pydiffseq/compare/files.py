"""Compare the contents of two files. The command and the library both use `compare_files`."""

import sys

from ..text.encodings import WIDE_NAMES, decode, wide_encoding
from ..text.equal_ends import Middle, middle
from ..text.ignore import NOTHING
from .comparison import Comparison, compare
from .model import File, FileChange
from .rules import Rules
from .splitting import DIFFERENT_BYTES, FileData, Form, Split, split_as, split_as_text

# patch gives up two lines of context at each end to make a hunk fit.
_FUZZ = 2
# In these encodings, what a line's bytes mean depends on the lines above it.
_STATEFUL = ("iso2022", "hz", "utf-7")


def compare_files(
    old: File,
    new: File,
    old_data: str | bytes,
    new_data: str | bytes,
    rules: Rules,
    form: Form,
    encoding: str | None = None,
    context: int = sys.maxsize,
    trims: bool = False,
) -> FileChange:
    """Return the change between two files, with its lines in the given `form`.

    Whether the files differ does not depend on `form`. `encoding` is the one that the user named,
    if any. With `trims`, equal lines at the start and end that lie well beyond `context` lines from
    any change may be left out of the result, which saves splitting them.
    """
    whole = FileData(old, new, old_data, new_data, encoding, Middle(old_data, new_data))  # type: ignore[arg-type]
    may_trim = trims and context < sys.maxsize
    if may_trim and _can_cut(old_data, encoding) and _can_cut(new_data, encoding):
        part = middle(whole.old_data, whole.new_data)
        change = _compare(whole._replace(middle=part), rules, form)
        if _has_room(change.content, part, context):
            return change
    change = _compare(whole, rules, form)
    if form == "patch" and change.transcoded and change.differs:
        return for_patch(change, whole.old_data, whole.new_data, context)
    return change


def for_patch(change: FileChange, old_data: bytes, new_data: bytes, context: int) -> FileChange:
    """Return the version of a UTF-16 or UTF-32 change that is safe to write as a patch.

    Hunks converted to UTF-8 are readable, but would corrupt the file if a tool applied them. So
    return `change` only if tools are sure to refuse one of its hunks, and otherwise the change in
    raw bytes.
    """
    if (change.old.encoding or "").startswith(WIDE_NAMES) and any(
        len(hunk.old) > 2 * _FUZZ or any(change.removed for change in hunk.changes)
        for hunk in change.lines.hunks(context)
    ):
        return change
    rules = change.rules._replace(ignore=NOTHING)
    return compare_files(change.old, change.new, old_data, new_data, rules, "raw")


def _can_cut(data: str | bytes, encoding: str | None) -> bool:
    """Return True if the data can be cut after any LF byte and still be decoded."""
    if isinstance(data, str) or wide_encoding(data, encoding):
        return False
    return not encoding or (decode(b"\n", encoding) == "\n" and not encoding.startswith(_STATEFUL))


def _has_room(lines: object, part: Middle, context: int) -> bool:
    """Return True if the trimmed `part` of the files has full context around all its changes."""
    if not isinstance(lines, Comparison) or not lines.changes:
        return True
    above, below = lines.changes[0].old_start, len(lines.old) - lines.changes[-1].old_stop
    return (above > context or not part.lines_above) and (below > context or not part.cut_below)


def _compare(given: FileData, rules: Rules, form: Form) -> FileChange:
    """Return the change between the inputs, with a note if only their encoded bytes differ."""
    if rules.ignore == NOTHING or rules.key:
        change = _compared(split_as(form, given, rules.ignore), rules)
        if not (change.differs or rules.key) and given.middle.old != given.middle.new:
            change = change._replace(notes=(DIFFERENT_BYTES,))
    else:
        change = _compare_ignoring(given, rules, form)
    if given.middle.lines_above and isinstance(change.content, Comparison):
        change = change._replace(content=change.content._replace(start=given.middle.lines_above))
    return change


def _compare_ignoring(given: FileData, rules: Rules, form: Form) -> FileChange:
    """Return the change under ignore rules, such that every form agrees on whether there is one.

    The verdict comes from the text, decoded without guessing an encoding. With `-i`, `É` and `é` in
    UTF-16 are the same text, so the patch of their raw bytes must be empty too.
    """
    unguessed = split_as_text(given, rules.ignore, guess=False)
    needs_guess = (
        unguessed.change.old.encoding_is_guessed or unguessed.change.new.encoding_is_guessed
    )
    if needs_guess:
        rules = rules._replace(ignore=rules.ignore._replace(unknown_encoding=True))
    verdict = _compared(unguessed, rules)
    if form == "text" and not needs_guess:
        return verdict
    wanted = split_as(form, given, rules.ignore)
    if _are_line_for_line(unguessed, wanted):
        lines = _comparison(verdict)._replace(old=wanted.old, new=wanted.new)
        return wanted.change._replace(content=lines, rules=rules)
    change = _compared(wanted, rules)
    if not verdict.differs:
        return _all_ignored(change)
    # The text differs, so if the rules hide every change in this form, compare without them.
    return change if change.differs else _compare(given, rules._replace(ignore=NOTHING), form)


def _are_line_for_line(one: Split, other: Split) -> bool:
    """Return True if the changes between the lines of one form also hold for the other form."""
    same_counts = len(one.old) == len(other.old) and len(one.new) == len(other.new)
    return same_counts and not (one.change.notes or other.change.notes)


def _all_ignored(change: FileChange) -> FileChange:
    """Return the change with every difference marked as ignored, and with no notes."""
    lines = _comparison(change)
    return change._replace(content=lines._replace(ignored=frozenset(lines.changes)), notes=())


def _comparison(change: FileChange) -> Comparison:
    assert isinstance(change.content, Comparison)
    return change.content


def _compared(split: Split, rules: Rules) -> FileChange:
    """Compare the lines of a split pair, and return its complete FileChange."""
    if split.has_plain_ends and rules.ignore.trailing_cr:
        rules = rules._replace(ignore=rules.ignore._replace(trailing_cr=False))
    return split.change._replace(content=compare(split.old, split.new, rules, True), rules=rules)
