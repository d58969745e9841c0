"""Git commands that fail, and git commands that a forked worker inherits."""

import os

import pytest
from running import posix_only, write

from pydiffseq.cli.git.plumbing import Blobs, Git, GitError


def stored(git, data):
    return git("hash-object", "-w", "--stdin", input=data).decode().strip()


def test_a_failure_is_not_an_empty_list(git):
    assert Git(os.environ, "ls-files", "-z").names() == []
    write(".git/index", b"corrupt" * 9)
    assert Git(os.environ, "ls-files", "-z").answer() is None
    with pytest.raises(GitError, match="index file corrupt"):
        Git(os.environ, "ls-files", "-z").names()
    with pytest.raises(GitError, match="on PATH"):
        Git({"PATH": ""}, "ls-files", "-z").names()


def test_a_blob_that_is_missing_or_too_large_does_not_disturb_the_next(git):
    small, large = stored(git, b"small"), stored(git, bytes(5 << 20))
    tree = git("write-tree").decode().strip()
    names = "abcdef0", small, large, small[:7], tree, "HEAD", small
    found = list(map(Blobs(os.environ).read, names))
    assert found == [None, b"small", None, b"small", None, None, b"small"]


@posix_only("fork")
@pytest.mark.filterwarnings("ignore:.*fork")
def test_a_forked_worker_leaves_its_parents_git_alone(git):
    small, large = stored(git, b"small"), stored(git, bytes(5 << 20))
    blobs = Blobs(os.environ)
    assert blobs.read(small) == b"small"
    if not (worker := os.fork()):
        try:
            # Refusing a large blob ends the git process, which must not be the parent's.
            os._exit([blobs.read(large), blobs.read(small)] != [None, b"small"])
        finally:
            os._exit(2)
    assert os.waitpid(worker, 0)[1] == 0
    assert blobs.read(small) == b"small"
