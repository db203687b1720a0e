"""Aleksandrov and Nikitin (1955): calibration by methods II to V, and the calibration table.

A point is (wavenumber in cm-1, reading in drum divisions). Where the paper draws a curve, this
fits what docs/calibrate.md names. Method I is drawn throughout, and has no counterpart here.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from ..aleksandrov1955 import calibration as paper
from ..precision import Real, mp, real
from ..series import interpolate, mean
from . import gum
from .arithmetic import least_squares, number, numbers, root, solve

Points: TypeAlias = Sequence[Sequence[Real]]
Function: TypeAlias = Callable[[Real], Real]


@dataclass(frozen=True)
class Curve:
    """A calibration: call it with a reading to get the wavenumber."""

    wavenumber: Function
    constants: dict[str, Real]

    def __call__(self, reading: Real) -> Real:
        """Return the wavenumber in cm-1."""
        return self.wavenumber(number(reading))


class Row(NamedTuple):
    """A row of the calibration table; the difference is from the row above."""

    reading: Real
    wavenumber: Real
    difference: Real | None


def _columns(points: Points) -> tuple[list[Real], list[Real]]:
    ordered = sorted(numbers(point) for point in points)
    return [point[0] for point in ordered], [point[1] for point in ordered]


def _slope(function: Function, x: Real) -> Real:
    step = real("1e-30")
    return (function(x + step) - function(x - step)) / (2 * step)


def _polynomial(
    xs: list[Real], ys: list[Real], powers: range, weights: list[Real] | None = None
) -> Function:
    b = least_squares([[x**k for k in powers] for x in xs], ys, weights)
    return lambda x: mp.fdot(b, [x**k for k in powers])


def _reweighted(fit: Callable[[list[Real]], Curve], readings: list[Real]) -> Curve:
    """Refit until the weights turn residuals in cm-1 into divisions on the curve itself."""
    weights = [mp.one] * len(readings)
    for _ in range(100):
        curve = fit(weights)
        before, weights = weights, [_slope(curve, t) ** -2 for t in readings]
        if max(abs(new / old - 1) for new, old in zip(weights, before, strict=True)) < 1e-18:
            return curve
    raise ArithmeticError("the weights do not settle")


def _inverse(reading_at: Function, low: Real, high: Real) -> Function:
    """Invert a monotonic T(nu) from a little below ``low`` to a little above ``high``."""
    return lambda t: root(lambda nu: reading_at(nu) - t, real("0.9") * low, real("1.1") * high)


def method_ii(points: Points, degree: int, weights: Sequence[Real] | None = None) -> Curve:
    """Fit the corrections (7) to the chord (4) by a polynomial in T, and apply (8).

    Residuals are weighed in divisions, or by ``weights`` in ascending order of wavenumber.
    """
    nus, ts = _columns(points)
    chord = paper.chord_slope(nus[0], nus[-1], ts[0], ts[-1]), nus[0], ts[0]
    betas = [paper.line_correction(t, nu, *chord) for nu, t in zip(nus, ts, strict=True)]

    def fit(weighed: list[Real]) -> Curve:
        beta = _polynomial([t - ts[0] for t in ts], betas, range(degree + 1), weighed)
        return Curve(lambda t: paper.corrected_line(t, beta(t - ts[0]), *chord), {"K": chord[0]})

    return fit(numbers(weights)) if weights else _reweighted(fit, ts)


def residuals(curve: Curve, points: Points) -> list[Real]:
    """Return the curve's miss at each point, in divisions, to first order."""
    return [(curve(t) - number(nu)) / _slope(curve, number(t)) for nu, t in points]


def best_degree(points: Points) -> int:
    """Return the degree of method II, up to 8, with the least corrected Akaike criterion.

    The variance counts as one more parameter.
    """
    n = len(points)

    def criterion(degree: int) -> Real:
        misses, k = residuals(method_ii(points, degree), points), degree + 2
        return n * mp.log(mp.fdot(misses, misses) / n) + mp.mpf(2 * k * n) / (n - k - 1)

    return min(range(1, min(8, n - 4) + 1), key=criterion)


def _hyperbola(constant: Real, offset: Real, resonance_squared: Real) -> Curve:
    return Curve(
        lambda t: mp.sqrt(paper.squared_wavenumber(t, constant, offset, resonance_squared)),
        {"K": constant, "T0": offset, "resonance_squared": resonance_squared},
    )


