"""Methods III and IV: the reciprocal formula, equations (9) to (13).

`constant` is the K of (9), `offset` its T₀, and `resonance_squared` its ν_r², which table IV
gives with either sign.
"""

from typing import Annotated, NamedTuple

from gasref.equations.aleksandrov1955.kinds import (
    InverseSquaredWavenumber,
    SignedWavelength,
    SquaredWavenumber,
)
from gasref.equations.definition import require
from gasref.equations.registry import equation
from gasref.messages import Message
from gasref.quantities.functions import differ
from gasref.quantities.kind import Series
from gasref.quantities.kinds import POSITIVE, Reading, Wavelength, Wavenumber
from gasref.quantities.series import members

AT_THE_POLE = Message("equation.domain.at_pole")


class ThreeConstants(NamedTuple):
    """The constants of (9).

    Attributes:
        offset: T₀, in drum divisions.
        constant: K, in cm⁻².
        resonance_squared: ν_r², in cm⁻².
    """

    offset: Reading
    constant: SquaredWavenumber
    resonance_squared: SquaredWavenumber


@equation(
    "aleksandrov1955.reciprocal-variable",
    symbols="ν ν_r² Z",
    place="(9), and the example of method III",
    form="corrected",
)
def reciprocal_variable(
    wavenumber: Wavenumber, resonance_squared: SquaredWavenumber
) -> InverseSquaredWavenumber:
    r"""The variable in which the drum reading is nearly a straight line.

    .. math:: Z = \frac{1}{\nu^2 - \nu_r^2}

    >>> stated(reciprocal_variable("2349.3 cm-1", "-49204 cm-2"))
    '1.795843326e-7 cm^2'
    """
    require(differ(wavenumber**2, resonance_squared), "wavenumber", AT_THE_POLE)
    return 1 / (wavenumber**2 - resonance_squared)


@equation(
    "aleksandrov1955.reciprocal-variable", symbols="ν ν_r² Z", place="the example of method III"
)
def reciprocal_variable_as_printed(
    wavenumber: Wavenumber, resonance_squared: SquaredWavenumber
) -> InverseSquaredWavenumber:
    r"""Z with the sign that the worked example gives it.

    .. math:: Z_n = \frac{1}{\nu_r^2 - \nu_n^2}

    >>> stated(reciprocal_variable_as_printed("2349.3 cm-1", "49200 cm-2"))
    '-1.828150059e-7 cm^2'
    """
    require(differ(wavenumber**2, resonance_squared), "wavenumber", AT_THE_POLE)
    return 1 / (resonance_squared - wavenumber**2)


@equation("aleksandrov1955.9", symbols="ν K T_0 ν_r² T")
def reciprocal_reading(
    wavenumber: Wavenumber,
    constant: SquaredWavenumber,
    offset: Reading,
    resonance_squared: SquaredWavenumber,
) -> Reading:
    r"""Drum reading by the interpolation formula of method III.

    .. math:: T - T_0 = KZ = K\,\frac{1}{\nu^2 - \nu_r^2}

    >>> stated(reciprocal_reading("2349.3 cm-1", "-7.30088e9 cm-2", "2190.77", "-166951 cm-2"))
    '906.7966178'
    """
    return offset + constant * reciprocal_variable(wavenumber, resonance_squared)


@equation("aleksandrov1955.10", symbols="T K T_0 ν_r² ν²", limited_by="reading")
def squared_wavenumber(
    reading: Reading,
    constant: SquaredWavenumber,
    offset: Reading,
    resonance_squared: SquaredWavenumber,
) -> Annotated[SquaredWavenumber, POSITIVE]:
    r"""Formula (9) solved for the squared wavenumber.

    .. math:: \nu^2 = \nu_r^2 + \frac{K}{T - T_0}

    >>> stated(squared_wavenumber("906.8", "-7.30088e9 cm-2", "2190.77", "-166951 cm-2"))
    '5519225.468 1/cm^2'
    """
    require(differ(reading, offset), "reading", AT_THE_POLE)
    return resonance_squared + constant / (reading - offset)


@equation("aleksandrov1955.11", symbols="d λ_0 c d_0 λ")
def hartmann_wavelength(
    reading: Reading,
    base_wavelength: SignedWavelength,
    constant: SignedWavelength,
    base_reading: Reading,
) -> Wavelength:
    r"""Hartmann's formula.

    .. math:: \lambda = \lambda_0 + \frac{c}{d_0 - d}

    >>> stated(hartmann_wavelength("120", "0.21 um", "85 um", "350"))
    '0.5795652174 um'
    """
    require(differ(reading, base_reading), "reading", AT_THE_POLE)
    return base_wavelength + constant / (base_reading - reading)


