"""FileChange, which describes one pair of files: its changed lines, and what lines cannot show."""

from typing import Literal, NamedTuple

from ..text.encodings import WIDE_NAMES, describe
from .comparison import Comparison
from .hunks import Conflicts, PatchText
from .rules import DEFAULT_RULES, Rules

Status = Literal[
    "identical",
    "modified",
    "added",
    "deleted",
    "renamed",
    "copied",
    "unmerged",
    "incomparable",
    "skipped",
]
FileKind = Literal["file", "symbolic link", "submodule"]

# The note on a file of which a patch has only the header, as from `git diff -D`.
LEFT_OUT = "its lines are left out of the patch"
# The note on a file whose patch ends too soon, as from `git show | head`.
CUT_SHORT = "the patch seems to be cut short"
NO_LINES = Comparison((), (), [], "", True)
_KINDS: dict[str | None, FileKind] = {"120000": "symbolic link", "160000": "submodule"}


class File(NamedTuple):
    """One side of a change. `bom` says whether it starts with a byte-order mark."""

    name: str
    exists: bool = True
    mode: str | None = None  # Git's file mode, in octal.
    blob: str | None = None  # Git's hash of the contents.
    encoding: str | None = None
    encoding_is_guessed: bool = False
    bom: bool = False
    line_ends: str | None = None

    @property
    def kind(self) -> FileKind:
        """Return what git's mode says this is. Without a mode, it is a regular file."""
        return _KINDS.get(self.mode, "file")


class Binary(NamedTuple):
    """Contents that were compared only as bytes."""

    differs: bool


class NotCompared(NamedTuple):
    """Contents that were not compared, with a one-line message that says why."""

    status: Status
    message: str


class Relocation(NamedTuple):
    """A rename or a copy that git detected."""

    status: Literal["renamed", "copied"]
    similarity: str | None  # As git prints it, such as "90%".


class OtherText(NamedTuple):
    """A line of a patch that belongs to no file, such as part of a commit's message."""

    data: bytes
    problem: str | None = None  # Why the diff that starts at this line could not be read.


# Marks a pause in the input. Whatever is being held back should be shown now.
PAUSE = OtherText(b"")


class FileChange(NamedTuple):
    """Everything that is known about the difference between an old and a new file."""

    old: File
    new: File
    content: Comparison | PatchText | Binary | NotCompared = NO_LINES
    # Differences that no line shows, such as a new encoding or mode: one phrase each.
    notes: tuple[str, ...] = ()
    relocation: Relocation | None = None
    transcoded: bool = False  # The lines were converted from UTF-16 or UTF-32 to UTF-8.
    rules: Rules = DEFAULT_RULES
    path: str | None = None  # The one path of both files, relative to their trees.
    margin: bytes = b""  # What `git log --graph` drew to the left of the diff.
    language: str | None = None  # The language for syntax colour, if the user named one.
    location: str | None = None  # The new file's path on disk, if it was read from there.
    conflicts: Conflicts = ()  # The merge conflicts in the new file.
    unresolved: tuple[str, ...] = ()  # A description of each conflict that cannot be drawn.

    @property
    def name(self) -> str:
        """Return the pair's shared path, or else the new name, or for a deletion the old one."""
        return self.path or (self.new if self.new.exists else self.old).name

    @property
    def lines(self) -> Comparison | PatchText:
        """Return the changed text, or an empty comparison for binary or uncompared files."""
        return NO_LINES if isinstance(self.content, Binary | NotCompared) else self.content

    @property
    def mode_notes(self) -> tuple[str, ...]:
        """Return a phrase for a change of type or mode, or for an executable added or deleted."""
        old, new = self.old, self.new
        if not (old.exists and new.exists):
            return ("mode 100755",) if "100755" in (old.mode, new.mode) else ()
        if old.kind != new.kind:
            return (f"type changed from {old.kind} to {new.kind}",)
        return (f"mode changed from {old.mode} to {new.mode}",) if old.mode != new.mode else ()

    @property
    def status(self) -> Status:
        """Return the one word that sums up the change, as JSON reports it."""
        if isinstance(self.content, NotCompared):
            return self.content.status
        if self.unresolved:
            return "unmerged"
        if self.relocation:
            return self.relocation.status
        if self.old.exists != self.new.exists:
            return "added" if self.new.exists else "deleted"
        if self.conflicts and not self.content.differs:
            return "unmerged"
        differs = self.notes or self.content.differs or self.old.mode != self.new.mode
        return "modified" if differs else "identical"

    @property
    def differs(self) -> bool:
        """Return True if the pair counts as a difference for the exit status."""
        return self.status not in ("identical", "skipped")

    @property
    def phrases(self) -> list[str]:
        """Return a phrase for each fact that no line shows, such as "binary files differ"."""
        notes = [*self.unresolved, *self.notes, *self.mode_notes]
        if isinstance(self.content, NotCompared):
            return [self.content.message, *notes]
        if isinstance(self.content, Binary) and self.content.differs:
            return ["binary files differ", *notes]
        return notes


def encoding_notes(old: File, new: File, old_data: bytes, new_data: bytes) -> tuple[str, ...]:
    """Return a note that the encoding changed, or an empty tuple if it did not.

    ASCII text is valid in every 8-bit encoding, and an empty file in every encoding, so neither
    counts as a change.
    """
    was, now = describe(old.encoding, old.bom), describe(new.encoding, new.bom)
    if was == now or not (old_data and new_data):
        return ()
    is_8_bit = not any(f.bom or (f.encoding or "").startswith(WIDE_NAMES) for f in (old, new))
    if is_8_bit and (old_data.isascii() or new_data.isascii()):
        return ()
    return (f"encoding changed from {was} to {now}",)
