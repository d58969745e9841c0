"""The page's markup. test_browser.py checks how a browser lays it out."""

import re
from html.parser import HTMLParser

import pytest
from running import ROOT, run, write
from test_themes import contrast

from pydiffseq import diff
from pydiffseq.cli.merge.finder import ConflictFinder
from pydiffseq.compare.model import OtherText
from pydiffseq.patch.as_change import as_change
from pydiffseq.patch.read import read_patch
from pydiffseq.text.reading import Limits
from pydiffseq.views.limits import FOLD_KINDS
from pydiffseq.views.options import ViewOptions
from pydiffseq.views.page.document import page
from pydiffseq.views.themes.palettes import THEMES

MARKUP = "</td><script>alert('x')</script>&amp;\""
ID = "1a" * 20
FOLD = frozenset(FOLD_KINDS)


class Element:
    def __init__(self, tag, attributes):
        self.tag, self.attributes, self.children = tag, dict(attributes), []
        self.classes = self.attributes.get("class", "").split()

    @property
    def text(self):
        return "".join(each if isinstance(each, str) else each.text for each in self.children)

    def all(self, selector="*"):
        """Return the descendants that match `*`, `tag`, `.class` or `#id`."""
        found = []
        for each in self.children:
            if isinstance(each, Element):
                names = ["*", each.tag, *("." + name for name in each.classes)]
                found += [each] * (selector in [*names, f"#{each.attributes.get('id')}"])
                found += each.all(selector)
        return found

    def one(self, selector):
        (found,) = self.all(selector)
        return found

    def texts(self, selector):
        return [each.text for each in self.all(selector)]

    def values(self, name):
        return [each.attributes[name] for each in self.all() if name in each.attributes]


class Parser(HTMLParser):
    def handle_starttag(self, tag, attributes):
        element = Element(tag, attributes)
        self.open[-1].children.append(element)
        if tag not in ("br", "meta"):
            self.open.append(element)

    def handle_endtag(self, tag):
        assert self.open.pop().tag == tag

    def handle_data(self, data):
        self.open[-1].children.append(data)


def parsed(source):
    """Return the root of a page, having checked its nesting, ids and links."""
    parser, root = Parser(), Element("", [])
    parser.open = [root]
    parser.feed(source)
    ids = root.values("id")
    assert parser.open == [root] and len(ids) == len(set(ids)) and not root.all("script")
    assert set(root.values("href")) <= {"#" + name for name in ids}
    return root


def of_patch(patch, **options):
    items = [
        item if isinstance(item, OtherText) else as_change(item, None, lambda name: None)
        for item in read_patch(patch.encode().splitlines(True))
    ]
    return parsed("".join(page(items, ViewOptions(**options))))


def patch_of(old, new, name="x"):
    return diff(old, new).unified(old_name=name, new_name=name)


def rows_of(root):
    """Return the class and the text, with its gutter, of everything in the grids of lines."""
    lines = (line for rows in root.all(".rows") for line in rows.children)
    return [(" ".join(line.classes), line.text) for line in lines if isinstance(line, Element)]


def test_content_and_names_stay_text():
    top = f"def {MARKUP}\n" + " 1\n" * 5
    root = parsed(diff(top + " a\n", top + f" {MARKUP}\n").html(new_name=MARKUP))
    assert root.text.count(MARKUP) == 4


def test_a_commits_message_and_subject_stay_text():
    message = f"commit {ID}\n\n    {MARKUP}\x07\n\n    \x1b[31m{MARKUP}\x1b[m\n"
    root = of_patch(f"\n{message}\n" + patch_of("a\n", "b\n") + "\n" + patch_of("a\n", "b\n"))
    assert root.texts("pre") == [f"commit {ID}\n\n    {MARKUP}^G\n\n    {MARKUP}"]
    assert root.one("title").text == MARKUP + "^G"
    assert root.one("h1").text == MARKUP + "^G 1 file changed+2 −2"


def test_controls_in_names_and_remarks_are_spelled_out():
    root = parsed(diff("a\n", "b\n").html(old_name="\x07", new_name="\x07"))
    assert root.one("summary").text == "^G+1 −1"
    (change,) = (
        as_change(each, None, None) for each in read_patch([b"Binary files a and b differ\n"])
    )
    change = change._replace(notes=(MARKUP + "\x07",))
    assert MARKUP + "^G" in parsed("".join(page([change], ViewOptions()))).one("p").text


def test_a_file_that_two_commits_change_counts_once():
    commit = f"commit {ID}\n\n    Fix it\n\n--- a/x\n+++ b/x\n@@ -1 +1 @@\n-a\n+b\n"
    assert "1 file changed" in run("--html", stdin=2 * commit.encode()).out


