"""The command's entry point."""

import gc
import sys


def main() -> int:
    # We leave no cycles worth collecting, and looking for them among a million lines is slow.
    gc.disable()
    from .cli.main import run

    status = run()
    gc.freeze()  # spares a last collection at exit: 3 ms of a 30 ms call
    return status


if __name__ == "__main__":
    sys.exit(main())
