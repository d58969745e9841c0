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
        paths = [change.location] if change.location else self.candidates(change.new.name)
        found = filter(os.path.isfile, paths if change.new.exists else ())
        return next(map(os.path.abspath, found), None)

    def candidates(self, name: str) -> list[str]:
        """Git names a file from the top, or under `--relative` from where it was run.

        Any other tool names it from where it was run, which is most likely where we are.
        """
        prefix = self._environment.get("GIT_PREFIX", "")
        return [os.path.join(folder, name) for folder in dict.fromkeys([self._top, prefix, ""])]

    @cached_property
    def _top(self) -> str:
        from .git.plumbing import Git

        answer = Git(self._environment, "rev-parse", "--show-toplevel").answer() or b""
        return os.fsdecode(answer.removesuffix(b"\n"))
