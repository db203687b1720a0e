"""How well the widths of a gas's lines are known, as inputs of the budget.

The lines of a band err together. Each input then changes all Lorentz widths by one factor, so one
derivative of the spectrum serves them all.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from gasref.equations.constants import REFERENCE_TEMPERATURE
from gasref.quantities import Q, Quantity, type_b
from gasref.quantities.uncertain import nominal
from gasref.spectroscopy import broadening
from gasref.spectroscopy.balance import Balance
from gasref.spectroscopy.fit_uncertainty import Influence, named_in_budget
from gasref.spectroscopy.forward import Layer
from gasref.spectroscopy.influences import COARSE, line_mean
from gasref.spectroscopy.lines import LineList

# Relative bounds for a list that states none. They are assigned: those of HITRAN's codes 5 and 4.
UNSTATED_WIDTH_BOUND = 0.10
UNSTATED_EXPONENT_BOUND = 0.20
# A smaller share of broadening by the gas itself, or by those beside it, is counted with the rest.
_SMALLEST_SHARE = 0.01


@dataclass(frozen=True)
class WidthBounds:
    """The means over the lines in a window. `exponent` bounds n itself; the others are relative.

    `self_ratio` is the self-broadened width over that in the balance.
    """

    foreign: float = UNSTATED_WIDTH_BOUND
    own: float = UNSTATED_WIDTH_BOUND
    # For an exponent of 0.75, which is usual in air.
    exponent: float = 0.75 * UNSTATED_EXPONENT_BOUND
    self_ratio: float = 1.0

    @staticmethod
    def of(lines: LineList) -> "WidthBounds":
        foreign, own = (
            line_mean(lines, np.nan_to_num(bounds, nan=UNSTATED_WIDTH_BOUND))
            for bounds in (lines.air_width_error, lines.self_width_error)
        )
        relative = np.nan_to_num(lines.exponent_error, nan=UNSTATED_EXPONENT_BOUND)
        exponent = line_mean(lines, relative * abs(lines.temperature_exponent))
        ratio = line_mean(lines, lines.self_width) / (line_mean(lines, lines.air_width) or 1)
        return WidthBounds(foreign, own, exponent, ratio)

    def whole(self, mole_fraction: float) -> float:
        """The relative bound on the whole width."""
        share = self.self_share(mole_fraction)
        return math.hypot((1 - share) * self.foreign, share * self.own)

    def self_share(self, mole_fraction: float) -> float:
        """The share of the width that the gas itself causes."""
        x = min(max(mole_fraction, 0), 1)
        share = x * self.self_ratio / (1 - x + x * self.self_ratio or 1)
        return share if share >= _SMALLEST_SHARE else 0.0


def exponent_sensitivity(kelvins: float) -> float:
    """∂ ln γ / ∂n, by cheng2013 (6)."""
    return math.log(REFERENCE_TEMPERATURE.m_as("K") / kelvins)


def of_widths(
    gas: str, lines: LineList, in_window: LineList, layer: Layer, stated: Quantity | None
) -> list[Influence]:
    """The inputs of one gas. A `stated` relative error replaces the list's three bounds."""
    balance, typed_scale = Balance.of(layer.balance), layer.width_scales.get(gas)
    scale = 1.0 if typed_scale is None else nominal(typed_scale.magnitude)
    listed = WidthBounds.of(broadening.as_in_air(in_window, balance))
    bounds = replace(listed, self_ratio=listed.self_ratio / scale)
    per_exponent = exponent_sensitivity(nominal(layer.temperature.magnitude))
    described = (gas, *broadening.listed_broadeners(lines))

    def foreign(amounts: Mapping[str, float]) -> float:
        return 1 - bounds.self_share(amounts[gas])

    def partners(amounts: Mapping[str, float]) -> float | None:
        share = sum(x for name, x in amounts.items() if name not in described)
        return float(share) if share >= _SMALLEST_SHARE else None

    inputs: list[tuple[str, Quantity, Callable[[Mapping[str, float]], float | None]]]
    if stated is None:
        inputs = [
            ("line_width", type_b("0 %", Q(bounds.foreign)), foreign),
            ("self_width", type_b("0 %", Q(bounds.own)), lambda x: 1 - foreign(x) or None),
            ("width_exponent", type_b(0, bounds.exponent), lambda _: per_exponent),
        ]
    else:
        inputs = [("line_width", stated, lambda _: 1.0)]
    if typed_scale is not None:
        inputs.append(("width_scale", typed_scale, lambda x: foreign(x) / scale))
    if stand_in := broadening.stand_in_bound(lines, balance):
        inputs.append(("balance", type_b("0 %", Q(stand_in)), foreign))
    inputs.append(("other_gases", type_b("0 %", Q(broadening.UNKNOWN_PARTNER_BOUND)), partners))
    return [
        Influence(name, named_in_budget(quantity), "", "width_error", COARSE, gas, weight)
        for name, quantity, weight in inputs
    ]
