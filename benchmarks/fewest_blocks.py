"""The fewest change blocks that any minimal diff of two trees has: fewest_blocks.py OLD NEW

A textbook table that shares no code with pydiffseq, to compare with the hunks of
`pydiffseq -rN -U0 OLD NEW`. Needs NumPy (the `bench` extra).
"""

import sys
from pathlib import Path

import numpy as np

# An edit costs more than any number of blocks, so blocks only break ties.
EDIT = 1 << 24
NEVER = 1 << 60


def cheapest(a, b):
    """EDIT for each edit plus 1 for each block, at the least."""
    numbers = {line: number for number, line in enumerate(b)}
    columns = np.array([numbers[line] for line in b], int)
    along = np.arange(len(b) + 1) * EDIT
    # The cost of reaching each cell of a row by a match, and by an edit.
    by_match = np.array([0] + [NEVER] * len(b))
    by_edit = along + 1
    for line in a:
        deleted = np.minimum(by_edit, by_match + 1) + EDIT
        diagonal = np.minimum(by_edit, by_match)[:-1]
        by_match = np.append(NEVER, np.where(columns == numbers.get(line, -1), diagonal, NEVER))
        by_edit = np.minimum.accumulate(np.minimum(deleted, by_match + 1) - along) + along
    return int(min(by_match[-1], by_edit[-1]))


def lines(path):
    if not path.is_file():
        return []
    with path.open("rb") as file:
        return file.readlines()


def main(old, new):
    names = {path.relative_to(root) for root in (old, new) for path in root.rglob("*")}
    pairs = ((lines(old / name), lines(new / name)) for name in names)
    edits, blocks = divmod(sum(cheapest(a, b) for a, b in pairs if a != b), EDIT)
    print(f"{edits:,} edits in {blocks:,} blocks")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
