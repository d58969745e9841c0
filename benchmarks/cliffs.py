"""Ordinary files that can cost a view far more than their change: python cliffs.py OUT [SCALE]

Writes OUT/NAME/old.EXT and OUT/NAME/new.EXT.
"""

import json
import random
import sys
import textwrap
from pathlib import Path


class Cliffs:
    """Each workload gives its suffix, and the lines of both sides."""

    def __init__(self, scale):
        self.scale, self.rng = scale, random.Random(7)
        letters = "aeioubdgklmnprst"
        self.pool = [
            "".join(self.rng.choices(letters, k=self.rng.randint(3, 9))) for _ in range(5000)
        ]

    def count(self, usual):
        return range(int(usual * self.scale))

    def words(self, size):
        return " ".join(self.rng.choices(self.pool, k=size))

    def export(self):
        """One column changed in every row."""
        rows = [
            f"{n},{self.words(2)},{self.rng.randint(1, 99999) / 100}" for n in self.count(100_000)
        ]
        days = "2025-01-31", "2025-02-28"
        return "csv", *([f"{row},{day},open" for row in rows] for day in days)

    def rerun(self):
        """Return the same run on two days, and one real difference."""
        pick = self.rng.randint
        events = [f"INFO [worker-{pick(1, 8)}] {self.words(7)}" for _ in self.count(100_000)]
        later = list(events)
        later.insert(len(events) // 2, "ERROR [worker-1] disk full")

        def stamped(day, lines):
            return [
                f"2025-03-{day}T10:{n // 60 % 60:02}:{n % 60:02}.{pick(0, 999):03}Z {line}"
                for n, line in enumerate(lines)
            ]

        return "log", stamped("05", events), stamped("06", later)

    def wide(self):
        """Return a table of flags in which one column moved."""
        flags = [self.rng.choices("0001", k=95) for _ in self.count(1000)]
        return "csv", *(
            [",".join([f"id{n}", *row[:at], "open", *row[at:]]) for n, row in enumerate(flags)]
            for at in (40, 10)
        )

    def one_change(self):
        """30 MB with one word changed."""
        old = [
            f"2025-03-05T10:00:00Z INFO request {n} served in 12 ms from cache ok"
            for n in self.count(430_000)
        ]
        new = list(old)
        new[len(old) // 2] = old[len(old) // 2].removesuffix("ok") + "FAILED"
        return "log", old, new

    def minified(self):
        """One number changed in a single long line."""
        items = [{"id": n, "name": self.words(2), "price": 3 * n} for n in self.count(3000)]
        old = json.dumps(items, separators=(",", ":"))
        items[len(items) // 2]["price"] = 7
        return "json", [old], [json.dumps(items, separators=(",", ":"))]

    def rewrapped(self):
        """Return a book at two widths."""
        paragraphs = [self.words(100) for _ in self.count(2000)]
        return "txt", *([textwrap.fill(p, width) + "\n" for p in paragraphs] for width in (72, 90))


def main(out, scale):
    cliffs = Cliffs(scale)
    for name in "export", "rerun", "wide", "one-change", "minified", "rewrapped":
        suffix, *sides = getattr(cliffs, name.replace("-", "_"))()
        (out / name).mkdir(parents=True, exist_ok=True)
        for side, lines in zip(("old", "new"), sides):
            (out / name / f"{side}.{suffix}").write_text("".join(line + "\n" for line in lines))


if __name__ == "__main__":
    main(Path(sys.argv[1]), float(sys.argv[2]) if len(sys.argv) > 2 else 1)
