"""The probability of conformity by JCGM 106, as it is known second-hand."""

from typing import Annotated

from .arguments import SIGNAL, Argument, positive
from .precision import Real, mp
from .registry import equation

Value = Annotated[Real, Argument(SIGNAL)]
Uncertainty = Annotated[Real, Argument(SIGNAL, positive)]


@equation("jcgm106.probability-above")
def probability_above(value: Value, uncertainty: Uncertainty, lower: Value) -> Real:
    """p = erfc((T_L - y) / (u sqrt 2)) / 2."""
    return mp.erfc((lower - value) / (uncertainty * mp.sqrt(2))) / 2


@equation("jcgm106.probability-below")
def probability_below(value: Value, uncertainty: Uncertainty, upper: Value) -> Real:
    """p = erfc((y - T_U) / (u sqrt 2)) / 2."""
    return mp.erfc((value - upper) / (uncertainty * mp.sqrt(2))) / 2


@equation("jcgm106.probability-between", needs=[("upper", lambda a: a.lower < a.upper)])
def probability_between(value: Value, uncertainty: Uncertainty, lower: Value, upper: Value) -> Real:
    """p = 1 less the two tails."""
    below = probability_below(value, uncertainty, lower)
    return 1 - below - probability_above(value, uncertainty, upper)
