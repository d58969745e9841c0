import pytest
from browsing import edited
from running import write


@pytest.fixture
def pair():
    write("old.py", edited())
    write("new.py", edited(*range(10, 200, 20)))
    return "exec pydiffseq --browse old.py new.py"


@pytest.fixture
def history(git):
    """Three commits after the first, each of which changes two files in four places."""
    for number in range(4):
        for name in "alpha.py", "src/beta.py":
            write(name, edited(*range(10 + number, 200, 50)))
        git("add", ".")
        git("commit", "-qm", f"Change number {number}")
    git("config", "core.pager", "pydiffseq --browse")
    return "unset PAGER; git log -3 -p"
