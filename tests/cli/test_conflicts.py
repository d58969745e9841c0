"""Conflicts and merges, as real git leaves them."""

import json
import os
import random
import re
import shutil
import subprocess

import pytest
from running import call, picture, run, shell, write

BASE, OURS, THEIRS = (
    f"fee = compute(items, {rest})\n" for rest in ('rate, "eur"', 'rate * 2, "eur"', 'rate, "usd"')
)
FILLER = "".join(f"setting_{number} = {number}\n" for number in range(20))
STYLES = ["merge", "diff3", "zdiff3"]


def merge(git, base, ours, theirs, style="merge", name="src/fee.py"):
    git("config", "merge.conflictStyle", style)
    for branch, text in [(None, base), (["-b", "feature"], theirs), (["main"], ours)]:
        if branch:
            git("checkout", "-q", *branch)
        write(name, text)
        git("add", ".")
        git("commit", "-qm", "change")
    assert subprocess.run(["git", "merge", "feature"], capture_output=True).returncode == 1


def conflicts_in(done):
    return json.loads(done.out)["conflicts"]


def strong(lines):
    return [line["text"][a:b].strip() for line in lines for a, b in line.get("changed", ())]


def marked(ours, theirs, base=None, size=7):
    middle = "" if base is None else f"{'|' * size} base\n{base}"
    return f"{'<' * size} HEAD\n{ours}{middle}{'=' * size}\n{theirs}{'>' * size} feature\n"


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("end", ["\n", "\r\n"])
@pytest.mark.parametrize(
    "command",
    [
        "git diff --color | pydiffseq --json",
        "cd src; git diff | pydiffseq --json",
        "cd src; pydiffseq --json --conflicts fee.py",
    ],
)
def test_each_side_is_marked_against_the_base(git, style, end, command):
    merge(git, *((FILLER + text).replace("\n", end) for text in (BASE, OURS, THEIRS)), style)
    (conflict,) = conflicts_in(shell(command))
    assert strong(conflict["ours"]["lines"]) == ["* 2"]
    assert strong(conflict["theirs"]["lines"]) == ["eur", "usd"]
    assert (conflict["ours"]["label"], conflict["theirs"]["label"]) == ("HEAD", "feature")
    assert (conflict["start"], conflict["ours"]["start"]) == (21, 22)


@pytest.mark.parametrize(("name", "layout"), [("wide", "-yW120"), ("narrow", "-uW70")])
def test_the_screen(git, golden, name, layout):
    versions = zip((BASE, OURS, THEIRS), ("log(1)\n", "log(1, 2)\n", ""))
    merge(git, *(f"def total():\n    {fee}{FILLER}{last}end()\n" for fee, last in versions))
    shown = run(layout, "--color=always", "--theme=dark", stdin=git("diff"), COLORTERM="truecolor")
    golden(f"conflicts-{name}.txt", shown.out)


def test_with_no_base_the_sides_are_marked_against_each_other():
    write("fee.py", marked(OURS, THEIRS))
    done = run("--conflicts", "fee.py", "-W60", "--marks")
    assert done.status == 1
    assert picture(done.out).split("\n")[2:-1] == [
        "── conflict 1 of 1, lines 1-5 " + "─" * 30,
        "no base was found, so the sides are marked against each",
        "other",
        "1 < HEAD",
        '2 - fee = compute(items, rate * 2, "eur")',
        "                              ^^^^^^^^^",
        "5 > feature",
        '4 + fee = compute(items, rate, "usd")',
        "                             ^^^^^^",
    ]


def test_the_status():
    write("plain.rst", "Example\n=======\n\n>>> quoted\n>>>>>>>>>>>> banner\n")
    write("torn.py", marked(OURS, THEIRS))
    assert run("--conflicts", "plain.rst")[:2] == (0, b"")
    assert run("--conflicts", "plain.rst", "torn.py").status == 1
    done = run("--conflicts", "absent", "torn.py")
    assert (done.status, done.err) == (2, "pydiffseq: absent: No such file or directory\n")
    assert "conflict 1 of 1" in done.out
    for wrong in ["--conflicts"], ["--conflicts", "--stat", "torn.py"], ["--conflicts", "."]:
        assert run(*wrong).status == 2


