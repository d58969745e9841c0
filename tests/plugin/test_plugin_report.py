"""The plug-in's explanation of two values, without running pytest."""

import collections
import dataclasses
import decimal
import enum
import functools
import random
import re
import types
import typing
from unittest import mock

import attrs
import pydantic
import pytest

from pydiffseq._pytest_plugin.containers import has_own_equality
from pydiffseq._pytest_plugin.report import explain
from pydiffseq.views.limits import SIDE_BY_SIDE_FROM

PAD = "x" * 30  # makes a value too large to be left to pytest


def rows(left, right, width=90, theme=None, encoding="utf-8", max_rows=40):
    return explain(left, right, width, theme, encoding, max_rows)


def changes(left, right, **options):
    """Return the headings and the changed lines, without their rules and indentation."""
    shown = rows(left, right, **options)[2:]
    return [" ".join(row.strip("─").split()) for row in shown if row[0] in "-+─"]


def outline(left, right):
    """Every line of the diff but the carets, exactly."""
    return [row.rstrip(" ─") for row in rows(left, right)[2:] if row.strip(" ^")]


@dataclasses.dataclass
class Data:
    name: object
    email: object = ""


class Named(typing.NamedTuple):
    name: object
    email: object = ""


@attrs.define
class Attrs:
    name: object
    email: object = ""


class Model(pydantic.BaseModel):
    name: object
    email: object = ""


@pytest.mark.parametrize("kind", [Data, Named, Attrs, Model])
def test_a_change_is_headed_by_its_path(kind):
    old = [kind(name=f"u{n}", email=f"u{n}@example.org") for n in range(30)]
    new = [*old[:3], kind(name="u3", email="u3@example.net"), *old[4:20], *old[21:]]
    assert changes({"count": 1, "users": old}, {"users": new, "count": 1.0}) == [
        "['users'][3].email",
        "- email='u3@example.net',",
        "+ email='u3@example.org',",
        "['users'][20]",
        f"+ {kind.__name__}(name='u20', email='u20@example.org'),",
    ]


# What a repr hides


@dataclasses.dataclass
class HiddenField:
    name: str
    password: object = dataclasses.field(repr=False)


@attrs.define
class HiddenAttribute:
    name: str
    password: object = attrs.field(repr=False)


@attrs.define
class StarredAttribute:
    name: str
    password: object = attrs.field(repr=lambda value: "***")


class HiddenInModel(pydantic.BaseModel):
    name: str
    password: object = pydantic.Field(repr=False)


class StarredInModel(pydantic.BaseModel):
    name: str
    password: object

    def __repr_args__(self):
        return [("name", self.name), ("password", "***")]


class SecretInModel(pydantic.BaseModel):
    name: str
    password: pydantic.SecretStr


class PrivateInModel(pydantic.BaseModel):
    name: str
    _password: str

    def __init__(self, name, password):
        super().__init__(name=name)
        self._password = password


def with_own_repr(base, text=lambda self: f"<{self.name}>"):
    return type("Own", (base,), {"__repr__": text})


Pair = collections.namedtuple("Pair", "name password")
RECORDS = [
    HiddenField,
    HiddenAttribute,
    StarredAttribute,
    HiddenInModel,
    StarredInModel,
    SecretInModel,
    PrivateInModel,
    with_own_repr(dataclasses.make_dataclass("Plain", ["name", "password"])),
    with_own_repr(attrs.make_class("Plain", ["name", "password"])),
    with_own_repr(pydantic.create_model("Plain", name=(str, ...), password=(str, ...))),
    with_own_repr(Pair),
    with_own_repr(dict, lambda self: repr({**self, "password": "***"})),
]


def masking(base, wrap):
    kind = with_own_repr(base, lambda self: f"<masked {PAD} {PAD}>")
    return lambda name, password: kind(wrap(password))


