"""Where the output is going, read once from the environment."""

import os
import sys
from collections.abc import Mapping
from typing import TYPE_CHECKING

from ...views.options import DEFAULT_WIDTH, MAX_WIDTH, MIN_WIDTH, ViewOptions
from ..settings import PATCH_VIEWS, Settings, View

if TYPE_CHECKING:
    from ..git.config import GitConfig

# Two panes of about 52 columns of text each, below which most code would wrap.
_SIDE_BY_SIDE_FROM = 120
_UNKNOWN_TERMINAL_WIDTH = 80
_NARROWEST_REAL_TERMINAL = 10


class Terminal:
    def __init__(
        self,
        settings: Settings,
        environment: Mapping[str, str],
        reads_stdin: bool = False,
        reads_patch: bool = False,
        git: "GitConfig | None" = None,
    ) -> None:
        get = environment.get
        self._settings, self._environment = settings, environment
        self._is_terminal = os.isatty(1) and get("TERM") != "dumb"
        in_pager = get("GIT_PAGER_IN_USE", "").lower() not in ("", "0", "false", "no")
        under_gits_pager = in_pager and not reads_patch
        self.is_watched = watched = os.isatty(1) or under_gits_pager
        choice = settings.color or (git.color(under_gits_pager) if git else "auto")
        self._color = _wants_color(choice, watched or settings.view == "color_only", environment)
        self._width = (
            settings.width
            or _width(environment)
            or (_UNKNOWN_TERMINAL_WIDTH if watched else DEFAULT_WIDTH)
        )
        self.view: View = settings.view or (
            "side_by_side" if watched and self._width >= _SIDE_BY_SIDE_FROM else "unified"
        )
        # FORCE_COLOR is set for other programs' sake, and must not spoil a patch that passes by.
        asks_color = choice == "always" if git or reads_patch else self._color
        if self.view == "unified" and not (watched or asks_color or settings.asks_for_marks):
            self.view = "patch"
        self.draws_lines = self.view not in (*PATCH_VIEWS, "brief", "stat")
        self.encoding = "utf-8" if self.view == "html" else getattr(sys.stdout, "encoding", "utf-8")
        # Git starts us once for each file, so a pager of ours would stop at each.
        under_git = not reads_patch and (in_pager or "GIT_DIFF_PATH_COUNTER" in environment)
        self.follows_another = under_git and get("GIT_DIFF_PATH_COUNTER", "1") != "1"
        self.pages = settings.pager and self._is_terminal and not under_git
        user_is_typing = reads_stdin and os.isatty(0)
        self.shows_progress = (
            os.isatty(2) and get("TERM") != "dumb" and not (user_is_typing or reads_patch)
        )

    def view_options(self) -> ViewOptions:
        """May ask the terminal for its background."""
        settings, get = self._settings, self._environment.get
        true_color = (
            get("COLORTERM") in ("truecolor", "24bit")
            or "direct" in get("TERM", "")
            or "WT_SESSION" in self._environment
        )
        theme = settings.theme if self._color or self.view == "html" else None
        if theme == "auto" and self.view != "html":
            theme = self._fitting_theme(true_color)
        return ViewOptions(
            context=settings.context,
            width=self._width,
            tabsize=settings.tabsize,
            theme=theme,
            true_color=true_color,
            syntax=bool(theme) and settings.syntax,
            language=settings.language,
            moves=settings.moves,
            encoding=self.encoding,
            wrap=settings.wrap,
            marks=settings.marks,
            common_lines=settings.common_lines,
        )

    def _fitting_theme(self, true_color: bool) -> str:
        get = self._environment.get
        if not true_color and get("TERM", "").startswith(("linux", "vt", "ansi", "cons")):
            return "ansi"
        # Some terminals export "foreground;background", as numbers of the 16 plain colours.
        background = get("COLORFGBG", "").rpartition(";")[2]
        light = {"0": False, "8": False, "7": True, "15": True}.get(background)
        if light is None and self._is_terminal:
            from .background import is_light

            light = is_light(self._environment)
        return "auto" if light is None else "light" if light else "dark"


def _wants_color(choice: str, watched: bool, environment: Mapping[str, str]) -> bool:
    if choice != "auto":
        return choice == "always"
    if environment.get("NO_COLOR"):
        return False
    if environment.get("FORCE_COLOR", "") not in ("", "0", "false"):
        return True
    return watched and environment.get("TERM") != "dumb"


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
