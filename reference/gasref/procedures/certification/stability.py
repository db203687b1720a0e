"""The check of the line shape's stability by (4), with its three outcomes."""

from dataclasses import dataclass
from typing import Literal

from gasref.equations import konopelko2018
from gasref.quantities import Quantity
from gasref.quantities.functions import at_most
from gasref.standards import table

Outcome = Literal["stable", "refit", "diagnose"]


@dataclass(frozen=True)
class Stability:
    """The result of a control measurement of the line shape.

    Attributes:
        deviation: The magnitude of (4), in %, which decides the outcome.
        drift: The same with its sign, in %.
        outcome: "stable", "refit" (fit the line shape again) or "diagnose" (examine the
            spectrometer).
    """

    deviation: Quantity
    drift: Quantity
    outcome: Outcome


def limits() -> tuple[Quantity, Quantity]:
    """Up to the first the line shape is stable, and up to the second it is fitted again."""
    criteria = table("konopelko2018.criteria")
    return criteria.value("stable_limit"), criteria.value("refit_limit")


def check_stability(control: Quantity, initial: Quantity) -> Stability:
    """Compare the control cell's mole fraction with that found when the line shape was fitted.

    Args:
        control: The mole fraction found now, such as "0.4441 %".
        initial: The mole fraction found at the fit, such as "0.443 %".

    Returns:
        The deviation by (4), and what to do about it.
    """
    deviation = konopelko2018.control_deviation(control, initial)
    # The rounding error of (4) is that of the ratio of the mole fractions, so ratios are compared.
    stable, refit = (at_most(1 + deviation, 1 + limit) for limit in limits())
    drift = konopelko2018.control_deviation_as_printed(control, initial)
    return Stability(deviation, drift, "stable" if stable else "refit" if refit else "diagnose")
