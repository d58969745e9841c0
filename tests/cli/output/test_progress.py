"""The line that shows long work going on."""

import os
import time
from pathlib import Path

import pytest
from running import posix_only, read_terminal, start_on_terminal, write


@pytest.fixture(autouse=True)
def pair(clean_room):
    write("old", "a \x07\n")
    write("new", "b \x07\n")


@posix_only("fifos")
def test_long_work_shows_progress_and_clears_it():
    os.mkfifo("slow")
    process, terminal = start_on_terminal("pydiffseq slow new >patch")
    read_terminal(terminal, until=b"comparing file 1: new")
    write("slow", "a\n")
    assert read_terminal(terminal).endswith(b"  \r") and process.wait() == 1
    assert Path("patch").read_text().startswith("--- slow\n")


def test_no_progress_in_a_log_or_over_the_users_typing():
    process, terminal = start_on_terminal(
        "pydiffseq <(sleep 1.5) new >x 2>log & pydiffseq - new >y"
    )
    time.sleep(1.5)
    os.write(terminal, b"\x04")
    assert b"comparing" not in read_terminal(terminal)
    assert (process.wait(), Path("log").read_text()) == (1, "")
