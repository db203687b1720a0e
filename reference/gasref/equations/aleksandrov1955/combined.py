"""Method V: the reciprocal formula with a correction curve, equations (14) to (19)."""

from typing import Annotated, NamedTuple

from gasref.equations.aleksandrov1955.kinds import PER_CENTIMETRE, SquaredWavenumber
from gasref.equations.aleksandrov1955.reciprocal import (
    AT_THE_POLE,
    reciprocal_reading,
    reciprocal_variable,
    squared_wavenumber,
)
from gasref.equations.definition import require
from gasref.equations.registry import equation
from gasref.messages import Message
from gasref.quantities.functions import differ, lg, power, sqrt
from gasref.quantities.kind import Series
from gasref.quantities.kinds import (
    POSITIVE,
    Number,
    PositiveNumber,
    Reading,
    SignedWavenumber,
    Wavenumber,
)
from gasref.quantities.series import first, for_each, members, straight_line


class TwoConstants(NamedTuple):
    """The constants of (14).

    Attributes:
        constant: K, in cm⁻².
        offset: T₀, in drum divisions.
    """

    constant: SquaredWavenumber
    offset: Reading


class PowerLaw(NamedTuple):
    """The constants of S = Aν^α, for ν in cm⁻¹.

    Attributes:
        amplitude: A, dimensionless.
        exponent: α, dimensionless.
    """

    amplitude: PositiveNumber
    exponent: Number


@equation("aleksandrov1955.14", symbols="ν K T_0 ν_r² T")
def first_approximation_reading(
    wavenumber: Wavenumber,
    constant: SquaredWavenumber,
    offset: Reading,
    resonance_squared: SquaredWavenumber,
) -> Reading:
    r"""Drum reading away from the short-wave absorption. It is formula (9) again.

    .. math:: T = \frac{K}{\nu^2 - \nu_r^2} + T_0

    >>> stated(first_approximation_reading("1012.3 cm-1", "-5.8e8 cm-2", "2000", "15625 cm-2"))
    '1425.245377'
    """
    return reciprocal_reading(wavenumber, constant, offset, resonance_squared)


@equation("aleksandrov1955.two-point-constants", symbols="ν_n T_n ν_r² K T_0", place="before (15)")
def two_point_constants(
    wavenumbers: Annotated[Wavenumber, Series("point", exactly=2)],
    readings: Annotated[Reading, Series("point", exactly=2)],
    resonance_squared: SquaredWavenumber,
) -> TwoConstants:
    r"""K and T₀ of (14), from two points.

    .. math:: T_n = \frac{K}{\nu_n^2 - \nu_r^2} + T_0, \qquad n = 1, 2

    >>> points = "[1339.7; 1869.5] cm-1", "[1656.8 ± 0.3; 1830.6 ± 0.2]"
    >>> stated(two_point_constants(*points, "15625 cm-2").offset)
    '2012.47 ± 0.52'
    """
    require(differ(*members(wavenumbers)), "wavenumbers", Message("equation.domain.must_differ"))
    require(differ(wavenumbers**2, for_each(resonance_squared)), "wavenumbers", AT_THE_POLE)
    z1, z2 = members(reciprocal_variable(wavenumbers, for_each(resonance_squared)))
    t1, t2 = members(readings)
    constant = (t1 - t2) / (z1 - z2)
    return TwoConstants(constant, t1 - constant * z1)


@equation("aleksandrov1955.15", symbols="K_1 K_2 T_01 T_02 K̄ T̄_0")
def mean_constants(
    first_constant: SquaredWavenumber,
    second_constant: SquaredWavenumber,
    first_offset: Reading,
    second_offset: Reading,
) -> TwoConstants:
    r"""Means of the constants from two pairs of points.

    .. math:: \bar{K} = \tfrac12 (K_1 + K_2), \qquad \bar{T}_0 = \tfrac12 (T_{01} + T_{02})

    >>> stated(mean_constants("-5.8e8 cm-2", "-5.9e8 cm-2", "2000", "2004").offset)
    '2002'
    """
    return TwoConstants((first_constant + second_constant) / 2, (first_offset + second_offset) / 2)


