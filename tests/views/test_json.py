"""The JSON objects."""

import base64
import json
import random

import oracles
from running import ROOT, compare, run, write

from pydiffseq import diff


def test_json_lines_rebuild_both_sides():
    rng = random.Random(1)
    pool = ["\n", "a b c\n", "a b d\n", "é 語\n", "a line long enough to have moved\n", "}\n"]
    for _ in range(200):
        old, new = (
            "".join(side)[: rng.choice([None, -1])] for side in oracles.random_pair(rng, 20, pool)
        )
        for hunk in diff(old, new).to_dict(context=None)["hunks"]:
            for side, text in ("old", old), ("new", new):
                lines = [line for line in hunk["lines"] if line[side]]
                assert "".join(line["text"] + "\n" * line["newline"] for line in lines) == text
                assert [line[side] for line in lines] == list(range(1, hunk[f"{side}_count"] + 1))


def test_json_has_pairs_and_moves():
    data = json.loads(run("--json", ROOT / "fixtures/old.py", ROOT / "fixtures/new.py").out)
    lines = [line for hunk in data["hunks"] for line in hunk["lines"]]
    assert [
        (line["old"], line["partner"]) for line in lines if line["old"] and line["partner"]
    ] == [
        (11, 6),
        (12, 8),
        (13, 9),
        (14, 10),
    ]
    assert data["moves"] == [{"old_start": 6, "new_start": 20, "count": 3}]


def test_json_is_valid_for_any_bytes_and_loses_none():
    done = compare(b"", b"\xef\xbb\xbfa\xff\n", "--json", suffix="\udcfe")
    data = json.loads(done.data.decode("ascii"))
    json.dumps(data, ensure_ascii=False).encode()  # no lone surrogate
    assert base64.b64decode(data["new"]["name_base64"]) == b"new\xfe"
    (line,) = data["hunks"][0]["lines"]
    assert (line["text"], base64.b64decode(line["text_base64"])) == ("a\ufffd", b"a\xff")


def test_json_for_directories_is_a_line_for_each_file():
    for name, text in {
        "a/1": "x",
        "b/1": "y",
        "a/2": "x",
        "b/3": "\0",
        "a/4": "",
        "b/4": "",
    }.items():
        write(name, text)
    files = list(map(json.loads, run("--json", "-N", "a", "b").out.splitlines()))
    assert [(file["status"], file["binary"]) for file in files] == [
        ("modified", False),
        ("deleted", False),
        ("added", True),
    ]
