"""A stream of changes as one patch."""

import os
from collections.abc import Iterable, Iterator
from typing import Literal

from ..compare.comparison import Comparison
from ..compare.model import Binary, File, FileChange, NotCompared
from ..text.tokens import as_bytes, as_text
from .git_headers import git_header, plain_header, refusal
from .names import ABSENT, label, quote
from .unified import PatchOptions, file_header, unified_hunks

Format = Literal["patch", "context", "normal"]


def one_line(change: FileChange) -> str:
    """What diff -q says."""
    if isinstance(change.content, NotCompared):
        return change.content.message
    verdict = "differ" if change.differs else "are identical"
    return f"Files {label(change.old.name)} and {label(change.new.name)} {verdict}"


def write_patch(
    changes: Iterable[FileChange], style: Format, options: PatchOptions, trees: bool, labels: int
) -> Iterator[bytes]:
    """The first `labels` of each pair's two names were chosen by the user, and are not quoted."""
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
            yield as_bytes(plain_header(change, *paths))
            after_empty = is_empty
        elif trees and has_lines:
            flag = {"patch": "-u ", "context": "-c ", "normal": ""}[style]
            yield as_bytes(f"diff {flag}{paths[0]} {paths[1]}\n")
        elif trees and style == "patch" and isinstance(change.content, Binary):
            yield as_bytes(refusal(change, _binary_line(*names), *paths))
            continue
        yield from file_patch(change, names[0], names[1], options, style)


def write_git_patch(
    changes: Iterable[FileChange], style: Format, options: PatchOptions, prefixes: tuple[str, str]
) -> Iterator[bytes]:
    for change in changes:
        if change.status == "unmerged" or not change.differs:
            yield os.fsencode(one_line(change) + "\n")
            continue
        old, new = files = _as_stored(change.old), _as_stored(change.new)
        paths = [quote(prefix + file.name.lstrip("/")) for prefix, file in zip(prefixes, files)]
        yield as_bytes(git_header(change._replace(old=old, new=new), *paths))
        old_name, new_name = paths[0] if old.exists else ABSENT, paths[1] if new.exists else ABSENT
        yield from file_patch(change, old_name, new_name, options, style)


def file_patch(
    change: FileChange, old_name: str, new_name: str, options: PatchOptions, style: Format = "patch"
) -> Iterator[bytes]:
    """The patch for lines of bytes, or the one line that stands for it. Names come quoted."""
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
    """With the name that turns back into the file system's bytes, whatever the locale."""
    return file if file.name.isascii() else file._replace(name=as_text(os.fsencode(file.name)))
