"""Deciding the view, width, colours and pager from the flags and the environment."""

import os
import sys
from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING

from ...views.limits import DEFAULT_WIDTH, MAX_WIDTH, MIN_WIDTH, SIDE_BY_SIDE_FROM
from ..settings import PATCH_VIEWS, Settings, View
from .windows_console import enable_escapes, is_terminal

if TYPE_CHECKING:
    from ...views.options import ViewOptions
    from ..git.config import GitConfig
    from ..git.linguist import Linguist
    from ..links import Links

_UNKNOWN_TERMINAL_WIDTH = 80
# A COLUMNS below this is taken to be a mistake.
_NARROWEST_REAL_TERMINAL = 10
# Prefixes of TERM for terminals that have only 16 colours.
_OF_16_COLORS = ("linux", "vt", "ansi", "cons")
# The first version of xterm with 24-bit colour.
_TRUE_COLOR_XTERM = 331


class Terminal:
    """Where the output is going, and what follows from that.

    The output may be a terminal, git's pager, a pipe or a file.
    """

    def __init__(
        self,
        settings: Settings,
        environment: Mapping[str, str],
        reads_stdin: bool = False,
        reads_patch: bool = False,
        git: "GitConfig | None" = None,
    ) -> None:
        self._settings, self.environment, self._git = settings, environment, git
        self._reads_stdin, self._reads_patch = reads_stdin, reads_patch
        self._is_dumb = environment.get("TERM") == "dumb"
        self.input_is_colored = False  # This is set when the start of a patch has been read.
        self.has_viewer = True  # This is cleared if the viewer fails to start.
        self.view = self._view()

    @property
    def is_watched(self) -> bool:
        """Whether a person reads the output as it comes, rather than a program or a file."""
        return is_terminal(1) or self._is_under_gits_pager

    @property
    def _is_under_gits_pager(self) -> bool:
        """Whether git sends our output to its pager. If we read a patch, that pager is us."""
        in_use = self.environment.get("GIT_PAGER_IN_USE", "").lower() not in (
            "",
            "0",
            "false",
            "no",
        )
        return in_use and not self._reads_patch

    @property
    def _is_called_for_each_file(self) -> bool:
        """Whether git runs us as its external diff, once for each file."""
        is_counted = "GIT_DIFF_PATH_COUNTER" in self.environment and not self._reads_patch
        return is_counted or self._is_under_gits_pager

    @property
    def follows_another(self) -> bool:
        """Whether git has already run us for an earlier file of the same diff."""
        number = self.environment.get("GIT_DIFF_PATH_COUNTER", "1")
        return self._is_called_for_each_file and number != "1"

    @property
    def pages(self) -> bool:
        """Whether to start a pager. Git's external diff must not, or it would stop at each file."""
        can_page = is_terminal(1) and not self._is_dumb
        return self._settings.pager and can_page and not self._is_called_for_each_file

    @property
    def browses(self) -> bool:
        """Whether to open the viewer, which is the default if the pager cannot show colour."""
        is_viewable = self.view in ("unified", "side_by_side", "words") and not self._is_typed_in
        if not (self.has_viewer and is_viewable and self.pages):
            return False
        is_wanted = self._settings.values.get("browse", self._pager_drops_color)
        return bool(is_wanted) and _has_keyboard()

    @cached_property
    def _pager_drops_color(self) -> bool:
        """Whether the output goes to BusyBox's less, which strips colours under -R."""
        if not (self.pages or self._is_under_gits_pager):
            return False
        from .less import is_busybox

        return is_busybox(self.environment)

    @property
    def _is_typed_in(self) -> bool:
        """Whether the user types one of the inputs at the terminal."""
        return self._reads_stdin and is_terminal(0)

    @property
    def shows_progress(self) -> bool:
        """Whether progress may be shown on stderr without disturbing anything else."""
        is_in_the_way = self._is_typed_in or self._reads_patch or self.browses
        return is_terminal(2) and not (self._is_dumb or is_in_the_way)

    @property
    def draws_lines(self) -> bool:
        """Whether the view shows changed lines in a form other than a patch."""
        return self.view not in (*PATCH_VIEWS, "brief", "stat")

    @property
    def encoding(self) -> str:
        # Python gives a pipe on Windows the ANSI code page, but git and its pager read UTF-8.
        is_windows = sys.platform == "win32" and "PYTHONIOENCODING" not in self.environment
        if self.view == "html" or is_windows:
            return "utf-8"
        return getattr(sys.stdout, "encoding", "utf-8")

    def _view(self) -> View:
        """Return the view that the flags name, or else the one that suits the output."""
        view = self._settings.view
        if view is None:
            view = view_for_width(self._width()) if self.is_watched else "unified"
        return "patch" if view == "unified" and not self._is_for_reading() else view

    def _is_for_reading(self) -> bool:
        """Return True if one-column output should be a view, and False for a plain patch."""
        if self.is_watched or self._settings.asks_for_view:
            return True
        # FORCE_COLOR is usually meant for other programs, and must not corrupt a piped patch.
        if self._git or self._reads_patch:
            return self._color_choice() == "always"
        return self._has_color()

    def _width(self) -> int:
        fallback = _UNKNOWN_TERMINAL_WIDTH if self.is_watched else DEFAULT_WIDTH
        return self._settings.width or _measured_width(self.environment) or fallback

    def _color_choice(self) -> str:
        """Return "auto", "always" or "never", from the flag or else from git's configuration."""
        if self._settings.color:
            return self._settings.color
        return self._git.color(self._is_under_gits_pager) if self._git else "auto"

    def _has_color(self) -> bool:
        if (choice := self._color_choice()) != "auto":
            return choice == "always"
        if self.environment.get("NO_COLOR"):
            return False
        if self.environment.get("FORCE_COLOR", "") not in ("", "0", "false"):
            return True
        # Lazygit calls its terminal dumb, but has git colour the diff, and shows colours.
        can_show = self.input_is_colored or not self._is_dumb
        return can_show and (self.is_watched or self._settings.view == "color_only")

    def view_options(self, has_diff: bool = True) -> "ViewOptions":
        """Return the user's view options, completed with what suits this output.

        `has_diff` says whether there is any diff to draw. Only then may this ask the terminal for
        its background colour, and only then are commits emphasized.
        """
        from ...views.options import ViewOptions

        values, theme = self._settings.values, self._theme(has_diff)
        chosen = ViewOptions(**{name: values[name] for name in ViewOptions._fields & values.keys()})
        return chosen._replace(
            context=self._settings.context,
            width=self._width(),
            theme=theme,
            true_color=self._has_true_color(),
            syntax=bool(theme) and values.get("syntax", True),
            encoding=self.encoding,
            ascii_glyphs=self.is_watched and self.view != "html" and self._is_in_c_locale(),
            fills_rows=self.is_watched and not self._is_dumb,
            on_terminal=self.is_watched,
            emphasizes_commits=self.is_watched and has_diff,
            chooses_panes=self._settings.view is None,
            navigate=self.navigates,
            address_of=self._links(),
            attributes_of=self._attributes(),
        )

    def _attributes(self) -> "Linguist | None":
        """Return the lookup of git's attributes, or None if nothing can be folded."""
        if not (self._settings.folds or self.browses):
            return None
        from ..git.linguist import Linguist

        return Linguist(self.environment)

    def _links(self) -> "Links | None":
        """Return the maker of hyperlinks, or None if they are off or the pager drops them."""
        if not self._settings.link_format or self.view in ("html", "color_only") or self.browses:
            return None
        from ..links import Links
        from .less import pager_supports_links

        if (self.pages or self._is_under_gits_pager) and not pager_supports_links(self.environment):
            return None
        return Links(self._settings.link_format, self.environment)

    @property
    def navigates(self) -> bool:
        return bool(self._settings.values.get("navigate")) and not self.browses

    def _has_true_color(self) -> bool:
        """Return True if the terminal declares 24-bit colour, or is known to have it."""
        get = self.environment.get
        is_declared = get("COLORTERM") in ("truecolor", "24bit") or "direct" in get("TERM", "")
        return is_declared or "WT_SESSION" in self.environment or _is_recent_xterm(self.environment)

    def _is_in_c_locale(self) -> bool:
        """Return True in the C locale, where Python switches to UTF-8 but less and tmux do not."""
        get = self.environment.get
        if sys.platform == "win32" or get("LESSCHARSET") == "utf-8" or get("PYTHONUTF8"):
            return False
        if not sys.flags.utf8_mode:
            return False
        if sys.version_info < (3, 15):
            return True  # Only the C locale turns UTF-8 mode on without being asked.
        return _started_in_c_locale(self.environment)

    def _theme(self, has_diff: bool) -> str | None:
        """Return the name of the theme to use, or None for no colour."""
        chosen: str = self._settings.values.get("theme", "auto")
        get = self.environment.get
        if self.view == "html":
            return chosen
        if not (self._has_color() and enable_escapes()) or (
            self._pager_drops_color and not self.browses
        ):
            return None
        if chosen != "auto":
            return chosen
        if not self._has_true_color() and get("TERM", "").startswith(_OF_16_COLORS):
            return "ansi"
        return {None: "auto", True: "light", False: "dark"}[self._is_light(has_diff)]

    def _is_light(self, may_ask: bool) -> bool | None:
        """Return whether the terminal's background is light, or None if that is unknown."""
        # Some terminals export "foreground;background", as numbers of the 16 plain colours.
        background = self.environment.get("COLORFGBG", "").rpartition(";")[2]
        if background in ("0", "8", "7", "15"):
            return background in ("7", "15")
        # `git add -p` reads our output from a pipe, and leaves the terminal alone until we end.
        descriptor = 2 if self.view == "color_only" else 1
        if not may_ask or self._is_dumb or not is_terminal(descriptor):
            return None
        from .background import is_light

        return is_light(self.environment)


