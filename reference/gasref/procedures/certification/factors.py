"""Correction factors K from primary mixtures, by (5), and their uncertainty, by (8) and (9)."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from statistics import fmean
from typing import Annotated, Any, Literal, get_args

from gasref.equations import konopelko2018
from gasref.errors import InputError, unknown_name, warn
from gasref.messages import Digits, Listed, Message
from gasref.procedures.certification import balance_gas
from gasref.procedures.certification.measuring import Measured
from gasref.procedures.certification.setup import Setup
from gasref.quantities import Q, Quantity, ln
from gasref.quantities.arguments import setting
from gasref.quantities.functions import clearly_less
from gasref.quantities.kinds import (
    NOT_NEGATIVE,
    POSITIVE,
    PositiveMoleFraction,
    Relative,
    TemperatureChange,
)
from gasref.quantities.uncertain import nominal
from gasref.spectroscopy.balance import Balance

Mode = Literal["interpolated", "single"]
Divisor = Literal["m", "sqrt-m"]

# Between standards closer than this ratio, the slope of K would be mostly their errors.
_CLOSEST = 1.05
# With fewer leave-one-out errors than this, they may all be small by chance.
_FEWEST_LEFT_OUT = 3
_PLAUSIBLE = (0.8, 1.25)
_EQUATION_8 = {
    "m": konopelko2018.factor_uncertainty,
    "sqrt-m": konopelko2018.factor_uncertainty_with_sqrt_m,
}


@dataclass(frozen=True)
class PrimaryMixture:
    """A primary gas mixture, as its certificate describes it.

    Attributes:
        mole_fraction: The certified value, such as "0.443 %".
        relative_error: The bound δ_pegm of (8), such as "0.3 %".
        cylinder: The cylinder's number, for the traceability chain.
        certificate: The certificate's number.
        traceable_to: The standard to which the mixture is traceable.
    """

    mole_fraction: Quantity
    relative_error: Quantity
    cylinder: str = ""
    certificate: str = ""
    traceable_to: str = ""


@dataclass(frozen=True)
class Point:
    """K at one primary mixture. `mole_fraction` is in mol/mol, and `relative_error` in %."""

    cylinder: str
    certificate: str
    traceable_to: str
    mole_fraction: float
    relative_error: float
    factor: float
    measured: Measured


@dataclass(frozen=True)
class Factors:
    """A calibration: the correction factors K at the primary mixtures.

    Attributes:
        setup: How the primary mixtures were measured.
        mode: "interpolated", or "single" for one K over the whole range.
        divisor: That of S_K in (8): "m" as printed, or "sqrt-m".
        temperature_tolerance: How far a sample's temperature may be from the setup's, in K.
        pressure_tolerance: How far a sample's pressure may be from the setup's, in %.
        points: K at each primary mixture, by increasing mole fraction.
    """

    setup: Setup
    mode: Mode
    divisor: Divisor
    temperature_tolerance: float
    pressure_tolerance: float
    points: tuple[Point, ...]

    def __repr__(self) -> str:
        values, (low, high) = [each.factor for each in self.points], self.range
        return (
            f"<Factors {self.setup.gas}, {self.mode}: {len(values)} standards, "
            f"{low:g} to {high:g} mol/mol, K = {min(values):.4f} to {max(values):.4f}>"
        )

    @property
    def range(self) -> tuple[float, float]:
        """The lowest and the highest certified mole fraction, in mol/mol."""
        return self.points[0].mole_fraction, self.points[-1].mole_fraction

    def without(self, position: int) -> "Factors":
        """Return the calibration without one point, which is counted from 0."""
        return replace(self, points=self.points[:position] + self.points[position + 1 :])

    def in_balance(self, balance: str) -> "Factors":
        """Return the calibration with its balance gas stated, where it has none."""
        before, now = self.setup.balance, str(Balance.of(balance))
        if before and not balance_gas.same(before, now):
            names = {"before": balance_gas.shown(before), "now": balance_gas.shown(now)}
            raise InputError(Message("balance.calibration.contradicts", **names))
        return replace(self, setup=replace(self.setup, balance=before or now))

    def at(self, measured: Quantity, readings: Sequence[Quantity], values: Sequence[Any]) -> Any:
        """The mean of `values`, or their interpolation in the logarithm of the measured amount.

        Each point has one reading and one value. Beyond the ends, the end's value holds.
        Arguments may be uncertain, or arrays of Monte Carlo draws.
        """
        if self.mode == "single":
            return sum(values) / len(values)
        result = values[0]
        for (low, high), (before, after) in zip(pairwise(readings), pairwise(values), strict=True):
            share = (ln(measured / low) / ln(high / low)).magnitude
            plain = nominal(share)
            clipped = share * (1.0 * ((plain >= 0) & (plain < 1))) + 1.0 * (plain >= 1)
            result = result + (after - before) * clipped
        return result

    def factor(self, measured: float) -> float:
        """Return K for a measured mole fraction in mol/mol."""
        return self._plain(measured, [each.factor for each in self.points])

    def relative_error(self, measured: float) -> float:
        """Return δ_pegm in % for a measured mole fraction in mol/mol, weighted as K is."""
        return self._plain(measured, [each.relative_error for each in self.points])

    def mean_factor(self) -> float:
        """Return the single K: the mean over the primary mixtures."""
        return fmean(each.factor for each in self.points)

    def spread(self) -> Quantity:
        """Return S_K by (9), in %."""
        largest = max(each.factor for each in self.points)
        return konopelko2018.factor_spread(largest, self.mean_factor())

    def largest_departure(self) -> Quantity:
        """Return the largest relative difference between a standard's K and the single K, in %."""
        return Q(max(abs(each.factor / self.mean_factor() - 1) for each in self.points)).to("%")

    def single_uncertainty(self) -> Quantity:
        """u_K of the single K by (8), with the largest δ_pegm of the range."""
        bound = Q(max(each.relative_error for each in self.points), "%")
        return _EQUATION_8[self.divisor](bound, self.spread(), len(self.points))

    def interpolation_error(self) -> tuple[Quantity, int]:
        """The root mean square of the leave-one-out errors, and how many there are.

        With too few of them, it is at least S_K.
        """
        others = replace(self, mode="interpolated")
        errors = [
            point.factor / others.without(at).factor(point.measured.mean) - 1
            for at, point in enumerate(self.points[1:-1], start=1)
        ]
        size = math.sqrt(fmean(each**2 for each in errors)) if errors else 0.0
        if len(errors) < _FEWEST_LEFT_OUT:
            size = max(size, float(self.spread().m_as("")))
        return Q(size).to("%"), len(errors)

    def uncertainty(self, measured: float) -> Quantity:
        """Return u_K by (8) in %, for a measured mole fraction in mol/mol.

        An interpolated K is not a mean, so the interpolation error replaces S_K, with m = 1.
        """
        if self.mode == "single":
            return self.single_uncertainty()
        bound = Q(self.relative_error(measured), "%")
        return _EQUATION_8[self.divisor](bound, self.interpolation_error()[0], 1)

    def check_fits(self, setup: Setup) -> None:
        """Raise an `InputError` that lists all in which a sample's setup differs."""
        balance_gas.check(self.setup.balance, setup.balance)
        readings = setup.temperature.value, setup.pressure.value
        conditions = _out_of_tolerance(self, *readings, "conditions.").values()
        if found := [*self.setup.differences(setup), *conditions]:
            message = Message("certification.other_setup", differences=Listed(found, "; "))
            raise InputError(message.about("k_factors"))

    def beyond_tolerance(self, temperature: float, pressure: float) -> Iterator[str]:
        """Describe each of two readings, in K and Pa, that is too far from the calibration's."""
        yield from map(str, _out_of_tolerance(self, temperature, pressure).values())

    def _plain(self, measured: float, values: Sequence[float]) -> float:
        readings = [Q(each.measured.mean) for each in self.points]
        return float(self.at(Q(measured), readings, values))


