"""Exit statuses, and the one line that reports trouble."""

import sys

SAME, DIFFERENT, TROUBLE = 0, 1, 2


class UsageError(Exception):
    pass


def complain(message: str) -> None:
    """One printable line on standard error."""
    if not message.isprintable():
        from ..views.cells import Cells

        message = Cells(1, "ascii").safe(message)
    try:
        if sys.stderr:
            print(f"pydiffseq: {message}", file=sys.stderr, flush=True)
    except OSError:
        sys.stderr = None  # there is nowhere to say so, now or when Python flushes it at exit
