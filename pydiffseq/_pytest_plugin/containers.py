"""Take values apart into their items, entries or fields, without exposing what their repr hides.

The plug-in must never print anything that a value's own repr would not print, because a repr is
how programs keep passwords out of logs. Two mechanisms ensure that:

- A field that its class declares hidden is wrapped in `Masked`, which compares like the real value
  but cannot print it.
- Declarations are not trusted, since any class can override `__repr__`. Before printing the parts
  of a value, callers check with `repr_shows_parts` that its actual repr contains them.
"""

import dataclasses
from collections import Counter, OrderedDict, UserList, defaultdict, deque
from collections.abc import Hashable, Mapping
from types import MappingProxyType
from typing import Any, NamedTuple

# Classes whose repr prints every item and whose `==` compares every item.
_BUILT_IN = list, tuple, deque, dict, OrderedDict, defaultdict, Counter, set, frozenset
# Classes whose `__eq__` compares all of the parts that `as_container` finds, and nothing else.
_COMPARE_BY_PARTS = *_BUILT_IN, str, bytes, bytearray, Mapping, MappingProxyType, UserList
_SEQUENCES = (list | UserList, "[", "]"), (tuple, "(", ")"), (deque, "deque([", "])")


class Masked:
    """A stand-in that compares like `value` but prints as `text`.

    `text` is what the owner's repr prints for the field, or None if it omits the field.
    """

    def __init__(self, value: Any, text: str | None) -> None:
        self.value, self.text = value, text

    def __repr__(self) -> str:
        return "<hidden>" if self.text is None else self.text

    def __eq__(self, other: object) -> bool:
        return are_equal(self.value, other.value if isinstance(other, Masked) else other)


class Part(NamedTuple):
    """One item, entry or field of a container."""

    label: str  # the text before the value on its line, such as `'name': `
    step: str  # the text that it adds to a path, such as `['name']`
    value: Any

    @property
    def is_omitted(self) -> bool:
        """Whether this is a field that the owner's repr leaves out altogether."""
        return isinstance(self.value, Masked) and self.value.text is None


class Container(NamedTuple):
    """A value as the parts that `==` compares, and the brackets to print around them."""

    kind: Hashable  # two containers can be compared part by part only if this is equal
    opener: str
    closer: str
    parts: dict[Hashable, Part]  # by key, field name or index
    is_ordered: bool = False  # parts are matched by aligning them, rather than by key
    # For a record (a value with named fields): the (label, value) pairs that its repr should print.
    printed: list[tuple[str, Any]] | None = None


def are_equal(left: Any, right: Any) -> bool:
    """Compare two items as Python's containers do: by identity first, then with `==`."""
    return left is right or bool(left == right)


def as_container(value: Any) -> Container | None:
    """Return the parts of a sequence, mapping, set or record, or None for any other value.

    The parts are safe to compare. Check `repr_shows_parts` before printing them.
    """
    if isinstance(value, tuple) and is_from_mock(value):
        return _mock_call(value)
    if fields := _fields(value):
        return _record(type(value), *fields)
    if isinstance(value, Mapping):
        entries = {key: Part(f"{key!r}: ", f"[{key!r}]", each) for key, each in value.items()}
        return Container(Mapping, "{", "}", entries)
    if isinstance(value, set | frozenset):
        members = {each: Part("", "", each) for each in sorted(value, key=repr)}
        return Container(set, "{", "}", members)
    for kind, opener, closer in _SEQUENCES:
        if isinstance(value, kind):
            items = (Part("", f"[{at}]", each) for at, each in enumerate(value))
            return Container(kind, opener, closer, dict(enumerate(items)), is_ordered=True)
    return None


def is_from_mock(value: Any) -> bool:
    """Return True for a mock's `call` object or list of calls."""
    kind = type(value)
    return kind.__module__ in ("unittest.mock", "mock.mock") and kind.__name__.startswith("_Call")


def _mock_call(call: tuple[Any, ...]) -> Container:
    """Return the arguments of a `call`, which is `(args, kwargs)` or `(name, args, kwargs)`."""
    *names, args, kwargs = call
    name = "".join(names)
    opener = f"call.{name}(" if name and not name.startswith("()") else f"call{name}("
    parts: dict[Hashable, Part] = {at: Part("", f".args[{at}]", arg) for at, arg in enumerate(args)}
    parts |= {key: Part(f"{key}=", f".kwargs[{key!r}]", arg) for key, arg in kwargs.items()}
    printed = [(part.label, part.value) for part in parts.values()]
    return Container(opener, opener, ")", parts, printed=printed)


def _record(kind: Any, compared: dict[str, Any], printed: dict[str, Any]) -> Container:
    """Return the compared fields as a container, masking each that is not printed as it is.

    A named tuple's parts are keyed by index, because `==` compares it with any tuple by position.
    """
    parts: dict[Hashable, Part] = {}
    for name, value in compared.items():
        if name not in printed:
            value = Masked(value, None)
        elif printed[name] is not value:
            value = Masked(value, repr(printed[name]))
        parts[name] = Part(f"{name}=", f".{name}", value)
    labelled = [(f"{name}=", value) for name, value in printed.items()]
    opener = f"{kind.__name__}("
    if issubclass(kind, tuple):
        kind, parts = tuple, dict(enumerate(parts.values()))
    return Container(kind, opener, ")", parts, printed=labelled)


