"""Compare --fold on tables with daff.

    python tables.py [SCALE]
    python tables.py --history CHANGES_PER_FILE REPOSITORY...

The first form times generated tables, and includes daff if it is installed. The second needs daff,
and prints for each git repository how many edited records each tool pairs, and how many they pair
alike. It also checks that exactly the fields that differ in the paired records are reported.
"""

import csv
import random
import shutil
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from pydiffseq.compare.files import compare_files
from pydiffseq.compare.model import File
from pydiffseq.compare.rules import DEFAULT_RULES
from pydiffseq.tables.changes import TableChanges, compare_tables

Table = list[list[str]]


def table(rng: random.Random, records: int, columns: int) -> Table:
    """Return a table with a key, and then columns of a few words and columns of numbers in turn."""
    words = [f"{rng.getrandbits(40):x}" for _ in range(12)]

    def field(column: int) -> str:
        return rng.choice(words) if column % 2 else str(rng.randrange(10**6))

    header = ["key", *(f"column_{column}" for column in range(1, columns))]
    return [header, *([f"k{n}", *map(field, range(1, columns))] for n in range(records))]


def edited(rng: random.Random, rows: Table, fields: int, column: int | None = None) -> Table:
    rows = [list(row) for row in rows]
    for row in rng.sample(rows[1:], fields):
        row[column or rng.randrange(1, len(row))] = f"new{rng.randrange(10**6)}"
    return rows


def shuffled(rng: random.Random, rows: Table) -> Table:
    return [rows[0], *rng.sample(rows[1:], len(rows) - 1)]


def cases(scale: int) -> Iterator[tuple[str, Table, Table]]:
    rng = random.Random(1)
    wide = table(rng, 250, 56)
    order = rng.sample(range(56), 56)
    yield "one field", wide, edited(rng, wide, 1)
    yield "77 fields of one column", wide, edited(rng, wide, 77, column=8)
    yield "columns reordered", wide, [[row[at] for at in order] for row in wide]
    yield "re-sorted, five fields", wide, shuffled(rng, edited(rng, wide, 5))
    widest = table(rng, 250, 2001)
    names = [f"renamed_{at}" if at > 1000 else name for at, name in enumerate(widest[0])]
    yield "1,000 renamed columns", widest, [names, *widest[1:]]
    long = table(rng, 100_000 * scale, 6)
    yield f"{len(long) - 1:,} shuffled, 100 fields", long, shuffled(rng, edited(rng, long, 100))


def measured(command: list[str]) -> str:
    """Return the rows that a command's output takes on a screen of 160 columns, and its seconds."""
    start = time.perf_counter()
    output = subprocess.run(command, capture_output=True, text=True).stdout
    rows = sum(max(1, -(-len(line) // 160)) for line in output.splitlines())
    return f"{rows:7,} rows {time.perf_counter() - start:6.2f} s"


def time_generated_tables(scale: int) -> None:
    commands = [["pydiffseq", "-y", "-W160", "--fold"]]
    commands += [["daff", "diff"]] if shutil.which("daff") and scale == 1 else []
    with tempfile.TemporaryDirectory() as folder:
        paths = [str(Path(folder, name)) for name in ("old.csv", "new.csv")]
        for name, *sides in cases(scale):
            for path, rows in zip(paths, sides):
                with open(path, "w", newline="") as file:
                    csv.writer(file).writerows(rows)
            print(f"{name:30}", *(measured([*command, *paths]) for command in commands), flush=True)


def versions(repository: str, most: int) -> Iterator[tuple[str, bytes, bytes]]:
    """Yield the name and both versions for up to `most` evenly spaced changes to each CSV file."""

    def git(*arguments: str) -> bytes:
        return subprocess.run(["git", "-C", repository, *arguments], capture_output=True).stdout

    blobs: dict[str, list[list[str]]] = {}
    log = git("log", "--format=", "--raw", "--no-abbrev", "--diff-filter=M", "--", "*.csv")
    for line in log.decode().splitlines():
        details, name = line.split("\t")
        blobs.setdefault(name, []).append(details.split()[2:4])
    for name, changes in blobs.items():
        for old, new in changes[:: -(-len(changes) // most)]:
            yield name, git("cat-file", "blob", old), git("cat-file", "blob", new)


def table_changes(old: bytes, new: bytes) -> TableChanges | None:
    texts = old.decode(errors="replace"), new.decode(errors="replace")
    return compare_tables(compare_files(File("a"), File("b"), *texts, DEFAULT_RULES, "text"))


def check_reported_fields(found: TableChanges) -> None:
    changed = {record.start: old_values for record, _, old_values in found.changed_records}
    for j, i in found.partners.items():
        was, now = found.old.records[i], found.new.records[j]
        for column, source in found.columns.items():
            is_reported = column in changed.get(now.start, {})
            assert is_reported == (was.fields[source] != now.fields[column])
    assert len(found.partners) + len(found.removed_records) == len(found.old.records)


def daff_partners(found: TableChanges) -> dict[int, int]:
    import daff

    views = [
        daff.PythonTableView([table.names, *(record.fields for record in table.records)])
        for table in (found.old, found.new)
    ]
    units = daff.Coopy.compareTables(*views).align().toOrder().getList()
    return {unit.r - 1: unit.l - 1 for unit in units if unit.l > 0 and unit.r > 0}


def edited_pairs(found: TableChanges, partners: dict[int, int]) -> set[tuple[int, int]]:
    old, new, columns = found.old.records, found.new.records, found.columns.items()
    return {
        (i, j)
        for j, i in partners.items()
        if any(old[i].fields[source] != new[j].fields[column] for column, source in columns)
    }


def compare_histories(most: int, repositories: list[str]) -> None:
    for repository in repositories:
        counts: Counter[str] = Counter()
        for _, old, new in versions(repository, most):
            found = table_changes(old, new)
            counts["as tables" if found else "by lines"] += 1
            if found:
                check_reported_fields(found)
                ours = edited_pairs(found, found.partners)
                theirs = edited_pairs(found, daff_partners(found))
                counts.update(pydiffseq=len(ours), daff=len(theirs), alike=len(ours & theirs))
        print(repository, dict(counts), flush=True)


if __name__ == "__main__":
    if sys.argv[1:2] == ["--history"]:
        compare_histories(int(sys.argv[2]), sys.argv[3:])
    else:
        time_generated_tables(int(sys.argv[1]) if sys.argv[1:] else 1)
