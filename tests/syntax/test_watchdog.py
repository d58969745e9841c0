"""The timer that stops a stalled lexer does no other harm."""

import signal
import subprocess
import sys

from running import posix_only

from pydiffseq import diff
from pydiffseq.syntax.watchdog import watching

LATE_TICK = """
import signal
from pydiffseq.syntax.watchdog import watching

with watching():
    signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGVTALRM])
    signal.raise_signal(signal.SIGVTALRM)
signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGVTALRM])
print(signal.getsignal(signal.SIGVTALRM).name)
"""


@posix_only("SIGVTALRM")
def test_a_tick_that_is_still_pending_at_the_end_does_not_kill_the_process():
    done = subprocess.run([sys.executable, "-c", LATE_TICK], capture_output=True, text=True)
    assert (done.returncode, done.stdout, done.stderr) == (0, "SIG_DFL\n", "")


@posix_only("SIGVTALRM")
def test_drawing_leaves_no_handler_or_timer_behind():
    diff("a\n", "b\n").html(language="python")
    assert signal.getsignal(signal.SIGVTALRM) == signal.SIG_DFL
    assert signal.getitimer(signal.ITIMER_VIRTUAL) == (0, 0)


@posix_only("SIGVTALRM")
def test_a_programs_own_handler_is_never_replaced():
    signal.signal(signal.SIGVTALRM, print)
    try:
        with watching():
            assert signal.getsignal(signal.SIGVTALRM) is print
            assert signal.getitimer(signal.ITIMER_VIRTUAL) == (0, 0)
        assert signal.getsignal(signal.SIGVTALRM) is print
    finally:
        signal.signal(signal.SIGVTALRM, signal.SIG_DFL)
