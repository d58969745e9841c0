"""From arguments to an exit status, with no traceback on the way."""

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

_INTERRUPTED = 130


def run() -> int:
    if sys.platform == "win32":
        _use_portable_streams()
    try:
        return _main(sys.argv[1:], dict(os.environ))
    except UsageError as error:
        complain(f"{str(error).removesuffix('.')} (see pydiffseq --help)")
        return TROUBLE
    except KeyboardInterrupt:
        return _INTERRUPTED
    except OSError as error:  # from printing the help or the version
        sys.stdout = None  # or Python tries again at exit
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
    """Read the command line, and run the one command that it asks for."""
    arguments, gits_arguments = split_gits_call(arguments, environment)
    if (line := _command_line(arguments, environment)) is None:
        return SAME
    defaults = _default_options(environment)
    if gits_arguments:
        return _serve_git(line, gits_arguments, defaults, environment)
    from . import commands
    from .settings import Settings

    if sys.platform == "win32":
        from .files.windows_operands import expand_operands

        line = line._replace(operands=expand_operands(line.operands))
    if "conflicts" in line.given:
        settings = Settings(line.given, defaults, source="conflicts")
        return commands.show_conflicts(line.operands, settings, environment)
    if _reads_patch(line.operands):
        settings = Settings(line.given, defaults, source="patch")
        return commands.show_patch(next(iter(line.operands), None), settings, environment)
    settings = Settings(line.given, defaults)
    if len(line.operands) != 2:
        raise UsageError(
            f"expected two operands, OLD and NEW, but got {len(line.operands)}; to read a patch, "
            "give none: `git diff | pydiffseq` or `pydiffseq < fix.patch`"
        )
    return commands.compare_operands(line.operands, settings, environment)


def _command_line(arguments: list[str], environment: Mapping[str, str]) -> CommandLine | None:
    """The options and operands; None once a call for help, completion or the version is met."""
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
    if line.operands:
        raise UsageError(f"unexpected {line.operands[0]!r} before git's arguments")
    from .git.call import Call

    # Git answers the call's questions while the rest is imported.
    call = Call(arguments, environment)
    from . import commands
    from .settings import Settings

    return commands.serve_git(call, Settings(line.given, defaults, call.config), environment)


def _reads_patch(operands: list[str]) -> bool:
    """Whether a patch is to be drawn: from a pipe, or from the one file that is named.

    `git am -i` gives its pager a file's name. In a script, one operand stays a mistake.
    """
    if len(operands) == 1 and is_terminal(1):
        from .patch_input import holds_patch

        return holds_patch(operands[0])
    return not operands and _has_piped_input()


def _has_piped_input() -> bool:
    try:
        return not stat.S_ISCHR(os.fstat(0).st_mode)
    except OSError:
        return False


def _default_options(environment: Mapping[str, str]) -> dict[str, Any]:
    text = environment.get("PYDIFFSEQ_OPTIONS")
    if not text:
        return {}
    from .arguments.shell_words import split_words

    try:
        line = parse(split_words(text))
    except ValueError:
        line = None
    if line is None or line.operands:
        raise UsageError(f"PYDIFFSEQ_OPTIONS: {text!r} is not a list of valid options")
    if "conflicts" in line.given:
        raise UsageError("PYDIFFSEQ_OPTIONS: --conflicts cannot be a default")
    return line.given
