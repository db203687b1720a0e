"""The certified mole fraction and its uncertainty, by (6), (7) and (10) and by a full budget."""

import math
from dataclasses import dataclass

from gasref.equations import konopelko2018
from gasref.errors import InputError, unknown_name, warn
from gasref.messages import Digits, Message
from gasref.procedures.certification import balance_gas
from gasref.procedures.certification.factors import Factors, Point
from gasref.procedures.certification.measuring import Measured
from gasref.procedures.certification.model import Model
from gasref.procedures.certification.published import (
    TABLE_3,
    PublishedFactor,
    deviation_limit,
    published_uncertainty,
)
from gasref.procedures.certification.setup import Reading, Setup
from gasref.quantities import Budget, MonteCarloCheck, Q, Quantity, budget, monte_carlo
from gasref.quantities.functions import at_most, clearly_less
from gasref.quantities.notation import WithUnit
from gasref.standards import table

# A mixture like the first or the last standard must not be refused for its noise.
RANGE_MARGIN = 0.01
_WARN_ABOVE_COVERAGE_FACTOR = 2.5


@dataclass(frozen=True, eq=False)
class Certified:
    """The certified mole fraction of a mixture, with its uncertainty budget.

    Attributes:
        mole_fraction: X in mol/mol, with the standard uncertainty of the full budget.
        measured: The mole fraction before the correction, in mol/mol.
        factor: The correction factor K, a pure number.
        mean_uncertainty: The relative standard uncertainty of the mean by (7), in %.
        factor_uncertainty: The relative standard uncertainty of K by (8), in %.
        combined_uncertainty: The relative combined standard uncertainty by (6), in %.
        budget: The full budget of `mole_fraction`, in mol/mol.
        model: The measurement model and its independent inputs.
        gas: The formula of the component.
    """

    mole_fraction: Quantity
    measured: Quantity
    factor: Quantity
    mean_uncertainty: Quantity
    factor_uncertainty: Quantity
    combined_uncertainty: Quantity
    budget: Budget
    model: Model
    gas: str

    def __repr__(self) -> str:
        stated = self.expanded_uncertainty.m_as("%")
        return f"<Certified {self.gas}: {self.value:.6g} mol/mol, U = {stated:.2g} % rel (k = 2)>"

    @property
    def value(self) -> float:
        """The mole fraction in mol/mol, without its uncertainty."""
        return Reading.of(self.mole_fraction).value

    @property
    def expanded_by_method(self) -> Quantity:
        """The relative expanded uncertainty by (6) and (10), in %."""
        return konopelko2018.expanded_uncertainty(self.combined_uncertainty)

    @property
    def expanded_by_budget(self) -> Quantity:
        """The relative expanded uncertainty by the full budget (k = 2), in %."""
        return konopelko2018.expanded_uncertainty(Q(100 * self.budget.u / self.value, "%"))

    @property
    def expanded_uncertainty(self) -> Quantity:
        """The relative expanded uncertainty to state: the larger of the two, in %."""
        return max(self.expanded_by_budget, self.expanded_by_method)

    @property
    def expanded_in_table_4(self) -> Quantity | None:
        """The authors' relative expanded uncertainty in %, or None outside their table 4."""
        return published_uncertainty(self.gas, self.value)

    def deviation_from(self, nominal: Quantity) -> tuple[Quantity, bool]:
        """Return d(X) from a nominal mole fraction in %, and whether it meets table 2's limit."""
        deviation = konopelko2018.relative_deviation(Q(self.value, "mol/mol"), nominal)
        return deviation, bool(at_most(abs(deviation), deviation_limit()))

    def monte_carlo(self, *, draws: int | None = None, seed: int = 0) -> MonteCarloCheck:
        """Check the linear budget by JCGM 101. Without `draws`, as many are made as it needs."""
        return monte_carlo(self.model, self.model.inputs, draws=draws, seed=seed)


@dataclass(frozen=True)
class LeftOut:
    """A standard, certified from the others. They are numbered by increasing mole fraction."""

    number: int
    point: Point
    certified: Certified
    deviation: Quantity

    @property
    def covered(self) -> bool:
        distance = abs(self.certified.value - self.point.mole_fraction) / self.certified.value
        return bool(distance <= self.certified.expanded_uncertainty.m_as(""))


