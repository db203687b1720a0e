"""What the curves of all five methods share: the test of monotonicity, and inversion."""

from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from gasref.errors import DomainError, FitError
from gasref.messages import Digits, Message
from gasref.procedures.prism.points import Array, Points
from gasref.quantities.notation import WithUnit

_NODES = 1001
_PARTS = np.linspace(0, 1, 65)


class Constant(NamedTuple):
    """A constant under the paper's symbol."""

    symbol: str
    value: float
    unit: str = "1"


class Drawing(NamedTuple):
    """One of the paper's graphs: its points, and the curve that stands for the drawn one."""

    name: str
    x: Array
    y: Array
    curve_x: Array
    curve_y: Array


class Curve(Protocol):
    """The paper gives ν from T for some methods and T from ν for others, hence the `argument`."""

    def ends(self, points: Points) -> tuple[float, float, float, float]:
        """The arguments at the lower limit, the first point, the last point and the upper limit."""

    def trace(self, argument: Array) -> tuple[Array, Array]:
        """The readings and the wavenumbers."""

    def constants(self) -> list[Constant]: ...

    def drawings(self, points: Points) -> list[Drawing]: ...


class Located(NamedTuple):
    readings: Array
    wavenumbers: Array
    slopes: Array  # dν/dT


@dataclass(frozen=True)
class Scale:
    """A curve over all the range in which it may be used, by rising argument."""

    curve: Curve
    arguments: Array
    readings: Array
    wavenumbers: Array

    @staticmethod
    def of(curve: Curve, points: Points) -> "Scale":
        """Sample a curve. An extremum between the points is an error; one beyond ends the range."""
        before, first, last, after = curve.ends(points)
        inner = np.linspace(first, last, _NODES)
        try:
            readings, wavenumbers = curve.trace(inner)
        except DomainError:
            raise FitError(Message("prism_calibration.pole")) from None
        rising = np.sign(readings[-1] - readings[0])
        signs = np.array([[rising], [rising * points.direction]])
        if not (monotonic := _monotonic(np.array([readings, wavenumbers]), signs)).all():
            near = points.each[np.argmin(abs(points.readings - readings[np.argmin(monotonic)]))]
            raise FitError(
                Message(
                    "prism_calibration.not_monotonic", row=near.row, line=Digits(near.wavenumber)
                )
            )
        parts = [
            _beyond(curve, first, before, -signs)[:, ::-1],
            np.array([inner, readings, wavenumbers]),
            _beyond(curve, last, after, signs),
        ]
        scale = Scale(curve, *np.concatenate(parts, axis=1))
        for point in points.each:
            if not (
                scale.readings.min() <= point.reading <= scale.readings.max()
                and scale.wavenumbers.min() <= point.wavenumber <= scale.wavenumbers.max()
            ):
                raise FitError(
                    Message(
                        "prism_calibration.not_reached",
                        row=point.row,
                        line=Digits(point.wavenumber),
                    )
                )
        return scale

    def at_readings(self, readings: Array) -> Located:
        return self._locate(0, readings)._replace(readings=readings)

    def at_wavenumbers(self, wavenumbers: Array) -> Located:
        return self._locate(1, wavenumbers)._replace(wavenumbers=wavenumbers)

    def _locate(self, axis: int, targets: Array) -> Located:
        """Narrow a bracket twice, by 64 each time, and interpolate in what is left."""
        known = (self.readings, self.wavenumbers)[axis]
        if (outside := (targets < known.min()) | (targets > known.max())).any():
            name, unit = (("reading", "1"), ("wavenumber", "cm-1"))[axis]
            problem = Message(
                "prism_calibration.too_far",
                value=WithUnit(targets[outside][0], unit),
                low=Digits(known.min(), ".5g"),
                high=WithUnit(known.max(), unit, ".5g"),
            )
            raise DomainError("calibration", name, problem)
        sign, rows = np.sign(known[-1] - known[0]), np.arange(len(targets))
        left = np.clip(np.searchsorted(sign * known, sign * targets) - 1, 0, len(known) - 2)
        low, high = self.arguments[left], self.arguments[left + 1]
        slopes = []
        for _ in range(2):
            grid = low[:, None] + (high - low)[:, None] * _PARTS
            traced = np.reshape(self.curve.trace(grid.ravel()), (2, *grid.shape))
            passed = np.sum(sign * traced[axis] < sign * targets[:, None], axis=1)
            left = np.clip(passed - 1, 0, len(_PARTS) - 2)
            low, high = grid[rows, left], grid[rows, left + 1]
            start, step = traced[:, rows, left], np.diff(traced)[:, rows, left]
            slopes.append(step[1] / step[0])
        readings, wavenumbers = start + step * (targets - start[axis]) / step[axis]
        return Located(readings, wavenumbers, slopes[0])


def reading_ends(points: Points) -> tuple[float, float, float, float]:
    low, high = float(points.readings.min()), float(points.readings.max())
    return low - (high - low) / 2, low, high, high + (high - low) / 2


def wavenumber_ends(points: Points) -> tuple[float, float, float, float]:
    low, high = points.each[0].wavenumber, points.each[-1].wavenumber
    reach = (high - low) / 2
    return max(low - reach, low / 1.5), low, high, min(high + reach, high * 1.5)


def dense(x: Array) -> Array:
    return np.linspace(x.min(), x.max(), 300)


def _monotonic(traced: Array, signs: Array) -> Array:
    return np.asarray(np.all(np.diff(traced) * signs > 0, axis=0))


def _beyond(curve: Curve, start: float, end: float, signs: Array) -> Array:
    """Arguments, readings and wavenumbers outward from `start`, while the curve is monotonic."""
    for halvings in range(8):
        arguments = np.linspace(start, start + (end - start) / 2**halvings, _NODES // 4)
        try:
            traced = np.array(curve.trace(arguments))
        except DomainError:
            continue
        valid = int(np.cumprod(_monotonic(traced, signs)).sum())
        # The last step before an extremum may already hold it.
        kept = len(arguments) if valid == len(arguments) - 1 else valid
        return np.vstack([arguments, traced])[:, 1:kept]
    return np.empty((3, 0))
