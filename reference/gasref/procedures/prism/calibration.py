"""A calibration: a method's curve, its uncertainty and its error budget."""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
from scipy.special import stdtrit

from gasref.equations import aleksandrov1955 as paper
from gasref.errors import InputError, warn
from gasref.messages import Digits, Listed, Message
from gasref.procedures.prism.curves import Located, Scale
from gasref.procedures.prism.linear import most_reliable
from gasref.procedures.prism.methods import AnyCurve, Method, as_method
from gasref.procedures.prism.points import Array, Point, Points, per_cm, plain
from gasref.procedures.prism.reference_fit import ReferenceFit, Suspect, fit_reference, suspects
from gasref.quantities import Q, Quantity
from gasref.quantities.arguments import setting
from gasref.quantities.kinds import Relative, Wavenumber
from gasref.standards import table

# In %.
COVERAGE_PROBABILITY = 95
# Between two lines whose wavenumbers differ by more than this factor, values are extrapolated.
_WIDEST_GAP = 2.0
# Method II needs every gap between readings to be within one of so many parts of the range.
_EVEN_PARTS = 3
# Levels of the test for a misidentified line. Choosing the series from the same points makes
# false alarms several times more frequent than these, so they are strict.
_DOUBTFUL, _WRONG = 0.005, 0.0001
# The mean deviation of a normal distribution, in standard deviations.
_MEAN_DEVIATION = math.sqrt(2 / math.pi)


@dataclass(frozen=True)
class Entry:
    """A reading and its wavenumber, with the uncertainty that the calibration contributes.

    Attributes:
        reading: In drum divisions, and taken as exact.
        wavenumber: In cm⁻¹.
        u: The standard uncertainty of the wavenumber, in cm⁻¹.
        extrapolated: Whether it lies outside the points, or in a wide gap between them.
        slope: dν/dT, in cm⁻¹ per division.
        u_points: The part of `u` from the scatter of the points.
        u_method: The part from the bias of the method.
        u_lines: The part from the error of the lines' wavenumbers.
    """

    reading: float
    wavenumber: float
    u: float
    extrapolated: bool
    slope: float
    u_points: float
    u_method: float
    u_lines: float


@dataclass(frozen=True)
class ErrorBudget:
    """The terms and the sum of (1) in cm⁻¹, the sum of (2) and the margin of (3) in %."""

    reading: float
    wavenumber: float
    instrument_error: float
    line_error: float
    table_error: float
    total_error: float
    relative_total_error: float
    margin: float


