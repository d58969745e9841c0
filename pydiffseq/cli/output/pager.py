"""Start the user's pager, and recover the output if it fails to start."""

import os
import re
import subprocess
import sys
from collections.abc import Mapping
from contextlib import suppress

from ..programs import resolve_command, split_shell_words
from .less import history_for_navigation, is_less, pager_command
from .pipes import unread
from .terminal import Terminal

_SHELL_SYNTAX = r"[|&;<>()$`*?\[#~\n]|^\s*\w+="
# The exit statuses of a shell that cannot run a command.
_COMMAND_NOT_RUN = (126, 127)
# Output is kept for replay up to this many bytes. A pager that accepts more has clearly started.
_MAX_REPLAY = 1 << 20


class Pager:
    """A running pager process. `descriptor` is the pipe to its standard input."""

    def __init__(self, command: list[str], environment: dict[str, str], navigates: bool) -> None:
        """Start the command. If `navigates` is true, set up less's `n` key for --navigate."""
        self._history: str | None = None
        if navigates:
            with suppress(OSError):
                self._history = environment["LESSHISTFILE"] = history_for_navigation(environment)
        try:
            self._process = subprocess.Popen(
                command, stdin=subprocess.PIPE, bufsize=0, env=environment
            )
        except OSError:
            self._remove_history()
            raise
        assert self._process.stdin
        self._pipe = self._process.stdin
        self.descriptor = self._pipe.fileno()
        self._replay: bytes | None = b""
        self._written = 0

    def write(self, data: bytes) -> None:
        """Write all of `data` to the pager. Raises OSError if the pager has exited."""
        if self._replay is not None:
            self._replay = self._replay + data if self._written <= _MAX_REPLAY else None
        rest = memoryview(data)
        while rest:
            size = os.write(self.descriptor, rest)
            self._written, rest = self._written + size, rest[size:]

    def finish(self) -> bytes | None:
        """Close the pager's input and wait for it to exit.

        If it failed without showing anything, return everything that was written to it, so that the
        caller can print that instead. Otherwise return None.
        """
        # A pager that fails before reading anything has shown nothing. Only Linux can count the
        # unread bytes once the reader has gone, so elsewhere any failure leads to a replay.
        is_untouched = sys.platform != "linux" or unread(self.descriptor) == self._written
        self._pipe.close()
        while self._process.returncode is None:
            try:
                self._process.wait()
            except KeyboardInterrupt:
                continue  # The pager controls the terminal, and handles Ctrl-C itself.
        self._remove_history()
        status = self._process.returncode
        never_started = status in _COMMAND_NOT_RUN or (status > 0 and is_untouched)
        return self._replay if never_started else None

    def _remove_history(self) -> None:
        if self._history:
            with suppress(OSError):
                os.remove(self._history)


def start_pager(environment: Mapping[str, str], terminal: Terminal) -> Pager | None:
    """Start the user's pager, set up to pass colours through, and return it.

    Return None if the user wants no pager or it cannot be started. As in git and man, the pager may
    be a shell command, except on Windows.
    """
    text = pager_command(environment)
    # If the user's pager is a script that runs pydiffseq again, PYDIFFSEQ_PAGER ends the recursion.
    environment = {"LESS": "FRX", **environment, "PYDIFFSEQ_PAGER": "less"}
    # Under -R, less passes on only the escape sequences that end in one of these characters, and
    # "m" is its default. The views fill each row with its background colour by writing ESC [ K.
    endings = environment.get("LESSANSIENDCHARS") or "m"
    environment["LESSANSIENDCHARS"] = endings if "K" in endings else endings + "K"
    if terminal.encoding == "utf-8":
        # Python writes UTF-8 in the C locale too, where less would show each byte as a number.
        environment.setdefault("LESSCHARSET", "utf-8")
    try:
        if sys.platform != "win32" and re.search(_SHELL_SYNTAX, text):
            # A pipeline's exit status is that of its last command, so check the first separately.
            first = re.match(r"\s*([\w./-]+)(?:\s|\||$)", text)
            check = f"command -v {first[1]} >/dev/null || exit 127; " if first else ""
            command = ["sh", "-c", check + text]
            if re.search(r"\bless\b", text):
                environment["LESS"] = "-R " + environment["LESS"]
        elif not (command := split_shell_words(text)):
            return None
        elif is_less(command[0]):
            command.insert(1, "-R")  # Colours must pass, whatever LESS is set to.
        return Pager(resolve_command(command, environment), environment, terminal.navigates)
    except (OSError, ValueError):
        return None
