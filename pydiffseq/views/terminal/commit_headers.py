"""Making the start of each commit in a log stand out more than the titles of its files."""

import re

from ...patch.names import COMMIT_START
from ...text.escapes import INVERSE, RESET, uncolored
from ...text.graphemes import text_width
from ...text.tokens import as_bytes, as_text, split_lines, without_end
from .painter import Painter
from .screen import Screen

_BOLD = "\x1b[1m"
# The line of a commit's header that holds its subject, in git's log, a mail and Mercurial's log.
SUBJECT_LINE = r"[| ]*(?:    |Subject: |summary: +)(\S.*)"


class CommitHeaders:
    """Adds styles to the text between the files of a log, which it must be given in order.

    A commit's id is drawn in inverse video, the rest of that row is filled with a double rule, and
    the subject is made bold. The line still starts with git's own text, so that searches such as
    `/^commit` work. The result is not yet safe to show: pass it to `other_text.sanitize`.
    """

    def __init__(self, screen: Screen) -> None:
        self._screen = screen
        self._title_color = Painter(screen.options).escape("context", "title")
        self._awaits_subject = False

    def emphasized(self, data: bytes) -> bytes:
        """Return these whole lines with styles added, or unchanged if the options want none."""
        if not self._screen.options.emphasizes_commits:
            return data
        return b"".join(as_bytes(self._emphasized_line(line)) for line in split_lines(data))

    def _emphasized_line(self, data: bytes) -> str:
        """Return the decoded line, with styles if it starts a commit or is its subject."""
        line, bare = as_text(data), without_end(as_text(uncolored(data)))
        if start := re.match(COMMIT_START, bare):
            *_, prefix, commit_id, _ = start.groups("")
            # With no prefix such as "commit ", this is `--oneline`, which has no subject line.
            self._awaits_subject = bool(prefix)
            return self._first_line(line, bare, prefix + commit_id)
        if self._awaits_subject and (subject := re.match(SUBJECT_LINE, bare)):
            self._awaits_subject = False
            return line.replace(subject[1], _BOLD + subject[1] + RESET, 1)
        return line

    def _first_line(self, line: str, bare: str, label: str) -> str:
        """Return a commit's first line with `label` inverted, and a rule to the screen's edge."""
        screen, text = self._screen, without_end(line)
        styled = text.replace(label, self._title_color + INVERSE + label + RESET, 1)
        room = screen.options.width - text_width(screen.cells.safe(bare.expandtabs())) - 1
        if room > 0:
            styled += f"{RESET} {self._title_color}{screen.glyphs.double_rule * room}{RESET}"
        return styled + line[len(text) :]
