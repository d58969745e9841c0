"""Describe unmerged paths that have no markers, such as a file that one side deleted."""

from ...compare.files import compare_files
from ...compare.model import Binary, File, FileChange
from ...compare.rules import DEFAULT_RULES
from ...text.encodings import has_nul, is_binary
from ..git.repository import Repository, Stage, Stages, TrackedPath


def unmarked_conflict(tracked: TrackedPath, name: str) -> FileChange | None:
    """Return the conflict at this path if git cannot write markers for it; otherwise None.

    The result says what each side did. If only one side still has the file, it also holds that
    side's diff from the base.
    """
    repository, (base, ours, theirs) = tracked.repository, tracked.stages
    if ours and theirs:
        what = _unmergeable_kind(tracked, ours, theirs)
        did = "changed" if base else "added"
        reason = f"{what} that both sides {did}; the file on disk is not a merge of the two"
        return named_only(name, reason) if what else None
    if not (survivor := ours or theirs):
        return named_only(name, _fate_of_source(repository, base)) if base else None
    who, other = ("us", "them") if ours else ("them", "us")
    if base:
        reason = f"deleted by {other}, and changed by {who}"
    elif source := _source_of(survivor, repository):
        base = repository.unmerged[source].base
        reason = f"{source} was {_fate_of_source(repository, base)}"
    else:
        reason = f"added by {who}, where the other side has a directory or moved one"
    return _against_base(repository, base, survivor, name)._replace(unresolved=(reason,))


def named_only(name: str, reason: str) -> FileChange:
    """Return an unmerged FileChange that has a name and a reason, but no lines."""
    return FileChange(File(name), File(name), path=name, unresolved=(reason,))


def _unmergeable_kind(tracked: TrackedPath, *sides: Stage) -> str | None:
    """Return a phrase such as "a binary file" if git does not merge the file by lines, or None."""
    if kinds := {File("", mode=side.mode).kind for side in sides} - {"file"}:
        return "a " + min(kinds)
    repository = tracked.repository
    is_marked_binary = repository.attributes(tracked.path).get("merge") in ("unset", "binary")
    contents = (repository.read(stage) or b"" for stage in tracked.stages)
    return "a binary file" if is_marked_binary or any(map(has_nul, contents)) else None


def _fate_of_source(repository: Repository, base: Stage | None) -> str:
    """Return a phrase for what the two sides did with a file that only the base still has."""
    ours = _most_alike(base, "ours", repository)
    theirs = _most_alike(base, "theirs", repository)
    if ours and theirs:
        return f"renamed to {ours} by us, and to {theirs} by them"
    return "deleted by both sides"


def _source_of(survivor: Stage, repository: Repository) -> str | None:
    """Return the unmerged path that this version was most likely renamed from, or None."""
    return _most_alike(survivor, "base", repository)


def _most_alike(stage: Stage | None, side: str, repository: Repository) -> str | None:
    """Return the unmerged path that only `side` has and that shares the most lines with `stage`.

    `side` is "base", "ours" or "theirs". Return None if no such path shares a line. We must guess,
    because the index does not record renames.
    """
    lines = set((repository.read(stage) or b"").splitlines())
    shared = {}
    for path, stages in repository.unmerged.items():
        own = getattr(stages, side)
        if stages == Stages(**{side: own}):
            others = set((repository.read(own) or b"").splitlines())
            shared[path] = len(lines & others) / len(lines | others) if lines else not others
    return max((path for path in shared if shared[path]), key=shared.__getitem__, default=None)


def _against_base(repository: Repository, base: Stage | None, side: Stage, name: str) -> FileChange:
    """Return the change from the base, or from nothing if there is none, to one side's version."""
    old, new = repository.read(base) or b"", repository.read(side) or b""
    file = File(name)
    if is_binary(old, None) or is_binary(new, None):
        return FileChange(file, file, Binary(old != new), path=name)
    return compare_files(file, file, old, new, DEFAULT_RULES, "text")._replace(path=name)
