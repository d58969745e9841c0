"""Git's call to an external diff. See GIT_EXTERNAL_DIFF in git(1).

    path                                                             an unmerged path
    path old-file old-hex old-mode new-file new-hex new-mode         a change
    ... then new-path, and git's own header lines if it has any      a rename, copy or --no-index

Git puts no `--` before these, so they are recognised by shape, from the end.
"""

from collections.abc import Iterator, Mapping

from ..compare.model import File, FileChange, NotCompared, Relocation
from ..patch.names import ABSENT, label
from .pairs import Entry, FilePair
from .parse import parse


def split_call(arguments: list[str], environment: Mapping[str, str]) -> tuple[list[str], list[str]]:
    """The user's options, and git's arguments: none if this is not git's call."""
    for count in 7, 9, 8:
        call = arguments[-count:]
        if len(call) == count and _is_blob(*call[2:4]) and _is_blob(*call[5:7]):
            return arguments[:-count], call
    # difftool sets the variable too, but passes two operands.
    if arguments and "GIT_DIFF_PATH_COUNTER" in environment:
        options = parse(arguments[:-1])
        if options and not options.operands:
            return arguments[:-1], arguments[-1:]
    return arguments, []


def _is_blob(name: str, mode: str) -> bool:
    if mode == ".":
        return name == "."
    return len(mode) == 6 and not mode.strip("01234567") and not name.strip("0123456789abcdef.")


def entries(call: list[str], for_patch: bool) -> Iterator[Entry]:
    if len(call) == 1:
        file = File(call[0])
        yield FileChange(file, file, NotCompared("unmerged", f"* unmerged path {label(file.name)}"))
        return
    old_name, new_name = call[0], call[7] if len(call) > 7 else call[0]
    old = _file(new_name if old_name == ABSENT else old_name, *call[2:4])
    new = _file(old_name if new_name == ABSENT else new_name, *call[5:7])
    old_location, new_location = call[1] if old.exists else None, call[4] if new.exists else None
    if for_patch and old.exists and new.exists and old.kind != new.kind:
        # A patch cannot change a file's type, only delete one and add the other.
        yield FilePair(old, File(old.name, exists=False), old_location, None)
        yield FilePair(File(new.name, exists=False), new, None, new_location)
        return
    header = call[8].split("\n") if len(call) > 8 else []
    yield FilePair(old, new, old_location, new_location, _notes(old, new), _relocation(header))


def _relocation(header: list[str]) -> Relocation | None:
    similarity = _field(header, "similarity index ")
    if _field(header, "rename from "):
        return Relocation("renamed", similarity)
    return Relocation("copied", similarity) if _field(header, "copy from ") else None


def _file(name: str, blob: str, mode: str) -> File:
    if mode == ".":
        return File(name, exists=False)
    return File(name, mode=mode, blob=blob if blob.strip("0.") else None)


def _field(header: list[str], start: str) -> str | None:
    return next((line.removeprefix(start) for line in header if line.startswith(start)), None)


def _notes(old: File, new: File) -> tuple[str, ...]:
    if old.exists and new.exists:
        if old.kind != new.kind:
            return (f"type changed from {old.kind} to {new.kind}",)
        if old.mode != new.mode:
            return (f"mode changed from {old.mode} to {new.mode}",)
    elif "100755" in (old.mode, new.mode):
        return ("mode 100755",)
    return ()
