"""The plug-in's entry point. Pytest imports this in every run, so it imports nothing of ours."""

import os
from collections.abc import Callable, Generator
from typing import Any

import pytest

# Pytest's function from a comparison to its explanation, as one string.
_Explainer = Callable[[str, object, object], str | None]
# In columns: what pytest puts before each line of an explanation, with room for an indented assert.
_MARGIN = 14


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.getgroup("terminal reporting").addoption(
        "--pydiffseq", action="store_true", help="Show a failed == as a diff that fits on a screen."
    )


def pytest_configure(config: pytest.Config) -> None:
    if config.getoption("pydiffseq"):
        is_replaceable = hasattr(_assertion_util(), "_reprcompare")
        config.pluginmanager.register(_Replacing(config) if is_replaceable else _Answering(config))


def _assertion_util() -> Any:
    """The private module in which pytest keeps the running test's explainer, if it still does."""
    try:
        from _pytest.assertion import util
    except ImportError:
        return None
    return util


class _Plugin:
    def __init__(self, config: pytest.Config) -> None:
        self._config = config

    @pytest.hookimpl(optionalhook=True)
    def pytest_configure_node(self, node: Any) -> None:
        """Tell each of xdist's workers about the terminal, which it cannot see."""
        node.workerinput["pydiffseq"] = self._terminal()

    def _terminal(self) -> tuple[int, bool]:
        """The width, and whether there is colour. A JUnit report would keep the escapes."""
        config = self._config
        if told := getattr(config, "workerinput", {}).get("pydiffseq"):
            return told[0], told[1]
        if not config.pluginmanager.has_plugin("terminalreporter"):
            return 80, False
        writer = config.get_terminal_writer()
        return writer.fullwidth, writer.hasmarkup and not config.getoption("xmlpath", None)

    def _explanation(self, op: str, left: object, right: object) -> list[str] | None:
        """Our lines for a comparison; None if it is left to pytest, as it is on any fault."""
        if op != "==":
            return None
        try:
            from .report import explain

            config, (width, has_color) = self._config, self._terminal()
            has_levels = hasattr(config, "get_verbosity")  # from pytest 8
            level = (
                config.get_verbosity("assertions") if has_levels else config.getoption("verbose")
            )
            theme = "auto" if os.environ.get("COLORTERM") in ("truecolor", "24bit") else "ansi"
            return explain(left, right, width - _MARGIN, theme if has_color else None, level > 1)
        except Exception:
            return None


class _Answering(_Plugin):
    """By the public hook. Pytest then still makes its own comparison, and may cut ours short."""

    def pytest_assertrepr_compare(self, op: str, left: object, right: object) -> list[str] | None:
        return self._explanation(op, left, right)


class _Replacing(_Plugin):
    """In place of pytest's explainer, whose own comparison of long values can take minutes."""

    @pytest.hookimpl(hookwrapper=True, trylast=True)
    def pytest_runtest_protocol(self, item: pytest.Item) -> Generator[None, None, None]:
        """Pytest has set its explainer for this test by now, and takes it away afterwards."""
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
    """Whether a conftest.py or another plug-in explains this comparison."""
    given = {"config": item.config, "op": op, "left": left, "right": right}
    return any(
        hook.function(*map(given.get, hook.argnames))
        for hook in item.ihook.pytest_assertrepr_compare.get_hookimpls()
        if hook.plugin_name != "assertion"
        and not (hook.hookwrapper or getattr(hook, "wrapper", False))
    )
