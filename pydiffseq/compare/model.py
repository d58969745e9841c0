"""All there is to say about one pair of files: its changed lines, and what lines cannot show."""

from typing import Literal, NamedTuple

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
NO_LINES = Comparison((), (), [], "", True)
_KINDS: dict[str | None, FileKind] = {"120000": "symbolic link", "160000": "submodule"}


class File(NamedTuple):
    name: str
    exists: bool = True
    mode: str | None = None  # git's, in octal
    blob: str | None = None  # git's name for the contents
    encoding: str | None = None
    encoding_is_guessed: bool = False
    bom: bool = False
    line_ends: str | None = None

    @property
    def kind(self) -> FileKind:
        return _KINDS.get(self.mode, "file")


class Binary(NamedTuple):
    """Contents that were compared only as bytes."""

    differs: bool


class NotCompared(NamedTuple):
    """Contents that were not looked at, and the one line that says why."""

    status: Status
    message: str


class Relocation(NamedTuple):
    status: Literal["renamed", "copied"]
    similarity: str | None  # as git gives it


class OtherText(NamedTuple):
    """What stands between the files of a patch, as it came."""

    data: bytes
    problem: str | None = None  # why a hunk in it could not be read


# Stands where the input paused. Whatever is being held back should be shown now.
PAUSE = OtherText(b"")


class FileChange(NamedTuple):
    old: File
    new: File
    content: Comparison | PatchText | Binary | NotCompared = NO_LINES
    # Differences that no line shows, such as a new encoding or mode: one phrase each.
    notes: tuple[str, ...] = ()
    relocation: Relocation | None = None
    transcoded: bool = False  # the lines are UTF-8 made from UTF-16 or UTF-32
    rules: Rules = DEFAULT_RULES
    path: str | None = None  # the name within two trees
    margin: bytes = b""  # what `git log --graph` drew to the left of it
    language: str | None = None  # where the user named it
    location: str | None = None  # of the new file on disk, if it was read from there
    conflicts: Conflicts = ()  # that the new file holds
    unresolved: tuple[str, ...] = ()  # a phrase for each conflict that is not among those

    @property
    def name(self) -> str:
        """One name for the pair."""
        return self.path or (self.new if self.new.exists else self.old).name

    @property
    def lines(self) -> Comparison | PatchText:
        """The changed lines: none, unless the content is text."""
        return NO_LINES if isinstance(self.content, Binary | NotCompared) else self.content

    @property
    def mode_notes(self) -> tuple[str, ...]:
        old, new = self.old, self.new
        if not (old.exists and new.exists):
            return ("mode 100755",) if "100755" in (old.mode, new.mode) else ()
        if old.kind != new.kind:
            return (f"type changed from {old.kind} to {new.kind}",)
        return (f"mode changed from {old.mode} to {new.mode}",) if old.mode != new.mode else ()

    @property
    def status(self) -> Status:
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
        return self.status not in ("identical", "skipped")

    @property
    def phrases(self) -> list[str]:
        """What the content has to say in place of lines, and then the notes."""
        notes = [*self.unresolved, *self.notes, *self.mode_notes]
        if isinstance(self.content, NotCompared):
            return [self.content.message, *notes]
        if isinstance(self.content, Binary) and self.content.differs:
            return ["binary files differ", *notes]
        return notes
