"""Look up git's `linguist-generated` and `linguist-vendored` attributes for `--fold`."""

import os
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from fnmatch import fnmatchcase
from functools import cached_property

from ...compare.model import FileChange
from ...fold.generated import is_vendored
from ...patch.names import unquote
from ...patch.read import ParsedFile, read_patch
from ...text.tokens import as_text, split_lines
from .plumbing import Git
from .repository import Repositories, Repository, TrackedPath

_NAMES = "linguist-generated", "linguist-vendored"
# Attributes that cannot set those two. Any unknown one could be a macro that does.
_HARMLESS = re.compile(
    r"[-!]?(?:text|eol|crlf|binary|diff|merge|filter|ident|whitespace|delta|encoding|export-\w+"
    r"|working-tree-encoding|conflict-marker-size|linguist-(?:language|d\w+))(?:=.*)?"
).fullmatch


class Linguist:
    """Asks git about the attributes of a commit's files, and remembers what it can reuse."""

    def __init__(self, environment: Mapping[str, str]) -> None:
        self._repositories = Repositories(environment)
        self._is_external_diff = "GIT_DIFF_PATH_COUNTER" in environment
        # Git starts its pager and external diff at the top of the tree, and names the user's
        # directory in GIT_PREFIX. At the end of a pipe, we run in that directory ourselves.
        self._users_directory = environment.get("GIT_PREFIX") or "."
        self._askers: dict[Repository, Git] = {}
        self._recent: dict[tuple[Repository, str], list[str]] = {}

    def __call__(self, changes: Sequence[FileChange]) -> list[bool | None]:
        """Return for each file True if it is generated, False if it must be drawn, or else None.

        A change must not hide itself. Git reads the attributes as they are now, so the answer is
        False for a file that could match a line of `.gitattributes` which this commit changes.
        """
        own = [glob for c in changes for glob in _changed_globs(c.name, _changed_lines(c))]
        return [
            False if _matches(change.name, own) else self._verdict(change) for change in changes
        ]

    def _verdict(self, change: FileChange) -> bool | None:
        """Return the answer for one file: False if its possible paths have different answers."""
        verdicts = {self._verdict_at(path, change) for path in self._possible_paths(change)}
        return False if len(verdicts) > 1 else next(iter(verdicts), None)

    def _verdict_at(self, tracked: TrackedPath, change: FileChange) -> bool | None:
        """Return the answer for a file if it is at this path. A renamed one needs both paths."""
        verdict = self._ask(tracked)
        if verdict and change.relocation and not change.location:
            prefix = tracked.path.removesuffix(change.name)
            verdict = self._ask(tracked._replace(path=prefix + change.old.name)) or None
        if verdict and _matches(tracked.path, self._recent_globs(tracked.repository, change)):
            return False
        if verdict is None and not change.location and is_vendored(change.name):
            # Under `--relative`, app/vendor/ looks like the vendor directory at the top.
            return None if is_vendored(tracked.path) else False
        return verdict

    def _possible_paths(self, change: FileChange) -> list[TrackedPath]:
        """Return the paths that the file may have in its repository; none if it is in none.

        `git diff --relative` removes a directory from each name without saying so. If several
        paths end in the name and it matters which is meant, the file's blob narrows them down.
        """
        if change.location:
            return list(filter(None, [self._repositories.track(change.location)]))
        repository, name = self._repositories.around("."), change.name
        if not (repository and name) or os.path.isabs(name) or ".." in name.split("/"):
            return []
        paths = {name}
        if os.path.lexists(os.path.join(repository.top, self._prefix + name)):
            paths.add(self._prefix + name)
        # An ordinary file that exists under its own name is not worth listing the index for.
        may_fold = is_vendored(name) or self._ask(TrackedPath(repository, name))
        if may_fold or not os.path.lexists(os.path.join(repository.top, name)):
            same_file_name = self._index.get(name.rpartition("/")[2], [])
            paths.update(path for path in same_file_name if path.endswith("/" + name))
        tracked = [TrackedPath(repository, path) for path in sorted(paths)]
        if len(tracked) == 1 or len({self._verdict_at(each, change) for each in tracked}) == 1:
            return tracked
        stored = _paths_with_blob(repository, change, sorted(paths))
        return [each for each in tracked if each.path in stored] or tracked

    @cached_property
    def _prefix(self) -> str:
        """Return the user's directory from the top of the tree with a final slash, or ""."""
        inside = self._repositories.track(os.path.join(self._users_directory, "file"))
        return inside.path.removesuffix("file") if inside else ""

    @cached_property
    def _index(self) -> dict[str, list[str]]:
        """Return the paths in the index of the current repository, by their last component."""
        repository, paths = self._repositories.around("."), defaultdict(list)
        for path in _names(repository.git("ls-files", "-z")) if repository else ():
            paths[path.rpartition("/")[2]].append(path)
        return paths

    def _ask(self, tracked: TrackedPath) -> bool | None:
        """Return True if an attribute is set for the path, False if one is unset, or else None."""
        repository, path = tracked
        # One git process answers for all the files of a repository.
        if repository not in self._askers:
            self._askers[repository] = repository.git(
                "check-attr", "--stdin", "-z", *_NAMES, talks=True
            )
        # For each attribute, git answers with the path, the attribute's name and its value.
        values = set(self._askers[repository].reply(os.fsencode(path), 3 * len(_NAMES))[2::3])
        if values & {b"unset", b"false"}:
            return False
        return True if values & {b"set", b"true"} else None

    def _recent_globs(self, repository: Repository, change: FileChange) -> list[str]:
        """Return the recently edited `.gitattributes` patterns, which a filtered diff may omit.

        Those are the uncommitted edits. An external diff sees one file at a time, so for a
        committed file the last commit's edits count too.
        """
        base = "HEAD^" if self._is_external_diff and change.new.blob else "HEAD"
        if (repository, base) not in self._recent:
            self._recent[repository, base] = list(_globs_edited_since(repository, base))
        return self._recent[repository, base]


