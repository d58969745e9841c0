"""Diff and Hunk: what a caller holds. Each format is imported when first asked for."""

from collections.abc import Sequence
from types import GenericAlias
from typing import TYPE_CHECKING, Any, AnyStr, Generic, NamedTuple, TypeVar

from ..compare.comparison import Comparison, opcodes
from ..compare.files import compare_files, for_patch
from ..compare.model import Binary, File, FileChange
from ..compare.rules import Rules
from ..text.tokens import as_text
from ..views.limits import (
    DEFAULT_WIDTH,
)
from ..views.options import ViewOptions
from .drawing import Kinds, checked_context, in_language, named, on_screen, view_options
from .items import WordKey, all_are, as_lines
from .public import public

if TYPE_CHECKING:
    import typing_extensions

    from .segments import Segment

    # With these defaults, Diff[str] still names a Diff of any items.
    _Old = typing_extensions.TypeVar("_Old", covariant=True, default=Any)
    _New = typing_extensions.TypeVar("_New", covariant=True, default=Any)
else:
    _Old, _New = TypeVar("_Old"), TypeVar("_New")

UNNAMED = FileChange(File("old"), File("new"))
# In characters. A notebook stores what it shows, and a browser is slow with more.
_MOST_IN_NOTEBOOK = 200_000


@public
class Hunk(NamedTuple):
    """Nearby changes and their context: old[old_start:old_stop] and new[new_start:new_stop]."""

    old_start: int
    old_stop: int
    new_start: int
    new_stop: int
    opcodes: list[tuple[str, int, int, int, int]]


class Inputs(NamedTuple):
    """What the compared items were made from."""

    unit: str
    texts: tuple[Any, Any] | None = None
    change: FileChange = UNNAMED
    encoding: str | None = None
    # Of files: their own bytes, where `texts` were made from them.
    files: tuple[bytes, bytes] | None = None