@dataclass(frozen=True)
class Calibration:
    """A fitted calibration, which converts between drum readings and wavenumbers.

    Attributes:
        method: The method and its settings.
        points: The measured points.
        curve: The method's curve through them.
        yardstick: The reference fit, also called `reference_fit`.
        line_error: The bound on the relative error of the lines' wavenumbers, as a fraction.
        control: The point to read again when the prism has been refitted.
    """

    method: Method
    points: Points
    curve: AnyCurve = field(metadata={"discriminator": "kind"})
    yardstick: ReferenceFit
    line_error: float
    control: Point

    def __repr__(self) -> str:
        prism = f", {self.method.prism} prism" if self.method.prism else ""
        return f"<Calibration: method {self.method.label}{prism}, {self.points!r}>"

    @property
    def reference_fit(self) -> ReferenceFit:
        """The series from which the uncertainty comes. Saved files call it `yardstick`."""
        return self.yardstick

    @cached_property
    def scale(self) -> Scale:
        """The curve over the whole range in which it may be used."""
        return Scale.of(self.curve, self.points)

    @property
    def u_reading(self) -> float:
        """The standard uncertainty of a single later reading, in divisions."""
        if not self.points.stated:
            return math.sqrt(self.points.variances.min() + self.reference_fit.scatter**2)
        single = [(point.u_reading or 0) ** 2 * point.repeats for point in self.points.each]
        return math.sqrt(np.mean(single))

    @property
    def coverage_factor(self) -> float:
        """Student's factor for 95 %, at the degrees of freedom of the scatter."""
        freedom: float = sum(point.repeats - 1 for point in self.points.each) or math.inf
        if self.reference_fit.scatter or not self.points.stated:
            freedom = self.reference_fit.degrees_of_freedom
        return float(stdtrit(freedom, (100 + COVERAGE_PROBABILITY) / 200))

    @property
    def mean_deviation(self) -> tuple[float, bool]:
        """The mean deviation |ΔT| of §1 in divisions, and whether repeated readings gave it."""
        known = [point.deviation for point in self.points.each if point.deviation is not None]
        if known:
            return float(np.mean(known)), True
        return _MEAN_DEVIATION * self.u_reading, False

    @property
    def gaps(self) -> list[tuple[Point, Point]]:
        """The pairs of neighbouring points between which values count as extrapolated."""
        pairs = pairwise(self.points.each)
        return [(a, b) for a, b in pairs if b.wavenumber > _WIDEST_GAP * a.wavenumber]

    def at_readings(self, readings: Any) -> list[Entry]:
        """Return the wavenumber and its uncertainty for each reading, in drum divisions."""
        located = self.scale.at_readings(np.atleast_1d(plain(Q(readings, "1"))))
        return self._entries(located, "reading", located.readings)

    def at_wavenumbers(self, wavenumbers: Any) -> list[Entry]:
        """Return the reading for each wavenumber. Bare numbers are in cm⁻¹."""
        located = self.scale.at_wavenumbers(np.atleast_1d(plain(per_cm(wavenumbers))))
        return self._entries(located, "wavenumber", located.wavenumbers)

    def error_budget(self, entries: list[Entry]) -> list[ErrorBudget]:
        """Return the errors (1) to (3) at each entry."""
        nu = per_cm([each.wavenumber for each in entries])
        slopes = per_cm([each.slope for each in entries])
        instrument = paper.instrument_error(slopes, Q(self.mean_deviation[0]))
        stated = [point.u_wavenumber or 0.0 for point in self.points.each]
        lines = self.line_error * nu + per_cm(np.interp(plain(nu), self.points.wavenumbers, stated))
        own = per_cm([math.hypot(each.u_points, each.u_method) for each in entries])
        readings = [entry.reading for entry in entries]
        return _summed(readings, nu, instrument, lines, own)

    def mean_budget(self) -> ErrorBudget:
        """Return the errors (1) to (3) as means over the points, as in §1."""
        rows = self.error_budget(self.at_wavenumbers(self.points.wavenumbers))
        names = "wavenumber", "instrument_error", "line_error", "table_error"
        means = (per_cm([np.mean([getattr(row, name) for row in rows])]) for name in names)
        return _summed([float(self.points.readings.mean())], *means)[0]

    def _entries(self, located: Located, given: str, values: Array) -> list[Entry]:
        t, nu, slopes = located
        # Scatter beyond the stated may be the drum's own unevenness, which no curve follows.
        uneven = self.reference_fit.scatter if self.points.stated else 0.0
        of_points = abs(slopes) * np.hypot(self.reference_fit.uncertainties(nu), uneven)
        of_method = abs(slopes * (self.reference_fit.readings(nu) - t))
        # Lines from one list share their error, so it does not average out.
        of_lines = self.line_error * nu / math.sqrt(3)
        u = np.sqrt(of_points**2 + of_method**2 + of_lines**2)
        known = [getattr(point, given) for point in self.points.each]
        outside = (values < min(known)) | (values > max(known))
        for gap in self.gaps:
            low, high = sorted(getattr(point, given) for point in gap)
            outside |= (low < values) & (values < high)
        columns = t, nu, u, outside, slopes, of_points, of_method, of_lines
        return [Entry(*row) for row in zip(*(each.tolist() for each in columns), strict=True)]


