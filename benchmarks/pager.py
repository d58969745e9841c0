"""Time pydiffseq as git's pager beside delta: python benchmarks/pager.py REPOSITORY...

Each contestant draws the coloured `git log -p` of a repository's last 150 commits, and then one
ordinary commit, side by side in 160 columns. `--beside COMMAND` adds another build of pydiffseq.
Delta must be on the PATH.
"""

import argparse
import shutil
import subprocess
import tempfile
from pathlib import Path

from run import DELTA, PAGER, Result, duration, measure, race

COMMITS, LIMIT = 150, 300
# An ordinary commit has this many lines as a patch.
ORDINARY = range(100, 200)


def git(repository, *arguments):
    return subprocess.check_output(["git", "-C", repository, *arguments])


def ordinary_commit(repository):
    """Return the patch of the latest commit that has an ordinary size."""
    names = git(repository, "rev-list", "--no-merges", f"-{COMMITS}", "HEAD").split()
    patches = (git(repository, "show", "--color", name) for name in names)
    return next(patch for patch in patches if patch.count(b"\n") in ORDINARY)


def report(repository, title, patch, commands):
    """Print one table row for each command that draws this patch."""
    with tempfile.NamedTemporaryFile() as file:
        file.write(patch)
        file.flush()

        def run(command, folder, limit):
            words, _, first_screen = command.partition(" #")
            done = measure(words.split(), limit, bool(first_screen), file.name, folder)
            return done and Result(done[0], done[1], None)

        for command, result in race(run, commands, repository, LIMIT).items():
            cells = repository, title, command, duration(result.seconds), result.megabytes
            print("|", " | ".join(map(str, cells)), "|", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("repositories", nargs="+", type=Path)
    parser.add_argument("--beside", metavar="COMMAND", help="another build of pydiffseq")
    options = parser.parse_args()
    commands = [PAGER, DELTA]
    if options.beside:
        commands.append(PAGER.replace("pydiffseq", options.beside, 1))
    variants = [f"{PAGER} #first", f"{DELTA} #first", f"{PAGER} --no-syntax", f"{PAGER} --fold"]
    if shutil.which("taskset"):
        variants += [f"taskset -c 0 {PAGER}"]
    print("| repository | work | command | time | peak MB |\n| --- | --- | --- | --: | --: |")
    for repository in options.repositories:
        log = git(repository, "log", "-p", "--color", f"-{COMMITS}")
        report(repository, f"{COMMITS} commits", log, commands + variants)
        report(repository, "one commit", ordinary_commit(repository), commands)


if __name__ == "__main__":
    main()