def method_iii(points: Points, resonance_squared: Real) -> Curve:
    """Fit the line T = T0 + K Z of (9) by least squares in T, and apply (10)."""
    (nus, ts), resonance = _columns(points), number(resonance_squared)
    constant, offset = least_squares([[paper.reciprocal(nu, resonance), 1] for nu in nus], ts)
    return _hyperbola(constant, offset, resonance)


def method_iii_in_ranges(
    points: Points, resonances_squared: Sequence[Real], borders: Sequence[Real]
) -> Curve:
    """Fit (9) with its own K in each range of table IV, so that the pieces meet at ``borders``."""
    (nus, ts), resonances = _columns(points), numbers(resonances_squared)
    edges = [nus[0], *numbers(borders), nus[-1]]

    def terms(nu: Real) -> list[Real]:
        row = [mp.one]
        for i, (low, high) in enumerate(pairwise(edges)):
            inside = max(nu, low) if i else nu
            inside = min(inside, high) if i < len(borders) else inside
            row.append(
                paper.reciprocal(inside, resonances[i]) - paper.reciprocal(low, resonances[i])
            )
        return row

    b = least_squares([terms(nu) for nu in nus], ts)
    constants = {f"K{i}": constant for i, constant in enumerate(b[1:], 1)}
    return Curve(_inverse(lambda nu: mp.fdot(b, terms(nu)), nus[0], nus[-1]), constants)


