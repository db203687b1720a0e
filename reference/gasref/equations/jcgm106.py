"""The probability of conformity, by JCGM 106 as it is known second-hand."""

from typing import Annotated

from gasref.equations.definition import require
from gasref.equations.registry import equation
from gasref.messages import Message
from gasref.quantities import Quantity
from gasref.quantities.functions import below, normal_distribution
from gasref.quantities.kind import Kind
from gasref.quantities.kinds import POSITIVE, Number

__all__ = ["probability_above", "probability_below", "probability_between"]

_FORM = "second-hand"
_Value = Annotated[Quantity, Kind("kinds.measurand", None)]
_Uncertainty = Annotated[_Value, POSITIVE]


@equation("jcgm106.probability-above", symbols="y u T_L p_c", place="7.3", form=_FORM)
def probability_above(value: _Value, uncertainty: _Uncertainty, lower: _Value) -> Number:
    r"""Probability of conformity with a lower limit, for a normal distribution.

    .. math:: p_c = \Phi\left(\frac{y - T_L}{u}\right)

    >>> stated(probability_above("102 kPa", "2 kPa", "100 kPa"))
    '0.8413447461'
    """
    return normal_distribution((value - lower) / uncertainty)


@equation("jcgm106.probability-below", symbols="y u T_U p_c", place="7.3", form=_FORM)
def probability_below(value: _Value, uncertainty: _Uncertainty, upper: _Value) -> Number:
    r"""Probability of conformity with an upper limit, for a normal distribution.

    .. math:: p_c = \Phi\left(\frac{T_U - y}{u}\right)

    >>> stated(probability_below("96 kPa", "2 kPa", "100 kPa"))
    '0.9772498681'
    """
    return normal_distribution((upper - value) / uncertainty)


@equation("jcgm106.probability-between", symbols="y u T_L T_U p_c", place="7.4", form=_FORM)
def probability_between(
    value: _Value, uncertainty: _Uncertainty, lower: _Value, upper: _Value
) -> Number:
    r"""Probability of conformity with two limits, for a normal distribution.

    .. math:: p_c = \Phi\left(\frac{T_U - y}{u}\right) - \Phi\left(\frac{T_L - y}{u}\right)

    >>> stated(probability_between("100 kPa", "2 kPa", "98 kPa", "102 kPa"))
    '0.6826894921'
    """
    require(below(lower, upper), "upper", Message("conformity.order"))
    return probability_below(value, uncertainty, upper) - probability_below(
        value, uncertainty, lower
    )
