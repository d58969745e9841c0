"""Rows and seconds of --fold on tables, beside daff if it is installed: python tables.py [SCALE]"""

import csv
import random
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

Table = list[list[str]]


def table(rng: random.Random, records: int, columns: int) -> Table:
    """A key, and then columns of a few words and columns of numbers in turn."""
    words = [f"{rng.getrandbits(40):x}" for _ in range(12)]

    def cell(column: int) -> str:
        return rng.choice(words) if column % 2 else str(rng.randrange(10**6))

    header = ["key", *(f"column_{column}" for column in range(1, columns))]
    return [header, *([f"k{n}", *map(cell, range(1, columns))] for n in range(records))]


def edited(rng: random.Random, rows: Table, cells: int, column: int | None = None) -> Table:
    rows = [list(row) for row in rows]
    for row in rng.sample(rows[1:], cells):
        row[column or rng.randrange(1, len(row))] = f"new{rng.randrange(10**6)}"
    return rows


def shuffled(rng: random.Random, rows: Table) -> Table:
    return [rows[0], *rng.sample(rows[1:], len(rows) - 1)]


def cases(scale: int) -> Iterator[tuple[str, Table, Table]]:
    rng = random.Random(1)
    wide = table(rng, 250, 56)
    order = rng.sample(range(56), 56)
    yield "one cell", wide, edited(rng, wide, 1)
    yield "77 cells of one column", wide, edited(rng, wide, 77, column=8)
    yield "columns reordered", wide, [[row[at] for at in order] for row in wide]
    yield "re-sorted, five cells", wide, shuffled(rng, edited(rng, wide, 5))
    long = table(rng, 100_000 * scale, 6)
    yield f"{len(long) - 1:,} shuffled, 100 cells", long, shuffled(rng, edited(rng, long, 100))


def measured(command: list[str]) -> str:
    """The rows that its output takes on a screen of 160 columns, and its seconds."""
    start = time.perf_counter()
    output = subprocess.run(command, capture_output=True, text=True).stdout
    rows = sum(max(1, -(-len(line) // 160)) for line in output.splitlines())
    return f"{rows:7,} rows {time.perf_counter() - start:6.2f} s"


if __name__ == "__main__":
    scale = int(sys.argv[1]) if sys.argv[1:] else 1
    commands = [["pydiffseq", "-y", "-W160", "--fold"]]
    commands += [["daff", "diff"]] if shutil.which("daff") and scale == 1 else []
    with tempfile.TemporaryDirectory() as folder:
        paths = [str(Path(folder, name)) for name in ("old.csv", "new.csv")]
        for name, *sides in cases(scale):
            for path, rows in zip(paths, sides):
                with open(path, "w", newline="") as file:
                    csv.writer(file).writerows(rows)
            print(f"{name:30}", *(measured([*command, *paths]) for command in commands), flush=True)
