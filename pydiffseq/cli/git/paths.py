"""Where the files that git hands to an external diff lie in the work tree."""

import os
from collections.abc import Mapping

from ...compare.model import File
from .plumbing import Git


def dropped_prefix(files: list[tuple[File, str]], environment: Mapping[str, str]) -> str:
    """The directory that `--relative` took off the names of these files, given with their paths.

    Git does not tell it, but attributes are looked up by the whole name. A file in the work tree
    comes under its whole path. For one that only git's store has, the blob decides.
    """
    for file, location in files:
        if not os.path.isabs(location) and ("/" + location).endswith("/" + file.name):
            return location.removesuffix(file.name)
    file, _ = files[-1]
    below_here = environment.get("GIT_PREFIX", "") + file.name
    is_plain = os.path.lexists(file.name) and (
        below_here == file.name or not os.path.lexists(below_here)
    )
    if is_plain or not file.blob:
        return ""
    return _path_of_blob(file.blob, file.name, below_here, environment).removesuffix(file.name)


def _path_of_blob(blob: str, name: str, below_here: str, environment: Mapping[str, str]) -> str:
    """Of the paths that end in `name`, the one at which the index or the history has this blob."""
    paths = {below_here}
    for entry in Git(environment, "ls-files", "-sz").names():
        facts, _, path = entry.partition("\t")
        if ("/" + path).endswith("/" + name):
            if blob in facts:
                return path
            paths.add(path)
    if paths == {name}:
        return name
    search = "log", "--all", "-1", f"--find-object={blob}", "--format=", "--name-only", "-z"
    found = Git(environment, *search, "--no-renames", "--", name, *sorted(paths)).names()
    return found[0] if found else name