@pytest.mark.parametrize(
    ("text", "sides"),
    [
        (marked("a\n=======\n", "b\n", size=32), [(2, 1)]),
        (marked("a\n", "b\n", marked("c\n", "d\n", size=9)), [(1, 1)]),
        (marked("a\n", "b\n", marked("c\n", "d\n")), [(1, 1)]),
        (marked("Example\n=======\ntext\n", "License\n=======\n"), [(3, 2)]),
        (marked("", "b\n") + marked("a\n", "").rstrip(), [(0, 1), (1, 0)]),
        ("<<<<<<< half resolved\na\n" + marked("a\n", "b\n") + "=======\n", [(1, 1)]),
        (marked("a\n", "b\n").replace("\n", "  \n"), [(1, 1)]),
        ("<<<<<<< HEAD\na\n>>>>>>> feature\n", []),
    ],
)
def test_what_counts_as_a_conflict(text, sides):
    found = conflicts_in(run("--conflicts", "--json", "-", stdin=text.encode()))
    assert [(each["ours"]["count"], each["theirs"]["count"]) for each in found] == sides


def test_a_conflict_that_the_hunks_cut(git):
    merge(git, *(f"{fee}{FILLER}{fee}" for fee in (BASE, OURS, THEIRS)))
    write("src/fee.py", marked(f"{OURS}{FILLER}{OURS}", f"{THEIRS}{THEIRS}"))
    patch = git("diff")
    assert patch.count(b"\n@@@") == 2
    (conflict,) = conflicts_in(run("--json", stdin=patch))
    assert conflict["ours"]["count"] == 22
    write("src/fee.py", "since changed\n")
    shown = run("-y", stdin=patch).out
    assert "conflict" not in shown and "<<<<<<< HEAD" in shown and ">>>>>>> feature" in shown


def test_one_word_in_a_long_conflict_is_easy_to_find():
    edited = FILLER.replace("setting_15", "option_15")
    write("a.py", marked("new()\n" + FILLER, edited, FILLER))
    for layout in "-y", "-u":
        shown = run("--conflicts", layout, "a.py").out
        assert "option_15" in shown and "unchanged lines" in shown and "setting_8" not in shown
    assert "setting_8" in run("--conflicts", "--whole-file", "a.py").out


def test_no_line_of_a_combined_diff_is_lost(git):
    merge(git, *(f"{fee}{FILLER}" for fee in (BASE, OURS, THEIRS)))
    rng = random.Random(22)
    for _ in range(8):
        lines = [line for line in (OURS + FILLER).splitlines(True) if rng.random() < 0.8]
        for marker in ["<<<<<<< a\n", "=======\n", ">>>>>>> b\n"] * 2:
            lines.insert(rng.randrange(len(lines)), marker)
        for number in range(2):
            at = rng.randrange(len(lines))
            lines[at:at] = marked(f"ours_{number}\n", f"theirs_{number}\n").splitlines(True)
        write("src/fee.py", "".join(lines))
        patch = git("diff")
        changed = re.findall(r"(?m)^(?:[-+][-+ ]| [-+])(\w+)", patch.decode())
        for view in "-y", "--words", "--html":
            shown = run(view, "--no-syntax", stdin=patch).out
            assert not [word for word in changed if word not in shown]
        assert run("--color-only", "--color=never", stdin=patch).data == patch


def test_labels_stay_text():
    write("a.py", marked(OURS, THEIRS, BASE).replace(" HEAD", " <b>\x1b[8m").replace("base", "<i>"))
    page = run("--conflicts", "--html", "a.py").out
    assert "<b>" not in page and "<i>" not in page and "<mark>" in page
    assert "\x1b" not in run("--conflicts", "a.py").out + page


def test_a_finished_merge_compares_each_parent_with_the_result(git):
    merge(git, BASE, OURS, THEIRS)
    write("src/fee.py", OURS.replace("eur", "usd"))
    git("commit", "-qam", "merge")
    (hunk,) = json.loads(run("--json", stdin=git("show")).out)["hunks"]
    assert [strong([line]) for line in hunk["lines"]] == [["eur"], [], ["* 2", "usd"]]


def diverge(git, files, ours, theirs):
    """Merge two branches, each of which ran a script on the files."""
    for name, text in files.items():
        write(name, text)
    commit = "git add -A && git commit -qm change"
    script = f"{commit}; git checkout -qb feature; {theirs}; {commit}; git checkout -q main"
    assert shell(f"{script}; {ours}; {commit}; git merge feature").status == 1


def texts(side, kind):
    return [line["text"] for line in side["lines"] if line["kind"] == kind]


