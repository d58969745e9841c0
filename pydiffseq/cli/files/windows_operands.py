"""Do for the operands on Windows what a POSIX shell would have done, and spell them portably."""

import glob
import os

from .pairs import NULL_DEVICE

_NULL_DEVICE_NAMES = ("nul", "nul:", "//./nul")


def expand_operands(operands: list[str]) -> list[str]:
    r"""Return the operands with wildcards expanded, and with `/` as the separator.

    Windows shells leave `*`, `?` and a leading `~\` to the program. A pattern that matches nothing
    is kept, so that the error names it. `NUL`, in any spelling, becomes `/dev/null`. Forward
    slashes matter because the names end up in patch headers, where `\` is an escape character.
    """
    return [_portable(name) for operand in operands for name in _matches(operand)]


def _matches(operand: str) -> list[str]:
    """Return the sorted paths that an operand matches, or the operand itself if there are none."""
    if operand.startswith(("~/", "~\\")):
        operand = os.path.expanduser(operand)
    if "*" not in operand and "?" not in operand:
        return [operand]
    # Brackets are ordinary characters in Windows wildcards, as in `app\[id]\*.tsx`.
    return sorted(glob.glob(operand.replace("[", "[[]"), recursive=True)) or [operand]


def _portable(name: str) -> str:
    """Return the name as it should appear in a header."""
    name = name.replace("\\", "/")
    if name.lower() in _NULL_DEVICE_NAMES:
        return NULL_DEVICE
    # A bare `C:` is that drive's current directory, but `C:/name` would be at its root.
    return name + "." if name[1:] == ":" else name
