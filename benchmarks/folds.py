"""Rows and seconds with and without --fold: python folds.py REPOSITORY...

The rows are those of each repository's latest large commits, side by side in 160 columns. The time
is that of its recent log, cut at 5 MB. A generated rename comes last, at two sizes.
"""

import re
import subprocess
import sys
import time
from pathlib import Path
from statistics import median

from commits import git

COMMAND = [Path(sys.executable).with_name("pydiffseq"), "-y", "-W160"]
FLAGS = "--no-fold", "--fold"
COMMITS_SEARCHED, LARGE_COMMITS, LOG_COMMITS, TURNS = 400, 14, 300, 5
LARGE = range(200, 5001)  # changed lines
MOST_BYTES, MOST_LOG_BYTES = 700_000, 5_000_000


def large_patches(repository):
    """Return the patches of the latest large commits, except those of mostly very long lines."""
    patches = []
    for commit in git(repository, "rev-list", "--no-merges", f"-{COMMITS_SEARCHED}", "@").split():
        counts = git(repository, "show", "--format=", "--shortstat", commit)
        if sum(map(int, re.findall(rb"(\d+) (?:insertion|deletion)", counts))) in LARGE:
            patches.append(git(repository, "show", "--format=", commit))
        if len(patches) == LARGE_COMMITS:
            break
    return [patch for patch in patches if len(patch) <= MOST_BYTES]


def draw(patch, folder, *flags):
    return subprocess.check_output([*COMMAND, *flags], input=patch, cwd=folder)


def seconds(patch, folder, *flags):
    """Return the median time with each flag. They take turns, since machines drift in speed."""
    times = {flag: [] for flag in flags}
    for flag in flags * TURNS:
        started = time.perf_counter()
        draw(patch, folder, "--color=always", flag)
        times[flag].append(time.perf_counter() - started)
    return [f"{median(times[flag]):.2f}" for flag in flags]


def rename(changed_lines):
    """Return a patch that renames one variable in files of 50 lines."""
    lines = []
    for file in range(changed_lines // 100):
        lines += [f"--- a/{file}.go", f"+++ b/{file}.go", "@@ -1,50 +1,50 @@"]
        for sign, name in ("-", "cli"), ("+", "client"):
            lines += [f"{sign}\tr{n} := {name}.Get(ctx, {file * 50 + n})" for n in range(50)]
    return "".join(line + "\n" for line in lines).encode()


def main(repositories):
    print("repository, large commits, rows, folded; seconds for the log, folded")
    for repository in repositories:
        patches = large_patches(repository)
        log = git(repository, "log", "-p", f"-{LOG_COMMITS}")[:MOST_LOG_BYTES]
        rows = [sum(draw(p, repository, flag).count(b"\n") for p in patches) for flag in FLAGS]
        print(repository, len(patches), *rows, *seconds(log, repository, *FLAGS))
    for size in 20_000, 200_000:
        print(f"seconds for a rename over {size:,} lines:", *seconds(rename(size), ".", "--fold"))


if __name__ == "__main__":
    main(sys.argv[1:])