@pytest.mark.parametrize(
    ("ours", "theirs", "said"),
    [
        ("git rm -q d/a", "echo more >> d/a", ["deleted by us, and changed by them", "+more"]),
        ("echo more >> d/a", "git rm -q d/a", ["deleted by them, and changed by us", "+more"]),
        ("git mv d/a b", "git mv d/a c", ["d/a was renamed to b by us, and to c by them"]),
        (r"printf 'x\0' > d/a", r"printf 'y\0' > d/a", ["a binary file that both sides changed"]),
        ("ln -s x link", "ln -s y link", ["a symbolic link that both sides added"]),
        ("echo '* -merge' >.gitattributes; echo x >d/a", "echo y > d/a", ["a binary file"]),
    ],
)
def test_unmerged_paths_with_no_markers(git, ours, theirs, said):
    diverge(git, {"d/a": FILLER, "sub/kept": ""}, ours, theirs)
    named = shell("pydiffseq --conflicts $(git diff --name-only --diff-filter=U)")
    for done in named, shell("cd sub; pydiffseq --conflicts"):
        assert done.status == 1 and all(text in done.out for text in said)
    assert said[0] in shell("git diff --cached | pydiffseq -y").out
    statuses = {
        json.loads(line)["status"] for line in run("--conflicts", "--json").out.splitlines()
    }
    assert statuses == {"unmerged"}


def test_the_pager_draws_the_side_that_survives(git):
    diverge(git, {"a": FILLER}, "git rm -q a", "echo more >> a")
    shown = shell("git diff | pydiffseq -y").out
    assert "Unmerged path" not in shown and "deleted by us" in shown and "21 + more" in shown


def test_a_resolved_file_need_not_be_added(git):
    merge(git, BASE, OURS, THEIRS)
    write("src/fee.py", OURS)
    assert run("--conflicts")[:2] == (0, b"")


@pytest.mark.parametrize(
    "inner",
    [
        "%%%%%%% Changes from base to side #1\n-old\n+ours\n same\n+++++++ Contents of side #2\n{}",
        "%%%%%%% diff from: a\n\\\\\\\\\\\\\\        to: b\n-old\n+ours\n same\n+++++++ c\n{}",
        "%%%%%%%\n-old\n+ours\n same\n+++++++\n{}",
        "+++++++ side #1\nours\nsame\n%%%%%%% side #2\n-old\n+theirs\n same\n",
        "+++++++ side #1\nours\nsame\n------- base\nold\nsame\n+++++++ side #2\n{}",
    ],
)
def test_jujutsus_markers(inner):
    text = "<<<<<<< Conflict 1 of 1\n" + inner.format("theirs\nsame\n") + ">>>>>>> ends\n"
    done = run("--conflicts", "--json", "-", stdin=text.encode())
    (conflict,) = conflicts_in(done)
    for name in "ours", "theirs":
        assert (texts(conflict[name], "removed"), texts(conflict[name], "added")) == (
            ["old"],
            [name],
        )
        (number,) = (line["new"] for line in conflict[name]["lines"] if line["kind"] == "added")
        assert done.status == 1 and name in text.splitlines()[number - 1]


@pytest.mark.parametrize(
    ("tool", "script"),
    [
        *(
            (
                "hg",
                "export HGUSER=test; hg init; cp base f; hg ci -qAm1 f; cp theirs f; hg ci -m2; "
                f"hg up -q 0; cp ours f; hg ci -qm3; hg merge --tool :{style}",
            )
            for style in ("mergediff", "merge3")
        ),
        *(
            (
                "jj",
                "export JJ_USER=test JJ_EMAIL=test@example.org; jj git init; cp base f; "
                "jj new; cp ours f; jj bookmark create ours; jj new @-; "
                f"cp theirs f; jj --config ui.conflict-marker-style={style} new ours @",
            )
            for style in ("diff", "snapshot")
        ),
        (
            "svn",
            "svnadmin create ~/repo; svn co file://$HOME/repo .; cp base f; svn add f; "
            "svn ci -m one; cp theirs f; svn ci -m two; "
            "svn up -r1; cp ours f; svn up --accept postpone",
        ),
    ],
)
def test_other_tools_markers(tool, script):
    if not shutil.which(tool):
        pytest.skip(f"needs {tool}")
    for name, text in {"base": BASE, "ours": OURS, "theirs": THEIRS}.items():
        write(name, FILLER + (text.rstrip() if tool == "svn" else text))
    shell(script)
    (conflict,) = conflicts_in(run("--conflicts", "--json", "f"))
    assert strong(conflict["ours"]["lines"]) == ["* 2"]
    assert strong(conflict["theirs"]["lines"]) == ["eur", "usd"]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("a\n<<<<<<< HEAD\nb\n=======\n", "line 2 is an opening marker"),
        (marked("a\n", "b\n") + ">>>>>>> feature\n", "line 6 is a closing marker"),
        ("\0\n" + marked("a\n", "b\n"), "conflict 1 of 1"),
        ("<<<<<<<\n%%%%%%%\n-a\n+b\n%%%%%%%\n-a\n+c\n+++++++\nd\n>>>>>>>\n", "of 3 sides"),
        (marked("Usage\n=======\ntext\n", "other\n"), "ambiguous"),
    ],
)
def test_what_is_named(text, said):
    done = run("--conflicts", "-", stdin=text.encode())
    assert done.status == 1 and said in done.out


