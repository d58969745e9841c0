"""Find the user's pager command, and handle the features and quirks of less."""

import os
import re
from collections.abc import Mapping
from contextlib import suppress

from ...patch.names import COMMIT_START
from ..programs import resolve_command, split_shell_words

# Older versions draw a hyperlink's escapes as text.
_FIRST_VERSION_WITH_LINKS = 581
# This matches a file's title under --navigate, after any `git log --graph` lines, or a commit.
_NAVIGATION_PATTERN = rf"^[*|/\\ ]*diff ([^ -~]|==)|{COMMIT_START}"
_PYDIFFSEQ = r"""(?:^|[\s/\\|'"])pydiffseq(?:\.exe)?(?:$|[\s|'"])"""
_HISTORY_HEADER = b".less-history-file:\n"


def pager_command(environment: Mapping[str, str]) -> str:
    """Return the user's pager command, which is empty if they want no pager.

    A variable that would run pydiffseq again is passed over. The default is less.
    """
    for name in "PYDIFFSEQ_PAGER", "PAGER":
        command = environment.get(name)
        if command is not None and not re.search(_PYDIFFSEQ, command, re.IGNORECASE):
            return command
    return "less"


def is_busybox(environment: Mapping[str, str]) -> bool:
    """Return True if the pager is BusyBox's less, which is usually a link to `busybox`."""
    if re.search(r"\bbusybox +less\b", pager_command(environment)):
        return True
    if not (path := _path_of_less(environment)):
        return False
    beside = os.path.join(os.path.dirname(path), "busybox")
    is_hard_link = os.path.exists(beside) and os.path.samefile(path, beside)
    return is_hard_link or os.path.basename(os.path.realpath(path)).startswith("busybox")


def pager_supports_links(environment: Mapping[str, str]) -> bool:
    """Return False if the pager is a less that would show a hyperlink's escape sequences as text.

    Any other pager is assumed to pass links on. If less is missing, no pager is in the way.
    """
    if not (path := _path_of_less(environment)):
        return True
    import subprocess

    try:
        done = subprocess.run([path, "--version"], stdin=subprocess.DEVNULL, capture_output=True)
    except OSError:
        return True
    version = re.match(rb"less (\d+)", done.stdout)
    return bool(version and int(version[1]) >= _FIRST_VERSION_WITH_LINKS)


def _path_of_less(environment: Mapping[str, str]) -> str | None:
    """Return the path of the less that the pager command runs, or None if it runs none."""
    command = pager_command(environment)
    try:
        first_word = split_shell_words(command)[:1]
    except ValueError:
        first_word = []
    # In a shell command, less may also come later, as in `expand | less`.
    names = list(filter(is_less, first_word)) or re.findall(r"[\w./-]*\bless\b", command)
    try:
        return resolve_command(names[:1], environment)[0] if names else None
    except OSError:
        return None


def is_less(program: str) -> bool:
    """Return True if this name or path of a program is that of less."""
    return os.path.basename(program).lower() in ("less", "less.exe")


def history_for_navigation(environment: Mapping[str, str]) -> str:
    """Write a temporary history file for less that makes `n` jump to the next file or commit.

    Return its path; the caller must delete it. The file is a copy of the user's history with one
    search appended, since `n` repeats the last search. Passing the search as an option would make
    less start at the first match, and skip the text above it.
    """
    from tempfile import mkstemp

    descriptor, path = mkstemp(prefix="pydiffseq-", suffix=".lesshst")
    with open(descriptor, "wb") as file:
        file.write(_own_history(environment))
        file.write(f'.search\n"{_NAVIGATION_PATTERN}\n'.encode())
    return path


def _own_history(environment: Mapping[str, str]) -> bytes:
    """Return the contents of the user's less history, or those of an empty history."""
    get, home = environment.get, os.path.expanduser("~")
    folders = get("XDG_STATE_HOME") or os.path.join(home, ".local/state"), get("XDG_DATA_HOME")
    usual = [os.path.join(folder, "lesshst") for folder in folders if folder]
    named = get("LESSHISTFILE")
    for path in filter(os.path.isfile, [named] if named else [*usual, f"{home}/.lesshst"]):
        with suppress(OSError), open(path, "rb") as file:
            history = file.read()
            if history.startswith(_HISTORY_HEADER):
                return history.removesuffix(b"\n") + b"\n"
    return _HISTORY_HEADER
