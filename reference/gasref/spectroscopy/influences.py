"""The given values on which a retrieved mole fraction depends."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from gasref.errors import InputError, about, warn
from gasref.messages import Digits, Listed, Message
from gasref.quantities import Q, Quantity, type_b
from gasref.quantities.arguments import setting, single
from gasref.quantities.kinds import Relative, SignedRelative
from gasref.quantities.uncertain import is_uncertain, nominal
from gasref.spectroscopy.fit_uncertainty import Influence, named_in_budget
from gasref.spectroscopy.forward import Layer, gas_names
from gasref.spectroscopy.lines import LineList
from gasref.spectroscopy.standard_gas import StandardGas

# konopelko2018 reports that the intensities of bands in HITRAN and GEISA differ by up to this.
UNSTATED_INTENSITY_BOUND = 0.10
# Relative steps for sensitivities. One that needs new cross-sections must far exceed their error
# of 1e-6.
COARSE, _FINE = 1e-3, 1e-5
_CONDITIONS = ("temperature", "pressure", "path")


def of_conditions(layer: Layer, background_temperature: Quantity | None) -> list[Influence]:
    def influence(name: str, quantity: Quantity, unit: str, step: float) -> Influence:
        return Influence(name, named_in_budget(quantity), unit, name, step * nominal(quantity.m))

    if exact := [name for name in _CONDITIONS if not is_uncertain(getattr(layer, name).magnitude)]:
        names = Listed(Message(f"retrieval.uncertainty_of.{name}") for name in exact)
        warn(Message("retrieval.exact_conditions", conditions=names))
    # A passive measurement depends on a small temperature contrast, so it needs a smaller step.
    temperature_step = COARSE if background_temperature is None else COARSE / 10
    influences = [
        influence("temperature", layer.temperature, "K", temperature_step),
        influence("pressure", layer.pressure, "Pa", COARSE),
        influence("path", layer.path, "cm", _FINE),
    ]
    if background_temperature is not None:
        influences.append(influence("background_temperature", background_temperature, "K", _FINE))
    return influences + [
        Influence("known", amount, "", "known", _FINE * max(nominal(amount.m), 1e-9), gas)
        for gas, amount in layer.mole_fractions.items()
        if is_uncertain(amount.magnitude)
    ]


def line_mean(lines: LineList, values: Any) -> float:
    """Least squares weighs a weak line by the square of its intensity, and so does this mean."""
    weights = (lines.intensity / (lines.intensity.max() or 1)) ** 2 + 1e-300
    return float(np.average(values, weights=weights))


def of_lines(gas: str, in_window: LineList, errors: Mapping[str, Quantity]) -> Influence:
    """One relative error for all lines of a gas: those of a band err together."""
    if gas in errors:
        error = named_in_budget(errors[gas])
    else:
        unknown = np.isnan(in_window.intensity_error)
        bounds = np.where(unknown, UNSTATED_INTENSITY_BOUND, in_window.intensity_error)
        if line_mean(in_window, unknown) > 0.1:
            warn(
                Message(
                    "retrieval.intensity_bound",
                    gas=gas,
                    bound=Digits(100 * UNSTATED_INTENSITY_BOUND),
                )
            )
        error = type_b("0 %", Q(line_mean(in_window, bounds)))
    return Influence("line_intensity", error, "", "intensity_error", _FINE, gas)


def stated(
    what: str,
    errors: Mapping[str, Quantity] | None,
    uncertainties: Quantity | Mapping[str, Quantity] | None,
    gases: Sequence[str],
) -> dict[str, Quantity]:
    """The user's relative errors of "intensity" or "width", by gas.

    They are given as such, or as a standard uncertainty for all gases or by gas. There the key ""
    stands for every gas that is not named.
    """
    if uncertainties is None:
        typed = zip(gas_names(errors or {}), (errors or {}).values(), strict=True)
        return {gas: single(f"{what}_errors.{gas}", SignedRelative, each) for gas, each in typed}
    if errors:
        raise InputError(Message(f"retrieval.two_{what}_errors"))
    name = f"{what}_uncertainty"
    given = uncertainties if isinstance(uncertainties, Mapping) else {"": uncertainties}
    named = {gas: size for gas, size in given.items() if gas}
    with about(name):
        given = {"": given.get(""), **dict(zip(gas_names(named), named.values(), strict=True))}
    if others := [gas for gas in given if gas and gas not in gases]:
        raise InputError(Message("retrieval.not_from_lines", gas=others[0]).about(name))
    sizes = {
        gas: setting(name, Relative, size)
        for gas in gases
        if (size := given.get(gas, given.get(""))) is not None and str(size)
    }
    return {gas: Q(f"0 ± {float(size.magnitude)!r} %") for gas, size in sizes.items()}


def of_standard(standard: StandardGas) -> list[Influence]:
    gas, amount = standard.gas, named_in_budget(standard.amount_error)
    warming = named_in_budget(standard.temperature_error)
    influences = [
        Influence("reference", amount, "", "intensity_error", _FINE, gas),
        Influence("reference_temperature", warming, "K", "reference_warming", COARSE, gas),
    ]
    if standard.shows_curvature:
        # The parabola is not applied, so all of its difference from the line is uncertainty.
        influences.append(Influence("interpolation", Q("0 ± 1"), "", "curvature", COARSE, gas))
    return influences
