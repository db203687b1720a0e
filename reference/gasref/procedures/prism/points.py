"""The measured points of a calibration: known lines and their drum readings."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from gasref.equations import aleksandrov1955 as paper
from gasref.errors import InputError
from gasref.messages import Digits, Listed, Message
from gasref.quantities import Q, Quantity

Array: TypeAlias = NDArray[np.float64]

# Beyond these a number is a typing error or in another unit, and its powers would overflow.
_WAVENUMBERS = (10.0, 1e6)
_LARGEST_READING = 1e9
_FEWEST = 3


@dataclass(frozen=True)
class Point:
    """A reference line and its reading on the drum.

    Attributes:
        row: The row of the file, by which messages name the point.
        wavenumber: The vacuum wavenumber of the line, in cm⁻¹.
        reading: The mean of the readings, in drum divisions.
        u_reading: The standard uncertainty of that mean, in divisions.
        u_wavenumber: The standard uncertainty of the wavenumber, in cm⁻¹.
        deviation: The mean deviation of the readings, in divisions.
        repeats: The number of readings.
    """

    row: int
    wavenumber: float
    reading: float
    u_reading: float | None = None
    u_wavenumber: float | None = None
    deviation: float | None = None
    repeats: int = 1


@dataclass(frozen=True)
class Points:
    """The measured points of a calibration.

    Attributes:
        each: At least three points by increasing wavenumber, with monotonic readings.

    Raises:
        InputError: If a point is out of range, repeated or out of order.
    """

    each: tuple[Point, ...]

    def __post_init__(self) -> None:
        if len(self.each) < _FEWEST:
            raise InputError(Message("prism_points.too_few", fewest=_FEWEST, count=count_of(self)))
        for point in self.each:
            _check_point(point)
        stated = [point.u_reading is not None for point in self.each]
        if any(stated) and not all(stated):
            row = self.each[stated.index(False)].row
            raise InputError(Message("prism_points.no_uncertainty", row=row))
        _check_distinct(self.each)
        self._check_order()

    @staticmethod
    def of(points: Sequence[Point]) -> "Points":
        """Sort points by wavenumber, and check them."""
        return Points(tuple(sorted(points, key=lambda point: point.wavenumber)))

    @staticmethod
    def from_columns(wavenumbers: Quantity, readings: Quantity) -> "Points":
        """Make points with no stated uncertainty, in rows numbered from 1.

        Args:
            wavenumbers: The lines. Bare numbers are in cm⁻¹.
            readings: Their readings, in drum divisions.
        """
        lines, drum = Q(wavenumbers, "1/cm").magnitude, Q(readings, "1").magnitude
        if np.ndim(lines) != 1 or np.shape(lines) != np.shape(drum):
            raise InputError(Message("prism_points.unequal_lists"))
        pairs = enumerate(zip(lines, drum, strict=True), start=1)
        return Points.of([Point(row, float(nu), float(t)) for row, (nu, t) in pairs])

    def __len__(self) -> int:
        return len(self.each)

    def __repr__(self) -> str:
        low, high = self.each[0].wavenumber, self.each[-1].wavenumber
        return f"<Points: {len(self)} lines, {low:g} to {high:g} cm-1>"

    @property
    def counted(self) -> str:
        """The number of points and their rows, as an English phrase."""
        return str(count_of(self))

    @property
    def wavenumbers(self) -> Array:
        """The wavenumbers, in cm⁻¹."""
        return np.array([point.wavenumber for point in self.each])

    @property
    def readings(self) -> Array:
        """The readings, in drum divisions."""
        return np.array([point.reading for point in self.each])

    @property
    def direction(self) -> float:
        """+1 if the reading rises with the wavenumber, and −1 if it falls."""
        return 1.0 if np.sign(np.diff(self.readings)).sum() >= 0 else -1.0

    @property
    def stated(self) -> bool:
        """Whether the readings have stated uncertainties."""
        return self.each[0].u_reading is not None

    @property
    def slopes(self) -> Array:
        """A rough |dν/dT| at each point, for weights. Chords are taken along 1/ν², as in (9)."""
        at, nu, t = np.arange(len(self)), self.wavenumbers, self.readings
        left, right = np.maximum(at - 2, 0), np.minimum(at + 2, len(self) - 1)
        chords: Array = (nu[left] ** -2 - nu[right] ** -2) / abs(t[right] - t[left])
        return chords * nu**3 / 2

    @property
    def variances(self) -> Array:
        """The prior variance of each point, in squared divisions."""
        rounding = _last_place(self.readings) / np.sqrt(12)
        drum = np.array([point.u_reading or rounding for point in self.each])
        lines = np.array([point.u_wavenumber or 0.0 for point in self.each])
        return np.asarray(drum**2 + (lines / self.slopes) ** 2)

    @property
    def weights(self) -> Array:
        """The factor for each residual in a fit: 1/u, or 1 if no uncertainty is stated."""
        return self.variances**-0.5 if self.stated else np.ones(len(self))

    def without(self, rows: Sequence[int]) -> "Points":
        """Return the points that are not in these rows."""
        return Points(tuple(point for point in self.each if point.row not in rows))

    def find(self, wavenumber: float) -> Point | None:
        """Return the point at a wavenumber in cm⁻¹, allowing for its rounding, or None."""
        nearest = min(self.each, key=lambda point: abs(point.wavenumber - wavenumber))
        return nearest if abs(nearest.wavenumber - wavenumber) < 0.051 else None

    def require(self, fewest: int, method: str) -> None:
        """Raise `InputError` if there are fewer points than a method needs."""
        if len(self) < fewest:
            raise InputError(
                Message(
                    "prism_points.too_few_for_method",
                    method=method,
                    fewest=fewest,
                    count=count_of(self),
                )
            )

    def _check_order(self) -> None:
        direction = self.direction
        for first, second in pairwise(self.each):
            if first.wavenumber > second.wavenumber:
                raise InputError(Message("prism_points.unsorted"))
            if (second.reading - first.reading) * direction < 0:
                raise InputError(
                    Message(
                        "prism_points.out_of_order",
                        row=first.row,
                        line=Digits(first.wavenumber),
                        reading=Digits(first.reading),
                        next_row=second.row,
                        next_line=Digits(second.wavenumber),
                        next_reading=Digits(second.reading),
                    )
                )


def repeated(rows: Sequence[int], wavenumbers: Array, readings: Array) -> list[Point]:
    """Average repeated readings. `readings` has one row for each line, with NaN for a blank.

    A few readings estimate their variance poorly, so it is pooled over all lines.
    """
    series = [each[~np.isnan(each)] for each in readings]
    freedom = sum(len(each) - 1 for each in series)
    squares = sum(float(np.sum((each - each.mean()) ** 2)) for each in series)
    # Readings that all agree are still rounded.
    rounding = _last_place(np.concatenate(series)) ** 2 / 12
    return [
        Point(
            row,
            float(wavenumber),
            float(each.mean()),
            u_reading=max(squares / freedom / len(each), rounding) ** 0.5 if freedom else None,
            deviation=float(paper.mean_deviation(Q(each)).magnitude) if len(each) > 1 else None,
            repeats=len(each),
        )
        for row, wavenumber, each in zip(rows, wavenumbers, series, strict=True)
    ]


def per_cm(values: Any) -> Quantity:
    return Q(values, "1/cm")


def per_cm2(values: Any) -> Quantity:
    return Q(values, "1/cm^2")


def plain(quantity: Quantity) -> Array:
    """The numbers of an equation's result, which is in cm⁻¹, its powers, or divisions."""
    return np.asarray(quantity.magnitude, dtype=float)


