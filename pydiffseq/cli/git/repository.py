"""Find the work tree around a file, and read what git's index and attributes say of the file."""

import os
import re
from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple

from .plumbing import Git, GitError

# What git says where there is no work tree. Unlike its other failures, these are no trouble.
_NO_WORK_TREE = "not a git repository (or any", "must be run in a work tree"
_SUBMODULE = "160000"
_LEFTOVER_MARKER = rb"(?m):([0-9]+): leftover conflict marker$"


class Stage(NamedTuple):
    """One version of an unmerged path."""

    mode: str
    blob: str


class Stages(NamedTuple):
    """The versions of an unmerged path; None for one that has no such file."""

    base: Stage | None = None
    ours: Stage | None = None
    theirs: Stage | None = None


class Repository:
    """One work tree. All paths are relative to its top, and a failure of git raises GitError."""

    def __init__(self, top: str, environment: Mapping[str, str]) -> None:
        self.top, self._environment = top, environment

    def git(self, *arguments: str, talks: bool = False) -> Git:
        """Start a git command at the top of this work tree."""
        return Git(self._environment, "-C", self.top, *arguments, talks=talks)

    @cached_property
    def unmerged(self) -> dict[str, Stages]:
        """Return every unmerged path in the index, with its versions."""
        found: dict[str, Stages] = {}
        for entry in self.git("ls-files", "-uz").names():
            facts, _, path = entry.partition("\t")
            mode, blob, number = facts.split()
            stage = {Stages._fields[int(number) - 1]: Stage(mode, blob)}
            found[path] = found.get(path, Stages())._replace(**stage)
        return found

    def attributes(self, path: str) -> dict[str, str]:
        """Return a path's git attributes. A value is "set", "unset" or the attribute's text."""
        fields = self.git("check-attr", "-za", "--", path).names()
        return dict(zip(fields[1::3], fields[2::3]))

    def read(self, stage: Stage | None) -> bytes | None:
        """Return the contents of one version, or None if it is absent or is a submodule."""
        if not stage or stage.mode == _SUBMODULE:
            return None
        return self.git("cat-file", "blob", stage.blob).required()

    def uncommitted_markers(self, path: str) -> set[int] | None:
        """Return the indexes of the lines that `git diff --check HEAD` calls conflict markers.

        Return None if HEAD has no such file, so that all of its lines are new. Raise GitError if
        git fails.
        """
        if self.git("rev-parse", "--verify", f"HEAD:{path}").answer() is None:
            return None
        report = self.git("diff-index", "--check", "HEAD", "--", path).required(statuses=(0, 2))
        return {int(number) - 1 for number in re.findall(_LEFTOVER_MARKER, report)}


class TrackedPath(NamedTuple):
    """A path within a work tree. Git need not have a file there."""

    repository: Repository
    path: str

    @property
    def stages(self) -> Stages:
        """Return the path's versions in the index, which are all None unless it is unmerged."""
        return self.repository.unmerged.get(self.path, Stages())


class Repositories:
    """Finds the work tree that a file lies in, and runs git only once for each folder."""

    def __init__(self, environment: Mapping[str, str], strict: bool = False) -> None:
        """If `strict`, a repository that git refuses to open raises GitError when it is met."""
        self._is_strict = strict
        # Git tells its pager where the repository is by a path that holds only where it started us.
        places = {"GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE"} & environment.keys()
        self._environment = {**environment, **{k: os.path.abspath(environment[k]) for k in places}}
        self._by_folder: dict[str, Repository | None] = {}
        self._by_top: dict[str, Repository] = {}

    def around(self, folder: str) -> Repository | None:
        """Return the work tree that contains this folder, or None if there is none."""
        if folder not in self._by_folder:
            # With GIT_DIR set, git would take any folder that it starts in for the top.
            start = "." if "GIT_DIR" in self._environment else folder
            top = self._top_of(start)
            found = self._by_top.setdefault(top, Repository(top, self._environment))
            self._by_folder[folder] = found if top else None
        return self._by_folder[folder]

    def track(self, path: str) -> TrackedPath | None:
        """Return the path's work tree and its place in it, or None if it is outside any.

        The file and its folder need not exist.
        """
        folder, name = os.path.split(os.path.abspath(path))
        existing = folder
        while not os.path.isdir(existing):
            existing = os.path.dirname(existing)
        if not (repository := self.around(existing)):
            return None
        inside = os.path.relpath(os.path.join(os.path.realpath(folder), name), repository.top)
        inside = inside.replace(os.sep, "/")
        return None if inside.startswith("../") else TrackedPath(repository, inside)

    def _top_of(self, folder: str) -> str:
        """Return the top directory of the work tree around `folder`, or "" if there is none."""
        git = Git(self._environment, "-C", folder, "rev-parse", "--show-toplevel")
        try:
            output = git.required() if self._is_strict and git.is_installed else git.answer()
        except GitError as error:
            if not any(reason in str(error) for reason in _NO_WORK_TREE):
                raise
            output = None
        return os.fsdecode((output or b"").removesuffix(b"\n"))