MASKS = [
    masking(str, str),
    masking(bytes, str.encode),
    masking(bytearray, str.encode),
    *(masking(base, lambda secret: [secret]) for base in (list, tuple, set, frozenset)),
    *(masking(base, lambda secret: [secret]) for base in (collections.deque, collections.UserList)),
    *(masking(base, lambda secret: {secret: secret}) for base in (dict, collections.UserDict)),
]
PLACES = [
    lambda value: value,
    lambda value: [0, value],
    lambda value: {"a": (Data([value]),)},
    lambda value: Attrs(value),
    lambda value: mock.call(value, key=value),
]


@pytest.mark.parametrize("make", RECORDS + MASKS)
def test_nothing_is_printed_that_the_repr_hides(make):
    for end in "", "\nand a second line" * 5:
        first, second = (make(name=PAD * 2, password=f"hunter{n}{end}") for n in (1, 2))
        renamed = make(name="other", password=f"hunter1{end}")
        for place in PLACES:
            pairs = [(first, second), ([first, 1], [renamed, 2]), ([first], []), (first, "a\nb")]
            for left, right in pairs:
                for sides in (left, right), (right, left):
                    shown = rows(*map(place, sides), max_rows=None)
                    assert shown or make is SecretInModel  # Pytest cannot see into a SecretStr.
                    assert not re.search("hunter|second|68 75 6e", str(shown))


@pytest.mark.parametrize("make", RECORDS)
def test_a_hidden_field_is_named_if_it_differs(make):
    ours, theirs = (make(name="a", password=f"hunter{n}") for n in (1, 2))
    for place in PLACES:
        assert "password" in " ".join(changes(place(ours), place(theirs)))


def test_how_hidden_differences_look():
    assert outline(HiddenField("a", 1), HiddenField("a", 2)) == [
        "── .password",
        " HiddenField(",
        "     name='a',",
        "-    password=<hidden>,",
        "+    password=<hidden>,  # differs",
        " )",
    ]
    assert "password" not in str(rows(HiddenField("a", 1), HiddenField("b", 1)))
    assert "password" not in str(rows([HiddenField(PAD * 2, 1)], []))
    assert "     password=***," in outline(StarredAttribute("a", 1), StarredAttribute("b", 1))
    own = with_own_repr(Pair)
    assert changes([own("a", 1), PAD], [own("b", 2), PAD]) == [
        "[0]",
        "- <b>,",
        "+ <a>, # differs at .name .password",
    ]


def test_a_masked_key_stays_masked_in_a_path():
    token = with_own_repr(str, lambda self: "<token>")
    left, right = {token("hunter1"): 1, token("hunter2"): 1, 0: PAD}, {token("hunter1"): 2, 0: PAD}
    assert changes(left, right) == ["[<token>]", "- <token>: 2,", "+ <token>: 1,", "+ <token>: 1,"]


def test_a_repr_that_happens_to_contain_an_item_does_not_expose_it():
    counted = with_own_repr(list, lambda self: f"<{len(self)} items>")
    assert changes(counted([1]), counted([2])) == ["-<1 items>", "+<1 items> # differs"]


@pytest.mark.parametrize("error", [ValueError, pytest.skip.Exception, pytest.fail.Exception])
def test_what_cannot_be_explained_is_still_kept_from_pytest(error):
    class Broken:
        def __repr__(self):
            raise error("no repr")

    left, right = HiddenField(float("nan"), 1), HiddenField(float("nan"), 2)
    assert rows(left, right)[1:] == ["left: HiddenField(name=nan)", "right: HiddenField(name=nan)"]
    try:
        shown = rows(HiddenField(Broken(), 1), right)
    except error:  # An escaping skip would otherwise skip this test.
        shown = []
    assert shown[1:2] == ["left: <HiddenField with a broken repr>"]
    long = HiddenField([float("nan"), "y" * 400], 1), HiddenField([float("nan"), "y" * 400], 1)
    assert str(rows(*long)).count("y") < 500 < 800 < str(rows(*long, max_rows=None)).count("y")


