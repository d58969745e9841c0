"""The command's entry point."""

import gc
import sys


def main() -> int:
    from .cli.main import run

    status = run()
    gc.freeze()  # spares the collection at exit, which is a tenth of a small diff's time
    return status


if __name__ == "__main__":
    sys.exit(main())
