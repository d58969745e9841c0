"""pytest --pydiffseq, through pytest's own tester."""

import re

import pytest

TEXT = """
def test():
    old = "".join(f"line {number}: 100%\\n" for number in range(300))
    assert old == old.replace("line 7:", "row 7:").replace("line 250:", "l\\u0456ne 250:")
"""
MODELS = {
    "dataclass": "import dataclasses\n@dataclasses.dataclass\nclass User:",
    "named tuple": "import typing\nclass User(typing.NamedTuple):",
    "attrs": "import attrs\n@attrs.define\nclass User:",
    "pydantic": "import pydantic\nclass User(pydantic.BaseModel):",
}


@pytest.fixture
def explained(pytester):
    """Runs a test that fails, and returns the lines of its explanation."""

    def run(source, *flags, is_on=True, inside=True):
        pytester.makepyfile(source)
        runner = pytester.runpytest_inprocess if inside else pytester.runpytest_subprocess
        result = runner(*["--pydiffseq"] * is_on, "-rN", *flags)
        result.assert_outcomes(failed=1)
        return re.findall(r"(?m)^(?:\x1b\[\d+m)*E   +(.*)", result.stdout.str())

    return run


def test_text_is_lines_with_every_change(explained):
    first, legend, *rows = explained(TEXT)
    assert first.startswith("AssertionError: assert 'line 0: 100%") and legend == "- left, + right"
    assert rows[2:6] == ["8     -line 7: 100%", "^^^^", "8 +row 7: 100%", "^^^"]
    assert "became U+0456" in " ".join(rows) and len(rows) < 24


@pytest.mark.parametrize("model", MODELS)
def test_a_change_is_headed_by_its_path(explained, model):
    rows = explained(
        f"""{MODELS[model]}
    name: str
    email: str

def test():
    old = [User(name=f"u{{n}}", email=f"u{{n}}@example.org") for n in range(30)]
    new = [*old[:3], User(name="u3", email="u3@example.net"), *old[4:20], *old[21:]]
    assert {{"count": 1, "users": old}} == {{"users": new, "count": 1.0}}
"""
    )
    headings = [row.strip("─ ") for row in rows if row.startswith("──")]
    assert headings == ["['users'][3].email", "['users'][20]"]
    assert [re.sub(" +", " ", row) for row in rows[2:] if row[:1] in "-+"] == [
        "- email='u3@example.org',",
        "+ email='u3@example.net',",
        "- User(name='u20', email='u20@example.org'),",
    ]


def test_text_inside_a_container_is_lines_and_data_is_hex(explained):
    rows = explained(
        """
        def test():
            data, text = bytes(range(256)), "one\\ntwo\\nthree\\n" * 3
            assert [text, data] == [text[:-3] + "ow\\n", data[:99] + b"!" + data[99:]]
        """
    )
    shown = re.sub(" +", " ", "\n".join(rows))
    assert "[0], line 9" in shown and "- three\n" in shown and "+ throw\n" in shown
    assert "[1][96:]" in shown and "+ 60 61 62 21 `ab!" in shown and len(rows) < 24


def test_more_than_a_screen_is_counted_unless_it_is_asked_for(explained):
    source = "def test():\n    assert 'old\\n' * 100 == 'new\\n' * 100"
    *rows, last = explained(source)
    assert last == f"... and {200 - len(rows[2:])} more changed lines; -vv shows all"
    assert len(rows) < 45 and len(explained(source, "-vv")) == 202


@pytest.mark.parametrize(
    "comparison",
    [
        "[1, 2] == [1, 3]",
        "set(range(50)) == set(range(1, 51))",
        "[0.1] * 50 == pytest.approx([0.2] * 50)",
        "[float('nan')] * 50 == [float('nan')] * 50",
        "list(range(50)) == tuple(range(50))",
        "[Raising()] + [1] * 50 == [2] * 50",
        "cycle(1) == cycle(2)",
        "'a' * 50 in 'b' * 50",
    ],
)
def test_what_is_left_to_pytest(explained, comparison):
    source = f"""
import pytest

class Raising:
    def __repr__(self):
        raise ValueError

def cycle(first):
    items = [first] * 50
    items.append(items)
    return items

def test():
    assert {comparison}
"""
    with_it, without = (
        re.sub("0x[0-9a-f.]*|\\w*\\.\\.\\.\\w*", "", str(explained(source, is_on=on)))
        for on in (True, False)
    )
    assert with_it == without


def test_a_users_own_hook_wins(pytester, explained):
    pytester.makeconftest("def pytest_assertrepr_compare(op):\n    return ['mine', op]")
    assert explained(TEXT) == ["assert mine", "=="]


def test_pytests_own_comparison_does_not_run(pytester, explained, monkeypatch):
    monkeypatch.setenv("CI", "1")
    pytester.makeconftest(
        "import _pytest.assertion.util as util\nutil.assertrepr_compare = lambda *a, **k: 1 / 0"
    )
    assert "- left, + right" in explained(TEXT, inside=False)


def test_without_pytests_private_explainer_the_public_hook_answers(explained, monkeypatch):
    monkeypatch.setattr("pydiffseq._pytest_plugin.hooks._assertion_util", lambda: None)
    assert "8 +row 7: 100%" in explained(TEXT, "-vv")


@pytest.mark.parametrize(("columns", "has_panes"), [("0", False), ("60", False), ("160", True)])
def test_it_fits_the_terminal(explained, monkeypatch, columns, has_panes):
    monkeypatch.setenv("COLUMNS", columns)
    _, *rows = explained(TEXT)
    assert any("│" in row for row in rows) == has_panes
    assert max(map(len, rows)) <= (int(columns) or 80) - 10


def test_colour_follows_pytests_but_stays_out_of_a_report(pytester, explained):
    colored = "\n".join(explained(TEXT, "--color=yes", "-n1", inside=False))
    assert "\x1b[0;32;7mrow" in colored and "^^^" not in colored
    explained(TEXT, "--color=yes", "--junitxml=report.xml")
    report = (pytester.path / "report.xml").read_text(encoding="utf-8")
    assert "+row 7" in report and "#x1B" not in report


def test_it_imports_nothing_until_a_comparison_fails(pytester):
    loaded = "[name for name in sys.modules if name.startswith('pydiffseq.')]"
    pytester.makepyfile(f"import sys\ndef test():\n    assert len({loaded}) == 2")
    pytester.runpytest_subprocess("--pydiffseq").assert_outcomes(passed=1)
