"""An ordered, bounded parallel map, for the commits of a log and the files of two trees.

The caller gets exactly what it would get from running the tasks one after another. Worker
processes only decide how soon it comes.
"""

import os
import sys
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import TYPE_CHECKING, Any, TypeVar

if TYPE_CHECKING:
    from .workers import Workers

_Task = TypeVar("_Task")
_Result = TypeVar("_Result")

# A task's size measures its work, as the bytes of diff that take as long to draw. In colour,
# 100,000 of them take about 0.3 s.
#
# This much is done in the main process first, so the first screen never waits for a worker and a
# small input starts none.
_SIZE_BEFORE_WORKERS = 48_000
# The main process reads all the input and writes all the output, which cannot keep more busy.
_MOST_WORKERS = 8


def _count_workers() -> int:
    """Return how many workers to use: one for each CPU that we may run on, or none.

    There are none on a single CPU, and none on Windows, which cannot fork.
    """
    if sys.platform == "win32":
        return 0
    cpus = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
    return min(cpus, _MOST_WORKERS) if cpus > 1 else 0


class Parallel:
    """Runs the parallel maps of one command, and ends their workers when it is closed."""

    def __init__(self, while_waiting: Callable[[], object]) -> None:
        """`while_waiting` is called often during a wait for a worker, and may raise to end it."""
        self._while_waiting = while_waiting
        self._process = os.getpid()
        self._pools: set[Workers[Any, Any]] = set()

    def map(
        self,
        function: Callable[[_Task], Iterable[_Result]],
        tasks: Iterable[_Task],
        size_of: Callable[[_Task], int],
        is_ready: Callable[[], bool] = lambda: True,
    ) -> Iterator[_Result]:
        """Yield the results of `function(task)` for each task, in the order of the tasks.

        `function` must have no effect but its results, since a task whose worker fails is run
        again here. Workers inherit it by forking, so it may be a closure. Tasks and results are
        pickled. A task of size 0 is too small to be worth sending, and is run here.

        `is_ready` says whether the next task can be read without waiting for input. While it
        cannot, the results of the earlier tasks are yielded first.
        """
        # A map that is started inside a worker has no CPUs to spare.
        count = _count_workers() if os.getpid() == self._process else 0
        tasks, size_done = iter(tasks), 0
        for task in tasks:
            if size_done >= _SIZE_BEFORE_WORKERS:
                from .workers import Workers

                workers = Workers(function, count, self._while_waiting)
                self._pools.add(workers)
                yield from workers.map(chain([task], tasks), size_of, is_ready)
                self._pools.remove(workers)
                return
            size_done += size_of(task) if count else 0
            yield from function(task)

    def close(self) -> None:
        """End every worker at once, whatever it is doing."""
        for workers in self._pools:
            workers.stop()
