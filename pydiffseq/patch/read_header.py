"""Read the lines above a file's hunks, which give its names, modes and blob hashes."""

import re
from itertools import takewhile

from ..compare.model import File, Relocation
from ..text.tokens import as_text
from .names import ABSENT, unquote

_GIT_FIELD = re.compile(
    rb"(old mode|new mode|deleted file mode|new file mode|mode|(?:copy|rename) (?:from|to)"
    rb"|(?:dis)?similarity index|index) (.+)"
).fullmatch
_QUOTED = r'"(?:\\.|[^"\\])*"'
# How GNU diff -N and svn date a file that is absent.
_DATE_OF_ABSENT_FILE = (
    r"1970-01-01 \d\d:[034][05]:00\b|1969-12-31 \d\d:[034][05]:00\b|\(nonexistent\)|\(revision 0\)"
)


_ADDS_OR_DELETES = {"new file mode", "deleted file mode"}
# How the hash of git's empty blob starts, with SHA-1 and with SHA-256.
_EMPTY_BLOBS = ("e69de29bb2d1d6434b8b29ae775ad8c2e48c5391", "473a0f4c3be8a93681a267e3b1e9a7dcda11")


class Header:
    """What one file's header says. The reader feeds it the lines, without their line ends."""

    def __init__(self) -> None:
        self._fields: dict[str, str] = {}
        self._git_names: str | None = None
        self._labels: list[str] = []
        self.is_binary = False
        self.is_from_trees = False  # A `diff` line shows that two directories were compared.
        self.notes: list[str] = []  # What `git show --remerge-diff` says about the merge.

    def read_git_line(self, line: bytes) -> None:
        """Record the names in a `diff --git`, `diff --cc` or `diff --combined` line."""
        self._git_names = as_text(line.split(b" ", 2)[2])
        if not line.startswith(b"diff --git"):
            self._fields["combined"] = self._git_names

    def read_field(self, line: bytes) -> bool:
        """Record a line of git's header, such as `index ...`. Return False for any other."""
        if line.startswith(b"remerge "):
            self.notes.append(as_text(line.removeprefix(b"remerge ")))
            return True
        if found := _GIT_FIELD(line):
            self._fields[found[1].decode()] = as_text(found[2])
        return bool(found)

    def read_labels(self, old: bytes, new: bytes) -> None:
        """Record the text after `--- ` and after `+++ `."""
        self._labels = [as_text(old), as_text(new)]

    def read_binary_line(self, line: bytes) -> bool:
        """Record a line that reports a binary change. Return False if it is no such line."""
        if found := re.fullmatch(rb"Binary files? (?:(.+ and .+) )?differ", line):
            if not self._git_names and not found[1]:
                return False
            if not self._git_names:
                self._labels = list(_split_names(as_text(found[1]), " and "))
            self.is_binary = True
        elif self._git_names and re.match(rb"GIT binary patch|Binary file .* has changed", line):
            self.is_binary = True
        return self.is_binary

    @property
    def stands_alone(self) -> bool:
        """Return True if the header describes a change without any hunk, such as a rename."""
        events = "new mode", "new file mode", "deleted file mode", "rename to", "copy to"
        has_event = bool(self.notes) or any(map(self._fields.get, events))
        return self.is_binary or (has_event and not self._labels)

    @property
    def names_files(self) -> bool:
        """Return True if there is a header at all. Bare hunks have none."""
        return bool(self._git_names or self._labels)

    @property
    def is_combined(self) -> bool:
        """Return True for the header of a merge's combined diff."""
        return "combined" in self._fields

    @property
    def has_gits_prefix(self) -> bool:
        """Return True if this is git's header and its old name has the default prefix, `a/`."""
        return (self._git_names or "").startswith(("a/", '"a/'))

    @property
    def changes_contents(self) -> bool:
        """Return True if git's header says that the contents changed, so that hunks are due."""
        blobs = self._fields.get("index", "").partition(" ")[0].split("..")
        has_contents = any(blob.strip("0") and not _is_empty_blob(blob) for blob in blobs)
        is_partly_alike = self._fields.get("similarity index", "100%") != "100%"
        return (has_contents and blobs[0] != blobs[-1]) or is_partly_alike

    @property
    def may_be_whole(self) -> bool:
        """Return True if git's lines for this file could end here."""
        awaits_index = "index" not in self._fields and self._fields.keys() & _ADDS_OR_DELETES
        return self.stands_alone and not (self.changes_contents or awaits_index)

    @property
    def problem(self) -> str | None:
        """Return the error to report if no hunk follows, or None if this is not git's header."""
        return "a file's header has no hunk below it" if self._fields else None

    @property
    def relocation(self) -> Relocation | None:
        """Return the rename or copy that the header describes, or None."""
        similarity = self._fields.get("similarity index")
        if "rename to" in self._fields:
            return Relocation("renamed", similarity)
        return Relocation("copied", similarity) if "copy to" in self._fields else None

    def files(self, has_old_lines: bool, has_new_lines: bool) -> tuple[File, File]:
        """Return the old and the new file, with the names, modes and blobs that the header gives.

        The arguments say which sides have lines in the hunks. GNU diff dates an absent file 1970,
        but a file of that date that has lines does exist.
        """
        get = self._fields.get
        blobs, _, mode = get("index", "").partition(" ")
        old_blob, _, new_blob = blobs.partition("..")
        # A merge's own mode line reads "parent,parent..result".
        parents, _, result = get("mode", "").partition("..")
        modes = (
            (get("old mode") or get("deleted file mode") or parents or mode).partition(",")[0],
            get("new mode") or get("new file mode") or result or mode,
        )
        labels = [_split_label(label) for label in self._labels] or [("", ""), ("", "")]
        names = self._names(labels)

        def file(side: int, blob: str, field_if_absent: str, has_lines: bool) -> File:
            label, date = labels[side]
            is_dated_absent = not has_lines and re.match(_DATE_OF_ABSENT_FILE, date)
            exists = not (label == ABSENT or field_if_absent in self._fields or is_dated_absent)
            own_mode = modes[side] if exists else ""
            return File(names[side], exists, own_mode or None, blob if blob.strip("0") else None)

        old = file(0, old_blob, "new file mode", has_old_lines)
        return old, file(1, new_blob, "deleted file mode", has_new_lines)

    def _names(self, labels: list[tuple[str, str]]) -> tuple[str, str]:
        """Return the old and the new name, unquoted and without git's standard prefixes."""
        get = self._fields.get
        if name := get("combined"):
            return unquote(name), unquote(name)
        if to := get("rename to") or get("copy to"):
            return unquote(get("rename from") or get("copy from") or to), unquote(to)
        old, new = (name for name, _ in labels)
        if self._git_names and {old, new} & {"", ABSENT}:
            old, new = _split_names(self._git_names, " ")
        if ABSENT in (old, new):
            name = re.sub("^[ab]/", "", new if old == ABSENT else old)
            return name, name
        # Git's own prefixes: a and b, or with diff.mnemonicPrefix one of c, i, o, w, 1 and 2.
        prefixes = "[abciow12]/" if self._git_names else "[ab]/"
        if old[:1] != new[:1] and re.match(prefixes, old) and re.match(prefixes, new):
            return old[2:], new[2:]
        return old, new

    def unprefixed_path(self, old: str, new: str) -> str | None:
        """Return the one path behind two names that seem to have custom prefixes, or None.

        `old` and `new` are the names from `files`. Git says so when it renames a file, so `old/x`
        and `new/x` are probably `x` under `diff.srcPrefix` and `diff.dstPrefix`. That is a guess:
        `git diff --no-index --no-prefix old/x new/x` writes the same header.
        """
        # Names that differ from those in the `diff --git` line have already lost their prefixes.
        if old == new or self.relocation or (old, new) != _split_names(self._git_names or "", " "):
            return None
        return _behind_prefixes(old, new) or None


