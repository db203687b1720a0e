"""Input quantities by JCGM 100: type A, type B, and correlated."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray
from uncertainties.core import Variable

from gasref.errors import InputError, unknown_name
from gasref.messages import Digits, Message
from gasref.quantities.series import count, deviations, mean, straight_line
from gasref.quantities.uncertain import components, is_uncertain, nominal, standard_deviation
from gasref.quantities.units import Quantity, difference_unit, registry
from gasref.quantities.values import Q, as_difference, convert

# The half width of each bounded distribution, in standard deviations.
HALF_WIDTHS = {"rectangular": math.sqrt(3), "triangular": math.sqrt(6), "arcsine": math.sqrt(2)}


@dataclass(frozen=True, eq=False)
class Evaluation:
    """How an uncertainty was found. Variables that share one were estimated together."""

    type: Literal["A", "B"] = "B"
    distribution: str = "normal"
    degrees_of_freedom: float = math.inf


@dataclass(frozen=True)
class Handle:
    """Marks a variable of zero variance, whose derivative is a correlated input's sensitivity."""

    evaluation: Evaluation


_TYPED = Evaluation()


def evaluation_of(variable: Variable) -> Evaluation:
    """A value typed with an uncertainty counts as type B and normal."""
    tag = variable.tag.evaluation if isinstance(variable.tag, Handle) else variable.tag
    return tag if isinstance(tag, Evaluation) else _TYPED


def type_a(observations: Any) -> Quantity:
    """Evaluate the mean of repeated observations, with its type A uncertainty.

    Args:
        observations: Two or more exact values in any unit, as `Q` reads them.

    Returns:
        The mean, in the same unit. Its uncertainty is the experimental standard deviation of the
        mean, with n − 1 degrees of freedom.
    """
    return type_a_together([observations])[0]


def type_a_together(observations: Sequence[Any]) -> list[Quantity]:
    """Evaluate the correlated means of series that were observed at the same moments.

    Args:
        observations: Series of one length, each in any unit and as `type_a` takes it.

    Returns:
        The mean of each series in its own unit, correlated with the others as the data show.
    """
    series = [_observations(each, fewest=2) for each in observations]
    size = count(series[0])
    if any(count(each) != size for each in series):
        raise InputError(Message("uncertainty.type_a.lengths"))
    scatter = np.array([deviations(each).magnitude for each in series])
    return from_covariance_factor(
        [mean(each) for each in series],
        scatter / math.sqrt(size * (size - 1)),
        Evaluation("A", "student", size - 1),
    )


def type_a_line(x: Any, y: Any) -> tuple[Quantity, Quantity]:
    """Fit a straight line by unweighted least squares, with type A uncertainties.

    Args:
        x: Three or more exact values in any unit.
        y: As many observations, in any unit.

    Returns:
        The intercept, in the unit of y, and the slope, in that unit per unit of x. They are
        correlated, and uncertain by the scatter of y about the line, with n − 2 degrees of freedom.
    """
    x, y = (as_difference(_observations(each, fewest=3)) for each in (x, y))
    if count(x) != count(y):
        raise InputError(Message("uncertainty.type_a.line_lengths"))
    if np.ptp(x.magnitude) == 0:
        raise InputError(Message("uncertainty.type_a.line_one_x"))
    intercept, slope = straight_line(x, y)
    freedom = count(x) - 2
    scatter = math.sqrt(np.sum((y - intercept - slope * x).magnitude ** 2) / freedom)
    # The line is linear in y, so fitting unit vectors gives each point's weight in it.
    weights = straight_line(Q(x.magnitude), Q(np.eye(count(x))))
    factor = scatter * np.array([each.magnitude for each in weights])
    intercept, slope = from_covariance_factor(
        [intercept, slope], factor, Evaluation("A", "student", freedom)
    )
    return intercept, slope


def type_b(
    value: Any,
    half_width: Any,
    distribution: str = "rectangular",
    *,
    coverage_factor: float | None = None,
    degrees_of_freedom: float | None = None,
) -> Quantity:
    """Give a value a type B uncertainty, from its bounds or its expanded uncertainty.

    Args:
        value: A single value in any unit. An uncertainty that it has is kept, and the new one is
            added to it.
        half_width: The bound either side of the value, in a unit of the same kind. For a normal
            distribution it is the expanded uncertainty.
        distribution: "rectangular", "triangular", "arcsine" or "normal".
        coverage_factor: The k of the expanded uncertainty; for a normal distribution only.
        degrees_of_freedom: How well the uncertainty itself is known, for Welch–Satterthwaite. It
            is infinite by default, and does not change what a Monte Carlo run draws.

    Returns:
        The value in its own unit, with its standard uncertainty.
    """
    if distribution not in (*HALF_WIDTHS, "normal"):
        raise unknown_name(
            "uncertainty.unknown.distribution", distribution, (*HALF_WIDTHS, "normal")
        )
    if (distribution == "normal") != (coverage_factor is not None):
        raise InputError(Message("uncertainty.type_b.needs_factor"))
    divisor = HALF_WIDTHS[distribution] if coverage_factor is None else coverage_factor
    if not 0 < divisor < math.inf:
        raise InputError(Message("uncertainty.type_b.factor", value=Digits(divisor, "")))
    centre = _scalar(value)
    bound = convert(as_difference(_scalar(half_width)), difference_unit(centre.units)).magnitude
    if is_uncertain(bound) or not 0 <= bound < math.inf:
        raise InputError(Message("uncertainty.type_b.half_width", value=Digits(str(bound))))
    freedom = math.inf if degrees_of_freedom is None else degrees_of_freedom
    if not freedom > 0:
        raise InputError(Message("uncertainty.type_b.freedom", value=Digits(freedom)))
    error = Variable(0.0, bound / divisor, Evaluation("B", distribution, freedom))
    return registry.Quantity(centre.magnitude + error, centre.units)