def view_for_width(width: int) -> View:
    """Return the default view for a terminal this wide. A file may still get one column."""
    return "side_by_side" if width >= SIDE_BY_SIDE_FROM else "unified"


def _is_recent_xterm(environment: Mapping[str, str]) -> bool:
    """Return True if we run directly in an xterm that has 24-bit colour.

    Xterm removes COLORTERM, but sets XTERM_VERSION, such as `XTerm(379)`. A multiplexer inherits
    that variable, though it may have fewer colours or be attached to another terminal.
    """
    version = environment.get("XTERM_VERSION", "").rpartition("(")[2].removesuffix(")")
    is_recent = len(version) < 6 and version.isdecimal() and int(version) >= _TRUE_COLOR_XTERM
    is_direct = not any(environment.get(name) for name in ("TMUX", "STY", "ZELLIJ"))
    return is_recent and is_direct and environment.get("TERM", "").startswith("xterm")


def _has_keyboard() -> bool:
    try:
        os.close(os.open("CONIN$" if sys.platform == "win32" else "/dev/tty", os.O_RDONLY))
    except OSError:
        return False
    return True


def _started_in_c_locale(environment: Mapping[str, str]) -> bool:
    """Return True if Python 3.15 or later, where UTF-8 mode is always on, found the C locale."""
    import ctypes
    import locale

    if locale.setlocale(locale.LC_CTYPE) in ("C", "POSIX"):
        return True
    # Unless LC_ALL is set, Python replaces the C locale by setting LC_CTYPE. Only its own
    # configuration tells that apart from an LC_CTYPE that the user set.
    get_config = getattr(ctypes.pythonapi, "PyConfig_Get", None)
    if get_config is None or "LC_CTYPE" not in environment:
        return False
    get_config.restype = ctypes.py_object
    return bool(get_config(b"coerce_c_locale"))


def _measured_width(environment: Mapping[str, str]) -> int | None:
    """Return the width from COLUMNS or from a terminal on a standard stream; None if unknown."""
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
