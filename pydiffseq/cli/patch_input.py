"""Drawing a patch that comes on standard input, or in the one file that is named."""

import os
import re
from collections.abc import Iterator, Mapping
from functools import partial
from itertools import islice

from ..compare.model import FileChange, OtherText
from ..patch.as_change import as_change
from ..patch.read import ParsedFile, read_patch
from ..text.escapes import SGR_BYTES
from ..text.tokens import as_bytes
from .git.plumbing import Blobs
from .output.terminal import Terminal
from .patch_source import PatchSource, lines_of, transcoded
from .render import LINE_VIEWS, look_ahead, render, watched
from .run import Run
from .settings import Settings

# The views that draw each file as it comes. The others are not changed by the pace of the input.
_DRAWN_AS_READ = (*LINE_VIEWS, "color_only")
_UNMERGED = b"* Unmerged path "


def holds_patch(path: str) -> bool:
    """Return True if `path` is a regular file that contains the diff of at least one file."""
    if not os.path.isfile(path):
        return False
    chunks = PatchSource(path, lambda descriptor, seconds: True, reports_pauses=False).chunks()
    return any(isinstance(item, ParsedFile) for item in read_patch(lines_of(transcoded(chunks))))


def show_patch(path: str | None, settings: Settings, environment: Mapping[str, str]) -> int:
    """Draw the patch at `path`, or on standard input if it is None, and return the exit status."""
    terminal = Terminal(settings, environment, reads_patch=True)
    run = Run(terminal)
    run.current = path or "standard input"
    run.write(partial(_render_patch, path, terminal, settings, run))
    return run.status


def _render_patch(
    path: str | None, terminal: Terminal, settings: Settings, run: Run
) -> Iterator[str | bytes]:
    """Yield the chosen view of the patch, as it is read.

    If Ctrl-C ended the input, this raises KeyboardInterrupt once all that was read has been shown.
    """
    environment = terminal.environment
    source = PatchSource(path, run.output.wait_for_input, terminal.view in _DRAWN_AS_READ)
    blobs = Blobs(environment)
    chunks = _inspecting_first(source.chunks(), terminal, blobs)
    if terminal.view == "patch":
        yield from chunks
    elif terminal.view == "color_only":
        yield from _color_only(chunks, terminal, settings, blobs)
    else:
        items = _with_unmerged_paths(read_patch(lines_of(transcoded(chunks))), environment)
        decode = partial(change_of, settings=settings, blobs=blobs, environment=environment)
        yield from render(
            items,
            terminal,
            settings,
            "patch",
            run.parallel,
            decode=decode,
            is_ready=source.is_ready,
        )
    if source.is_interrupted:
        run.output.flush()
        raise KeyboardInterrupt


def _inspecting_first(chunks: Iterator[bytes], terminal: Terminal, blobs: Blobs) -> Iterator[bytes]:
    """Yield the chunks, after using the first to prepare for drawing.

    This records in `terminal` whether the input is coloured. An escape that belongs to a file's
    text follows the diff's sign, so one at the start of a line, or right after a log's graph, must
    be git's. If the patch names blobs, git is started now, to be ready once the views are loaded.
    """
    for chunk in islice(chunks, 1):
        terminal.input_is_colored = bool(re.search(rb"(?m)^(?:[*|] )*%b" % SGR_BYTES, chunk))
        if terminal.view in _DRAWN_AS_READ and b"index " in chunk:
            blobs.start()
        yield chunk
    yield from chunks


def _with_unmerged_paths(
    items: Iterator[ParsedFile | OtherText], environment: Mapping[str, str]
) -> Iterator[ParsedFile | FileChange | OtherText]:
    """Yield the items, replacing each `* Unmerged path` line with that file's conflict.

    The line stays if git's index says nothing of the path.
    """
    finder = None
    for item in items:
        change = None
        if isinstance(item, OtherText) and item.data.startswith(_UNMERGED):
            from .merge.finder import ConflictFinder

            finder = finder or ConflictFinder(environment)
            change = finder.for_unmerged_line(os.fsdecode(item.data[len(_UNMERGED) : -1]))
        yield change or item


def change_of(
    parsed: ParsedFile, settings: Settings, blobs: Blobs, environment: Mapping[str, str]
) -> FileChange:
    """Return a patch's file as a decoded change, with its conflicts if it is part of a merge.

    JSON reports names and context as the patch gives them. The views correct both.
    """
    is_json = settings.view == "json"
    if not is_json:
        parsed = _without_custom_prefixes(parsed, environment)
    change = as_change(parsed, settings.encoding, blobs.read, keeps_context=is_json)
    change = change._replace(language=settings.language)
    if not (parsed.header.is_combined or (parsed.hunks and parsed.hunks[0].merge)):
        return change
    from .merge.finder import ConflictFinder

    return ConflictFinder(environment).in_combined_diff(change)


def _without_custom_prefixes(parsed: ParsedFile, environment: Mapping[str, str]) -> ParsedFile:
    """Return the file with names such as `old/x` and `new/x` shortened to `x`.

    Names that are both on disk are kept, since they come from `git diff --no-index --no-prefix`.
    """
    old, new = parsed.old, parsed.new
    path = parsed.header.unprefixed_path(old.name, new.name)
    # Git may have moved us to the top of the repository, and drops the slash of an absolute path.
    folders = "", environment.get("GIT_PREFIX", ""), "/"
    if not path or all(
        any(os.path.lexists(folder + file.name) for folder in folders)
        for file in (old, new)
        if file.exists
    ):
        return parsed
    return parsed._replace(old=old._replace(name=path), new=new._replace(name=path))


def _color_only(
    chunks: Iterator[bytes], terminal: Terminal, settings: Settings, blobs: Blobs
) -> Iterator[bytes]:
    """Yield the patch line for line with only its colours changed, as `git add -p` requires."""
    from ..detail.files import analyse_file
    from ..views.other_text import sanitize
    from ..views.terminal.color_only import color_only
    from ..views.terminal.screen import Screen

    items, options = look_ahead(read_patch(lines_of(chunks)), terminal)
    screen = Screen(options)
    for item in watched(items, options):
        if isinstance(item, OtherText):
            yield as_bytes(sanitize(item.data, screen.cells, bool(options.theme)))
        else:
            change = as_change(item, None, blobs.read, exact=True)
            change = change._replace(language=settings.language)
            file = analyse_file(change, options.context, options.moved, keeps_signs=True)
            yield from color_only(item, file, screen)