def test_a_broken_repr_or_a_cycle_does_not_hand_a_secret_to_pytest():
    broken = with_own_repr(Pair, lambda self: self.misspelt)
    assert rows(broken("a", "hunter1"), broken("a", "hunter2"))[1:] == [
        "left: <Own with a broken repr>",
        "right: <Own with a broken repr>",
    ]
    loop = Data(None)
    loop.name = loop
    shown = rows(*(Data(loop, HiddenField("a", f"hunter{n}")) for n in (1, 2)))
    assert shown and "hunter" not in str(shown)


def test_the_length_of_a_masked_tuple_is_not_given_away():
    masked = with_own_repr(tuple, lambda self: "<masked>")([1, 2, 3])
    assert "[2]" not in str(rows(Pair(1, 2), masked))


class Markup(str):
    def __repr__(self):
        return f"Markup({super().__repr__()})"


@pytest.mark.parametrize(
    ("make", "path"),
    [
        (lambda value: collections.OrderedDict(a=value, b=PAD), "['a']"),
        (lambda value: collections.defaultdict(list, a=value, b=PAD), "['a']"),
        (lambda value: collections.Counter({"a": value, PAD: 5}), "['a']"),
        (lambda value: collections.UserDict(a=value, b=PAD), "['a']"),
        (lambda value: types.MappingProxyType({"a": value, "b": PAD}), "['a']"),
        (lambda value: type("Sub", (collections.OrderedDict,), {})(a=value, b=PAD), "['a']"),
        (lambda value: collections.deque([value, PAD]), "[0]"),
        (lambda value: collections.UserList([value, PAD]), "[0]"),
        (lambda value: type("Sub", (tuple,), {})([value, PAD]), "[0]"),
        (lambda value: [type("Sub", (set,), {})([value, PAD])], "[0]"),
        (lambda value: [Markup(f"{PAD}\n{value}")], "[0], line 2"),
    ],
)
def test_subclasses_that_print_their_contents_are_taken_apart(make, path):
    heading, *lines = changes(make(1), make(2))
    assert heading == path and len(lines) == 2 and PAD not in str(lines)


def test_an_empty_subclass_is_taken_apart_too():
    kind = type("Sub", (collections.OrderedDict,), {})
    assert changes(kind(a=PAD), kind()) == ["['a']", f"+ 'a': '{PAD}',"]


# What `==` compares


@dataclasses.dataclass
class Uncompared:
    name: str
    seen: object = dataclasses.field(compare=False)
    cache: object = dataclasses.field(compare=False, repr=False, init=False)


@attrs.define
class UncomparedAttribute:
    name: str
    seen: object = attrs.field(eq=False)


@attrs.define
class KeyedAttribute:
    name: str
    seen: str = attrs.field(eq=str.lower)


class Cached(pydantic.BaseModel):
    name: str

    def __init__(self, name, seen):
        super().__init__(name=name)
        vars(self)["seen"] = seen

    @functools.cached_property
    def seen(self):
        return ""


@pytest.mark.parametrize("kind", [Uncompared, UncomparedAttribute, KeyedAttribute, Cached])
def test_fields_that_equality_disregards_are_not_marked(kind):
    assert changes([kind("a", "now"), PAD], [kind("b", "NOW"), PAD]) == [
        "[0].name",
        "- name='b',",
        "+ name='a',",
    ]


Colour = enum.Enum("Colour", {name: name for name in ("red", "green", "blue")}, type=str)


def test_equal_keys_are_not_marked_though_their_reprs_differ():
    assert changes({1: "a", PAD: 0}, {1.0: "b", PAD: 0}) == ["[1]", "- 1: 'b',", "+ 1: 'a',"]


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (list(Colour), ["red", "green", "blue"]),
        ([decimal.Decimal("0.50"), decimal.Decimal("1.50"), True], [0.5, 1.5, 1]),
        ([Pair(n, -n) for n in range(3)], [(n, -n) for n in range(3)]),
    ],
)
def test_equal_items_of_different_classes_are_aligned(left, right):
    assert changes([PAD, None, *left], [PAD, *right]) == ["[1]", "+ None,"]


