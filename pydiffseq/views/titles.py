"""The title of a changed file and the remarks below it, which all views share."""

from ..compare.model import LEFT_OUT, Binary, File, FileChange, NotCompared
from ..syntax.languages import split_label
from ..text.encodings import describe


def title(change: FileChange, arrow: str) -> str:
    """Return the name under which a pair of files is shown, which is not yet safe to print.

    That is one name if the files share it or one is missing, and otherwise both, joined by `arrow`.
    A rename or a copy gives the shared parts of its paths only once.
    """
    old, new = change.old, change.new
    if change.path:
        return change.path
    if old.exists != new.exists:
        return shown_name(new if new.exists else old)
    was, now = shown_name(old), shown_name(new)
    if was == now:
        return now
    return _rename(was, now, arrow) if change.relocation else f"{was} {arrow} {now}"


def _rename(old: str, new: str, arrow: str) -> str:
    """Return two paths with their shared folders and name written once: `a/{v1 → v2}/b.go`."""
    old_parts, new_parts = old.split("/"), new.split("/")
    start = ""
    while len(old_parts) > 1 and len(new_parts) > 1 and old_parts[0] == new_parts[0]:
        start += old_parts.pop(0) + "/"
        del new_parts[0]
    end = ""
    # Each side keeps at least one part, since git's `a/{ => b}/c` is hard to read.
    while len(old_parts) > 1 and len(new_parts) > 1 and old_parts[-1] == new_parts[-1]:
        end = "/" + old_parts.pop() + end
        del new_parts[-1]
    middle = f"{'/'.join(old_parts)} {arrow} {'/'.join(new_parts)}"
    return f"{start}{{{middle}}}{end}" if start or end else middle


def has_title(change: FileChange) -> bool:
    """Return True if the file is drawn under a title, and False if one line describes it."""
    return change.differs and not isinstance(change.content, NotCompared)


def shown_name(file: File) -> str:
    """Return a file's name, with a space before any timestamp or revision that labels it."""
    return " ".join(split_label(file.name))


def remarks(change: FileChange) -> list[str]:
    """Return lines that say what the diff itself cannot show, such as `renamed` or a new mode.

    If the encoding was guessed, a last line says so. The list is empty for an ordinary edit.
    """
    if isinstance(change.content, NotCompared):
        return change.phrases
    is_binary, has_lines = isinstance(change.content, Binary), change.lines.differs
    status, notes = change.status, change.phrases
    if status in ("added", "deleted"):
        kind = (change.new if change.new.exists else change.old).kind
        is_empty = not (is_binary or has_lines or change.notes or change.rules.ignore.whole_lines)
        notes.insert(0, f"empty {kind} {status}" if is_empty else f"{kind} {status}")
    elif change.unresolved:
        notes[0] = "unmerged: " + notes[0]
    elif status in ("renamed", "copied"):
        notes.insert(0, status)
    elif change.old.kind == change.new.kind != "file":
        notes.insert(0, f"{change.new.kind} changed")
    elif notes and not is_binary and not has_lines and LEFT_OUT not in notes:
        notes.append("no change to the text")
    lines = ["; ".join(notes)] if notes else []
    files = change.old, change.new
    guesses = dict.fromkeys(describe(file.encoding) for file in files if file.encoding_is_guessed)
    if guesses and (has_lines or change.conflicts):
        lines.append(f"read as {' and '.join(guesses)}, a guess; --encoding overrides it")
    return lines


def counted(number: int, noun: str) -> str:
    """Return a number with its noun, as in `1 file` and `2 files`."""
    return f"{number} {noun}" + "s" * (number != 1)
