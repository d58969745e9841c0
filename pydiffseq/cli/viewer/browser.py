"""What each key does, and what the status line says. This knows nothing of the toolkit."""

from collections.abc import Callable
from time import monotonic
from typing import NamedTuple

from ...text.graphemes import text_width
from ...views.limits import WHOLE_FILE
from ...views.titles import title
from ..output.terminal import view_for_width
from . import seeking
from .document import FileEntry
from .window import DOWN, TITLE, Position, Window

_CONTEXTS = 0, 1, 3, 6, 12, 25, 50, 100, WHOLE_FILE
# A change or a hit is shown with so many rows above it.
_LEAD_IN = 2
_HINT = "h: help"


class Job(NamedTuple):
    """Something that may take long, or wait for input."""

    steps: seeking.Steps
    arrive: Callable[[Position], None]
    failure: str  # what to say if no position comes
    follows_end: bool = False


class Browser:
    def __init__(self, window: Window, lines_view: str | None, widest: int | None) -> None:
        """With no `lines_view`, the width chooses between side by side and unified."""
        self.window, self.pages = window, window.pages
        self.message = ""
        self.job: Job | None = None
        self._lines_view, self._widest = lines_view, widest
        self._search_step = DOWN

    def resize(self, width: int, height: int) -> None:
        width, look = min(width, self._widest or width), self.pages.look
        self.window.height = height
        if width != look.width:
            view = "words" if look.view == "words" else self._lines_view or view_for_width(width)
            self.window.set_look(look._replace(width=width, view=view))

    def switch_layout(self) -> None:
        look = self.pages.look
        current = self._lines_view or view_for_width(look.width)
        self._lines_view = "unified" if current == "side_by_side" else "side_by_side"
        self.window.set_look(look._replace(view=self._lines_view))

    def switch_words(self) -> None:
        look = self.pages.look
        lines_view = self._lines_view or view_for_width(look.width)
        self.window.set_look(look._replace(view=lines_view if look.view == "words" else "words"))

    def change_context(self, step: int) -> None:
        entry = self.current_file()
        if entry is None or (now := self.pages.context_of(entry)) is None:
            self.message = "the rest of this file is not at hand"
            return
        beyond = [size for size in _CONTEXTS[::step] if (size - now) * step > 0]
        context = beyond[0] if beyond else now
        self.window.set_look(self.pages.look._replace(context=context))
        self.message = "the whole file" if context == WHOLE_FILE else f"context: {context}"

    def switch_fold(self) -> None:
        if (entry := self.current_file()) is not None:
            is_inside = entry == self.window.focus.entry
            self.pages.collapsed ^= {entry}
            if is_inside:
                self.window.show(Position(entry, 0, TITLE))

    def work(self, seconds: float) -> bool:
        """Go on with the job for about so long, or until it needs more input; then True."""
        job, until = self.job, monotonic() + seconds
        assert job
        for step in job.steps:
            if isinstance(step, Position):
                self.job = None
                job.arrive(step)
                return False
            if step == seeking.WAITING or monotonic() > until:
                return step == seeking.WAITING
        self.end_job(job.failure)
        return False

    def end_job(self, message: str) -> None:
        if self.job and self.job.follows_end:
            self.window.show_end()
        self.job, self.message = None, message

    def go_to_end(self) -> None:
        self.job = Job(seeking.to_end(self.pages.document), self.window.show, "", follows_end=True)

    def go_to_file(self, step: int) -> None:
        steps = seeking.next_file(self.pages, self.window.focus, step)
        self.job = Job(steps, self.window.show, "no more files")

    def go_to_commit(self, step: int) -> None:
        steps = seeking.next_commit(self.pages, self.window.focus, step)
        self.job = Job(steps, self.window.show, "no more commits")

    def go_to_change(self, step: int) -> None:
        steps = seeking.next_change(self.pages, self.window.focus, step)
        self.job = Job(steps, lambda at: self.window.show(at, _LEAD_IN), "no more changes")

    def search(self, text: str, step: int) -> None:
        """As in less, a new search takes in the top row, and no text repeats the last one."""
        self._search_step, start = step, self.window.focus
        if text:
            self.window.set_look(self.pages.look._replace(sought=seeking.pattern_for(text)))
            start = self.window.top._replace(item=self.window.top.item - step)
        self._seek_hit(start, step)

    def search_again(self, step: int) -> None:
        self._seek_hit(self.window.focus, step * self._search_step)

    def _seek_hit(self, start: Position, step: int) -> None:
        if not (sought := self.pages.look.sought):
            self.message = "type / to search"
            return
        steps = seeking.next_hit(self.pages, start, step, sought)
        failure = f"not found {'below' if step == DOWN else 'above'}"
        self.job = Job(steps, lambda at: self.window.show_hit(at, _LEAD_IN), failure)

    def current_file(self) -> int | None:
        """The file that has the focus; in a commit's message, its first file on the screen."""
        entries, focus = self.pages.document.entries, self.window.focus
        if focus.entry >= len(entries):
            return None
        below = (position.entry for position, _ in self.window.visible() if position > focus)
        for entry in focus.entry, *below:
            if entries[entry].commit is not entries[focus.entry].commit:
                break
            if isinstance(entries[entry], FileEntry):
                return entry
        return None

    def status(self, width: int, is_at_end: bool) -> str:
        """The commit's subject gives way first, and then the start of the file's name."""
        cells, document = self.pages.screen.cells, self.pages.document
        state = self.message or self._state(is_at_end)
        right = cells.safe(f"  {state}  {_HINT} " if state else f"  {_HINT} ")
        entry, file = self.window.focus.entry, self.current_file()
        commit = document.entries[entry].commit if entry < len(document.entries) else None
        name = "" if file is None else title(self.pages.change(file), cells.glyphs.arrow)
        start = f" {commit.name}" if commit else ""
        room = width - text_width(right) - len(start)
        name = _fitted(cells.safe(name and " " + name)[::-1], room, cells.glyphs.ellipsis)[::-1]
        subject = cells.safe(f"  {commit.subject}" if commit else "")
        left = start + name + _fitted(subject, room - text_width(name), cells.glyphs.ellipsis)
        return left + " " * (width - text_width(left + right)) + right

    def _state(self, is_at_end: bool) -> str:
        if self.job:
            return "reading; Ctrl-C stops" if self.job.follows_end else "searching; Ctrl-C stops"
        if is_at_end:
            return "(END)" if self.pages.document.is_complete else "waiting for input"
        return ""


def _fitted(text: str, width: int, ellipsis: str) -> str:
    if text_width(text) <= width:
        return text
    text = text[: max(0, width)]
    while text and text_width(text + ellipsis) > width:
        text = text[:-1]
    return text and text + ellipsis
