"""Passive sounding against the ground (§2.2). The paper only cites these steps."""

from typing import Annotated

from gasref.equations.constants import BOLTZMANN, PLANCK, SPEED_OF_LIGHT
from gasref.equations.definition import require
from gasref.equations.registry import equation
from gasref.messages import Message
from gasref.quantities import Q, Quantity
from gasref.quantities.functions import differ, expm1
from gasref.quantities.kind import Kind
from gasref.quantities.kinds import (
    ANY,
    NOT_NEGATIVE,
    Length,
    MoleFraction,
    Radiance,
    Temperature,
    Transmittance,
    Wavenumber,
)

STERADIAN = Q(1, "sr")


@equation("gao2006.planck-radiance", symbols="ν T B", place="§2.2", supplement=True)
def planck_radiance(wavenumber: Wavenumber, temperature: Temperature) -> Radiance:
    r"""Spectral radiance of a black body.

    .. math:: B(\nu, T) = \frac{2hc^2\nu^3}{\exp(hc\nu / kT) - 1}

    >>> stated(planck_radiance("2180 cm-1", "15.0 ± 0.5 degC"))
    '0.002312 ± 0.000044 cm*W/m^2/sr'
    """
    exponent = PLANCK * SPEED_OF_LIGHT * wavenumber / (BOLTZMANN * temperature)
    return 2 * PLANCK * SPEED_OF_LIGHT**2 * wavenumber**3 / expm1(exponent) / STERADIAN


@equation("gao2006.layer-radiance", symbols="τ L_bg B_air L", place="§2.2", supplement=True)
def layer_radiance(
    transmittance: Transmittance, background_radiance: Radiance, air_radiance: Radiance
) -> Annotated[Radiance, ANY]:
    r"""Radiance of a background seen through one layer of air.

    .. math:: L = \tau\,L_\mathrm{bg} + (1 - \tau)\,B(T_\mathrm{air})

    >>> radiances = "3.6e-3 W/(m2*sr*cm-1)", "1.7e-3 W/(m2*sr*cm-1)"
    >>> stated(layer_radiance("0.8", *radiances))
    '0.00322 cm*W/m^2/sr'
    """
    return transmittance * background_radiance + (1 - transmittance) * air_radiance


@equation("gao2006.passive-transmittance", symbols="L L_bg B_air τ", place="§2.2", supplement=True)
def passive_transmittance(
    radiance: Radiance, background_radiance: Radiance, air_radiance: Radiance
) -> Transmittance:
    r"""Transmittance of one layer of air from the radiance seen through it.

    .. math:: \tau = \frac{L - B(T_\mathrm{air})}{L_\mathrm{bg} - B(T_\mathrm{air})}

    >>> radiances = "3.6e-3 W/(m2*sr*cm-1)", "1.7e-3 W/(m2*sr*cm-1)"
    >>> stated(passive_transmittance("3.2e-3 W/(m2*sr*cm-1)", *radiances))
    '0.7894736842'
    """
    require(
        differ(background_radiance, air_radiance),
        "background_radiance",
        Message("equation.domain.no_contrast"),
    )
    return (radiance - air_radiance) / (background_radiance - air_radiance)


@equation(
    "gao2006.mean-mole-fraction",
    symbols="CL L C",
    place="§2.2",
    supplement=True,
    limited_by="column",
)
def mean_mole_fraction(
    column: Annotated[Quantity, Kind("kinds.path_amount", "ppm*m", NOT_NEGATIVE)],
    path: Length,
) -> MoleFraction:
    r"""Mean mole fraction along a path, from the column.

    .. math:: \overline{C} = \frac{CL}{L}

    >>> stated(mean_mole_fraction("662.19 ppm*m", "3000 m"))
    '2.2073e-7 mol/mol'
    """
    return column / path