@equation("aleksandrov1955.16", symbols="T K̄ T̄_0 ν_r² ν")
def reciprocal_wavenumber(
    reading: Reading,
    constant: SquaredWavenumber,
    offset: Reading,
    resonance_squared: SquaredWavenumber,
) -> Wavenumber:
    r"""Formula (14) solved for the wavenumber.

    .. math:: \nu = \left(\frac{\bar{K}}{T - \bar{T}_0} + \nu_r^2\right)^{1/2}

    >>> stated(reciprocal_wavenumber("1750.1 ± 0.2", "-5.8e8 cm-2", "1990", "15625 cm-2"))
    '1559.90 ± 0.65 1/cm'
    """
    return sqrt(squared_wavenumber(reading, constant, offset, resonance_squared))


@equation("aleksandrov1955.17", symbols="T_n ν_n K̄ T̄_0 ν_r² β′_n")
def reciprocal_correction(
    reading: Reading,
    wavenumber: Wavenumber,
    constant: SquaredWavenumber,
    offset: Reading,
    resonance_squared: SquaredWavenumber,
) -> SignedWavenumber:
    r"""Point of the correction curve of method V.

    .. math:: \beta'_n = \left(\frac{\bar{K}}{T_n - \bar{T}_0} + \nu_r^2\right)^{1/2} - \nu_n

    >>> constants = "-5.8e8 cm-2", "1990", "15625 cm-2"
    >>> stated(reciprocal_correction("1750.1 ± 0.2", "1559.6 cm-1", *constants))
    '0.30 ± 0.65 1/cm'
    """
    return reciprocal_wavenumber(reading, constant, offset, resonance_squared) - wavenumber


@equation("aleksandrov1955.18", symbols="T_m β′_m K̄ T̄_0 ν_r² ν_m")
def corrected_reciprocal_wavenumber(
    reading: Reading,
    correction: SignedWavenumber,
    constant: SquaredWavenumber,
    offset: Reading,
    resonance_squared: SquaredWavenumber,
) -> Wavenumber:
    r"""Row of the calibration table of method V, away from the short-wave absorption.

    .. math:: \nu_m = \left(\frac{K}{T_m - T_0} + \nu_r^2\right)^{1/2} - \beta'_m

    K and T₀ are the means of (15), as in (17).

    >>> constants = "-5.8e8 cm-2", "1990", "15625 cm-2"
    >>> stated(corrected_reciprocal_wavenumber("1750", "0.3 ± 0.6 cm-1", *constants))
    '1559.28 ± 0.60 1/cm'
    """
    return reciprocal_wavenumber(reading, constant, offset, resonance_squared) - correction


@equation("aleksandrov1955.reading-residual", symbols="T_n T_выч S_n", place="method V, part 2")
def reading_residual(reading: Reading, calculated_reading: Reading) -> Reading:
    r"""Measured minus calculated reading: both S_n and σ.

    .. math:: S_n = T_n - T_{n\,\text{выч}}, \qquad \sigma = T_n - T'_n

    >>> stated(reading_residual("1968.4", "1948.5"))
    '19.9'
    """
    return reading - calculated_reading


@equation("aleksandrov1955.power-term", symbols="ν A α S", place="method V, part 2")
def power_term(wavenumber: Wavenumber, amplitude: Number, exponent: Number) -> Reading:
    r"""The part of a reading that short-wave absorption adds.

    .. math:: S_n = A\,\nu_n^\alpha

    A is a pure number, for ν in cm⁻¹.

    >>> stated(power_term("3740 cm-1", "2.2e-6", "1.95"))
    '20.39493404'
    """
    return amplitude * power(wavenumber / PER_CENTIMETRE, exponent)


@equation("aleksandrov1955.power-term-logarithm", symbols="ν A α lgS", place="method V, part 2")
def power_term_logarithm(
    wavenumber: Wavenumber, amplitude: PositiveNumber, exponent: Number
) -> Number:
    r"""The power term as a straight line.

    .. math:: \lg S = \alpha \lg \nu + \lg A

    >>> stated(power_term_logarithm("3740 cm-1", "2.2e-6", "1.95"))
    '1.309522305'
    """
    return exponent * lg(wavenumber / PER_CENTIMETRE) + lg(amplitude)