@pytest.mark.parametrize(
    ("header", "title"),
    [
        (f"commit {ID} (HEAD)\nAuthor: A\n\n    Fix it\n\n    Because.\n", "Fix it"),
        (f"\x1b[33mcommit {ID}\x1b[m\r\n\r\n    Fix it\r\n", "Fix it"),
        (f"commit {ID}\n\n    Fix it\n\ncommit {ID}\n\n    Old\n", "Fix it (and 1 more commit)"),
        (f"commit {ID}\ncommit {ID}\n\n    Old\n", "x: +2 −1"),
        (f"{ID[:7]} Fix it\n", "Fix it"),
        (f"From {ID} Mon\nSubject: [PATCH 1/2] Fix\n it\n\n{ID} broke it.\n", "Fix it"),
        (f"From {ID} Mon\nSubject: [PATCH] =?UTF-8?q?Caf=C3=A9?=\n\n", "Café"),
        (f"From {ID} Mon\n\n", "x: +2 −1"),
        (f"changeset:   3:{ID[:12]}\nuser:        A\nsummary:     Fix it\n\n", "Fix it"),
        ("r12 | a | 2024-01-01 | 1 line\n\nFix it\n", "x: +2 −1"),
        ("    Some text\n", "x: +2 −1"),
    ],
    ids=range(11),
)
def test_the_title_is_the_commits_subject(header, title):
    assert of_patch(header + patch_of("a\n", "b\nc\n")).one("title").text == title


def test_the_command_writes_a_page_that_is_whole_in_itself():
    source = run("--html", ROOT / "fixtures/old.py", ROOT / "fixtures/new.py").out
    root = parsed(source)
    assert all(map(root.all, [".keyword", ".moved-from", ".moved-to", ".added", "mark"]))
    assert not (root.values("src") or "url(" in source or "@import" in source)


def test_one_file_has_no_index():
    root = of_patch(patch_of("a\n", "a\nb\n"))
    assert root.one("h1").text == "1 file changed+1 −0" and not root.all("nav")
    assert root.one(".pydiffseq").classes == ["pydiffseq"] and not root.all("p")
    assert "open" in root.one("details").attributes


def test_several_files_get_an_index_with_counts_and_short_renames():
    rename = "diff --git a/d/a/f b/d/b/f\nrename from d/a/f\nrename to d/b/f\n"
    root = of_patch(patch_of("a\nb\n", "a\n", "<i>") + rename)
    titles = ["<i>+0 −1", "d/{a → b}/f"]
    assert root.texts("li") == root.texts("summary") == titles and root.all(".indexed")
    assert root.one("nav").values("href") == ["#file-1", "#file-2"] and root.all("#f1L2")
    assert root.one("title").text == "2 files: +0 −1" and root.texts("p")[0].startswith("renamed")


def test_no_differences():
    assert of_patch("").texts("p") == ["No differences."]
    root = parsed(diff("a\n", "a\n").html())
    assert root.texts("p") == ["No differences."] and root.one("h1").text == "0 files changed"


def test_two_panes_have_the_same_number_of_rows():
    root = of_patch(patch_of("gone\nsame\n\nx = 1\n", "same\n\nx = 2\nnew"))
    assert rows_of(root) == [
        ("old removed", "1 -gone"), ("", ""),
        ("old twin", "2  same"), ("old twin", "3  "), ("", "1  same"), ("", "2  "),
        ("old removed", "4 -x = 1"), ("old", ""), ("old", ""),
        ("added", "3 +x = 2"), ("added", "4 +new"), ("note", "  No newline at end of file"),
    ]  # fmt: skip
    assert [each.attributes["style"] for each in root.all(".two")] == [f"--rows:{n}" for n in "123"]
    assert root.values("id")[1:] == ["f1L1", "f1R1", "f1R2", "f1L4", "f1R3", "f1R4"]
    assert root.values("href") == ["#" + name for name in root.values("id")[1:]]
    assert root.texts("del") == ["gone", "x = 1"] and root.texts("mark") == ["1", "2", "new"]
    assert len(root.all("br")) == 2  # Without one, a copy would lose a blank line.
    # An old line can take the focus, and a screen reader skips the copies of context lines.
    focusable = [each for each in root.all("div") if "tabindex" in each.attributes]
    assert focusable == [each for each in root.all(".old") if each.tag == "div"]
    assert [each for each in root.all() if "aria-hidden" in each.attributes] == root.all(".twin")


def test_one_column_has_each_context_line_once():
    root = of_patch(patch_of("gone\nsame\n", "same\n\n\nnew\n"), unified=True)
    assert not root.all(".two") and len(root.all("ins")[0].all("br")) == 1
    assert rows_of(root) == [
        ("old removed", "1 -gone"), ("", "1  same"),
        ("added", "2 +"), ("added", "3 +"), ("added", "4 +new"),
    ]  # fmt: skip


