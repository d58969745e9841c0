"""Where the file that a change names lies on disk."""

import os
from collections.abc import Mapping
from functools import cached_property

from ..compare.model import FileChange


class Locations:
    def __init__(self, environment: Mapping[str, str]) -> None:
        self._environment = environment

    def of(self, change: FileChange) -> str | None:
        """The new file's absolute path, if it is there."""
        return next(filter(os.path.isfile, self.candidates(change)), None)

    def likeliest(self, change: FileChange) -> str | None:
        """The new file's absolute path; for a patch, where it would be if it were checked out."""
        return self.of(change) or next(
            iter([] if change.location else self.candidates(change)), None
        )

    def candidates(self, change: FileChange) -> list[str]:
        """Git names a file from the top, or under `--relative` from where it was run.

        Any other tool names it from where it was run, which is most likely where we are.
        """
        file = change.new
        if change.location or not file.exists or file.name in ("", "-"):
            return [os.path.abspath(change.location)] if change.location else []
        folders = [self._top, self._environment.get("GIT_PREFIX", ""), ""]
        is_from_git = bool(file.mode or file.blob or change.old.blob or change.relocation)
        paths = (os.path.join(folder, file.name) for folder in folders[:: 1 if is_from_git else -1])
        return list(dict.fromkeys(map(os.path.abspath, paths)))

    @cached_property
    def _top(self) -> str:
        from .git.plumbing import Git

        answer = Git(self._environment, "rev-parse", "--show-toplevel").answer() or b""
        return os.fsdecode(answer.removesuffix(b"\n"))
