"""The entry point: from arguments to an exit status, with no traceback on the way."""

import gc
import os
import sys
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from .. import __version__
from ..patch.write import Operands
from . import git, walk
from .comparer import DIFFERENT, SAME, TROUBLE, Comparer
from .output import Output, complain
from .pairs import Entry, FilePair
from .parse import parse
from .render import render
from .settings import Settings, UsageError
from .terminal import Terminal

_INTERRUPTED = 130


def main() -> int:
    # We make no cycles worth collecting, and looking for them among a million lines is slow.
    gc.disable()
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
    finally:
        gc.freeze()  # spares a last collection at exit: 3 ms of a 30 ms call


def _main(arguments: list[str], environment: Mapping[str, str]) -> int:
    arguments, call = git.split_call(arguments, environment)
    line = None if "_PYDIFFSEQ_COMPLETE" in environment else parse(arguments)
    if line is None:
        from .typer_app import parse_with_typer

        if (line := parse_with_typer(arguments)) is None:
            return SAME
    if "version" in line.given:
        print(f"pydiffseq {__version__}", flush=True)
        return SAME
    settings = Settings(line.given, _default_options(environment))
    if call and line.operands:
        raise UsageError(f"unexpected {line.operands[0]!r} before git's arguments")
    if not call and len(line.operands) != 2:
        raise UsageError(f"expected two operands, OLD and NEW, but got {len(line.operands)}")

    terminal = Terminal(settings, environment, reads_stdin="-" in line.operands)
    view = terminal.view
    operands: Operands = (
        "git" if call else "trees" if walk.is_tree_comparison(line.operands) else "files"
    )
    follows_another = environment.get("GIT_DIFF_PATH_COUNTER", "1") != "1"
    entries = git.entries(call, view == "patch") if call else walk.entries(line.operands, settings)
    output = Output(terminal, environment)
    comparer = Comparer(view, settings, output)
    changes = comparer.changes(_labelled(entries, settings.labels))
    try:
        _write(
            render(view, changes, terminal.options, settings, operands, follows_another),
            output,
            comparer,
        )
    finally:
        output.close()
    # Git stops at any other status than 0, unless it was told to trust ours.
    return (
        SAME
        if call and comparer.status == DIFFERENT and not settings.exit_code
        else comparer.status
    )


def _write(pieces: Iterable[str | bytes], output: Output, comparer: Comparer) -> None:
    out_of_memory = False
    try:
        for piece in pieces:
            output.write(piece)
        output.flush()
    except BrokenPipeError:
        pass  # the reader has seen enough
    except OSError as error:
        comparer.fail(f"standard output: {error.strerror}")
    except MemoryError:
        out_of_memory = True  # the memory is free only once the exception is gone
    if out_of_memory:
        comparer.fail(f"{comparer.current}: out of memory")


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
                old=entry.old._replace(name=old), new=entry.new._replace(name=new)
            )
        yield entry
