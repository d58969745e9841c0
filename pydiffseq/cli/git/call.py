"""Git's call to an external diff. See GIT_EXTERNAL_DIFF in git(1).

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
    def __init__(self, arguments: list[str], environment: Mapping[str, str]) -> None:
        """Starts the questions to git at once, so that they run side by side."""
        self._arguments = arguments
        # Others use the same arguments, for files that are in no repository.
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
        """The pair that git handed over, with the contents that git stores, up to `most` bytes."""
        if not self._sides:
            file = File(self._arguments[0])
            message = f"* unmerged path {label(file.name)}"
            yield FileChange(file, file, NotCompared("unmerged", message))
            return
        old, new = self._sides
        if self._contents:
            old, new = self._contents.stored(draws_lines, most)
        verdicts = old.is_binary, new.is_binary
        is_binary = True if True in verdicts else False if False in verdicts else None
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
        """With short names for its blobs.

        Committed binaries keep their full ones, by which git can apply the change from its store.
        Nothing keeps an uncommitted one there, so its patch is refused, as git's own is.
        """
        if self._is_stored and isinstance(change.content, Binary) and self._is_committed(change):
            return change
        size = len((self._shortening and self._shortening.answer()) or b"") - 1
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
        """End git's loop over the files, once no one reads what we write.

        Git ends as it would have on writing to the closed pipe itself. Where we cannot tell that
        git is our parent, the status stops it, with a message of its own.
        """
        import signal

        process = os.getppid()
        try:
            for _ in range(2):  # a shell may stand between us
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
    similarity = _field(header, "similarity index ")
    if _field(header, "rename from "):
        return Relocation("renamed", similarity)
    return Relocation("copied", similarity) if _field(header, "copy from ") else None


def _side(name: str, path: str, blob: str, mode: str) -> Side:
    if mode == ".":
        return Side(File(name, exists=False), None)
    return Side(File(name, mode=mode, blob=blob if blob.strip("0.") else None), path)


def _field(header: list[str], start: str) -> str | None:
    return next((line.removeprefix(start) for line in header if line.startswith(start)), None)
