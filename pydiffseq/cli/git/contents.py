"""Find the contents that git stores, or would store, for the files it gives an external diff.

Git hands over files in their work-tree form: after any smudge filter, and with the work tree's line
ends and encoding. Its own diff compares the stored form, so we must too. If a git command fails
here, the file is compared as it was handed over.
"""

import os
import re
from collections.abc import Mapping
from typing import NamedTuple

from ...compare.model import File
from ...text.reading import Location
from .config import GitConfig
from .plumbing import Git, split_fields

# With none of these, and no core.autocrlf, git stores a file as it is.
_CONVERSIONS = frozenset(("text", "eol", "crlf", "ident", "filter", "working-tree-encoding"))
# Every repository has the empty tree, under one of these names.
_EMPTY_TREES = {
    40: "4b825dc642cb6eb9a060e54bf8d69288fbee4904",
    64: "6ef19b41225c5369f1c104d45d8d85efa9b057b53b14b4b9b939dd74decc5321",
}
_AS_ADDED = "-p", "--text", "--full-index", "--no-ext-diff", "--no-color", "--no-renames"


class Side(NamedTuple):
    """One of the two files, and where its contents are: at a path, or already in memory."""

    file: File
    location: Location
    is_binary: bool | None = None  # None unless an attribute decides it.
    is_converted: bool = False  # The contents are a textconv driver's output.


class StoredContents:
    """Converts the two sides of one external diff call to their stored form."""

    def __init__(
        self, sides: list[Side], config: GitConfig, environment: Mapping[str, str]
    ) -> None:
        """Start the git commands whose output will be needed, so that they run side by side."""
        self._sides, self._config, self._environment = sides, config, environment
        present = [side for side in sides if side.file.exists]
        self._locations = [str(side.location) for side in present]
        self._hashing = Git(environment, "hash-object", "--no-filters", "--", *self._locations)
        self._prefix = _dropped_prefix([(s.file, str(s.location)) for s in present], environment)
        self._paths = list(dict.fromkeys(map(self._path, present)))
        self._checking = Git(environment, "check-attr", "-za", "--", *self._paths)

    def stored(self, textconv: bool, most: int) -> list[Side]:
        """Return the sides with their stored contents and blob hashes.

        With `textconv`, a side that has a textconv driver gets that driver's output. Contents are
        cut shortly after `most` bytes, so that the reader refuses them as too large.
        """
        hashes = dict(zip(self._locations, (self._hashing.answer() or b"").decode().split()))
        attributes = self._attributes()
        sides = []
        for side in self._sides:
            if given := hashes.get(str(side.location)):
                own = attributes.get(self._path(side))
                if own is not None and side.file.kind == "file":
                    side = self._as_stored(side, given, own, textconv, most)
                if not side.file.blob and side.file.kind != "submodule":
                    side = side._replace(file=side.file._replace(blob=given))
            sides.append(side)
        return sides

    def is_committed(self, name: str) -> bool:
        """Return True if git confirms that the file is the same as in HEAD."""
        path = self._prefix + name
        return (
            Git(self._environment, "diff-index", "--name-only", "HEAD", "--", path).answer() == b""
        )

    def _path(self, side: Side) -> str:
        """Return the path by which git looks up this side's attributes."""
        is_in_work_tree = not side.file.blob and side.file.kind == "file"
        return str(side.location) if is_in_work_tree else self._prefix + side.file.name

    def _attributes(self) -> dict[str, dict[str, str]]:
        """Return each path's git attributes. A path that git cannot look up is left out."""
        if (answer := self._checking.answer()) is not None:
            return {path: _attributes_of(path, answer) for path in self._paths}
        # One path outside the repository fails the whole command. Git's own diff applies the
        # patterns that have no directory to such a path, and those match its last part too.
        found = {}
        for path in self._paths:
            for asked in dict.fromkeys((path, os.path.basename(path))):
                answer = Git(self._environment, "check-attr", "-za", "--", asked).answer()
                if answer is not None:
                    found[path] = _attributes_of(asked, answer)
                    break
        return found

    def _as_stored(
        self, side: Side, given: str, attributes: dict[str, str], textconv: bool, most: int
    ) -> Side:
        """Return the side with the contents that git stores, or that its textconv driver prints.

        `given` is the hash of the file as git handed it over.
        """
        driver = attributes.get("diff", "default")
        is_binary = {"set": False, "unset": True}.get(driver)
        if is_binary is None and self._config.get(f"diff.{driver}.binary") != "auto":
            is_binary = self._config.is_on(f"diff.{driver}.binary")
        converts = textconv and bool(self._config.get(f"diff.{driver}.textconv"))
        # Git would cache the driver's output in the repository.
        git = ("-c", f"diff.{driver}.cachetextconv=false") if converts else ()
        blob, data, path = side.file.blob, None, self._path(side)
        if blob and (converts or blob != given):
            how = ("--textconv", f"--path={path}") if converts else ("blob",)
            data = Git(self._environment, *git, "cat-file", *how, blob).answer(most)
        elif not blob and (
            converts or _CONVERSIONS & attributes.keys() or self._config.is_on("core.autocrlf")
        ):
            flags = *_AS_ADDED, "--textconv" if converts else "--no-textconv"
            blob, data = self._cleaned(git, flags, path, _EMPTY_TREES[len(given)], most)
        if data is None:
            return side._replace(is_binary=is_binary)
        return Side(side.file._replace(blob=blob), data, False if converts else is_binary, converts)

    def _cleaned(
        self, git: tuple[str, ...], flags: tuple[str, ...], path: str, empty_tree: str, most: int
    ) -> tuple[str | None, bytes | None]:
        """Return the hash and contents that git would store for a work-tree file, or two Nones.

        No read-only command prints those contents, so we take them from a diff that adds the whole
        file.
        """
        commands = [("diff", "--no-index", *flags, "--", os.devnull, path)]
        # Only with the index does git know that a file was stored with CRLF, and is to stay so. But
        # with it, git does not read a file that is marked skip-worktree or assume-unchanged.
        listed = Git(self._environment, "ls-files", "-vz", "--", path).answer()
        if listed and listed.startswith((b"H", b"M")):
            commands.insert(0, ("diff-index", *flags, empty_tree, "--", path))
        for command in commands:
            # `git diff --no-index` exits with 1 when it finds a difference.
            patch = Git(self._environment, *git, *command).answer(2 * most + 4096, statuses=(0, 1))
            if patch and (found := re.search(rb"\nindex 0+\.\.([0-9a-f]+)", patch)):
                _, _, hunk = patch.partition(b"\n@@ ")
                body = hunk[hunk.find(b"\n") :].removesuffix(b"\n\\ No newline at end of file\n")
                return found[1].decode(), body.replace(b"\n+", b"\n")[1:]
        return None, None


