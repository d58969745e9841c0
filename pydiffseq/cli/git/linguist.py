"""Which files git's `linguist-generated` and `linguist-vendored` attributes name, or exempt."""

import os
import re
from collections.abc import Iterator, Mapping, Sequence
from fnmatch import fnmatchcase

from ...compare.model import FileChange
from ...patch.names import unquote
from ...patch.read import ParsedFile, read_patch
from ...text.tokens import as_text, split_lines
from .plumbing import Git
from .repository import Repositories, Repository, TrackedPath

_NAMES = "linguist-generated", "linguist-vendored"
# Git's own attributes, which cannot be macros for those.
_HARMLESS = re.compile(
    r"[-!]?(?:text|eol|crlf|binary|diff|merge|filter|ident|whitespace|delta|encoding|export-\w+"
    r"|working-tree-encoding|conflict-marker-size|linguist-(?:language|d\w+))(?:=.*)?"
).fullmatch


class Linguist:
    def __init__(self, environment: Mapping[str, str]) -> None:
        self._repositories = Repositories(environment)
        self._is_external_diff = "GIT_DIFF_PATH_COUNTER" in environment
        self._askers: dict[Repository, Git] = {}
        self._unsettled: dict[tuple[Repository, str], list[str]] = {}

    def __call__(self, changes: Sequence[FileChange]) -> list[bool | None]:
        """For each file of a commit: True if it is named, False if it is to be drawn, else None.

        A change cannot hide itself. Git reads the attributes as they are now, so a file is drawn
        if a line of `.gitattributes` that this commit changes could match it.
        """
        own = [glob for c in changes for glob in _changed_globs(c.name, _changed_lines(c))]
        return [
            False if _matches(change.name, own) else self._verdict(change) for change in changes
        ]

    def _verdict(self, change: FileChange) -> bool | None:
        if not (tracked := self._tracked(change, change.name)):
            return None
        verdict = self._ask(tracked)
        if verdict and change.relocation:
            source = self._tracked(change, change.old.name)
            verdict = (source and self._ask(source)) or None
        if verdict and _matches(tracked.path, self._unsettled_globs(tracked.repository, change)):
            return False
        return verdict

    def _tracked(self, change: FileChange, name: str) -> TrackedPath | None:
        if change.location:
            return self._repositories.track(change.location)
        repository = self._repositories.around(".")
        is_inside = not (os.path.isabs(name) or ".." in name.split("/"))
        return TrackedPath(repository, name) if repository and name and is_inside else None

    def _ask(self, tracked: TrackedPath) -> bool | None:
        """One git process answers for all the files of a repository."""
        repository, path = tracked
        if repository not in self._askers:
            self._askers[repository] = repository.git(
                "check-attr", "--stdin", "-z", *_NAMES, talks=True
            )
        # For each attribute, git answers with the path, the attribute's name and its value.
        values = set(self._askers[repository].reply(os.fsencode(path), 3 * len(_NAMES))[2::3])
        if values & {b"unset", b"false"}:
            return False
        return True if values & {b"set", b"true"} else None

    def _unsettled_globs(self, repository: Repository, change: FileChange) -> list[str]:
        """The patterns that may be part of this change, though it was cut down to some paths.

        Those are the uncommitted ones. An external diff sees one file at a time, so for a stored
        file they are also those of the last commit.
        """
        base = "HEAD^" if self._is_external_diff and change.new.blob else "HEAD"
        if (repository, base) not in self._unsettled:
            globs = self._unsettled[repository, base] = []
            names = repository.git("diff-index", "--name-only", "-z", base).names()
            for name in filter(_is_attributes_file, names):
                patch = repository.git("diff-index", "-pU0", base, "--", name).answer() or b""
                for file in read_patch(split_lines(patch)):
                    for hunk in file.hunks if isinstance(file, ParsedFile) else ():
                        globs += _changed_globs(name, map(as_text, [*hunk.old, *hunk.new]))
        return self._unsettled[repository, base]


def _is_attributes_file(path: str) -> bool:
    return path.rpartition("/")[2] == ".gitattributes"


def _changed_lines(change: FileChange) -> Iterator[str]:
    for hunk in change.lines.hunks(0):
        for each in hunk.changes:
            yield from (*hunk.old[each.old], *hunk.new[each.new])


def _changed_globs(path: str, lines: Iterator[str]) -> Iterator[str]:
    """Globs that match at least the files which these lines of a `.gitattributes` may bear on."""
    folder = path.removesuffix(".gitattributes")
    for line in lines if _is_attributes_file(path) else ():
        found = re.match(r'\s*("(?:\\.|[^"\\])*"|[^#\s]\S*)(.*)', line)
        if found and not all(map(_HARMLESS, found[2].split())):
            pattern = "*" if found[1].startswith("[attr]") else unquote(found[1])
            # Escapes and classes are widened to a star, rather than be read wrongly.
            glob = re.sub(r"/?\*\*/?|\\.|\[.*\]", "*", pattern.lstrip("/"))
            yield folder + glob
            if "/" not in pattern:
                yield f"{folder}*/{glob}"


def _matches(path: str, globs: list[str]) -> bool:
    return any(fnmatchcase(path, glob) for glob in globs)
