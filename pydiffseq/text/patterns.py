"""Compile users' regular expressions and shell patterns into Python's regular expressions.

Each function raises ValueError, naming the pattern, if it is invalid.
"""

import re

# Python's `re` lacks POSIX classes, and would silently read them as sets of characters.
_POSIX_CLASSES = {
    "[:alnum:]": "a-zA-Z0-9",
    "[:alpha:]": "a-zA-Z",
    "[:blank:]": r" \t",
    "[:cntrl:]": r"\x00-\x1f\x7f",
    "[:digit:]": "0-9",
    "[:graph:]": "!-~",
    "[:lower:]": "a-z",
    "[:print:]": " -~",
    "[:punct:]": r"!-/:-@\[-`{-~",
    "[:space:]": r"\s",
    "[:upper:]": "A-Z",
    "[:xdigit:]": "0-9a-fA-F",
}
_GREP_ESCAPES = {"<": r"\b(?=\w)", ">": r"\b(?<=\w)", "`": r"\A", "'": r"\Z"}


def compile_pattern(pattern: str) -> re.Pattern[str]:
    """Compile a regular expression in Python's syntax, plus POSIX classes such as `[:digit:]`."""
    translated = pattern
    for name, characters in _POSIX_CLASSES.items():
        translated = translated.replace(name, characters)
    return _compile(translated, pattern)


def compile_grep_pattern(pattern: str) -> re.Pattern[str]:
    r"""Compile a pattern in grep's basic syntax, where `\(`, `\|`, `\+` and `\{` are operators."""
    parts: list[str] = []
    # A piece is a bracket expression, a backslash with the character after it, or one character.
    pieces = re.findall(r"(?s)\[(?:\^|(?!\^))(?:\]|(?!\]))(?:\[:\w+:\]|[^]])*\]|\\.|.", pattern)
    for piece, following in zip(pieces, [*pieces[1:], "\\|"]):
        at_start = not parts or parts[-1] in ("(", "|")
        if len(piece) > 2:
            parts.append(_bracket(piece[1:-1], "^", escapes=False))
        elif len(piece) == 2 and piece[1] in "(){}|+?":
            parts.append(piece[1])
        elif len(piece) == 2:
            kept = piece if piece[1] in "wWsSbB123456789" else re.escape(piece[1])
            parts.append(_GREP_ESCAPES.get(piece[1], kept))
        else:
            is_operator = {
                ".": True,
                "^": at_start,
                "*": not at_start and parts[-1] != "^",
                "$": following in ("\\|", "\\)"),
            }
            parts.append(piece if is_operator.get(piece) else re.escape(piece))
    return _compile("".join(parts), pattern)


def compile_glob(glob: str) -> re.Pattern[str]:
    """Compile a shell pattern as fnmatch(3) reads it. Use the result with `fullmatch`."""
    stretches = [""]  # the regular expressions for the text between the stars
    bracket = r"\[(?:[!^]|(?![!^]))(?:\]|(?!\]))(?:\[:\w+:\]|\\.|[^]\\])*\]"
    for piece in re.findall(rf"(?s){bracket}|\\.|.", glob):
        if piece == "*":
            stretches.append("")
        elif len(piece) > 2:
            stretches[-1] += _bracket(piece[1:-1], "!^", escapes=True)
        else:
            stretches[-1] += "." if piece == "?" else re.escape(piece[-1])
    first, *others = stretches
    # A lookahead and a back-reference make each inner stretch atomic: it takes its first match and
    # never backtracks. A pattern with many stars could otherwise take exponential time.
    inner = [f"(?=(?P<s{n}>.*?{part}))(?P=s{n})" for n, part in enumerate(others[:-1])]
    last = [".*" + part for part in others[-1:]]
    return _compile("".join(["(?s)", first, *inner, *last]), glob)


def _bracket(inside: str, negators: str, escapes: bool) -> str:
    """Translate the inside of a bracket expression, such as `!a-z`, into a regular expression.

    `negators` are the characters that negate it when they come first. `escapes` says whether a
    backslash escapes the next character.
    """
    negated = inside[0] in negators
    member = r"\\.|." if escapes else "."
    members = ""
    for name, first, last in re.findall(
        rf"(?s)(\[:\w+:\])|({member})(?:-({member}))?", inside[negated:]
    ):
        if name:
            members += _POSIX_CLASSES.get(name, "")
        elif not last or first[-1] <= last[-1]:
            members += re.escape(first[-1]) + (last and "-" + re.escape(last[-1]))
    if not members:
        return "." if negated else "(?!)"
    return f"[{'^' * negated}{members}]"


def _compile(translated: str, pattern: str) -> re.Pattern[str]:
    try:
        return re.compile(translated)
    except (re.error, OverflowError, RecursionError) as error:
        raise ValueError(f"bad regular expression {pattern!r}: {error}") from None
