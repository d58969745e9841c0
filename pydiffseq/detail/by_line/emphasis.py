"""JSON's `emphasis`: what differs between a line and its partner, whatever other lines hold."""

from ...text.ignore import Ignore
from ...text.tokens import SPACE
from ..words.indentation import changed_indentation, with_indentation
from ..words.marks import Marks, Ranges, all_text, mark_block
from ..words.tokens import TokenRules


def emphasis(
    old: str, new: str, old_marks: Marks, new_marks: Marks, ignore: Ignore
) -> tuple[Ranges, Ranges]:
    """Outside these ranges, the two lines are equal but for spacing.

    The views' marks will do for that, unless words went to another line or came from one.
    """
    if _unmarked(old, old_marks) != _unmarked(new, new_marks):
        (old_marks,), (new_marks,), _ = mark_block([old], [new], TokenRules(ignore))
    was, now = _as_ranges(old, old_marks), _as_ranges(new, new_marks)
    if any(changed_indentation(old, new, ignore)):
        return with_indentation(was, old, new) or [], with_indentation(now, new, old) or []
    return was, now


def _as_ranges(line: str, marks: Marks) -> Ranges:
    return all_text(line) if marks is None else marks


def _unmarked(line: str, marks: Marks) -> str:
    text, done = "", 0
    for start, stop in _as_ranges(line, marks):
        text, done = text + line[done:start], stop
    return (text + line[done:]).replace(" ", "").strip(SPACE)
