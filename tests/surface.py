"""The public surface as lines of text. To pin a release: python tests/surface.py"""

import inspect
import json
import subprocess
import sys
from pathlib import Path

import pydiffseq
from pydiffseq import difflib
from pydiffseq.cli.arguments.options import OPTIONS

FIXTURES = Path(__file__).parent.parent / "fixtures"


def parameters(name, function):
    """Return a line for each parameter, so that adding one takes no line away."""
    yield name
    for place, parameter in enumerate(inspect.signature(function).parameters.values()):
        where = "keyword" if parameter.kind is parameter.KEYWORD_ONLY else place
        default = getattr(parameter.default, "__name__", repr(parameter.default))
        yield f"{name} {where} {parameter.name}" + (
            " required" if parameter.default is parameter.empty else f"={default}"
        )


def names(module):
    for name in module.__all__:
        value, name = getattr(module, name), f"{module.__name__}.{name}"
        if not inspect.isclass(value):
            yield from parameters(name, value)
        elif hasattr(value, "_fields"):
            yield f"{name} fields {' '.join(value._fields)}"
        elif module is difflib:
            yield name  # test_difflib.py holds its classes to the standard ones
        else:
            yield name
            for member, attribute in vars(value).items():
                if not member.startswith("_"):
                    path = f"{name}.{member}"
                    yield from parameters(path, attribute) if callable(attribute) else [path]


def flags():
    for option in OPTIONS:
        for flag in option.flags.split():
            yield f"flag {flag}" + " VALUE" * bool(option.value)
        if option.choices:
            yield from (f"flag {option.long}={choice}" for choice in option.choices())
        if option.negatable:
            yield f"flag --no-{option.long[2:]}"


def fields(value, path="json"):
    if isinstance(value, dict):
        for key, inner in value.items():
            yield f"{path}.{key} {type(inner).__name__}"
            yield from fields(inner, f"{path}.{key}")
    elif isinstance(value, list):
        for inner in value:
            yield from fields(inner, path)


# Between them and the sample files, these have every field that can be written.
MERGE = "Title\ndiff --cc x\n--- a/x\n+++ b/x\n@@@ -1 -1 +1 @@@\n--a\n++\u0430\nEnd\n"
CONFLICT = "<<<<<<< a\n1\n||||||| b\n2\n=======\n3\n>>>>>>> c\n"
MOVED = "--- x\n+++ x\n@@ -1 +0,0 @@\n-{0}\n@@ -9,0 +9 @@\n+  {0}\n".format("some moved words " * 2)


def json_objects():
    def written(*operands, patch=""):
        command = [sys.executable, "-m", "pydiffseq", "--json", *operands]
        done = subprocess.run(command, cwd=FIXTURES, capture_output=True, input=patch.encode())
        return json.loads(done.stdout)

    conflict = written("--conflicts", "-", patch=CONFLICT)
    return [written("old.py", "new.py"), written(patch=MERGE), written(patch=MOVED), conflict]


def surface():
    return {*names(pydiffseq), *names(difflib), *flags(), *fields(json_objects())}


if __name__ == "__main__":
    print(*sorted(surface()), sep="\n")