def count_of(points: Points) -> Message:
    """Say how few points there are, and in which rows."""
    rows = Listed(sorted(point.row for point in points.each))
    if len(points) > 1:
        return Message("prism_points.count.several", count=len(points), rows=rows)
    if points.each:
        return Message("prism_points.count.one", row=rows)
    return Message("prism_points.count.none")


def _last_place(readings: Array) -> float:
    whole = (d for d in range(6) if np.allclose(readings, readings.round(d), rtol=0, atol=1e-9))
    return 10.0 ** -next(whole, 6)


def _check_point(point: Point) -> None:
    low, high = _WAVENUMBERS
    if not low <= point.wavenumber <= high:
        raise InputError(
            Message(
                "prism_points.bad_wavenumber",
                row=point.row,
                low=Digits(low),
                high=Digits(high, ".0f"),
                value=Digits(point.wavenumber),
            )
        )
    if not abs(point.reading) <= _LARGEST_READING:
        raise InputError(
            Message("prism_points.bad_reading", row=point.row, value=Digits(point.reading))
        )
    if point.u_reading is not None and not 1e-9 <= point.u_reading <= _LARGEST_READING:
        raise InputError(
            Message("prism_points.bad_uncertainty", row=point.row, value=Digits(point.u_reading))
        )
    for name in ("u_wavenumber", "deviation"):
        if not 0 <= (value := getattr(point, name) or 0) <= _LARGEST_READING:
            raise InputError(
                Message("prism_points.negative", row=point.row, name=name, value=Digits(value))
            )


def _check_distinct(points: Sequence[Point]) -> None:
    lines: dict[float, int] = {}
    readings: dict[float, int] = {}
    for point in sorted(points, key=lambda point: point.row):
        if point.wavenumber in lines:
            raise InputError(
                Message(
                    "prism_points.repeated_line",
                    row=point.row,
                    line=Digits(point.wavenumber),
                    earlier=lines[point.wavenumber],
                )
            )
        if point.reading in readings:
            raise InputError(
                Message(
                    "prism_points.repeated_reading",
                    row=point.row,
                    reading=Digits(point.reading),
                    earlier=readings[point.reading],
                )
            )
        lines[point.wavenumber] = readings[point.reading] = point.row
