"""The single formulas of a calibration by ISO 6143, as it is known second-hand."""

from typing import Annotated

from .arguments import Argument, Kelvins, MoleFraction, Number, Points, Positive, positive
from .precision import Real, mp, real
from .registry import equation

R = real("1.380649e-23") * real("6.02214076e23")  # J / (mol K)


@equation("iso6143.polynomial")
def polynomial(
    response: Number,
    coefficients: Annotated[list[Real], Argument(axes=("coefficient",), shortest=2)],
) -> Real:
    """x = sum b_j y^j."""
    return mp.fsum(b * response**j for j, b in enumerate(coefficients))


@equation("iso6143.power")
def power(response: Positive, offset: Number, factor: Number, curvature: Number) -> Real:
    """x = b0 + b1 y^(1 + b2)."""
    return offset + factor * response * response**curvature


@equation("iso6143.exponential")
def exponential(response: Number, offset: Number, factor: Number, curvature: Number) -> Real:
    """x = b0 + b1 exp(b2 y)."""
    return offset + factor * mp.e ** (curvature * response)


@equation("iso6143.weighted-deviation")
def weighted_deviation(adjusted: Number, measured: Number, uncertainty: Positive) -> Real:
    """d = (adjusted - measured) / u."""
    return adjusted / uncertainty - measured / uncertainty


@equation("iso6143.sum-of-squares")
def sum_of_squares(in_content: Points, in_response: Points) -> Real:
    """S = sum d^2, over both axes."""
    return mp.fsum([*in_content, *in_response], squared=True)


@equation("iso6143.goodness-of-fit")
def goodness_of_fit(in_content: Points, in_response: Points) -> Real:
    """Gamma = max |d|, over both axes."""
    return max(abs(d) for d in [*in_content, *in_response])


@equation("iso6143.control-limit", "mol/mol")
def control_limit(uncertainty: MoleFraction, reference_uncertainty: MoleFraction) -> Real:
    """2 sqrt(u^2 + u_ref^2)."""
    return 2 * mp.hypot(uncertainty, reference_uncertainty)


@equation("iso6143.mass-concentration", "mg/m3")
def mass_concentration(
    mole_fraction: MoleFraction,
    molar_mass: Annotated[Real, Argument("g/mol", positive)],
    pressure: Annotated[Real, Argument("Pa", positive)],
    temperature: Kelvins,
) -> Real:
    """rho = 1000 x M / V_m, with the molar volume V_m = R T / p in m3/mol."""
    return 1000 * mole_fraction * molar_mass / (R * temperature / pressure)
