"""Race pydiffseq against its peers, and print Markdown tables of time, memory and diff size.

    pip install ".[bench]"
    python benchmarks/run.py WORKLOADS [--scale 10] [--limit SECONDS] [--only NAME ...]

WORKLOADS is a folder, filled on first use. Needs a POSIX system with GNU time, GNU diff and git.
A peer that is not on the PATH, such as delta, is left out.
"""

import argparse
import compileall
import os
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path
from statistics import median_low
from typing import NamedTuple

import cliffs
import history
import workloads

import pydiffseq

PEERS = ["diff -u", "git diff --no-index"]
LIBRARIES = ["pydiffseq", "difflib", "rapidfuzz", "patiencediff", "similar-rs"]
VIEW = "pydiffseq -y --color=always"
ICDIFF = "icdiff"
AS_DRIVER = f"pydiffseq file {{old}} {'1' * 40} 100644 {{new}} {'2' * 40} 100644"
FIRST_SCREEN = 50
# A contestant stops after this many runs, or once it has used this long.
TURNS, SECONDS_EACH = 21, 15
PAGER = f"{VIEW} -W160"
DELTA = "delta --no-gitconfig --paging=never --dark --side-by-side --width=160"

# (workload, ours, peers). The first peer is the one that the ratio is taken against.
RACES = [
    ("tiny", ["pydiffseq", AS_DRIVER], [ICDIFF, "diff -u"]),
    ("history", [f"{PAGER} --no-syntax", PAGER, f"{PAGER} #first"], [DELTA]),
    ("module", [f"{VIEW} --no-syntax", f"{VIEW} --language=py"], [ICDIFF]),
    ("releases", ["pydiffseq -ruN"], ["git diff --no-index", "diff -ruN"]),
    ("releases", [f"{VIEW} -r --no-syntax", f"{VIEW} -r"], [f"{ICDIFF} -r"]),
    ("big-code", ["pydiffseq"], [*PEERS, "diff -ud"]),
    ("moved-half", ["pydiffseq"], [*PEERS, "diff -ud"]),
    ("big-log", ["pydiffseq"], PEERS),
    ("shuffled", ["pydiffseq"], PEERS),
    ("dense-similar", ["pydiffseq"], PEERS),
    ("dense-unrelated", ["pydiffseq"], PEERS),
    ("one-change", ["pydiffseq", "pydiffseq -w", "pydiffseq --words"], ["diff -u"]),
    ("export", [VIEW, f"{VIEW} #first", "pydiffseq --json", "pydiffseq --html"], []),
    ("rerun", [VIEW, f"{VIEW} #first"], []),
    ("wide", [VIEW], []),
    ("minified", [VIEW], []),
    ("rewrapped", ["pydiffseq --words"], []),
]
LIBRARY_RACES = ["tiny", "module", "big-code", "dense-similar"]


class Result(NamedTuple):
    seconds: float
    megabytes: int
    edits: int | None


def measure(command, limit, first_screen=False, patch=None, folder=None):
    """Return the seconds, peak memory and output of one run, or None if it passes the limit."""
    # A child's peak starts from its parent's, so it is taken by a parent that is small.
    with (
        tempfile.NamedTemporaryFile("r") as memory,
        tempfile.TemporaryFile() as output,
        open(patch or os.devnull, "rb") as stdin,
    ):
        start = time.perf_counter()
        process = subprocess.Popen(
            ["time", "-qo", memory.name, "-f%M", *command],
            stdin=stdin,
            cwd=folder,
            stdout=subprocess.PIPE if first_screen else output,
            start_new_session=True,
        )
        timer = threading.Timer(limit, os.killpg, [process.pid, signal.SIGKILL])
        timer.start()
        if first_screen:
            for _ in range(FIRST_SCREEN):
                process.stdout.readline()
            seconds = time.perf_counter() - start
            process.stdout.close()
            process.wait()
        else:
            process.wait()
            seconds = time.perf_counter() - start
        timer.cancel()
        if process.returncode < 0 or process.returncode > 128:
            return None
        if process.returncode > 1:
            raise SystemExit(f"failed: {shlex.join(command)}")
        output.seek(0)
        return seconds, int(memory.read()) // 1024, output.read()


