"""Which lines the views show as moved."""

from looking import BODY, FILLER, indented, panes, strong
from oracles import fewest_edits
from running import compare, run, write

from pydiffseq import diff


def test_the_near_explanation_wins():
    old = BODY + FILLER + indented(BODY)
    new = "else:\n" + indented(BODY) + FILLER
    assert "moved" not in diff(old, new).side_by_side()


def test_a_block_that_moves_and_is_indented_and_edited():
    old, new = BODY + FILLER, FILLER + indented(BODY.replace("schema", "layout"))
    assert strong(old, new) == (["schema"], ["layout"])
    data = diff(old, new).to_dict()
    assert data["moves"] == []
    assert data["edited_moves"] == [
        {"old_start": 1, "new_start": 13, "old_count": 6, "new_count": 6}
    ]
    assert diff(old, new).side_by_side().count("moved from lines 1-6") == 1


def test_short_lines_move_by_the_text_of_their_block():
    block = "".join(f"{fruit},\n" for fruit in ["fig", "kiwi", "lime", "pear", "plum", "date"])
    assert diff(block + FILLER, FILLER + block).to_dict()["moves"][0]["count"] == 6


def test_a_block_that_moves_and_is_copied_has_one_source():
    block = "a comment that is rather long\n\n"
    old = FILLER + "another line that was moved\n" + block
    new = block + "another line that was moved\n" + block + FILLER
    assert diff(old, new).to_dict()["moves"] == [{"old_start": 13, "new_start": 3, "count": 2}]


def test_a_move_between_files():
    for name, text in {"old/a": BODY, "new/a": "", "old/b": "", "new/b": BODY}.items():
        write(name, FILLER + text)
    for shown in run("-ry", "old", "new"), run("-y", stdin=run("-ru", "old", "new").data):
        assert "moved to b, lines 13-18" in shown.out and "moved from a, lines 13-18" in shown.out
        assert shown.out.startswith("━━ a +0 -6 ━━")


def test_similar_functions_that_swap_places():
    loop = "def {}(values):\n    result = {}\n    for value in values:\n        result {}= value\n    return result\n"  # noqa: E501
    total, product = loop.format("total", 0, "+"), loop.format("product", 1, "*")
    old, new = f"{total}\n\n{product}", f"{product}\n\n{total}"
    result = diff(old, new)
    assert strong(old, new) == ([], []) and "moved from" in result.side_by_side()
    data = result.to_dict()
    assert data["added"] + data["removed"] == fewest_edits(old.split("\n"), new.split("\n"))


def test_moves_need_substance_and_can_be_turned_off():
    block, rest = "the first moved line\nthe second moved line\n", "1\n2\n3\n4\n"
    assert "moved to lines 5-6" in compare(block + rest, rest + block, "-y").out
    assert "moved to" not in compare(block + rest, rest + block, "-y", "--no-moved").out
    assert "moved" not in panes("}\n" + rest, rest + "}\n")


def test_lines_that_look_alike_and_each_stand_elsewhere_are_no_edits_of_each_other():
    one, two, three = (f"2026-01-01 request {number} served in time\n" for number in range(3))
    assert strong(one + two + FILLER + BODY + three, FILLER + one + three + BODY + two) == ([], [])


def test_a_commit_has_its_moves_wherever_it_stands(git):
    block = "".join(f"def function_{n}(argument):\n    return argument + {n}\n" for n in range(900))
    for a, b in (block + FILLER, BODY), (FILLER, BODY + block), (FILLER, BODY + block + "end\n"):
        write("a.py", a)
        write("b.py", b)
        git("add", ".")
        git("commit", "-qm", "change")
    alone, in_log = (run("-y", stdin=git(*how)).out for how in (["show", "@^"], ["log", "-p"]))
    assert "moved to b.py, lines 7-1806" in alone and alone in in_log
