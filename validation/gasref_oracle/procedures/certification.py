"""Konopelko and others (2018), from retrieved mole fractions to the certified value.

Mole fractions share any one unit. Relative errors and uncertainties are in %. Interpolation of K
and the full budget are additions to the paper, and follow docs/certify.md.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from .. import konopelko2018 as paper
from ..errors import OutsideDomain
from ..precision import Real, mp, real
from ..series import interpolate, mean
from . import gum
from .arithmetic import not_above, number, numbers


@dataclass(frozen=True)
class Measured:
    """The mole fractions retrieved from the spectra of one mixture.

    ``sensitivities`` are their relative changes per relative change of the assumed
    line_intensity, path, temperature and pressure; one that is left out is 0. ``fit_uncertainty``
    stands in for (7) where there is one spectrum.
    """

    amounts: Sequence[Real]
    sensitivities: Mapping[str, Real] = field(default_factory=dict)
    fit_uncertainty: Real = 0

    @property
    def mean(self) -> Real:
        """The mean mole fraction."""
        return mean(numbers(self.amounts))

    @property
    def u_mean(self) -> Real:
        """(7), in %."""
        if len(self.amounts) == 1:
            return number(self.fit_uncertainty)
        return 100 * paper.uncertainty_of_mean(numbers(self.amounts))


@dataclass(frozen=True)
class Standard:
    """A primary mixture: its certified value, the bound of its relative error, and the results."""

    certified: Real
    relative_error: Real
    measured: Measured

    @property
    def factor(self) -> Real:
        """K by (5)."""
        return paper.correction_factor(self.measured.mean, number(self.certified))


class SingleFactor(NamedTuple):
    """The mean K, S_K by (9), u_K by (8), and the largest departure of a standard's K, in %."""

    factor: Real
    spread: Real
    u: Real
    largest_departure: Real


class Certified(NamedTuple):
    """A certified value. Its uncertainties are relative, in %; ``budget`` is absolute."""

    value: Real
    measured: Real
    factor: Real
    u_mean: Real
    u_factor: Real
    u_combined: Real
    expanded_by_method: Real
    expanded_by_budget: Real
    expanded: Real  # the larger of the two, which is stated
    budget: gum.Budget


def single_factor(standards: Sequence[Standard], divisor: str = "m") -> SingleFactor:
    """Return the mean K with (8) and (9); S_K is divided by "m" as printed, or by "sqrt-m"."""
    factors = [standard.factor for standard in standards]
    factor = mean(factors)
    spread = paper.spread_of_factor(max(factors), factor)
    formula = {"m": paper.uncertainty_of_factor, "sqrt-m": paper.uncertainty_of_factor_sqrt_m}
    error = max(number(standard.relative_error) for standard in standards)
    departure = max(abs(paper.relative_deviation(k, factor)) for k in factors)
    return SingleFactor(factor, spread, formula[divisor](error, spread, len(factors)), departure)


def _in_logarithm(amount: Real, amounts: Sequence[Real], values: Sequence[Real]) -> Real:
    """Interpolate linearly in the logarithm of the amount, staying level beyond the ends."""
    xs, ys = zip(*sorted(zip(map(mp.log, amounts), values, strict=True)), strict=True)
    return interpolate(min(max(mp.log(amount), xs[0]), xs[-1]), list(xs), list(ys))


def interpolated_factor(standards: Sequence[Standard], measured: Real) -> Real:
    """Return K at a measured mole fraction."""
    amounts = [standard.measured.mean for standard in standards]
    return _in_logarithm(number(measured), amounts, [standard.factor for standard in standards])


def leave_one_out(standards: Sequence[Standard]) -> list[Real]:
    """Return the deviation in % of each inner standard, ascending, when the others certify it."""
    ordered = sorted(standards, key=lambda standard: standard.measured.mean)
    deviations = []
    for below, inner, above in zip(ordered, ordered[1:], ordered[2:], strict=False):
        factor = interpolated_factor([below, above], inner.measured.mean)
        found = paper.corrected_mole_fraction(inner.measured.mean, factor)
        deviations.append(paper.relative_deviation(found, number(inner.certified)))
    return deviations


def interpolation_error(standards: Sequence[Standard]) -> Real:
    """Return the root mean square of those deviations; at least S_K below five standards."""
    deviations = leave_one_out(standards)
    error = mp.sqrt(mean([d**2 for d in deviations])) if deviations else mp.zero
    return error if len(standards) >= 5 else max(error, single_factor(standards).spread)


