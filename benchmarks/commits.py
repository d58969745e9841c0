"""Write files as real commits changed them, for marks.py: python commits.py OUT REPOSITORY...

From every third commit of each repository, newest first, it takes up to two modified source files,
until it has 300. They go to OUT/old and OUT/new.
"""

import subprocess
import sys
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

SUFFIXES = ".py .js .ts .go .rs .c .h .cc .java .swift .md .rst .adoc .yml .json"
COMMITS_READ, STRIDE, FILES_PER_COMMIT, FILES_PER_REPOSITORY = 4000, 3, 2, 300


def git(repository, *arguments):
    return subprocess.check_output(["git", "-C", repository, *arguments])


def modified_files(repository) -> Iterator[tuple[str, str]]:
    commits = git(repository, "rev-list", "--no-merges", f"-{COMMITS_READ}", "HEAD").split()
    for commit in map(bytes.decode, commits[::STRIDE]):
        options = "-r", "-z", "--name-only", "--no-commit-id", "--diff-filter=M"
        names = git(repository, "diff-tree", *options, commit).decode(errors="replace").split("\0")
        wanted = [n for n in names if n.endswith(tuple(SUFFIXES.split())) and "vendor/" not in n]
        for name in wanted[:FILES_PER_COMMIT]:
            yield commit, name


def main(out, repositories):
    for repository in repositories:
        for commit, name in islice(modified_files(repository), FILES_PER_REPOSITORY):
            for side, revision in ("old", commit + "^"), ("new", commit):
                path = out / side / f"{commit[:8]}-{Path(name).name}"
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(git(repository, "show", f"{revision}:{name}"))


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2:])
