"""Splitting a command or a list of flags that the user put in a variable."""

import shlex
import sys


def split_words(text: str) -> list[str]:
    """The words of the text, as a shell splits them. Raises ValueError for an open quote."""
    lexer = shlex.shlex(text, posix=True)
    lexer.whitespace_split, lexer.commenters = True, ""
    if sys.platform == "win32":
        lexer.escape = ""  # there a backslash separates the parts of a path
    return list(lexer)
