"""Reading a well-formed command line without typer, which takes 80 to 200 ms to import."""

import os
import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from ...views.limits import FOLD_KINDS
from ..status import UsageError
from .options import COLOR_CHOICES, OPTIONS

_BY_FLAG = {flag: option for option in OPTIONS for flag in option.flags.split()}
_NEGATIONS = {option.negation: option for option in OPTIONS if option.negatable}
# What the options with an optional value mean when they stand alone.
_SHORT_FORMS = {
    "--hyperlinks": "--hyperlinks=file://{host}{path}",
    "--fold": "--fold=" + ",".join(FOLD_KINDS),
    "--no-fold": "--fold=",
}


class CommandLine(NamedTuple):
    # By option name, only those given: a bool, a str, or a list of str.
    given: dict[str, Any]
    operands: list[str]


def parse(arguments: list[str]) -> CommandLine | None:
    """The options and operands; None for a call for help or a mistake, which typer answers."""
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
        flag, attached, value = (
            argument.partition("=") if is_long else (argument[:2], argument[2:], argument[2:])
        )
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
    """Rewrite the options with an optional value, which typer cannot express."""
    spelled = []
    is_value = False
    for at, argument in enumerate(arguments):
        if is_value:
            spelled.append(argument)
        elif argument == "--":
            return spelled + arguments[at:]
        elif argument == "--color" and not set(arguments[at + 1 : at + 2]) & set(COLOR_CHOICES):
            spelled.append("--color=auto")
        elif argument in _SHORT_FORMS:
            _refuse_detached_value(argument, "".join(arguments[at + 1 : at + 2]))
            spelled.append(_SHORT_FORMS[argument])
        elif argument.startswith("--unified="):
            spelled += "--unified", argument.replace("--unified", "--context", 1)
        elif found := _context_in_bundle(argument):
            spelled += (
                "--context",
                found[2],
                *([found[1] + found[3]] if found[1] + found[3] != "-" else []),
            )
        else:
            spelled.append(argument)
        is_value = not is_value and _awaits_value(spelled[-1])
    return spelled


def _refuse_detached_value(flag: str, following: str) -> None:
    """Raise UsageError for `--fold moves`, whose optional value would be taken for a file."""
    is_kinds = flag == "--fold" and set(following.split(",")) <= set(FOLD_KINDS)
    is_format = flag == "--hyperlinks" and "{path}" in following
    if (is_kinds or is_format) and not os.path.lexists(following):
        raise UsageError(f"{flag} takes its value after an equals sign: {flag}={following}")


def _context_in_bundle(argument: str) -> re.Match[str] | None:
    """The number of `-u0`, and what stands before and after it."""
    if not argument.startswith("-") or not any(map(str.isdigit, argument)):
        return None
    found = re.fullmatch("(-[A-Za-z]*)([0-9]+)([A-Za-z]*)", argument)
    options = [_BY_FLAG.get("-" + letter) for letter in found[1][1:]] if found else [None]
    return found if all(option and not option.value for option in options) else None


def _awaits_value(argument: str) -> bool:
    if not argument.startswith("-"):
        return False
    flags = [argument] if argument.startswith("--") else ["-" + letter for letter in argument[1:]]
    valued = [flag in _BY_FLAG and bool(_BY_FLAG[flag].value) for flag in flags]
    return valued.count(True) == 1 and valued[-1]


def split_gits_call(
    arguments: list[str], environment: Mapping[str, str]
) -> tuple[list[str], list[str]]:
    """The user's options, and git's arguments: none if this is not git's call. See git/call.py."""
    for count in 7, 9, 8:
        call = arguments[-count:]
        if len(call) == count and _is_blob(*call[2:4]) and _is_blob(*call[5:7]):
            return arguments[:-count], call
    if arguments and "GIT_DIFF_PATH_COUNTER" in environment and _ends_in_unmerged_path(arguments):
        return arguments[:-1], arguments[-1:]
    return arguments, []


def _ends_in_unmerged_path(arguments: list[str]) -> bool:
    """A difftool runs under git's variable too, and may call us with two operands or with none.

    So a last argument that could be our own, such as `-y`, is a path only if there is such a file.
    """
    options, whole = parse(arguments[:-1]), parse(arguments)
    if not options or options.operands:
        return False
    return bool(whole and whole.operands) or os.path.lexists(arguments[-1])


def _is_blob(name: str, mode: str) -> bool:
    if mode == ".":
        return name == "."
    return len(mode) == 6 and not mode.strip("01234567") and not name.strip("0123456789abcdef.")
