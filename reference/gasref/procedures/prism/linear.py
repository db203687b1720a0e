"""Method I, which smooths a table's differences, and method II, Martin's correction curve."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.interpolate import PchipInterpolator

from gasref.equations import aleksandrov1955 as paper
from gasref.errors import FitError
from gasref.messages import Message
from gasref.procedures.prism import smoothing
from gasref.procedures.prism.curves import Constant, Drawing, dense, reading_ends
from gasref.procedures.prism.points import Array, Point, Points, per_cm, plain
from gasref.procedures.prism.smoothing import Smooth
from gasref.quantities import Q, Quantity

# So many that linear interpolation within a step adds nothing, as method I requires.
_STEPS = 400
_STEPS_BEYOND = 100
# Where (9) holds, this power of the differences is nearly linear in T, and so easy to smooth.
_POWER = -2 / 3


@dataclass(frozen=True)
class SmoothedTable:
    """Method I: the corrected table, in equal steps of the reading."""

    first_reading: float
    step: float
    wavenumbers: tuple[float, ...]
    degree: int
    kind: Literal["I"] = "I"

    @property
    def readings(self) -> Array:
        return self.first_reading + self.step * np.arange(len(self.wavenumbers), dtype=float)

    def ends(self, points: Points) -> tuple[float, float, float, float]:
        _, first, last, _ = reading_ends(points)
        return self.first_reading, first, last, float(self.readings[-1])

    def trace(self, argument: Array) -> tuple[Array, Array]:
        return argument, np.interp(argument, self.readings, self.wavenumbers)

    def constants(self) -> list[Constant]:
        return [Constant("ΔT", self.step), Constant("degree", self.degree)]

    def drawings(self, points: Points) -> list[Drawing]:
        readings, graph = _graph(points)
        rough, smooth = (_differences(each) for each in (graph, self.trace(readings)[1]))
        middles = readings[1:] - self.step / 2
        return [Drawing("differences", middles[::5], rough[::5], middles, smooth)]


@dataclass(frozen=True)
class CorrectedLine:
    """Method II: the line (5) and the correction curve β(T)."""

    slope: float
    anchor_wavenumber: float
    anchor_reading: float
    correction: Smooth
    kind: Literal["II"] = "II"

    def ends(self, points: Points) -> tuple[float, float, float, float]:
        return reading_ends(points)

    def trace(self, argument: Array) -> tuple[Array, Array]:
        beta = per_cm(self.correction(argument))
        return argument, plain(paper.corrected_line_wavenumber(Q(argument), beta, *self._line))

    def constants(self) -> list[Constant]:
        return [
            Constant("K", self.slope, "1/cm"),
            Constant("ν₀", self.anchor_wavenumber, "1/cm"),
            Constant("T₀", self.anchor_reading),
            Constant("degree", self.correction.degree),
        ]

    def drawings(self, points: Points) -> list[Drawing]:
        t = points.readings
        beta = _corrections(points, self._line)
        return [Drawing("beta", t, beta, dense(t), self.correction(dense(t)))]

    @property
    def _line(self) -> tuple[Quantity, ...]:
        return per_cm(self.slope), per_cm(self.anchor_wavenumber), Q(self.anchor_reading)


def method_i(points: Points, degree: int | None = None) -> SmoothedTable:
    points.require(4, "I")
    readings, graph = _graph(points)
    step = float(readings[1] - readings[0])
    rough = abs(_differences(graph))
    if not rough.all():
        raise FitError(Message("prism_calibration.flat"))
    extended = readings[0] + step * np.arange(-_STEPS_BEYOND, _STEPS + _STEPS_BEYOND + 1)
    weights = points.weights / points.slopes

    def corrected(degree: int) -> SmoothedTable:
        curve = smoothing.polynomial(readings[1:], rough**_POWER, np.ones(_STEPS), degree)
        # Far outside the points the polynomial may reach zero, and the differences infinity.
        smooth = np.maximum(curve(extended[1:]), rough.max() ** _POWER / 10) ** (1 / _POWER)
        summed = np.concatenate([[0], np.cumsum(smooth)])
        # Differences leave the level open, and their errors add up to a tilt: the points fix both.
        at_points = np.interp(points.readings, extended, summed)
        table = smoothing.polynomial(at_points, points.wavenumbers, weights, 1)(summed)
        return SmoothedTable(float(extended[0]), step, tuple(table.tolist()), degree)

    def criterion(table: SmoothedTable) -> float:
        residuals = (table.trace(points.readings)[1] - points.wavenumbers) * weights
        return smoothing.akaike(residuals, table.degree + 2)

    return min(map(corrected, smoothing.degrees(degree, 1, len(points) - 3)), key=criterion)


def method_ii(
    points: Points,
    degree: int | None = None,
    *,
    slope: Quantity | None = None,
    anchor: Point | None = None,
) -> CorrectedLine:
    """The slope and the anchor change the look of β(T), and not the table."""
    points.require(4, "II")
    first, last = points.each[0], points.each[-1]
    if slope is None:
        slope = paper.mean_slope(
            per_cm(last.wavenumber), per_cm(first.wavenumber), Q(last.reading), Q(first.reading)
        )
    anchor = anchor or most_reliable(points)
    line = slope, per_cm(anchor.wavenumber), Q(anchor.reading)
    curve = smoothing.best_polynomial(
        points.readings,
        _corrections(points, line),
        points.weights / points.slopes,
        smoothing.degrees(degree, 1, len(points) - 2),
    )
    return CorrectedLine(float(slope.m_as("1/cm")), anchor.wavenumber, anchor.reading, curve)


def most_reliable(points: Points) -> Point:
    """The best repeated point, and of equals the one nearest the middle of the drum's range."""
    middle = (points.readings[0] + points.readings[-1]) / 2
    return min(points.each, key=lambda p: (p.u_reading or 0, abs(p.reading - middle)))


def _graph(points: Points) -> tuple[Array, Array]:
    """The first table of method I, read off a smooth curve through every point."""
    order = np.argsort(points.readings)
    t, nu = points.readings[order], points.wavenumbers[order]
    readings = np.linspace(t[0], t[-1], _STEPS + 1)
    return readings, PchipInterpolator(t, nu)(readings)


def _differences(wavenumbers: Array) -> Array:
    return plain(paper.table_differences(per_cm(wavenumbers)))


def _corrections(points: Points, line: tuple[Quantity, ...]) -> Array:
    measured = Q(points.readings), per_cm(points.wavenumbers)
    return plain(paper.straight_line_correction(*measured, *line))
