"""Other systems and locales. Here, Windows and macOS are only simulated through `sys.platform`."""

import errno
import os
import sys
from types import SimpleNamespace

import pytest
from running import compare, on_terminal

from pydiffseq.cli.output import pipes
from pydiffseq.cli.output.terminal import Terminal
from pydiffseq.cli.programs import split_shell_words
from pydiffseq.cli.settings import Settings


def test_on_windows_an_invalid_argument_is_a_closed_pipe(monkeypatch):
    error = OSError(errno.EINVAL, "Invalid argument")
    monkeypatch.setattr(sys, "platform", "linux")
    assert not pipes.is_broken_pipe(error)
    monkeypatch.setattr(sys, "platform", "win32")
    assert pipes.is_broken_pipe(error)
    assert not pipes.is_broken_pipe(OSError(errno.EINVAL, "Invalid argument", "bad?name"))


def test_on_windows_a_pipe_gets_utf8(monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    monkeypatch.setattr(sys, "stdout", SimpleNamespace(encoding="cp1252"))
    assert Terminal(Settings({}, {}), {}).encoding == "utf-8"


def test_on_windows_words_lose_their_quotes_and_keep_their_backslashes(monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    words = split_shell_words(r'"C:\Program Files\less.exe" -X C:\skip.txt')
    assert words == [r"C:\Program Files\less.exe", "-X", r"C:\skip.txt"]


def test_on_macos_a_pipes_size_tells_what_is_unread(monkeypatch):
    reader, writer = os.pipe()
    status = SimpleNamespace(st_mode=os.fstat(writer).st_mode, st_size=7)
    with monkeypatch.context() as patched:
        patched.setattr(sys, "platform", "darwin")
        patched.setattr(os, "fstat", lambda descriptor: status)
        unread = pipes.unread(writer)
    os.close(reader)
    os.close(writer)
    assert unread == 7


@pytest.mark.skipif(sys.platform != "linux", reason="needs the C.UTF-8 locale")
@pytest.mark.parametrize(
    ("locale", "is_ascii"),
    [({}, True), ({"LANG": "C"}, True), ({"LC_CTYPE": "C.UTF-8"}, False)],
)
def test_the_c_locale_is_noticed_without_lc_all(locale, is_ascii):
    """From Python 3.15, UTF-8 mode is always on, and is no longer a sign of the C locale."""
    compare("a\n", "b\n")
    assert on_terminal("pydiffseq -y old new", LC_ALL="", **locale).out.isascii() == is_ascii