def test_a_named_tuple_is_compared_with_any_tuple_by_position():
    assert changes([Named(PAD, 1)], [(PAD, 2)]) == ["[0].email", "- email=2,", "+ email=1,"]
    assert changes([Named(PAD, 1)], [Pair(PAD, 2)]) == ["[0].email", "- email=2,", "+ email=1,"]
    assert changes((PAD, 1), Named(PAD, 2)) == ["[1]", "- 2,", "+ 1,"]


def test_a_models_extra_fields_are_compared():
    class Open(pydantic.BaseModel, extra="allow"):
        pass

    assert changes(Open(a=1, b=PAD), Open(a=2, b=PAD)) == [".a", "- a=2,", "+ a=1,"]


@dataclasses.dataclass
class OwnEquality:
    name: str
    number: int

    def __eq__(self, other):
        return self.number == other.number


@dataclasses.dataclass(eq=False)
class Extended(Data):
    extra: int = 0


@dataclasses.dataclass(eq=False)
class ByIdentity:
    name: str


def caseless(base):
    return type("Caseless", (base,), {"__eq__": lambda a, b: a.lower() == b.lower()})


def cycle(first):
    items = [first] * 50
    items.append(items)
    return items


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ([1, 2], [1, 3]),
        ("a" * 28, "b" * 28),
        (["..."], ["a"]),
        (set(range(50)), set(range(1, 51))),
        ([0.1] * 50, pytest.approx([0.2] * 50)),
        ([float("nan")] * 50, [float("nan")] * 50),
        (list(range(50)), tuple(range(50))),
        (PAD, PAD.encode()),
        (PAD, [PAD]),
        (None, [PAD]),
        (10**40, 10**41),
        (PAD, PAD),
        ([PAD], [PAD]),
        (cycle(1), cycle(2)),
        (collections.OrderedDict(a=PAD, b=1), collections.OrderedDict(b=1, a=PAD)),
        (OwnEquality(PAD, 1), OwnEquality("b", 2)),
        ([OwnEquality(PAD, 1)], [OwnEquality("b", 2)]),
        (Extended(PAD, extra=1), Extended("b", extra=2)),
        (ByIdentity(PAD), ByIdentity("b")),
        (collections.Counter({PAD: 1, "zero": 0}), collections.Counter({PAD: 2})),
        ([collections.Counter({PAD: 1})], [collections.Counter({PAD: 2, "zero": 0})]),
        (caseless(str)(f"{PAD}\nA\n1"), f"{PAD}\na\n2"),
        (f"{PAD}\nA\n1", caseless(str)(f"{PAD}\na\n2")),
        ([caseless(str)(f"{PAD}\nA\n1")], [f"{PAD}\na\n2"]),
        ([caseless(bytes)(b"A1" * 20)], [b"a2" * 20]),
    ],
    ids=lambda value: type(value).__name__,
)
def test_what_is_left_to_pytest(left, right):
    assert rows(left, right) is None


@pytest.mark.parametrize(
    ("left", "right", "expected"),
    [
        ({"a": [1] * 7}, {"a": [1] * 6 + [2]}, ["['a'][6]", "- 2,", "+ 1,"]),
        (["a"], ["\u0430"], ["[0]", "- '\u0430',", "+ 'a',"]),
        ([1], [PAD], ["[0]", f"- '{PAD}',", "+ 1,"]),
        (["a" * 27], [1], ["[0]", "- 1,", f"+ '{'a' * 27}',"]),
    ],
)
def test_small_values_are_shown_where_pytests_summary_would_mislead(left, right, expected):
    assert changes(left, right) == expected


# Sequences


def test_sequences_of_one_length_are_compared_by_position_unless_that_is_longer():
    assert changes(["ok"] * 6, ["ok"] * 5 + ["fail"]) == ["[5]", "- 'fail',", "+ 'ok',"]
    assert changes([PAD, 1, 2], [PAD, 2, 1])[0] == "[1] [2]"
    assert changes([PAD, 1, 2, 3], [PAD, 2, 3, 4])[1:] == ["+ 1,", "- 4,"]


