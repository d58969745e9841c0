"""The blobs that a patch names, from one git process that starts when it is first needed."""

import re
from collections import deque
from collections.abc import Mapping

from .plumbing import Git

# In bytes. A larger file is not worth reading for a hunk's colours.
_LARGEST = 4 << 20
# So many names fit in any pipe, so we never wait to write while git does.
_MOST_ASKED = 60


class Blobs:
    def __init__(self, environment: Mapping[str, str]) -> None:
        self._environment = environment
        self._git: Git | None = None
        self._asked: deque[str] = deque()

    def ask(self, name: str) -> None:
        """Git can look for a blob while we are busy with something else."""
        if not re.fullmatch("[0-9a-f]{4,64}", name) or len(self._asked) >= _MOST_ASKED:
            return
        git = self._git = self._git or Git(self._environment, "cat-file", "--batch", talks=True)
        if git.input and git.output:
            try:
                git.input.write(name.encode() + b"\n")
                git.input.flush()
                self._asked.append(name)
            except OSError:  # outside a repository, git has gone
                git.close()

    def read(self, name: str) -> bytes | None:
        """Blobs that were asked for before this one are passed over."""
        while self._asked:
            asked, data = self._next()
            if asked == name:
                return data
        self.ask(name)
        return self._next()[1] if self._asked else None

    def _next(self) -> tuple[str, bytes | None]:
        name, git = self._asked.popleft(), self._git
        if not (git and git.output):
            return name, None
        found = re.fullmatch(rb"\w+ (\w+) ([0-9]+)\n", git.output.readline())
        if not found:
            return name, None
        if int(found[2]) > _LARGEST:
            git.close()
            self._git = None
            self._asked.clear()
            return name, None
        data = git.output.read(int(found[2]) + 1)[:-1]
        return name, data if found[1] == b"blob" else None
