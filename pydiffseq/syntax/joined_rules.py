"""Running a Pygments lexer with the rules of each state joined into one pattern.

Pygments tries a state's rules one by one, about twenty for each token of Python. Joined, they give
the same tokens sooner, but take tens of milliseconds to compile. Without this, the pager takes 13%
longer on the `history` workload.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import Any

from pygments.lexer import RegexLexer
from pygments.token import Error, Token, Whitespace

# As Pygments keeps it: (match, a token's type or a callback, the change of state).
_Rule = tuple[Any, Any, Any]
_Finder = tuple[Callable[[str, int], re.Match[str] | None], dict[int | None, _Rule]]

_FLAGS = {"a": re.ASCII, "i": re.IGNORECASE, "m": re.MULTILINE, "s": re.DOTALL, "x": re.VERBOSE}
_NO_RULES: _Finder = re.compile("(?!)").match, {}
# Most states are for one kind of string, and are entered too seldom to repay their compiling.
_BUSY = 100
_times_entered: Counter[tuple[object, str]] = Counter()
# In a joined pattern, groups have other numbers.
_NAMES_A_GROUP = r"\\[1-9]|\(\?[P(]"


def can_join(lexer: Any) -> bool:
    is_plain = type(lexer).get_tokens_unprocessed is RegexLexer.get_tokens_unprocessed
    return is_plain and hasattr(lexer, "_tokens")


def joined_tokens(lexer: Any, text: str) -> Iterator[tuple[int, Any, str]]:
    """The tokens that the lexer itself would give, found with one pattern for each state."""
    token_type = type(Token)
    states, at = ["root"], 0
    find, rules = _finder(lexer, "root")
    while True:
        if found := find(text, at):
            match, action, change = rules[found.lastindex]
        else:
            match, action, change = _first_match(lexer, states[-1], text, at, len(rules))
            found = match and match(text, at)
        if found:
            if type(action) is token_type:
                yield at, action, found[0]
            elif action:
                yield from action(lexer, match(text, at))
            at = found.end()
        elif at == len(text):
            return
        else:
            is_line_end = text[at] == "\n"
            yield at, Whitespace if is_line_end else Error, text[at]
            at, change = at + 1, -len(states) if is_line_end else None
        if change is not None:
            _change_state(states, change)
            find, rules = _finder(lexer, states[-1])


def _finder(lexer: Any, state: str) -> _Finder:
    """A state's rules are joined only once it has proved busy. Until then, none are."""
    _times_entered[lexer, state] += 1
    is_busy = state == "root" or _times_entered[lexer, state] > _BUSY
    return _joined(lexer, state) if is_busy else _NO_RULES


@cache
def _joined(lexer: Any, state: str) -> _Finder:
    """For the state's rules up to the first that cannot be joined. An empty group ends each."""
    parts: list[str] = []
    rules: dict[int | None, _Rule] = {}
    groups = 0
    for rule in lexer._tokens[state]:
        match, _, _ = rule
        pattern = match.__self__
        if re.search(_NAMES_A_GROUP, pattern.pattern):
            break
        flags = "".join(letter for letter, flag in _FLAGS.items() if pattern.flags & flag)
        body = re.sub(r"\A\s*\(\?[a-z]+\)", "", pattern.pattern) + "\n" * ("x" in flags)
        parts.append(f"(?{flags}:{body})()")
        groups += pattern.groups + 1
        rules[groups] = rule
    return re.compile("|".join(parts) or "(?!)").match, rules


def _first_match(lexer: Any, state: str, text: str, at: int, tried: int) -> _Rule:
    for match, action, change in lexer._tokens[state][tried:]:
        if match(text, at):
            return match, action, change
    return None, None, None


def _change_state(states: list[str], change: int | str | Sequence[str]) -> None:
    """A number is of states to leave. The root is never left."""
    if isinstance(change, int):
        del states[max(1, len(states) + change) :]
        return
    for step in [change] if isinstance(change, str) else change:
        if step != "#pop":
            states.append(states[-1] if step == "#push" else step)
        elif len(states) > 1:
            states.pop()
