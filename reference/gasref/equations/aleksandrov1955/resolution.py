"""The resolution of a prism spectrometer: appendix 1 and equation (21).

The printed factors 10⁻⁴ only turn micrometres into centimetres, and are left to the units. dn/dλ
stands for its magnitude, so it may be given with either sign.
"""

from typing import Annotated

from gasref.equations.aleksandrov1955.kinds import Dispersion
from gasref.equations.definition import require
from gasref.equations.registry import equation
from gasref.messages import Message
from gasref.quantities import Quantity
from gasref.quantities.functions import absolute, below, sin, sqrt
from gasref.quantities.kind import Domain, Kind
from gasref.quantities.kinds import (
    NOT_NEGATIVE,
    POSITIVE,
    Angle,
    Count,
    Length,
    RefractiveIndex,
    Wavenumber,
    WavenumberOrZero,
)

ApexAngle = Annotated[Angle, Domain(above=0, below=180)]
SlitWidth = Annotated[Quantity, Kind("kinds.length", "mm", NOT_NEGATIVE)]
OpenSlitWidth = Annotated[SlitWidth, POSITIVE]
InverseDispersion = Annotated[
    Quantity, Kind("kinds.wavenumber_per_length", "cm^-1/mm", NOT_NEGATIVE)
]


@equation("aleksandrov1955.21", symbols="ν S n dn/dλ A b m f Δν")
def spectral_slit_width(
    wavenumber: Wavenumber,
    slit_width: SlitWidth,
    refractive_index: RefractiveIndex,
    dispersion: Dispersion,
    apex_angle: ApexAngle,
    base_length: Length,
    passes: Count,
    focal_length: Length,
) -> Wavenumber:
    r"""Theoretical resolution of a prism in a Littrow mount.

    .. math:: \Delta\nu = \Delta\nu_A + \Delta\nu_B
        = D \cdot S + \frac{\nu \cdot 10^{-4}}{m\,b \cdot dn/d\lambda}

    D is the second line of (21), aleksandrov1955.prism-dispersion.

    >>> salt, geometry = ("1.4947", "-0.0066 1/um"), ("60 deg", "7.5 cm", "2", "270 mm")
    >>> stated(spectral_slit_width("1000 cm-1", "0.22 mm", *salt, *geometry))
    '5.111524259 1/cm'
    """
    return expected_resolution(
        prism_dispersion(
            wavenumber, refractive_index, dispersion, apex_angle, passes, focal_length
        ),
        slit_width,
        diffraction_limit(wavenumber, dispersion, base_length, passes),
    )


@equation("aleksandrov1955.prism-dispersion", symbols="ν n dn/dλ A m f D", place="within (21)")
def prism_dispersion(
    wavenumber: Wavenumber,
    refractive_index: RefractiveIndex,
    dispersion: Dispersion,
    apex_angle: ApexAngle,
    passes: Count,
    focal_length: Length,
) -> InverseDispersion:
    r"""Inverse linear dispersion from the geometry of the prism.

    .. math:: D = \frac{\nu^2 \left(1 - n^2 \sin^2 \frac{A}{2}\right)^{1/2} \cdot 10^{-4}}
        {2m \cdot \sin\frac{A}{2} \cdot \frac{dn}{d\lambda} \cdot f}

    >>> stated(prism_dispersion("1000 cm-1", "1.4947", "-0.0066 1/um", "60 deg", "2", "270 mm"))
    '18.64283295 1/cm/mm'
    """
    sine = sin(apex_angle / 2)
    require(
        below(refractive_index * sine, 1),
        "apex_angle",
        Message("equation.domain.total_reflection"),
    )
    return (
        wavenumber**2
        * sqrt(1 - refractive_index**2 * sine**2)
        / (2 * passes * sine * absolute(dispersion) * focal_length)
    )


@equation("aleksandrov1955.slit-term", symbols="D S Δν_A", place="within (21)")
def slit_term(inverse_dispersion: InverseDispersion, slit_width: SlitWidth) -> WavenumberOrZero:
    r"""The part of the resolution that the slit sets.

    .. math:: \Delta\nu_A = D \cdot S

    >>> stated(slit_term("18.7 cm-1/mm", "0.22 mm"))
    '4.114 1/cm'
    """
    return inverse_dispersion * slit_width


@equation("aleksandrov1955.diffraction-limit", symbols="ν dn/dλ b m Δν_B", place="within (21)")
def diffraction_limit(
    wavenumber: Wavenumber, dispersion: Dispersion, base_length: Length, passes: Count
) -> Wavenumber:
    r"""The resolution that is left when the slit closes.

    .. math:: \Delta\nu_B = \frac{\nu \cdot 10^{-4}}{m\,b \cdot dn/d\lambda}

    >>> stated(diffraction_limit("1000 cm-1", "-0.0066 1/um", "7.5 cm", "2"))
    '1.01010101 1/cm'
    """
    return wavenumber / (passes * base_length * absolute(dispersion))


@equation("aleksandrov1955.expected-resolution", symbols="D S Δν_B Δν", place="after (21)")
def expected_resolution(
    inverse_dispersion: InverseDispersion,
    slit_width: SlitWidth,
    diffraction_limit: WavenumberOrZero,
) -> WavenumberOrZero:
    r"""Resolution from the two columns of table VIII.

    .. math:: \Delta\nu = D \cdot S + \Delta\nu_B

    >>> stated(expected_resolution("18.7 cm-1/mm", "0.22 mm", "1.01 cm-1"))
    '5.124 1/cm'
    """
    return slit_term(inverse_dispersion, slit_width) + diffraction_limit


@equation("aleksandrov1955.mean-slit-width", symbols="S_1 S_2 S", place="after (21)")
def mean_slit_width(entrance_width: SlitWidth, exit_width: SlitWidth) -> SlitWidth:
    r"""The width to use when the two slits differ.

    .. math:: S = \frac{S_1 + S_2}{2}

    >>> stated(mean_slit_width("0.20 mm", "0.24 mm"))
    '0.22 mm'
    """
    return (entrance_width + exit_width) / 2


@equation("aleksandrov1955.linear-dispersion", symbols="S Δν 2S/Δν", place="appendix 1")
def linear_dispersion(
    slit_width: OpenSlitWidth, spectral_interval: Wavenumber
) -> Annotated[Quantity, Kind("kinds.length_per_wavenumber", "mm*cm", POSITIVE)]:
    r"""Linear dispersion, from the whole interval that the slits pass.

    .. math:: \frac{2S}{\Delta\nu}

    >>> stated(linear_dispersion("0.22 mm", "8.2 cm-1"))
    '0.05365853659 cm*mm'
    """
    return 2 * slit_width / spectral_interval


@equation("aleksandrov1955.inverse-linear-dispersion", symbols="Δν S D", place="appendix 1")
def inverse_linear_dispersion(
    spectral_interval: Wavenumber, slit_width: OpenSlitWidth
) -> InverseDispersion:
    r"""Inverse linear dispersion, from the whole interval that the slits pass.

    .. math:: D = \frac{\Delta\nu}{2S}

    That interval is twice the Δν_A of (21).

    >>> stated(inverse_linear_dispersion("8.2 cm-1", "0.22 mm"))
    '18.63636364 1/cm/mm'
    """
    return spectral_interval / (2 * slit_width)
