"""The reference fit: a series that is independent of the five methods, and assesses each.

A prism's index is a series in even powers of ν, and so is the drum reading. The series takes as
many terms as the points support. Its residuals show the scatter and any misidentified line, its
covariance gives the uncertainty, and its distance from a method's curve is that method's bias.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np
from numpy.polynomial import chebyshev
from scipy.optimize import brentq
from scipy.special import chdtrc, stdtr

from gasref.errors import InputError, warn
from gasref.messages import Message
from gasref.procedures.prism.points import Array, Point, Points, count_of
from gasref.procedures.prism.smoothing import akaike, least_squares, scaled
from gasref.progress import steps

_TERMS = [(falling, rising) for falling in range(1, 7) for rising in range(4)]
# Another line lies a resolved distance away, which in table IX is at least 0.25 % of ν.
_SMALLEST_MISTAKE = 0.001


@dataclass(frozen=True)
class Series:
    """The powers from ν^(−2·falling) to ν^(2·rising), in a basis that is well conditioned."""

    low: float
    high: float
    falling: int
    rising: int

    @property
    def size(self) -> int:
        return self.falling + self.rising + 1

    def design(self, wavenumbers: Array) -> Array:
        x = scaled(wavenumbers**-2, self.high**-2, self.low**-2)
        factor = (wavenumbers / self.low) ** (2 * self.rising)
        return np.asarray(chebyshev.chebvander(x, self.size - 1) * factor[:, None])


@dataclass(frozen=True)
class ReferenceFit:
    """The reading as a least-squares series in even powers of the wavenumber.

    Attributes:
        series: The powers.
        coefficients: Those of the series, in drum divisions.
        factor: Times its transpose, this is the covariance of the coefficients.
        scatter: The standard deviation of a point beyond its stated uncertainty, in divisions.
        degrees_of_freedom: The number of points less that of the coefficients.
    """

    series: Series
    coefficients: tuple[float, ...]
    factor: tuple[tuple[float, ...], ...]
    scatter: float
    degrees_of_freedom: int

    def __post_init__(self) -> None:
        lengths = {len(self.coefficients), len(self.factor), *map(len, self.factor)}
        if lengths != {self.series.size} or not 0 < self.series.low < self.series.high:
            raise InputError(Message("prism_calibration.damaged_series"))

    def readings(self, wavenumbers: Array) -> Array:
        return np.asarray(self.series.design(wavenumbers) @ np.array(self.coefficients))

    def uncertainties(self, wavenumbers: Array) -> Array:
        effects = self.series.design(wavenumbers) @ np.array(self.factor)
        return np.asarray(np.linalg.norm(effects, axis=1))


@dataclass(frozen=True)
class Suspect:
    """A possible outlier.

    Attributes:
        point: The point.
        deviation: Its wavenumber less the one that the other points predict, in cm⁻¹.
        p_value: Of Student's test, with Bonferroni's correction for the number of points.
    """

    point: Point
    deviation: float
    p_value: float


def fit_reference(points: Points) -> ReferenceFit:
    nu, t, known = points.wavenumbers, points.readings, points.variances
    spare = 0 if points.stated else 1
    if len(points) - spare < 3:
        raise InputError(Message("prism_calibration.no_scatter", count=count_of(points)))
    series = _best(_TERMS, nu, t, points.weights)
    # The best series is still truncated, and further terms turn that bias into variance. The
    # second is taken only if enough points are left to show the scatter.
    for left in (spare, 5):
        if series.size + left < len(points):
            series = _longer(series, points)
    freedom = len(points) - series.size

    def excess(scatter: float) -> float:
        weights = (known + scatter**2) ** -0.5
        return float(np.sum(_residuals(series, nu, t, weights) ** 2)) - freedom

    scatter = 0.0
    if freedom and excess(0) > 0:
        scatter = float(brentq(excess, 0, 2 * np.ptp(t), xtol=1e-14))
        if points.stated and chdtrc(freedom, excess(0) + freedom) < 0.05:
            warn(Message("prism_calibration.excess_scatter"))
    weights = (known + scatter**2) ** -0.5
    design = series.design(nu)
    factor = np.linalg.inv(np.linalg.qr(design * weights[:, None]).R)
    coefficients = tuple(least_squares(design, t, weights).tolist())
    return ReferenceFit(series, coefficients, tuple(map(tuple, factor.tolist())), scatter, freedom)


def suspects(points: Points) -> list[Suspect]:
    """The worst-fitting points, by Student's test on each one left out.

    Up to three are set aside in turn, so that one mistake does not hide another. A point that was
    set aside before a clear mistake is then at least as suspect as that.
    """
    aside: list[Suspect] = []
    while len(aside) < 3 and len(points) >= (7 if aside else 5):
        places = steps(Message("progress.screening"), range(len(points)))
        worst = min((_left_out(points, at) for at in places), key=lambda s: s.p_value)
        if worst.p_value >= len(points):
            break
        aside = [*(replace(s, p_value=min(s.p_value, worst.p_value)) for s in aside), worst]
        points = points.without([worst.point.row])
    return aside


def _left_out(points: Points, at: int) -> Suspect:
    others = np.arange(len(points)) != at
    lines, readings, weights = points.wavenumbers, points.readings, points.weights
    nu, t, w = lines[others], readings[others], weights[others]
    series = _best(_TERMS, nu, t, w)
    freedom = len(nu) - series.size
    design, here = series.design(nu), series.design(lines[at : at + 1])[0]
    coefficients = least_squares(design, t, w)
    residual = readings[at] - here @ coefficients
    variance = max(
        np.sum(((t - design @ coefficients) * w) ** 2) / freedom,
        np.mean(points.variances * weights**2),
    )
    leverage = np.sum(np.linalg.solve(np.linalg.qr(design * w[:, None]).R.T, here) ** 2)
    score = abs(residual) / np.sqrt(variance * (weights[at] ** -2 + leverage))
    distance = float(-residual * points.direction * points.slopes[at])
    # A line far beyond the rest, such as sodium's, cannot be tested against them.
    remote = not nu[0] / 1.25 < lines[at] < nu[-1] * 1.25
    testable = abs(distance) > _SMALLEST_MISTAKE * lines[at] and not remote
    p_value = float(2 * stdtr(freedom, -score)) if testable else 1.0
    return Suspect(points.each[at], distance, p_value * len(points))


def _best(choices: Iterable[tuple[int, int]], nu: Array, t: Array, weights: Array) -> Series:
    every = [Series(float(nu[0]), float(nu[-1]), *terms) for terms in choices]
    possible = [each for each in every if each.size <= max(2, len(nu) - 2)]
    return min(possible, key=lambda each: akaike(_residuals(each, nu, t, weights), each.size))


def _longer(series: Series, points: Points) -> Series:
    def squares(each: Series) -> float:
        residuals = _residuals(each, points.wavenumbers, points.readings, points.weights)
        # With no point to spare both pass through all, and rounding must not choose.
        return max(float(np.sum(residuals**2)), 1e-12)

    falling = replace(series, falling=series.falling + 1)
    return min(falling, replace(series, rising=series.rising + 1), key=squares)


def _residuals(series: Series, nu: Array, t: Array, weights: Array) -> Array:
    design = series.design(nu)
    return (t - design @ least_squares(design, t, weights)) * weights