def full_budget(
    standards: Sequence[Standard], sample: Measured, single: bool, conditions: Mapping[str, Real]
) -> gum.Budget:
    """Propagate every input, each as a relative error in %, through (5) and the division by K."""

    def scatter(measured: Measured) -> gum.Estimate:
        return gum.Estimate(0, measured.u_mean, len(measured.amounts) - 1 or mp.inf)

    inputs = {name: gum.Estimate(0, u) for name, u in conditions.items()}
    inputs |= {f"standard_{i}": scatter(s.measured) for i, s in enumerate(standards, 1)}
    # One variable for all standards, in units of the bound of each.
    inputs |= {"repeatability": scatter(sample), "primary_mixtures": gum.type_b(0, 1)}
    if single:
        inputs["factor_variation"] = gum.type_b(0, single_factor(standards).largest_departure)
    else:
        inputs["interpolation"] = gum.Estimate(0, interpolation_error(standards))

    def model(**errors: Real) -> Real:
        def amount(measured: Measured, own: str, stage: str) -> Real:
            error = errors[own]
            for name, slope in measured.sensitivities.items():
                shared = name in ("line_intensity", "path")
                error += number(slope) * errors.get(name if shared else stage + name, 0)
            return measured.mean * (1 + error / 100)

        amounts, factors = [], []
        for i, s in enumerate(standards, 1):
            amounts.append(amount(s.measured, f"standard_{i}", "calibration_"))
            error = errors["primary_mixtures"] * number(s.relative_error)
            true = number(s.certified) * (1 + error / 100)
            factors.append(paper.correction_factor(amounts[-1], true))
        found = amount(sample, "repeatability", "")
        factor = mean(factors) if single else _in_logarithm(found, amounts, factors)
        factor *= 1 + errors["factor_variation" if single else "interpolation"] / 100
        return paper.corrected_mole_fraction(found, factor)

    return gum.propagate(model, inputs)


def certify(
    standards: Sequence[Standard],
    sample: Measured,
    factor: str = "interpolated",
    divisor: str = "m",
    conditions: Mapping[str, Real] | None = None,
) -> Certified:
    """Correct a sample with the "interpolated" or the "single" K, and find its U for k = 2.

    ``conditions`` has the relative standard uncertainties of line_intensity, path, temperature,
    pressure, calibration_temperature and calibration_pressure; one that is left out is exact.
    """
    amounts = [standard.measured.mean for standard in standards]
    if len(standards) < 2:
        raise OutsideDomain("standards", "at least two are needed")
    if not real("0.99") * min(amounts) <= sample.mean <= real("1.01") * max(amounts):
        raise OutsideDomain("sample", "more than 1 % outside the standards")
    single = {"single": True, "interpolated": False}[factor]
    if single:
        k, _, u_factor, _ = single_factor(standards, divisor)
    else:
        k = interpolated_factor(standards, sample.mean)
        error = _in_logarithm(sample.mean, amounts, numbers(s.relative_error for s in standards))
        u_factor = paper.uncertainty_of_factor(error, interpolation_error(standards), 1)
    value = paper.corrected_mole_fraction(sample.mean, k)
    combined = paper.combined_uncertainty(sample.u_mean, u_factor)
    budget = full_budget(standards, sample, single, conditions or {})
    both = paper.expanded_uncertainty(combined), paper.expanded_uncertainty(100 * budget.u / value)
    return Certified(
        value, sample.mean, k, sample.u_mean, u_factor, combined, *both, max(both), budget
    )


def deviation(value: Real, certified: Real, limit: Real = "0.5") -> tuple[Real, bool]:
    """Return d(X) of table 2 in %, and whether its magnitude is within the limit."""
    found = paper.relative_deviation(number(value), number(certified))
    return found, not_above(abs(found), number(limit))


def stability(control: Real, initial: Real) -> tuple[Real, str]:
    """Return the magnitude of (4) in %, and what it calls for: stable, refit or diagnose."""
    drift = paper.control_deviation(number(control), number(initial))
    if not_above(drift, real("0.3")):
        return drift, "stable"
    return drift, "refit" if not_above(drift, real("0.5")) else "diagnose"
