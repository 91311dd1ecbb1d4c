"""Theorem 4: the error of a consistent classifier that keeps m of n points."""

import math

from wnn._basics.checks import whole_number


def error_bound(
    n: int, kept: int, delta: float = 0.05, *, order_free: bool = False, as_printed: bool = False
) -> float:
    """A bound that holds with probability 1 - `delta`. Above 1 it says nothing.

    Parameters
    ----------
    order_free : the tighter form, for weights that rebuild without an order, such as the greedy's.
    as_printed : the paper's statement. Its proof supports only the default, which also counts the
        choices of witnesses, and keeps a factor 2.

    Examples
    --------
    >>> round(error_bound(10_000, 30, as_printed=True), 3), round(error_bound(10_000, 30), 3)
    (0.062, 0.118)
    """
    n = whole_number(n, "n", 1)
    m = whole_number(kept, "kept", 1)
    if m > n:
        raise ValueError(f"kept is {m}, more than all {n} points.")
    if not 0 < delta < 1:
        raise ValueError(f"delta must lie between 0 and 1, not {delta!r}.")
    if m == n:
        return math.inf
    # Choices per entry of a list of m from n points. Witnesses come from 2n points.
    choices = math.e * n / m if order_free else n
    if as_printed:
        return 2 / (n - m) * (m * math.log(2 * choices) + math.log(n / delta))
    return 2 / (n - m) * (m * math.log(2 * choices**2) + math.log(2 * n / delta))