def _behind_prefixes(old: str, new: str) -> str:
    """Return the longest path that both names end in, or "" if there is none.

    The path starts at the start of a name, or after a slash or a colon.
    """
    old_parts, new_parts = (re.split("(?<=[/:])", name)[::-1] for name in (old, new))
    shared = takewhile(lambda pair: pair[0] == pair[1], zip(old_parts, new_parts))
    return "".join(reversed([part for part, _ in shared]))


def _split_label(label: str) -> tuple[str, str]:
    """Split the text of a `---` or `+++` line into the name, and the date or revision after it."""
    if found := re.match(rf"({_QUOTED})\s*(.*)", label):
        return unquote(found[1]), found[2]
    name, tab, date = label.partition("\t")
    if not tab and (found := re.search(r" \d{4}-\d\d-\d\d \d\d:\d\d.*", label)):
        return label[: found.start()].rstrip(), found[0][1:]
    return name, date


def _split_names(names: str, separator: str) -> tuple[str, str]:
    """Split a text into two names at `separator`, which either name may also contain.

    Quotes decide if there are any. Otherwise the split is the one at which the two names end in the
    longest common path.
    """
    if found := re.fullmatch(rf'({_QUOTED}){separator}(.+)|([^"]+){separator}({_QUOTED})', names):
        return unquote(found[1] or found[3]), unquote(found[2] or found[4])

    def likeness(halves: tuple[str, str]) -> int:
        return len(names) if ABSENT in halves else len(_behind_prefixes(*halves))

    gaps = re.finditer(f"(?={separator})", names)
    halves = [(names[: gap.start()], names[gap.start() + len(separator) :]) for gap in gaps]
    return max(halves, key=likeness, default=(names, names))


def _is_empty_blob(name: str) -> bool:
    """Return True if this full or abbreviated hash is that of git's empty blob."""
    return any(empty.startswith(name[: len(empty)]) for empty in _EMPTY_BLOBS)
