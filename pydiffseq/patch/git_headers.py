"""A patch with git's headers, which carry renames, modes and empty files."""

from collections.abc import Iterator

from ..compare.model import Binary, File, FileChange
from ..text.tokens import as_bytes
from .names import ABSENT, quote
from .unified import file_patch

_REGULAR = "100644"
_EMPTY_BLOB = "e69de29"
_VERBS = {"renamed": "rename", "copied": "copy"}


def git_patch(change: FileChange, context: int, functions: bool) -> Iterator[bytes]:
    old, new = change.old, change.new
    old_name, new_name = quote("a/" + old.name.lstrip("/")), quote("b/" + new.name.lstrip("/"))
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
    # Git names no blob for a file in the work tree, but a link or a submodule still needs the
    # mode on this line. With the full names, git can apply a binary change from its own store.
    known = all(file.blob or not file.exists for file in (old, new))
    if old.blob != new.blob and (known or new.kind != "file"):
        blobs = (
            _blob(file, other, isinstance(change.content, Binary))
            for file, other in ((old, new), (new, old))
        )
        lines.append("index " + "..".join(blobs) + (f" {new.mode}" if old.mode == new.mode else ""))
    yield as_bytes("\n".join(lines) + "\n")
    names = old_name if old.exists else ABSENT, new_name if new.exists else ABSENT
    yield from file_patch(change, *names, context, functions)


def _blob(file: File, other: File, full: bool) -> str:
    name = file.blob or "0" * len(other.blob or "")
    return name if full else name[:7]


def plain_header(change: FileChange, old_name: str, new_name: str) -> str:
    """Git's header for files outside git: the one way to make patch add or delete an empty file."""
    header = f"diff --git {old_name} {new_name}\n"
    if change.old.exists == change.new.exists:
        return header
    header += f"{'new' if change.new.exists else 'deleted'} file mode {_REGULAR}\n"
    if change.lines.changes:
        return header
    blobs = ("0000000", _EMPTY_BLOB) if change.new.exists else (_EMPTY_BLOB, "0000000")
    return header + "index {}..{}\n".format(*blobs)