def test_repeated_items_do_not_split_a_change():
    assert changes(["ok"] * 7, ["ok"] * 5 + ["fail"])[1:] == ["- 'fail',", "+ 'ok',", "+ 'ok',"]


def test_an_edited_item_is_paired_with_the_item_that_it_resembles():
    user = {"name": "ada", "role": "admin", "team": "core"}
    assert changes([0, "gone", user | {"age": 1}, 5, 9], [0, user | {"age": 2}, 9]) == [
        "[1] [2]['age'] [3]",
        "+ 'gone',",
        "- 'age': 2,",
        "+ 'age': 1,",
        "+ 5,",
    ]


def test_items_are_aligned_by_equality_rather_than_by_repr():
    left = [{"a": n, "b": float(n)} for n in range(9)]
    right = [{"b": n, "a": n} for n in range(1, 9)]
    assert changes(left, right) == ["[0]", "+ {'a': 0, 'b': 0.0},"]
    hidden = [HiddenField("a", n) for n in range(9)]
    assert changes(hidden, hidden[1:]) == ["[0]", "+ HiddenField(name='a'),"]


def test_the_changed_lines_turn_the_right_list_into_the_left():
    rng = random.Random(1)
    for _ in range(100):
        left, right = ([PAD, *rng.choices(range(5), k=rng.randrange(9))] for _ in "ab")
        balance = collections.Counter(right)
        for line in changes(left, right) if left != right else []:
            if line[0] in "+-":
                balance[int(line[2:-1])] += int(line[0] + "1")
        assert balance == collections.Counter(left)


def test_a_mocks_calls_are_compared_by_their_arguments():
    send = mock.Mock()
    send("a", key=1)
    only_key = ["- key=2,", "+ key=1,"]
    assert changes(send.call_args, mock.call("a", key=2)) == [".kwargs['key']", *only_key]
    assert changes(send.call_args_list, [mock.call("a", key=2)])[1:] == only_key
    assert changes(send.call_args_list, [mock.call(mock.ANY, key=2)])[1:] == only_key
    assert "''" not in str(rows(send.call_args_list, [mock.call("a", key=2)]))
    send.reset_mock()
    send.open(PAD * 2).write(PAD)
    expected = [mock.call.open(PAD * 2), mock.call.open().write(0)]
    assert changes(send.mock_calls, expected) == ["[1].args[0]", "- 0,", f"+ '{PAD}',"]
    assert changes(mock.call()(1), mock.call()(2))[0] == ".args[0]"
    assert changes([mock.call.a(PAD)], [mock.call.b(PAD)])[1] == f"- call.b('{PAD}'),"


def test_containers_of_different_kinds_are_replaced_whole():
    assert changes([{1}, PAD], [{1: 1}, PAD]) == ["[0]", "- {1: 1},", "+ {1},"]


# Drawing


def test_text_inside_a_container_is_lines():
    assert outline({"text": f"{PAD}\nnew\nsame\nours\n"}, {"text": f"{PAD}\nsame\ntheirs"}) == [
        "── ['text'], line 2  ['text'], line 4",
        '     \'text\': """',
        f"         {PAD}",
        "+        new",
        "         same",
        '-        theirs""",',
        "+        ours",
        '+        """,',
        " }",
    ]


def test_a_long_value_is_shortened_as_context_and_written_out_as_a_change():
    added = {"text": f"{PAD}\n{PAD}", "short": "a\nb", "list": [1]}
    assert outline(["a" * 99 + "z", added], ["a" * 99 + "z"]) == [
        "── [1]",
        " [",
        f"     '{'a' * 28}...{'a' * 26}z',",
        "+    {",
        '+        \'text\': """',
        f"+            {PAD}",
        f'+            {PAD}""",',
        "+        'short': 'a\\nb',",
        "+        'list': [1],",
        "+    },",
        " ]",
    ]


