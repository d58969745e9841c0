"""Read the command line, choose the command to run, and turn errors into an exit status."""

import io
import os
import stat
import sys
from collections.abc import Mapping
from typing import Any

from .. import __version__
from .arguments.parse import CommandLine, parse, split_gits_call
from .output.pipes import is_broken_pipe
from .output.windows_console import is_terminal
from .status import SAME, TROUBLE, UsageError, complain

_INTERRUPTED = 130  # The status that shells use for SIGINT.


def run() -> int:
    """Run the command that `sys.argv` asks for, and return its exit status.

    A usage error or a failure to write is reported in one line. Ctrl-C ends the command silently.
    """
    if sys.platform == "win32":
        _use_portable_streams()
    try:
        return _main(sys.argv[1:], dict(os.environ))
    except UsageError as error:
        complain(f"{str(error).removesuffix('.')} (see pydiffseq --help)")
        return TROUBLE
    except KeyboardInterrupt:
        return _INTERRUPTED
    except OSError as error:  # Printing the help or the version failed.
        sys.stdout = None  # Otherwise Python tries to flush it again at exit.
        if is_broken_pipe(error):
            return SAME
        complain(f"{error.filename or 'standard output'}: {error.strerror}")
        return TROUBLE


def _use_portable_streams() -> None:
    """Make help and messages use UTF-8 and LF like the diff, not the ANSI code page and CRLF."""
    encoding = None if "PYTHONIOENCODING" in os.environ else "utf-8"
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=encoding, errors="backslashreplace", newline="\n")


def _main(arguments: list[str], environment: Mapping[str, str]) -> int:
    """Parse the arguments, run the one command that they ask for, and return its exit status."""
    arguments, git_arguments = split_gits_call(arguments, environment)
    line = _command_line(arguments, environment)
    if line is None:
        return SAME
    defaults = _default_options(environment)
    if git_arguments:
        return _serve_git(line, git_arguments, defaults, environment)
    from .settings import Settings

    if sys.platform == "win32":
        from .files.windows_operands import expand_operands

        line = line._replace(operands=expand_operands(line.operands))
    if "conflicts" not in line.given and _reads_patch(line.operands):
        from .patch_input import show_patch

        settings = Settings(line.given, defaults, source="patch")
        return show_patch(next(iter(line.operands), None), settings, environment)
    from . import commands

    if "conflicts" in line.given:
        settings = Settings(line.given, defaults, source="conflicts")
        return commands.show_conflicts(line.operands, settings, environment)
    settings = Settings(line.given, defaults)
    if len(line.operands) != 2:
        raise UsageError(
            f"expected two operands, OLD and NEW, but got {len(line.operands)}; to read a patch, "
            "give none: `git diff | pydiffseq` or `pydiffseq < fix.patch`"
        )
    return commands.compare_operands(line.operands, settings, environment)


def _command_line(arguments: list[str], environment: Mapping[str, str]) -> CommandLine | None:
    """Return the parsed options and operands, or None if there is nothing left to do.

    That is the case once help, shell completions or the version have been printed.
    """
    line = None if "_PYDIFFSEQ_COMPLETE" in environment else parse(arguments)
    if line is None:
        from .arguments.typer_app import parse_with_typer

        line = parse_with_typer(arguments)
    if line and "version" in line.given:
        print(f"pydiffseq {__version__}", flush=True)
        return None
    return line


def _serve_git(
    line: CommandLine,
    arguments: list[str],
    defaults: dict[str, Any],
    environment: Mapping[str, str],
) -> int:
    """Run as git's external diff, where `arguments` are those that git appended."""
    if line.operands:
        raise UsageError(f"unexpected {line.operands[0]!r} before git's arguments")
    from .git.call import Call

    # This starts git's queries, which then run while the remaining modules are imported.
    call = Call(arguments, environment)
    from . import commands
    from .settings import Settings

    return commands.serve_git(call, Settings(line.given, defaults, call.config), environment)


def _reads_patch(operands: list[str]) -> bool:
    """Return True if the input is a patch to display, rather than files to compare.

    The patch comes from standard input, or from a single operand, which is how `git am -i` calls
    its pager. A single operand counts only when the output is a terminal, because in a script it
    more likely means that the second operand is missing.
    """
    if len(operands) == 1 and is_terminal(1):
        from .patch_input import holds_patch

        return holds_patch(operands[0])
    return not operands and _has_piped_input()


def _has_piped_input() -> bool:
    """Return True if standard input is a pipe or a file, not a terminal or the null device."""
    try:
        return not stat.S_ISCHR(os.fstat(0).st_mode)
    except OSError:
        return False


def _default_options(environment: Mapping[str, str]) -> dict[str, Any]:
    """Return the options in PYDIFFSEQ_OPTIONS by name. Raises UsageError if they are invalid."""
    text = environment.get("PYDIFFSEQ_OPTIONS")
    if not text:
        return {}
    from .programs import split_shell_words

    try:
        line = parse(split_shell_words(text))
    except ValueError:
        line = None
    if line is None or line.operands:
        raise UsageError(f"PYDIFFSEQ_OPTIONS: {text!r} is not a list of valid options")
    if "conflicts" in line.given:
        raise UsageError("PYDIFFSEQ_OPTIONS: --conflicts cannot be a default")
    return line.given
