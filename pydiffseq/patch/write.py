"""A stream of changes as one patch."""

import os
from collections.abc import Iterable, Iterator
from typing import Literal

from ..compare.model import File, FileChange, NotCompared
from ..text.tokens import as_bytes, as_text
from .git_headers import git_patch, plain_header
from .names import ABSENT, label, quote
from .unified import file_patch

# What the changes are between.
Operands = Literal["files", "trees", "git"]


def one_line(change: FileChange) -> str:
    """What diff -q says."""
    if isinstance(change.content, NotCompared):
        return change.content.message
    verdict = "differ" if change.differs else "are identical"
    return f"Files {label(change.old.name)} and {label(change.new.name)} {verdict}"


def write_patch(
    changes: Iterable[FileChange], operands: Operands, labels: int, context: int, functions: bool
) -> Iterator[bytes]:
    after_empty = False
    for change in changes:
        if isinstance(change.content, NotCompared) or not change.differs:
            yield os.fsencode(one_line(change) + "\n")
            continue
        old, new = _as_stored(change.old), _as_stored(change.new)
        if operands == "git":
            yield from git_patch(change._replace(old=old, new=new), context, functions)
            continue
        names = [quote(old.name), quote(new.name)]
        is_empty = old.exists != new.exists and not (change.phrases or change.lines.changes)
        # patch takes a hunk for an empty file's own until it meets another git header.
        if is_empty or (after_empty and change.lines.differs):
            yield as_bytes(plain_header(change, *names))
            after_empty = is_empty
        elif operands == "trees" and change.lines.differs:
            yield as_bytes("diff -u {} {}\n".format(*names))
        for side, file in enumerate((old, new)):
            if side < labels:
                names[side] = label(file.name)
            elif not file.exists:
                names[side] = ABSENT
        yield from file_patch(change, names[0], names[1], context, functions)


def _as_stored(file: File) -> File:
    """With the name that turns back into the file system's bytes, whatever the locale."""
    return file if file.name.isascii() else file._replace(name=as_text(os.fsencode(file.name)))
