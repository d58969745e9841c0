"""The actions behind the viewer's keys. This module does not depend on prompt_toolkit."""

from collections.abc import Callable
from time import monotonic
from typing import NamedTuple

from ...views.limits import FOLD_KINDS, WHOLE_FILE
from ..output.terminal import view_for_width
from . import seeking
from .document import Document, FileEntry
from .window import DOWN, TITLE, Position, Window

_CONTEXTS = 0, 1, 3, 6, 12, 25, 50, 100, WHOLE_FILE
# The number of rows that are kept above a change or a match that was jumped to.
_LEAD_IN = 2


class Job(NamedTuple):
    """A search or a jump that may take a long time, or have to wait for input."""

    steps: seeking.Steps
    arrive: Callable[[Position], None]
    failure: str  # The message to show if no position is found.
    follows_end: bool = False
    is_loading: bool = False  # Nothing is worth drawing until the job is done.


class Browser:
    """Carries out the reader's commands on a window, with at most one job running at a time."""

    def __init__(
        self,
        window: Window,
        lines_view: str | None,
        widest: int | None,
        read_again: Callable[[], Document] | None,
    ) -> None:
        """Set up the commands for this window.

        `lines_view` is "side_by_side" or "unified" if the user chose one, and None to let the width
        decide. `widest` is the value of `--width`. `read_again` is None for piped input.
        """
        self.read_again = read_again
        self._fold = window.pages.look.fold or frozenset(FOLD_KINDS)  # The kinds that Z turns on.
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

    def switch_panes(self) -> None:
        """Force two panes or one column on every file: whichever the current file does not have."""
        look, entry = self.pages.look, self.current_file()
        has_panes = (self._lines_view or view_for_width(look.width)) == "side_by_side"
        if look.chooses_panes and entry is not None and self.pages.replaces_panes(entry):
            has_panes = False
        self._lines_view = "unified" if has_panes else "side_by_side"
        self.window.set_look(look._replace(view=self._lines_view, chooses_panes=False))

    def switch_words(self) -> None:
        look = self.pages.look
        lines_view = self._lines_view or view_for_width(look.width)
        self.window.set_look(look._replace(view=lines_view if look.view == "words" else "words"))

    def change_context(self, step: int) -> None:
        """Show more (`step` 1) or fewer (`step` -1) lines of context."""
        entry = self.current_file()
        if entry is None or (now := self.pages.context_of(entry)) is None:
            self.message = "the rest of this file is not at hand"
            return
        beyond = [size for size in _CONTEXTS[::step] if (size - now) * step > 0]
        context = beyond[0] if beyond else now
        self.window.set_look(self.pages.look._replace(context=context))
        self.message = "the whole file" if context == WHOLE_FILE else f"context: {context}"

    def switch_folding(self) -> None:
        look = self.pages.look
        self.window.set_look(look._replace(fold=frozenset() if look.fold else self._fold))
        self.message = "folding is off" if look.fold else "folding is on"

    def open_or_close(self) -> None:
        """Open the first fold on the screen, along with the other folds of its file.

        If there is none, close the folds of the first file on the screen that was opened. Failing
        that too, collapse the current file to its title. A collapsed current file is expanded.
        """
        pages, window, current = self.pages, self.window, self.current_file()
        on_screen = [position for position, _ in window.visible()]
        fold = next((at for at in on_screen if window.item_at(at).shown.is_fold), None)
        opened = next((at.entry for at in on_screen if at.entry in pages.opened), None)
        if current in pages.collapsed:
            pages.collapsed.remove(current)
        elif fold:
            window.open_fold(fold)
        elif opened is not None:
            window.keeping_place(lambda: pages.switch_opened(opened))
        elif current is not None:
            pages.collapsed.add(current)
            if current == window.focus.entry:
                window.show(Position(current, 0, TITLE))

    def reload(self) -> None:
        """Read the files again, and return to the same line of the same file."""
        if not self.read_again:
            self.message = "piped input cannot be read again"
            return
        entry, place = self.current_file(), self.window.place
        name = "" if entry is None else self.pages.change(entry).name

        def arrive(at: Position) -> None:
            self.window.show(at)
            if place and self.pages.change(at.entry).name == name:
                self.window.show_place(place._replace(entry=at.entry))

        self.pages.load(self.read_again())
        self.window.show(Position(0))
        self.job = Job(
            seeking.same_file(self.pages, name, entry or 0),
            arrive,
            "nothing is left",
            is_loading=True,
        )

    def work(self, seconds: float) -> bool:
        """Run the job for about this many seconds. Returns True if it stopped to wait for input."""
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
        """Go to the next match, counting the top row. Empty text repeats the last search."""
        self._search_step = step
        if text:
            self.window.set_look(self.pages.look._replace(sought=seeking.pattern_for(text)))
        self._seek_hit(step, is_new=bool(text))

    def search_again(self, step: int) -> None:
        self._seek_hit(step * self._search_step, is_new=False)

    def _seek_hit(self, step: int, is_new: bool) -> None:
        """Start a job that finds the next match. A new search may match in the top row itself."""
        if not (sought := self.pages.look.sought):
            self.message = "type / to search"
            return
        # Opening a file moves its rows, so the one that we start from is opened first.
        entry = self.current_file()
        if entry is not None and self.pages.hides(entry, sought):
            self.window.keeping_place(lambda: self.pages.switch_opened(entry))
        top = self.window.top
        start = top._replace(row=top.row - step) if is_new else self.window.focus
        steps = seeking.next_hit(self.pages, start, step, sought)
        failure = f"not found {'below' if step == DOWN else 'above'}"
        self.job = Job(steps, lambda at: self.window.show(at, _LEAD_IN), failure)

    def current_file(self) -> int | None:
        """Return the index of the entry of the file that has the focus.

        Within a commit's message, that is the commit's first file on the screen. Returns None if
        there is no such file.
        """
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
