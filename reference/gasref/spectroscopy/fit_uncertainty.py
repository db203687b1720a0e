"""How noise and each given value move the fitted mole fractions, to first order."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from uncertainties.core import Variable

from gasref.errors import FitError
from gasref.messages import Listed, Message
from gasref.quantities import Q, Quantity
from gasref.quantities.inputs import Evaluation, from_covariance_factor
from gasref.quantities.uncertain import is_uncertain, nominal
from gasref.spectroscopy.methods import Solution
from gasref.spectroscopy.problem import Problem, unit_columns
from gasref.spectroscopy.scene import ModelParameters
from gasref.spectroscopy.spectrum import Floats

_WORST_CONDITION = 1e12


@dataclass(frozen=True, eq=False)
class Influence:
    """An input of the budget. `quantity`, in `unit`, is the field `member` of ModelParameters.

    Several inputs may act through one field. `weight` then gives the change of the field for a
    unit of this one, from the mole fractions; or None where it has no part.
    """

    name: str
    quantity: Quantity
    unit: str
    member: str
    step: float
    gas: str | None = None
    weight: Callable[[Mapping[str, float]], float | None] | None = None

    @property
    def key(self) -> tuple[str, str | None]:
        return self.member, self.gas

    def applied_to(self, given: ModelParameters) -> ModelParameters:
        """Return the parameters with this input increased by one step."""
        value = getattr(given, self.member)
        if self.gas is None:
            return replace(given, **{self.member: value + self.step})
        moved = {**value, self.gas: value.get(self.gas, 0) + self.step}
        return replace(given, **{self.member: moved})  # type: ignore[arg-type]

    @cached_property
    def error(self) -> Quantity:
        magnitude = self.quantity.m_as(self.unit)
        return magnitude - nominal(magnitude)


def named_in_budget(quantity: Quantity) -> Quantity:
    """Make an exact value a variable of zero uncertainty, so that it still gets a budget row."""
    if is_uncertain(quantity.magnitude):
        return quantity
    return Q(Variable(float(quantity.magnitude), 0.0), quantity.units)


def jacobian_at(problem: Problem, solution: Solution) -> Floats:
    """The slopes of the spectrum along all that was fitted, with the shape last."""
    own = problem.jacobian(solution.parameters)
    return own if solution.shape_slopes is None else np.hstack([own, solution.shape_slopes])


def gain(problem: Problem, solution: Solution) -> Floats:
    """The change of each parameter with each measured transmittance."""
    weights, _ = unit_columns(solution.weights)
    jacobian, lengths = unit_columns(jacobian_at(problem, solution))
    normal = weights.T @ jacobian
    if not np.linalg.cond(normal) < _WORST_CONDITION:
        if solution.shape_slopes is not None:
            raise FitError(Message("retrieval.shape_ill_conditioned"))
        raise FitError(Message("retrieval.ill_conditioned", gases=Listed(problem.scene.gases)))
    return np.asarray(np.linalg.solve(normal, weights.T) / lengths[:, np.newaxis], dtype=float)


def noise(problem: Problem, gains: Floats, residual: Floats) -> list[Quantity]:
    """The error of each parameter by the scatter of the residual, as correlated type A values."""
    freedom = len(residual) - len(gains)
    scatter = math.sqrt(residual @ residual / freedom)
    inflation, spread = np.array([_correlation_sums(problem, row, residual) for row in gains]).T
    factor = scatter * np.sqrt(inflation)[:, np.newaxis] * gains
    # Estimating the correlation costs degrees of freedom, by Bartlett's formula.
    left = freedom / max(1, (spread / inflation**2)[: problem.gas_count].max())
    evaluation = Evaluation("A", "student", max(1, left))
    return from_covariance_factor([Q(0.0)] * len(gains), factor, evaluation)


def variance_inflation(problem: Problem, weights: Floats, residual: Floats) -> float:
    """By how much correlated noise raises the variance of a weighted sum; never less than 1."""
    return _correlation_sums(problem, weights, residual)[0]


def _correlation_sums(problem: Problem, weights: Floats, residual: Floats) -> tuple[float, float]:
    """The convolved autocorrelations of weights and residual: at zero lag, and squared in sum.

    Apodization and zero filling correlate neighbours, out to about two resolution widths.
    """
    lags = min(math.ceil(2 * problem.resolution / problem.spacing), len(residual) // 10)
    both = np.convolve(_autocorrelation(weights, lags), _autocorrelation(residual, lags))
    return max(1.0, float(both[2 * lags])), float(both @ both)


def _autocorrelation(values: Floats, lags: int) -> Floats:
    products = np.correlate(np.concatenate([values, np.zeros(lags)]), values)
    one_side = products[1:] / (products[0] or 1)
    return np.concatenate([one_side[::-1], [1], one_side])
