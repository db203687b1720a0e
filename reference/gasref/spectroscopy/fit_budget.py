"""The errors of a fit's parameters: from noise, from each given value and from the misfit."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from uncertainties.core import Variable

from gasref.quantities import Q, Quantity
from gasref.quantities.inputs import Evaluation
from gasref.quantities.uncertain import standard_deviation
from gasref.spectroscopy import diagnosis, fit_uncertainty
from gasref.spectroscopy.fit_uncertainty import Influence
from gasref.spectroscopy.methods import Solution
from gasref.spectroscopy.misfit import Pattern, instrument_patterns, misfit_of
from gasref.spectroscopy.problem import Problem
from gasref.spectroscopy.scene import ModelParameters
from gasref.spectroscopy.spectrum import Floats

_CAUSES = {
    "width_error": "widths",
    "temperature": "temperature",
    "background_temperature": "temperature",
    "curvature": "temperature",
}


@dataclass(frozen=True, eq=False)
class Term:
    """An input in one fit. The residual changes by `weight` times `slope` for each unit of it."""

    influence: Influence
    weight: float
    slope: Floats

    @property
    def u(self) -> float:
        return abs(self.weight) * float(standard_deviation(self.influence.error))


def _patterns(terms: Sequence[Term], given: ModelParameters) -> Iterator[Pattern]:
    """The marks that wrong inputs would leave, with the uncertainty that the budget allows each."""

    def u(member: str, gas: str | None = None) -> float:
        return math.hypot(*(each.u for each in terms if each.influence.key == (member, gas)))

    for (member, gas), slope in {each.influence.key: each.slope for each in terms}.items():
        if member == "width_error":
            by_pressure = u("pressure") / given.pressure
            yield Pattern("widths", slope, math.hypot(u(member, gas), by_pressure))
        elif member in _CAUSES:
            yield Pattern(_CAUSES[member], slope, u(member, gas))
        elif member == "intensity_error" and gas in given.known:
            by_amount = u("known", gas) / (given.known[str(gas)] or math.inf)
            yield Pattern("known", slope, math.hypot(u(member, gas), by_amount))


@dataclass(frozen=True, eq=False)
class Errors:
    """The errors of a fit, which have zero as their value, and each gas's inputs by name."""

    of_amounts: list[Any]
    of_shift: Any
    of_shape: list[Any]
    inputs: dict[str, Mapping[str, Quantity]]


def errors_of(
    problem: Problem,
    solution: Solution,
    terms: Sequence[Term],
    line_ends: Mapping[str, diagnosis.LineEnds],
) -> Errors:
    """Evaluate the uncertainty of a fit, and warn of what makes it doubtful."""
    parameters, gases, count = solution.parameters, problem.scene.gases, problem.gas_count
    residual = problem.measured - problem.model(parameters)
    gains = fit_uncertainty.gain(problem, solution)
    noises = [each.magnitude for each in fit_uncertainty.noise(problem, gains, residual)]
    diagnosis.check_amounts(list(gases), parameters[:count], _spreads(noises[:count]))

    # The change of the residual with a relative change in the amount of each gas.
    signatures = {
        str(each.influence.gas): each.slope
        for each in terms
        if each.influence.member == "intensity_error"
    }
    patterns = [
        *_patterns(terms, problem.scene.given),
        *instrument_patterns(problem, parameters, signatures),
    ]
    shape_rows = range(len(parameters), len(gains))
    jacobian, rows = fit_uncertainty.jacobian_at(problem, solution), [*range(count), *shape_rows]
    misfit = misfit_of(problem, jacobian, gains[rows], residual, patterns, [*signatures.values()])
    misfits = [Variable(0.0, float(u), Evaluation("A")) for u in misfit.u]

    of_amounts = [noises[row] + _by_inputs(gains[row], terms) for row in range(count)]
    diagnosis.check_fit(problem, parameters, misfit, _spreads(of_amounts), signatures, line_ends)
    # A fitted width is stated against the list's, whatever the error of that.
    others = [each for each in terms if each.influence.member != "width_error"]
    of_shape = [noises[row] + _by_inputs(gains[row], others) for row in shape_rows]
    whole = [error + own for error, own in zip(of_amounts + of_shape, misfits, strict=True)]
    return Errors(
        of_amounts=whole[:count],
        of_shift=noises[count] if problem.shift_limit else 0.0,
        of_shape=whole[count:],
        inputs={gas: _inputs(gas, terms, noises[at], misfits[at]) for at, gas in enumerate(gases)},
    )


def _spreads(errors: Sequence[Any]) -> Floats:
    return np.array([standard_deviation(each) for each in errors])


def _by_inputs(gain: Floats, terms: Sequence[Term]) -> Any:
    """The error of one parameter, correlated with the inputs."""
    return sum(float(gain @ each.slope) * each.weight * each.influence.error for each in terms)


def _inputs(gas: str, terms: Sequence[Term], noise: Any, misfit: Any) -> Mapping[str, Quantity]:
    """Name one gas's inputs: `line_intensity` is its own, `line_intensity.H2O` another's."""
    inputs = {"noise": Q(noise, "mol/mol"), "misfit": Q(misfit, "mol/mol")}
    for each in (term.influence for term in terms):
        inputs[each.name if each.gas in (None, gas) else f"{each.name}.{each.gas}"] = each.quantity
    return inputs