def patch_edits(patch):
    """Return the number of lines removed and added, or None if the output is not a patch."""
    edits, in_hunk = None, False
    for line in patch.split(b"\n"):
        if line.startswith((b"@@ ", b"diff ")):
            in_hunk, edits = line.startswith(b"@@ "), edits or 0
        elif in_hunk and line.startswith((b"-", b"+")):
            edits += 1
    return edits


def run_command(text, folder, limit):
    text, _, first_screen = text.partition(" #")
    if (folder / "log").exists():
        run = measure(text.split(), limit, bool(first_screen), folder / "log", folder)
    else:
        text = text if "{old}" in text else text + " {old} {new}"
        old, new = (next(folder.glob(f"{side}*")) for side in ("old", "new"))
        command = [word.format(old=old, new=new) for word in text.split()]
        run = measure(command, limit, bool(first_screen))
    return run and Result(run[0], run[1], patch_edits(run[2]))


def run_library(library, folder, limit):
    script = Path(__file__).with_name("call.py")
    run = measure([sys.executable, script, library, folder / "old", folder / "new"], limit)
    return run and Result(float(run[2].split()[0]), run[1], int(run[2].split()[1]))


def race(run, names, folder, limit):
    """Return each contestant's median run. They take turns, so that noise affects all alike."""
    results = {name: [] for name in names}
    spent = dict.fromkeys(names, 0.0)
    for _ in range(TURNS):
        for name in names:
            if None not in results[name] and spent[name] < SECONDS_EACH:
                start = time.perf_counter()
                results[name].append(run(name, folder, limit))
                spent[name] += time.perf_counter() - start
    return {name: None if None in runs else median_low(runs) for name, runs in results.items()}


def duration(seconds):
    if seconds < 0.001:
        return f"{seconds * 1e6:.3g} µs"
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def report(workload, results, base, limit):
    for name, result in results.items():
        name = "`pydiffseq` as git's driver" if name == AS_DRIVER else f"`{name}`"
        name = name.replace(" #first`", "`, first screen")
        if result is None:
            cells = [f"over {limit} s", "", "", ""]
        else:
            ratio = f"{result.seconds / results[base].seconds:.2g}" if results.get(base) else ""
            edits = "" if result.edits is None else f"{result.edits:,}"
            cells = [
                duration(result.seconds),
                ratio.replace("e+0", "e"),
                str(result.megabytes),
                edits,
            ]
        print("|", " | ".join([workload, name, *cells]), "|", flush=True)
        workload = ""


def heats(ours, peers, are_commands, options):
    """Return (our commands, the others) for each race to run."""
    if options.beside:
        return [([name], [name.replace("pydiffseq", options.beside, 1)]) for name in ours]
    present = [peer for peer in peers if not are_commands or shutil.which(peer.split()[0])]
    return [(ours, [] if options.alone else present)]


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("folder", type=Path)
    parser.add_argument("--scale", type=float, default=1, help="multiplies the generated sizes")
    parser.add_argument("--limit", type=int, default=120, help="seconds for one run")
    parser.add_argument("--only", nargs="+", help="workloads to run")
    parser.add_argument("--alone", action="store_true", help="leave out the peers")
    parser.add_argument("--beside", metavar="COMMAND", help="race another build, and no peers")
    options = parser.parse_args()
    root = options.folder.resolve() / f"scale-{options.scale:g}"
    if not (root / "history").exists():
        workloads.main(root, options.scale)
        cliffs.main(root, options.scale)
        history.main(root / "releases", root / "history", options.scale)
    # icdiff's width when it has no terminal.
    os.environ["COLUMNS"] = "80"
    compileall.compile_dir(Path(pydiffseq.__file__).parent, quiet=1)
    os.environ["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    tables = {
        "command": (run_command, RACES),
        "library": (run_library, [(name, LIBRARIES[:1], LIBRARIES[1:]) for name in LIBRARY_RACES]),
    }
    if options.beside or (options.only and set(options.only).isdisjoint(LIBRARY_RACES)):
        del tables["library"]
    for title, (run, races) in tables.items():
        print(
            f"\n| workload | {title} | time | ratio | peak MB | edits |\n| --- | --- |"
            + " --: |" * 4
        )
        for workload, ours, peers in races:
            if not options.only or workload in options.only:
                for names, others in heats(ours, peers, run is run_command, options):
                    results = race(run, names + others, root / workload, options.limit)
                    report(workload, results, next(iter(others), None), options.limit)


if __name__ == "__main__":
    main()
