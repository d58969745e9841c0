"""Worker processes change how soon the output comes, and nothing else."""

import itertools
import os
import signal
import subprocess
import sys
import time
from contextlib import closing
from pathlib import Path

import pytest
from running import call, posix_only, run, write

import pydiffseq
from pydiffseq.cli import parallel
from pydiffseq.cli.parallel import Parallel
from pydiffseq.syntax.watchdog import watching

pytestmark = posix_only("fork")
several_cpus = pytest.mark.skipif(
    sys.platform != "linux" or len(os.sched_getaffinity(0)) < 2, reason="needs Linux and two CPUs"
)
# With this size, the first task is done in the main process and the others in workers.
SIZE = 100_000
VIEW = "-y", "-W120", "--color=always"


@pytest.fixture
def pool(monkeypatch):
    monkeypatch.setattr(parallel, "_count_workers", lambda: 3)
    with closing(Parallel(while_waiting=lambda: None)) as pool:
        yield pool


def with_process(task):
    yield task, os.getpid()


def is_alive(process):
    try:
        return Path(f"/proc/{process}/stat").read_text().rpartition(") ")[2][0] != "Z"
    except OSError:
        return False


def eventually(condition):
    for _ in range(3000):
        if result := condition():
            return result
        time.sleep(0.01)
    pytest.fail("the condition never held")


def test_results_come_in_order_from_a_bounded_number_of_workers(pool):
    def uneven(task):
        time.sleep(0.004 * (task % 3))
        return with_process(task)

    tasks, processes = zip(*pool.map(uneven, range(30), lambda task: SIZE))
    assert tasks == tuple(range(30))
    assert processes[0] == os.getpid() and os.getpid() not in processes[1:]
    assert len(set(processes[1:])) == 3


@pytest.mark.parametrize("size", [0, 100, 10**6], ids=["trivial", "small", "huge"])
def test_tasks_that_do_not_suit_a_worker_stay_in_the_main_process(pool, size):
    assert {each for _, each in pool.map(with_process, range(20), lambda _: size)} == {os.getpid()}


def test_a_map_inside_a_worker_starts_no_workers(pool):
    def nested(task):
        yield {process for _, process in pool.map(with_process, range(5), lambda _: SIZE)}

    assert [len(each) for each in pool.map(nested, range(4), lambda _: SIZE)][1:] == [1, 1, 1]


@pytest.mark.parametrize("size", [0, SIZE])
def test_reading_stops_a_bounded_distance_ahead_of_a_slow_task(pool, size):
    def slow_second(task):
        time.sleep(0.3 * (task == 1))
        yield task

    tasks = itertools.count()
    results = pool.map(slow_second, tasks, lambda task: SIZE if task < 2 else size)
    assert [next(results), next(results)] == [0, 1]
    assert next(tasks) < (15 if size else 2100)


def test_results_are_not_held_back_while_the_input_is_not_ready(pool):
    seen = []

    def tasks():
        for task in range(6):
            assert len(seen) == task
            yield task

    for result in pool.map(with_process, tasks(), lambda _: SIZE, is_ready=lambda: False):
        seen.append(result)
    assert len(seen) == 6


def test_the_work_of_a_worker_that_dies_is_done_in_the_main_process(pool):
    main = os.getpid()

    def fatal(task):
        if task % 4 == 2 and os.getpid() != main:
            os.kill(os.getpid(), signal.SIGKILL)
        yield task

    assert list(pool.map(fatal, range(20), lambda _: SIZE)) == list(range(20))


def test_a_worker_that_dies_while_idle_loses_nothing(pool):
    tasks = []
    for task, process in pool.map(with_process, range(8), lambda _: SIZE, lambda: False):
        tasks.append(task)
        if process != os.getpid():
            os.kill(process, signal.SIGKILL)
    assert tasks == list(range(8))


def test_nothing_is_lost_if_no_worker_can_start(pool, monkeypatch):
    def refuse():
        raise BlockingIOError

    monkeypatch.setattr(os, "fork", refuse)
    assert [task for task, _ in pool.map(with_process, range(5), lambda _: SIZE)] == [0, 1, 2, 3, 4]


def test_a_task_that_cannot_be_pickled_is_done_in_the_main_process(pool):
    tasks = [lambda number=number: [number] for number in range(4)]
    assert list(pool.map(lambda task: task(), tasks, lambda _: SIZE)) == [0, 1, 2, 3]