def test_a_deleted_file_has_one_pane_whose_text_can_be_selected():
    assert rows_of(of_patch(patch_of("a\n", ""))) == [("removed", "1 -a")]


def test_each_pane_has_its_own_text_where_a_difference_is_ignored():
    root = parsed(diff("A\nb\n", "a\nc\n", ignore_case=True).html())
    assert rows_of(root)[:2] == [("old twin", "1  A"), ("", "1  a")]


def test_a_line_that_moved_is_linked_on_both_sides():
    block, rest = "a line that is long enough to be a move\n", "1\n2\n3\n"
    root = of_patch(patch_of(block + rest, rest + block))
    assert root.one("#f1L1").classes == ["old", "moved-from"] and root.one("#f1L1").all("del")
    assert root.one("#f1R4").classes == ["moved-to"] and root.one("#f1R4").all("ins")


def test_the_gutter_fits_the_numbers_and_signs():
    merge = "diff --cc x\n--- a/x\n+++ b/x\n@@@ -1 -1 +1 @@@\n- a\n -b\n++c\n"
    plain = "--- x\n+++ x\n@@ -100,2 +100,2 @@\n z\n-a\n+b\n"
    for patch, numbers, width in (merge, None, 6), (plain, None, 7), (plain, False, 4):
        root = of_patch(patch, line_numbers=numbers)
        assert root.one("details").attributes["style"] == f"--gutter:{width}ch"
    assert root.texts("a") == ["  ", "  ", " -", " +"] and len(root.values("href")) == 2


def test_a_merge_that_deletes_every_line():
    root = of_patch("diff --cc x\n--- a/x\n+++ b/x\n@@@ -1 -1 +0,0 @@@\n--a\n")
    assert root.texts("del") == ["a"]


def test_only_text_with_a_role_is_in_a_span():
    root = of_patch(patch_of("\nif a: 1\n", "\nif a: 2\n", "x.py"), syntax=True)
    spans = [(each.classes, each.text) for each in root.one("#f1R2").all("span")]
    assert spans == [(["keyword"], "if"), (["number"], "2")] and not root.one("#f1R1").all("span")


def test_the_summary_of_a_folded_file_stays_text():
    (parsed_file,) = read_patch(patch_of("a\n" * 9, "b\n" * 9, "go.sum").encode().splitlines(True))
    change = as_change(parsed_file, None, lambda name: None)._replace(notes=(MARKUP + "\x07",))
    root = parsed("".join(page([change], ViewOptions(fold=FOLD))))
    assert MARKUP + "^G" in root.one("summary").text


def test_a_hunk_has_a_heading_unless_it_is_at_the_top():
    hunks = "@@ -1 +1 @@\n-a\n+b\n@@ -9 +9 @@\n-c\n+d\n@@ -20 +20 @@ def f():\n-  e\n+  f\n"
    assert of_patch("--- x.py\n+++ x.py\n" + hunks).texts(".hunk") == ["⋯", "def f"]
    for numbers in "-1 +5", "-5 +1":
        assert of_patch(f"--- x\n+++ x\n@@ {numbers} @@\n-a\n+b\n").texts(".hunk") == ["⋯"]


@pytest.mark.parametrize(
    ("line", "style"),
    [
        ("a", None),
        ("  a", "--h:2"),
        ("\ta\tb", "--h:8"),
        ("  a\tb", None),
        (" " * 30 + "a", "--h:24"),
    ],
)
def test_wrapped_text_hangs_at_its_indentation_unless_tabs_would_move(line, style):
    assert of_patch(patch_of("", line + "\n")).one(".added").attributes.get("style") == style


def test_changed_whitespace_is_drawn_and_stays_whitespace():
    root = of_patch(patch_of("a b\nc d\n", "a b  \nc d\t\n"))
    assert root.texts(".space") == ["  "] and root.texts(".tab") == ["\t"]


def test_a_long_stretch_is_split_into_grids():
    root = of_patch(patch_of("", "a\n" * 401))
    assert [len(each.all("div")) for each in root.all(".rows")] == [400, 1]


def test_folds_are_closed_and_hold_their_lines():
    patch = (ROOT / "fixtures/rename.patch").read_text(encoding="utf-8")
    root = of_patch(patch.replace("client", "client\x07<i>"), fold=FOLD)
    assert root.one("main").children[1].classes == ["said"]
    assert root.all(".said")[0].one(".removed").one("mark").text == "cli"
    fold, lock = root.all(".folded")[0], root.one("#file-4")
    assert re.fullmatch(r"\d+ lines with repeated edits", fold.one("summary").text)
    assert "open" not in fold.attributes and "open" not in lock.attributes
    assert "a lock file" in lock.one("summary").text and not lock.all(".folded")
    assert sorted(root.texts("ins")) == sorted(
        of_patch(patch.replace("client", "client\x07<i>")).texts("ins")
    )