def _attributes_of(path: str, answer: bytes) -> dict[str, str]:
    """Return one path's attributes from the output of `git check-attr -z`."""
    fields = split_fields(answer)
    found = zip(fields[::3], fields[1::3], fields[2::3])
    return {name: value for owner, name, value in found if owner == path}


def _dropped_prefix(files: list[tuple[File, str]], environment: Mapping[str, str]) -> str:
    """Return the directory that `git diff --relative` removed from these files' names, or "".

    Each file comes with the path at which git handed it over. Attributes are looked up by the full
    name, but git does not tell us that. A file in the work tree is handed over at its full path.
    For any other, we search for its blob.
    """
    for file, location in files:
        if not os.path.isabs(location) and ("/" + location).endswith("/" + file.name):
            return location.removesuffix(file.name)
    file, _ = files[-1]
    below_here = environment.get("GIT_PREFIX", "") + file.name
    is_from_top = os.path.lexists(file.name) and (
        below_here == file.name or not os.path.lexists(below_here)
    )
    if is_from_top or not file.blob:
        return ""
    return _path_of_blob(file.blob, file.name, below_here, environment).removesuffix(file.name)


def _path_of_blob(blob: str, name: str, below_here: str, environment: Mapping[str, str]) -> str:
    """Return the path ending in `name` at which the index or the history has this blob.

    `below_here` is the likeliest such path. Return `name` if the blob is not found.
    """
    paths = {below_here}
    for entry in split_fields(Git(environment, "ls-files", "-sz").answer() or b""):
        facts, _, path = entry.partition("\t")
        if ("/" + path).endswith("/" + name):
            if blob in facts:
                return path
            paths.add(path)
    if paths == {name}:
        return name
    search = "log", "--all", "-1", f"--find-object={blob}", "--format=", "--name-only", "-z"
    found = Git(environment, *search, "--no-renames", "--", name, *sorted(paths)).answer()
    return split_fields(found)[0] if found else name
