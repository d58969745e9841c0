"""Each view over a stream of reports."""

import os
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..refine.report import File, Report
from ..render.git_patch import git_patch, plain_header
from ..render.look import Look
from ..render.patch import ABSENT, file_patch, label, quote
from ..text.tokens import as_bytes, as_text
from .settings import Settings


class Occasion(NamedTuple):
    git: bool
    trees: bool
    follows_another: bool  # git has called us for an earlier file


def render(
    view: str, reports: Iterable[Report], look: Look, settings: Settings, occasion: Occasion
) -> Iterator[str | bytes]:
    # A program that asks about one pair gets an answer even if it is "identical".
    keep_identical = settings.report_identical or (view in ("json", "html") and not occasion.trees)
    reports = (report for report in reports if keep_identical or report.status != "identical")
    if view == "patch":
        return _patch(reports, settings, occasion)
    if view == "brief":
        return (os.fsencode(_one_line(report) + "\n") for report in reports)
    if view == "json":
        return _json(reports, look)
    if view == "html":
        from ..render.html import page

        return page(reports, look)
    return _screen(view, reports, look, occasion)


def _one_line(report: Report) -> str:
    verdict = "differ" if report.differs else "are identical"
    return (
        report.message or f"Files {label(report.old.name)} and {label(report.new.name)} {verdict}"
    )


def _patch(reports: Iterable[Report], settings: Settings, occasion: Occasion) -> Iterator[bytes]:
    after_empty = False
    for report in reports:
        if report.message or not report.differs:
            yield os.fsencode(_one_line(report) + "\n")
            continue
        old, new = _as_stored(report.old), _as_stored(report.new)
        if occasion.git:
            yield from git_patch(
                report._replace(old=old, new=new), settings.context, settings.show_function
            )
            continue
        names = [quote(old.name), quote(new.name)]
        is_empty = old.exists != new.exists and not (report.notes or report.comparison.changes)
        # patch takes a hunk for an empty file's own until it meets another git header.
        if is_empty or (after_empty and report.comparison.differs):
            yield as_bytes(plain_header(report, *names))
            after_empty = is_empty
        elif occasion.trees and report.comparison.differs:
            yield as_bytes("diff -u {} {}\n".format(*names))
        for side, file in enumerate((old, new)):
            if side < len(settings.labels):
                names[side] = label(file.name)
            elif not file.exists:
                names[side] = ABSENT
        yield from file_patch(report, names[0], names[1], settings.context, settings.show_function)


def _as_stored(file: File) -> File:
    """With the name that turns back into the file system's bytes, whatever the locale."""
    return file if file.name.isascii() else file._replace(name=as_text(os.fsencode(file.name)))


def _json(reports: Iterable[Report], look: Look) -> Iterator[bytes]:
    import json

    from ..render.data import as_data

    for report in reports:
        data = as_data(report, look.context, look.moves)
        yield json.dumps(data, separators=(",", ":")).encode() + b"\n"


def _screen(view: str, reports: Iterable[Report], look: Look, occasion: Occasion) -> Iterator[str]:
    from ..render.screen import Screen

    screen = Screen(look)
    if view == "stat":
        from ..render.stat import stat

        yield from stat(reports, screen, totals=not occasion.git)
        return
    if view == "words":
        from ..render.words import words as draw
    elif view == "unified":
        from ..render.unified import unified as draw
    else:
        from ..render.side_by_side import side_by_side as draw
    after_file, after_anything = occasion.follows_another, occasion.follows_another
    for report in reports:
        is_file = report.differs and not report.message
        if after_file or (is_file and after_anything):
            yield "\n"
        yield from draw(report, screen) if is_file else screen.say(_one_line(report))
        after_file, after_anything = is_file, True
