"""Plain numbers, small linear systems and roots."""

from collections.abc import Callable, Iterable, Sequence
from typing import TypeAlias

from ..precision import Real, mp, real

Matrix: TypeAlias = list[list[Real]]


def number(value: Real) -> Real:
    """Return an mpmath number; a float such as 0.1 is read as that decimal."""
    return mp.mpf(repr(float(value)) if isinstance(value, float) else value)


def numbers(values: Iterable[Real]) -> list[Real]:
    """Apply ``number`` to each value."""
    return [number(value) for value in values]


def not_above(value: Real, limit: Real) -> bool:
    """Return value <= limit, so that noise in the guard digits does not decide an exact tie."""
    return bool(value - limit <= real("1e-60") * abs(limit))


def solve(matrix: Matrix, right: Sequence[Real]) -> list[Real]:
    """Solve a positive definite system by elimination, which needs no pivoting."""
    rows = [[*row, value] for row, value in zip(matrix, right, strict=True)]
    for i in range(len(rows)):
        rows[i] = [value / rows[i][i] for value in rows[i]]
        for j, row in enumerate(rows):
            if j != i:
                rows[j] = [a - row[i] * b for a, b in zip(row, rows[i], strict=True)]
    return [row[-1] for row in rows]


def least_squares(
    design: Matrix, observed: Sequence[Real], weights: Sequence[Real] | None = None
) -> list[Real]:
    """Minimise the sum of weight * (row . b - observed)^2 over b, by the normal equations."""
    columns = list(zip(*design, strict=True))
    weighted = [
        [w * a for w, a in zip(weights or [1] * len(design), column, strict=True)]
        for column in columns
    ]
    normal = [[mp.fdot(a, b) for b in columns] for a in weighted]
    return solve(normal, [mp.fdot(a, observed) for a in weighted])


def bilinear(left: Sequence[Real], matrix: Matrix, right: Sequence[Real]) -> Real:
    """Return left' M right."""
    return mp.fdot(left, [mp.fdot(row, right) for row in matrix])


def root(function: Callable[[Real], Real], low: Real, high: Real) -> Real:
    """Return the zero between two points of opposite sign to 30 digits, by the Illinois method."""
    at_low, at_high = function(low), function(high)
    if at_low * at_high > 0:
        raise ValueError("the function has one sign at both ends")
    for _ in range(500):
        if not at_high or abs(high - low) <= real("1e-30") * abs(high):
            return high
        point = high - at_high * (high - low) / (at_high - at_low)
        at_point = function(point)
        low, at_low = (high, at_high) if at_point * at_high < 0 else (low, at_low / 2)
        high, at_high = point, at_point
    raise ArithmeticError("the root was not found")
