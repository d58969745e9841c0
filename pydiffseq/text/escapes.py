"""The terminal escape sequences for colours, styles and hyperlinks."""

import re

# A colour or style sequence, which the standard calls "Select Graphic Rendition".
SGR = r"\x1b\[[0-9;:]*m"
SGR_BYTES = SGR.encode()
RESET, INVERSE = "\x1b[0m", "\x1b[7m"
# Fills the rest of the row with the background colour, without writing any characters there.
FILL_ROW = "\x1b[K"
# The start or the end of a hyperlink.
LINK = r"\x1b\]8;;[!-~]*?\x1b\\"
_ESCAPE = 0x1B  # Searching bytes for an integer is several times faster than for a byte string.


def linked(text: str, address: str | None) -> str:
    """Return the text as a terminal hyperlink, or unchanged if it is empty or has no address."""
    return f"\x1b]8;;{address}\x1b\\{text}\x1b]8;;\x1b\\" if address and text else text


def uncolored(data: bytes) -> bytes:
    """Return the data without its colour and style sequences."""
    return re.sub(SGR_BYTES, b"", data) if _ESCAPE in data else data
