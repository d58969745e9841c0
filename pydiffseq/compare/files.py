"""From two inputs to a file's change, for the command and the library alike."""

import sys
from typing import Any, Literal, NamedTuple

from ..text.encodings import BOM, WIDE_NAMES, decode, describe, wide_encoding
from ..text.equal_ends import Middle, middle
from ..text.ignore import NOTHING, Ignore
from ..text.tokens import as_bytes, split_lines
from .comparison import Comparison, compare
from .model import File, FileChange
from .rules import Rules

# What the lines are.
#   text   decoded, with a change of encoding or line ends as a note
#   raw    the input's own
#   bytes  the same, except that UTF-16 and UTF-32 become UTF-8
#   patch  bytes if no tool would apply them, and so write the wrong ones; otherwise raw
Form = Literal["text", "raw", "bytes", "patch"]

# patch gives up two lines of context at each end to make a hunk fit.
_FUZZ = 2
_STATEFUL = ("iso2022", "hz", "utf-7")


class _Input(NamedTuple):
    old: File
    new: File
    old_data: Any
    new_data: Any
    encoding: str | None
    middle: Middle


class _Split(NamedTuple):
    """A change whose lines are yet to be compared."""

    change: FileChange
    old: list[Any]
    new: list[Any]
    has_plain_ends: bool = False  # every line end has become LF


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
    """Whether the result differs does not depend on `form`.

    If it `trims`, equal lines that lie far beyond `context` from any change may be left out.
    """
    whole = _Input(old, new, old_data, new_data, encoding, Middle(old_data, new_data))  # type: ignore[arg-type]
    if (
        trims
        and context < sys.maxsize
        and _can_cut(old_data, encoding)
        and _can_cut(new_data, encoding)
    ):
        part = middle(whole.old_data, whole.new_data)
        change = _compare(whole._replace(middle=part), rules, form)
        if _has_room(change.content, part, context):
            return change
    change = _compare(whole, rules, form)
    if form == "patch" and change.transcoded and change.differs:
        return for_patch(change, whole.old_data, whole.new_data, context)
    return change


def for_patch(change: FileChange, old_data: bytes, new_data: bytes, context: int) -> FileChange:
    """A transcoded change if its hunks are sure to be refused, or else the exact one."""
    if (change.old.encoding or "").startswith(WIDE_NAMES) and any(
        len(hunk.old) > 2 * _FUZZ or any(i1 < i2 for i1, i2, _, _ in hunk.changes)
        for hunk in change.lines.hunks(context)
    ):
        return change
    rules = change.rules._replace(ignore=NOTHING)
    return compare_files(change.old, change.new, old_data, new_data, rules, "raw")


def _can_cut(data: str | bytes, encoding: str | None) -> bool:
    """Whether a line starts afresh after each LF byte."""
    if isinstance(data, str) or wide_encoding(data, encoding):
        return False
    return not encoding or (decode(b"\n", encoding) == "\n" and not encoding.startswith(_STATEFUL))


def _has_room(lines: object, part: Middle, context: int) -> bool:
    """False if a block has slid so near a cut that its context is missing."""
    if not isinstance(lines, Comparison) or not lines.changes:
        return True
    above, below = lines.changes[0][0], len(lines.old) - lines.changes[-1][1]
    return (above > context or not part.lines_above) and (below > context or not part.cut_below)


def _compare(given: _Input, rules: Rules, form: Form) -> FileChange:
    if rules.ignore == NOTHING or rules.key:
        change = _compared(_split(given, rules, form), rules)
        if not (change.differs or rules.key) and given.middle.old != given.middle.new:
            change = change._replace(notes=("the same text is encoded with different bytes",))
    else:
        change = _ignoring(given, rules, form)
    if given.middle.lines_above and isinstance(change.content, Comparison):
        change = change._replace(content=change.content._replace(start=given.middle.lines_above))
    return change


