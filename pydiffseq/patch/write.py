"""Write the changes of many files as one patch, with GNU diff's headers or with git's."""

import os
from collections.abc import Iterable, Iterator
from typing import Literal

from ..compare.comparison import Comparison
from ..compare.model import Binary, File, FileChange, NotCompared
from ..text.tokens import as_bytes, as_text
from .names import ABSENT, label, quote
from .unified import PatchOptions, file_header, unified_hunks

Format = Literal["patch", "context", "normal"]

_REGULAR = "100644"
_EMPTY_BLOB = "e69de29"
_VERBS = {"renamed": "rename", "copied": "copy"}


def one_line(change: FileChange) -> str:
    """Return the line that `diff -q` prints for a pair, such as `Files a and b differ`."""
    if isinstance(change.content, NotCompared):
        return change.content.message
    verdict = "differ" if change.differs else "are identical"
    return f"Files {label(change.old.name)} and {label(change.new.name)} {verdict}"


def write_patch(
    changes: Iterable[FileChange], style: Format, options: PatchOptions, trees: bool, labels: int
) -> Iterator[bytes]:
    """Yield a patch in the style of GNU diff, in pieces.

    With `trees`, the changes come from two directories, and each gets a `diff` line. `labels` is
    how many of each pair's two names the user chose with `--label`; those are written as given.
    """
    after_empty = False
    for change in changes:
        if isinstance(change.content, NotCompared) or not change.differs:
            yield os.fsencode(one_line(change) + "\n")
            continue
        files = _as_stored(change.old), _as_stored(change.new)
        paths = [quote(file.name) for file in files]
        names = [
            label(file.name) if side < labels else paths[side] if file.exists else ABSENT
            for side, file in enumerate(files)
        ]
        has_lines = change.lines.differs
        is_empty = change.status in ("added", "deleted") and not (change.phrases or has_lines)
        # patch takes a hunk for an empty file's own until it meets another git header.
        if is_empty or (after_empty and has_lines):
            yield as_bytes(_header_outside_git(change, *paths))
            after_empty = is_empty
        elif trees and has_lines:
            flag = {"patch": "-u ", "context": "-c ", "normal": ""}[style]
            yield as_bytes(f"diff {flag}{paths[0]} {paths[1]}\n")
        elif trees and style == "patch" and isinstance(change.content, Binary):
            yield as_bytes(_unappliable_header(change, _binary_line(*names), *paths))
            continue
        yield from file_patch(change, names[0], names[1], options, style)


def write_git_patch(
    changes: Iterable[FileChange], style: Format, options: PatchOptions, prefixes: tuple[str, str]
) -> Iterator[bytes]:
    """Yield a patch with git's headers, in pieces. `prefixes` go before the old and new names."""
    for change in changes:
        if change.status == "unmerged" or not change.differs:
            yield os.fsencode(one_line(change) + "\n")
            continue
        old, new = files = _as_stored(change.old), _as_stored(change.new)
        paths = [quote(prefix + file.name.lstrip("/")) for prefix, file in zip(prefixes, files)]
        yield as_bytes(_git_header(change._replace(old=old, new=new), *paths))
        old_name, new_name = paths[0] if old.exists else ABSENT, paths[1] if new.exists else ABSENT
        yield from file_patch(change, old_name, new_name, options, style)


def file_patch(
    change: FileChange, old_name: str, new_name: str, options: PatchOptions, style: Format = "patch"
) -> Iterator[bytes]:
    """Yield one file's `---` and `+++` lines and its hunks, or the line `Binary files ... differ`.

    The change's lines must be bytes, and the names already quoted. Yield nothing if the contents
    are the same.
    """
    content = change.content
    if isinstance(content, NotCompared) or (isinstance(content, Binary) and content.differs):
        yield as_bytes(_binary_line(old_name, new_name))
    elif isinstance(content, Comparison) and content.differs:
        if style == "patch":
            yield as_bytes(file_header(old_name, new_name))
            yield from unified_hunks(content, options)
            return
        from .context import context_hunks, normal_hunks

        if style == "context":
            yield as_bytes(f"*** {old_name}\n--- {new_name}\n")
        yield from (context_hunks if style == "context" else normal_hunks)(content, options)


def _binary_line(old_name: str, new_name: str) -> str:
    return f"Binary files {old_name} and {new_name} differ\n"


def _as_stored(file: File) -> File:
    """Return the file with a name that encodes to the file system's own bytes in any locale."""
    return file if file.name.isascii() else file._replace(name=as_text(os.fsencode(file.name)))


def _git_header(change: FileChange, old_name: str, new_name: str) -> str:
    """Return the header that git would write for a pair. The names come quoted and prefixed."""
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


def _header_outside_git(change: FileChange, old_name: str, new_name: str) -> str:
    """Return a header in git's style for two files that are not in a repository.

    Only such a header makes `patch` add or delete an empty file.
    """
    header = f"diff --git {old_name} {new_name}\n"
    if change.old.exists == change.new.exists:
        return header
    header += f"{'new' if change.new.exists else 'deleted'} file mode {_REGULAR}\n"
    if change.lines.differs:
        return header
    blobs = ("0000000", _EMPTY_BLOB) if change.new.exists else (_EMPTY_BLOB, "0000000")
    return header + "index {}..{}\n".format(*blobs)


def _unappliable_header(change: FileChange, line: str, old_name: str, new_name: str) -> str:
    """Return `line`, which reports a binary change, within a header that patch tools refuse.

    Alone, the line would be skipped as a comment and the change lost. The two lines above it make
    `git apply` refuse the patch, and the line below makes `patch` fail.
    """
    what = "dissimilarity index 100%" if change.old.exists else f"new file mode {_REGULAR}"
    return f"diff --git {old_name} {new_name}\n{what}\n{line}GIT binary patch omitted\n"
