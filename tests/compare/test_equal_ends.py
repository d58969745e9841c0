"""The long equal ends of large files are left out, and nothing that is shown depends on that."""

import json

import pytest
from running import call, compare

from pydiffseq.text.equal_ends import middle

LINES = [f"record {number} of a long and dull log\n" for number in range(100_000)]


def edited_at(*numbers):
    return "".join("edited\n" if at in numbers else line for at, line in enumerate(LINES, 1))


@pytest.mark.parametrize("numbers", [(50_000,), (2,), (99_999,), (45_000, 55_000)])
def test_line_numbers_count_from_the_top_of_the_file(numbers):
    old, new = edited_at(), edited_at(*numbers)
    assert len(middle(old.encode(), new.encode()).old) < len(old) // 3
    patch = compare(old, new).data
    assert patch == call("diff", "-u", "-L", "old", "-L", "new", "old", "new").data
    hunks = json.loads(compare(old, new, "--json").out)["hunks"]
    added = [line["new"] for hunk in hunks for line in hunk["lines"] if line["kind"] == "added"]
    assert added == list(numbers)
    assert f"{numbers[-1]} + edited" in compare(old, new, "-y").out


def test_context_that_reaches_past_the_cut_is_still_there():
    patch = compare(edited_at(), edited_at(50_000), "-U20000").out
    assert patch.splitlines()[2:4] == ["@@ -30000,40001 +30000,40001 @@", " " + LINES[29_999][:-1]]
