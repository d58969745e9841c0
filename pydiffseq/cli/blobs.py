"""The blobs that a patch names, from one git process that starts when it is first needed."""

import re
from collections.abc import Mapping

from .plumbing import Git

# A larger file is not worth reading for a hunk's colours.
_LARGEST = 4 << 20


class Blobs:
    def __init__(self, environment: Mapping[str, str]) -> None:
        self._environment = environment
        self._git: Git | None = None

    def read(self, name: str) -> bytes | None:
        if not re.fullmatch("[0-9a-f]{4,64}", name):
            return None
        git = self._git = self._git or Git(self._environment, "cat-file", "--batch", talks=True)
        if not (git.input and git.output):
            return None
        try:
            git.input.write(name.encode() + b"\n")
            git.input.flush()
        except OSError:  # outside a repository, git has gone
            git.close()
            return None
        found = re.fullmatch(rb"\w+ (\w+) ([0-9]+)\n", git.output.readline())
        if not found:
            return None
        if int(found[2]) > _LARGEST:
            git.close()
            self._git = None
            return None
        data = git.output.read(int(found[2]) + 1)[:-1]
        return data if found[1] == b"blob" else None
