"""`pytest --pydiffseq` in real runs of pytest. test_plugin_report.py covers the diffs."""

import contextlib
import io
import re

import pytest

TEXT = """
def test():
    old = "".join(f"line {number}: 100%\\n" for number in range(300))
    assert old == old.replace("line 7:", "row 7:").replace("line 250:", "l\\u0456ne 250:")
"""


@pytest.fixture
def explained(pytester):
    """Return a function that runs a failing test and returns the lines of its explanation."""

    def run(source, *flags, is_on=True, inside=True):
        pytester.makepyfile(source)
        runner = pytester.runpytest_inprocess if inside else pytester.runpytest_subprocess
        result = runner(*["--pydiffseq"] * is_on, "-rN", *flags)
        result.assert_outcomes(failed=1)
        return re.findall(r"(?m)^(?:\x1b\[\d+m)*E   +(.*)", result.stdout.str())

    return run


def test_text_is_lines_with_every_change(explained):
    first, legend, *rows = explained(TEXT)
    assert first.startswith("AssertionError: assert 'line 0: 100%") and legend == "- right, + left"
    assert rows[2:6] == ["8     - row 7: 100%", "^^^", "8 + line 7: 100%", "^^^^"]
    assert "U+0456" in " ".join(rows) and len(rows) < 24


HUNDRED = "def test():\n    assert 'old\\n' * 100 == 'new\\n' * 100"


@pytest.mark.parametrize(
    ("setting", "shown"),
    [
        ("-v", 40),
        ("-vv", 200),
        ("-overbosity_assertions=2", 200),
        ("CI", 200),
        ("BUILD_NUMBER", 200),
        ("-otruncation_limit_lines=0", 200),
        ("-otruncation_limit_lines=3", 40),
        ("-otruncation_limit_lines=70", 70),
    ],
)
def test_it_is_cut_short_only_where_pytest_would_be(explained, monkeypatch, setting, shown):
    flags = [setting] if setting.startswith("-") else []
    if not flags:
        monkeypatch.setenv(setting, "true")
    rows = explained(HUNDRED, *flags)[2:]
    assert rows[shown:] == [f"... and {200 - shown} more changed lines; -vv shows all"] * (
        shown < 200
    )
    assert len(rows) >= shown


def test_the_signs_mean_what_they_mean_in_pytests_own_diffs(explained):
    source = "def test():\n    assert 'same\\n' * 9 + 'mine\\n' == 'same\\n' * 9 + 'yours\\n'"
    for is_on in True, False:
        signed = re.findall(r"([-+]) ?(mine|yours)", str(explained(source, "-vv", is_on=is_on)))
        assert signed == [("-", "yours"), ("+", "mine")]


SECRETS = """
import dataclasses, pytest

@dataclasses.dataclass
class User:
    score: float
    password: str = dataclasses.field(repr=False)

class Token(str):
    def __repr__(self):
        return "<token>"

class Vault(dict):
    def __repr__(self):
        return "<vault>"

ONE, TWO = "hunter" + "1", "hunter" + "2"
PAIRS = [
    (User(1, ONE), User(1, TWO)),
    (User(1, ONE), User(2, ONE)),
    (User(float("nan"), ONE), User(float("nan"), TWO)),
    (User(User(1, ONE), ""), User(User(1, TWO), "")),
    (Token(ONE), Token(TWO)),
    (Token(ONE), "guess"),
    (Vault(key=ONE), Vault(key=TWO)),
    ({"key": 1}, Vault(key=TWO)),
]

@pytest.mark.parametrize("at", range(len(PAIRS)))
def test(at):
    assert PAIRS[at][0] == PAIRS[at][1]
"""


def test_secrets_reach_neither_the_terminal_nor_a_junit_report(pytester):
    pytester.makepyfile(SECRETS)
    result = pytester.runpytest_inprocess("--pydiffseq", "-vv", "--junitxml=report.xml")
    result.assert_outcomes(failed=8)
    report = (pytester.path / "report.xml").read_text(encoding="utf-8")
    assert ".password" in report and "hunter" not in report + result.stdout.str()


@pytest.mark.parametrize("call", ["pytest.skip()", "pytest.fail('x')", "pytest.xfail()", "1 / 0"])
def test_a_repr_never_changes_the_outcome(explained, call):
    source = f"""
import pytest

class Rude:
    def __repr__(self):
        {call}

def test():
    rude = Rude()
    assert [rude] + [1] * 50 == [rude] + [2] * 50
"""
    assert any("At index 1 diff: 1 != 2" in row for row in explained(source))


