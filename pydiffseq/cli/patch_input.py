"""A patch on standard input."""

import codecs
import os
import re
from collections.abc import Iterator, Mapping
from itertools import chain

from ..compare.model import FileChange, OtherText
from ..patch.as_change import as_change
from ..patch.read import MAX_LINE, read_patch
from ..text.encodings import marked_wide_encoding
from ..text.tokens import as_bytes, split_lines
from .git.blobs import Blobs
from .output.terminal import Terminal
from .output.writer import Output
from .render import render
from .settings import Settings

_CHUNK = 1 << 16


def render_patch(
    terminal: Terminal, settings: Settings, output: Output, environment: Mapping[str, str]
) -> Iterator[str | bytes]:
    chunks = _chunks(output)
    if terminal.view == "patch":
        return chunks
    blobs = Blobs(environment)
    if terminal.view == "color_only":
        return _color_only(chunks, terminal, blobs)
    chunks = _transcoded(chunks)
    if terminal.view not in ("stat", "json"):
        chunks = _asking_ahead(chunks, blobs)
    return render(_items(chunks, settings, blobs), terminal, settings, "patch")


def _asking_ahead(chunks: Iterator[bytes], blobs: Blobs) -> Iterator[bytes]:
    """Git finds the old sides of the files to come while we draw. This is only a hint."""
    for chunk in chunks:
        for name in re.findall(rb"index ([0-9a-f]+)\.\.[0-9a-f]+ 100\S{3,9}\n\S{0,9}--- ", chunk):
            blobs.ask(name.decode())
        yield chunk


def _items(
    chunks: Iterator[bytes], settings: Settings, blobs: Blobs
) -> Iterator[FileChange | OtherText]:
    for item in read_patch(_lines(chunks)):
        yield (
            item if isinstance(item, OtherText) else as_change(item, settings.encoding, blobs.read)
        )


def _color_only(chunks: Iterator[bytes], terminal: Terminal, blobs: Blobs) -> Iterator[bytes]:
    from ..detail.files import analyse_file
    from ..views.other_text import sanitize
    from ..views.terminal.color_only import color_only
    from ..views.terminal.screen import Screen

    screen = Screen(terminal.view_options())
    options = screen.options
    for item in read_patch(_lines(chunks)):
        if isinstance(item, OtherText):
            yield as_bytes(sanitize(item.data, screen.cells, bool(options.theme)))
        else:
            change = as_change(item, None, blobs.read, exact=True)
            file = analyse_file(change, options.context, options.moves, keeps_signs=True)
            yield from color_only(item, file, screen)


def _chunks(output: Output) -> Iterator[bytes]:
    while True:
        output.wait_for_input(0)
        try:
            chunk = os.read(0, _CHUNK)
        except OSError as error:
            raise OSError(error.errno, error.strerror, "standard input") from None
        if not chunk:
            return
        yield chunk


def _transcoded(chunks: Iterator[bytes]) -> Iterator[bytes]:
    """Windows PowerShell saves `git diff > x.patch` as UTF-16."""
    head = b""
    while len(head) < len(codecs.BOM_UTF32) and (chunk := next(chunks, b"")):
        head += chunk
    chunks = chain(filter(None, [head]), chunks)
    if encoding := marked_wide_encoding(head):
        chunks = map(str.encode, codecs.iterdecode(chunks, encoding, "backslashreplace"))
    yield from chunks


def _lines(chunks: Iterator[bytes]) -> Iterator[bytes]:
    """A line past the limit comes in pieces of that size, wherever the chunks happen to end."""
    rest = bytearray()
    for chunk in chunks:
        lines = split_lines(chunk)
        rest += lines[0]
        while len(rest) > MAX_LINE:
            yield bytes(rest[:MAX_LINE])
            del rest[:MAX_LINE]
        if rest.endswith(b"\n"):
            lines[0] = bytes(rest)
            rest = bytearray(b"" if chunk.endswith(b"\n") else lines.pop())
            yield from lines
    if rest:
        yield bytes(rest)
