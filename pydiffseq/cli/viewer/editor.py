"""Opening the user's editor at a line."""

import os
import subprocess
import sys
from collections.abc import Mapping

from ..shell_words import split_words

# These take `path:line`, after the flags that are given here. The rest take vi's `+line path`.
_TAKE_COLON = {
    **{name: ["--goto"] for name in ("code", "code-insiders", "codium", "cursor")},
    **{name: [] for name in ("subl", "zed", "hx")},
}


def edit(path: str, line: int, environment: Mapping[str, str]) -> str | None:
    """Returns what went wrong, if anything. `path` is absolute, so it cannot pass for a flag."""
    editor = environment.get("VISUAL") or environment.get("EDITOR") or "vi"
    try:
        words = split_words(editor)
        name, _ = os.path.splitext(os.path.basename(words[0]))
        flags = _TAKE_COLON.get(name)
        arguments = [f"+{line}", path] if flags is None else [*flags, f"{path}:{line}"]
        if sys.platform == "win32":
            status = subprocess.call([*words, *arguments])
        else:
            # As for git, the editor is a shell command. The file's name reaches it as an argument.
            with open("/dev/tty", "rb") as keys:
                command = ["sh", "-c", editor + ' "$@"', editor, *arguments]
                status = subprocess.call(command, stdin=keys)
    except (OSError, ValueError, IndexError) as error:
        return f"cannot run {editor}: {error}"
    return f"{editor} ended with status {status}" if status else None