def calibrate(
    points: Points,
    method: Method | str,
    *,
    line_error: Quantity | str | None = None,
    control: Quantity | str | None = None,
) -> Calibration:
    """Fit a calibration curve to measured points. Call `screen` on them first.

    Args:
        points: The lines and their readings.
        method: A `Method`, or its name from "I" to "V".
        line_error: The bound on the relative error of the lines, such as "0.01 %". By default
            the publication's, or 0 if every point states its `u_wavenumber`.
        control: The wavenumber of the control line, which must be among the points. A bare
            number is in cm⁻¹.

    Returns:
        The calibration.

    Raises:
        InputError: If there are too few points for the method.
        FitError: If the curve is not monotonic, or does not reach every point.
    """
    method = as_method(method).settled()
    curve = method.fit(points)
    if line_error is None:
        has_own = all(point.u_wavenumber is not None for point in points.each)
        printed = table("aleksandrov1955.text-figures").value("line_error_high")
        line_error = Q(0, "%") if has_own else printed
    bound = float(setting("line_error", Relative, line_error).m_as(""))
    found = Calibration(
        method, points, curve, fit_reference(points), bound, _control(points, control)
    )
    _warn_of_weaknesses(found)
    return found


def screen(points: Points, *, keep_suspects: bool = False) -> None:
    """Test the points for misidentified lines, and warn of each doubtful one.

    Args:
        points: The lines and their readings.
        keep_suspects: Whether a clear outlier also draws only a warning.

    Raises:
        InputError: If a line is a clear outlier.
    """
    doubtful = [each for each in suspects(points) if each.p_value < _DOUBTFUL]
    wrong = [each for each in doubtful if each.p_value < _WRONG]
    if wrong and not keep_suspects:
        raise InputError(
            Message(
                "prism_calibration.outliers",
                lines=Listed(map(_described, wrong), "; "),
                row=wrong[0].point.row,
            )
        )
    for each in doubtful:
        warn(Message("prism_calibration.suspect", line=_described(each)))


def _summed(
    readings: list[float], nu: Quantity, instrument: Quantity, lines: Quantity, own: Quantity
) -> list[ErrorBudget]:
    columns = (
        nu,
        instrument,
        lines,
        own,
        paper.total_error(instrument, lines, own),
        paper.relative_total_error(instrument, lines, own, nu),
        paper.method_margin(own, instrument, nu),
    )
    rows = np.transpose([readings, *map(plain, columns)]).tolist()
    return [ErrorBudget(*row) for row in rows]


def _described(suspect: Suspect) -> Message:
    point, side = suspect.point, "above" if suspect.deviation > 0 else "below"
    return Message(
        f"prism_calibration.line.{side}",
        row=point.row,
        line=Digits(point.wavenumber),
        distance=Digits(abs(suspect.deviation), ".3g"),
        reading=Digits(point.reading),
    )


def with_reading_uncertainty(points: Points, u: float) -> Points:
    return Points(tuple(replace(point, u_reading=u) for point in points.each))


def _control(points: Points, wanted: Quantity | str | None) -> Point:
    if wanted is not None:
        line = float(setting("control_point", Wavenumber, wanted, "1/cm").magnitude)
        if not (point := points.find(line)):
            raise InputError(
                Message("prism_calibration.control_not_a_point", line=Digits(line)).about(
                    "control_point"
                )
            )
        return point
    # The bands of §3 are in the air of any room. The middle one is that of table III.
    lines = plain(table("aleksandrov1955.control-points").column("wavenumber"))
    present = (points.find(line) for line in lines[[1, 0, 2]])
    return next(filter(None, present), most_reliable(points))


def _warn_of_weaknesses(found: Calibration) -> None:
    points, name = found.points, found.method.name
    if found.mean_budget().margin <= 0:
        warn(Message("prism_calibration.condition_not_met", method=name))
    if (spare := found.reference_fit.degrees_of_freedom) < 3:
        warn(Message("prism_calibration.few_degrees", count=spare))
    for a, b in found.gaps:
        warn(
            Message("prism_calibration.gap", first=a.row, second=b.row, factor=Digits(_WIDEST_GAP))
        )
    if name == "II" and abs(np.diff(points.readings)).max() > np.ptp(points.readings) / _EVEN_PARTS:
        warn(Message("prism_calibration.uneven", parts=_EVEN_PARTS))
    if span := found.method.printed_range():
        beyond = sorted(p.row for p in points.each if not span[0] <= p.wavenumber <= span[1])
        if beyond:
            warn(
                Message(
                    "prism_calibration.beyond_table_iv",
                    low=Digits(span[0]),
                    high=Digits(span[1]),
                    rows=Listed(beyond),
                )
            )
