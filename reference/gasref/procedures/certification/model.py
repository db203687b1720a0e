"""The measurement model X = X_meas / K, with every input of the calibration and of the sample.

One variable each stands for the path, and for the intensity, width and exponent of the lines, in
both, so they cancel as far as their sensitivities agree. For the rest, the correlation that gives
the larger uncertainty is assumed: the standards share one error of their certificates, of the
thermometer and of the barometer, while the sample's temperature and pressure are independent of
theirs.
"""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

import numpy as np
from uncertainties.core import Variable

from gasref.equations import konopelko2018
from gasref.procedures.certification.factors import Factors
from gasref.procedures.certification.measuring import Measured, intensity_error
from gasref.procedures.certification.published import PublishedFactor
from gasref.procedures.certification.setup import UNITS, Reading, Setup
from gasref.quantities import Q, Quantity, type_b
from gasref.quantities.inputs import Evaluation
from gasref.quantities.uncertain import is_uncertain
from gasref.spectroscopy.fit_uncertainty import named_in_budget
from gasref.spectroscopy.width_errors import exponent_sensitivity

# Student's distribution with one or two degrees of freedom throws a few draws in a million below
# zero. Holding them at this relative error leaves the ends of a 95 % interval where they are.
_WILDEST_DRAW = 0.5

SHARED = ("line_intensity", "line_width", "width_exponent", "path")

Inputs = Mapping[str, Quantity]


class Model:
    """`inputs` are independent of each other. Calling the model with them gives X."""

    def __init__(self, setup: Setup, sample: Measured, factors: Factors | PublishedFactor) -> None:
        self._setup, self._sample, self._factors = setup, sample, factors
        self.inputs = {
            "repeatability": _type_a(sample.repeatability, sample.degrees_of_freedom),
            **{name: getattr(setup, name).quantity(unit) for name, unit in UNITS.items()},
            "line_intensity": intensity_error(),
            "line_width": type_b("0 %", Q(sample.width_bounds.whole(sample.mean))),
            "width_exponent": named_in_budget(type_b(0, sample.width_bounds.exponent)),
        }
        if isinstance(factors, PublishedFactor):
            self.inputs["published_factor"] = type_b("0 %", factors.bound)
        else:
            self._bound = factors.relative_error(sample.mean)
            self.inputs |= self._of_calibration(factors)

    def __call__(self, **inputs: Quantity) -> Quantity:
        return konopelko2018.corrected_mole_fraction(self.measured(inputs), self.factor(inputs))

    def measured(self, inputs: Inputs) -> Quantity:
        return _reading(self._sample, self._setup, inputs, inputs["repeatability"])

    def factor(self, inputs: Inputs) -> Quantity:
        factors = self._factors
        if isinstance(factors, PublishedFactor):
            return Q(factors.factor * _one_plus(inputs["published_factor"]))
        then = {**inputs, **{n: inputs[f"calibration_{n}"] for n in ("temperature", "pressure")}}
        readings, values = [], []
        for number, point in enumerate(factors.points, start=1):
            reading = _reading(point.measured, factors.setup, then, inputs[f"standard_{number}"])
            error = inputs["primary_mixtures"] * (point.relative_error / self._bound)
            certified = Q(point.mole_fraction * _one_plus(error), "mol/mol")
            readings.append(reading)
            values.append(konopelko2018.correction_factor(reading, certified).magnitude)
        between = inputs["interpolation" if factors.mode == "interpolated" else "factor_variation"]
        return Q(factors.at(self.measured(inputs), readings, values) * _one_plus(between))

    def _of_calibration(self, factors: Factors) -> dict[str, Quantity]:
        then, path = factors.setup, self._setup.path
        inputs = {
            "path": Reading(path.value, max(path.u, then.path.u)).quantity("cm"),
            "calibration_temperature": then.temperature.quantity("K"),
            "calibration_pressure": then.pressure.quantity("Pa"),
            "primary_mixtures": type_b("0 %", Q(self._bound, "%")),
        }
        for number, point in enumerate(factors.points, start=1):
            own = point.measured
            inputs[f"standard_{number}"] = _type_a(own.repeatability, own.degrees_of_freedom)
        if factors.mode == "single":
            return inputs | {"factor_variation": type_b("0 %", factors.largest_departure())}
        error, count = factors.interpolation_error()
        if count and error != factors.spread():
            return inputs | {"interpolation": _type_a(error.magnitude, count)}
        # S_K stands in, and (9) is that of a rectangular distribution.
        return inputs | {"interpolation": type_b("0 %", error * 3**0.5)}


def _reading(measured: Measured, setup: Setup, inputs: Inputs, scatter: Quantity) -> Quantity:
    """The fit's result, to first order in the errors of what it took as given."""
    errors = {n: inputs[n].m_as(unit) / getattr(setup, n).value - 1 for n, unit in UNITS.items()}
    errors["line_intensity"] = inputs["line_intensity"].m_as("")
    change = sum(slope * errors[name] for name, slope in asdict(measured.sensitivities).items())
    by_exponent = inputs["width_exponent"].m_as("") * exponent_sensitivity(measured.temperature)
    widening = inputs["line_width"].m_as("") + by_exponent
    change = change + measured.sensitivities.line_width * widening
    return Q(measured.mean * (1 + change) * _one_plus(scatter), "mol/mol")


def _one_plus(error: Quantity) -> Any:
    size = error.m_as("")
    return 1 + (size if is_uncertain(size) else np.clip(size, -_WILDEST_DRAW, _WILDEST_DRAW))


def _type_a(percent: float, degrees_of_freedom: float) -> Quantity:
    return Q(Variable(0.0, percent, Evaluation("A", "student", degrees_of_freedom)), "%")
