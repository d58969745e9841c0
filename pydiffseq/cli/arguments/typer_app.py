"""The command as typer sees it: for help, shell completion and usage errors."""

import inspect
import os
from typing import Any

import typer
import typer.core

from ..status import UsageError
from .gnu_flags import refusal
from .options import GROUPS, Option
from .parse import CommandLine, spell_out

_HELP = """Show the smallest difference between two files or directories.

On a terminal this is a coloured view; redirected, it is a patch. OLD or NEW may be - for standard \
input. The exit status is 0 for no difference, 1 for a difference and 2 for trouble.

With no files, it draws the patch on standard input, as git's pager must. With --conflicts, it \
takes any number of files.
"""
_EXAMPLES = """Examples:

pydiffseq old.py new.py

pydiffseq --words draft.md final.md

pydiffseq -ruN old/ new/ > changes.patch

git show | pydiffseq --html > review.html

pydiffseq --conflicts src/app.py

git config core.pager pydiffseq

git config diff.external pydiffseq

PYDIFFSEQ_OPTIONS holds your default flags, such as "--theme light".
"""


class _Command(typer.core.TyperCommand):
    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        """Typer would write `[OPERANDS]...`, which says nothing of how many there are."""
        return ["[OPTIONS]", "OLD", "NEW"]


def parse_with_typer(arguments: list[str]) -> CommandLine | None:
    """The options and operands; None if typer has answered the call itself, as with help."""
    parsed = []

    def pydiffseq(operands: list[str] | None, **values: Any) -> None:
        given = {
            option.name: value
            for group in GROUPS.values()
            for option in group
            if (value := values[option.name]) is not None and value != []
        }
        parsed.append(CommandLine(given, operands or []))

    operands = typer.Argument(None, hidden=True)
    parameters = [_parameter("operands", list[str] | None, operands)]
    parameters += [_declare(option, title) for title, group in GROUPS.items() for option in group]
    helps = typer.Option(None, "-h", "--help", help="Show this.", callback=_help, is_eager=True)
    parameters.append(_parameter("help", bool | None, helps))
    pydiffseq.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    pydiffseq.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    app = typer.Typer(context_settings={"help_option_names": []})
    app.command(cls=_Command, help=_HELP, epilog=_EXAMPLES)(pydiffseq)
    command = typer.main.get_command(app)
    for parameter in command.params:
        parameter.metavar = parameter.metavar or " "  # or typer writes <bool> beside each switch
    _part_completed_words()
    try:
        command.main(spell_out(arguments), "pydiffseq", standalone_mode=False)
    except Exception as error:
        # Where the class of usage errors lives depends on typer's version.
        if not hasattr(error, "format_message"):
            raise
        advice = refusal(getattr(error, "option_name", ""))
        raise UsageError(advice or " ".join(error.format_message().split())) from None
    return parsed[0] if parsed else None


def _help(context: typer.Context, is_wanted: bool | None) -> None:
    if is_wanted and not context.resilient_parsing:
        print(context.get_help())
        raise typer.Exit


def _part_completed_words() -> None:
    """Bash makes three words of `--theme=l`, and typer would take the `=` for the value."""
    words, at = os.environ.get("COMP_WORDS", "").split(), os.environ.get("COMP_CWORD", "")
    if "=" in words and at.isdecimal():
        os.environ["COMP_CWORD"] = str(int(at) - words[: int(at)].count("="))
        os.environ["COMP_WORDS"] = " ".join(word for word in words if word != "=")


def _declare(option: Option, panel: str) -> inspect.Parameter:
    flags = [f"{option.long}/--no-{option.long[2:]}"] if option.negatable else option.flags.split()

    def complete(incomplete: str) -> list[str]:
        choices = option.choices() if option.choices else ()
        return [choice for choice in choices if choice.startswith(incomplete)]

    declaration = typer.Option(
        None,
        *flags,
        help=option.help,
        metavar=option.value,
        show_default=False,
        rich_help_panel=panel,
        autocompletion=complete if option.choices else None,
    )
    kind = list[str] if option.repeats else str if option.value else bool
    return _parameter(option.name, kind | None, declaration)


def _parameter(name: str, kind: Any, default: Any) -> inspect.Parameter:
    return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=kind)
