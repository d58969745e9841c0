"""Diff and Hunk: what a caller holds. Each format is imported when first asked for."""

from collections.abc import Sequence
from typing import Any, AnyStr, Generic, NamedTuple

from .compare.comparison import Comparison, opcodes
from .compare.files import compare_files
from .compare.model import Binary, File, FileChange
from .compare.rules import Rules
from .patch import unified as patch
from .patch.names import quote
from .text.tokens import as_bytes, as_text, split_lines
from .views.options import (
    DEFAULT_WIDTH,
    MAX_TABSIZE,
    MAX_WIDTH,
    MIN_WIDTH,
    THEME_NAMES,
    WHOLE_FILE,
    ViewOptions,
)

_OLD, _NEW = File("old"), File("new")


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
    change: FileChange | None = None  # for files
    encoding: str | None = None


class Diff(Generic[AnyStr]):
    """The result of diff() or diff_files(). True when the inputs differ.

    Wherever a method takes `context`, None means the whole input.
    """

    __slots__ = ("_comparison", "_inputs", "_readable", "_rules")

    def __init__(self, _comparison: Comparison, _rules: Rules, _inputs: Inputs, /) -> None:
        """Private: call diff() or diff_files()."""
        self._comparison, self._rules, self._inputs = _comparison, _rules, _inputs
        self._readable: FileChange | None = None

    @property
    def old(self) -> Sequence[Any]:
        """The old items, which opcodes index."""
        return self._comparison.old

    @property
    def new(self) -> Sequence[Any]:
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
        unit, texts, change, _ = self._inputs
        if self._comparison.differs or (change and change.differs):
            return True
        # The same words may be spaced differently.
        return unit == "word" and texts is not None and self._report().differs

    def __repr__(self) -> str:
        source = self._inputs
        if source.change and isinstance(source.change.content, Binary):
            return f"<Diff of binary files: {'different' if self else 'identical'}>"
        return (
            f"<Diff of {len(self.old)} and {len(self.new)} {source.unit}s: "
            f"+{self.added} -{self.removed}{'' if self.minimal else ', not proven minimal'}>"
        )

    def opcodes(self) -> list[tuple[str, int, int, int, int]]:
        """(tag, i1, i2, j1, j2) for all of both sides, as difflib's get_opcodes() gives them."""
        return opcodes(self._comparison.changes, 0, 0, len(self._comparison.old))

    def hunks(self, context: int | None = 3) -> list[Hunk]:
        """The changes in groups, with `context` unchanged items around each."""
        return [
            Hunk(i1, i2, j1, j2, opcodes(changes, i1, j1, i2))
            for i1, i2, j1, j2, changes in self._comparison.groups(_context(context))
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
        change = self._named(self._inputs.change or FileChange(_OLD, _NEW), old_name, new_name)
        names = quote(change.old.name), quote(change.new.name)
        comparison, context = self._as_lines(), _context(context)
        first = next(iter(self._inputs.texts or self.old or self.new), "")
        result: Any
        if self._inputs.change or (isinstance(first, bytes) and self._holds(bytes)):
            change = (
                change
                if isinstance(change.content, Binary)
                else change._replace(content=comparison)
            )
            result = b"".join(patch.file_patch(change, *names, context, show_function))
        else:
            hunks = "".join(patch.hunks(comparison, context, show_function))
            result = hunks and patch.file_header(*names) + hunks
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
    ) -> str:
        """Two panes, as -y draws them. Empty if nothing differs."""
        from .views.screen import Screen
        from .views.side_by_side import side_by_side

        screen = Screen(_look(context, width, color, theme, language, tabsize))
        change = self._named(self._report(), old_name, new_name)
        return "".join(side_by_side(change, screen)) if change.differs else ""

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
        from .views.screen import Screen
        from .views.words import words

        screen = Screen(_look(context, width, color, theme, None, tabsize))
        change = self._named(self._report(), old_name, new_name)
        return "".join(words(change, screen)) if change.differs else ""

    def html(
        self,
        *,
        context: int | None = 3,
        theme: str = "auto",
        language: str | None = None,
        tabsize: int = 8,
        old_name: str | None = None,
        new_name: str | None = None,
    ) -> str:
        """One self-contained page, as --html writes it."""
        from .views.html import page

        options = _look(context, DEFAULT_WIDTH, True, theme, language, tabsize)
        return "".join(page([self._named(self._report(), old_name, new_name)], options))

    def to_dict(self, *, context: int | None = 3) -> dict[str, Any]:
        """The object that --json writes."""
        from .views.json_objects import as_data

        return as_data(self._report(), _context(context), moves=True)

    def _repr_html_(self) -> str:
        from .views.html import fragment

        return fragment(self._report(), ViewOptions(syntax=True))

    def _holds(self, kind: type) -> bool:
        return all(isinstance(item, kind) for side in (self.old, self.new) for item in side)

    def _as_lines(self) -> Comparison:
        """The comparison with each item as one line of text."""
        comparison = self._comparison
        if self._inputs.unit == "line" and self._inputs.texts:
            return comparison
        old, new = comparison.old, comparison.new
        if not (self._holds(str) or self._holds(bytes)):
            old, new = list(map(repr, old)), list(map(repr, new))
        if not (self._inputs.unit == "line" and _have_line_ends(old, new)):
            bare = self._inputs.unit != "line"
            old, new = [_ended(item, bare) for item in old], [_ended(item, bare) for item in new]
        return comparison._replace(old=old, new=new)

    def _report(self) -> FileChange:
        """What the views draw: a text decoded and by lines, or else the items as they stand."""
        if self._readable is None:
            _, texts, change, encoding = self._inputs
            change = change or FileChange(_OLD, _NEW)
            rules = self._rules._replace(key=None)
            if texts and not self._rules.key:
                self._readable = compare_files(
                    change.old, change.new, *texts, rules, "text", encoding
                )
            elif isinstance(change.content, Binary):
                self._readable = change
            else:
                lines = self._as_lines()
                lines = lines._replace(
                    old=list(map(as_text, lines.old)), new=list(map(as_text, lines.new))
                )
                self._readable = change._replace(content=lines, rules=rules)
        return self._readable

    @staticmethod
    def _named(change: FileChange, old_name: str | None, new_name: str | None) -> FileChange:
        return change._replace(
            old=change.old._replace(name=old_name or change.old.name),
            new=change.new._replace(name=new_name or change.new.name),
        )


