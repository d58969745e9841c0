"""A file's line ends, and when the views set them aside."""

from typing import AnyStr, NamedTuple

# Up to this many lines whose end changed are shown as lines; more become one note.
_FEW_LINES = 3


class LineEnds(NamedTuple):
    lf: int
    crlf: int
    cr: int  # counted only where there is no LF: elsewhere a CR is a control character

    @classmethod
    def of(cls, text: AnyStr) -> "LineEnds":
        lf, cr = ("\n", "\r") if isinstance(text, str) else (b"\n", b"\r")
        lines = text.count(lf)
        if cr not in text:
            return cls(lines, 0, 0)
        crlf = text.count(cr + lf)
        return cls(lines - crlf, crlf, 0 if lines else text.count(cr))

    @property
    def style(self) -> str | None:
        """LF, CRLF, CR or mixed; None where no line ends."""
        if self.lf and self.crlf:
            return "mixed"
        return "LF" if self.lf else "CRLF" if self.crlf else "CR" if self.cr else None

    def describe(self) -> str:
        return (
            f"mixed ({self.crlf} CRLF, {self.lf} LF)" if self.style == "mixed" else self.style or ""
        )

    def to_lf(self, text: str) -> str:
        return text.replace("\r" if self.cr else "\r\n", "\n")


def compare_whole(old: LineEnds, new: LineEnds) -> bool:
    """Whether line ends are a property of the two files, rather than of single lines."""
    if "mixed" not in (old.style, new.style) or old.cr or new.cr:
        return True
    converted = (old.crlf > old.lf) != (new.crlf > new.lf)
    return converted and min(abs(old.crlf - new.crlf), abs(old.lf - new.lf)) > _FEW_LINES
