"""From files to their rows, a commit at a time: the one way that every view of lines takes."""

from collections.abc import Iterable, Iterator, Sequence

from ..compare.model import FileChange, OtherText
from ..detail.files import analyse_files, in_batches
from .cells import Cells
from .options import ViewOptions
from .rows.lines import FileRows


def rows_of_commit(
    changes: Sequence[FileChange], options: ViewOptions, cells: Cells
) -> list[FileRows]:
    """The rows of files that are analysed together, and folded together if that is asked for."""
    if not options.fold:
        files = analyse_files(changes, options.context, options.moved)
        return [FileRows(file, options, cells) for file in files]
    from ..fold.commit import fold_commit
    from .rows.folds import rows_of_folded_commit

    ask = options.attributes_of if "generated" in options.fold else None
    attributes = ask(changes) if ask else [None] * len(changes)
    folded = fold_commit(changes, options.fold, options.context, options.moved, attributes)
    return rows_of_folded_commit(folded, options, cells)


def rows_of_stream(
    items: Iterable[FileChange | OtherText], options: ViewOptions, cells: Cells
) -> Iterator[FileRows | OtherText]:
    """The rows of each file, and the other text as it came."""
    for batch in in_batches(items, options.moved, whole=bool(options.fold)):
        if isinstance(batch, OtherText):
            yield batch
            continue
        # Each file is let go once it is drawn, since by then it holds its whole text.
        pending = rows_of_commit(batch, options, cells)[::-1]
        batch.clear()
        while pending:
            yield pending.pop()
