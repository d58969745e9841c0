"""All there is to say about one pair of files: its changed lines, and what lines cannot show."""

from typing import Literal, NamedTuple

from .comparison import Comparison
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

NO_LINES = Comparison((), (), [], "", True)
_KINDS: dict[str | None, FileKind] = {"120000": "symbolic link", "160000": "submodule"}


class File(NamedTuple):
    name: str
    exists: bool = True
    mode: str | None = None  # git's, in octal
    blob: str | None = None  # git's name for the contents
    encoding: str | None = None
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


class FileChange(NamedTuple):
    old: File
    new: File
    content: Comparison | Binary | NotCompared = NO_LINES
    # Differences that no line shows, such as a new encoding or mode: one phrase each.
    notes: tuple[str, ...] = ()
    relocation: Relocation | None = None
    transcoded: bool = False  # the lines are UTF-8 made from UTF-16 or UTF-32
    rules: Rules = DEFAULT_RULES

    @property
    def lines(self) -> Comparison:
        """The changed lines: none, unless the content is text."""
        return NO_LINES if isinstance(self.content, Binary | NotCompared) else self.content

    @property
    def status(self) -> Status:
        if isinstance(self.content, NotCompared):
            return self.content.status
        if self.relocation:
            return self.relocation.status
        if self.old.exists != self.new.exists:
            return "added" if self.new.exists else "deleted"
        return "modified" if self.notes or self.content.differs else "identical"

    @property
    def differs(self) -> bool:
        return self.status not in ("identical", "skipped")

    @property
    def phrases(self) -> list[str]:
        """What the content has to say in place of lines, and then the notes."""
        if isinstance(self.content, NotCompared):
            return [self.content.message, *self.notes]
        if isinstance(self.content, Binary) and self.content.differs:
            return ["binary files differ", *self.notes]
        return list(self.notes)
