"""cheng2013: the temperature correction of spectra of hot gas."""

from typing import Annotated

from gasref.equations.constants import (
    BOLTZMANN,
    REFERENCE_PRESSURE,
    REFERENCE_TEMPERATURE,
    SPEED_OF_LIGHT,
)
from gasref.equations.definition import require
from gasref.equations.registry import equation
from gasref.equations.sampled import Grid
from gasref.messages import Message
from gasref.quantities import Q, Quantity
from gasref.quantities.functions import at_most, below, exp, expm1, ln, power, sqrt
from gasref.quantities.kind import Domain, Kind, Series
from gasref.quantities.kinds import (
    NOT_NEGATIVE,
    ZERO_TO_ONE,
    Absorbance,
    AbsorptionCoefficient,
    Broadening,
    CrossSection,
    Length,
    LineIntensity,
    MolecularMass,
    MoleFraction,
    Number,
    NumberDensity,
    PerKelvin,
    PositiveNumber,
    PositiveSignal,
    PressureOrZero,
    Temperature,
    Transmittance,
    Wavenumber,
    WavenumberOrZero,
)
from gasref.quantities.series import first, integral, last, product, reordered, total

__all__ = [
    "band_transmittance",
    "beer_law_absorbance",
    "chi_squared",
    "doppler_half_width",
    "interpolated_absorbance",
    "line_intensity",
    "lorentz_half_width",
    "mixture_transmittance",
    "mixture_transmittance_as_printed",
    "natural_absorbance",
    "natural_absorbance_as_printed",
    "partition_sum",
    "voigt_width",
]

SECOND_RADIATION_CONSTANT = Q(1.4388, "cm*K")

Transmittances = Annotated[Transmittance, Series("point")]
ComponentTransmittances = Annotated[Transmittance, ZERO_TO_ONE, Series("component")]


@equation("cheng2013.1", symbols="ν x σ_i(x,ν) ρ(x) τ", pointwise=True)
def band_transmittance(
    grid: Grid,
    positions: Annotated[Length, NOT_NEGATIVE, Series("position", at_least=2, ascending=True)],
    cross_sections: Annotated[CrossSection, Series("line", "position", "grid point")],
    number_density: Annotated[NumberDensity, Series("position")],
) -> Transmittance:
    r"""Mean transmittance of a band, line by line along a path.

    .. math:: \tau = \frac{1}{\Delta\nu} \int_{\Delta\nu}
        \exp\left[-\sum_{i=1}^N \int_0^R \sigma_i(x, \nu)\,\rho(x)\,dx\right] d\nu

    The grid spans Δν and the positions span R. Both integrals use the trapezoid rule.

    >>> grid, one_line = "[2161; 2162] cm-1", "[[[1e-20; 2e-18]; [1e-20; 1e-18]]] cm2"
    >>> stated(band_transmittance(grid, "[0; 826] cm", one_line, "[1e15; 8e14] cm-3"))
    '0.6536051644'
    """
    along_path = reordered(cross_sections, "ixv", to="vix")
    optical_depth = total(integral(along_path * number_density, positions))
    return integral(exp(-optical_depth), grid) / (last(grid) - first(grid))


@equation("cheng2013.2", symbols="τ_j τ_cal χ²")
def chi_squared(
    measured: Transmittances, calculated: Transmittances
) -> Annotated[Number, NOT_NEGATIVE]:
    r"""Sum of squares that the nonlinear fit minimises.

    .. math:: \chi^2(\alpha) = \sum_{j=1}^N \left[\tau_j - \tau_\mathrm{cal}(y_j, \alpha)\right]^2

    >>> stated(chi_squared("[0.981; 0.874; 0.952]", "[0.98; 0.87; 0.955]"))
    '2.6e-5'
    """
    return total((measured - calculated) ** 2)


