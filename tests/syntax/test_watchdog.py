"""The timer that stops a stalled lexer does no other harm."""

import subprocess
import sys

import pytest

LATE_TICK = """
import signal
from pydiffseq.syntax.watchdog import watching

with watching():
    signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGVTALRM])
    signal.raise_signal(signal.SIGVTALRM)
signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGVTALRM])
print(signal.getsignal(signal.SIGVTALRM).name)
"""


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such timer")
def test_a_tick_that_is_still_pending_at_the_end_does_not_kill_the_process():
    done = subprocess.run([sys.executable, "-c", LATE_TICK], capture_output=True, text=True)
    assert (done.returncode, done.stdout, done.stderr) == (0, "SIG_DFL\n", "")
