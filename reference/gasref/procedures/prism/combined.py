"""Method V: the reciprocal formula with a correction curve, and a power law at short waves."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from gasref.equations import aleksandrov1955 as paper
from gasref.errors import DomainError, FitError, InputError
from gasref.messages import Message
from gasref.procedures.prism import smoothing
from gasref.procedures.prism.curves import Constant, Drawing, dense, wavenumber_ends
from gasref.procedures.prism.points import Array, Points, per_cm, per_cm2, plain
from gasref.procedures.prism.reciprocal import Branch, long_wave_points
from gasref.procedures.prism.smoothing import Smooth
from gasref.quantities import Q


@dataclass(frozen=True)
class ShortWaves:
    """The region BD, above the `joint` in cm⁻¹: A and α, and the curve σ against ln ν."""

    joint: float
    amplitude: float
    exponent: float
    correction: Smooth


@dataclass(frozen=True)
class Combined:
    """Method V. β′ is a curve against the logarithm of the wavenumber that (16) gives for T.

    The argument is that wavenumber in the region BC. In BD it is ν plus the β′ at the joint.
    """

    branch: Branch
    correction: Smooth
    short_waves: ShortWaves | None = None
    kind: Literal["V"] = "V"

    def ends(self, points: Points) -> tuple[float, float, float, float]:
        before, low, high, after = wavenumber_ends(points)
        first, last = np.exp([self.correction.low, self.correction.high]).tolist()
        if self.short_waves:
            last += high - self.short_waves.joint
        return first + before - low, first, last, last + after - high

    def trace(self, argument: Array) -> tuple[Array, Array]:
        readings, wavenumbers = np.empty_like(argument), np.empty_like(argument)
        turn = np.exp(self.correction.high) if self.short_waves else np.inf
        if (long := argument <= turn).any():
            readings[long], wavenumbers[long] = self._long_waves(argument[long])
        if (short := self.short_waves) and not long.all():
            wavenumbers[~long] = nu = argument[~long] - turn + short.joint
            law = Q(short.amplitude), Q(short.exponent), Q(short.correction(np.log(nu)))
            reading = paper.corrected_power_law_reading(per_cm(nu), *self.branch.arguments, *law)
            readings[~long] = plain(reading)
        return readings, wavenumbers

    def constants(self) -> list[Constant]:
        found = [*self.branch.constants(), Constant("degree", self.correction.degree)]
        if short := self.short_waves:
            found += [
                Constant("joint", short.joint, "1/cm"),
                Constant("A", short.amplitude),
                Constant("α", short.exponent),
                Constant("degree_sigma", short.correction.degree),
            ]
        return found

    def drawings(self, points: Points) -> list[Drawing]:
        last = self.branch.readings(np.exp([self.correction.high]))
        long = (points.readings - last) * points.direction < 1e-6
        t, nu = points.readings, points.wavenumbers
        x = dense(np.array([self.correction.low, self.correction.high]))
        beta = _corrections(self.branch, t[long], nu[long])
        curve = self.branch.readings(np.exp(x)), self.correction(x)
        found = [Drawing("beta_prime", t[long], beta, *curve)]
        if short := self.short_waves:
            t, nu = t[~long], nu[~long]
            x = dense(np.array([short.joint, nu[-1]]))
            excess = _excess(self.branch, t, nu) * points.direction
            law = Q(abs(short.amplitude)), Q(short.exponent)
            line = plain(paper.power_term_logarithm(per_cm(x), *law))
            logarithms = np.log10(nu[excess > 0]), np.log10(excess[excess > 0])
            sigma = _sigma(self.branch, short.amplitude, short.exponent, t, nu)
            found += [
                Drawing("power", *logarithms, np.log10(x), line),
                Drawing("sigma", nu, sigma, x, short.correction(np.log(x))),
            ]
        return found

    def _long_waves(self, argument: Array) -> tuple[Array, Array]:
        constants = self.branch.arguments
        readings = paper.first_approximation_reading(per_cm(argument), *constants)
        beta = per_cm(self.correction(np.log(argument)))
        wavenumbers = paper.corrected_reciprocal_wavenumber(readings, beta, *constants)
        return plain(readings), plain(wavenumbers)


def method_v(
    points: Points, resonance_squared: float, limit: float, degree: int | None = None
) -> Combined:
    """Points above `limit` form the region BD. A single one cannot give A and α, and joins BC."""
    points.require(4, "V")
    has_short = np.sum(points.wavenumbers > limit) >= 2
    long = long_wave_points(points, limit, 4, "V") if has_short else points
    branch = _mean_branch(long, resonance_squared)
    try:
        beta = _corrections(branch, long.readings, long.wavenumbers)
    except DomainError:
        raise InputError(
            Message("prism_calibration.short_waves_need_two", row=long.each[-1].row)
        ) from None
    x, weights = np.log(long.wavenumbers + beta), long.weights / long.slopes
    choices = smoothing.degrees(degree, 0, len(long) - 2)
    curve = Combined(branch, smoothing.best_polynomial(x, beta, weights, choices))
    if not has_short:
        return curve
    residuals = (beta - curve.correction(x)) * weights
    return replace(curve, short_waves=_short_waves(curve, points, residuals))


def _mean_branch(points: Points, resonance_squared: float) -> Branch:
    """(15) from four points spread over the region, paired so that each pair is far apart."""
    four = np.linspace(0, len(points) - 1, 4).round().astype(int)
    first, second = (
        paper.two_point_constants(
            per_cm(points.wavenumbers[pair]), Q(points.readings[pair]), per_cm2(resonance_squared)
        )
        for pair in (four[::2], four[1::2])
    )
    mean = paper.mean_constants(first.constant, second.constant, first.offset, second.offset)
    return Branch(float(mean.constant.magnitude), float(mean.offset.magnitude), resonance_squared)


def _short_waves(curve: Combined, points: Points, long_residuals: Array) -> ShortWaves:
    start, branch = len(long_residuals), curve.branch
    nu, t, weights = (a[start:] for a in (points.wavenumbers, points.readings, points.weights))
    # S has the sign of the drum's direction. The upper half of the region is the most reliable,
    # since the logarithm of a small S is mostly noise.
    excess = _excess(branch, t, nu) * points.direction
    reliable = slice(min(len(nu) // 2, len(nu) - 2), None)
    if (excess[reliable] <= 0).any():
        row = points.each[start:][reliable][int(np.argmin(excess[reliable]))].row
        raise FitError(Message("prism_calibration.no_absorption", row=row))
    law = paper.power_term_fit(per_cm(nu[reliable]), Q(excess[reliable]))
    amplitude = float(law.amplitude.magnitude) * points.direction
    exponent = float(law.exponent.magnitude)
    # σ starts from where (18) ends, so that the table has no step.
    joint_t, joint = curve.trace(np.exp([curve.correction.high]))
    x = np.log(np.concatenate([joint, nu]))
    sigma = _sigma(branch, amplitude, exponent, np.concatenate([joint_t, t]), np.exp(x))
    basis = np.polynomial.chebyshev.chebvander(smoothing.scaled(x, x[0], x[-1]), len(nu))

    def through_joint(degree: int) -> Smooth:
        design = (basis[1:] - basis[0])[:, 1 : degree + 1]
        rest = smoothing.least_squares(design, sigma[1:] - sigma[0], weights)
        level = sigma[0] - basis[0, 1 : degree + 1] @ rest
        return Smooth(float(x[0]), float(x[-1]), (float(level), *rest.tolist()))

    def criterion(fit: Smooth) -> float:
        # The region BC shows the scatter that a few points here cannot.
        residuals = np.concatenate([long_residuals, (sigma - fit(x))[1:] * weights])
        return smoothing.akaike(residuals, curve.correction.degree + 1 + fit.degree)

    correction = min(map(through_joint, smoothing.degrees(None, 1, len(nu))), key=criterion)
    return ShortWaves(float(joint[0]), amplitude, exponent, correction)


def _corrections(branch: Branch, t: Array, nu: Array) -> Array:
    return plain(paper.reciprocal_correction(Q(t), per_cm(nu), *branch.arguments))


def _excess(branch: Branch, t: Array, nu: Array) -> Array:
    calculated = paper.first_approximation_reading(per_cm(nu), *branch.arguments)
    return plain(paper.reading_residual(Q(t), calculated))


def _sigma(branch: Branch, amplitude: float, exponent: float, t: Array, nu: Array) -> Array:
    calculated = paper.power_law_reading(per_cm(nu), *branch.arguments, Q(amplitude), Q(exponent))
    return plain(paper.reading_residual(Q(t), calculated))
