"""The worker processes behind `Parallel.map`, loaded only once an input has proved large.

Each worker has at most one task at a time, and gets the next only after its results have been
read. So neither side ever blocks on a pipe that the other is not reading. And since tasks are
handed out only while the caller asks for results, the workers rest when the reader does.
"""

import gc
import os
import pickle
import signal
import warnings
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from multiprocessing import get_context
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from typing import Any, Generic, TypeVar

_Task = TypeVar("_Task")
_Result = TypeVar("_Result")

# A larger task stays in the main process, where its results can be written as they are made.
# `parallel.py` defines the unit of these sizes.
_LARGEST_FOR_A_WORKER = 400_000
# Reading stops this far ahead of the results that the caller has taken.
_MOST_SIZE_AHEAD, _MOST_TASKS_AHEAD = 1_000_000, 2000
_SECONDS_BETWEEN_CHECKS = 0.05


class _Job(Generic[_Task, _Result]):
    """A task that has been read, and whose results have not been yielded yet."""

    def __init__(self, task: _Task, size: int) -> None:
        self.task, self.size = task, size
        self.is_with_worker = False
        # This stays None unless a worker has finished the task.
        self.results: list[_Result] | None = None


class Workers(Generic[_Task, _Result]):
    """Up to `count` processes that run `function`. Each is started when it is first needed."""

    def __init__(
        self,
        function: Callable[[_Task], Iterable[_Result]],
        count: int,
        while_waiting: Callable[[], object],
    ) -> None:
        self._function, self._count, self._while_waiting = function, count, while_waiting
        self._processes: dict[Connection, BaseProcess] = {}
        self._running: dict[Connection, _Job[_Task, _Result]] = {}
        self._jobs: deque[_Job[_Task, _Result]] = deque()
        self._size_ahead = 0
        self._reading_error: Exception | None = None

    def map(
        self, tasks: Iterable[_Task], size_of: Callable[[_Task], int], is_ready: Callable[[], bool]
    ) -> Iterator[_Result]:
        """Yield the results of each task in order, as `Parallel.map` describes."""
        try:
            for task in self._until_error(tasks):
                job = _Job[_Task, _Result](task, size_of(task))
                if job.size > _LARGEST_FOR_A_WORKER:
                    yield from self._take_results(while_true=lambda: True)
                    # The task may start a map of its own, which then gets all the CPUs.
                    self.stop()
                    yield from self._function(task)
                    continue
                if job.size:
                    yield from self._take_results(while_true=self._are_all_busy)
                    self._send(job)
                self._jobs.append(job)
                self._size_ahead += job.size
                yield from self._take_results(
                    while_true=lambda: self._is_far_ahead() or not is_ready()
                )
            yield from self._take_results(while_true=lambda: True)
            if self._reading_error:
                raise self._reading_error
        finally:
            self.stop()

    def stop(self) -> None:
        """Kill the workers. They have no state that is worth saving."""
        for connection in list(self._processes):
            self._kill(connection)

    def _until_error(self, tasks: Iterable[_Task]) -> Iterator[_Task]:
        """Yield the tasks, and keep any error in reading them until the earlier ones are done."""
        try:
            yield from tasks
        except BrokenPipeError:
            raise
        except Exception as error:
            self._reading_error = error

    def _are_all_busy(self) -> bool:
        return len(self._running) >= self._count

    def _is_far_ahead(self) -> bool:
        return self._size_ahead > _MOST_SIZE_AHEAD or len(self._jobs) > _MOST_TASKS_AHEAD

    def _take_results(self, while_true: Callable[[], bool]) -> Iterator[_Result]:
        """Yield the results that are next in order, and wait for more while the condition holds.

        A task that no worker finished is run here, when its turn comes.
        """
        while self._jobs:
            if not self._jobs[0].is_with_worker:
                job = self._jobs.popleft()
                self._size_ahead -= job.size
                yield from self._function(job.task) if job.results is None else job.results
            elif while_true():
                self._receive()
            else:
                return

    def _send(self, job: _Job[_Task, _Result]) -> None:
        """Give the job to an idle or a new worker. On any failure it is left to this process."""
        idle = (connection for connection in self._processes if connection not in self._running)
        connection = next(idle, None) or self._start()
        if connection is None:
            return
        # Pickling fails on a task that holds a closure, and sending fails if the worker has died.
        try:
            connection.send(job.task)
        except (pickle.PicklingError, AttributeError, TypeError):
            return
        except OSError:
            self._give_up(connection)
            return
        self._running[connection], job.is_with_worker = job, True

    def _receive(self) -> None:
        """Wait briefly, and store the results of each worker that has finished."""
        self._while_waiting()
        finished = wait(list(self._running), _SECONDS_BETWEEN_CHECKS)
        for connection in [each for each in self._running if each in finished]:
            job = self._running.pop(connection)
            job.is_with_worker = False
            try:
                job.results = connection.recv()
            except (EOFError, OSError):
                self._give_up(connection)

    def _start(self) -> Connection | None:
        """Start a worker and return the connection to it, or None if no more can be started."""
        if len(self._processes) >= self._count:
            return None
        context = get_context("fork")
        # Ctrl-C has to wait until the worker is set to die of it without a traceback.
        blocked = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
        try:
            ours, theirs = context.Pipe()
            timer = signal.getitimer(signal.ITIMER_VIRTUAL)
            arguments = self._function, theirs, [ours, *self._processes], timer
            process = context.Process(target=_serve, args=arguments, daemon=True)
            with theirs, warnings.catch_warnings():
                # The progress line has a thread, but a worker uses nothing that it locks.
                warnings.simplefilter("ignore", DeprecationWarning)
                process.start()
            self._processes[ours] = process
        except OSError:
            self._count = len(self._processes)
            return None
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, blocked)
        return ours

    def _give_up(self, connection: Connection) -> None:
        """Drop a worker that has died. It is not replaced, as the next would likely die too."""
        self._kill(connection)
        self._count -= 1

    def _kill(self, connection: Connection) -> None:
        process = self._processes.pop(connection)
        process.kill()
        process.join()
        connection.close()


def _serve(
    function: Callable[[Any], Iterable[Any]],
    connection: Connection,
    inherited: list[Connection],
    timer: tuple[float, float],
) -> None:
    """Run each task that arrives and send back its results, until the main process has gone.

    The answer is None for a task that raised an exception. The main process then runs the task
    itself, and so meets the same exception in the same place as it would without workers.
    """
    if signal.getsignal(signal.SIGINT) != signal.SIG_IGN:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGINT])
    # A fork inherits the handler of the lexers' watchdog, but not the timer that drives it.
    signal.setitimer(signal.ITIMER_VIRTUAL, *timer)
    # With the main process's ends closed here, its death reaches us as the end of the input.
    for other in inherited:
        other.close()
    # A worker prints nothing, and whoever reads our output must not wait for one.
    null = os.open(os.devnull, os.O_RDWR)
    for descriptor in {0, 1, 2} - {connection.fileno()}:
        os.dup2(null, descriptor)
    # Collecting inherited objects would write to them, and so copy the memory that is shared.
    gc.freeze()
    with suppress(EOFError, OSError):
        while True:
            task = connection.recv()
            try:
                results = list(function(task))
            except Exception:
                results = None
            connection.send(results)
