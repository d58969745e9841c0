"""The command's entry point."""

import gc
import sys

# The number of allocations between garbage collections. A diff creates many objects but few
# reference cycles, and at Python's default of 700 a large `--json` diff takes 40% longer. Turning
# collection off altogether would leak memory on a long patch.
_OBJECTS_PER_COLLECTION = 50_000


def main() -> int:
    """Run the command, with the garbage collector tuned for it, and return the exit status."""
    gc.set_threshold(_OBJECTS_PER_COLLECTION)
    from .cli.main import run

    status = run()
    gc.freeze()  # This skips the collection at exit, which is a tenth of a small diff's time.
    return status


if __name__ == "__main__":
    sys.exit(main())