@public
class Diff(Generic[AnyStr, _Old, _New]):
    """The result of diff() or diff_files(). True when the inputs differ.

    Wherever a method takes `context`, None means the whole input.
    """

    __slots__ = ("_comparison", "_inputs", "_readable", "_rules")
    if not TYPE_CHECKING:
        __class_getitem__ = classmethod(GenericAlias)

    def __init__(self, _comparison: Comparison, _rules: Rules, _inputs: Inputs, /) -> None:
        """Private: call diff() or diff_files()."""
        self._comparison, self._rules, self._inputs = _comparison, _rules, _inputs
        self._readable: FileChange | None = None

    @property
    def old(self) -> Sequence[_Old]:
        """The old items, which opcodes index."""
        return self._comparison.old

    @property
    def new(self) -> Sequence[_New]:
        """The new items, which opcodes index."""
        return self._comparison.new

    @property
    def added(self) -> int:
        return self._comparison.added

    @property
    def removed(self) -> int:
        return self._comparison.removed

    @property
    def ratio(self) -> float:
        """The share of all items that did not change, from 0 to 1, as difflib defines it."""
        total = len(self.old) + len(self.new)
        return (total - self.added - self.removed) / total if total else float(not self)

    @property
    def minimal(self) -> bool:
        """Whether it is proven that no diff has fewer edits."""
        return self._comparison.minimal

    def __bool__(self) -> bool:
        inputs = self._inputs
        if self._comparison.differs or inputs.change.differs:
            return True
        # The same words may be spaced differently.
        is_spaced = inputs.unit == "word" and inputs.texts is not None and not self._rules.key
        return is_spaced and self._drawn().differs

    def __repr__(self) -> str:
        if isinstance(self._inputs.change.content, Binary):
            return f"<Diff of binary files: {'different' if self else 'identical'}>"
        return (
            f"<Diff of {len(self.old)} and {len(self.new)} {self._inputs.unit}s: "
            f"+{self.added} -{self.removed}{'' if self.minimal else ', not proven minimal'}>"
        )

    def opcodes(self) -> list[tuple[str, int, int, int, int]]:
        """(tag, i1, i2, j1, j2) for all of both sides, as difflib's get_opcodes() gives them."""
        return opcodes(self._comparison.changes, 0, 0, len(self._comparison.old))

    def segments(self, *, absorb: bool = True) -> "list[Segment]":
        """Both inputs, whole, in pieces. With `absorb`, chance matches become part of a change."""
        from .segments import in_own_bytes, item_segments, text_segments

        unit, texts, change, _, files = self._inputs
        if texts is None:
            return item_segments(self._comparison, absorb)
        segments = text_segments(*texts, self._comparison, unit, self._rules.ignore, absorb)
        if files and files != texts:
            encodings = (file.encoding or "utf-8" for file in (change.old, change.new))
            return in_own_bytes(segments, list(zip(files, encodings)))
        return segments

    def hunks(self, context: int | None = 3) -> list[Hunk]:
        """The changes in groups, with `context` unchanged items around each."""
        return [
            Hunk(i1, i2, j1, j2, opcodes(changes, i1, j1, i2))
            for (i1, i2, j1, j2), changes in self._comparison.groups(checked_context(context))
        ]

    def unified(
        self,
        *,
        context: int | None = 3,
        old_name: str | None = None,
        new_name: str | None = None,
        show_function: bool = False,
    ) -> AnyStr:
        """A unified patch, one item to a line: bytes if the input was bytes or files."""
        import re

        from ..patch.names import quote
        from ..patch.unified import C_FUNCTION, PatchOptions, file_header, unified_hunks
        from ..patch.write import file_patch

        unit, texts, change, _, files = self._inputs
        change = named(change, old_name, new_name)
        names = quote(change.old.name), quote(change.new.name)
        options = PatchOptions(checked_context(context), (re.compile(C_FUNCTION),) * show_function)
        lines = self._as_lines()
        first = next(iter(texts or self.old or self.new), "")
        result: Any
        if isinstance(change.content, Binary):
            result = b"".join(file_patch(change, *names, options))
        elif isinstance(first, bytes) and all_are(bytes, self._comparison):
            change = change._replace(content=lines)
            if files and unit == "line" and change.transcoded and change.differs:
                change = for_patch(change, *files, options.context)
            result = b"".join(file_patch(change, *names, options))
        else:
            hunks = "".join(unified_hunks(lines, options))
            result = hunks and file_header(*names) + hunks
        return result  # type: ignore[no-any-return]

    def side_by_side(
        self,
        *,
        context: int | None = 3,
        width: int = DEFAULT_WIDTH,
        color: bool = False,
        theme: str = "auto",
        language: str | None = None,
        tabsize: int = 8,
        old_name: str | None = None,
        new_name: str | None = None,
        marks: bool = False,
        fold: Kinds = False,
    ) -> str:
        """Two panes, as -y draws them; `marks` puts ^ under changes. Empty if nothing differs."""
        options = view_options(context, width, color, theme, tabsize, fold)._replace(marks=marks)
        change = in_language(named(self._drawn(), old_name, new_name), language)
        return on_screen(change, "side_by_side", options)

    def one_column(
        self,
        *,
        context: int | None = 3,
        width: int = DEFAULT_WIDTH,
        color: bool = False,
        theme: str = "auto",
        language: str | None = None,
        tabsize: int = 8,
        old_name: str | None = None,
        new_name: str | None = None,
        marks: bool = False,
        fold: Kinds = False,
    ) -> str:
        """Removed lines above added ones, as -u draws them on a terminal. Empty if nothing differs.

        This is for reading, and `marks` puts ^ under changes. unified() gives the patch.
        """
        options = view_options(context, width, color, theme, tabsize, fold)._replace(marks=marks)
        change = in_language(named(self._drawn(), old_name, new_name), language)
        return on_screen(change, "unified", options)

    def words(
        self,
        *,
        context: int | None = 3,
        width: int = DEFAULT_WIDTH,
        color: bool = False,
        theme: str = "auto",
        tabsize: int = 8,
        old_name: str | None = None,
        new_name: str | None = None,
    ) -> str:
        """The new text with changed words marked, as --words draws it. Empty if nothing differs."""
        options = view_options(context, width, color, theme, tabsize)._replace(syntax=False)
        return on_screen(named(self._drawn(), old_name, new_name), "words", options)

    def html(
        self,
        *,
        context: int | None = 3,
        theme: str = "auto",
        language: str | None = None,
        tabsize: int = 8,
        old_name: str | None = None,
        new_name: str | None = None,
        fragment: bool = False,
        fold: Kinds = False,
    ) -> str:
        """One self-contained page, as --html writes it; or a `fragment` for a page of your own."""
        from ..syntax.watchdog import watching
        from ..views.page import document

        options = view_options(context, DEFAULT_WIDTH, True, theme, tabsize, fold)
        change = in_language(named(self._drawn(), old_name, new_name), language)
        with watching():
            if fragment:
                return document.fragment(change, options)
            return "".join(document.page([change], options))

    def to_dict(self, *, context: int | None = 3) -> dict[str, Any]:
        """The object that --json writes."""
        from ..views.json_objects import as_data

        return as_data(self._drawn(), checked_context(context), moves=True)

    def _repr_html_(self) -> str:
        from ..syntax.watchdog import watching
        from ..views.page.document import fragment

        with watching():
            return fragment(self._drawn(), ViewOptions(syntax=True), _MOST_IN_NOTEBOOK)

    def _as_lines(self) -> Comparison:
        if self._inputs.unit == "line" and self._inputs.texts:
            return self._comparison
        return as_lines(self._comparison, self._inputs.unit, self._rules)

    def _drawn(self) -> FileChange:
        """What the views draw: a text decoded and by lines, or else the items as they stand."""
        if self._readable is None:
            self._readable = self._readable_change()
        return self._readable

    def _readable_change(self) -> FileChange:
        inputs, rules = self._inputs, self._rules._replace(key=None)
        key, change = self._rules.key, inputs.change
        if isinstance(change.content, Binary):
            return change
        if not inputs.texts or (key and inputs.unit == "line"):
            return self._items_as_text(rules)
        if not key:
            return self._by_lines(inputs.texts, rules)
        # The key is for words or characters, so the views apply it within each line.
        if not self._comparison.differs:
            return FileChange(change.old, change.new)
        word_key = WordKey(key, inputs.unit == "char", isinstance(inputs.texts[0], bytes))
        ignore = rules.ignore._replace(word_key=word_key)
        return self._by_lines(inputs.texts, rules._replace(ignore=ignore))

    def _items_as_text(self, rules: Rules) -> FileChange:
        """The changes as they were found, with each item as one line."""
        lines = self._as_lines()
        old, new = list(map(as_text, lines.old)), list(map(as_text, lines.new))
        return self._inputs.change._replace(content=lines._replace(old=old, new=new), rules=rules)

    def _by_lines(self, texts: tuple[Any, Any], rules: Rules) -> FileChange:
        """The two inputs decoded and compared afresh, as the command would."""
        change, encoding = self._inputs.change, self._inputs.encoding
        old_data, new_data = self._inputs.files or texts
        return compare_files(change.old, change.new, old_data, new_data, rules, "text", encoding)
