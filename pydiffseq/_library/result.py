"""The Diff and Hunk classes. The code for each output format is imported on first use."""

import re
from collections.abc import Sequence
from types import GenericAlias
from typing import TYPE_CHECKING, Any, AnyStr, Generic, NamedTuple, TypeVar

from ..compare.comparison import Comparison, opcodes
from ..compare.files import compare_files, for_patch
from ..compare.model import Binary, File, FileChange
from ..compare.rules import Rules
from ..text.tokens import as_text
from ..views.limits import DEFAULT_WIDTH
from ..views.options import ViewOptions
from . import exported
from .drawing import Kinds, checked_context, in_language, named, on_screen, view_options
from .item_lines import WordKey, all_are, as_lines

if TYPE_CHECKING:
    import typing_extensions

    from .segments import Segment

    # With these defaults, Diff[str] still names a Diff of any items.
    _Old = typing_extensions.TypeVar("_Old", covariant=True, default=Any)
    _New = typing_extensions.TypeVar("_New", covariant=True, default=Any)
else:
    _Old, _New = TypeVar("_Old"), TypeVar("_New")

UNNAMED = FileChange(File("old"), File("new"))
# In characters. A notebook saves what it shows, and a browser is slow with more than this.
_MOST_IN_NOTEBOOK = 200_000


@exported
class Hunk(NamedTuple):
    """A group of nearby changes with their context.

    It covers old[old_start:old_stop] and new[new_start:new_stop].
    """

    old_start: int
    old_stop: int
    new_start: int
    new_stop: int
    opcodes: list[tuple[str, int, int, int, int]]


class Inputs(NamedTuple):
    """What a Diff's items were made from, which its views need in order to show whole lines."""

    unit: str  # "line", "word", "char" or "item"
    texts: tuple[Any, Any] | None = None  # None if the caller passed sequences
    change: FileChange = UNNAMED
    encoding: str | None = None
    # For diff_files(): the original bytes, which differ from `texts` if those were converted to
    # UTF-8.
    files: tuple[bytes, bytes] | None = None


@exported
class Diff(Generic[AnyStr, _Old, _New]):
    """The result of diff() or diff_files(). It is true when the inputs differ.

    A method's `context` is the number of unchanged items around each change, or None for all of
    them.
    """

    __slots__ = ("_comparison", "_inputs", "_readable", "_rules")
    if not TYPE_CHECKING:
        __class_getitem__ = classmethod(GenericAlias)

    def __init__(self, _comparison: Comparison, _rules: Rules, _inputs: Inputs, /) -> None:
        """Store a finished comparison. This is private: call diff() or diff_files() instead."""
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
        """The number of added items, not counting ignored ones."""
        return self._comparison.added

    @property
    def removed(self) -> int:
        """The number of removed items, not counting ignored ones."""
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
        # Texts with the same words can still differ in their whitespace.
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
        """Return (tag, i1, i2, j1, j2) tuples for both sides, like difflib's get_opcodes()."""
        return opcodes(self._comparison.changes, 0, 0, len(self._comparison.old))

    def segments(self, *, absorb: bool = True) -> "list[Segment]":
        """Return both inputs, whole, as a list of equal and changed pieces.

        With `absorb`, a short accidental match between two changes is merged with them into one
        change.
        """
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
        """Return the changes in groups, with `context` unchanged items around each group."""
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
        """Return a unified patch with one item to a line, or an empty one if nothing differs.

        It is bytes if the inputs were bytes or files. `show_function` adds a heading to each hunk,
        as `diff -p` does.
        """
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
        """Return the two-pane view that -y draws, or "" if nothing differs.

        `marks` puts ^ under the changed characters.
        """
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
        """Return the view that -u draws on a terminal, or "" if nothing differs.

        It is for reading: use unified() for a patch. `marks` puts ^ under the changed characters.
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
        """Return the text with its changed words marked, as --words does, or "" if none differ."""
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
        """Return a self-contained HTML page, as --html does, or a `fragment` for your own page."""
        from ..syntax.watchdog import watching
        from ..views.page import document

        options = view_options(context, DEFAULT_WIDTH, True, theme, tabsize, fold)
        change = in_language(named(self._drawn(), old_name, new_name), language)
        with watching():
            if fragment:
                return document.fragment(change, options)
            return "".join(document.page([change], options))

    def to_dict(self, *, context: int | None = 3) -> dict[str, Any]:
        """Return the object that --json writes."""
        from ..views.json_objects import as_data

        return as_data(self._drawn(), checked_context(context), moves=True)

    def _repr_html_(self) -> str:
        """Return the HTML that a Jupyter notebook shows, cut short if it is very large."""
        from ..syntax.watchdog import watching
        from ..views.page.document import fragment

        with watching():
            return fragment(self._drawn(), ViewOptions(syntax=True), _MOST_IN_NOTEBOOK)

    def _as_lines(self) -> Comparison:
        """Return the comparison with each item as one line, for a patch."""
        if self._inputs.unit == "line" and self._inputs.texts:
            return self._comparison
        return as_lines(self._comparison, self._inputs.unit, self._rules)

    def _drawn(self) -> FileChange:
        """Return the change that the views draw, computing it on first use."""
        if self._readable is None:
            self._readable = self._readable_change()
        return self._readable

    def _readable_change(self) -> FileChange:
        """Return a diff of decoded lines: the texts' own lines, or else one line for each item."""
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
        """Return the changes that were already found, with each item as one decoded line."""
        lines = self._as_lines()
        old, new = list(map(as_text, lines.old)), list(map(as_text, lines.new))
        return self._inputs.change._replace(content=lines._replace(old=old, new=new), rules=rules)

    def _by_lines(self, texts: tuple[Any, Any], rules: Rules) -> FileChange:
        """Decode the two inputs and compare them again by lines, as the command would."""
        change, encoding = self._inputs.change, self._inputs.encoding
        old_data, new_data = self._inputs.files or texts
        return compare_files(change.old, change.new, old_data, new_data, rules, "text", encoding)
