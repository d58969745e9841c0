"""File names in a patch's headers."""

from ..text.tokens import as_bytes

ABSENT = "/dev/null"

_ESCAPES = {7: "\\a", 8: "\\b", 9: "\\t", 10: "\\n", 11: "\\v", 12: "\\f", 13: "\\r"}
_ESCAPES |= {ord('"'): '\\"', ord("\\"): "\\\\"}


def quote(name: str) -> str:
    """A file name as patch and git read it: in C quotes, unless it is plain."""
    if name.isprintable() and not any(special in name for special in ' "\\'):
        return name
    escaped = (
        _ESCAPES.get(byte) or (chr(byte) if 32 <= byte < 127 else f"\\{byte:03o}")
        for byte in as_bytes(name)
    )
    return '"' + "".join(escaped) + '"'


def label(text: str) -> str:
    """A label as given, tabs and spaces included, unless it would break the header."""
    return text if text.replace("\t", " ").isprintable() else quote(text)
