"""The four things that the command can do. Each writes its output and returns the exit status."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from typing import TYPE_CHECKING

from ..compare.model import FileChange
from .files.comparer import Comparer
from .files.operands import file_entries, is_tree_comparison, tree_entries
from .files.pairs import Entry, FilePair
from .output.terminal import Terminal
from .output.writer import Output
from .parallel import Parallel
from .render import Origin, render
from .settings import Settings
from .status import DIFFERENT, SAME

if TYPE_CHECKING:
    from .git.call import Call


class _Run:
    """What every command needs: the output, the exit status so far, and any worker processes."""

    def __init__(
        self, terminal: Terminal, settings: Settings, environment: Mapping[str, str]
    ) -> None:
        self.output = Output(terminal, environment)
        self.comparer = Comparer(terminal.view, settings, self.output)
        # While it waits for a worker, this shows what is drawn and notices if the reader leaves.
        self.parallel = Parallel(while_waiting=partial(self.output.wait_for_input, None, 0))

    def write(self, pieces: Callable[[], Iterable[str | bytes]], resumes: bool = False) -> bool:
        """Write what `pieces()` yields, and report any trouble. Return False if the reader left.

        With `resumes`, `pieces` is called again after a MemoryError, so that only the file being
        handled is lost.
        """
        try:
            while True:
                try:
                    self.output.write_all(pieces())
                    return True
                except MemoryError:
                    pass  # The memory is free only once the exception is gone.
                self.comparer.fail(f"{self.comparer.current}: out of memory")
                if not resumes:
                    return True
        except BrokenPipeError:
            return False
        except OSError as error:
            self.comparer.fail(f"{error.filename or 'standard output'}: {error.strerror}")
            return True
        finally:
            # Workers hold the pager's pipe open, so they must end before we wait for the pager.
            self.parallel.close()
            self.output.close()


def compare_operands(
    operands: list[str], settings: Settings, environment: Mapping[str, str]
) -> int:
    """Compare two files or trees, write the chosen view, and return the exit status."""
    terminal = Terminal(settings, environment, reads_stdin="-" in operands)
    settings.browses = terminal.browses  # The viewer may also stand in for a poor pager.
    is_trees = is_tree_comparison(operands, settings)
    origin: Origin = "trees" if is_trees else "files"
    entries_of = tree_entries if is_trees else file_entries

    def find_entries() -> Iterator[Entry]:
        return _labelled(entries_of(operands, settings, terminal.draws_lines), settings.labels)

    def read_again() -> Iterator[FileChange]:
        run.comparer.status = SAME
        return run.comparer.changes(find_entries())

    entries = find_entries()
    run = _Run(terminal, settings, environment)
    # The viewer reads in a thread, from which it is not safe to fork.
    if is_trees and not terminal.browses:
        entries = run.comparer.compared_ahead(entries, run.parallel)
    changes = run.comparer.changes(entries)
    again = read_again if _can_be_read_again(operands) else None
    run.write(partial(render, changes, terminal, settings, origin, run.parallel, again), is_trees)
    return run.comparer.status


def show_patch(path: str | None, settings: Settings, environment: Mapping[str, str]) -> int:
    """Draw the patch at `path`, or on standard input if it is None, and return the exit status."""
    from .patch_input import render_patch

    terminal = Terminal(settings, environment, reads_patch=True)
    run = _Run(terminal, settings, environment)
    run.comparer.current = path or "standard input"
    run.write(partial(render_patch, path, terminal, settings, run.output, run.parallel))
    return run.comparer.status


def show_conflicts(paths: list[str], settings: Settings, environment: Mapping[str, str]) -> int:
    """Draw the conflicts in `paths`, or in every unmerged file, and return the exit status."""
    from .merge.finder import ConflictFinder

    terminal = Terminal(settings, environment, reads_stdin="-" in paths)
    run = _Run(terminal, settings, environment)

    def read() -> Iterator[FileChange]:
        finder, run.comparer.status = ConflictFinder(environment), SAME
        in_file = partial(finder.in_file, limits=settings.limits, encoding=settings.encoding)
        return run.comparer.read_each(paths or finder.unmerged_paths(), in_file)

    changes = read()
    again = read if _can_be_read_again(paths) else None
    run.write(partial(render, changes, terminal, settings, "files", run.parallel, again))
    return run.comparer.status


def serve_git(call: "Call", settings: Settings, environment: Mapping[str, str]) -> int:
    """Show the one file that git hands to an external diff, and return the status for git."""
    terminal = Terminal(settings, environment, git=call.config)
    run = _Run(terminal, settings, environment)
    if call.is_from_git and run.output.is_unread():
        return call.stop()
    entries = call.entries(terminal.draws_lines, terminal.view == "patch", settings.limits.size)
    changes = map(call.as_git_names_it, run.comparer.changes(_labelled(entries, settings.labels)))
    if not run.write(partial(render, changes, terminal, settings, "git", run.parallel)):
        return call.stop() if call.is_from_git else SAME
    # Git stops at any status but 0, unless it was told to trust ours.
    status = run.comparer.status
    return SAME if status == DIFFERENT and not settings.exit_code else status


def _can_be_read_again(operands: list[str]) -> bool:
    """Return False if any operand is standard input, a pipe or a device other than the null one."""
    special = (name for name in operands if not (os.path.isfile(name) or os.path.isdir(name)))
    is_all_on_disk = all(name == os.devnull or not os.path.exists(name) for name in special)
    return is_all_on_disk and "-" not in operands


def _labelled(entries: Iterable[Entry], labels: list[str]) -> Iterator[Entry]:
    """Yield the entries, with the names from `--label` in place of those of each pair."""
    for entry in entries:
        if labels and isinstance(entry, FilePair):
            old, new = (*labels, entry.new.name)[:2]
            entry = entry._replace(
                old=entry.old._replace(name=old), new=entry.new._replace(name=new), path=None
            )
        yield entry
