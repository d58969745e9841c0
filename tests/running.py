"""Ways to run the installed command: redirected, in a shell, and on a pseudo-terminal."""

import io
import os
import re
import shutil
import struct
import subprocess
import sys
import zipfile
from functools import cache
from pathlib import Path
from typing import NamedTuple

import pytest

WINDOWS = sys.platform == "win32"
if not WINDOWS:
    import fcntl
    import pty
    import termios

ROOT = Path(__file__).parent.parent
ILLEGAL_ON_WINDOWS = r'[\0-\x1f"*:<>?|\udc80-\udcff]'
BACKGROUND_QUESTION = b"\x1b]11;?\x1b\\\x1b[c"


class Done(NamedTuple):
    status: int
    data: bytes
    err: str

    @property
    def out(self):
        return self.data.decode()


def posix_only(feature):
    """Return a mark that skips a test on Windows, which lacks this feature."""
    return pytest.mark.skipif(WINDOWS, reason=f"needs POSIX: {feature}")


def need_posix(feature):
    """Skip the rest of the running test on Windows, which lacks this feature."""
    if WINDOWS:
        pytest.skip(f"needs POSIX: {feature}")


windows_only = pytest.mark.skipif(not WINDOWS, reason="needs Windows")


@cache
def _is_installed(tool):
    if not shutil.which(tool):
        return False
    if tool == "git":
        return True
    version = subprocess.run([tool, "-v"], capture_output=True).stdout
    return b"GNU" in version.partition(b"\n")[0]


def need(tool):
    if not _is_installed(tool):
        pytest.skip(f"needs {'git' if tool == 'git' else 'GNU ' + tool}")


def call(*command, stdin=b"", **environment):
    if command[0] in ("git", "diff", "patch"):
        need(command[0])
    elif command[0] in ("bash", "sh"):
        need_posix("a shell")
    done = subprocess.run(
        command, input=stdin, capture_output=True, env=os.environ | environment, timeout=120
    )
    return Done(done.returncode, done.stdout, done.stderr.decode().replace(os.linesep, "\n"))


def run(*arguments, **options):
    return call("pydiffseq", *arguments, **options)


def shell(script, **options):
    return call("bash", "-c", script, **options)


def write(name, content):
    """Write a file and its directories. Skip the test if this system forbids the name."""
    text = name.decode(errors="surrogateescape") if isinstance(name, bytes) else str(name)
    if re.search(ILLEGAL_ON_WINDOWS, os.path.splitdrive(text)[1]):
        need_posix("any character in a file name")
    if sys.platform == "darwin" and re.search("[\udc80-\udcff]", text):
        pytest.skip("needs file names that are not UTF-8")
    path = Path(os.fsdecode(name))
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)


def write_program(name, source):
    """Write an executable that runs this Python source, and return its absolute path."""
    if not WINDOWS:
        write(name, f"#!{sys.executable}\n{source}\n")
        os.chmod(name, 0o755)
        return os.path.abspath(name)
    # An .exe that pip installed is a launcher, followed by a zip archive with the script to run.
    launcher, archive = Path(shutil.which("pydiffseq")).read_bytes(), io.BytesIO()
    with zipfile.ZipFile(archive, "w") as files:
        files.writestr("__main__.py", source)
    write(name + ".exe", launcher[: launcher.rindex(b"PK\3\4")] + archive.getvalue())
    return os.path.abspath(name + ".exe")


def compare(old, new, *flags, suffix="", **options):
    write("old" + suffix, old)
    write("new" + suffix, new)
    return run(*flags, "old" + suffix, "new" + suffix, **options)


def _take_terminal():
    fcntl.ioctl(0, termios.TIOCSCTTY, 0)


def start_on_terminal(script, columns=100, **environment):
    """Return the process, and our end of the terminal that it controls."""
    need_posix("a pseudo-terminal")
    ours, theirs = pty.openpty()
    fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("4H", 40, columns, 0, 0))
    process = subprocess.Popen(
        ["bash", "-c", script],
        stdin=theirs,
        stdout=theirs,
        stderr=theirs,
        env=os.environ | {"PAGER": ""} | environment,
        start_new_session=True,
        preexec_fn=_take_terminal,
    )
    os.close(theirs)
    return process, ours


def read_terminal(descriptor, until=None):
    data = b""
    while until is None or until not in data:
        try:
            more = os.read(descriptor, 65536)
        except OSError:  # how Linux says that the other end is closed
            more = b""
        if not more:
            os.close(descriptor)
            break
        data += more
    return data.replace(b"\r\n", b"\n")


def on_terminal(script, columns=100, **environment):
    process, descriptor = start_on_terminal(script, columns, **environment)
    data = read_terminal(descriptor)
    return Done(process.wait(), data.replace(BACKGROUND_QUESTION, b""), "")


def uncolored(text):
    return re.sub(r"\x1b\[[\d;]*[mK]", "", text)


def spelled_out(screen):
    """Return a screen with each escape in words, as in ⟨on #3f1b20 #e8eaed⟩. A reset is ⟨⟩."""

    def in_words(found):
        codes = re.sub(r"^0(;|$)", "", found[1]) if found[1].startswith("0") else "+" + found[1]
        codes = re.sub(
            r"\b([34])8;2;(\d+);(\d+);(\d+)",
            lambda rgb: "on " * (rgb[1] == "4") + "#" + bytes(map(int, rgb.groups()[1:])).hex(),
            codes,
        )
        codes = re.sub(r"\b38;5;", "colour ", re.sub(r"\b48;5;", "on colour ", codes))
        return f"⟨{codes.replace(';', ' ')}⟩"

    screen = re.sub(r"\x1b\[([\d;]*)m", in_words, screen)
    return screen.replace("\x1b[K", "⟨fill⟩").replace("\x1b", "⟨ESC⟩")


def picture(text):
    """Return a screen as the tests write it: without colour or spaces at the ends of rows."""
    return "\n" + "".join(row.rstrip() + "\n" for row in uncolored(text).splitlines())