@equation("cheng2013.3", symbols="S(T_ref) ν E T Q(T_ref) Q(T) S(T)")
def line_intensity(
    reference_intensity: LineIntensity,
    centre: Wavenumber,
    lower_energy: WavenumberOrZero,
    temperature: Temperature,
    reference_partition_sum: PositiveNumber,
    partition_sum: PositiveNumber,
) -> LineIntensity:
    r"""Line intensity at a temperature.

    .. math:: S(T) = S(T_\mathrm{ref})\,\frac{Q(T_\mathrm{ref})}{Q(T)}\,
        \frac{\exp(-c_2 E/T)}{\exp(-c_2 E/T_\mathrm{ref})}\,
        \frac{1 - \exp(-c_2 \nu/T)}{1 - \exp(-c_2 \nu/T_\mathrm{ref})}

    c₂ is 1.4388 cm·K and T_ref is 296 K, as printed.

    >>> stated(line_intensity("3.9e-19 cm", "2162 cm-1", "38.45 cm-1", "524 K", "107.4", "190.4"))
    '2.380032282e-19 cm'
    """
    c2, reference = SECOND_RADIATION_CONSTANT, REFERENCE_TEMPERATURE
    population = exp(-c2 * lower_energy / temperature) / exp(-c2 * lower_energy / reference)
    # expm1(−x) is −[1 − exp(−x)], and the two signs cancel.
    emission = expm1(-c2 * centre / temperature) / expm1(-c2 * centre / reference)
    return reference_intensity * (reference_partition_sum / partition_sum) * population * emission


@equation("cheng2013.4", symbols="T a b c d Q(T)")
def partition_sum(
    temperature: Annotated[Temperature, Domain(at_least=70, at_most=3005)],
    a: Number,
    b: PerKelvin,
    c: Annotated[Quantity, Kind("kinds.coefficient", "1/K^2")],
    d: Annotated[Quantity, Kind("kinds.coefficient", "1/K^3")],
) -> PositiveNumber:
    r"""Total partition sum as a cubic in temperature.

    .. math:: Q(T) = a + bT + cT^2 + dT^3

    The coefficients differ between the intervals 70–500 K, 500–1500 K and 1500–3005 K. The paper
    prints none, and those of the example are made up.

    >>> stated(partition_sum("296 K", "0.3", "0.362 1/K", "-1e-6 K-2", "2e-9 K-3"))
    '107.4162527'
    """
    return a + b * temperature + c * temperature**2 + d * temperature**3


@equation("cheng2013.5", symbols="δν_L δν_D δν_V")
def voigt_width(
    lorentz_width: WavenumberOrZero, doppler_width: WavenumberOrZero
) -> WavenumberOrZero:
    r"""Approximate width of a Voigt line.

    .. math:: \delta\nu_V =
        \tfrac12 \left(1.0692\,\delta\nu_L + \sqrt{0.86639\,\delta\nu_L^2 + 4\,\delta\nu_D^2}\right)

    Half widths give the half width, and full widths the full one.

    >>> stated(voigt_width("0.0427 cm-1", "0.00335 cm-1"))
    '0.04298039883 1/cm'
    """
    return (1.0692 * lorentz_width + sqrt(0.86639 * lorentz_width**2 + 4 * doppler_width**2)) / 2


@equation("cheng2013.6", symbols="γ_air γ_self n T P P_s γ")
def lorentz_half_width(
    air_width: Broadening,
    self_width: Broadening,
    temperature_exponent: Number,
    temperature: Temperature,
    pressure: PressureOrZero,
    partial_pressure: PressureOrZero,
) -> WavenumberOrZero:
    r"""Lorentz half width at a pressure and temperature.

    .. math:: \gamma(P, T) = \left(\frac{T_\mathrm{ref}}{T}\right)^n
        \left[\gamma_\mathrm{air}\,(P - P_s) + \gamma_\mathrm{self}\,P_s\right]

    The printed pressures are in atmospheres, that is, divided by P_ref.

    >>> stated(lorentz_half_width("0.0651 cm-1", "0.072 cm-1", "0.74", "524 K", "1 atm", "5 Pa"))
    '0.04266128904 1/cm'
    """
    require(
        at_most(partial_pressure, pressure),
        "partial_pressure",
        Message("equation.domain.partial_pressure"),
    )
    return (
        power(REFERENCE_TEMPERATURE / temperature, temperature_exponent)
        * (air_width * (pressure - partial_pressure) + self_width * partial_pressure)
        / REFERENCE_PRESSURE
    )


