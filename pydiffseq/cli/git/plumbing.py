"""Run read-only git commands and collect their output, and read the blobs that a patch names.

Git starts an external diff once for each file. Importing subprocess would add a tenth to each of
those calls (3.4 ms to 33), so where the system has posix_spawn we use that.
"""

import os
import re
import sys
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import IO

from ..programs import resolve_command

# Git must not write or fetch anything, and must not read a file name as a pattern.
_SETTINGS = {"GIT_OPTIONAL_LOCKS": "0", "GIT_NO_LAZY_FETCH": "1", "GIT_LITERAL_PATHSPECS": "1"}
_DROPPED = "GIT_DIFF_OPTS", "GIT_GLOB_PATHSPECS", "GIT_NOGLOB_PATHSPECS", "GIT_ICASE_PATHSPECS"
_SIGKILL = 9

# In bytes. A larger file is not worth reading just to colour a hunk.
_LARGEST_BLOB = 4 << 20


class GitError(OSError):
    """A git command failed. `strerror` is git's message on one line, and `filename` is "git"."""


class Git:
    """A running git command. Several can be started before the first is read.

    Use `required` or `names` when the result would be wrong without git's output. Use `answer`
    only when there is a true fallback, and never treat its None as empty output.
    """

    def __init__(
        self, environment: Mapping[str, str], *arguments: str, talks: bool = False
    ) -> None:
        """Start git with these arguments. If `talks` is set, it stays running to take requests."""
        kept = {name: value for name, value in environment.items() if name not in _DROPPED}
        self._environment, self._arguments, self._talks = kept | _SETTINGS, arguments, talks
        self.is_installed = True
        self._start()

    def answer(self, most: int = sys.maxsize, statuses: tuple[int, ...] = (0,)) -> bytes | None:
        """Return the command's output, or None if its exit status is not among `statuses`.

        Output longer than `most` bytes is cut shortly after that limit, whatever the status.
        """
        if not self._output:
            return None
        parts, size = [], 0
        while size <= most and (part := self._output.read(1 << 16)):
            parts.append(part)
            size += len(part)
        return b"".join(parts) if self.close() in statuses or size > most else None

    def required(self, statuses: tuple[int, ...] = (0,)) -> bytes:
        """Return the command's output. Raise GitError if its status is not among `statuses`."""
        output = self.answer(statuses=statuses)
        if output is None:
            raise GitError(None, self._error_message(), "git")
        return output

    def names(self) -> list[str]:
        """Return the fields printed by a command that was given -z. Raise GitError if it fails."""
        return split_fields(self.required())

    def send(self, request: bytes) -> IO[bytes] | None:
        """Write a request to a `talks` command, and return the stream to read its reply from.

        Return None if git is no longer running. A forked worker first starts a git of its own,
        because replies on the inherited pipes belong to the parent process.
        """
        if self._owner != os.getpid():
            self._close_pipes()
            self._start()
        if not self._input:
            return None
        try:
            self._input.write(request)
            self._input.flush()
        except OSError:
            self.close()
        return self._output

    def reply(self, question: bytes, count: int) -> list[bytes]:
        """Send a NUL-terminated request, and return the `count` NUL-terminated fields of the reply.

        Return fewer fields, usually none, if git has failed.
        """
        output, data = self.send(question + b"\0"), b""
        while output and data.count(0) < count and (more := os.read(output.fileno(), 1 << 16)):
            data += more
        return data.split(b"\0")[:-1]

    def close(self) -> int | None:
        """End the command, and return its exit status; None if this process has none running."""
        is_running = self._output is not None and self._owner == os.getpid()
        self._close_pipes()
        if is_running and self._talks:
            # A forked worker may hold the pipes open, so git might never see them close.
            self._kill()
        return self._wait() if is_running else None

    def _error_message(self) -> str:
        """Run the failed command again, and return what it writes to stderr, as one line.

        Reading stdout and stderr in one run would need threads, and every successful command would
        pay for them. The message is in English, so that callers can recognise it.
        """
        self._environment["LC_ALL"] = "C"
        self._start(reads_errors=True)
        if not self._output:
            return "cannot be run; is it installed and on PATH?"
        lines = os.fsdecode(self._output.read()).splitlines()
        status = self.close()
        causes = [line.partition(": ")[2] for line in lines if line.startswith(("error", "fatal"))]
        return "; ".join(causes or lines[:1]) or f"failed with exit status {status}"

    def _start(self, reads_errors: bool = False) -> None:
        """Start git with a pipe from its stdout, or with `reads_errors` from its stderr."""
        self._input: IO[bytes] | None = None
        self._output: IO[bytes] | None = None
        self._owner = os.getpid()
        try:
            self._spawn(resolve_command(["git", *self._arguments], self._environment), reads_errors)
        except (OSError, ValueError):
            self.is_installed = False
            self._close_pipes()
        if self._input and not self._talks:
            self._input.close()

    def _spawn(self, command: list[str], reads_errors: bool) -> None:
        self._wait: Callable[[], int]
        self._kill: Callable[[], None]
        if sys.platform == "win32":
            from subprocess import DEVNULL, PIPE, Popen

            out, errors = (DEVNULL, PIPE) if reads_errors else (PIPE, DEVNULL)
            process = Popen(command, stdin=PIPE, stdout=out, stderr=errors, env=self._environment)
            self._input, self._output = process.stdin, process.stdout or process.stderr
            self._wait, self._kill = process.wait, process.kill
            return
        its_input, our_input = os.pipe()
        our_output, its_output = os.pipe()
        piped, discarded = (2, 1) if reads_errors else (1, 2)
        actions = [
            (os.POSIX_SPAWN_DUP2, its_input, 0),
            (os.POSIX_SPAWN_DUP2, its_output, piped),
            (os.POSIX_SPAWN_OPEN, discarded, os.devnull, os.O_WRONLY, 0),
        ]
        self._input, self._output = open(our_input, "wb", 0), open(our_output, "rb")  # noqa: SIM115
        try:
            pid = os.posix_spawn(command[0], command, self._environment, file_actions=actions)
        finally:
            os.close(its_input)
            os.close(its_output)
        self._wait = lambda: os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])
        self._kill = lambda: os.kill(pid, _SIGKILL)

    def _close_pipes(self) -> None:
        for pipe in filter(None, (self._input, self._output)):
            with suppress(OSError):  # Closing flushes, which fails if git has gone.
                pipe.close()
        self._input = self._output = None


def split_fields(output: bytes) -> list[str]:
    """Return the NUL-terminated fields in the output of a git command that was given -z."""
    return os.fsdecode(output).split("\0")[:-1]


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
        if size > _LARGEST_BLOB:
            git.close()
            self._git = None
            return None
        data = output.read(size + 1)[:-1]
        return data if header[1] == b"blob" and len(data) == size else None
