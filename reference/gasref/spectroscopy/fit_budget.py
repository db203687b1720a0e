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
from gasref.spectroscopy.fit_uncertainty import Influence
from gasref.spectroscopy.misfit import Pattern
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


def patterns(terms: Sequence[Term], given: ModelParameters) -> Iterator[Pattern]:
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
            by_amount = u("known", gas) / (given.known[gas] or math.inf)
            yield Pattern("known", slope, math.hypot(u(member, gas), by_amount))


def signatures(terms: Sequence[Term]) -> dict[str, Floats]:
    """By gas, the change of the residual with a relative change of its amount."""
    own = (each for each in terms if each.influence.member == "intensity_error")
    return {str(each.influence.gas): each.slope for each in own}


def error_by_inputs(gain: Floats, terms: Sequence[Term]) -> Any:
    """The error of one parameter, correlated with the inputs."""
    return sum(float(gain @ each.slope) * each.weight * each.influence.error for each in terms)


def misfit_error(u: np.floating[Any]) -> Variable:
    return Variable(0.0, float(u), Evaluation("A"))


def budget_inputs(
    gas: str, terms: Sequence[Term], noise: Any, misfit: Any
) -> Mapping[str, Quantity]:
    """Name one gas's inputs: `line_intensity` is its own, `line_intensity.H2O` another's."""
    inputs = {"noise": Q(noise, "mol/mol"), "misfit": Q(misfit, "mol/mol")}
    for each in (term.influence for term in terms):
        inputs[each.name if each.gas in (None, gas) else f"{each.name}.{each.gas}"] = each.quantity
    return inputs
