"""The things that the command does. Each returns its exit status."""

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
from .render import Origin, render
from .settings import Settings
from .status import DIFFERENT, SAME

if TYPE_CHECKING:
    from .git.call import Call


def compare_operands(
    operands: list[str], settings: Settings, environment: Mapping[str, str]
) -> int:
    """Compare two files or trees, write the chosen view, and return the exit status."""
    terminal = Terminal(settings, environment, reads_stdin="-" in operands)
    settings.browses = terminal.browses  # the viewer may also stand in for a poor pager
    is_trees = is_tree_comparison(operands, settings)
    origin: Origin = "trees" if is_trees else "files"
    entries_of = tree_entries if is_trees else file_entries

    def find_entries() -> Iterator[Entry]:
        return _labelled(entries_of(operands, settings, terminal.draws_lines), settings.labels)

    def read_again() -> Iterator[FileChange]:
        comparer.status = SAME
        return comparer.changes(find_entries())

    entries = find_entries()
    needs_each_file = settings.report_identical or settings.explain or terminal.browses
    if is_trees and settings.recursive and not needs_each_file:
        from .files.read_ahead import read_ahead

        entries = read_ahead(entries, terminal.view, settings, operands[1])
    output = Output(terminal, environment)
    comparer = Comparer(terminal.view, settings, output)
    changes = comparer.changes(entries)
    again = read_again if _are_on_disk(operands) else None
    _write(lambda: render(changes, terminal, settings, origin, again), output, comparer, is_trees)
    return comparer.status


def show_patch(path: str | None, settings: Settings, environment: Mapping[str, str]) -> int:
    """Draw the patch in this file, or with no `path` the one on standard input."""
    from .patch_input import render_patch

    terminal = Terminal(settings, environment, reads_patch=True)
    output = Output(terminal, environment)
    comparer = Comparer(terminal.view, settings, output)
    comparer.current = path or "standard input"
    _write(lambda: render_patch(path, terminal, settings, output, environment), output, comparer)
    return comparer.status


def show_conflicts(paths: list[str], settings: Settings, environment: Mapping[str, str]) -> int:
    """Draw the conflicts in these files, or with no `paths` in all that are unmerged."""
    from .merge.finder import ConflictFinder

    terminal = Terminal(settings, environment, reads_stdin="-" in paths)
    output = Output(terminal, environment)
    comparer = Comparer(terminal.view, settings, output)

    def read() -> Iterator[FileChange]:
        finder, comparer.status = ConflictFinder(environment), SAME
        in_file = partial(finder.in_file, limits=settings.limits, encoding=settings.encoding)
        return comparer.read_each(paths or finder.unmerged_paths(), in_file)

    changes, again = read(), read if _are_on_disk(paths) else None
    _write(lambda: render(changes, terminal, settings, "files", again), output, comparer)
    return comparer.status


def _are_on_disk(operands: list[str]) -> bool:
    """Whether the operands can be read a second time, as a pipe cannot."""
    others = (name for name in operands if not (os.path.isfile(name) or os.path.isdir(name)))
    return "-" not in operands and all(n == os.devnull or not os.path.exists(n) for n in others)


def serve_git(call: "Call", settings: Settings, environment: Mapping[str, str]) -> int:
    terminal = Terminal(settings, environment, git=call.config)
    output = Output(terminal, environment)
    comparer = Comparer(terminal.view, settings, output)
    if call.is_from_git and output.is_unread():
        return call.stop()
    entries = call.entries(terminal.draws_lines, terminal.view == "patch", settings.limits.size)
    entries = _labelled(entries, settings.labels)
    changes = map(call.as_git_names_it, comparer.changes(entries))
    if not _write(lambda: render(changes, terminal, settings, "git"), output, comparer):
        return call.stop() if call.is_from_git else SAME
    # Git stops at any other status than 0, unless it was told to trust ours.
    return SAME if comparer.status == DIFFERENT and not settings.exit_code else comparer.status


def _write(
    pieces: Callable[[], Iterable[str | bytes]],
    output: Output,
    comparer: Comparer,
    resumes: bool = False,
) -> bool:
    """Write the pieces, and report any trouble. Returns False if the reader has gone.

    If it `resumes`, `pieces` is called again after a lack of memory, which then costs only the file
    in hand.
    """
    try:
        while True:
            try:
                output.write_all(pieces())
                return True
            except MemoryError:
                pass  # the memory is free only once the exception is gone
            comparer.fail(f"{comparer.current}: out of memory")
            if not resumes:
                return True
    except BrokenPipeError:
        return False
    except OSError as error:
        comparer.fail(f"{error.filename or 'standard output'}: {error.strerror}")
        return True
    finally:
        output.close()


def _labelled(entries: Iterable[Entry], labels: list[str]) -> Iterator[Entry]:
    for entry in entries:
        if labels and isinstance(entry, FilePair):
            old, new = (*labels, entry.new.name)[:2]
            entry = entry._replace(
                old=entry.old._replace(name=old), new=entry.new._replace(name=new), path=None
            )
        yield entry