def method_iii_solved(points: Points) -> Curve:
    """Solve (12) through the outer points and the middle one; with more, go on to least squares."""
    nus, ts = _columns(points)
    three = [0, len(nus) // 2, -1]
    _, constant, resonance = paper.three_point_constants(
        [nus[i] for i in three], [ts[i] for i in three]
    )
    for _ in range(200):
        zs = [paper.reciprocal(nu, resonance) for nu in nus]
        constant, offset, step = least_squares([[z, 1, constant * z**2] for z in zs], ts)
        resonance += step
        if abs(step) < real("1e-30"):
            return _hyperbola(constant, offset, resonance)
    raise ArithmeticError("the constants of (12) do not settle")


def _with_absorption(constants: list[Real], resonance: Real, nus: list[Real]) -> Curve:
    absorption, constant, offset = constants

    def reading_at(nu: Real) -> Real:
        return paper.reading_with_absorption(nu, absorption, constant, offset, resonance)

    named = {"A": absorption, "K": constant, "T0": offset, "resonance_squared": resonance}
    return Curve(_inverse(reading_at, nus[0], nus[-1]), named)


def method_iv(points: Points, resonance_squared: Real) -> Curve:
    """Fit A, K and T0 of (13), weighing each residual in T as a relative error of nu."""
    (nus, ts), resonance = _columns(points), number(resonance_squared)
    design = [[nu**2, paper.reciprocal(nu, resonance), 1] for nu in nus]
    b = least_squares(design, ts)
    for _ in range(200):
        # nu dT/dnu = 2 nu^2 (A - K Z^2)
        weights = [(square * (b[0] - b[1] * z**2)) ** -2 for square, z, _ in design]
        before, b = b, least_squares(design, ts, weights)
        if abs(b[1] / before[1] - 1) < real("1e-30"):
            return _with_absorption(b, resonance, nus)
    raise ArithmeticError("the constants of (13) do not settle")


def method_iv_graph(points: Points, resonance_squared: Real, split: Real) -> Curve:
    """Take K from the branch BC up to ``split``, A from the highest line, and the mean T0."""
    (nus, ts), resonance = _columns(points), number(resonance_squared)
    branch = method_iii([p for p in points if number(p[0]) <= number(split)], resonance).constants
    absorption = paper.sodium_constant(branch["T0"], ts[-1], nus[-1])
    offsets = [
        t - paper.reading_with_absorption(nu, absorption, branch["K"], 0, resonance)
        for nu, t in zip(nus, ts, strict=True)
    ]
    return _with_absorption([absorption, branch["K"], mean(offsets)], resonance, nus)


def method_v(
    points: Points, resonance_squared: Real, degree: int, four: Sequence[int] | None = None
) -> Curve:
    """Calibrate the region BC by (15) to (18), with beta' a polynomial in the logarithm of (16).

    ``four`` are the points of (15), counted from 0 by ascending wavenumber; evenly spread if None.
    """
    (nus, ts), resonance = _columns(points), number(resonance_squared)
    chosen = four or [round(i * (len(nus) - 1) / 3) for i in range(4)]
    (k1, t1), (k2, t2) = (
        paper.two_point_constants([nus[i] for i in pair], [ts[i] for i in pair], resonance)
        for pair in (chosen[::2], chosen[1::2])
    )
    constant, offset = paper.mean_constants(k1, k2, t1, t2)
    first = (constant, offset, resonance)
    betas = [paper.curve_correction(t, nu, *first) for nu, t in zip(nus, ts, strict=True)]

    def place(t: Real) -> Real:
        return mp.log(paper.curve_wavenumber(t, *first) / nus[0])

    def fit(weights: list[Real]) -> Curve:
        beta = _polynomial([place(t) for t in ts], betas, range(degree + 1), weights)
        named = {"K": constant, "T0": offset, "resonance_squared": resonance}
        return Curve(lambda t: paper.corrected_curve(t, beta(place(t)), *first), named)

    return _reweighted(fit, ts)


def method_v_extended(lower: Curve, join: Real, points: Points, degree: int) -> Curve:
    """Carry method V beyond the reading ``join`` through the points of the region BD, by (19).

    The power law goes through the upper half of them, and sigma starts where (18) ends.
    """
    (nus, ts), join = _columns(points), number(join)
    first = [lower.constants[name] for name in ("K", "T0", "resonance_squared")]
    half = min(len(nus) // 2, len(nus) - 2)
    rests = [t - paper.first_approximation(nu, *first) for nu, t in zip(nus, ts, strict=True)]
    amplitude, exponent = paper.power_term_fit(nus[half:], [abs(s) for s in rests[half:]])
    law = [*first, mp.sign(rests[-1]) * amplitude, exponent]
    start = lower(join)
    level = join - paper.power_law_reading(start, *law)
    sigmas = [t - paper.power_law_reading(nu, *law) - level for nu, t in zip(nus, ts, strict=True)]
    sigma = _polynomial([mp.log(nu / start) for nu in nus], sigmas, range(1, degree + 1))

    def reading_at(nu: Real) -> Real:
        return paper.power_law_reading(nu, *law) + level + sigma(mp.log(nu / start))

    upper = _inverse(reading_at, start, nus[-1])
    return Curve(
        lambda t: upper(t) if (t - join) * (ts[-1] - join) > 0 else lower(t),
        lower.constants | {"A": law[3], "alpha": exponent},
    )


def table(curve: Curve, first: Real, last: Real, step: Real) -> list[Row]:
    """Return the calibration table from the reading ``first`` to ``last``."""
    count = int((number(last) - number(first)) / number(step) + real("1e-30")) + 1
    ts = [number(first) + i * number(step) for i in range(count)]
    nus = [curve(t) for t in ts]
    differences = [None, *paper.table_differences(nus)]
    return [Row(*row) for row in zip(ts, nus, differences, strict=True)]


def series_estimate(points: Points, powers: Sequence[int], reading: Real) -> gum.Estimate:
    """Fit T as a sum of these powers of nu, and return nu at a reading with u from the scatter.

    ``gum.student_factor`` of its degrees of freedom gives the 95 % interval.
    """
    nus, ts = _columns(points)

    def terms(nu: Real) -> list[Real]:
        return [(nu / nus[0]) ** power for power in powers]

    design = [terms(nu) for nu in nus]
    b, dof = least_squares(design, ts), len(nus) - len(powers)
    misses = [t - mp.fdot(b, row) for t, row in zip(ts, design, strict=True)]
    columns = list(zip(*design, strict=True))
    normal = [[mp.fdot(one, other) for other in columns] for one in columns]
    found = _inverse(lambda nu: mp.fdot(b, terms(nu)), nus[0], nus[-1])(number(reading))
    leverage = mp.fdot(terms(found), solve(normal, terms(found)))
    slope = _slope(lambda nu: mp.fdot(b, terms(nu)), found)
    return gum.Estimate(found, mp.sqrt(mp.fdot(misses, misses) / dof * leverage) / abs(slope), dof)


def corrected_reading(reading: Real, controls: Points) -> Real:
    """Bring a reading back to the calibration by controls (reading now, reading then).

    The shift is linear between them and level beyond.
    """
    (now, then), reading = _columns(controls), number(reading)
    shifts = [paper.control_shift(old, new) for old, new in zip(then, now, strict=True)]
    shift = interpolate(min(max(reading, now[0]), now[-1]), now, shifts) if now[1:] else shifts[0]
    return paper.corrected_reading(reading, shift)
