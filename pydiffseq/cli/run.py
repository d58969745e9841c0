"""Comparing each entry in turn, and keeping count for the exit status."""

from collections.abc import Iterable, Iterator

from ..engine.prepare import count_pairs
from ..engine.runs import UnsuitableInputError
from ..refine.report import Report, exact_report, readable_report, without_lines
from ..text.ignore import NOTHING
from ..text.reading import TooLargeError, read_pair
from .jobs import Entry, Job
from .output import Output
from .settings import Settings

SAME, DIFFERENT, TROUBLE = 0, 1, 2
# These count or carry bytes. The rest show decoded text.
_EXACT_VIEWS = ("patch", "brief", "stat")


class Run:
    def __init__(self, view: str, settings: Settings, output: Output) -> None:
        self._view, self._settings, self._output = view, settings, output
        self.status = SAME
        self.current = ""  # the files in hand, for a message

    def reports(self, entries: Iterable[Entry]) -> Iterator[Report]:
        """Trouble with one entry is reported, and the rest go on."""
        for entry in entries:
            if isinstance(entry, Job):
                self.current = f"{entry.old.name} and {entry.new.name}"
                self._output.begin(entry.new.name)
            try:
                if isinstance(entry, OSError):
                    raise entry
                report = self._compare(entry) if isinstance(entry, Job) else entry
            except OSError as error:
                self.fail(f"{_shown(error.filename, entry)}: {error.strerror}")
            except TooLargeError as error:
                flag = "--max-size" if error.unit == "bytes" else "--max-lines"
                self.fail(f"{_shown(error.name, entry)}: {error.cause}; {flag} raises the limit")
            except UnsuitableInputError as error:
                self.fail(f"{self.current}: {error}")
            else:
                if report.differs:
                    self.status = max(self.status, DIFFERENT)
                yield report

    def fail(self, message: str) -> None:
        self.status = TROUBLE
        self._output.complain(message)

    def _compare(self, job: Job) -> Report:
        settings, rules, encoding = self._settings, self._settings.rules, self._settings.encoding
        needs_lines = self._view != "brief" or rules.ignore != NOTHING or settings.explain
        contents = read_pair(
            job.old_location,
            job.new_location,
            settings.limits,
            encoding,
            settings.as_text,
            needs_lines,
        )
        if contents.binary or not needs_lines or (contents.same and not settings.explain):
            report = without_lines(job.old, job.new, contents)
        elif self._view in _EXACT_VIEWS:
            report = exact_report(job.old, job.new, contents, rules, encoding, raw=settings.as_text)
        else:
            report = readable_report(job.old, job.new, contents.old, contents.new, rules, encoding)
        if report.transcoded and report.comparison.differs and self._view == "patch":
            remark = (
                "UTF-16 or UTF-32 text is shown as UTF-8 and will not apply; -a gives the raw patch"
            )
            self._output.complain("; ".join([f"{self.current}: {remark}", *report.notes]))
        if settings.explain:
            self._output.complain(f"{self.current}: {_explanation(report)}")
        if job.notes or job.event:
            report = report._replace(
                notes=report.notes + job.notes, event=job.event, similarity=job.similarity
            )
        return report


def _shown(location: str, entry: Entry) -> str:
    """Under git, the repository's path rather than the temporary file's."""
    if isinstance(entry, Job) and entry.old.mode and location == entry.old_location:
        return entry.old.name
    if isinstance(entry, Job) and entry.new.mode and location == entry.new_location:
        return entry.new.name
    return location


def _explanation(report: Report) -> str:
    if report.binary:
        return "binary, compared byte by byte"
    old, new, _, method, minimal, _ = comparison = report.comparison
    pairs = count_pairs(report.rules.keys(old), report.rules.keys(new))
    edits = comparison.added + comparison.removed
    return (
        f"{len(old)} and {len(new)} lines, {pairs} match pairs, method {method}, {edits} edits, "
        + ("minimal" if minimal else "not proven minimal")
    )
