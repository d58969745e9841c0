"""The commands that compare files: two operands, conflicts, and git's external diff."""

import os
from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from typing import TYPE_CHECKING

from ..compare.model import FileChange
from .files.comparer import Comparer
from .files.operands import file_entries, is_tree_comparison, tree_entries
from .files.pairs import Entry, FilePair
from .output.terminal import Terminal
from .render import Origin, render
from .run import Run
from .settings import Settings
from .status import DIFFERENT, SAME

if TYPE_CHECKING:
    from .git.call import Call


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
        run.status = SAME
        return comparer.changes(find_entries())

    entries = find_entries()
    run = Run(terminal)
    comparer = Comparer(terminal.view, settings, run)
    # The viewer reads in a thread, from which it is not safe to fork.
    if is_trees and not terminal.browses:
        entries = comparer.compared_ahead(entries)
    changes = comparer.changes(entries)
    again = read_again if _can_be_read_again(operands) else None
    run.write(partial(render, changes, terminal, settings, origin, run.parallel, again), is_trees)
    return run.status


def show_conflicts(paths: list[str], settings: Settings, environment: Mapping[str, str]) -> int:
    """Draw the conflicts in `paths`, or in every unmerged file, and return the exit status."""
    from .merge.finder import ConflictFinder

    terminal = Terminal(settings, environment, reads_stdin="-" in paths)
    run = Run(terminal)
    comparer = Comparer(terminal.view, settings, run)

    def read() -> Iterator[FileChange]:
        finder, run.status = ConflictFinder(environment), SAME
        in_file = partial(finder.in_file, limits=settings.limits, encoding=settings.encoding)
        return comparer.read_each(paths or finder.unmerged_paths(), in_file)

    changes = read()
    again = read if _can_be_read_again(paths) else None
    run.write(partial(render, changes, terminal, settings, "files", run.parallel, again))
    return run.status


def serve_git(call: "Call", settings: Settings, environment: Mapping[str, str]) -> int:
    """Show the one file that git hands to an external diff, and return the status for git."""
    terminal = Terminal(settings, environment, git=call.config)
    run = Run(terminal)
    comparer = Comparer(terminal.view, settings, run)
    if call.is_from_git and run.output.reader_has_gone():
        return call.stop()
    entries = call.entries(terminal.draws_lines, terminal.view == "patch", settings.limits.size)
    changes = map(call.as_git_names_it, comparer.changes(_labelled(entries, settings.labels)))
    if not run.write(partial(render, changes, terminal, settings, "git", run.parallel)):
        return call.stop() if call.is_from_git else SAME
    # Git stops at any status but 0, unless it was told to trust ours.
    return SAME if run.status == DIFFERENT and not settings.exit_code else run.status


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
