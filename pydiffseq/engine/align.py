"""The engine's entry point. Most inputs are small or nearly equal, and need no choice of method."""

from typing import Literal, get_args

from . import myers, table
from .runs import Alignment, Items

Algorithm = Literal["auto", "hunt-szymanski", "table", "myers", "patience"]
ALGORITHMS: tuple[str, ...] = get_args(Algorithm)


def align(a: Items, b: Items, algorithm: str = "auto", minimal: bool = False) -> Alignment:
    """Match up two sequences of one type. The runs are maximal and not empty."""
    if algorithm == "auto":
        if len(a) + len(b) <= table.SMALL:
            return Alignment(table.solve_whole(a, b), "table")
        # Hashing every line of two nearly equal files costs many times more than comparing them.
        if (runs := myers.solve_nearly_equal(a, b)) is not None:
            return Alignment(runs, "myers")
    from .choose import by_method

    return by_method(a, b, algorithm, minimal)