def test_binary_data_is_hex():
    data = bytes(range(256))
    inserted = data[:99] + b"!" + data[99:]
    assert changes([data], [inserted], width=70) == [
        "[0][96:]",
        "- 60 61 62 21 |`ab!|",
        "+ 60 61 62 |`ab|",
    ]
    assert outline(b"\0" * 16 + b"\x1f ~\x7f", bytearray(b"\0" * 16 + b"abcd")) == [
        "── [16:]",
        " " + "00 " * 16 + f"|{'.' * 16}|",
        "-61 62 63 64 |abcd|",
        "+1f 20 7e 7f |. ~.|",
    ]
    assert changes([b"\0" * 16], [b"\1"])[1] == "- b'\\x01',"


def test_bytes_that_hold_text_are_lines():
    assert rows(f"{PAD}\né\n".encode(), f"{PAD}\ne\n".encode())[3].endswith("- e")


def test_a_final_newline_is_remarked_on_only_if_one_side_has_it():
    assert "newline" not in str(rows(PAD + "a", PAD + "b"))
    assert "newline" in str(rows(PAD + "\n", PAD)) and "newline" in str(rows(PAD, PAD + "\n"))


def test_a_change_of_line_ends_is_a_note():
    assert rows("a\r\n" * 20, "a\n" * 20)[1:] == [
        "- right, + left; line ends changed from LF to CRLF"
    ]


def test_context_shrinks_before_a_change_is_left_out():
    left = dict.fromkeys(range(100), "same")
    right = left | dict.fromkeys((10, 30, 50), "diff")
    sizes = [len(rows(left, right, theme="ansi", max_rows=most)) - 2 for most in (21, 20, 14, 9)]
    assert sizes == [21, 15, 9, 9]
    assert rows(left, right, max_rows=3)[-1] == "... and 5 more changed lines; -vv shows all"
    assert rows("a b " * 900, "", max_rows=3)[-1].startswith("... and the rest of this line")


def test_without_a_limit_a_huge_line_is_shown_whole():
    line = " ".join(map(str, range(3000)))
    assert " 1500 " not in str(rows(line + "a", line + "b"))
    assert " 1500 " in str(rows(line + "a", line + "b", max_rows=None))


def test_a_heading_names_three_paths_and_counts_the_rest():
    assert changes([PAD, 1, 2, 3], [PAD, 5, 6, 7])[0] == "[1] [2] [3]"
    assert changes([PAD, 1, 2, 3, 4], [PAD, 5, 6, 7, 8])[0] == "[1] [2] [3] and 1 more"


@pytest.mark.parametrize("encoding", ["ascii", "cp1252"])
@pytest.mark.parametrize("width", [70, 200])
def test_every_row_can_be_written_in_the_terminals_encoding(encoding, width):
    left, right = ({"名": "\t字 " * 900 + end, "b": "a b\n"} for end in "ab")
    "".join(rows(left, right, width, encoding=encoding)).encode(encoding)
    assert "名" in str(rows(left, right, width))


# Boundaries and one-sided cases


def test_a_masked_container_is_not_opened_because_the_other_side_is_plain():
    vault = with_own_repr(dict, lambda self: "<vault>")(key="hunter1")
    assert changes([vault, PAD], [{"key": 1}, PAD])[1:] == [
        "- {'key': 1},",
        "+ <vault>, # differs at ['key']",
    ]
    assert changes([{"key": 1}, PAD], [vault, PAD])[1] == "- <vault>,"


def test_only_differing_keys_that_a_repr_prints_are_named():
    kind = with_own_repr(dict, lambda self: repr({key: "*" for key in self if key != "hidden"}))
    left, right = kind(same=0, both=1, left=1, hidden=1), kind(same=0, both=2, right=1, hidden=2)
    assert changes(left, right)[1].endswith("# differs at ['both'] ['left'] ['right']")


