"""The command's entry point."""

import gc
import sys

# New objects between two searches for cycles, of which we leave few. At Python's default of 700,
# `--json` on the `export` workload takes 40% longer. Never searching would leak on a long patch.
_OBJECTS_PER_COLLECTION = 50_000


def main() -> int:
    gc.set_threshold(_OBJECTS_PER_COLLECTION)
    from .cli.main import run

    status = run()
    gc.freeze()  # spares the collection at exit, which is a tenth of a small diff's time
    return status


if __name__ == "__main__":
    sys.exit(main())
