"""The words that introduce a pair of files, in every view."""

from ..refine.report import Report


def title(report: Report, arrow: str) -> str:
    old, new = report.old, report.new
    if old.exists != new.exists:
        return new.name if new.exists else old.name
    return new.name if old.name == new.name else f"{old.name} {arrow} {new.name}"


def remarks(report: Report) -> list[str]:
    """What happened to the file that its lines do not show, as one line or none."""
    if report.message:
        return [report.message]
    status, notes = report.status, list(report.notes)
    if status in ("added", "deleted"):
        empty = not (report.binary or report.comparison.changes)
        kind = (report.new if report.new.exists else report.old).kind
        notes.insert(0, f"empty {kind} {status}" if empty else f"{kind} {status}")
    elif status in ("renamed", "copied"):
        notes.insert(0, status)
    elif report.old.kind == report.new.kind != "file":
        notes.insert(0, f"{report.new.kind} changed")
    elif notes and not report.binary and not report.comparison.differs:
        notes.append("no change to the text")
    return ["; ".join(notes)] if notes else []