@equation("aleksandrov1955.12", symbols="ν_n T_n T_0 K ν_r²")
def three_point_constants(
    wavenumbers: Annotated[Wavenumber, Series("point", exactly=3)],
    readings: Annotated[Reading, Series("point", exactly=3)],
) -> ThreeConstants:
    r"""All three constants of (9), from three points.

    .. math:: \nu_r^2 = \nu_n^2 - \frac{K}{T_n - T_0}, \qquad n = 1, 2, 3

    The difference of two equations gives a chord, (ν₁² − ν₂²)/(T₂ − T₁) = K/((T₁ − T₀)(T₂ − T₀)).
    The ratio of two chords leaves T₀ alone.

    >>> points = "[1992.5; 2349.3; 2599.0] cm-1", "[426 ± 0.2; 906.8 ± 0.2; 1136 ± 0.2]"
    >>> stated(three_point_constants(*points).offset)
    '2190.8 ± 4.4'
    """
    nu1, nu2, nu3 = members(wavenumbers)
    t1, t2, t3 = members(readings)
    require(
        differ(nu1, nu2) & differ(nu2, nu3) & differ(nu1, nu3),
        "wavenumbers",
        Message("equation.domain.must_differ"),
    )
    require(
        differ(t1, t2) & differ(t2, t3) & differ(t1, t3),
        "readings",
        Message("equation.domain.must_differ"),
    )
    chord12 = (nu1**2 - nu2**2) / (t2 - t1)
    chord23 = (nu2**2 - nu3**2) / (t3 - t2)
    require(differ(chord12, chord23), "readings", Message("equation.domain.linear_readings"))
    offset = (chord12 * t1 - chord23 * t3) / (chord12 - chord23)
    constant = chord12 * (t1 - offset) * (t2 - offset)
    return ThreeConstants(offset, constant, nu1**2 - constant / (t1 - offset))


@equation("aleksandrov1955.13", symbols="ν A K T_0 ν_r² T")
def mckinney_friedel_reading(
    wavenumber: Wavenumber,
    absorption_constant: InverseSquaredWavenumber,
    constant: SquaredWavenumber,
    offset: Reading,
    resonance_squared: SquaredWavenumber,
) -> Reading:
    r"""Drum reading by method IV, which allows for the prism's short-wave absorption.

    .. math:: T - T_0 = A\nu^2 + KZ

    >>> constants = "1.5e-6 cm2", "-5.8e8 cm-2", "2000", "15625 cm-2"
    >>> stated(mckinney_friedel_reading("2349.3 cm-1", *constants))
    '1902.892972'
    """
    z = reciprocal_variable(wavenumber, resonance_squared)
    return offset + absorption_constant * wavenumber**2 + constant * z


@equation(
    "aleksandrov1955.absorption-constant",
    symbols="T_i T_Na ν_Na A",
    place="method IV",
    form="corrected",
)
def absorption_constant(
    intercept_reading: Reading, sodium_reading: Reading, sodium_wavenumber: Wavenumber
) -> InverseSquaredWavenumber:
    r"""The A of (13), from the sodium D line.

    .. math:: A\,\nu_\mathrm{Na}^2 = T_\mathrm{Na} - T_i

    T_i is where the straight branch of T(Z) meets Z = 0.

    >>> stated(absorption_constant("2000", "2432", "16969 cm-1"))
    '1.500276296e-6 cm^2'
    """
    return (sodium_reading - intercept_reading) / sodium_wavenumber**2


@equation("aleksandrov1955.absorption-constant", symbols="T_i T_Na ν_Na A", place="method IV")
def absorption_constant_as_printed(
    intercept_reading: Reading, sodium_reading: Reading, sodium_wavenumber: Wavenumber
) -> InverseSquaredWavenumber:
    r"""A with the printed sign, which contradicts (13).

    .. math:: A\,\nu_\mathrm{Na}^2 = T_i - T_\mathrm{Na}

    >>> stated(absorption_constant_as_printed("2000", "2432", "16969 cm-1"))
    '-1.500276296e-6 cm^2'
    """
    return (intercept_reading - sodium_reading) / sodium_wavenumber**2
