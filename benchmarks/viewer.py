"""Time --browse on a pseudo-terminal, beside the pager: python viewer.py REPOSITORY

The input is `git log -p` of the repository's last 300 commits, and then one long hunk.
A key's time runs until the last byte of what it draws. Needs Linux, for the peak memory.
"""

import fcntl
import os
import pty
import re
import select
import struct
import subprocess
import sys
import tempfile
import termios
import time
from pathlib import Path
from statistics import median

COLUMNS, ROWS, COMMITS, TURNS = 160, 50, 300, 7
# The two hunks fill the screen alike, so only their length can set their times apart.
HUNK_LINES = 2500, 50_000
# In seconds. Output that pauses for so long is a whole screen.
QUIET = 0.4
LAST_WORD = "xyzzy"


class Session:
    def __init__(self, flags, patch, folder):
        self.terminal, theirs = pty.openpty()
        self.resize(COLUMNS)
        self.started = time.perf_counter()
        with open(patch, "rb") as stdin:
            self.process = subprocess.Popen(
                [Path(sys.executable).with_name("pydiffseq"), "--theme=dark", *flags],
                stdin=stdin,
                stdout=theirs,
                cwd=folder,
                env=os.environ | {"TERM": "xterm-256color", "COLORTERM": "truecolor"},
                start_new_session=True,
                preexec_fn=lambda: fcntl.ioctl(1, termios.TIOCSCTTY, 0),
            )
        os.close(theirs)

    def resize(self, columns):
        self.started = time.perf_counter()
        fcntl.ioctl(self.terminal, termios.TIOCSWINSZ, struct.pack("4H", ROWS, columns, 0, 0))

    def press(self, keys, until=b""):
        self.started = time.perf_counter()
        os.write(self.terminal, keys.encode())
        return self.drawn(until)

    def drawn(self, until=b""):
        """Return the seconds until output has held `until`, and has then stopped."""
        data, last = b"", None
        while select.select([self.terminal], [], [], QUIET if last and until in data else 60)[0]:
            data += os.read(self.terminal, 1 << 16)
            last = time.perf_counter()
        return last - self.started

    def close(self):
        """Return the peak memory in megabytes."""
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        self.process.kill()
        self.process.wait()
        os.close(self.terminal)
        return int(re.search(r"VmHWM:\s*(\d+)", status)[1]) / 1000


def once(flags, patch, folder, first_screen, keys="", until=b""):
    session = Session(flags, patch, folder)
    seconds = session.drawn(first_screen)
    if keys:
        seconds = session.press(keys, until)
    return seconds, session.close()


def drawing_all(patch, folder):
    command = [Path(sys.executable).with_name("pydiffseq"), "-y", "--color=always", f"-W{COLUMNS}"]
    started = time.perf_counter()
    with open(patch, "rb") as stdin:
        subprocess.run(command, stdin=stdin, stdout=subprocess.DEVNULL, cwd=folder, check=True)
    return time.perf_counter() - started


def report(name, seconds, base=None):
    ratio = f"{median(seconds) / base:.2f}" if base else ""
    print(f"| {name} | {1000 * median(seconds):,.0f} ms | {ratio} |", flush=True)
    return median(seconds)


def keys_in(name, patch, folder, first_keys):
    session = Session(["--browse"], patch, folder)
    session.drawn(b"help")
    session.press(first_keys)
    report(f"{name}: a page down", [session.press(" ") for _ in range(3 * TURNS)])
    report(f"{name}: `s`", [session.press("s") for _ in range(TURNS)])
    resizes = []
    for turn in range(TURNS):
        session.resize(COLUMNS - 1 - turn)
        resizes.append(session.drawn())
    report(f"{name}: a resize", resizes)
    session.close()


def one_hunk(size):
    lines = [f"total_{number} = compute(items, {number})\n" for number in range(size)]
    sides = ["-" + line for line in lines] + ["+" + line.replace("items", "rows") for line in lines]
    return f"--- a/x.py\n+++ b/x.py\n@@ -1,{size} +1,{size} @@\n" + "".join(sides)


def main(folder, work):
    log, hunk = work / "log", work / "hunk"
    data = subprocess.check_output(["git", "log", "-p", "--color", f"-{COMMITS}"], cwd=folder)
    log.write_bytes(data + LAST_WORD.encode() + b"\n")
    turns = range(TURNS)
    print(f"| {len(data) / 1e6:.1f} MB | time | ratio |\n| --- | --: | --: |")
    pager = report("first screen in less", [once([], log, folder, b"commit")[0] for _ in turns])
    report("first screen", [once(["--browse"], log, folder, b"help")[0] for _ in turns], pager)
    whole = report("drawing it all", [drawing_all(log, folder) for _ in range(3)])
    for name, keys, until in ("`G`", "G", b"END"), ("a search", f"/{LAST_WORD}\r", b"END"):
        runs = [once(["--browse"], log, folder, b"help", keys, until) for _ in turns]
        report(name, [seconds for seconds, _ in runs], whole)
        print(f"| peak memory | {max(megabytes for _, megabytes in runs):.0f} MB | |")
    keys_in("the log", log, folder, "}")
    for size in HUNK_LINES:
        hunk.write_text(one_hunk(size))
        keys_in(f"a hunk of {size:,} lines", hunk, folder, f"/total_{size // 2} \r")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        main(sys.argv[1], Path(temporary))
