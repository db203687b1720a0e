"""A seeded Monte Carlo check of linear propagation (JCGM 101)."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gasref.errors import InputError
from gasref.messages import Message
from gasref.progress import steps
from gasref.quantities.budgets import budget
from gasref.quantities.inputs import HALF_WIDTHS, Evaluation, evaluation_of
from gasref.quantities.rounding import last_place
from gasref.quantities.uncertain import components, elements, nominal
from gasref.quantities.units import Quantity, registry, unit_text
from gasref.quantities.values import Q

FEWEST_DRAWS = 1_000
MOST_DRAWS = 100_000_000
_AUTOMATIC_DRAWS = (1_000_000, 4_000_000, 16_000_000)
_BLOCK = 50_000
# A verdict is given only if chance in the draws is this many standard errors from changing it.
_SAFETY = 3


@dataclass(frozen=True)
class MonteCarloCheck:
    """The results of Monte Carlo and of linear propagation, side by side.

    Attributes:
        draws: The number of draws.
        seed: The seed of the random generator.
        probability: The coverage probability of both intervals, as a fraction of one.
        unit: The unit of the result, and of every attribute below.
        value: The mean of the draws.
        u: Their standard deviation.
        interval: Their probabilistically symmetric coverage interval.
        interval_error: The standard error that the finite number of draws leaves at each end.
        linear_value: The result at the input values.
        linear_u: Its standard uncertainty by linear propagation.
        linear_interval: Its coverage interval, from Student's factor.
        tolerance: Half a unit of the last stated digit of `linear_u`.
    """

    draws: int
    seed: int
    probability: float
    unit: str
    value: float
    u: float
    interval: tuple[float, float]
    interval_error: tuple[float, float]
    linear_value: float
    linear_u: float
    linear_interval: tuple[float, float]
    tolerance: float

    @property
    def linear_is_valid(self) -> bool | None:
        """Whether both ends agree within `tolerance`, or None if the draws are too few to tell."""
        excess = np.abs(np.subtract(self.interval, self.linear_interval)) - self.tolerance
        chance = _SAFETY * np.array(self.interval_error)
        if np.any(excess > chance):
            return False
        return True if np.all(excess <= -chance) else None


def monte_carlo(
    model: Callable[..., Quantity],
    inputs: Mapping[str, Any],
    *,
    draws: int | None = None,
    seed: int = 0,
    probability: float = 0.95,
    digits: int = 2,
) -> MonteCarloCheck:
    """Check linear propagation against a Monte Carlo propagation of distributions.

    A type A input is drawn from Student's distribution, and correlations are kept.

    Args:
        model: A function that takes the inputs by name and gives one value. It must accept arrays
            whose first axis counts the draws, as every equation does.
        inputs: Quantities in any unit, or text that `Q` reads, by name.
        draws: The number of draws. By default a million, and up to 16 million if the verdict
            needs them.
        seed: The seed of the random generator.
        probability: The coverage probability, as a fraction of one.
        digits: Significant digits of the uncertainty to which the intervals must agree.

    Returns:
        Both results, with the verdict in `linear_is_valid`.

    Raises:
        InputError: If no input is uncertain, or a draw leaves the model's domain.
    """
    if draws is not None and not FEWEST_DRAWS <= draws <= MOST_DRAWS:
        raise InputError(
            Message("uncertainty.monte_carlo.draws", low=FEWEST_DRAWS, high=MOST_DRAWS)
        )
    if seed < 0:
        raise InputError(Message("uncertainty.monte_carlo.seed", seed=seed))
    quantities = {name: Q(value) for name, value in inputs.items()}
    linear = model(**quantities)
    if np.ndim(linear.magnitude):
        raise InputError(Message("uncertainty.monte_carlo.of_list"))
    if not any(components(x) for each in quantities.values() for x in elements(each.magnitude)):
        raise InputError(Message("uncertainty.monte_carlo.all_exact"))
    generator = np.random.default_rng(seed)
    blocks: list[NDArray[np.float64]] = []
    for wanted in _AUTOMATIC_DRAWS if draws is None else (draws,):
        starts = range(sum(map(len, blocks)), wanted, _BLOCK)
        for start in steps(Message("progress.drawing"), starts):
            size = min(_BLOCK, wanted - start)
            try:
                block = model(**_draw(quantities, size, generator)).m_as(linear.units)
            except InputError as error:
                raise InputError(
                    Message("uncertainty.monte_carlo.left_domain", problem=error)
                ) from None
            blocks.append(np.broadcast_to(block, size))
        check = _compare(linear, np.concatenate(blocks), seed, probability, digits)
        if check.linear_is_valid is not None:
            break
    return check


def _compare(
    linear: Quantity, results: NDArray[np.float64], seed: int, probability: float, digits: int
) -> MonteCarloCheck:
    summary, centre = budget(linear, {}), nominal(linear.magnitude)
    half_width = summary.coverage_factor(probability) * summary.u
    tail = (1 - probability) / 2
    # The share of draws beyond a true quantile is binomial, which gives the quantile's error.
    errors = np.array([-1, 0, 1]) * math.sqrt(tail * (1 - tail) / results.size)
    low, high = np.quantile(results, np.clip([tail + errors, 1 - tail + errors], 0, 1)).tolist()
    return MonteCarloCheck(
        draws=results.size,
        seed=seed,
        probability=probability,
        unit=unit_text(linear.units),
        value=float(results.mean()),
        u=float(results.std(ddof=1)),
        interval=(low[1], high[1]),
        interval_error=((low[2] - low[0]) / 2, (high[2] - high[0]) / 2),
        linear_value=centre,
        linear_u=summary.u,
        linear_interval=(centre - half_width, centre + half_width),
        tolerance=10.0 ** last_place(summary.u, digits) / 2 if summary.u else 0.0,
    )


def _draw(
    quantities: Mapping[str, Quantity], size: int, generator: np.random.Generator
) -> dict[str, Quantity]:
    sampler = _Sampler(size, generator)
    drawn = {}
    for name, quantity in quantities.items():
        scalars = elements(quantity.magnitude)
        if any(components(each) for each in scalars):
            columns = np.stack([sampler.values(each) for each in scalars], axis=-1)
            magnitude = columns.reshape(size, *np.shape(quantity.magnitude))
        else:
            magnitude = nominal(quantity.magnitude)
        drawn[name] = registry.Quantity(magnitude, quantity.units)
    return drawn


class _Sampler:
    """Draws each independent variable once, so that inputs which share it move together."""

    def __init__(self, size: int, generator: np.random.Generator) -> None:
        self._size = size
        self._generator = generator
        self._errors: dict[Any, NDArray[np.float64]] = {}
        self._scales: dict[Evaluation, NDArray[np.float64]] = {}

    def values(self, scalar: Any) -> NDArray[np.float64]:
        values = np.full(self._size, nominal(scalar), dtype=float)
        for variable, part in components(scalar).items():
            if variable not in self._errors:
                self._errors[variable] = self._standard_errors(evaluation_of(variable))
            values += part * self._errors[variable]
        return values

    def _standard_errors(self, evaluation: Evaluation) -> NDArray[np.float64]:
        generator, size = self._generator, self._size
        match evaluation.distribution:
            case "rectangular":
                bounded = generator.uniform(-1, 1, size)
            case "triangular":
                bounded = generator.triangular(-1, 0, 1, size)
            case "arcsine":
                bounded = np.sin(generator.uniform(-math.pi, math.pi, size))
            case "student":
                # One scale for all that was observed together makes them jointly Student.
                if evaluation not in self._scales:
                    freedom = evaluation.degrees_of_freedom
                    self._scales[evaluation] = np.sqrt(freedom / generator.chisquare(freedom, size))
                return generator.standard_normal(size) * self._scales[evaluation]
            case _:
                return generator.standard_normal(size)
        return bounded * HALF_WIDTHS[evaluation.distribution]
