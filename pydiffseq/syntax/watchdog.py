"""Stops a lexer that has stalled.

A regular expression can backtrack for minutes inside one call, and only a signal can interrupt it.
So while a view is drawn, a CPU timer sends SIGVTALRM at intervals, and each tick that finds a lexer
running is deducted from that lexer's time. Windows has no such timer, and only the main thread gets
signals, so elsewhere a lexer is not stopped.
"""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType
from typing import TypeVar

_Result = TypeVar("_Result")

# In seconds of CPU time: the timer's interval, the time that a lexer starts with, and the time that
# it gets for a new file once it has used that up.
_TICK, _PATIENCE, _LEAST_PATIENCE = 0.02, 0.5, 0.07
# A lexer also earns time for the text that it is given. Pygments is usually four times as fast.
_CHARACTERS_PER_SECOND = 125_000

_seconds_left: dict[object, float] = {}


class StalledError(Exception):
    """Raised inside a lexer that has run out of time."""


def allow(lexer: object, characters: int) -> None:
    """Give a lexer the time to lex this many more characters. Unused time does not add up."""
    earned = characters / _CHARACTERS_PER_SECOND
    left = max(_seconds_left.get(lexer, _PATIENCE), _LEAST_PATIENCE)
    _seconds_left[lexer] = max(left, min(left, _PATIENCE) + earned)


def run(lexer: object, work: Callable[[int, int], _Result], start: int, stop: int) -> _Result:
    """Return `work(start, stop)`, charging its time to the lexer.

    The signal handler finds this function's frame on the stack, and reads `lexer` from it.
    """
    return work(start, stop)


@contextmanager
def watching() -> Iterator[None]:
    """Make `run` raise StalledError, within this block, once its lexer is out of time.

    The timer and the signal handler are removed at the end. Nothing is installed if the program
    already handles SIGVTALRM.
    """
    if sys.platform == "win32" or not _start_ticking():
        yield
        return
    import signal

    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        # Ignoring the signal discards a tick that is still pending, which by default would kill us.
        signal.signal(signal.SIGVTALRM, signal.SIG_IGN)
        signal.signal(signal.SIGVTALRM, signal.SIG_DFL)


def _start_ticking() -> bool:
    """Start the timer and return True, unless the signal is in use or this is another thread."""
    import signal

    if signal.getsignal(signal.SIGVTALRM) != signal.SIG_DFL:
        return False
    try:
        signal.signal(signal.SIGVTALRM, _tick)
    except ValueError:
        return False
    signal.setitimer(signal.ITIMER_VIRTUAL, _TICK, _TICK)
    return True


def _tick(number: int, frame: FrameType | None) -> None:
    """Charge one tick to the running lexer, if any, and raise StalledError if it is out of time."""
    while frame and frame.f_code is not run.__code__:
        frame = frame.f_back
    if frame and (lexer := frame.f_locals["lexer"]) in _seconds_left:
        _seconds_left[lexer] -= _TICK
        if _seconds_left[lexer] < 0:
            raise StalledError
