"""Quote, unquote and compare the file names in a patch, and recognize the names of commits."""

import re

from ..text.tokens import as_bytes, as_text

ABSENT = "/dev/null"

_ESCAPES = {7: "\\a", 8: "\\b", 9: "\\t", 10: "\\n", 11: "\\v", 12: "\\f", 13: "\\r"}
_ESCAPES |= {ord('"'): '\\"', ord("\\"): "\\\\"}

# COMMIT_START matches the first line of a commit in a log or a mail. It is also given to less, so
# it uses only POSIX syntax. Its last two groups are the commit's hash or revision, and the rest of
# the line. A graph may come first.
_GRAPH = r"((\|[|/\\_ ]*)?[*@o][-.|/\\_ ]* )?"
_LEAD = r"(commit |From |changeset: +[0-9]+:|# Node ID )?"
COMMIT_START = rf"^{_GRAPH}{_LEAD}([0-9a-f]{{7,}}|r[0-9]+ \|)( .*|[^!-~]?$)"


def quote(name: str) -> str:
    """Return a file name as patch and git expect it in a header.

    A name with a space, a quote, a backslash or an unprintable character gets double quotes and C
    escapes. Any other is unchanged.
    """
    if name.isprintable() and not any(special in name for special in ' "\\'):
        return name
    escaped = (
        _ESCAPES.get(byte) or (chr(byte) if 32 <= byte < 127 else f"\\{byte:03o}")
        for byte in as_bytes(name)
    )
    return '"' + "".join(escaped) + '"'


def label(text: str) -> str:
    """Return a user's label unchanged, unless it has a control character other than a tab.

    Such a label would break the header, so it is quoted.
    """
    return text if text.replace("\t", " ").isprintable() else quote(text)


def unquote(name: str) -> str:
    """Return a name without its double quotes and C escapes. An unquoted name is unchanged."""
    if not (len(name) > 1 and name[0] == name[-1] == '"'):
        return name
    letters = {escape[1:].encode(): bytes([byte]) for byte, escape in _ESCAPES.items()}

    def unescaped(found: re.Match[bytes]) -> bytes:
        return bytes([int(found[1], 8)]) if found[1] else letters.get(found[2], found[0])

    return as_text(re.sub(rb"\\(?:([0-3][0-7]{2})|(.))", unescaped, as_bytes(name[1:-1])))


def shared_path(old: str, new: str) -> str | None:
    """Return the longest path that both names end in, or None if their last components differ.

    For `old/src/a.py` and `new/src/a.py`, that is `src/a.py`.
    """
    old_parts, new_parts = old.split("/"), new.split("/")
    shared = 0
    while shared < min(len(old_parts), len(new_parts)) and old_parts[~shared] == new_parts[~shared]:
        shared += 1
    return "/".join(new_parts[len(new_parts) - shared :]) or None
