"""Checks the options, and combines them with the user's defaults and git's configuration."""

import re
from typing import TYPE_CHECKING, Any, Literal

from ..compare.rules import DEFAULT_RULES, Rules
from ..patch.unified import C_FUNCTION, PatchOptions
from ..text.ignore import Ignore
from ..text.reading import Limits
from ..views.limits import WHOLE_FILE
from .arguments.options import OPTIONS, Source
from .status import UsageError

if TYPE_CHECKING:
    from .git.config import GitConfig

View = Literal[
    "patch",
    "context",
    "normal",
    "brief",
    "json",
    "html",
    "stat",
    "words",
    "side_by_side",
    "unified",
    "color_only",
]
# These views write the files' own bytes, without decoding them.
PATCH_VIEWS = ("patch", "context", "normal")

# The view that each option asks for, in order of precedence. -u may be combined with any other
# view, as in `diff -ruq`, and the other one wins.
_VIEWS: dict[str, View] = {
    "brief": "brief",
    "color_only": "color_only",
    "json": "json",
    "html": "html",
    "stat": "stat",
    "words": "words",
    "side_by_side": "side_by_side",
    "c": "context",
    "C": "context",
    "normal": "normal",
    "unified": "unified",
}
# Options that exclude each other. One on the command line overrides the defaults of its group.
_EXCLUSIVE = (tuple(_VIEWS), ("context", "C", "whole_file"), ("algorithm", "minimal"))

# Values by option name.
_Values = dict[str, Any]


_WHY_UNFIT: dict[Source, str] = {
    "files": "to two files; it takes a patch on standard input, or files with conflicts",
    "patch": "to a finished patch; give it to the command that makes the patch",
    "conflicts": "to --conflicts",
}


class Settings:
    """Everything that the user has chosen for one run, checked and converted."""

    def __init__(
        self,
        given: _Values,
        defaults: _Values,
        git: "GitConfig | None" = None,
        source: Source = "files",
    ) -> None:
        """Combine the options `given` on the command line with the `defaults` and git's settings.

        Raises UsageError for a bad value, for options that conflict, and for a given option that
        does not apply to the `source`. A default that does not apply is ignored.
        """
        unfit = {option.name: option for option in OPTIONS if source not in option.sources}
        if "report_identical_files" in given and source == "patch":
            raise UsageError("-s is diff's --report-identical-files; for two panes, use -y")
        for name in given:
            if name in unfit:
                shown = unfit[name].flags.replace(" ", "/")
                raise UsageError(f"{shown} cannot apply {_WHY_UNFIT[source]}")
        defaults = {name: value for name, value in defaults.items() if name not in unfit}
        displaced = {name for group in _EXCLUSIVE if given.keys() & group for name in group}
        if "whole_file" in given:
            displaced.add("fold")
        defaults = {name: value for name, value in defaults.items() if name not in displaced}
        values = _converted(defaults, "PYDIFFSEQ_OPTIONS: ") | _converted(given, "")
        # Options that only affect drawing are copied from `values` into ViewOptions, by name.
        self.values, get = values, values.get

        flags = {view: name for name, view in _VIEWS.items() if name in values}
        rivals = [name for view, name in flags.items() if view not in ("brief", "unified")]
        if len(rivals) > 1:
            named = (option.long for name in rivals for option in OPTIONS if option.name == name)
            raise UsageError(f"choose one of {' and '.join(named)}")
        self.view = next(iter(flags), None)
        self.report_identical: bool = get("report_identical_files", False)
        contexts = (
            WHOLE_FILE if get("whole_file") else None,
            get("C"),
            get("context"),
            git.context if git else None,
            3,
        )
        self.context: int = next(size for size in contexts if size is not None)
        self.prefixes = git.prefixes if git else ("a/", "b/")
        self.width: int | None = get("width")
        self.tabsize: int = get("tabsize", 8)
        self.labels: list[str] = get("label", [])
        if len(self.labels) > 2:
            raise UsageError("--label can be given twice at most")
        functions = [re.compile(C_FUNCTION)] if get("show_c_function") else []
        functions += get("show_function_line", [])
        tabs = self.tabsize if get("expand_tabs") else 0
        self.patch_options = PatchOptions(self.context, tuple(functions), tabs)
        # These options ask for a view even when output is redirected. Only the command line counts,
        # since a default must not turn a saved patch into a view.
        self.asks_for_view = "marks" in given or "conflicts" in given
        self.moves: bool = get("moved", True)
        self.folds = bool(get("fold"))
        self.pager: bool = get("pager", True)
        self.browses: bool = get("browse", False)
        self.link_format: str | None = get("hyperlinks")
        self.color: str | None = get("color")
        self.language: str | None = get("language")
        self.recursive: bool = get("recursive", False)
        self.absent_is_empty: bool = get("new_file", False)
        self.excluded: list[re.Pattern[str]] = get("exclude", [])
        self.excluded += [glob for globs in get("exclude_from", []) for glob in globs]
        self.follows_links = not get("no_dereference")
        self.as_text: bool = get("text", False)
        self.encoding: str | None = get("encoding")
        self.limits = Limits(get("max_size", Limits().size), get("max_lines", Limits().lines))
        self.exit_code: bool = get("exit_code", False)
        self.explain: bool = get("explain", False)
        ignore = Ignore(
            case=get("ignore_case", False),
            space_change=get("ignore_space_change", False),
            all_space=get("ignore_all_space", False),
            trailing_space=get("ignore_trailing_space", False),
            trailing_cr=get("strip_trailing_cr", False),
            blank_lines=get("ignore_blank_lines", False),
            matching_lines=tuple(get("ignore_matching_lines", ())),
            text=tuple(get("ignore_text", ())),
            tab_expansion=self.tabsize if get("ignore_tab_expansion") else 0,
        )
        rules = Rules(get("algorithm", "auto"), get("minimal", False), ignore)
        if rules.minimal and rules.algorithm == "patience":
            raise UsageError("patience is not minimal; drop --minimal or choose another algorithm")
        self.rules = DEFAULT_RULES if rules == DEFAULT_RULES else rules


def _converted(given: dict[str, Any], origin: str) -> dict[str, Any]:
    """Return the options with their values converted. `origin` starts any error message."""
    values = dict(given)
    for option in OPTIONS:
        if option.value and option.name in given:
            value = given[option.name]
            try:
                values[option.name] = (
                    list(map(option.convert, value)) if option.repeats else option.convert(value)
                )
            except ValueError as error:
                raise UsageError(f"{origin}{option.flags.replace(' ', '/')}: {error}") from None
    return values