BOTH_WAYS = pytest.mark.parametrize("way", ["git diff | pydiffseq", "pydiffseq --conflicts"])


@BOTH_WAYS
@pytest.mark.parametrize("size", [3, 12])
def test_the_marker_size_attribute(git, way, size):
    write(".gitattributes", f"* conflict-marker-size={size}\n")
    merge(git, BASE, OURS + marked("a\n", "b\n"), THEIRS)
    (conflict,) = conflicts_in(shell(way + " --json"))
    assert (conflict["ours"]["count"], conflict["theirs"]["count"]) == (6, 1)


@BOTH_WAYS
@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize(
    ("base", "ours", "theirs", "changes"),
    [
        ("a\n", "a\nUsage\n=======\ntext\n", "a\nb\n", ["+Usage +======= +text", "+b"]),
        ("a\n", "a\nb\n", "a\nUsage\n=======\ntext\n", ["+b", "+Usage +======= +text"]),
        ("\ufeffx=1\nb\n", "\ufeffx=2\nb\n", "\ufeffx=3\nb\n", ["-x=1 +x=2", "-x=1 +x=3"]),
        ("a\r\nx=1", "a\r\nx=2", "a\r\nx=3", ["-x=1 +x=2", "-x=1 +x=3"]),
        ("a\nx=1", "a\nx=1\n", "a\nx=3", ["-x=1 +x=1", "-x=1 +x=3"]),
    ],
)
def test_each_side_has_its_own_changes(git, way, style, base, ours, theirs, changes):
    merge(git, base, ours, theirs, style, name="a\tb.py")
    (conflict,) = conflicts_in(shell(way + " --json"))
    signs = {"removed": "-", "added": "+"}
    assert changes == [
        " ".join(signs[ln["kind"]] + ln["text"] for ln in side["lines"] if ln["kind"] in signs)
        for side in (conflict["ours"], conflict["theirs"])
    ]
    shown = shell(way + " -y").out
    assert "ambiguous" not in shown and "^M" not in shown


@BOTH_WAYS
@pytest.mark.parametrize("style", ["merge", "zdiff3"])
@pytest.mark.parametrize(
    ("versions", "removed"),
    [
        (("key=old\nx=1\n", "key=new\nx=2\n", "key=new\nx=3\n"), ["x=1"]),
        (("x=1\nkey=old\n", "x=2\nkey=new\n", "x=3\nkey=new\n"), ["x=1"]),
        (("a\nlast", "a\nlast\n", "a\nlast\nmore\n"), []),
    ],
)
def test_what_both_sides_did_alike_is_no_deletion(git, way, style, versions, removed):
    merge(git, *versions, style)
    (conflict,) = conflicts_in(shell(way + " --json"))
    assert texts(conflict["ours"], "removed") == texts(conflict["theirs"], "removed") == removed


@BOTH_WAYS
@pytest.mark.parametrize("encoding", ["UTF-16", "ISO-8859-1"])
def test_a_working_tree_encoding(git, way, encoding):
    write(".gitattributes", f"*.py working-tree-encoding={encoding}\n")
    merge(git, *(f"# café\nprix_é = {price}\n".encode(encoding) for price in (1, 2, 3)))
    (conflict,) = conflicts_in(shell(way + " --json"))
    assert texts(conflict["ours"], "removed") == ["prix_é = 1"]


