"""Results that release 077d237 pickled still load, and work as fresh ones do.

To write the pickle, run this file with that release's Python, from the repository's root.
"""

import pickle
from pathlib import Path

import pydiffseq
from pydiffseq import diff, diff_files, difflib, parse_patch

PICKLE = Path(__file__).with_name("released.pickle")
OLD, NEW = "a\nb c\n\nx1\n", "A\nb  d\nx2\n"


def diffs():
    return [
        diff(OLD, NEW),
        diff(OLD.encode(), NEW.encode(), by="word"),
        diff(OLD, NEW, ignore_case=True, ignore_blank_lines=True, ignore_text=r"\d"),
        diff([1, -2], [2, 3], key=abs),
        diff_files("fixtures/old.md", "fixtures/new.md"),
    ]


def values():
    result = diff(OLD, NEW)
    return [result.hunks(), result.segments(), parse_patch(result.unified())]


def outputs(result):
    return result.opcodes(), result.segments(), result.unified(), result.side_by_side()


def test_a_released_pickle_still_works(monkeypatch):
    monkeypatch.chdir(Path(__file__).parents[2])
    unused, drawn, stored, matcher, error = pickle.loads(PICKLE.read_bytes())
    fresh = list(map(outputs, diffs()))
    assert list(map(outputs, unused)) == list(map(outputs, drawn)) == fresh
    assert stored == values()
    assert matcher.get_opcodes() == [("equal", 0, 2, 0, 2), ("replace", 2, 3, 2, 3)]
    assert isinstance(error, pydiffseq.PatchError)


if __name__ == "__main__":
    drawn = diffs()
    for result in drawn:
        outputs(result)  # A Diff keeps what it has drawn, in further private classes.
    others = difflib.SequenceMatcher(None, "abc", "abd"), pydiffseq.PatchError("no")
    PICKLE.write_bytes(pickle.dumps((diffs(), drawn, values(), *others), protocol=4))