def _ignoring(given: _Input, rules: Rules, form: Form) -> FileChange:
    """The text, read with no guess, decides what is ignored, and every form follows it."""
    certain = _as_text(given, rules.ignore, guess=False)
    has_guess = certain.change.old.guessed or certain.change.new.guessed
    if has_guess:
        rules = rules._replace(ignore=rules.ignore._replace(unknown_encoding=True))
    verdict = _compared(certain, rules)
    if form == "text" and not has_guess:
        return verdict
    split = _split(given, rules, form)
    assert isinstance(verdict.content, Comparison)
    same_lines = (len(split.old), len(split.new)) == (len(certain.old), len(certain.new))
    if same_lines and not (verdict.notes or split.change.notes):
        lines = verdict.content._replace(old=split.old, new=split.new)
        return split.change._replace(content=lines, rules=rules)
    change = _compared(split, rules)
    assert isinstance(change.content, Comparison)
    if not verdict.differs:
        lines = change.content._replace(ignored=frozenset(change.content.changes))
        return change._replace(content=lines, notes=())
    return change if change.differs else _compare(given, rules._replace(ignore=NOTHING), form)


def _compared(split: _Split, rules: Rules) -> FileChange:
    if split.has_plain_ends and rules.ignore.trailing_cr:
        rules = rules._replace(ignore=rules.ignore._replace(trailing_cr=False))
    return split.change._replace(content=compare(split.old, split.new, rules, True), rules=rules)


def _split(given: _Input, rules: Rules, form: Form) -> _Split:
    if form == "text":
        return _as_text(given, rules.ignore, guess=True)
    change, old, new = FileChange(given.old, given.new), *given.middle[:2]
    if form != "raw" and any(wide_encoding(data, given.encoding) for data in (old, new)):
        change, old_text, new_text = _decoded(given, guess=False)
        change, old, new = change._replace(transcoded=True), as_bytes(old_text), as_bytes(new_text)
    return _Split(change, split_lines(old), split_lines(new))


def _as_text(given: _Input, ignore: Ignore, guess: bool) -> _Split:
    from ..text.line_ends import LineEnds, compare_whole

    change, old_text, new_text = _decoded(given, guess)
    is_cut = given.middle.lines_above or given.middle.cut_below
    old_ends = LineEnds.of(given.old_data if is_cut else old_text)
    new_ends = LineEnds.of(given.new_data if is_cut else new_text)
    notes = change.notes
    if is_whole := compare_whole(old_ends, new_ends):
        old_text, new_text = old_ends.to_lf(old_text), new_ends.to_lf(new_text)
        styles = old_ends.describe(), new_ends.describe()
        # To GNU diff's rules a CR alone is no line end, but one can be trailing space.
        returns = max(old_ends.cr, new_ends.cr)
        ignored = (ignore.trailing_cr and not returns) or (ignore.space_at_end and returns <= 1)
        if all(styles) and styles[0] != styles[1] and not ignored:
            notes += ("line ends changed from {} to {}".format(*styles),)
    old = change.old._replace(line_ends=old_ends.style)
    new = change.new._replace(line_ends=new_ends.style)
    old_lines = split_lines(old_text)
    del old_text  # a large file's text is not held in three forms at once
    return _Split(FileChange(old, new, notes=notes), old_lines, split_lines(new_text), is_whole)


def _decoded(given: _Input, guess: bool) -> tuple[FileChange, str, str]:
    from ..text.detection import detect

    wholes = given.old_data, given.new_data
    files, texts = [], []
    for side, (name, guessed) in enumerate(detect(*wholes, given.encoding, guess)):
        bom = decode(wholes[side][:4], name).startswith(BOM)
        files.append((given.old, given.new)[side]._replace(encoding=name, guessed=guessed, bom=bom))
        text = decode(given.middle.new if side else given.middle.old, name)
        texts.append(text if given.middle.lines_above else text.removeprefix(BOM))
    old, new = files
    names = describe(old.encoding, old.bom), describe(new.encoding, new.bom)
    notes: tuple[str, ...] = ()
    # Plain ASCII is as much in one 8-bit encoding as in another, and an empty file is in all.
    is_narrow = not any(f.bom or (f.encoding or "").startswith(WIDE_NAMES) for f in files)
    if (
        names[0] != names[1]
        and all(wholes)
        and not (is_narrow and any(w.isascii() for w in wholes))
    ):
        notes = ("encoding changed from {} to {}".format(*names),)
    elif texts[0] == texts[1] and given.middle.old != given.middle.new:
        notes = ("the same text is encoded with different bytes",)
    return FileChange(old, new, notes=notes), texts[0], texts[1]
