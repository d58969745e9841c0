"""The escape sequences that set a terminal's colours and styles."""

import re

# "Select graphic rendition", as the standard calls it.
SGR = r"\x1b\[[0-9;:]*m"
SGR_BYTES = SGR.encode()
RESET, INVERSE = "\x1b[0m", "\x1b[7m"
# Fills the rest of the row with the background that is in force, and puts no characters there.
FILL_ROW = "\x1b[K"
# The start or the end of a hyperlink.
LINK = r"\x1b\]8;;[!-~]*?\x1b\\"
_ESCAPE = 0x1B  # looking for a number is several times quicker than for a byte string


def linked(text: str, address: str | None) -> str:
    return f"\x1b]8;;{address}\x1b\\{text}\x1b]8;;\x1b\\" if address and text else text


def uncolored(data: bytes) -> bytes:
    return re.sub(SGR_BYTES, b"", data) if _ESCAPE in data else data
