"""What the options mean, once checked and laid over the user's defaults."""

from typing import Any

from ..compare.rules import DEFAULT_RULES, Rules
from ..text.ignore import Ignore
from ..text.reading import Limits
from ..views.options import WHOLE_FILE
from .options import OPTIONS

# -u may go with any other view, as it does in `diff -ruq`, and yields to it.
_VIEWS = ("brief", "json", "html", "stat", "words", "side_by_side", "unified")
# A choice on the command line displaces the defaults that answer the same question.
_RIVALS = (_VIEWS, ("context", "whole_file"), ("algorithm", "minimal"))


class UsageError(Exception):
    pass


class Settings:
    def __init__(self, given: dict[str, Any], defaults: dict[str, Any]) -> None:
        displaced = {name for rivals in _RIVALS if given.keys() & rivals for name in rivals}
        defaults = {name: value for name, value in defaults.items() if name not in displaced}
        get = (_converted(defaults, "PYDIFFSEQ_OPTIONS: ") | _converted(given, "")).get

        views = [view for view in _VIEWS if get(view)]
        if len(rivals := [view for view in views if view not in ("brief", "unified")]) > 1:
            flags = " and ".join("--" + view.replace("_", "-") for view in rivals)
            raise UsageError(f"choose one of {flags}")
        self.view = views[0] if views else None
        self.report_identical: bool = get("report_identical_files", False)
        self.context: int = WHOLE_FILE if get("whole_file") else get("context", 3)
        self.width: int | None = get("width")
        self.tabsize: int = get("tabsize", 8)
        self.labels: list[str] = get("label", [])
        if len(self.labels) > 2:
            raise UsageError("--label can be given twice at most")
        self.show_function: bool = get("show_c_function", False)
        self.moves: bool = get("moved", True)
        self.pager: bool = get("pager", True)
        self.color: str = get("color", "auto")
        self.theme: str = get("theme", "auto")
        self.syntax: bool = get("syntax", True)
        self.language: str | None = get("language")
        self.recursive: bool = get("recursive", False)
        self.absent_is_empty: bool = get("new_file", False)
        self.excluded: list[str] = get("exclude", [])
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
        )
        rules = Rules(get("algorithm", "auto"), get("minimal", False), ignore)
        if rules.minimal and rules.algorithm == "patience":
            raise UsageError("patience is not minimal; drop --minimal or choose another algorithm")
        self.rules = DEFAULT_RULES if rules == DEFAULT_RULES else rules


def _converted(given: dict[str, Any], origin: str) -> dict[str, Any]:
    values = dict(given)
    for option in OPTIONS:
        if option.value and option.name in given:
            value = given[option.name]
            try:
                if option.choices and value not in option.choices:
                    raise ValueError(f"{value!r} is not one of {', '.join(option.choices)}")
                values[option.name] = (
                    list(map(option.convert, value)) if option.repeats else option.convert(value)
                )
            except ValueError as error:
                raise UsageError(f"{origin}{option.flags.replace(' ', '/')}: {error}") from None
    return values