@pytest.mark.parametrize(
    ("text", "members"), [("Own()", ["a"]), ("<masked>", []), ("{'a', ...}", ["a"])]
)
def test_a_repr_that_only_resembles_the_usual_one_is_not_trusted(text, members):
    masked = with_own_repr(set, lambda self: text)(members)
    assert changes([masked, PAD], [{"other"}, PAD])[1:] == ["- {'other'},", f"+ {text},"]


def test_a_hidden_field_inside_a_plain_record_is_kept_from_pytest():
    left, right = (Named(float("nan"), HiddenField("a", n)) for n in (1, 2))
    assert rows(left, right)[1].startswith("left: Named(")


def test_a_hidden_value_is_compared_with_the_real_value_on_the_other_side():
    class Strict:
        def __eq__(self, other):
            return isinstance(other, Strict)

    @attrs.define
    class Size:
        name: str
        value: int = attrs.field(eq=abs)

    only_name = [".name", "- name='b',", "+ name='a',"]
    assert changes(HiddenField("a", Strict()), HiddenField("b", Strict())) == only_name
    assert changes(Size("a", -1), Size("b", 1)) == only_name


def test_the_same_nan_is_equal_to_itself_as_it_is_in_a_list():
    nan = float("nan")
    assert changes([nan, PAD, 1], [nan, PAD, 2]) == ["[2]", "- 2,", "+ 1,"]


def test_classes_that_only_look_like_known_ones_are_left_whole():
    def shown_whole(name, base, **members):
        kind = type(name, (base,), {"__repr__": lambda self: "<it>", **members})
        made = (kind([n]) if base is tuple else kind() for n in (1, 2))
        return changes([next(made), PAD], [next(made), PAD])[1] == "- <it>,"

    assert shown_whole("_Call", tuple) and shown_whole("Row", tuple, __module__="unittest.mock")
    assert shown_whole("BaseModel", object) and shown_whole("Node", object, _fields=("a",))


def test_a_class_compared_by_identity_has_its_own_equality():
    identity = dataclasses.make_dataclass("Identity", ["a"], eq=False)
    assert has_own_equality(identity(1))


def test_a_difference_that_cannot_be_shown_is_not_dropped_for_one_that_can():
    first, second = collections.OrderedDict(a=1, b=2), collections.OrderedDict(b=2, a=1)
    assert rows([first, PAD, 1], [second, PAD, 2]) is None


def test_a_bytearray_is_compared_whatever_quotes_it_holds():
    assert "+ it's" in str(rows(bytearray(f"{PAD}\nit's".encode()), bytearray(PAD.encode())))


def test_mappings_are_compared_by_key_and_not_by_position():
    assert changes({"a": PAD}, {"b": PAD})[1:] == [f"- 'b': '{PAD}',", f"+ 'a': '{PAD}',"]


def test_numbers_of_different_types_are_aligned():
    assert changes([PAD, 0, 1, 2, 3], [PAD, 1.0, 2.0, 3.0]) == ["[1]", "+ 0,"]


def test_only_sequences_of_one_length_are_compared_by_position():
    def moved(left, right):
        return changes([PAD, *left], [PAD, *right])

    assert moved([[1, 0], [2, 0]], [[2, 0], [3, 0]])[0] == "[1][0] [2][0]"
    assert moved([[1, 0]], [[1, 0]] * 2 + [[1, 0], 5])[1:] == ["- [1, 0],", "- [1, 0],", "- 5,"]
    assert moved([[1, 0], [2, 0]], [[2, 0]]) == ["[1]", "+ [1, 0],"]
    assert moved([7, 1], [1, 2, 3])[1:] == ["+ 7,", "- 2,", "- 3,"]


def test_runs_of_one_length_are_paired_in_order_however_alike_others_are():
    left, right = [["a b c d"], ["x"], PAD, 0], [["y"], ["a b c e"], PAD]
    assert changes(left, right)[0] == "[0][0] [1][0] [3]"