def test_a_table_is_drawn_by_field_above_its_lines():
    old = "id,<i>,c\n" + "".join(f"{n},{n}0,x\n" for n in range(9))
    root = parsed(
        diff(old, old.replace("30", "31")).html(new_name="a.csv", old_name="a.csv", fold=True)
    )
    table = root.all(".rows")[0]
    assert table.classes == ["rows"] and "<i>" in table.text and "31" in table.text
    assert root.one(".folded").texts("ins") == ["3,31,x"]


def test_only_the_changed_words_of_a_field_are_highlighted():
    old = "id,b,c\n" + "".join(f"{n},same word{n},x\n" for n in range(9))
    change = diff(old, old.replace("word3", "other"))
    table = parsed(change.html(new_name="a.csv", old_name="a.csv", fold=True)).all(".rows")[0]
    assert "same " in table.texts(".added")[-2:] and table.texts("mark") == ["word3", "other"]


def test_a_conflict_has_a_pane_for_each_side():
    sides = f"<<<<<<< {MARKUP}\x07\nsame\nours\n||||||| <b>\x07\nsame\n"
    sides += "=======\nsame\ntheirs\n>>>>>>> b\n"
    write("x", f"top\n{sides}end\n")
    change = ConflictFinder({}).in_file("x", limits=Limits(), encoding=None)
    for unified in False, True:
        root = parsed("".join(page([change], ViewOptions(unified=unified))))
        assert root.one("h1").text.startswith("1 file changed, with 1 conflict")
        assert root.texts(".hunk")[0].startswith("conflict") and root.texts(".hunk")[1:] == [""]
        assert MARKUP + "^G" in root.text and root.texts("ins") == ["ours", "theirs"]
        assert "(<b>^G)" in root.texts(".hunk")[0]
        assert root.text.count("same") == 2 and bool(root.all(".two")) != unified


def test_fragments_have_different_ids():
    pairs = ("a\n", "b\n"), ("a\n", "c\n"), ("c\n", "b\n")
    parts = [diff(*pair).html(fragment=True) for pair in pairs]
    root = parsed("".join(parts) + diff(*pairs[0]).html(fragment=True, new_name="other"))
    assert len(root.all("style")) == len(root.all("details")) == 4 and not root.all("html")


def test_a_notebook_gets_the_start_of_a_huge_diff():
    root = parsed(diff("", "some text\n" * 20_000)._repr_html_())
    shown = len(root.all("ins"))
    assert 400 < shown < 20_000 and f"Only the first {shown:,} lines" in root.one("p").text
    # The first grid is shown however long it is.
    assert len(parsed(diff("", ("a " * 900 + "\n") * 400)._repr_html_()).all("ins")) == 400


def test_every_rule_of_a_fragment_is_scoped():
    sheet = parsed(diff("a\n", "b\n").html(fragment=True, tabsize=3)).one("style").text
    selectors = re.findall(r"([^{}]+)\{", sheet)
    assert all(each.strip().startswith((".pydiffseq", "@")) for each in selectors)
    assert "--tab:3}" in sheet and "-webkit-user-select:none;user-select:none" in sheet
    assert set(re.findall(r"var\((--[\w-]+)\)", sheet)) - set(
        re.findall(r"(--[\w-]+):", sheet)
    ) == {
        "--gutter",
        "--rows",
    }
    for rule in ".keyword{color:var(--keyword)}", ".added mark{", "mark span{color:var(--strong)":
        assert rule in sheet


@pytest.mark.parametrize("theme", [*THEMES, "ansi", "dracula", "solarized-light"])
def test_the_pages_text_is_legible(theme):
    sheet = parsed(diff("a\n", "b\n").html(theme=theme)).one("style").text
    schemes = re.findall(r"\{color-scheme:(\w+);(.*?)\}", sheet)
    if theme in ("auto", "ansi"):
        assert [name for name, _ in schemes] == ["light", "dark"]
    else:
        assert [name for name, _ in schemes] == ["light" if "light" in theme else "dark"]
    for _, variables in schemes:
        found = re.findall(r"--([\w-]+):#(\w+)", variables.replace("#fff;", "#ffffff;"))
        color = {name: int(digits, 16) for name, digits in found}
        for kind in "removed", "added", "moved-from", "moved-to":
            pairs = [("strong", kind + "-emphasis"), (kind + "-sign", kind)]
            pairs += [
                (text, behind) for text in ("ink", "faint") for behind in (kind, "page", "bar")
            ]
            assert all(contrast(color[text], color[behind]) >= 4.5 for text, behind in pairs)
        assert len({color[role] for role in ("ink", "keyword", "faint", "added-sign")}) == 4
