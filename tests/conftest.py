import os
import signal
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest
from running import ROOT, WINDOWS, need, spelled_out

pytest.register_assert_rewrite("oracles")


PROGRAM_FOLDERS = str(Path(sys.executable).parent), sysconfig.get_path("scripts")
# The variables that a test inherits. Windows programs cannot start without the second group.
INHERITED = ("PYTEST", "COV", "LD_", "PYENV")
if WINDOWS:
    INHERITED += ("SYSTEM", "WINDIR", "COMSPEC", "PATHEXT", "TEMP", "TMP", "USERNAME", "WINE")


def pytest_configure():
    """Make sure that the programs that tests start can be stopped with SIGINT and SIGHUP.

    Under nohup or in a background job those signals are ignored, and child processes inherit that.
    A handler that does nothing has the same effect on this process, but is not inherited.
    """
    for number in [] if WINDOWS else [signal.SIGINT, signal.SIGHUP]:
        if signal.getsignal(number) == signal.SIG_IGN:
            signal.signal(number, lambda number, frame: None)


def pytest_addoption(parser):
    parser.addoption("--update-screens", action="store_true", help="rewrite tests/screens/")


@pytest.fixture
def golden(request):
    """Return a function that compares a screen with its file. --update-screens writes it."""

    def check(name, screen):
        path, text = ROOT / "tests/screens" / name, spelled_out(screen)
        if request.config.getoption("--update-screens"):
            path.write_text(text, encoding="utf-8", newline="\n")
        assert text == path.read_text(encoding="utf-8")

    return check


@pytest.fixture(autouse=True)
def clean_room(tmp_path, monkeypatch):
    """Each test starts in an empty folder, with none of the user's settings."""
    path = os.pathsep.join([*PROGRAM_FOLDERS, os.environ["PATH"]])
    for name in list(os.environ):
        if not name.startswith(INHERITED):
            monkeypatch.delenv(name)
    settings = {"PATH": path, "HOME": str(tmp_path), "LC_ALL": "C.UTF-8", "TERM": "xterm-256color"}
    settings["GIT_CONFIG_NOSYSTEM"] = "1"
    if WINDOWS:
        settings["USERPROFILE"] = str(tmp_path)
    for name, value in settings.items():
        monkeypatch.setenv(name, value)
    (tmp_path / "work").mkdir()
    monkeypatch.chdir(tmp_path / "work")


@pytest.fixture
def git():
    """Return a function that runs git in a new repository and gives its output."""
    need("git")

    def call(*arguments, **options):
        done = subprocess.run(["git", *arguments], capture_output=True, **options)
        assert done.returncode == 0, done.stderr
        return done.stdout

    call("init", "-q", "-b", "main")
    call("config", "user.name", "test")
    call("config", "user.email", "test@example.invalid")
    return call
