"""Find the file on disk that a change refers to, for hyperlinks and for the editor."""

import os
from collections.abc import Mapping
from functools import cached_property

from ..compare.model import FileChange


class Locations:
    """Resolves the file names in a diff, which may be relative to the top of a repository."""

    def __init__(self, environment: Mapping[str, str]) -> None:
        self._environment = environment

    def of(self, change: FileChange) -> str | None:
        """Return the absolute path of the change's new file, or None if it is not on disk."""
        return next(filter(os.path.isfile, self.candidates(change)), None)

    def likeliest(self, change: FileChange) -> str | None:
        """Return the absolute path of the change's new file, even if it is not checked out.

        Return None for a deleted file, and for input that was read from a pipe or a device.
        """
        path = self.of(change)
        if path or change.location:
            return path
        return next(iter(self.candidates(change)), None)

    def candidates(self, change: FileChange) -> list[str]:
        """Return the absolute paths at which the change's new file may be, likeliest first.

        Git names a file relative to the top of the repository, or with `--relative` to the
        directory in which it was run. Other tools name it relative to the directory in which they
        were run, which is probably the current one.
        """
        file = change.new
        if change.location:
            return [os.path.abspath(change.location)]
        if not file.exists or file.name in ("", "-"):
            return []
        folders = [self._top, self._environment.get("GIT_PREFIX", ""), ""]
        is_from_git = bool(file.mode or file.blob or change.old.blob or change.relocation)
        if not is_from_git:
            folders.reverse()
        paths = (os.path.join(folder, file.name) for folder in folders)
        return list(dict.fromkeys(map(os.path.abspath, paths)))

    @cached_property
    def _top(self) -> str:
        """Return the top directory of the current git repository, or "" outside one."""
        from .git.plumbing import Git

        answer = Git(self._environment, "rev-parse", "--show-toplevel").answer() or b""
        return os.fsdecode(answer.removesuffix(b"\n"))
