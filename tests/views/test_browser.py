"""The page, in a real Chromium."""

import os
import shutil
from pathlib import Path

import pytest
from running import ROOT, compare, run, write

from pydiffseq import diff

# Read before each test is given an environment of its own.
IS_REQUIRED = bool(os.environ.get("PYDIFFSEQ_NEEDS_BROWSER"))
OLD = "func f() {\n\tx := old(1)\n\ty := old(2)\n\n\tgone(a, b, c)\n\treturn\n}\n"
NEW = "func f() {\n\tx := new(1)\n\ty := new(2)\n\n\treturn\n\tcame(\t<b>)\n}\n"


@pytest.fixture(scope="module")
def browser():
    give_up = pytest.fail if IS_REQUIRED else pytest.skip
    try:
        from playwright.sync_api import Error, sync_playwright
    except ImportError:
        give_up("needs Playwright: pip install -e '.[browser]'")
    with sync_playwright() as playwright:
        try:
            chromium = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        except Error:
            give_up("needs Chromium: playwright install chromium")
        yield chromium
        chromium.close()


@pytest.fixture
def show(browser):
    """Return a function that opens a page's source in a window of some width."""
    context = browser.new_context(permissions=["clipboard-read", "clipboard-write"])

    def opened(source, width=1200, address=""):
        Path("page.html").write_text(source, encoding="utf-8")
        page = context.new_page()
        page.set_viewport_size({"width": width, "height": 800})
        page.goto(Path("page.html").absolute().as_uri() + address)
        return page

    yield opened
    context.close()


def box(page, selector):
    return page.locator(selector).first.bounding_box()


def copied(page, first, last):
    """Return the clipboard after a drag from the start of one line to the end of another."""
    start, stop = box(page, first), box(page, last)
    gutter = box(page, f"{first} > a")["width"]
    page.mouse.move(start["x"] + gutter + 8, start["y"] + 8)
    page.mouse.down()
    page.mouse.move(stop["x"] + stop["width"] - 20, stop["y"] + 8, steps=8)
    page.mouse.up()
    page.mouse.move(0, 0)
    page.keyboard.press("Control+C")
    return page.evaluate("navigator.clipboard.readText()")


def test_a_copy_is_one_sides_code(show):
    source = compare(OLD, NEW, "--html", suffix=".go").out
    assert copied(show(source), "#f1R1", "#f1R7").strip() == NEW.strip()
    assert copied(show(source), ".twin", ".rows:last-child .twin").strip() == OLD.strip()
    assert copied(show(source, 390), "#f1R1", "#f1R7").strip() == NEW.strip()


@pytest.mark.parametrize(("flags", "width"), [([], 390), (["-u"], 1600)])
def test_one_column_has_the_removed_lines_first(show, flags, width):
    page = show(compare(OLD, NEW, "--html", *flags).out, width)
    boxes = [box(page, f"#f1{line}") for line in ("R1", "L2", "L3", "R2", "R3")]
    assert [each["y"] for each in boxes] == sorted({each["y"] for each in boxes})
    assert all(each["width"] > 0.9 * width for each in boxes)
    assert page.evaluate("document.documentElement.scrollWidth") == width


def test_a_wide_page_has_two_panes_and_its_index_beside_them(show):
    patch = (ROOT / "fixtures/rename.patch").read_bytes()
    page = show(run("--html", stdin=patch).out, 1920, "#f3R17")
    old, new, index = (box(page, selector) for selector in ("#f3L17", ":target", "nav"))
    assert old["y"] == new["y"] and index["x"] < old["x"] < new["x"]
    assert 0 <= index["y"] < new["y"] < 800 < page.evaluate("scrollY") + new["y"]


@pytest.mark.parametrize("width", [1400, 1600, 1800])
def test_a_pane_holds_80_characters_before_the_index_gets_any_room(show, width):
    for side in "ab":
        write(f"{side}/long", f"{side * 80}\n")
        write(f"{side}/short", f"{side}\n")
    page = show(run("--html", "-r", "a", "b").out, width)
    assert box(page, "#f1L1")["y"] == box(page, "#f1R1")["y"]
    assert box(page, "#f1R1")["height"] == box(page, "#f2R1")["height"]


def test_printing_keeps_the_tints_and_covers_nothing(show):
    page = show(compare(OLD, NEW, "--html").out)
    page.emulate_media(media="print", color_scheme="dark")

    def style(selector, name):
        return page.locator(selector).first.evaluate(f"each => getComputedStyle(each).{name}")

    assert style("mark", "printColorAdjust") == "exact"
    assert style("summary", "position") == "static"
    assert style(".added", "backgroundColor") == "rgb(226, 249, 230)"


def test_a_fold_opens_with_a_click(show):
    page = show(run("--html", "--fold", stdin=(ROOT / "fixtures/rename.patch").read_bytes()).out)
    for line, fold in ("#f1R17", "6 lines with repeated edits"), ("#f4R2", "a lock file"):
        assert not page.locator(line).is_visible()
        page.get_by_text(fold).first.click()
        assert page.locator(line).is_visible()


def test_hostile_text_stays_text(show):
    text = "</p></details><img src=x onerror=\"document.title='run'\"><script>alert(1)</script>"
    old = "".join(f"call_{number}(plain)\n" for number in range(6))
    change = diff(old, old.replace("plain", text))
    page = show(change.html(new_name=text, fold=True))
    assert page.locator("img, script").count() == 0 and page.title() != "run"
    assert page.locator("#f1R1 ins").text_content() == f"call_0({text})"


def test_two_fragments_in_another_page(show):
    fragments = diff(OLD, NEW).html(fragment=True), diff("a\n", "b\n").html(fragment=True)
    page = show("<!DOCTYPE html><meta charset=utf-8><p id=own>text</p>" + "".join(fragments))
    names = page.eval_on_selector_all("[id]", "all => all.map(each => each.id)")
    assert len(names) == len(set(names)) > 10
    assert page.locator("#own").evaluate("own => getComputedStyle(own).padding") == "0px"
