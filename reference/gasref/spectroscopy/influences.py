"""The given values on which a retrieved mole fraction depends."""

from collections.abc import Mapping

import numpy as np

from gasref.errors import warn
from gasref.quantities import Q, Quantity, type_b
from gasref.quantities.uncertain import is_uncertain, nominal
from gasref.spectroscopy.fit_uncertainty import Influence, named_in_budget
from gasref.spectroscopy.forward import Layer
from gasref.spectroscopy.lines import LineList
from gasref.spectroscopy.standard_gas import StandardGas

# konopelko2018 reports that the intensities of bands in HITRAN and GEISA differ by up to this.
UNSTATED_INTENSITY_BOUND = 0.10
# Steps for sensitivities. One that needs new cross-sections must stand clear of their 1e-6.
_COARSE, _FINE = 1e-3, 1e-5
_RUSSIAN = {"temperature": "температуры", "pressure": "давления", "path": "длины пути"}


def of_conditions(layer: Layer, background_temperature: Quantity | None) -> list[Influence]:
    def influence(name: str, quantity: Quantity, unit: str, step: float) -> Influence:
        return Influence(name, named_in_budget(quantity), unit, name, step * nominal(quantity.m))

    if exact := [name for name in _RUSSIAN if not is_uncertain(getattr(layer, name).magnitude)]:
        warn(
            f"no uncertainty is stated for the {', '.join(exact)}, so the budget has none for it",
            ru=f"не задана неопределённость {', '.join(map(_RUSSIAN.__getitem__, exact))}, "
            "поэтому в бюджете её нет",
        )
    # A passive view hangs on a small contrast in temperature, and so needs a small step.
    temperature_step = _COARSE if background_temperature is None else _COARSE / 10
    influences = [
        influence("temperature", layer.temperature, "K", temperature_step),
        influence("pressure", layer.pressure, "Pa", _COARSE),
        influence("path", layer.path, "cm", _FINE),
    ]
    if background_temperature is not None:
        influences.append(influence("background_temperature", background_temperature, "K", _FINE))
    return influences + [
        Influence("known", amount, "", "known", _FINE * max(nominal(amount.m), 1e-9), gas)
        for gas, amount in layer.mole_fractions.items()
        if is_uncertain(amount.magnitude)
    ]


def of_lines(gas: str, in_window: LineList, stated: Mapping[str, Quantity]) -> Influence:
    """One relative error for all lines of a gas: those of a band err together."""
    if gas in stated:
        error = named_in_budget(stated[gas])
    else:
        unknown = np.isnan(in_window.intensity_error)
        bounds = np.where(unknown, UNSTATED_INTENSITY_BOUND, in_window.intensity_error)
        # Least squares weighs a weak line by the square of its intensity.
        weights = (in_window.intensity / (in_window.intensity.max() or 1)) ** 2 + 1e-300
        if np.average(unknown, weights=weights) > 0.1:
            warn(
                f"the line list states no uncertainty for the intensities of {gas}, so a bound of "
                "10 % is assumed; give your own with --intensity-uncertainty",
                ru=f"в списке линий нет неопределённости интенсивностей {gas}, поэтому приняты "
                "границы 10 %; задайте своё значение ключом --intensity-uncertainty",
            )
        error = type_b("0 %", Q(float(np.average(bounds, weights=weights))))
    return Influence("line_intensity", error, "", "intensity_error", _FINE, gas)


def of_standard(standard: StandardGas) -> list[Influence]:
    gas, amount = standard.gas, named_in_budget(standard.amount_error)
    warming = named_in_budget(standard.temperature_error)
    influences = [
        Influence("reference", amount, "", "intensity_error", _FINE, gas),
        Influence("reference_temperature", warming, "K", "reference_warming", _COARSE, gas),
    ]
    if standard.shows_curvature:
        # The parabola is not applied, so all of its difference from the line is uncertainty.
        influences.append(Influence("interpolation", Q("0 ± 1"), "", "curvature", _COARSE, gas))
    return influences
