"""Git's headers, which carry renames, modes and empty files, and mark what a patch cannot."""

from ..compare.model import FileChange
from .names import quote

_REGULAR = "100644"
_EMPTY_BLOB = "e69de29"
_VERBS = {"renamed": "rename", "copied": "copy"}


def git_header(change: FileChange, old_name: str, new_name: str) -> str:
    """The header that git would write for a pair. The names come quoted, with their prefixes."""
    old, new = change.old, change.new
    lines = [f"diff --git {old_name} {new_name}"]
    if not old.exists:
        lines.append(f"new file mode {new.mode}")
    elif not new.exists:
        lines.append(f"deleted file mode {old.mode}")
    elif old.mode != new.mode:
        lines += f"old mode {old.mode}", f"new mode {new.mode}"
    if change.relocation:
        verb = _VERBS[change.relocation.status]
        lines.append(f"similarity index {change.relocation.similarity}")
        lines += f"{verb} from {quote(old.name)}", f"{verb} to {quote(new.name)}"
    # Without this line git apply passes over a binary file in silence, and cannot merge with -3.
    if old.blob != new.blob or not (old.blob or change.relocation or old.mode != new.mode):
        zeros = "0" * len(old.blob or new.blob or _EMPTY_BLOB)
        mode = f" {new.mode}" if old.mode == new.mode else ""
        lines.append(f"index {old.blob or zeros}..{new.blob or zeros}{mode}")
    return "\n".join(lines) + "\n"


def plain_header(change: FileChange, old_name: str, new_name: str) -> str:
    """A git header for files outside git. Only that makes patch add or delete an empty file."""
    header = f"diff --git {old_name} {new_name}\n"
    if change.old.exists == change.new.exists:
        return header
    header += f"{'new' if change.new.exists else 'deleted'} file mode {_REGULAR}\n"
    if change.lines.differs:
        return header
    blobs = ("0000000", _EMPTY_BLOB) if change.new.exists else (_EMPTY_BLOB, "0000000")
    return header + "index {}..{}\n".format(*blobs)


def refusal(change: FileChange, line: str, old_name: str, new_name: str) -> str:
    """`line`, which stands for a binary change, set so that no tool takes it for a comment.

    The first two lines make git apply refuse the patch, and the last makes patch fail.
    """
    what = "dissimilarity index 100%" if change.old.exists else f"new file mode {_REGULAR}"
    return f"diff --git {old_name} {new_name}\n{what}\n{line}GIT binary patch omitted\n"
