"""Which of a list's widths serve for a balance gas, and what stands in where it has none."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from gasref.errors import InputError, warn
from gasref.messages import Digits, Listed, Message
from gasref.spectroscopy.balance import AIR, NITROGEN, Balance
from gasref.spectroscopy.lines import Broadener, LineList
from gasref.spectroscopy.molecules import molecule_name

# The relative bounds below are assigned, not measured. The width in air is 0.79 of that in
# nitrogen and 0.21 of that in oxygen. They allow oxygen's to be 0.77 of nitrogen's, or half of it
# for these polar molecules.
_NITROGEN_BOUND, _NITROGEN_BOUND_IF_POLAR = 0.05, 0.12
_POLAR = ("H2O", "NH3", "HF", "HCl", "HBr", "HI", "HCN", "H2S", "H2CO", "SO2")
# One factor on air's widths cannot follow another gas from line to line.
_SCALED_BOUND = 0.10
_MEDIAN_BOUND = 0.5
# For a gas of the mixture that is taken to broaden as the balance does.
UNKNOWN_PARTNER_BOUND = 1.0


def listed_broadeners(lines: LineList) -> list[str]:
    """The gases, other than air, for which any of these lines has a width."""
    return [gas for gas, each in lines.broadeners.items() if np.any(each.width > 0)]


def lacking(lines: LineList, balance: Balance) -> list[str]:
    """The gases of the balance for which none of these lines has a width."""
    return [gas for gas in balance.gases if gas not in (AIR, *listed_broadeners(lines))]


def completed(lines: LineList, gas: str) -> Broadener:
    """A listed broadener with its gaps filled: the median width, air's exponent and no shift."""
    own = lines.broadeners[gas]
    known = own.width > 0
    return Broadener(
        width=np.where(known, own.width, np.median(own.width[known])),
        temperature_exponent=np.where(
            np.isnan(own.temperature_exponent), lines.temperature_exponent, own.temperature_exponent
        ),
        shift=np.nan_to_num(own.shift),
        width_error=np.where(known, own.width_error, _MEDIAN_BOUND),
        exponent_error=own.exponent_error,
    )


def in_place_of_air(
    lines: LineList, balance: Balance, mole_fraction: float, others: Mapping[str, float]
) -> tuple[dict[str, float], float]:
    """The mole fraction of each listed broadener, and the share of air's shift that remains.

    A gas of `others` that is not listed counts as balance.
    """
    listed = listed_broadeners(lines)
    amounts = {gas: x for gas, x in others.items() if gas in listed}
    unlisted = 1 - sum(amounts.values())
    for gas, share in balance.shares:
        if gas in listed:
            amounts[gas] = amounts.get(gas, 0.0) + share * (unlisted - mole_fraction)
    return amounts, unlisted * (1 - balance.share(*listed))


def check(lines: LineList, balance: Balance, *, scaled: bool) -> None:
    """Warn of what stands in for the widths of one gas, or refuse if nothing may.

    `scaled` says whether a width scale is given or fitted.
    """
    if not len(lines):
        return
    gas, absent = molecule_name(int(lines.molecule[0])), lacking(lines, balance)
    if gas in balance.gases:
        raise InputError(Message("balance.own", gas=gas))
    case = {"gas": gas, "balance": Listed(absent, "and")}
    bound = Digits(100 * stand_in_bound(lines, balance), ".2g")
    if absent == [NITROGEN]:
        warn(Message("balance.nitrogen", gas=gas, bound=bound))
    elif absent and not scaled:
        raise InputError(Message("balance.no_widths", **case))
    elif absent:
        warn(Message("balance.scaled", **case, bound=bound))
    for name in (each for each in balance.gases if each not in (AIR, *absent)):
        own = lines.broadeners[name]
        gaps = {"width": ~(own.width > 0), "exponent": np.isnan(own.temperature_exponent)}
        for rule, missing in gaps.items():
            if count := int(missing.sum()):
                part = lines.intensity[missing].sum() / (lines.intensity.sum() or 1)
                share, what = Digits(100 * part, ".3g"), Message(f"balance.gap.{rule}", gas=name)
                warn(
                    Message(
                        "line_lists.gap", count=count, total=len(lines), share=share, rule=what
                    ).about(gas)
                )


def stand_in_bound(lines: LineList, balance: Balance) -> float:
    """The relative bound on the error of the widths from using air's for another gas."""
    polar = molecule_name(int(lines.molecule[0])) in _POLAR
    bounds = {NITROGEN: _NITROGEN_BOUND_IF_POLAR if polar else _NITROGEN_BOUND}
    absent = lacking(lines, balance)
    return sum(balance.share(gas) * bounds.get(gas, _SCALED_BOUND) for gas in absent)


def as_in_air(lines: LineList, balance: Balance) -> LineList:
    """The lines with the balance's mean width, exponent and their bounds in the place of air's.

    It serves to read the bounds. A spectrum needs each broadener's own exponent.
    """
    listed = listed_broadeners(lines)
    parts = [(x, completed(lines, gas)) for gas, x in balance.shares if gas in listed]
    if not parts:
        return lines
    if air := round(1 - balance.share(*listed), 9):
        own = lines.air_width, lines.temperature_exponent, lines.shift
        parts.append((air, Broadener(*own, lines.air_width_error, lines.exponent_error)))
    width = sum(share * each.width for share, each in parts)
    means: dict[str, Any] = {
        name: sum(share * each.width * getattr(each, source) for share, each in parts) / width
        for name, source in (
            ("temperature_exponent", "temperature_exponent"),
            ("air_width_error", "width_error"),
            ("exponent_error", "exponent_error"),
        )
    }
    return replace(lines, air_width=np.asarray(width), broadeners={}, **means)
