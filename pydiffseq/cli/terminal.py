"""Where the output is going, read once from the environment."""

import os
import sys
from collections.abc import Mapping

from ..views.options import DEFAULT_WIDTH, MAX_WIDTH, MIN_WIDTH, ViewOptions
from .settings import Settings

# Two panes of about 52 columns of text each, below which most code would wrap.
_SIDE_BY_SIDE_FROM = 120
_UNKNOWN_TERMINAL_WIDTH = 80
_NARROWEST_REAL_TERMINAL = 10


class Terminal:
    def __init__(
        self, settings: Settings, environment: Mapping[str, str], reads_stdin: bool
    ) -> None:
        get = environment.get
        under_gits_pager = get("GIT_PAGER_IN_USE", "").lower() not in ("", "0", "false", "no")
        is_terminal = os.isatty(1)
        watched = is_terminal or under_gits_pager
        color = _wants_color(settings.color, watched, environment)
        true_color = (
            get("COLORTERM") in ("truecolor", "24bit")
            or "direct" in get("TERM", "")
            or "WT_SESSION" in environment
        )
        width = (
            settings.width
            or _width(environment)
            or (_UNKNOWN_TERMINAL_WIDTH if watched else DEFAULT_WIDTH)
        )

        self.view = settings.view or (
            "side_by_side" if watched and width >= _SIDE_BY_SIDE_FROM else "unified"
        )
        if self.view == "unified" and not (watched or color):
            self.view = "patch"
        theme: str | None = settings.theme
        if self.view == "html":
            color = True
        elif theme == "auto":
            theme = _fitting_theme(environment, true_color)
        self.options = ViewOptions(
            context=settings.context,
            width=width,
            tabsize=settings.tabsize,
            theme=theme if color else None,
            true_color=true_color,
            syntax=color and settings.syntax,
            language=settings.language,
            moves=settings.moves,
            encoding="utf-8" if self.view == "html" else getattr(sys.stdout, "encoding", "utf-8"),
        )
        # Git starts us once for each file, so a pager of ours would stop at each.
        under_git = under_gits_pager or "GIT_DIFF_PATH_COUNTER" in environment
        self.pages = settings.pager and is_terminal and not under_git and get("TERM") != "dumb"
        user_is_typing = reads_stdin and os.isatty(0)
        self.shows_progress = os.isatty(2) and get("TERM") != "dumb" and not user_is_typing


def _wants_color(choice: str, watched: bool, environment: Mapping[str, str]) -> bool:
    if choice != "auto":
        return choice == "always"
    if environment.get("NO_COLOR"):
        return False
    if environment.get("FORCE_COLOR", "") not in ("", "0", "false"):
        return True
    return watched and environment.get("TERM") != "dumb"


def _fitting_theme(environment: Mapping[str, str], true_color: bool) -> str:
    if not true_color and environment.get("TERM", "").startswith(("linux", "vt", "ansi", "cons")):
        return "ansi"
    # Some terminals export "foreground;background", as numbers of the 16 plain colours.
    background = environment.get("COLORFGBG", "").rpartition(";")[2]
    return {"0": "dark", "8": "dark", "7": "light", "15": "light"}.get(background, "auto")


def _width(environment: Mapping[str, str]) -> int | None:
    columns = environment.get("COLUMNS", "")
    if (
        columns.isascii()
        and columns.isdigit()
        and len(columns) < 6
        and _NARROWEST_REAL_TERMINAL <= int(columns) <= MAX_WIDTH
    ):
        return int(columns)
    for descriptor in 1, 2, 0:
        try:
            width = os.get_terminal_size(descriptor).columns
        except (OSError, ValueError):
            continue
        if MIN_WIDTH <= width <= MAX_WIDTH:
            return width
    return None