def correlate(
    values: Mapping[str, Any], coefficients: Mapping[tuple[str, str], float]
) -> dict[str, Quantity]:
    """Give uncertain values stated correlation coefficients.

    Args:
        values: Quantities in any unit, by name. Each one to be correlated must be a single value
            with one normal uncertainty.
        coefficients: A number from −1 to 1 for each pair of names.

    Returns:
        All the values by name, with the named pairs correlated and jointly normal.

    Raises:
        InputError: If a name is unknown, or the coefficients contradict each other.
    """
    quantities = {name: Q(value) for name, value in values.items()}
    names = list(dict.fromkeys(name for pair in coefficients for name in pair))
    for name in names:
        if name not in quantities:
            raise unknown_name("uncertainty.unknown.input", name, quantities)
        variables = getattr(_scalar(quantities[name]).magnitude, "derivatives", {})
        if not standard_deviation(quantities[name].magnitude):
            raise InputError(Message("uncertainty.correlation.exact", name=name))
        if len(variables) > 1 or any(evaluation_of(x).distribution != "normal" for x in variables):
            raise InputError(Message("uncertainty.correlation.not_normal", name=name))
    matrix = np.eye(len(names))
    seen: set[frozenset[str]] = set()
    for (one, other), coefficient in coefficients.items():
        if one == other or frozenset((one, other)) in seen:
            raise InputError(Message("uncertainty.correlation.fixed", one=one, other=other))
        if not -1 <= coefficient <= 1:
            raise InputError(Message("uncertainty.correlation.range", one=one, other=other))
        seen.add(frozenset((one, other)))
        row, column = names.index(one), names.index(other)
        matrix[row, column] = matrix[column, row] = coefficient
    variances, directions = np.linalg.eigh(matrix)
    if np.any(variances < -1e-12):
        raise InputError(Message("uncertainty.correlation.contradictory"))
    chosen = [quantities[name] for name in names]
    spreads = np.array([standard_deviation(each.magnitude) for each in chosen])
    factor = (
        spreads[:, np.newaxis] * directions * np.sqrt(np.where(variances > 1e-14, variances, 0))
    )
    return quantities | dict(
        zip(names, from_covariance_factor(chosen, factor, Evaluation()), strict=True)
    )


def correlation(first: Quantity, second: Quantity) -> float:
    """Compute the correlation coefficient of two values.

    Args:
        first: A single quantity in any unit.
        second: Another one, in any unit.

    Returns:
        A number from −1 to 1; zero if either value is exact.
    """
    one, other = (components(_scalar(each).magnitude) for each in (first, second))
    spread, other_spread = math.hypot(*one.values()), math.hypot(*other.values())
    if not (spread and other_spread):
        return 0.0
    return math.fsum(part / spread * other.get(key, 0) / other_spread for key, part in one.items())


def from_covariance_factor(
    centres: Sequence[Quantity], factor: NDArray[np.float64], evaluation: Evaluation
) -> list[Quantity]:
    """Values whose covariance matrix is factor · factorᵀ."""
    if factor.shape[1] > factor.shape[0]:
        factor = np.linalg.qr(factor.T).R.T
    sources = [Variable(0.0, 1.0, evaluation) for _ in range(factor.shape[1])]
    return [
        registry.Quantity(
            Variable(nominal(centre.magnitude), 0.0, Handle(evaluation))
            + sum(float(weight) * source for weight, source in zip(row, sources, strict=True)),
            centre.units,
        )
        for centre, row in zip(centres, factor, strict=True)
    ]


def _scalar(value: Any) -> Quantity:
    quantity = Q(value)
    if np.ndim(quantity.magnitude):
        raise InputError(Message("uncertainty.not_single"))
    return quantity


def _observations(values: Any, fewest: int) -> Quantity:
    series = Q(values)
    if np.ndim(series.magnitude) != 1 or count(series) < fewest:
        raise InputError(Message("uncertainty.type_a.too_few", count=fewest))
    if is_uncertain(series.magnitude) or not np.all(np.isfinite(series.magnitude)):
        raise InputError(Message("uncertainty.type_a.not_plain"))
    return series
