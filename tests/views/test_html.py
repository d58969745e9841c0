"""The page."""

import re
from html.parser import HTMLParser

from running import ROOT, compare, run, write

from pydiffseq import diff

MARKUP = "</td><script>alert('x')</script>&amp;\""


class Page(HTMLParser):
    def __init__(self, source):
        super().__init__()
        self.tags, self.attributes, self.text = set(), [], ""
        self.feed(source)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.attributes += attributes

    def handle_data(self, data):
        self.text += data

    def values(self, name):
        return [value for key, value in self.attributes if key == name]


def test_content_and_names_stay_text():
    top = f"def {MARKUP}\n" + " 1\n" * 5
    source = diff(top + " a\n", top + f" {MARKUP}\n").html(new_name=MARKUP)
    page = Page(source)
    assert "script" not in page.tags and page.text.count(MARKUP) == 4


def test_the_page_is_whole_in_itself():
    source = run("--html", ROOT / "fixtures/old.py", ROOT / "fixtures/new.py").out
    page = Page(source)
    assert {"keyword", "moved-from", "moved-to", "added"} <= set(
        " ".join(page.values("class")).split()
    )
    assert "mark" in page.tags and "prefers-color-scheme:dark" in source
    assert not (page.values("src") or "url(" in source or "@import" in source)
    assert set(page.values("href")) <= {"#" + name for name in page.values("id")}


def test_several_files_get_an_index():
    for name in "a/<i>", "a/2", "b/3":
        write(name, "x\n")
    page = Page(run("--html", "-N", "a", "b").out)
    assert sorted(page.values("href")) == sorted("#" + name for name in page.values("id"))
    assert page.values("href")[:3] == ["#file-1", "#file-2", "#file-3"] and "<i>" in page.text


def test_the_page_has_totals_and_files_that_fold():
    page = compare("a\n", "b\nc\n", "--html").out
    assert re.search("<title>.*\\+2 −1</title>", page)
    assert "<details open" in page and "<script" not in page