@equation(
    "aleksandrov1955.power-term-fit", symbols="ν_n S_n A α", place="figure 34", supplement=True
)
def power_term_fit(
    wavenumbers: Annotated[Wavenumber, Series("point", at_least=2)],
    residuals: Annotated[Reading, POSITIVE, Series("point")],
) -> PowerLaw:
    r"""A and α by least squares, in place of the line drawn by eye.

    .. math:: \min_{A,\,\alpha} \sum_n \left(\lg S_n - \alpha \lg \nu_n - \lg A\right)^2

    >>> stated(power_term_fit("[3740; 9859.4; 16969] cm-1", "[20.4; 135; 391]").exponent)
    '1.952383963'
    """
    spread = differ(wavenumbers, for_each(first(wavenumbers))).any(axis=-1)
    require(spread, "wavenumbers", Message("equation.domain.all_same"))
    lg_amplitude, exponent = straight_line(lg(wavenumbers / PER_CENTIMETRE), lg(residuals))
    return PowerLaw(power(10, lg_amplitude), exponent)


@equation(
    "aleksandrov1955.power-law-reading",
    symbols="ν_n K̄ T_0 ν_r² A α T′_n",
    place="before (19)",
    form="corrected",
)
def power_law_reading(
    wavenumber: Wavenumber,
    constant: SquaredWavenumber,
    offset: Reading,
    resonance_squared: SquaredWavenumber,
    amplitude: Number,
    exponent: Number,
) -> Reading:
    r"""Drum reading with the power term, before the correction σ.

    .. math:: T'_n = \frac{\bar{K}}{\nu_n^2 - \nu_r^2} + T_0 + A\,\nu_n^\alpha

    >>> constants = "-5.8e8 cm-2", "1990", "15625 cm-2"
    >>> stated(power_law_reading("3740 cm-1", *constants, "2.2e-6", "1.95"))
    '1968.883265'
    """
    reading = first_approximation_reading(wavenumber, constant, offset, resonance_squared)
    return reading + power_term(wavenumber, amplitude, exponent)


@equation(
    "aleksandrov1955.power-law-reading", symbols="ν_n K̄ T_0 ν_r² A α T′_n", place="before (19)"
)
def power_law_reading_as_printed(
    wavenumber: Wavenumber,
    constant: SquaredWavenumber,
    offset: Reading,
    resonance_squared: SquaredWavenumber,
    amplitude: Number,
    exponent: Number,
) -> Reading:
    r"""The same reading with a square, which leaves the fitted exponent unused.

    .. math:: T'_n = \frac{\bar{K}}{\nu_n^2 - \nu_r^2} + T_0 + A\,\nu_n^2

    >>> constants = "-5.8e8 cm-2", "1990", "15625 cm-2"
    >>> stated(power_law_reading_as_printed("3740 cm-1", *constants, "2.2e-6", "1.95"))
    '1979.261051'
    """
    reading = first_approximation_reading(wavenumber, constant, offset, resonance_squared)
    return reading + power_term(wavenumber, amplitude, 2)


@equation("aleksandrov1955.19", symbols="ν K̄ T̄_0 ν_r² A α σ T")
def corrected_power_law_reading(
    wavenumber: Wavenumber,
    constant: SquaredWavenumber,
    offset: Reading,
    resonance_squared: SquaredWavenumber,
    amplitude: Number,
    exponent: Number,
    correction: Reading,
) -> Reading:
    r"""Row of the calibration table of method V, near the short-wave absorption.

    .. math:: T = \frac{\bar{K}}{\nu^2 - \nu_r^2} + \bar{T}_0 + A\,\nu^\alpha + \sigma

    >>> constants = "-5.8e8 cm-2", "1990", "15625 cm-2"
    >>> stated(corrected_power_law_reading("3740 cm-1", *constants, "2.2e-6", "1.95", "-0.4"))
    '1968.483265'
    """
    return (
        power_law_reading(wavenumber, constant, offset, resonance_squared, amplitude, exponent)
        + correction
    )
