"""From arguments to an exit status, with no traceback on the way."""

import os
import stat
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from .. import __version__
from . import operands
from .comparer import DIFFERENT, SAME, TROUBLE, Comparer
from .output import Output, complain
from .pairs import Entry, FilePair
from .parse import CommandLine, parse, split_gits_call
from .render import Origin, render
from .settings import Settings, UsageError, for_a_patch
from .terminal import Terminal

_INTERRUPTED = 130


def run() -> int:
    try:
        return _main(sys.argv[1:], dict(os.environ))
    except UsageError as error:
        complain(f"{str(error).removesuffix('.')} (see pydiffseq --help)")
        return TROUBLE
    except KeyboardInterrupt:
        return _INTERRUPTED
    except OSError as error:  # from printing the help or the version
        sys.stdout = None  # or Python tries again at exit
        if isinstance(error, BrokenPipeError):
            return SAME
        complain(f"{error.filename or 'standard output'}: {error.strerror}")
        return TROUBLE


def _main(arguments: list[str], environment: Mapping[str, str]) -> int:
    arguments, call = split_gits_call(arguments, environment)
    line = None if "_PYDIFFSEQ_COMPLETE" in environment else parse(arguments)
    if line is None:
        from .typer_app import parse_with_typer

        if (line := parse_with_typer(arguments)) is None:
            return SAME
    if "version" in line.given:
        print(f"pydiffseq {__version__}", flush=True)
        return SAME
    defaults = _default_options(environment)
    if not call and not line.operands and _has_piped_input():
        return _show_patch(Settings(*for_a_patch(line.given, defaults)), environment)
    if "color_only" in line.given:
        raise UsageError("--color-only takes a patch on standard input, and no operands")
    defaults.pop("color_only", None)
    if call:
        return _serve_git(call, line, defaults, environment)
    settings = Settings(line.given, defaults)
    if len(line.operands) != 2:
        raise UsageError(
            f"expected two operands, OLD and NEW, but got {len(line.operands)}; to read a patch, "
            "give none: `git diff | pydiffseq` or `pydiffseq < fix.patch`"
        )
    terminal = Terminal(settings, environment, reads_stdin="-" in line.operands)
    is_trees = operands.is_tree_comparison(line.operands, settings)
    origin: Origin = "trees" if is_trees else "files"
    entries = operands.entries(line.operands, settings, terminal.draws_lines)
    entries = _labelled(entries, settings.labels)
    if is_trees and settings.recursive and not (settings.report_identical or settings.explain):
        from .read_ahead import read_ahead

        entries = read_ahead(entries, terminal.view, settings, line.operands[1])
    output = Output(terminal, environment)
    comparer = Comparer(terminal.view, settings, output)
    changes = comparer.changes(entries)
    _write(lambda: render(changes, terminal, settings, origin), output, comparer, is_trees)
    return comparer.status


def _has_piped_input() -> bool:
    try:
        return not stat.S_ISCHR(os.fstat(0).st_mode)
    except OSError:
        return False


def _show_patch(settings: Settings, environment: Mapping[str, str]) -> int:
    from .patch_input import render_patch

    terminal = Terminal(settings, environment, reads_patch=True)
    output = Output(terminal, environment)
    comparer = Comparer(terminal.view, settings, output)
    comparer.current = "standard input"
    _write(lambda: render_patch(terminal, settings, output, environment), output, comparer)
    return comparer.status


def _serve_git(
    arguments: list[str],
    line: CommandLine,
    defaults: dict[str, Any],
    environment: Mapping[str, str],
) -> int:
    if line.operands:
        raise UsageError(f"unexpected {line.operands[0]!r} before git's arguments")
    from . import git

    call = git.Call(arguments, environment)
    settings = Settings(line.given, defaults, call.config)
    terminal = Terminal(settings, environment, git=call.config)
    output = Output(terminal, environment)
    comparer = Comparer(terminal.view, settings, output)
    if call.is_from_git and output.is_unread():
        return git.stop()
    entries = _labelled(call.entries(terminal, settings), settings.labels)
    changes = map(call.as_git_names_it, comparer.changes(entries))
    if not _write(lambda: render(changes, terminal, settings, "git"), output, comparer):
        return git.stop() if call.is_from_git else SAME
    # Git stops at any other status than 0, unless it was told to trust ours.
    return SAME if comparer.status == DIFFERENT and not settings.exit_code else comparer.status


def _write(
    pieces: Callable[[], Iterable[str | bytes]],
    output: Output,
    comparer: Comparer,
    resumes: bool = False,
) -> bool:
    """False if the reader has gone. If it `resumes`, lack of memory costs only the file in hand."""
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


def _default_options(environment: Mapping[str, str]) -> dict[str, Any]:
    text = environment.get("PYDIFFSEQ_OPTIONS")
    if not text:
        return {}
    import shlex

    try:
        line = parse(shlex.split(text))
    except ValueError:
        line = None
    if line is None or line.operands:
        raise UsageError(f"PYDIFFSEQ_OPTIONS: {text!r} is not a list of valid options")
    return line.given


def _labelled(entries: Iterable[Entry], labels: list[str]) -> Iterator[Entry]:
    for entry in entries:
        if labels and isinstance(entry, FilePair):
            old, new = (*labels, entry.new.name)[:2]
            entry = entry._replace(
                old=entry.old._replace(name=old), new=entry.new._replace(name=new), path=None
            )
        yield entry
