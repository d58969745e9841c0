"""Imports point one way, and nothing that was released goes away."""

import ast
import re
from graphlib import TopologicalSorter
from importlib.util import resolve_name

from running import ROOT
from surface import surface

# A folder may import from itself and from the ranks before its own. "" is the package's root.
RANKS = [
    ("text", "engine"),
    ("place", "syntax"),
    ("compare",),
    ("patch", "detail"),
    ("tables",),
    ("fold",),
    ("views",),
    ("_library", "cli"),
    ("_pytest_plugin",),
    ("",),
]
RANK = {folder: rank for rank, folders in enumerate(RANKS) for folder in folders}
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts): path
    for path in (ROOT / "pydiffseq").rglob("*.py")
}


def imported_by(module):
    """Return the package's modules that this one imports, at its top or inside a function."""
    found = set()
    for node in ast.walk(ast.parse(MODULES[module].read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            base = resolve_name("." * node.level + (node.module or ""), module.rpartition(".")[0])
            found |= {base, *(f"{base}.{alias.name}" for alias in node.names)}
        elif isinstance(node, ast.Import):
            found |= {alias.name for alias in node.names}
    return found & MODULES.keys()


def folder(module):
    return module.split(".")[1] if module.count(".") > 1 else ""


def test_imports_point_one_way():
    backward = [
        (module, other)
        for module in MODULES
        for other in imported_by(module)
        if folder(other) != folder(module) and RANK[folder(other)] >= RANK[folder(module)]
    ]
    assert backward == []


def test_no_imports_form_a_cycle():
    order = TopologicalSorter({module: imported_by(module) for module in MODULES}).static_order()
    assert set(order) == MODULES.keys()


def test_the_choice_of_a_diff_cannot_depend_on_a_clock_or_on_chance():
    pattern = re.compile(r"^ *(import|from) (time|datetime|signal|threading|random)\b", re.M)
    deciding = [name for name in MODULES if folder(name) in ("engine", "place", "compare")]
    sources = {name: MODULES[name].read_text(encoding="utf-8") for name in deciding}
    assert sources and [name for name, source in sources.items() if pattern.search(source)] == []


def test_the_released_surface_is_still_there():
    released = set((ROOT / "fixtures/released_surface.txt").read_text().splitlines())
    present = surface()
    assert released - present == set()
    newly_required = {line for line in present - released if line.endswith(" required")}
    assert {line.split()[0] for line in newly_required} & released == set()