def test_text_keeps_the_lines_after_its_last_change():
    assert outline([f"a\n{PAD}"], [f"b\n{PAD}"])[-2:] == [f'         {PAD}""",', " ]"]
    assert changes([PAD], [f"{PAD}\nmore"])[0] == "[0], line 1"


def test_an_added_block_inside_a_string_starts_where_a_reader_expects():
    first, second = "@test\ndef a():\n    pass\n\n", "@test\ndef b():\n    pass\n\n"
    assert changes([second + first], [first])[1:3] == ["+ @test", "+ def b():"]


def test_hex_rows_inside_a_container_are_labelled_and_keep_their_context():
    data = bytes(range(48))
    shown = outline({"k": b"!" + data[1:]}, {"k": data})
    assert shown[2] == "     'k': bytes in hex:" and shown[-1].split()[0] == "20"
    assert len(shown[3].split()) == 18  # The change is compared within a whole row.
    assert outline([b"!" + data], [data])[-2].split()[0] == "00"
    assert changes([data], [1])[1] == changes([1], [data])[-1].replace("+", "-") == "- 1,"


@pytest.mark.parametrize(
    ("left", "right"), [(b"\0" * 20, b"a" * 20), (b"a" * 20, b"\0" * 20)], ids=["left", "right"]
)
def test_binary_data_on_either_side_makes_both_hex(left, right):
    assert "61 61 61" in str(rows(left, right))


def test_a_repr_of_sixty_characters_stays_on_one_line():
    fits, longer = ["a" * 56], ["a" * 57]
    assert outline([fits, 1], [fits, 2])[2] == f"     {fits},"
    assert changes([fits], []) == ["[0]", f"+ {fits},"]
    assert changes([longer], [])[1] == "+ ["
    assert changes(["a" * 70], []) == ["[0]", f"+ '{'a' * 70}',"]
    assert changes([10**70], []) == ["[0]", f"+ {10**70},"]


def test_an_inner_container_ends_with_a_comma():
    assert outline([[PAD, 1]], [[PAD, 2]])[-2:] == ["     ],", " ]"]


def test_two_panes_start_at_the_commands_width_and_get_narrower_hex():
    def first_change(width):
        return rows(bytes(range(32)), bytes(32), width)[3]

    assert "│" in first_change(SIDE_BY_SIDE_FROM) and "│" not in first_change(SIDE_BY_SIDE_FROM - 1)
    assert "08" not in first_change(SIDE_BY_SIDE_FROM) and "0f" in first_change(200)


def test_coloured_rows_undo_pytests_red():
    assert all(row.startswith("\x1b[0m") for row in rows(PAD, PAD + "a", theme="ansi")[1:])


def test_a_rule_separates_the_hunks_of_a_text():
    text = "".join(f"{n}\n" for n in range(20))
    assert sum(set(row) == {"─"} for row in rows(f"a\n{text}a\n", f"b\n{text}b\n")) == 1


def test_a_limit_elides_the_unchanged_middle_of_a_huge_line():
    line = " ".join(map(str, range(3000)))
    assert "2999" in rows(line + "a", line + "b")[-2]


def test_moved_lines_are_named_as_moved():
    block, rest = f"{PAD} moved down\n{PAD} with it\n", "".join(f"{n}\n" for n in range(9))
    assert "moved from" in str(rows(block + rest, rest + block))
    assert "moved from" not in str(rows([block + rest], [rest + block]))  # It has no line numbers.


def test_an_unchanged_line_is_never_drawn_as_changed():
    shown = rows(f"{PAD}\n}}\n}}\n", f"}}\n}}\n  {PAD}\n", theme="ansi")
    assert sum("}" in row for row in shown[1:]) == 2


@pytest.mark.parametrize(("width", "count"), [(75, 8), (76, 16)])
def test_a_row_of_hex_has_sixteen_bytes_only_where_they_fit(width, count):
    assert changes(b"\1" * 32, bytes(32), width=width)[-1].count("01") == count
