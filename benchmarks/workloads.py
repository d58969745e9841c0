"""Write the benchmark's file pairs: python workloads.py OUT [SCALE]

Each workload is a folder with `old` and `new`, files or trees. The real text is two pinned
Django releases from PyPI; the rest is generated from a fixed seed. SCALE multiplies the sizes
of the generated workloads.
"""

import random
import subprocess
import sys
import zipfile
from pathlib import Path

RELEASES = {"old": "4.2", "new": "5.2"}
TEXT = {".py", ".po", ".js", ".css", ".html", ".txt"}


def releases(out: Path) -> None:
    for side, version in RELEASES.items():
        tree, wheels = out / "releases" / side, out / "wheels" / version
        if tree.exists():
            continue
        subprocess.run(
            [
                sys.executable,
                "-m",
                "pip",
                "download",
                "-q",
                "--no-deps",
                "-d",
                wheels,
                f"django=={version}",
            ],
            check=True,
            capture_output=True,
        )
        with zipfile.ZipFile(next(wheels.glob("*.whl"))) as wheel:
            wheel.extractall(
                tree,
                [
                    name
                    for name in wheel.namelist()
                    if name.startswith("django/") and Path(name).suffix in TEXT
                ],
            )


def joined(tree: Path) -> list[bytes]:
    """Every Python file of a release, end to end: a big file with the repeats real code has."""
    return b"".join(p.read_bytes() for p in sorted(tree.rglob("*.py"))).splitlines(keepends=True)


def edited(lines: list[bytes], edits: int, pool: list[bytes], rng: random.Random) -> list[bytes]:
    out = list(lines)
    for at in sorted(rng.sample(range(len(lines)), edits), reverse=True):
        out[at : at + rng.randint(0, 2)] = rng.choices(pool, k=rng.randint(0, 2))
    return out


def main(out: Path, scale: float) -> None:
    releases(out)
    rng = random.Random(1977)
    old, new = joined(out / "releases/old"), joined(out / "releases/new")
    log = [
        b"2026-01-01 request %d served in %d ms\n" % (n, rng.randrange(900))
        for n in range(int(1_000_000 * scale))
    ]
    keys = log[: int(100_000 * scale)]
    symbols = [b"%d\n" % n for n in range(20)]
    flags = rng.choices(symbols[:4], k=int(200_000 * scale))
    module = "django/db/models/query.py"
    pairs = {
        "tiny": (log[:10], [*log[:4], b"retry 1\n", *log[5:10]]),
        "module": [[(out / "releases" / side / module).read_bytes()] for side in RELEASES],
        "big-code": (old, new),
        "big-log": (
            log,
            edited(log, int(100 * scale), [b"retry %d\n" % n for n in range(50)], rng),
        ),
        "shuffled": (keys, rng.sample(keys, len(keys))),
        "moved-half": (old, new[len(new) // 2 :] + new[: len(new) // 2]),
        "dense-similar": (flags, edited(flags, int(1000 * scale), symbols[:4], rng)),
        "dense-unrelated": [rng.choices(symbols, k=int(50_000 * scale)) for _ in RELEASES],
    }
    for name, sides in pairs.items():
        (out / name).mkdir(parents=True, exist_ok=True)
        for side, lines in zip(RELEASES, sides):
            (out / name / side).write_bytes(b"".join(lines))


if __name__ == "__main__":
    main(Path(sys.argv[1]), float(sys.argv[2]) if len(sys.argv) > 2 else 1)
