"""Imports point one way, and nothing that was released goes away."""

import ast
from importlib.util import resolve_name

from running import ROOT
from surface import surface

# A folder may import from itself and from the ranks before its own. "" is the library.
RANKS = [("text", "engine"), ("place",), ("compare",), ("patch", "detail"), ("views",), ("", "cli")]
RANK = {folder: rank for rank, folders in enumerate(RANKS) for folder in folders}


def imports():
    """(file, its folder, the imported folder) for each import within the package."""
    for path in (ROOT / "pydiffseq").rglob("*.py"):
        package = path.relative_to(ROOT).parent.parts
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom):
                module = resolve_name("." * node.level + (node.module or ""), ".".join(package))
                targets = [f"{module}.{alias.name}" for alias in node.names]
            else:
                targets = [alias.name for alias in node.names] if type(node) is ast.Import else []
            for target in targets:
                top, folder, *_ = f"{target}.".split(".")
                if top == "pydiffseq" and folder != "__version__":
                    yield path.name, "".join(package[1:]), folder if folder in RANK else ""


def test_imports_point_one_way():
    crossing = [(name, own, other) for name, own, other in imports() if own != other]
    backward = [found for found in crossing if RANK[found[2]] >= RANK[found[1]]]
    assert backward == [("__main__.py", "", "cli")]


def test_the_released_surface_is_still_there():
    released = set((ROOT / "fixtures/released_surface.txt").read_text().splitlines())
    present = surface()
    assert released - present == set()
    newly_required = {line for line in present - released if line.endswith(" required")}
    assert {line.split()[0] for line in newly_required} & released == set()
