"""Skip the identical start and end of two large files, so that only the middle is compared."""

import re
from typing import NamedTuple

# In bytes. A shorter end costs little, and syntax colour and headings need the whole source file.
_WORTH_CUTTING = 1 << 20
# The bytes kept at each end for context, headings and room for a block to slide: about 3,000 lines.
_MARGIN = 1 << 17
_STEP = 1 << 16


class Middle(NamedTuple):
    """The part of two files that is compared, and what was skipped above and below it."""

    old: bytes
    new: bytes
    lines_above: int = 0
    cut_below: bool = False


def middle(old: bytes, new: bytes) -> Middle:
    """Return whole lines of both files that include every difference, with a generous margin.

    An identical start or end is skipped only if it is at least a megabyte long.
    """
    shorter = min(len(old), len(new))
    if shorter < _WORTH_CUTTING:
        return Middle(old, new)
    head = tail = 0
    while head + _STEP <= shorter and old.startswith(new[head : head + _STEP], head):
        head += _STEP
    while head + tail + _STEP <= shorter and old.endswith(
        new[len(new) - tail - _STEP : len(new) - tail], 0, len(old) - tail
    ):
        tail += _STEP
    start = below = 0
    if head >= _WORTH_CUTTING:
        # A paragraph that starts in the first column is unlikely to be inside a string or a
        # comment.
        paragraph = re.compile(rb"\n\r?\n(?=\w)").search(old, head - 2 * _MARGIN, head - _MARGIN)
        start = paragraph.end() if paragraph else old.rfind(b"\n", 0, head - _MARGIN) + 1
    if tail >= _WORTH_CUTTING and (end := old.find(b"\n", len(old) - tail + _MARGIN)) >= 0:
        below = len(old) - end - 1
    return Middle(
        old[start : len(old) - below],
        new[start : len(new) - below],
        old.count(b"\n", 0, start),
        below > 0,
    )