def certify(setup: Setup, sample: Measured, factors: Factors | PublishedFactor | str) -> Certified:
    """Divide a measured mole fraction by K, and evaluate its uncertainty.

    Args:
        setup: How the sample was measured: `Analyser.setup`.
        sample: The first result of `Analyser.measure`.
        factors: From `calibrate` or `gasref.formats.read_factors`. A `PublishedFactor`, or
            "konopelko2018.table-3", applies the authors' K.

    Returns:
        The certified value and its budget.

    Raises:
        InputError: The factors were made with another setup or balance gas, or for another range.
    """
    if isinstance(factors, str):
        if factors != TABLE_3:
            raise unknown_name("certification.unknown.factors", factors, [TABLE_3])
        factors = PublishedFactor.of(setup.gas)
    if isinstance(factors, Factors):
        factors.check_fits(setup)
    else:
        balance_gas.check(None, setup.balance, published=True)
    result = _certified(setup, sample, factors)
    low, high = factors.range
    if not low * (1 - RANGE_MARGIN) <= result.value <= high * (1 + RANGE_MARGIN):
        scale, unit = (100, "%") if high >= 1e-2 else (1e6, "ppm")
        message = Message(
            "certification.outside_range",
            gas=setup.gas,
            amount=WithUnit(result.value * scale, unit, ".4g"),
            low=Digits(low * scale, ".6g"),
            high=WithUnit(high * scale, unit, ".6g"),
        )
        raise InputError(message.about("k_factors"))
    _warn_of_sample(sample)
    if isinstance(factors, Factors):
        _warn_of_calibration(setup, sample, factors)
    else:
        warn(Message("certification.published_factor"))
    if (needed := result.budget.coverage_factor()) > _WARN_ABOVE_COVERAGE_FACTOR:
        warn(Message("certification.few_observations", factor=Digits(needed, ".1f")))
    return result


def leave_one_out(factors: Factors) -> list[LeftOut]:
    """Certify each standard but the first and the last from the other standards.

    A standard enters neither its own K nor its own uncertainty.

    Args:
        factors: The calibration.

    Returns:
        A row for each such standard: its `number` by increasing mole fraction, its `point`, the
        `certified` result, the `deviation` from its certificate in %, and whether that is
        `covered` by the expanded uncertainty.
    """
    rows = []
    for at, point in enumerate(factors.points[1:-1], start=1):
        result = _certified(factors.setup, point.measured, factors.without(at))
        amounts = Q(result.value, "mol/mol"), Q(point.mole_fraction, "mol/mol")
        rows.append(LeftOut(at + 1, point, result, konopelko2018.relative_deviation(*amounts)))
    return rows


def _certified(setup: Setup, sample: Measured, factors: Factors | PublishedFactor) -> Certified:
    model = Model(setup, sample, factors)
    mole_fraction = model(**model.inputs)
    of_mean = Q(sample.repeatability, "%")
    if isinstance(factors, Factors):
        of_factor = factors.uncertainty(sample.mean)
    else:
        of_factor = konopelko2018.factor_uncertainty(factors.bound, "0 %", 1)
    return Certified(
        mole_fraction=mole_fraction,
        measured=model.measured(model.inputs),
        factor=model.factor(model.inputs),
        mean_uncertainty=of_mean,
        factor_uncertainty=of_factor,
        combined_uncertainty=konopelko2018.combined_uncertainty(of_mean, of_factor),
        budget=budget(mole_fraction, model.inputs),
        model=model,
        gas=setup.gas,
    )


def _warn_of_sample(sample: Measured) -> None:
    wanted = int(table("konopelko2018.criteria").value("replicates").magnitude)
    count = len(sample.determinations)
    if count == 1:
        warn(Message("certification.one_spectrum", wanted=wanted))
    elif count < wanted:
        warn(Message("certification.few_spectra", wanted=wanted, count=count))


def _warn_of_calibration(setup: Setup, sample: Measured, factors: Factors) -> None:
    if any(set(sample.spectra) & set(point.measured.spectra) for point in factors.points):
        warn(Message("certification.not_independent"))
    if factors.setup.balance is None and setup.balance:
        warn(Message("balance.calibration.assumed", now=balance_gas.shown(setup.balance)))
    pairs = [(getattr(setup, n), getattr(factors.setup, n)) for n in ("temperature", "pressure")]
    if any(_differ_significantly(*pair) for pair in pairs):
        warn(Message("certification.other_conditions"))
    if factors.mode == "interpolated" and len(factors.points) == 2:
        warn(Message("certification.two_standards"))


def _differ_significantly(one: Reading, other: Reading) -> bool:
    low, high = sorted((one.value, other.value))
    return bool(clearly_less(low + 2 * math.hypot(one.u, other.u), high))
