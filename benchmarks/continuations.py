"""Count the rows that only continue a wrapped line: python continuations.py REPOSITORY [COLUMNS]

The input is `git log -p` of the repository's last 160 commits, drawn on a pseudo-terminal with no
view flag, with -y and with -u. The share is of the rows that show a line of a file. Needs POSIX.
"""

import os
import pty
import re
import subprocess
import sys
from contextlib import suppress

COMMITS = 160
CONTINUATION = re.compile(r"(?:^|│) *↪")
# A row that shows a line of a file starts with its number, or with the mark of a continuation.
LINE_OF_FILE = re.compile(r"(?:^|│) *(?:\d+ |↪)")


def drawn_rows(patch, repository, flags):
    ours, theirs = pty.openpty()
    command = [sys.executable, "-m", "pydiffseq", "--no-pager", "--color=never", *flags]
    environment = os.environ | {"LC_ALL": "C.UTF-8"}
    chunks = []
    with subprocess.Popen(command, stdin=patch, stdout=theirs, cwd=repository, env=environment):
        os.close(theirs)
        with suppress(OSError):  # Linux reports the end of a terminal's output as an error.
            while chunk := os.read(ours, 1 << 16):
                chunks.append(chunk)
    os.close(ours)
    return b"".join(chunks).decode(errors="replace").split("\n")


def main(repository, columns="125"):
    log = ["git", "-C", repository, "log", "-p", "--no-merges", "--format=commit %H", f"-{COMMITS}"]
    for flags in [], ["-y"], ["-u", "--line-numbers"]:
        with subprocess.Popen(log, stdout=subprocess.PIPE) as git:
            rows = drawn_rows(git.stdout, repository, [f"--width={columns}", *flags])
        rows = [row for row in rows if LINE_OF_FILE.search(row)]
        wrapped = sum(bool(CONTINUATION.search(row)) for row in rows)
        in_panes = sum("│" in row for row in rows)
        print(
            f"{' '.join(flags) or 'no flag':18} {len(rows):7,} rows,"
            f" {wrapped / len(rows):5.1%} continuations, {in_panes / len(rows):4.0%} in two panes"
        )


if __name__ == "__main__":
    main(*sys.argv[1:])