def _names(git: Git) -> list[str]:
    """Return the names that a git command prints under `-z`, or none if it fails."""
    return os.fsdecode(git.answer() or b"").split("\0")[:-1]


def _paths_with_blob(repository: Repository, change: FileChange, paths: list[str]) -> set[str]:
    """Return those of the paths at which the index or the history has one of the file's blobs."""
    blobs = tuple(file.blob for file in (change.old, change.new) if file.exists and file.blob)
    literal = "--literal-pathspecs"
    entries = _names(repository.git(literal, "ls-files", "-sz", "--", *paths))
    found = {entry.partition("\t")[2] for entry in entries if entry.split()[1].startswith(blobs)}
    if blobs and found != {change.name}:
        # The index may have the blob at a path to which the file was moved later.
        search = "log", "--all", "-1", f"--find-object={blobs[0]}", "--no-renames", "--format="
        stored = _names(repository.git(literal, *search, "--name-only", "-z", "--", *paths))
        found = set(stored) or found
    return found


def _globs_edited_since(repository: Repository, base: str) -> Iterator[str]:
    """Yield globs for the `.gitattributes` lines that differ between a commit and the work tree.

    If git fails, yield a glob that matches every file, so that no attribute hides one.
    """
    if not repository.git("rev-parse", "-q", "--verify", base).answer():
        return  # there is no earlier commit
    listed = repository.git("diff-index", "--name-only", "-z", base).answer()
    if listed is None:
        yield "*"
    for name in os.fsdecode(listed or b"").split("\0"):
        if name.endswith(".gitattributes"):
            options = "--literal-pathspecs", "diff-index", "-pU0", "--text"
            patch = repository.git(*options, base, "--", name).answer()
            if patch is None:
                yield "*"
            for file in read_patch(split_lines(patch or b"")):
                for hunk in file.hunks if isinstance(file, ParsedFile) else ():
                    yield from _changed_globs(name, map(as_text, [*hunk.old, *hunk.new]))


def _changed_lines(change: FileChange) -> Iterator[str]:
    """Yield the file's removed and added lines."""
    for hunk in change.lines.hunks(0):
        for each in hunk.changes:
            yield from (*hunk.old[each.old], *hunk.new[each.new])


def _changed_globs(path: str, lines: Iterator[str]) -> Iterator[str]:
    """Yield globs that cover every file which these `.gitattributes` lines could mark generated.

    Yield nothing if `path` is some other file.
    """
    if path.rpartition("/")[2] != ".gitattributes":
        return
    folder = path.removesuffix(".gitattributes")
    for line in lines:
        found = re.match(r'\s*("(?:\\.|[^"\\])*"|[^#\s]\S*)(.*)', line)
        if found and not all(map(_HARMLESS, found[2].split())):
            pattern = "*" if found[1].startswith("[attr]") else unquote(found[1])
            # Escapes and classes are widened to a star, which can only match more files.
            glob = re.sub(r"/?\*\*/?|\\.|\[.*\]", "*", pattern.lstrip("/"))
            yield folder + glob
            if "/" not in pattern:
                yield f"{folder}*/{glob}"


def _matches(path: str, globs: list[str]) -> bool:
    """Return True if any of the globs matches the path."""
    return any(fnmatchcase(path, glob) for glob in globs)