@equation("cheng2013.7", symbols="ν_0 T M α_D")
def doppler_half_width(
    centre: Wavenumber, temperature: Temperature, molecular_mass: MolecularMass
) -> Wavenumber:
    r"""Doppler half width at half maximum.

    .. math:: \alpha_D = \nu_0 \left(\frac{2kT \ln 2}{M c^2}\right)^{1/2}

    M is the mass of one molecule. A molar mass is divided by Avogadro's constant.

    >>> stated(doppler_half_width("2161.9682 cm-1", "251.0 ± 0.5 degC", "27.994915 u"))
    '0.0033501 ± 0.0000016 1/cm'
    """
    return centre * sqrt(2 * BOLTZMANN * temperature * ln(2) / (molecular_mass * SPEED_OF_LIGHT**2))


@equation("cheng2013.8", symbols="I I_0 A", form="corrected")
def natural_absorbance(intensity: PositiveSignal, background: PositiveSignal) -> Absorbance:
    r"""Absorbance with the natural logarithm.

    .. math:: A = -\ln\left[I(\nu) / I_0(\nu)\right]

    gao2006.8 is decadic, and smaller by the factor ln 10.

    >>> stated(natural_absorbance("0.412 ± 0.002", "0.515 ± 0.002"))
    '0.2231 ± 0.0062'
    """
    return -ln(intensity / background)


@equation("cheng2013.8", symbols="I I_0 A")
def natural_absorbance_as_printed(
    intensity: PositiveNumber, background: PositiveNumber
) -> Absorbance:
    r"""Absorbance with the division sign lost.

    .. math:: A = -\ln\left[I(\nu)\,I_0(\nu)\right]

    >>> stated(natural_absorbance_as_printed("0.412", "0.515"))
    '1.550320308'
    """
    return -ln(intensity * background)


@equation("cheng2013.beer-law", symbols="K C L A", place="the first half of (8)")
def beer_law_absorbance(
    absorptivity: AbsorptionCoefficient, mole_fraction: MoleFraction, path: Length
) -> Absorbance:
    r"""Natural absorbance of an amount of gas.

    .. math:: A = K\,C\,L

    >>> stated(beer_law_absorbance("540 1/m", "51 ppm", "8.26 m"))
    '0.2274804'
    """
    return absorptivity * mole_fraction * path


@equation("cheng2013.mixture-transmittance", symbols="τ_k τ", place="after (1)", form="corrected")
def mixture_transmittance(transmittances: ComponentTransmittances) -> Transmittance:
    r"""Monochromatic transmittance of several gases.

    .. math:: \tau = \prod_k \tau_k

    Optical depths add, so transmittances multiply.

    >>> stated(mixture_transmittance("[0.9; 0.8]"))
    '0.72'
    """
    return product(transmittances)


@equation("cheng2013.mixture-transmittance", symbols="τ_k τ", place="after (1)")
def mixture_transmittance_as_printed(transmittances: ComponentTransmittances) -> Transmittance:
    r"""Transmittances added, as the words of the text may be read.

    .. math:: \tau = \sum_k \tau_k

    >>> stated(mixture_transmittance_as_printed("[0.9; 0.8]"))
    '1.7'
    """
    return total(transmittances)


@equation(
    "cheng2013.interpolated-absorbance",
    symbols="T T_1 T_2 A_1 A_2 A(T)",
    place="§2.2, before (8)",
    supplement=True,
)
def interpolated_absorbance(
    temperature: Temperature,
    lower_temperature: Temperature,
    upper_temperature: Temperature,
    lower_absorbance: Absorbance,
    upper_absorbance: Absorbance,
) -> Absorbance:
    r"""Absorbance of the standard gas between two measured temperatures.

    .. math:: A(T) = A_1 + \frac{A_2 - A_1}{T_2 - T_1}\,(T - T_1)

    >>> stated(interpolated_absorbance("428 K", "103 degC", "205 degC", "0.152", "0.098"))
    '0.12455'
    """
    require(
        below(lower_temperature, upper_temperature),
        "upper_temperature",
        Message("equation.domain.temperature_order"),
    )
    require(
        at_most(lower_temperature, temperature) & at_most(temperature, upper_temperature),
        "temperature",
        Message("equation.domain.temperature_between"),
    )
    gradient = (upper_absorbance - lower_absorbance) / (upper_temperature - lower_temperature)
    return lower_absorbance + gradient * (temperature - lower_temperature)


def __dir__() -> list[str]:
    return __all__
