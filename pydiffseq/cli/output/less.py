"""Which pager the user has, and what is particular to less."""

import os
import re
from collections.abc import Mapping
from contextlib import suppress

from ...patch.commits import COMMIT_START
from ..programs import resolve_command

# Older versions draw a hyperlink's escapes as text.
_FIRST_WITH_LINKS = 581
# A file's title under --navigate, after any of `git log --graph`'s lines; or a commit's first line.
_STOPS = rf"^[*|/\\ ]*diff ([^ -~]|==)|{COMMIT_START}"
_LESS = r"[\w./-]*\bless\b"
_HISTORY_HEADER = b".less-history-file:\n"


def pager_command(environment: Mapping[str, str]) -> str:
    choices = (environment.get(name) for name in ("PYDIFFSEQ_PAGER", "PAGER"))
    return next((text for text in choices if text is not None and not _is_us(text)), "less")


def _is_us(command: str) -> bool:
    return bool(re.search(r"""(?:^|[\s/|'"])pydiffseq(?:\.exe)?(?:$|[\s|'"])""", command))


def is_busybox(environment: Mapping[str, str]) -> bool:
    """Whether the pager is BusyBox's less, which is a link to that one program."""
    if not (found := re.search(_LESS, pager_command(environment))):
        return False
    if re.search(r"\bbusybox +less\b", pager_command(environment)):
        return True
    folders = [""] if "/" in found[0] else environment.get("PATH", "").split(os.pathsep)
    for path in filter(os.path.isfile, (os.path.join(folder, found[0]) for folder in folders)):
        beside = os.path.join(os.path.dirname(path), "busybox")
        is_hard_link = os.path.exists(beside) and os.path.samefile(path, beside)
        return is_hard_link or os.path.basename(os.path.realpath(path)).startswith("busybox")
    return False


def carries_links(environment: Mapping[str, str]) -> bool:
    """Any pager but less is taken to. So is a less that is not there, since then none is used."""
    if not (found := re.search(_LESS, pager_command(environment))):
        return True
    import subprocess

    try:
        command = resolve_command([found[0], "--version"], environment)
        answer = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True).stdout
    except OSError:
        return True
    version = re.match(rb"less (\d+)", answer)
    return bool(version and int(version[1]) >= _FIRST_WITH_LINKS)


def history_for_navigation(environment: Mapping[str, str]) -> str:
    """Write a copy of the user's history whose last search finds our stops, and return its path.

    In less, `n` repeats the history's last search. Giving the search as an option would instead
    start at the first stop, and skip what stands above it.
    """
    from tempfile import mkstemp

    descriptor, path = mkstemp(prefix="pydiffseq-", suffix=".lesshst")
    with open(descriptor, "wb") as file:
        file.write(_own_history(environment) + b'.search\n"' + _STOPS.encode() + b"\n")
    return path


def _own_history(environment: Mapping[str, str]) -> bytes:
    get, home = environment.get, os.path.expanduser("~")
    folders = get("XDG_STATE_HOME") or os.path.join(home, ".local/state"), get("XDG_DATA_HOME")
    usual = [os.path.join(folder, "lesshst") for folder in folders if folder]
    named = get("LESSHISTFILE")
    for path in filter(os.path.isfile, [named] if named else [*usual, f"{home}/.lesshst"]):
        with suppress(OSError), open(path, "rb") as file:
            if (history := file.read()).startswith(_HISTORY_HEADER):
                return history.removesuffix(b"\n") + b"\n"
    return _HISTORY_HEADER
