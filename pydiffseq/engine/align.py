"""The engine's entry point.

Most inputs are small or nearly equal. Those are solved here, without loading the code that chooses
among the methods.
"""

from typing import Literal, get_args

from . import myers, table
from .runs import Alignment, Items

Algorithm = Literal["auto", "hunt-szymanski", "table", "myers", "patience"]
ALGORITHMS: tuple[str, ...] = get_args(Algorithm)


def align(a: Items, b: Items, algorithm: str = "auto", minimal: bool = False) -> Alignment:
    """Return an alignment of two sequences of the same type, as maximal, non-empty runs.

    With "auto", the result is a longest common subsequence unless finding one would exceed the work
    budget; `minimal` lifts that budget. Raises UnsuitableInputError if an algorithm chosen by name
    would need too much memory.
    """
    if algorithm == "auto":
        if len(a) + len(b) <= table.SMALL:
            return Alignment(table.solve_whole(a, b), "table")
        # Hashing every line of two nearly equal files costs many times more than comparing them.
        if (runs := myers.solve_nearly_equal(a, b)) is not None:
            return Alignment(runs, "myers")
    from .choose import by_method

    return by_method(a, b, algorithm, minimal)
