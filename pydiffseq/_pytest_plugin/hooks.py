"""The pytest hooks that turn the plug-in on and hand it each failed comparison.

Pytest imports this module in every run, so it loads the rest of pydiffseq only when a comparison
fails.
"""

import os
import sys
from collections.abc import Callable, Generator
from typing import Any

import pytest

# Pytest's function from a comparison to its explanation, as one string.
_Explainer = Callable[[str, object, object], str | None]
# In columns: what pytest puts before each line of an explanation, with room for an indented assert.
_MARGIN = 14
_SCREEN_ROWS = 40


def pytest_addoption(parser: pytest.Parser) -> None:
    """Add the `--pydiffseq` flag."""
    parser.getgroup("terminal reporting").addoption(
        "--pydiffseq", action="store_true", help="Show a failed == as a diff that fits on a screen."
    )


def pytest_configure(config: pytest.Config) -> None:
    """Register the plug-in if `--pydiffseq` was given."""
    if config.getoption("pydiffseq"):
        is_replaceable = hasattr(_assertion_util(), "_reprcompare")
        config.pluginmanager.register(_Replacing(config) if is_replaceable else _Answering(config))


def _assertion_util() -> Any:
    """Return the private module that holds pytest's explainer, or None if it has moved."""
    try:
        from _pytest.assertion import util
    except ImportError:
        return None
    return util


class _Plugin:
    """The part of the plug-in that reads pytest's settings and builds an explanation."""

    def __init__(self, config: pytest.Config) -> None:
        self._config = config
        # This is read now because pytest replaces sys.stdout while a test runs.
        self._encoding: str = getattr(sys.stdout, "encoding", None) or "utf-8"

    @pytest.hookimpl(optionalhook=True)
    def pytest_configure_node(self, node: Any) -> None:
        """Describe the terminal to each of xdist's workers, which cannot see it."""
        node.workerinput["pydiffseq"] = self._terminal()

    def _terminal(self) -> tuple[int, bool, str]:
        """Return the terminal's width, whether to use colour, and its encoding."""
        config = self._config
        if hasattr(config, "workerinput"):
            width, has_color, encoding = config.workerinput["pydiffseq"]
            return width, has_color, encoding
        if not config.pluginmanager.has_plugin("terminalreporter"):
            return 80, False, self._encoding
        writer = config.get_terminal_writer()
        # A JUnit report would keep the escape sequences.
        has_color = writer.hasmarkup and not config.getoption("xmlpath", None)
        return writer.fullwidth, has_color, self._encoding

    def _max_rows(self) -> int | None:
        """Return the most rows that a diff may take, or None if pytest is not to truncate."""
        config = self._config
        has_levels = hasattr(config, "get_verbosity")  # Pytest 8 added this.
        level = config.get_verbosity("assertions") if has_levels else config.getoption("verbose")
        if level > 1 or os.environ.get("CI") or os.environ.get("BUILD_NUMBER"):
            return None
        try:
            limit = int(config.getini("truncation_limit_lines"))
        except (TypeError, ValueError):  # It is not set, or pytest is older than 8.4.
            return _SCREEN_ROWS
        return max(limit, _SCREEN_ROWS) if limit else None

    def _explanation(self, op: str, left: object, right: object) -> list[str] | None:
        """Return the lines that explain a comparison, or None to leave it to pytest."""
        if op != "==":
            return None
        try:
            from .report import explain

            width, has_color, encoding = self._terminal()
            theme = "auto" if os.environ.get("COLORTERM") in ("truecolor", "24bit") else "ansi"
            return explain(
                left,
                right,
                width - _MARGIN,
                theme if has_color else None,
                encoding,
                self._max_rows(),
            )
        except KeyboardInterrupt:
            raise
        except BaseException:
            # A value's own methods can raise anything. That includes the exceptions behind
            # pytest.skip() and pytest.fail(), which would change the outcome of the test.
            return None


class _Answering(_Plugin):
    """The fallback for a pytest whose explainer cannot be replaced: use the public hook.

    Pytest then still makes its own comparison, and may truncate ours.
    """

    def pytest_assertrepr_compare(self, op: str, left: object, right: object) -> list[str] | None:
        return self._explanation(op, left, right)


class _Replacing(_Plugin):
    """The usual plug-in: replace pytest's explainer, which can take minutes on long values."""

    @pytest.hookimpl(hookwrapper=True, trylast=True)
    def pytest_runtest_protocol(self, item: pytest.Item) -> Generator[None, None, None]:
        """Wrap the explainer that pytest has installed for this test, until the test ends."""
        util = _assertion_util()
        usual: _Explainer | None = util._reprcompare

        def explain(op: str, left: object, right: object) -> str | None:
            lines = self._explanation(op, left, right)
            if not lines or _has_other_answer(item, op, left, right):
                return usual(op, left, right) if usual else None
            # Pytest reads "\n~" as a line break, and then formats the text with %.
            return "\n~".join(lines).replace("%", "%%")

        util._reprcompare = explain
        yield
        util._reprcompare = usual


def _has_other_answer(item: pytest.Item, op: str, left: object, right: object) -> bool:
    """Return True if a conftest.py or another plug-in explains this comparison."""
    given = {"config": item.config, "op": op, "left": left, "right": right}
    return any(
        hook.function(*map(given.get, hook.argnames))
        for hook in item.ihook.pytest_assertrepr_compare.get_hookimpls()
        if hook.plugin_name != "assertion"
        and not (hook.hookwrapper or getattr(hook, "wrapper", False))
    )
