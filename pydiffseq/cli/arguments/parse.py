"""Parses a well-formed command line without typer, which takes 80 to 200 ms to import."""

import os
import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from ...views.limits import FOLD_KINDS
from ..status import UsageError
from .options import COLOR_CHOICES, OPTIONS

PAGER_ADVICE = "--pager takes no value; name your pager in PYDIFFSEQ_PAGER"
_BY_FLAG = {flag: option for option in OPTIONS for flag in option.flags.split()}
_NEGATIONS = {option.negation: option for option in OPTIONS if option.negatable}
# What the options with an optional value mean when they stand alone.
_SHORT_FORMS = {
    "--hyperlinks": "--hyperlinks=file://{host}{path}",
    "--fold": "--fold=" + ",".join(FOLD_KINDS),
    "--no-fold": "--fold=",
}


class CommandLine(NamedTuple):
    """A parsed command line, whose values have not been checked or converted yet."""

    # The options that were given, by name. Each is a bool, a str, or a list of str.
    given: dict[str, Any]
    operands: list[str]


def parse(arguments: list[str]) -> CommandLine | None:
    """Return the options and operands, or None for --help or a mistake, which typer answers.

    Raises UsageError for a value that would be taken for a file, as in `--fold moves`.
    """
    given: dict[str, Any] = {}
    operands = []
    pending = spell_out(arguments)[::-1]
    while pending:
        argument = pending.pop()
        if argument == "--":
            operands += pending[::-1]
            break
        if argument == "-" or not argument.startswith("-"):
            operands.append(argument)
            continue
        if argument in _NEGATIONS:
            given[_NEGATIONS[argument].name] = False
            continue
        is_long = argument.startswith("--")
        if is_long:
            flag, equals, value = argument.partition("=")
            attached = bool(equals)
        else:
            flag, value = argument[:2], argument[2:]
            attached = bool(value)
        option = _BY_FLAG.get(flag)
        if option is None or (attached and not option.value and (is_long or value[0] == "-")):
            return None
        if not option.value:
            given[option.name] = True
            if attached:
                pending.append("-" + value)
            continue
        if not attached:
            if not pending:
                return None
            value = pending.pop()
        given[option.name] = [*given.get(option.name, ()), value] if option.repeats else value
    return CommandLine(given, operands)


def spell_out(arguments: list[str]) -> list[str]:
    """Return the arguments with the forms that typer cannot express rewritten.

    An optional value is filled in (`--color` becomes `--color=auto`), and a number of context lines
    gets its own flag (`-u0` becomes `--context 0 -u`).
    """
    spelled = []
    is_value = False
    for at, argument in enumerate(arguments):
        following = "".join(arguments[at + 1 : at + 2])
        if not is_value:
            _refuse_detached_value(argument, following)
        if is_value:
            spelled.append(argument)
        elif argument == "--":
            return spelled + arguments[at:]
        elif argument == "--color" and following not in COLOR_CHOICES:
            spelled.append("--color=auto")
        elif argument in _SHORT_FORMS:
            spelled.append(_SHORT_FORMS[argument])
        elif argument.startswith("--unified="):
            spelled += "--unified", argument.replace("--unified", "--context", 1)
        elif found := _context_in_bundle(argument):
            spelled += "--context", found[2]
            if found[1] + found[3] != "-":
                spelled.append(found[1] + found[3])
        else:
            spelled.append(argument)
        is_value = not is_value and _awaits_value(spelled[-1])
    return spelled


def _refuse_detached_value(flag: str, following: str) -> None:
    """Raise UsageError if what follows a flag is meant as its value, and names no file.

    That is `--fold moves` for `--fold=moves`, or delta's `-w 100` or `--pager less`.
    """
    is_kinds = flag == "--fold" and set(following.split(",")) <= set(FOLD_KINDS)
    is_format = flag == "--hyperlinks" and "{path}" in following
    if is_kinds or is_format:
        advice = f"{flag} takes its value after an equals sign: {flag}={following}"
    elif flag == "-w" and following.isdecimal():
        advice = f"-w is diff's --ignore-all-space; for a width, use -W {following}"
    elif flag == "--pager" and following.partition(" ")[0] in ("less", "more", "most", "bat"):
        advice = PAGER_ADVICE
    else:
        return
    if not os.path.lexists(following):
        raise UsageError(advice)


def _context_in_bundle(argument: str) -> re.Match[str] | None:
    """Match short switches with a number among them, such as `-u0r`, or return None.

    The groups are the text before the number, the number, and the text after it.
    """
    if not argument.startswith("-") or not any(map(str.isdigit, argument)):
        return None
    found = re.fullmatch("(-[A-Za-z]*)([0-9]+)([A-Za-z]*)", argument)
    options = [_BY_FLAG.get("-" + letter) for letter in found[1][1:]] if found else [None]
    return found if all(option and not option.value for option in options) else None


def _awaits_value(argument: str) -> bool:
    """Return True if the argument ends in a flag whose value is the next argument."""
    if not argument.startswith("-"):
        return False
    flags = [argument] if argument.startswith("--") else ["-" + letter for letter in argument[1:]]
    valued = [flag in _BY_FLAG and bool(_BY_FLAG[flag].value) for flag in flags]
    return valued.count(True) == 1 and valued[-1]


def split_gits_call(
    arguments: list[str], environment: Mapping[str, str]
) -> tuple[list[str], list[str]]:
    """Return the user's arguments, and those that git adds when it runs an external diff.

    Git adds seven, eight or nine for a changed file, and one for an unmerged path (see
    git/call.py). The second list is empty if git is not the caller.
    """
    for count in 7, 9, 8:
        call = arguments[-count:]
        if len(call) == count and _is_blob(*call[2:4]) and _is_blob(*call[5:7]):
            return arguments[:-count], call
    if arguments and "GIT_DIFF_PATH_COUNTER" in environment and _ends_in_unmerged_path(arguments):
        return arguments[:-1], arguments[-1:]
    return arguments, []


def _ends_in_unmerged_path(arguments: list[str]) -> bool:
    """Return True if the last argument is an unmerged path from git, and the rest are options.

    A difftool has git's variables too, and may run us with two operands or with none. So a last
    argument that could be our own, such as `-y`, is a path only if there is such a file.
    """
    options, whole = parse(arguments[:-1]), parse(arguments)
    if not options or options.operands:
        return False
    return bool(whole and whole.operands) or os.path.lexists(arguments[-1])


def _is_blob(name: str, mode: str) -> bool:
    """Return True if these are an object id and a file mode, or git's `.` for a missing side."""
    if mode == ".":
        return name == "."
    return len(mode) == 6 and not mode.strip("01234567") and not name.strip("0123456789abcdef.")
