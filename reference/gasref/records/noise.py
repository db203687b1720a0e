"""Tolerances for the columns of a record that are partly rounding error."""

from collections.abc import Callable
from typing import Any

from gasref.records.record import Rows

# The absolute difference allowed in a cell, from its row and its table as they are computed now.
Noise = Callable[[dict[str, Any], Rows], float]


def within(difference: float) -> Noise:
    """Allow a fixed difference, in the unit of the column."""
    return lambda row, rows: difference


def of_largest(column: str, fraction: float, *, per: str | None = None) -> Noise:
    """Allow a fraction of the largest value in a column, divided by the row's cell `per`."""

    def allowed(row: dict[str, Any], rows: Rows) -> float:
        largest: float = max(abs(each.get(column) or 0) for each in rows)
        divisor: float = row[per] if per else 1
        return fraction * largest / divisor if divisor else 0.0

    return allowed