def test_the_numbers_are_all_of_the_file_on_disk(git):
    merge(git, *(f"{fee}a\nb\nc\n" for fee in (BASE, OURS, THEIRS)))
    shell("sed -i /^b$/d src/fee.py")
    shown = shell("git diff | pydiffseq -y").out.splitlines()
    assert [row.split() for row in shown[-3:]] == [["6", "a"], ["--", "b"], ["7", "c"]]


def test_a_tab_in_a_name_is_linked_whole(git):
    merge(git, BASE, OURS, THEIRS, name="a\tb.py")
    shown = shell("git diff | pydiffseq -y --color=always --hyperlinks").out
    assert os.getcwd() + "/a%09b.py" in shown


def test_a_corrupt_index_is_trouble_and_not_a_clean_merge(git):
    merge(git, BASE, OURS, THEIRS)
    patch = git("diff")
    write(".git/index", b"corrupt" * 9)
    for paths in [], ["src/fee.py"]:
        done = run("--conflicts", *paths)
        assert done.status == 2 and done.err.count("\n") == 1
        assert "index file corrupt" in done.err
    for text, kept in (patch, "<<<<<<< HEAD"), (b"* Unmerged path src/fee.py\n", "fee.py"):
        shown = run("-yW200", stdin=text).out
        assert kept in shown and "index file corrupt" in shown


def test_a_repository_that_git_cannot_open_is_trouble(git):
    write("clean", "text\n")
    write(".git/config", "[broken\n")
    for paths in [], ["clean"]:
        done = run("--conflicts", *paths)
        assert done.status == 2 and "bad config line 1" in done.err


def test_a_missing_blob_is_not_drawn_as_an_empty_file(git):
    diverge(git, {"a": FILLER}, "git rm -q a", "echo more >> a")
    blob = git("rev-parse", ":1:a").decode().strip()
    os.remove(f".git/objects/{blob[:2]}/{blob[2:]}")
    done = run("--conflicts")
    assert (done.status, done.data) == (2, b"") and blob in done.err


def test_files_are_searched_without_git():
    write("torn.py", marked(OURS, THEIRS))
    command = shutil.which("pydiffseq")
    assert call(command, "--conflicts", "torn.py", PATH="").status == 1


CLEAN_FILES = {
    "underline.rst": "Usage\n>>>>>>>\n\ntext\n",
    "overline.rst": "<<<<<<<\nUsage\n<<<<<<<\n",
    "banners.log": "".join(f"{sign * 20}\nstep\n" for sign in ">=<=>"),
    "reads.fastq": "".join(f"@r\n{'A' * n}\n+\n{q * n}\n" for n in (7, 36) for q in "><"),
    "longer.txt": "========\n>>>>>>>> eight\n",
    "image.bin": "\0\n>>>>>>> feature\n",
}


def test_clean_files_that_resemble_markers():
    for name, text in CLEAN_FILES.items():
        write(name, text)
    assert run("--conflicts", *CLEAN_FILES) == (0, b"", "")


def test_lone_markers_are_those_that_git_diff_check_reports(git):
    rng = random.Random(38)
    pool = ["some ordinary text\n"] * 4 + [
        f"a line above\n{sign * size}{label}\na line below\n"
        for sign in "<>"
        for size in (6, 7, 8, 20)
        for label in ("", " HEAD", "x")
    ]
    names = [f"{number}.{kind}" for number in range(8) for kind in ("txt", "bin", "wide", "new")]
    write(".gitattributes", "*.bin binary\n*.wide conflict-marker-size=8\n")
    texts = dict.fromkeys(names, "")
    for is_committed in True, False:
        for name in names:
            texts[name] += "".join(rng.choices(pool, k=9))
            if not (is_committed and name.endswith(".new")):
                write(name, texts[name])
        git("add", "-A")
        if is_committed:
            git("commit", "-qm", "one")
    expected = re.findall(r"(\S+):(\d+): leftover", call("git", "diff", "--check", "HEAD").out)
    files = map(json.loads, run("--conflicts", "--json", *names).out.splitlines())
    found = [(file["new"]["name"], note.split()[1]) for file in files for note in file["notes"]]
    assert expected and sorted(found) == sorted(expected)


def test_any_lone_marker_counts_in_an_unmerged_path(git):
    merge(git, BASE, OURS, THEIRS)
    write("src/fee.py", "Usage\n>>>>>>>\n=========\n>>>>>>>>> longer\n")
    done = run("--conflicts")
    assert done.status == 1 and "line 2 is" in done.out and "line 4 is" in done.out