def test_an_item_that_only_the_plugin_compares_never_changes_the_outcome(explained):
    source = """
import sys

class Rude:
    def __eq__(self, other):
        sys.exit()

def test():
    assert [1] * 50 + [Rude()] == [2] * 50 + [Rude()]
"""
    assert any("At index 0 diff: 1 != 2" in row for row in explained(source))


def test_ctrl_c_inside_a_repr_stops_the_run(pytester):
    pytester.makepyfile(
        """
        class Slow:
            presses = [KeyboardInterrupt]

            def __repr__(self):
                if self.presses:
                    raise self.presses.pop()
                return "slow"

        def test():
            from _pytest.assertion import util
            util._reprcompare("==", [Slow()], [1])
        """
    )
    assert pytester.inline_run("--pydiffseq", no_reraise_ctrlc=True).ret == 2


@pytest.mark.parametrize("comparison", ["[1, 2] == [1, 3]", "'a' * 50 in 'b' * 50"])
def test_what_is_left_to_pytest_looks_as_it_did(explained, comparison):
    source = f"def test():\n    assert {comparison}"
    assert explained(source) == explained(source, is_on=False)


@pytest.mark.parametrize("flags", [(), ("-n1",)], ids=["alone", "xdist"])
def test_a_windows_pipe_gets_ascii_rules(explained, monkeypatch, flags):
    monkeypatch.setenv("PYTHONIOENCODING", "cp1252")
    shown = "\n".join(explained(TEXT, *flags, inside=False))
    assert "-" * 40 in shown and "l<U+0456>ne" in shown and "\\u" not in shown


def test_a_users_own_hook_wins(pytester, explained):
    pytester.makeconftest("def pytest_assertrepr_compare(op):\n    return ['mine', op]")
    assert explained(TEXT) == ["assert mine", "=="]


def test_pytests_own_comparison_does_not_run(pytester, explained, monkeypatch):
    monkeypatch.setenv("CI", "1")
    pytester.makeconftest(
        "import _pytest.assertion.util as util\nutil.assertrepr_compare = lambda *a, **k: 1 / 0"
    )
    assert "- right, + left" in explained(TEXT, inside=False)


def test_without_pytests_private_explainer_the_public_hook_answers(explained, monkeypatch):
    monkeypatch.setattr("pydiffseq._pytest_plugin.hooks._assertion_util", lambda: None)
    assert "8 + line 7: 100%" in explained(TEXT, "-vv")


@pytest.mark.parametrize(("columns", "has_panes"), [("0", False), ("60", False), ("160", True)])
def test_it_fits_the_terminal(explained, monkeypatch, columns, has_panes):
    monkeypatch.setenv("COLUMNS", columns)
    _, *rows = explained(TEXT)
    assert any("│" in row for row in rows) == has_panes
    assert max(map(len, rows)) <= (int(columns) or 80) - 10


def test_colour_follows_pytests_but_stays_out_of_a_report(pytester, explained):
    colored = "\n".join(explained(TEXT, "--color=yes", "-n1", inside=False))
    assert "\x1b[0;32;7mline" in colored and "^^^" not in colored
    explained(TEXT, "--color=yes", "--junitxml=report.xml")
    report = (pytester.path / "report.xml").read_text(encoding="utf-8")
    assert "+ line 7" in report and "#x1B" not in report


def test_it_imports_nothing_until_a_comparison_fails(pytester):
    loaded = "[name for name in sys.modules if name.startswith('pydiffseq.')]"
    pytester.makepyfile(f"import sys\ndef test():\n    assert len({loaded}) == 2")
    pytester.runpytest_subprocess("--pydiffseq").assert_outcomes(passed=1)


def test_it_is_off_without_the_flag(explained):
    assert "- right, + left" not in explained(HUNDRED, is_on=False)


def test_it_needs_neither_xdist_nor_a_terminal_nor_a_stdout_with_an_encoding(pytester):
    pytester.makepyfile(HUNDRED)
    with contextlib.redirect_stdout(io.StringIO()):
        run = pytester.inline_run("--pydiffseq", "-s", "-pno:xdist", "-pno:terminal")
    assert "- right, + left" in run.getfailures()[0].longreprtext


@pytest.mark.parametrize("style", ["wrapper", "hookwrapper"])
def test_a_hook_that_only_wraps_the_others_is_not_an_answer(pytester, explained, style):
    pytester.makeconftest(
        f"import pytest\n@pytest.hookimpl({style}=True)\n"
        "def pytest_assertrepr_compare():\n    return (yield)"
    )
    assert "- right, + left" in explained(HUNDRED)


def test_a_terminal_with_true_colour_gets_tinted_lines(explained, monkeypatch):
    monkeypatch.setenv("COLORTERM", "truecolor")
    assert "48;2;" in "".join(explained(HUNDRED, "--color=yes"))
