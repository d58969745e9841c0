"""The slower parser, built on typer, which handles help, shell completion and usage errors."""

import inspect
import os
import re
import shutil
import textwrap
from collections.abc import Iterator
from functools import partial
from typing import Any

import typer

from ..status import UsageError
from .advice import advice_for
from .options import GROUPS, OPTIONS, Option
from .parse import CommandLine, spell_out

_INTRODUCTION = """\
Usage: pydiffseq [OPTIONS] OLD NEW

Show the smallest difference between two files or directories.

On a terminal this is a coloured view; redirected, it is a patch. OLD or NEW may be - for standard \
input. The exit status is 0 for no difference, 1 for a difference and 2 for trouble.

With no files, it draws the patch on standard input, so it can be git's pager. With --conflicts, \
it takes any number of files."""
_EXAMPLES = """
Examples:
  pydiffseq old.py new.py
  pydiffseq --words draft.md final.md
  pydiffseq -ruN old/ new/ > changes.patch
  git show | pydiffseq --html > review.html
  pydiffseq --conflicts src/app.py
  git config core.pager pydiffseq
  git config diff.external pydiffseq

PYDIFFSEQ_OPTIONS holds your default flags, such as "--theme light"."""
_TYPERS_OPTIONS = (
    Option("-h --help", "Show this help."),
    Option("--install-completion", "Install completion for the current shell."),
    Option("--show-completion", "Print the completion script for the current shell."),
)
# In the help, the column at which descriptions start, and the least and most columns of a line.
_DESCRIPTION_COLUMN, _NARROWEST, _WIDEST = 28, 60, 100


def parse_with_typer(arguments: list[str]) -> CommandLine | None:
    """Return the options and operands, or None if help or completions were printed instead.

    Raises UsageError for a mistake.
    """
    parsed = []

    def pydiffseq(operands: list[str] | None, **values: Any) -> None:
        given = {name: value for name, value in values.items() if value not in (None, [])}
        parsed.append(CommandLine(given, operands or []))

    follows_equals = _prepare_completion()
    parameters = [_parameter("operands", list[str] | None, typer.Argument(None, hidden=True))]
    parameters += [_declare(option, follows_equals) for option in OPTIONS]
    helps = typer.Option(
        None, "-h", "--help", help="Show this help.", callback=_help, is_eager=True
    )
    parameters.append(_parameter("help", bool | None, helps))
    pydiffseq.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    pydiffseq.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    app = typer.Typer(context_settings={"help_option_names": []})
    app.command()(pydiffseq)
    command = typer.main.get_command(app)
    try:
        command.main(spell_out(arguments), "pydiffseq", standalone_mode=False)
    except Exception as error:
        # Where the class of usage errors lives depends on typer's version.
        if not hasattr(error, "format_message"):
            raise
        advice = advice_for(getattr(error, "option_name", ""))
        raise UsageError(advice or " ".join(error.format_message().split())) from None
    return parsed[0] if parsed else None


def _help(context: typer.Context, is_wanted: bool | None) -> None:
    """Print the help and stop, if --help was given and this is not a request for completion."""
    if is_wanted and not context.resilient_parsing:
        width = min(max(shutil.get_terminal_size().columns, _NARROWEST), _WIDEST)
        print("\n".join(_help_paragraphs(width - 1)), flush=True)
        raise typer.Exit


def _help_paragraphs(width: int) -> Iterator[str]:
    """Yield the help, wrapped at spaces only. Typer's own tables cut off long flags."""
    wrap = partial(textwrap.fill, width=width, break_long_words=False, break_on_hyphens=False)
    indent = " " * _DESCRIPTION_COLUMN
    yield from map(wrap, _INTRODUCTION.split("\n"))
    for title, options in *GROUPS.items(), ("Help", _TYPERS_OPTIONS):
        yield f"\n{title}:"
        for option in options:
            flags = "  " + ", ".join(filter(None, [*option.flags.split(), option.negation]))
            if option.value:
                flags += option.value if option.value.startswith("[") else " " + option.value
            if len(flags) + 2 > len(indent):
                yield flags
                flags = ""
            first = flags.ljust(len(indent))
            yield wrap(option.help, initial_indent=first, subsequent_indent=indent)
    yield from map(wrap, _EXAMPLES.split("\n"))


def _prepare_completion() -> bool:
    """Adapt the shell's request for completion, and return True if the cursor follows a `=`.

    Bash makes three words of `--theme=l`, and typer would take the `=` for the value. So that word
    is removed from the variables in which bash passes the command line.
    """
    words, at = os.environ.get("COMP_WORDS", "").split(), os.environ.get("COMP_CWORD", "")
    typed = os.environ.get("_TYPER_COMPLETE_ARGS", "")  # by the other shells
    if at.isdecimal():
        typed = " ".join(words[: int(at) + 1])
        os.environ["COMP_CWORD"] = str(int(at) - words[: int(at)].count("="))
        os.environ["COMP_WORDS"] = " ".join(word for word in words if word != "=")
    return bool(re.search(r"= ?[\w,]*$", typed))


def _declare(option: Option, follows_equals: bool) -> inspect.Parameter:
    """Return the function parameter from which typer builds this option."""
    flags = [f"{option.long}/{option.negation}"] if option.negatable else option.flags.split()

    def complete(incomplete: str) -> list[str]:
        choices = option.choices() if option.choices else ()
        if option.name == "fold":
            # After `--fold` and a space comes a file name, and after a comma another kind.
            chosen = incomplete[: incomplete.rfind(",") + 1]
            choices = [chosen + kind for kind in choices if follows_equals]
        return [choice for choice in choices if choice.startswith(incomplete)]

    declaration = typer.Option(
        None, *flags, help=option.help, autocompletion=complete if option.choices else None
    )
    kind = list[str] if option.repeats else str if option.value else bool
    return _parameter(option.name, kind | None, declaration)


def _parameter(name: str, kind: Any, default: Any) -> inspect.Parameter:
    return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=kind)
