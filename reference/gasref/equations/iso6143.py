"""Calibration against standards, by ISO 6143 as it is known second-hand.

The content x and the response y are plain numbers here, each in a unit of the user's choice.
"""

from typing import Annotated

from gasref.equations.constants import BOLTZMANN
from gasref.equations.registry import equation
from gasref.quantities import Q, Quantity, functions
from gasref.quantities.functions import absolute, exp, sqrt
from gasref.quantities.kind import Kind, Series
from gasref.quantities.kinds import (
    NOT_NEGATIVE,
    MolarMass,
    MoleFraction,
    Number,
    PositiveNumber,
    Pressure,
    Temperature,
)
from gasref.quantities.series import largest, members, total

__all__ = [
    "control_limit",
    "exponential",
    "goodness_of_fit",
    "mass_concentration",
    "polynomial",
    "power",
    "sum_of_squares",
    "weighted_deviation",
]

MOLAR_GAS_CONSTANT = BOLTZMANN * Q("1 N_A")

_FORM = "second-hand"
_FUNCTIONS = "the analysis functions"
_Deviations = Annotated[Number, Series("point")]
_MassConcentration = Annotated[Quantity, Kind("kinds.mass_concentration", "mg/m^3", NOT_NEGATIVE)]


@equation("iso6143.polynomial", symbols="y b x", place=_FUNCTIONS, form=_FORM)
def polynomial(
    response: Number, coefficients: Annotated[Number, Series("coefficient", at_least=2)]
) -> Number:
    r"""Content as a linear, quadratic or cubic function of the response.

    .. math:: x = b_0 + b_1 y + b_2 y^2 + \dots

    >>> stated(polynomial("2", "[0.5; 24; -0.25]"))
    '47.5'
    """
    *lower, content = members(coefficients)
    for coefficient in reversed(lower):
        content = coefficient + content * response
    return content


@equation("iso6143.power", symbols="y b₀ b₁ b₂ x", place=_FUNCTIONS, form=_FORM)
def power(response: PositiveNumber, offset: Number, factor: Number, curvature: Number) -> Number:
    r"""Content as a power function of the response.

    .. math:: x = b_0 + b_1 y^{1 + b_2}

    >>> stated(power("4", "0.1", "2", "0.5"))
    '16.1'
    """
    return offset + factor * functions.power(response, 1 + curvature)


@equation("iso6143.exponential", symbols="y b₀ b₁ b₂ x", place=_FUNCTIONS, form=_FORM)
def exponential(response: Number, offset: Number, factor: Number, curvature: Number) -> Number:
    r"""Content as an exponential function of the response.

    .. math:: x = b_0 + b_1 e^{b_2 y}

    >>> stated(exponential("2", "-1", "1", "0.5"))
    '1.718281828'
    """
    return offset + factor * exp(curvature * response)


@equation("iso6143.weighted-deviation", symbols="ẑ z u(z) d", place="A.3", form=_FORM)
def weighted_deviation(adjusted: Number, measured: Number, uncertainty: PositiveNumber) -> Number:
    r"""Weighted deviation of a standard's content or response from the fitted function.

    .. math:: d = \frac{\hat z - z}{u(z)}

    >>> stated(weighted_deviation("18.9", "18.75", "0.1875"))
    '0.8'
    """
    return (adjusted - measured) / uncertainty


@equation("iso6143.sum-of-squares", symbols="d_x d_y S", place="A.3", form=_FORM)
def sum_of_squares(in_content: _Deviations, in_response: _Deviations) -> Number:
    r"""Sum of the squared weighted deviations, which the fit minimises.

    .. math:: S = \sum_{i=1}^n \left(d_{x,i}^2 + d_{y,i}^2\right)

    >>> stated(sum_of_squares("[0.1; -0.3; 0.2]", "[-0.2; 0.6; -0.4]"))
    '0.7'
    """
    return total(in_content**2 + in_response**2)


@equation("iso6143.goodness-of-fit", symbols="d_x d_y Γ", place="6.2.2", form=_FORM)
def goodness_of_fit(in_content: _Deviations, in_response: _Deviations) -> Number:
    r"""Goodness of fit: the largest weighted deviation in either axis.

    .. math:: \Gamma = \max_i \max\left(|d_{x,i}|, |d_{y,i}|\right)

    A function is admissible if this does not exceed 2.

    >>> stated(goodness_of_fit("[0.1; -0.3; 0.2]", "[-0.2; 0.6; -0.4]"))
    '0.6'
    """
    content, response = largest(absolute(in_content)), largest(absolute(in_response))
    return (content + response + absolute(content - response)) / 2


@equation("iso6143.control-limit", symbols="u(x) u(x_ref) Δ", place="6.2.5", form=_FORM)
def control_limit(uncertainty: MoleFraction, reference_uncertainty: MoleFraction) -> MoleFraction:
    r"""Largest difference between the found and the certified content of a control mixture.

    .. math:: \Delta = 2\sqrt{u^2(x) + u^2(x_\mathrm{ref})}

    >>> stated(control_limit("3 %", "4 %"))
    '0.1 mol/mol'
    """
    return 2 * sqrt(uncertainty**2 + reference_uncertainty**2)


@equation(
    "iso6143.mass-concentration",
    symbols="x M p T ρ",
    place="added by gasref, and not taken from the standard",
    form="added",
)
def mass_concentration(
    mole_fraction: MoleFraction, molar_mass: MolarMass, pressure: Pressure, temperature: Temperature
) -> _MassConcentration:
    r"""Mass concentration of a component of an ideal gas.

    .. math:: \rho = \frac{x M p}{R T}

    >>> stated(mass_concentration("100 ppm", "28.010 g/mol", "101.325 kPa", "293.15 K"))
    '116.4409226 mg/m^3'
    """
    return mole_fraction * molar_mass * pressure / (MOLAR_GAS_CONSTANT * temperature)