@pytest.mark.parametrize("where", ["task", "reading"])
def test_an_error_comes_after_all_the_earlier_results(pool, where):
    def checked(task):
        time.sleep(0.01)
        yield task + 0 // (5 - task)

    tasks = range(9) if where == "task" else (task + 0 // (5 - task) for task in range(9))
    results = pool.map(checked, tasks, lambda _: SIZE)
    assert list(itertools.islice(results, 5)) == [0, 1, 2, 3, 4]
    with pytest.raises(ZeroDivisionError):
        next(results)


def test_closing_ends_the_workers(pool):
    results = pool.map(with_process, itertools.count(), lambda _: SIZE)
    workers = {process for _, process in itertools.islice(results, 9)} - {os.getpid()}
    pool.close()
    assert workers
    for process in workers:
        with pytest.raises(ProcessLookupError):
            os.kill(process, 0)


def test_a_stalled_lexer_is_stopped_in_a_worker_too(pool):
    def has_timer(task):
        yield signal.getitimer(signal.ITIMER_VIRTUAL)[1] > 0

    with watching():
        assert list(pool.map(has_timer, range(3), lambda _: SIZE)) == [True] * 3


def module(number, version):
    return "".join(
        f"def step_{number}_{at}(value):\n"
        f'    """Scale the value for stage {at} of the {"pipeline " * 12}."""\n'
        f"    return value * {at + version * (at % 3 == 0)}\n\n\n"
        for at in range(40)
    )


def on_one_cpu(*arguments, **options):
    cpu = min(os.sched_getaffinity(0))
    return call("taskset", "-c", str(cpu), "pydiffseq", *arguments, **options)


@several_cpus
@pytest.mark.parametrize("flags", [(), ("--fold",)])
def test_a_log_is_the_same_on_one_cpu_and_on_many(git, flags):
    for version in range(7):
        for number in range(2):
            write(f"m{number}.py", module(number, version))
        git("add", ".")
        git("commit", "-m", f"Version {version}")
    log = call("git", "log", "-p", "--color").data
    drawn = run(*VIEW, *flags, stdin=log)
    assert drawn.out.count("Version") == 7
    assert drawn == on_one_cpu(*VIEW, *flags, stdin=log)


@several_cpus
@pytest.mark.parametrize("flags", [("-u",), (*VIEW, "--no-syntax"), ("--words", "-s")])
def test_trees_are_the_same_on_one_cpu_and_on_many(flags):
    for side, version in ("old", 0), ("new", 1):
        for number in range(10):
            write(f"{side}/m{number}.py", module(number, version))
        for number in range(1400):
            write(f"{side}/same/{number}", "same\n")
        write(f"{side}/z.txt", f"{version}\n")
        write(f"{side}/large", "x\n" * 600_000 + f"{version}\n")
    os.symlink("nowhere", "old/unreadable")
    os.symlink("nowhere", "new/unreadable")
    done = run("-r", *flags, "old", "new")
    assert done.status == 2 and "unreadable" in done.err
    assert "z.txt" in done.out and "large" in done.out
    assert done == on_one_cpu("-r", *flags, "old", "new")


COMMIT = (
    b"commit 1234567\n\n--- a/x.txt\n+++ b/x.txt\n@@ -0,0 +1,100 @@\n"
    + b"+%b\n" % (b"word " * 20) * 100
)


def children_of(process):
    return Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()


@several_cpus
@pytest.mark.parametrize("ending", ["closed pipe", "ctrl-c", "killed"])
def test_no_worker_outlives_the_command(ending):
    Path("log").write_bytes(COMMIT * 2000)
    with open("log", "rb") as log:
        process = subprocess.Popen(
            ["pydiffseq", *VIEW],
            stdin=log,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            start_new_session=True,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )
    workers = eventually(lambda: process.stdout.read(50_000) and children_of(process))
    if ending == "closed pipe":
        process.stdout.close()
    elif ending == "ctrl-c":
        os.killpg(process.pid, signal.SIGINT)
    else:
        process.kill()
    assert process.communicate(timeout=60)[1] == b""
    eventually(lambda: not any(map(is_alive, workers)))


@several_cpus
def test_a_long_log_is_drawn_whole_whenever_its_producer_pauses():
    command = ["pydiffseq", *VIEW]
    with (
        open("out", "wb") as out,
        subprocess.Popen(command, stdin=subprocess.PIPE, stdout=out) as process,
    ):
        for commits, words in (12, 24_000), (1, 26_000):
            process.stdin.write(COMMIT * commits)
            process.stdin.flush()
            eventually(lambda words=words: Path("out").read_bytes().count(b"word") == words)


def test_the_library_starts_no_process(monkeypatch):
    monkeypatch.delattr(os, "fork")
    change = pydiffseq.diff("", module(0, 1) * 12)
    assert change.side_by_side().count("step_0_39") == 12
