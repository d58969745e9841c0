"""Asking git a question.

Git starts an external diff once for each file. Importing subprocess would add a tenth to each of
those calls (3.4 ms to 33), so where the system has posix_spawn we use that.
"""

import os
import sys
from collections.abc import Callable, Mapping
from typing import IO

# Nothing is to be written or fetched, and a file's name is no pattern.
_SETTINGS = {"GIT_OPTIONAL_LOCKS": "0", "GIT_NO_LAZY_FETCH": "1", "GIT_LITERAL_PATHSPECS": "1"}
_DROPPED = "GIT_DIFF_OPTS", "GIT_GLOB_PATHSPECS", "GIT_NOGLOB_PATHSPECS", "GIT_ICASE_PATHSPECS"


class Git:
    """A running git command. Several can be started before the first is read."""

    def __init__(
        self, environment: Mapping[str, str], *arguments: str, talks: bool = False
    ) -> None:
        """Start git with these arguments. If it `talks`, its input stays open for us."""
        self.output: IO[bytes] | None = None
        self.input: IO[bytes] | None = None
        self._wait: Callable[[], int] = lambda: 1
        kept = {name: value for name, value in environment.items() if name not in _DROPPED}
        try:
            self._start(["git", *arguments], kept | _SETTINGS, talks)
        except (OSError, ValueError):
            self.output = None

    def _start(self, command: list[str], environment: dict[str, str], talks: bool) -> None:
        """Start the command with pipes to and from it, and with its errors discarded."""
        if sys.platform == "win32":
            from subprocess import DEVNULL, PIPE, Popen

            stdin = PIPE if talks else DEVNULL
            process = Popen(command, stdin=stdin, stdout=PIPE, stderr=DEVNULL, env=environment)
            self.input, self.output, self._wait = process.stdin, process.stdout, process.wait
            return
        its_input, our_input = os.pipe()
        our_output, its_output = os.pipe()
        actions = [
            (os.POSIX_SPAWN_DUP2, its_input, 0),
            (os.POSIX_SPAWN_DUP2, its_output, 1),
            (os.POSIX_SPAWN_OPEN, 2, os.devnull, os.O_WRONLY, 0),
        ]
        self.input, self.output = open(our_input, "wb", 0), open(our_output, "rb")  # noqa: SIM115
        try:
            pid = os.posix_spawnp("git", command, environment, file_actions=actions)
        finally:
            os.close(its_input)
            os.close(its_output)
        self._wait = lambda: os.waitpid(pid, 0)[1]
        if not talks:
            self.input.close()

    def answer(self, most: int = sys.maxsize, any_status: bool = False) -> bytes | None:
        """All that it prints, or just over `most` bytes of that; None if it fails."""
        if not self.output:
            return None
        parts, size = [], 0
        while size <= most and (part := self.output.read(1 << 16)):
            parts.append(part)
            size += len(part)
        return b"".join(parts) if self.close() == 0 or size > most or any_status else None

    def names(self) -> list[str]:
        """The answer to a question that was asked with -z."""
        return os.fsdecode(self.answer() or b"").split("\0")[:-1]

    def reply(self, question: bytes, count: int) -> list[bytes]:
        """Ask a command that talks and ends its fields with NULs. None come if it has failed."""
        if not (self.input and self.output):
            return []
        try:
            self.input.write(question + b"\0")
            self.input.flush()
        except OSError:
            return []
        data = b""
        while data.count(0) < count and (more := os.read(self.output.fileno(), 1 << 16)):
            data += more
        return data.split(b"\0")[:-1]

    def close(self) -> int:
        for pipe in self.input, self.output:
            if pipe:
                pipe.close()
        self.output = None
        return self._wait()
