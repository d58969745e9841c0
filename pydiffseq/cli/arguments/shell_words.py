"""Splits a command or a list of flags that the user put in an environment variable."""

import shlex
import sys


def split_words(text: str) -> list[str]:
    """Return the words as a shell would split them. Raise ValueError for an unclosed quote."""
    lexer = shlex.shlex(text, posix=True)
    lexer.whitespace_split, lexer.commenters = True, ""
    if sys.platform == "win32":
        lexer.escape = ""  # there a backslash separates the parts of a path
    return list(lexer)
