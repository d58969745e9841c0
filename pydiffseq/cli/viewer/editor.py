"""Opening the user's editor at the line on disk that corresponds to a line of the diff."""

import os
import subprocess
import sys
from collections.abc import Mapping, Sequence

from ...compare.comparison import compare
from ...compare.model import FileChange
from ...compare.rules import DEFAULT_RULES
from ...text.encodings import decode
from ...text.reading import Limits, TooLargeError, read_pair
from ...text.tokens import split_lines, without_end
from ..git.plumbing import Git
from ..locations import Locations
from ..programs import resolve_command, split_shell_words
from .keys import open_keyboard

# These take `path:line`, after the flags that are given here. The rest take vi's `+line path`.
_TAKE_COLON = {
    **{name: ["--goto"] for name in ("code", "code-insiders", "codium", "cursor")},
    **{name: [] for name in ("subl", "zed", "hx")},
}
_LARGEST = Limits(size=32 << 20)


class Editor:
    def __init__(self, environment: Mapping[str, str]) -> None:
        self._environment, self._locations = environment, Locations(environment)
        # The lines of each file, by path, from before the viewer first opened it in the editor.
        self._first_seen: dict[str, list[str]] = {}

    def path_of(self, change: FileChange) -> str | None:
        """Return the absolute path of the file on disk, or None if it is not there."""
        return self._locations.of(change)

    def edit(self, change: FileChange, path: str, line: int) -> tuple[str | None, bool]:
        """Open the file at this line of the diff, and wait for the editor to end.

        Returns a message if something went wrong (otherwise None), and whether the file changed.
        """
        before = _lines_on_disk(path, change.new.encoding)
        shown = self._first_seen.setdefault(path, before)
        if whole := change.lines.whole():
            shown = list(map(without_end, whole.new))
        problem = _run(self._command(), path, _moved_line(line, shown, before), self._environment)
        return problem, _lines_on_disk(path, change.new.encoding) != before

    def _command(self) -> str:
        """Return the command of the editor that git would choose."""
        get = self._environment.get
        configured = Git(self._environment, "config", "core.editor").answer() or b""
        choices = get("GIT_EDITOR"), os.fsdecode(configured).strip(), get("VISUAL"), get("EDITOR")
        return next(filter(None, choices), "notepad" if sys.platform == "win32" else "vi")


def _lines_on_disk(path: str, encoding: str | None) -> list[str]:
    """Return the file's lines without their endings; none if it is unreadable or too large."""
    try:
        data = read_pair(None, path, _LARGEST, encoding).new
    except (OSError, TooLargeError):
        return []
    return list(map(without_end, split_lines(decode(data, encoding))))


def _moved_line(line: int, shown: Sequence[str], on_disk: Sequence[str]) -> int:
    """Return the number on disk of a line of `shown`, or of what replaced it if it is gone."""
    shift = 0
    for change in compare(shown, on_disk, DEFAULT_RULES, lines=False).changes if on_disk else ():
        if line <= change.old_start:
            break
        if line <= change.old_stop:
            return change.new_start + max(1, min(line - change.old_start, change.added))
        shift = change.new_stop - change.old_stop
    return line + shift


def _run(editor: str, path: str, line: int, environment: Mapping[str, str]) -> str | None:
    """Run the editor, and return a message if it failed, or else None.

    `path` must be absolute, so that the editor cannot take it for a flag.
    """
    try:
        words = split_shell_words(editor)
        name, _ = os.path.splitext(os.path.basename(words[0]))
        flags = _TAKE_COLON.get(name.lower())
        arguments = [f"+{line}", path] if flags is None else [*flags, f"{path}:{line}"]
        if sys.platform == "win32":
            command = [*words, *([path] if name.lower() == "notepad" else arguments)]
        else:
            # As for git, the editor is a shell command. The file's name reaches it as an argument.
            command = ["sh", "-c", editor + ' "$@"', editor, *arguments]
        command = resolve_command(command, environment)
        with open_keyboard() as keys:
            status = subprocess.call(command, stdin=keys, env=environment)
    except (OSError, ValueError, IndexError) as error:
        return f"cannot run {editor}: {error}"
    return f"{editor} ended with status {status}" if status else None
