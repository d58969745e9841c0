"""The words that introduce a pair of files, in every view."""

from ..compare.model import Binary, FileChange, NotCompared


def title(change: FileChange, arrow: str) -> str:
    old, new = change.old, change.new
    if old.exists != new.exists:
        return new.name if new.exists else old.name
    return new.name if old.name == new.name else f"{old.name} {arrow} {new.name}"


def remarks(change: FileChange) -> list[str]:
    """What happened to the file that its lines do not show, as one line or none."""
    if isinstance(change.content, NotCompared):
        return change.phrases
    binary = isinstance(change.content, Binary)
    status, notes = change.status, change.phrases
    if status in ("added", "deleted"):
        empty = not (binary or change.lines.changes)
        kind = (change.new if change.new.exists else change.old).kind
        notes.insert(0, f"empty {kind} {status}" if empty else f"{kind} {status}")
    elif status in ("renamed", "copied"):
        notes.insert(0, status)
    elif change.old.kind == change.new.kind != "file":
        notes.insert(0, f"{change.new.kind} changed")
    elif notes and not binary and not change.lines.differs:
        notes.append("no change to the text")
    return ["; ".join(notes)] if notes else []