def _have_line_ends(old: Sequence[Any], new: Sequence[Any]) -> bool:
    """Whether these are lines as readlines() gives them, so that a missing LF means something."""
    sides = [list(map(as_text, side)) for side in (old, new) if side]
    return any(side[0].endswith("\n") for side in sides) and all(
        split_lines("".join(side)) == side for side in sides
    )


def _ended(item: Any, bare: bool) -> Any:
    text = as_text(item) if bare else as_text(item).removesuffix("\n")
    line = text.replace("\n", "\\n") + "\n"
    return line if isinstance(item, str) else as_bytes(line)


def _context(context: int | None) -> int:
    return WHOLE_FILE if context is None else _in_range("context", context, 0, WHOLE_FILE)


def _in_range(name: str, value: int, least: int, most: int) -> int:
    if not isinstance(value, int):
        raise TypeError(f"{name} must be a whole number, not {value!r}")
    if not least <= value <= most:
        bound = f"at least {least}" if value < least else f"at most {most}"
        raise ValueError(f"{name} must be {bound}, not {value}")
    return value


def _look(
    context: int | None, width: int, color: bool, theme: str, language: str | None, tabsize: int
) -> ViewOptions:
    from .views.syntax import check_language

    if theme not in THEME_NAMES:
        raise ValueError(f"theme must be one of {', '.join(THEME_NAMES)}, not {theme!r}")
    return ViewOptions(
        context=_context(context),
        width=_in_range("width", width, MIN_WIDTH, MAX_WIDTH),
        tabsize=_in_range("tabsize", tabsize, 1, MAX_TABSIZE),
        theme=theme if color else None,
        syntax=color,
        language=language and check_language(language),
    )
