"""A git repository of everyday commits: python history.py RELEASES OUT [SCALE]

RELEASES is the folder of that name from workloads.py. After a first commit of the old release
come 40 commits, each of which takes two Python files to the new release. OUT/log is their coloured
`git log -p`, SCALE times over.
"""

import shutil
import subprocess
import sys
from pathlib import Path

COMMITS, FILES_EACH = 40, 2


def is_everyday(old, new):
    if not new.exists():
        return False
    old_lines, new_lines = (set(path.read_bytes().split(b"\n")) for path in (old, new))
    return 4 <= len(old_lines ^ new_lines) <= 60


def main(releases, out, scale):
    def git(*arguments):
        identity = "-c", "user.name=bench", "-c", "user.email=bench@example.invalid"
        return subprocess.check_output(["git", "-C", out, *identity, *arguments])

    old, new = releases / "old", releases / "new"
    shutil.copytree(old, out)
    git("init", "-q")
    git("add", ".")
    git("commit", "-qm", "The old release")
    names = sorted(path.relative_to(old) for path in old.rglob("*.py"))
    names = [name for name in names if is_everyday(old / name, new / name)]
    names = names[:: len(names) // (COMMITS * FILES_EACH)]
    for number in range(COMMITS):
        for name in names[FILES_EACH * number : FILES_EACH * (number + 1)]:
            shutil.copy(new / name, out / name)
        git("commit", "-qam", f"Change {number + 1}")
    (out / "log").write_bytes(git("log", f"-{COMMITS}", "-p", "--color") * max(1, int(scale)))


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]), float(sys.argv[3]) if len(sys.argv) > 3 else 1)
