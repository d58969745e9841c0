"""Locate the programs that pydiffseq starts: git, the pager, the editor and the shell.

As git's pager, pydiffseq runs inside repositories that the user may not trust. Windows looks for a
program in the current directory first, and so does any system whose PATH has an empty or relative
entry. Every command therefore goes through `resolve_command`, which never looks there.
"""

import errno
import os
import shlex
import sys
from collections.abc import Iterator, Mapping, Sequence

_DEFAULT_PATHEXT = ".COM;.EXE;.BAT;.CMD"
# Windows runs a batch file through cmd.exe, which would interpret these characters in an argument.
_UNSAFE_IN_BATCH = frozenset('&|<>^%!"\r\n')


def resolve_command(command: Sequence[str], environment: Mapping[str, str]) -> list[str]:
    """Return `command` with its first word replaced by the absolute path of that program.

    A bare name is searched for in the absolute directories on PATH. A name that includes a
    directory, such as `./pager`, is taken as given. On Windows the extensions in PATHEXT are tried,
    and a batch file is passed over if it could mistake one of the arguments for a command.

    Raises OSError if there is no suitable program.
    """
    name, *arguments = command
    error = OSError(errno.ENOENT, "not found on PATH", name)
    for path in _candidates(name, environment):
        if not (os.path.isfile(path) and os.access(path, os.X_OK)):
            continue
        is_batch_file = sys.platform == "win32" and path.lower().endswith((".bat", ".cmd"))
        if not (is_batch_file and _UNSAFE_IN_BATCH.intersection("".join(arguments))):
            return [path, *arguments]
        error = OSError(errno.EPERM, "a batch file cannot be given these arguments safely", name)
    raise error


def _candidates(name: str, environment: Mapping[str, str]) -> Iterator[str]:
    """Yield the absolute paths at which the program may be, in order of preference."""
    directories = environment.get("PATH", os.defpath).split(os.pathsep)
    extensions = [""]
    if sys.platform == "win32":
        directories = [directory.strip('"') for directory in directories]
        known = (environment.get("PATHEXT") or _DEFAULT_PATHEXT).lower().split(";")
        known = [extension for extension in known if extension]
        if os.path.splitext(name)[1].lower() not in known:
            extensions = known
    if os.path.dirname(name):
        stems = [os.path.abspath(name)]
    else:
        stems = [os.path.join(directory, name) for directory in filter(os.path.isabs, directories)]
    for stem in stems:
        for extension in extensions:
            yield stem + extension


def split_shell_words(text: str) -> list[str]:
    """Return the words as a shell would split them. Raise ValueError for an unclosed quote."""
    lexer = shlex.shlex(text, posix=True)
    lexer.whitespace_split, lexer.commenters = True, ""
    if sys.platform == "win32":
        lexer.escape = ""  # There, a backslash separates the parts of a path.
    return list(lexer)
