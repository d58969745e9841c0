"""The user's pager: a shell command, as it is for git and man."""

import os
import re
import subprocess
import sys
from collections.abc import Mapping
from contextlib import suppress

from ..arguments.shell_words import split_words
from ..programs import resolve_command
from .less import history_for_navigation, is_less, pager_command
from .pipes import unread
from .terminal import Terminal

_SHELL_SYNTAX = r"[|&;<>()$`*?\[#~\n]|^\s*\w+="
# What a shell exits with when it cannot run a command.
_NOT_RUN = (126, 127)
# A pager that has taken this many bytes has started.
_MOST_KEPT = 1 << 20


class Pager:
    def __init__(self, command: list[str], environment: dict[str, str], navigates: bool) -> None:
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
        self._given: bytes | None = b""
        self._written = 0

    def write(self, data: bytes) -> None:
        if self._given is not None:
            self._given = self._given + data if self._written <= _MOST_KEPT else None
        rest = memoryview(data)
        while rest:
            size = os.write(self.descriptor, rest)
            self._written, rest = self._written + size, rest[size:]

    def finish(self) -> bytes | None:
        """Wait for it to end. If it never started, return all that it was given."""
        # One that fails with nothing read has shown nothing, whatever its status.
        # Only Linux still counts the bytes once the reader has gone; elsewhere we assume the worst.
        is_untouched = sys.platform != "linux" or unread(self.descriptor) == self._written
        self._pipe.close()
        while self._process.returncode is None:
            try:
                self._process.wait()
            except KeyboardInterrupt:
                continue  # the pager has the terminal, and its own use for Ctrl-C
        self._remove_history()
        status = self._process.returncode
        return self._given if status in _NOT_RUN or (status > 0 and is_untouched) else None

    def _remove_history(self) -> None:
        if self._history:
            with suppress(OSError):
                os.remove(self._history)


def start_pager(environment: Mapping[str, str], terminal: Terminal) -> Pager | None:
    """The user's pager, running and set to pass colours; None if there is none to start."""
    text = pager_command(environment)
    # Should a script of the user's run us again, that ends in less.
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
            # A pipeline's status would not tell that its first command is missing.
            first = re.match(r"\s*([\w./-]+)(?:\s|\||$)", text)
            check = f"command -v {first[1]} >/dev/null || exit 127; " if first else ""
            command = ["sh", "-c", check + text]
            if re.search(r"\bless\b", text):
                environment["LESS"] = "-R " + environment["LESS"]
        elif not (command := split_words(text)):
            return None
        elif is_less(command[0]):
            command.insert(1, "-R")  # whatever LESS holds, colours must pass
        return Pager(resolve_command(command, environment), environment, terminal.navigates)
    except (OSError, ValueError):
        return None
