"""Rows and seconds of some failed comparisons under `pytest --pydiffseq`."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

CASES = """
import argparse, copy, dataclasses, inspect, random

@dataclasses.dataclass
class User:
    id: int
    name: str
    email: str
    roles: list

LINES = [f"{n:05} request {n * 7919 % 1000} took {n % 97} ms\\n" for n in range(10_000)]

def test_source():
    old = "".join(inspect.getsource(argparse).splitlines(True)[:600])
    assert old == old.replace("def _indent(", "def deeper(").replace("def _dedent(", "def out(")

def test_nested():
    old = {"users": [vars(User(n, f"u{n}", f"u{n}@example.org", ["a", "b"])) for n in range(20)]}
    new = copy.deepcopy(old)
    new["users"][3]["email"], new["users"][15]["roles"][1] = "other@example.org", "c"
    assert old == new

def test_dataclasses():
    old = [User(n, f"u{n}", f"u{n}@example.org", ["a"]) for n in range(50)]
    new = copy.deepcopy(old[:30] + old[31:])
    new[7].name = "renamed"
    assert old == new

def test_three_edits():
    new = [text.replace("took", "got") if n % 4000 == 9 else text for n, text in enumerate(LINES)]
    assert "".join(LINES) == "".join(new)

def test_all_changed():
    assert "".join(LINES) == "".join(LINES).replace("took", "needs")

def test_random_bytes():
    rng = random.Random(1)
    assert rng.randbytes(36_000) == rng.randbytes(36_000)
"""


def measured(path: Path, name: str, *flags: str) -> str:
    """Return the explanation's rows in 80 columns, and the seconds of the whole run."""
    command = [sys.executable, "-m", "pytest", "--pydiffseq", "-rN", *flags, f"{path}::{name}"]
    start = time.perf_counter()
    done = subprocess.run(
        command, capture_output=True, text=True, env=os.environ | {"COLUMNS": "80"}
    )
    rows = sum(line.startswith("E ") for line in done.stdout.splitlines())
    return f"{rows:7,} rows {time.perf_counter() - start:5.2f} s"


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "test_cases.py")
        path.write_text(CASES)
        names = [line[4:-3] for line in CASES.splitlines() if line.startswith("def test_")]
        for name in names:
            print(f"{name:20}", measured(path, name), "  with -vv:", measured(path, name, "-vv"))
