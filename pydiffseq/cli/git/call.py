"""Handle git's call to an external diff. See GIT_EXTERNAL_DIFF in git(1).

The arguments take one of three forms:

    path                                                             an unmerged path
    path old-file old-hex old-mode new-file new-hex new-mode         a change
    ... then new-path, and git's own header lines if it has any      a rename, copy or --no-index

Git puts no `--` before these, so they are recognised by shape, from the end.
"""

import os
from collections.abc import Iterator, Mapping

from ...compare.model import Binary, File, FileChange, NotCompared, Relocation
from ...patch.names import ABSENT, label
from ..files.pairs import Entry, FilePair
from .config import GitConfig
from .contents import Side, StoredContents
from .plumbing import Git

# In hex digits, as in git's own patches.
_SHORTEST_NAME = 7
# As a shell reports a death by SIGPIPE.
_BROKEN_PIPE = 141


class Call:
    """One run of pydiffseq as git's external diff, for one path."""

    def __init__(self, arguments: list[str], environment: Mapping[str, str]) -> None:
        """Parse git's arguments, and start the git commands whose output will be needed."""
        self._arguments = arguments
        # Other tools use the same arguments, for files that are in no repository.
        self.is_from_git = "GIT_DIFF_PATH_COUNTER" in environment
        self.config = GitConfig(environment if self.is_from_git else None)
        self._contents = self._shortening = None
        self._sides: list[Side] = []
        self._is_stored = False
        if len(arguments) == 1:
            return
        old_name, old_path, old_blob, old_mode, new_path, new_blob, new_mode, *rest = arguments
        new_name = rest[0] if rest else old_name
        self._sides = [
            _side(new_name if old_name == ABSENT else old_name, old_path, old_blob, old_mode),
            _side(old_name if new_name == ABSENT else new_name, new_path, new_blob, new_mode),
        ]
        self._is_stored = all(side.file.blob or not side.file.exists for side in self._sides)
        if self.is_from_git:
            self._contents = StoredContents(self._sides, self.config, environment)
            if blob := self._sides[0].file.blob:
                self._shortening = Git(environment, "rev-parse", "--short", blob)

    def entries(self, draws_lines: bool, is_patch: bool, most: int) -> Iterator[Entry]:
        """Yield the pair of files to compare, with the contents that git stores for them.

        With `draws_lines`, a textconv driver is applied. With `is_patch`, a change of type is two
        pairs: a deletion and an addition. Contents are read up to about `most` bytes. An unmerged
        path yields a finished FileChange.
        """
        if not self._sides:
            file = File(self._arguments[0])
            message = f"* unmerged path {label(file.name)}"
            yield FileChange(file, file, NotCompared("unmerged", message))
            return
        old, new = self._sides
        if self._contents:
            old, new = self._contents.stored(draws_lines, most)
        verdicts = old.is_binary, new.is_binary
        is_binary = None if verdicts == (None, None) else True in verdicts
        self._is_stored &= not is_binary
        header = self._arguments[8].split("\n") if len(self._arguments) > 8 else []
        path = new.file.name if old.file.name == new.file.name else None
        pair = FilePair(old.file, new.file, old.location, new.location, path)._replace(
            from_git=True,
            is_binary=is_binary,
            is_converted=old.is_converted or new.is_converted,
            relocation=_relocation(header),
        )
        is_retyped = old.file.exists and new.file.exists and old.file.kind != new.file.kind
        if is_retyped and is_patch:
            # A patch cannot change a file's type, only delete one and add the other.
            yield pair._replace(new=File(old.file.name, exists=False), new_location=None)
            yield pair._replace(old=File(new.file.name, exists=False), old_location=None)
        else:
            yield pair

    def as_git_names_it(self, change: FileChange) -> FileChange:
        """Return the change with its blob hashes abbreviated, as in git's own `index` lines.

        A committed binary keeps its full hashes, with which `git apply` can take the contents from
        its store. An uncommitted one may not stay there, so its patch is refused, as git's own is.
        """
        if self._is_stored and isinstance(change.content, Binary) and self._is_committed(change):
            return change
        short_hash = self._shortening.answer() if self._shortening else None
        size = len((short_hash or b"").strip())
        self._shortening = None
        old, new = (
            file._replace(blob=file.blob and file.blob[: max(size, _SHORTEST_NAME)])
            for file in (change.old, change.new)
        )
        return change._replace(old=old, new=new)

    def _is_committed(self, change: FileChange) -> bool:
        return not self._contents or self._contents.is_committed(change.new.name)

    @staticmethod
    def stop() -> int:
        """Make git stop calling us, once nobody reads our output. Return the status to exit with.

        If git is our parent, it gets SIGPIPE and ends as if it had written to the closed pipe
        itself. Otherwise our exit status stops it, and it prints a message.
        """
        import signal

        process = os.getppid()
        try:
            for _ in range(2):  # A shell may stand between git and us.
                with open(f"/proc/{process}/stat", encoding="utf-8", errors="replace") as file:
                    name, _, rest = file.read().rpartition(")")
                if name.endswith("(git"):
                    os.kill(process, signal.SIGPIPE)
                    break
                process = int(rest.split()[1])
        except OSError:
            pass
        return _BROKEN_PIPE


def _relocation(header: list[str]) -> Relocation | None:
    """Return the rename or copy that git's header lines describe, or None."""
    similarity = _field(header, "similarity index ")
    if _field(header, "rename from "):
        return Relocation("renamed", similarity)
    return Relocation("copied", similarity) if _field(header, "copy from ") else None


def _side(name: str, path: str, blob: str, mode: str) -> Side:
    """Return one side from git's arguments. Git passes "." as the mode of an absent file."""
    if mode == ".":
        return Side(File(name, exists=False), None)
    return Side(File(name, mode=mode, blob=blob if blob.strip("0.") else None), path)


def _field(header: list[str], start: str) -> str | None:
    """Return the rest of the first header line that begins with `start`, or None."""
    return next((line.removeprefix(start) for line in header if line.startswith(start)), None)