def calibrate(
    setup: Setup,
    standards: Sequence[tuple[PrimaryMixture, Measured]],
    *,
    mode: Mode = "interpolated",
    divisor: Divisor = "m",
    temperature_tolerance: Quantity = "2 K",
    pressure_tolerance: Quantity = "2 %",
) -> Factors:
    """Find the correction factor K at each primary mixture, by (5).

    Args:
        setup: How the mixtures were measured: `Analyser.setup`.
        standards: Two or more pairs of a mixture and its result from `Analyser.measure`.
        mode: "interpolated", or "single" for the paper's one K over the whole range.
        divisor: That of S_K in (8): "m" as printed, or "sqrt-m".
        temperature_tolerance: How far a temperature may be from the setup's, such as "2 K".
        pressure_tolerance: How far a pressure may be from the setup's, such as "2 %".

    Returns:
        The factors, for `certify`.

    Raises:
        InputError: The standards are too few, too close together or inconsistent.
    """
    if mode not in get_args(Mode):
        raise unknown_name("certification.unknown.mode", str(mode), get_args(Mode))
    if divisor not in _EQUATION_8:
        raise unknown_name("certification.unknown.divisor", str(divisor), _EQUATION_8)
    if len(standards) < 2:
        raise InputError(Message("certification.one_standard").about("standard"))
    numbered = sorted(
        ((number, _point(*each)) for number, each in enumerate(standards, start=1)),
        key=lambda each: each[1].mole_fraction,
    )
    for (first, low), (second, high) in pairwise(numbered):
        _check_neighbours(
            low, high, Listed(map("standard[{}]".format, (first, second)), "and"), mode
        )
    for number, point in numbered:
        if not _PLAUSIBLE[0] < point.factor < _PLAUSIBLE[1]:
            factor = Digits(point.factor, ".3g")
            warn(Message("certification.implausible_factor", factor=factor, number=number))
    kelvins = Annotated[TemperatureChange, NOT_NEGATIVE]
    factors = Factors(
        setup,
        mode,
        divisor,
        float(setting("temperature_tolerance", kelvins, temperature_tolerance).magnitude),
        float(setting("pressure_tolerance", Relative, pressure_tolerance).magnitude),
        tuple(point for _, point in numbered),
    )
    for number, point in numbered:
        readings = point.measured.temperature, point.measured.pressure
        for name, problem in _out_of_tolerance(factors, *readings, f"standard[{number}].").items():
            raise InputError(Message(f"certification.remeasure.{name}", problem=problem))
    return factors


