"""Read the blobs that a patch names, through one git process that starts on first use."""

import re
from collections.abc import Mapping

from .plumbing import Git

# In bytes. A larger file is not worth reading just to colour a hunk.
_LARGEST = 4 << 20


class Blobs:
    """Reads blobs from the repository around the current directory. Safe to use after a fork."""

    def __init__(self, environment: Mapping[str, str]) -> None:
        self._environment = environment
        self._git: Git | None = None

    def start(self) -> Git:
        """Return the git process, starting it if needed. Calling this early hides its start-up."""
        if not self._git:
            self._git = Git(self._environment, "cat-file", "--batch", talks=True)
        return self._git

    def read(self, name: str) -> bytes | None:
        """Return the contents of the blob with this full or abbreviated hash.

        Return None if there is no such blob, if it is over 4 MiB, or if git fails, as it does
        outside a repository. The caller then works from the patch alone.
        """
        if not re.fullmatch("[0-9a-f]{4,64}", name):
            return None
        git = self.start()
        output = git.send(name.encode() + b"\n")
        header = output and re.fullmatch(rb"\w+ (\w+) ([0-9]+)\n", output.readline())
        if not (output and header):
            return None
        size = int(header[2])
        if size > _LARGEST:
            git.close()
            self._git = None
            return None
        data = output.read(size + 1)[:-1]
        return data if header[1] == b"blob" and len(data) == size else None
