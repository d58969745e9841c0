"""The command's exit statuses, and its error messages."""

import sys

SAME, DIFFERENT, TROUBLE = 0, 1, 2


class UsageError(Exception):
    """A mistake in the command line. Its message is shown with a pointer to `--help`."""

    pass


def complain(message: str) -> None:
    """Print a message as one line on standard error, with control characters made visible."""
    if not message.isprintable():
        from ..views.cells import Cells

        message = Cells(1, "ascii").safe(message)
    try:
        if sys.stderr:
            print(f"pydiffseq: {message}", file=sys.stderr, flush=True)
    except OSError:
        sys.stderr = None  # Otherwise Python tries to flush it again at exit.