def _fields(value: Any) -> tuple[dict[str, Any], dict[str, Any]] | None:
    """Return the fields that a record declares it compares, and those it declares it prints.

    Return None unless the value is a dataclass, a named tuple, or an attrs or pydantic model.
    """
    kind = type(value)
    if dataclasses.is_dataclass(kind):
        fields = dataclasses.fields(kind)
        own = {each.name: getattr(value, each.name) for each in fields if each.compare or each.repr}
        compared = {field.name: own[field.name] for field in fields if field.compare}
        return compared, {field.name: own[field.name] for field in fields if field.repr}
    if hasattr(kind, "__attrs_attrs__"):
        return _attrs_fields(value)
    if isinstance(value, tuple) and hasattr(kind, "_fields"):
        own = dict(zip(kind._fields, value))
        return own, own
    if any(_is_from_pydantic(base) and base.__name__ == "BaseModel" for base in kind.__mro__):
        # Pydantic 2 also keeps cached properties in `__dict__`, and does not compare them.
        declared = getattr(kind, "model_fields", vars(value))
        compared = {name: each for name, each in vars(value).items() if name in declared}
        for store in "__pydantic_extra__", "__pydantic_private__":
            compared |= getattr(value, store, None) or {}
        return compared, dict(value.__repr_args__())
    return None


def _attrs_fields(value: Any) -> tuple[dict[str, Any], dict[str, Any]]:
    """Return `_fields` for attrs, where a field's `eq` and `repr` can each be a function."""
    compared, printed = {}, {}
    for field in type(value).__attrs_attrs__:
        own = getattr(value, field.name, None)
        if field.eq:
            compared[field.name] = field.eq_key(own) if field.eq_key else own
        if field.repr:
            printed[field.name] = own if field.repr is True else Masked(own, field.repr(own))
    return compared, printed


def _is_from_pydantic(kind: type) -> bool:
    return kind.__module__.startswith("pydantic.")


def repr_shows_parts(value: Any, container: Container) -> bool:
    """Return True if the value's actual repr prints all of the container's unmasked parts.

    This rebuilds the text that a conventional repr would contain, such as `User(name='a')` or
    `{'a': 1}`, and looks for it in the real one. So `OrderedDict([('a', 1)])` passes, but
    `Config(<2 keys>)` and `{'password': '***'}` do not.
    """
    if type(value) in _BUILT_IN:
        return True
    text = repr(value)
    if container.printed is not None:
        fields = ", ".join(f"{label}{each!r}" for label, each in container.printed)
        return text.endswith(f"{container.opener}{fields})")
    if not container.parts and text == f"{type(value).__name__}()":
        return True
    items = [part.value for part in container.parts.values()]
    if container.kind is Mapping:
        entries = list(zip(container.parts, items))
        forms = [repr(entries), repr(dict(entries))]
    elif container.kind is set:
        forms = ["{" + ", ".join(map(repr, value)) + "}"]
    else:
        forms = [repr(items), repr(tuple(items))]
    # Whitespace is ignored because some reprs wrap their lines, as a mock's list of calls does.
    squeezed = "".join(text.split())
    return any("".join(form.split()) in squeezed for form in forms)


def visible_text(value: Any) -> str | bytes | None:
    """Return a string or bytes as an instance of exactly that class, if its repr prints it.

    Return None for any other value, and for a subclass whose repr masks the contents.
    """
    text: str | bytes
    if isinstance(value, str):
        text = str.__str__(value)
    elif isinstance(value, bytes | bytearray):
        text = bytes(memoryview(value))
    else:
        return None
    return text if type(value) in (str, bytes, bytearray) or repr(text) in repr(value) else None


def hides_contents(value: Any) -> bool:
    """Return True if pytest's own explanation of this value could print what its repr hides.

    Pytest opens the two operands whatever their reprs, and from there the fields of records. It
    prints the items of other containers by their reprs, so those are not checked.
    """
    if isinstance(value, str | bytes | bytearray):
        return visible_text(value) is None
    container = as_container(value)
    if not container:
        return isinstance(value, Masked)
    is_record = container.printed is not None
    fields = [part.value for part in container.parts.values()] if is_record else []
    return not repr_shows_parts(value, container) or any(map(hides_contents, fields))


def has_own_equality(value: Any) -> bool:
    """Return True if `==` on this string or container may do anything but compare its parts.

    A diff of such a value could mark parts that its class considers equal.
    """
    kind = type(value)
    owner: Any = next(base for base in kind.__mro__ if "__eq__" in vars(base))
    if owner is Counter:  # It treats a count of zero as a missing key.
        return not all(value.values())
    if owner in _COMPARE_BY_PARTS or _is_from_pydantic(owner) or is_from_mock(value):
        return False
    # Dataclasses and attrs compile `__eq__` from a string, so it has a file name like `<string>`.
    code = getattr(owner.__eq__, "__code__", None)
    if not code or not code.co_filename.startswith(("<string>", "<attrs generated")):
        return True
    # A subclass can add fields and inherit an `__eq__` that knows nothing of them.
    tables = "__dataclass_fields__", "__attrs_attrs__"
    return any(getattr(owner, name, None) is not getattr(kind, name, None) for name in tables)


def alignment_key(value: Any) -> Hashable:
    """Return a hashable key that equal values usually share, for aligning two sequences.

    That is the keys of a container's parts, any other hashable value itself, or else a repr. The
    key is never printed, and items with equal keys are still compared with `==` afterwards.
    """
    if isinstance(value, Masked):
        return alignment_key(value.value)
    if type(value) in (str, bytes, int, float):
        return value  # type: ignore[no-any-return]
    container = as_container(value)
    if not container:
        return value if isinstance(value, Hashable) else repr(value)
    return frozenset((name, alignment_key(part.value)) for name, part in container.parts.items())
