"""Drawing a stream of files, and the text between them, for a terminal."""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain, groupby
from typing import TYPE_CHECKING, Any, Protocol, TypeVar

from ...compare.hunks import TextHunk
from ...compare.model import FileChange, OtherText
from ...detail.files import in_batches
from ..commits import rows_of_commit
from ..options import ViewOptions
from ..other_text import sanitize
from ..rows.lines import FileRows
from ..titles import has_title
from .choice import gap_above, options_for_analysis, renderer_for
from .commit_headers import CommitHeaders
from .painter import Painter
from .screen import Screen, StyledRow

if TYPE_CHECKING:
    from ...patch.read import ParsedFile

_Item = FileChange | OtherText
_File = TypeVar("_File", bound="FileChange | ParsedFile")
_Task = TypeVar("_Task")
_Result = TypeVar("_Result")

_SIZE_OF_HEADER = 100


class TaskMap(Protocol):
    """Yields the results of `function` for each task in order, perhaps using other processes."""

    def __call__(
        self,
        function: Callable[[_Task], Iterable[_Result]],
        tasks: Iterable[_Task],
        size_of: Callable[[_Task], int],
    ) -> Iterator[_Result]: ...


class _FileStart:
    """Precedes the rows of a file. It lets the gap above the file be chosen after they are drawn.

    That gap is the only part of a commit's drawing that depends on what came before the commit.
    """

    def __init__(self, gaps: dict[bool | None, str], has_title: bool) -> None:
        self.gaps = gaps  # keyed by `above_has_title`, as `gap_above` takes it
        self.has_title = has_title


def _map_in_turn(
    function: Callable[[_Task], Iterable[_Result]],
    tasks: Iterable[_Task],
    size_of: Callable[[_Task], int],
) -> Iterator[_Result]:
    return chain.from_iterable(map(function, tasks))


def draw_files(
    items: Iterable[_File | OtherText],
    view: str,
    options: ViewOptions,
    follows_another: bool = False,
    decode: Callable[[list[_File]], Iterable[FileChange]] | None = None,
    map_commits: TaskMap = _map_in_turn,
    map_files: TaskMap = _map_in_turn,
) -> Iterator[str]:
    """Yield the painted rows of each file, and the text between the files as it came.

    The files are `FileChange`s, or a patch's files together with the `decode` that converts them.
    `follows_another` says that an earlier run drew a file just above. The two maps decide where
    the commits, and the files within one commit, are drawn.
    """
    screen, painter = Screen(options), Painter(options)
    analysing = options_for_analysis(view, options)

    def draw_file(rows: FileRows) -> Iterator[_FileStart | str]:
        renderer = renderer_for(view, rows, screen)

        def paint(styled: Iterable[StyledRow]) -> Iterator[str]:
            margin = renderer.screen.margin
            return map(painter.row, map(margin.__add__, styled) if margin else styled)

        gaps = {above: "".join(paint(gap_above(rows, above))) for above in (None, False, True)}
        yield _FileStart(gaps, has_title(rows.file.change))
        yield from paint(renderer.draw())

    def draw_commit(batch: list[Any] | OtherText) -> Iterable[_FileStart | str | OtherText]:
        if isinstance(batch, OtherText):
            return [batch]
        changes = list(decode(batch)) if decode else batch
        # A file holds its whole text once it is drawn, so nothing may keep it after that.
        files = dict(enumerate(rows_of_commit(changes, analysing, screen.cells)))
        batch.clear()
        return map_files(
            lambda index: draw_file(files.pop(index)),
            range(len(files)),
            lambda index: _size_of_file(each.hunk for each in files[index].file.hunks),
        )

    def size_of_commit(batch: list[_File] | OtherText) -> int:
        if isinstance(batch, OtherText):
            return 0
        return sum(_size_of_file(file.lines.hunks(analysing.context)) for file in batch)

    headers = CommitHeaders(screen)
    above_has_title = True if follows_another else None
    batches = in_batches(items, analysing.moved, whole=bool(analysing.fold))
    for piece in map_commits(draw_commit, batches, size_of_commit):
        if isinstance(piece, str):
            yield piece
        elif isinstance(piece, _FileStart):
            yield piece.gaps[above_has_title]
            above_has_title = piece.has_title
        elif piece.data:
            yield sanitize(headers.emphasized(piece.data), screen.cells, bool(options.theme))
            above_has_title = None


def _size_of_file(hunks: Iterable[TextHunk]) -> int:
    """Return about how many bytes a file with these hunks takes in a patch."""
    return _SIZE_OF_HEADER + sum(sum(map(len, chain(hunk.old, hunk.new))) for hunk in hunks)


def draw_stats(items: Iterable[_Item], options: ViewOptions, totals: bool) -> Iterator[str]:
    """Yield a histogram for each run of files, such as a commit's, and the text between them."""
    from .stat import stat

    screen, painter = Screen(options), Painter(options)
    for is_text, group in groupby(items, lambda item: isinstance(item, OtherText)):
        if is_text:
            texts = (item.data for item in group if isinstance(item, OtherText))
            yield from (sanitize(text, screen.cells, bool(options.theme)) for text in texts)
        else:
            changes = (item for item in group if isinstance(item, FileChange))
            yield from map(painter.row, stat(changes, screen, totals))