def _out_of_tolerance(
    factors: Factors, temperature: float, pressure: float, prefix: str = ""
) -> dict[str, Message]:
    """Describe, by its name, each reading in K and Pa that is too far from the calibration's."""
    kelvins, percent = factors.temperature_tolerance, factors.pressure_tolerance
    kilopascals = factors.setup.pressure.value / 1000
    compared = {
        "temperature": (temperature, factors.setup.temperature.value, kelvins, kelvins),
        "pressure": (pressure / 1000, kilopascals, kilopascals * percent / 100, percent),
    }
    return {
        name: Message(
            f"certification.too_far.{name}",
            key=prefix + name,
            now=Digits(now, ".6g"),
            before=Digits(before, ".6g"),
            tolerance=Digits(stated),
        )
        for name, (now, before, allowed, stated) in compared.items()
        # The ends are compared, since a difference would magnify the rounding of the readings.
        if clearly_less(now, before - allowed) or clearly_less(before + allowed, now)
    }


def _point(mixture: PrimaryMixture, measured: Measured) -> Point:
    certified = setting("mole_fraction", PositiveMoleFraction, mixture.mole_fraction)
    bound = setting("relative_error", Annotated[Relative, POSITIVE], mixture.relative_error)
    factor = konopelko2018.correction_factor(Q(measured.mean, "mol/mol"), certified)
    return Point(
        mixture.cylinder,
        mixture.certificate,
        mixture.traceable_to,
        float(certified.magnitude),
        float(bound.magnitude),
        float(factor.magnitude),
        measured,
    )


def _check_neighbours(low: Point, high: Point, both: Listed, mode: Mode) -> None:
    if set(low.measured.spectra) & set(high.measured.spectra):
        raise InputError(Message("certification.shared_spectrum", both=both))
    if high.mole_fraction < _CLOSEST * low.mole_fraction:
        if mode == "interpolated":
            percent = Digits(100 * (_CLOSEST - 1), ".0f")
            raise InputError(Message("certification.too_close", both=both, percent=percent))
    elif high.measured.mean <= low.measured.mean:
        raise InputError(Message("certification.wrong_order", both=both))
