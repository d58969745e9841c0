"""Stopping a lexer that has stalled.

A pattern can backtrack for minutes inside one call, and only a signal gets in there. So a timer of
processor time ticks while we draw, and each tick that finds a lexer running is charged to it.
Windows has no such timer, and only the main thread gets signals; there a lexer is not stopped.
"""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType
from typing import TypeVar

_Result = TypeVar("_Result")

# In seconds of processor time. A lexer that has stalled once starts again with the least.
_TICK, _PATIENCE, _LEAST_PATIENCE = 0.02, 0.5, 0.07
# It earns more by the text that it is given. Pygments usually goes four times as fast.
_CHARACTERS_PER_SECOND = 125_000

_seconds_left: dict[object, float] = {}


class StalledError(Exception):
    pass


def allow(lexer: object, characters: int) -> None:
    """Give a lexer the time for so much more text. It cannot save up for a later stall."""
    earned = characters / _CHARACTERS_PER_SECOND
    left = max(_seconds_left.get(lexer, _PATIENCE), _LEAST_PATIENCE)
    _seconds_left[lexer] = max(left, min(left, _PATIENCE) + earned)


def run(lexer: object, work: Callable[[int, int], _Result], start: int, stop: int) -> _Result:
    """The result of `work(start, stop)`, whose time is charged to the lexer."""
    return work(start, stop)


@contextmanager
def watching() -> Iterator[None]:
    """Within this, a call of `run` raises StalledError once its lexer is out of time."""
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
    """Start the timer, unless this is not the main thread or the caller uses the timer itself."""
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
    while frame and frame.f_code is not run.__code__:
        frame = frame.f_back
    if frame and (lexer := frame.f_locals["lexer"]) in _seconds_left:
        _seconds_left[lexer] -= _TICK
        if _seconds_left[lexer] < 0:
            raise StalledError
