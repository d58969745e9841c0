"""Turn changed files into rows, one commit at a time. Every view that draws lines starts here."""

from collections.abc import Iterable, Iterator, Sequence

from ..compare.model import FileChange, OtherText
from ..detail.files import analyse_files, in_batches
from .cells import Cells
from .options import ViewOptions
from .rows.lines import FileRows


def rows_of_commit(
    changes: Sequence[FileChange], options: ViewOptions, cells: Cells
) -> list[FileRows]:
    """Return the rows of each file of a commit, in order.

    The files are analysed together, so that moves between them are found. They are also folded
    together if `options.fold` names any kinds.
    """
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
    """Yield the rows of each file in a stream of commits, and the other text unchanged."""
    for batch in in_batches(items, options.moved, whole=bool(options.fold)):
        if isinstance(batch, OtherText):
            yield batch
            continue
        # Drop each file once it is drawn, because by then it holds its whole text in memory.
        pending = rows_of_commit(batch, options, cells)[::-1]
        batch.clear()
        while pending:
            yield pending.pop()
