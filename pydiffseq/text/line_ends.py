"""Count a file's line endings, and decide whether a view reports their change as one note."""

from typing import AnyStr, NamedTuple

# If up to this many line endings changed, they are shown as changed lines. More become one note.
_FEW_LINES = 3


class LineEnds(NamedTuple):
    """The number of line endings of each kind in a text."""

    lf: int
    crlf: int
    cr: int  # This is 0 if the text has any LF, since a lone CR is then just a control character.

    @classmethod
    def of(cls, text: AnyStr) -> "LineEnds":
        """Count the line endings in a text."""
        lf, cr = ("\n", "\r") if isinstance(text, str) else (b"\n", b"\r")
        lines = text.count(lf)
        if cr not in text:
            return cls(lines, 0, 0)
        crlf = text.count(cr + lf)
        return cls(lines - crlf, crlf, 0 if lines else text.count(cr))

    @property
    def style(self) -> str | None:
        """The kind of ending: "LF", "CRLF", "CR" or "mixed", or None if no line has one."""
        if self.lf and self.crlf:
            return "mixed"
        return "LF" if self.lf else "CRLF" if self.crlf else "CR" if self.cr else None

    def describe(self) -> str:
        """Return the style for a message, with counts if it is mixed, or "" if there is none."""
        return (
            f"mixed ({self.crlf} CRLF, {self.lf} LF)" if self.style == "mixed" else self.style or ""
        )

    def to_lf(self, text: str) -> str:
        """Return the text that was counted, with its line endings converted to LF."""
        return text.replace("\r" if self.cr else "\r\n", "\n")


def compare_whole(old: LineEnds, new: LineEnds) -> bool:
    """Return True if line endings should be compared for the whole file rather than by line.

    That is so unless one file mixes LF and CRLF. Even then it is so if the majority kind changed
    and more than a few lines were converted, or if the other file uses CR.
    """
    if "mixed" not in (old.style, new.style) or old.cr or new.cr:
        return True
    converted = (old.crlf > old.lf) != (new.crlf > new.lf)
    return converted and min(abs(old.crlf - new.crlf), abs(old.lf - new.lf)) > _FEW_LINES
