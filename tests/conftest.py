import os
import subprocess
import sys
from pathlib import Path

import pytest
from running import ROOT, need, spelled_out

pytest.register_assert_rewrite("oracles")


def pytest_addoption(parser):
    parser.addoption("--update-screens", action="store_true", help="rewrite tests/screens/")


@pytest.fixture
def golden(request):
    """Holds a screen to its file in tests/screens/, or with --update-screens writes that file."""

    def check(name, screen):
        path, text = ROOT / "tests/screens" / name, spelled_out(screen)
        if request.config.getoption("--update-screens"):
            path.write_text(text, encoding="utf-8")
        assert text == path.read_text(encoding="utf-8")

    return check


@pytest.fixture(autouse=True)
def clean_room(tmp_path, monkeypatch):
    """Each test starts in an empty folder, with none of the user's settings."""
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    for name in list(os.environ):
        if not name.startswith(("PYTEST", "COV", "LD_", "PYENV")):
            monkeypatch.delenv(name)
    settings = {"PATH": path, "HOME": str(tmp_path), "LC_ALL": "C.UTF-8", "TERM": "xterm-256color"}
    for name, value in {**settings, "GIT_CONFIG_NOSYSTEM": "1"}.items():
        monkeypatch.setenv(name, value)
    (tmp_path / "work").mkdir()
    monkeypatch.chdir(tmp_path / "work")


@pytest.fixture
def git():
    """Runs git in a new repository, and returns its output."""
    need("git")

    def call(*arguments, **options):
        done = subprocess.run(["git", *arguments], capture_output=True, **options)
        assert done.returncode == 0, done.stderr
        return done.stdout

    call("init", "-q", "-b", "main")
    call("config", "user.name", "test")
    call("config", "user.email", "test@example.invalid")
    return call
