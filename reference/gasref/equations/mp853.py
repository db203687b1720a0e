"""МП-853-2025: the verification of SFGC-3000A gas chromatographs.

The text is normative, so its printed constants govern. Its factors 0.01 and 100 only turn percent
into a fraction and back, and are left to the units.
"""

from typing import Annotated

from gasref.equations.definition import require
from gasref.equations.registry import equation
from gasref.messages import Message
from gasref.quantities import Q, Quantity
from gasref.quantities.functions import absolute, at_most, below, sqrt
from gasref.quantities.kind import Domain, Kind, Series
from gasref.quantities.kinds import (
    FROM_ONE,
    NOT_NEGATIVE,
    CelsiusTemperature,
    Count,
    Flow,
    Mass,
    MassConcentration,
    MassFraction,
    MolarMass,
    MoleFraction,
    Number,
    PositiveSignal,
    Pressure,
    Relative,
    Signal,
    Volume,
)
from gasref.quantities.series import count, deviations, largest, mean, smallest, total

__all__ = [
    "change_from_initial_mean",
    "change_in_24_hours",
    "concentration_detection_limit",
    "diluted_concentration",
    "element_fraction",
    "flask_error",
    "gas_sample_mass",
    "gas_sample_sulfur_mass",
    "grubbs_statistic",
    "liquid_sample_mass",
    "mass_flow_detection_limit",
    "mean_signal",
    "noise_swing",
    "relative_standard_deviation",
    "solution_error",
    "split_factor",
    "sulfur_fraction",
]

GAS_CONSTANT = Q(8.314e6, "Pa*cm3/(mol*K)")
SULFUR_ATOMIC_MASS = Q(32.065, "g/mol")

Noise = Annotated[Signal, NOT_NEGATIVE]
SplitFactor = Annotated[Number, FROM_ONE]
AmbientTemperature = Annotated[CelsiusTemperature, Domain(above=-273)]
MassOrZero = Annotated[Mass, NOT_NEGATIVE]


@equation("mp853.1", symbols="Δ_x G S Q C_min")
def concentration_detection_limit(
    noise: Noise, mass: Mass, area: PositiveSignal, carrier_flow: Flow
) -> Annotated[Quantity, Kind("kinds.mass_concentration", "g/cm^3", NOT_NEGATIVE)]:
    r"""Detection limit of a thermal conductivity detector (ДТП, мДТП).

    .. math:: C_\mathrm{min} = \frac{2 \cdot \Delta_x \cdot G}{S \cdot Q}

    The area is in the unit of the noise times a time.

    >>> stated(concentration_detection_limit("1.8 uV", "2.26e-6 g", "152275 uV*s", "25 cm3/min"))
    '1.282311607e-10 g/cm^3'
    """
    return 2 * noise * mass / (area * carrier_flow)


@equation("mp853.2", symbols="Δ_x G S C_min")
def mass_flow_detection_limit(
    noise: Noise, mass: Mass, area: PositiveSignal
) -> Annotated[Quantity, Kind("kinds.mass_flow", "g/s", NOT_NEGATIVE)]:
    r"""Detection limit of a flame or plasma detector (ПИД, ПФД, ПЭД).

    .. math:: C_\mathrm{min} = \frac{2 \cdot \Delta_x \cdot G}{S}

    The area is in the unit of the noise times a time.

    >>> stated(mass_flow_detection_limit("3.5e-13 A", "2.97e-9 g", "8413 ± 14 pA*s"))
    '(2.4712 ± 0.0041)e-13 g/s'
    """
    return 2 * noise * mass / area


@equation("mp853.3", symbols="V_r P M C_r t K_d G")
def gas_sample_mass(
    sample_volume: Volume,
    pressure: Pressure,
    molar_mass: MolarMass,
    mole_fraction: MoleFraction,
    temperature: AmbientTemperature,
    split_factor: SplitFactor,
) -> MassOrZero:
    r"""Mass of the control substance in a gas sample.

    .. math:: G = V_r\,\frac{0.01 \cdot P \cdot M \cdot C_r}{R\,(t + 273) \cdot K_d}

    273 and R = 8.314·10⁶ Pa·cm³/(mol·K) are used as prescribed.

    >>> sample = "0.25 cm3", "99.8 ± 0.3 kPa", "44.097 g/mol", "0.503 %", "21.5 degC"
    >>> stated(gas_sample_mass(*sample, "1"))
    '(2.2602 ± 0.0068)e-6 g'
    """
    kelvins = Q(temperature.m_as("degC") + 273, "K")
    return (
        sample_volume
        * (pressure * molar_mass * mole_fraction)
        / (GAS_CONSTANT * kelvins * split_factor)
    )


@equation("mp853.4", symbols="V_r P M C_r t K_d K_s G")
def gas_sample_sulfur_mass(
    sample_volume: Volume,
    pressure: Pressure,
    molar_mass: MolarMass,
    mole_fraction: MoleFraction,
    temperature: AmbientTemperature,
    split_factor: SplitFactor,
    sulfur_fraction: MassFraction,
) -> MassOrZero:
    r"""Mass of sulfur in a gas sample, for the flame photometric detector.

    .. math:: G = V_r\,\frac{0.01 \cdot P \cdot M \cdot C_r}{R\,(t + 273) \cdot K_d} \cdot K_s

    >>> sample = "0.5 cm3", "99.8 ± 0.3 kPa", "34.082 g/mol", "50 ppm", "21.5 degC"
    >>> stated(gas_sample_sulfur_mass(*sample, "11", "0.9408"))
    '(2.9703 ± 0.0089)e-9 g'
    """
    mass = gas_sample_mass(
        sample_volume, pressure, molar_mass, mole_fraction, temperature, split_factor
    )
    return mass * sulfur_fraction


@equation("mp853.5", symbols="n_s M K_s", limited_by="molar_mass")
def sulfur_fraction(sulfur_atoms: Count, molar_mass: MolarMass) -> MassFraction:
    r"""Mass fraction of sulfur in the control substance.

    .. math:: K_s = \frac{32.065 \cdot n_s}{M}

    >>> stated(sulfur_fraction("1", "34.082 g/mol"))
    '0.9408192008'
    """
    return SULFUR_ATOMIC_MASS * sulfur_atoms / molar_mass


@equation("mp853.6", symbols="V_c V_k K_d")
def split_factor(split_flow: Annotated[Flow, NOT_NEGATIVE], column_flow: Flow) -> SplitFactor:
    r"""Factor by which a split flow divides the sample.

    .. math:: K_d = 1 + \frac{V_c}{V_k}

    >>> stated(split_factor("20 cm3/min", "2.00 ± 0.05 cm3/min"))
    '11.00 ± 0.25'
    """
    return 1 + split_flow / column_flow


@equation("mp853.7", symbols="C_k V K K_d G")
def liquid_sample_mass(
    concentration: MassConcentration,
    sample_volume: Volume,
    element_fraction: MassFraction,
    split_factor: SplitFactor,
) -> Mass:
    r"""Mass of the control element in a liquid sample.

    .. math:: G = \frac{C_k \cdot V \cdot K}{K_d}

    For methyl parathion K is 0.118 (phosphorus), 0.053 (nitrogen) or 0.122 (sulfur); otherwise 1.

    >>> stated(liquid_sample_mass("2.5 mg/dm3", "0.001 cm3", "0.118", "1"))
    '2.95e-10 g'
    """
    return concentration * sample_volume * element_fraction / split_factor


@equation("mp853.8", symbols="S_i S_s")
def relative_standard_deviation(
    areas: Annotated[PositiveSignal, Series("injection", at_least=2)],
) -> Relative:
    r"""Relative standard deviation of the peak area.

    .. math:: S_s = \frac{100}{\bar{S}} \sqrt{\frac{\sum_{i=1}^n (S_i - \bar{S})^2}{n - 1}}

    The procedure asks for 5 to 10 injections.

    >>> stated(relative_standard_deviation("[8412; 8390; 8455; 8431; 8378] pA*s"))
    '0.3684110792 %'
    """
    return sqrt(total(deviations(areas) ** 2) / (count(areas) - 1)) / mean(areas)


@equation("mp853.9", symbols="X̄_i X̄ δ")
def change_in_24_hours(initial_mean: PositiveSignal, final_mean: PositiveSignal) -> Relative:
    r"""Relative change of the peak area over 24 hours.

    .. math:: \delta = \frac{|\bar{X}_i - \bar{X}|}{\bar{X}} \cdot 100

    By the printed legend the divisor is the mean after 24 hours.

    >>> stated(change_in_24_hours("8413.2 pA*s", "8318.5 pA*s"))
    '1.138426399 %'
    """
    return absolute(initial_mean - final_mean) / final_mean


@equation("mp853.9", symbols="X̄_i X̄ δ", form="initial-divisor")
def change_from_initial_mean(initial_mean: PositiveSignal, final_mean: PositiveSignal) -> Relative:
    r"""Change over 24 hours relative to the first mean, as is usual elsewhere.

    .. math:: \delta = \frac{|\bar{X}_i - \bar{X}|}{\bar{X}_i} \cdot 100

    >>> stated(change_from_initial_mean("8413.2 pA*s", "8318.5 pA*s"))
    '1.125612133 %'
    """
    return absolute(initial_mean - final_mean) / initial_mean


@equation("mp853.G1", symbols="δ_1 δ_2 δ_3 Δ")
def solution_error(
    flask_error: Relative, standard_error: Relative, pipette_error: Relative
) -> Relative:
    r"""Error of the control solution (Г.1).

    .. math:: \Delta = \sqrt{\delta_1^2 + \delta_2^2 + \delta_3^2}

    The text calls it absolute. Like its three parts, it is relative.

    >>> stated(solution_error("0.2 %", "3 %", "1 %"))
    '3.168595904 %'
    """
    return sqrt(flask_error**2 + standard_error**2 + pipette_error**2)


@equation("mp853.G2", symbols="ΔV_k V_k δ_1")
def flask_error(volume_error: Annotated[Volume, NOT_NEGATIVE], flask_volume: Volume) -> Relative:
    r"""Relative error of the volumetric flask (Г.2).

    .. math:: \delta_1 = (\Delta V_k / V_k) \cdot 100

    >>> stated(flask_error("0.2 cm3", "100 cm3"))
    '0.2 %'
    """
    return volume_error / flask_volume


@equation("mp853.mean-signal", symbols="S_i S̄", place="10.2.5, 10.3.1", supplement=True)
def mean_signal(areas: Annotated[PositiveSignal, Series("injection")]) -> PositiveSignal:
    r"""Mean peak area.

    .. math:: \bar{S} = \frac{1}{n} \sum_{i=1}^n S_i

    >>> stated(mean_signal("[8302; 8335] pA*s"))
    '8318.5 pA*s'
    """
    return mean(areas)


@equation("mp853.dilution", symbols="C_0 V_0 V_k C_k", place="Г.2.1", supplement=True)
def diluted_concentration(
    stock_concentration: MassConcentration, aliquot_volume: Volume, flask_volume: Volume
) -> MassConcentration:
    r"""Concentration of the control solution after dilution.

    .. math:: C_k = C_0\,\frac{V_0}{V_k}

    >>> stated(diluted_concentration("0.25 mg/cm3", "1 cm3", "100 cm3"))
    '2.5 mg/dm^3'
    """
    require(
        at_most(aliquot_volume, flask_volume), "aliquot_volume", Message("equation.domain.aliquot")
    )
    return stock_concentration * aliquot_volume / flask_volume


@equation(
    "mp853.element-fraction",
    symbols="A n M K",
    place="10.1.8",
    supplement=True,
    limited_by="molar_mass",
)
def element_fraction(atomic_mass: MolarMass, atoms: Count, molar_mass: MolarMass) -> MassFraction:
    r"""Mass fraction of any element in a substance: the K of (7).

    .. math:: K = \frac{A \cdot n}{M}

    >>> stated(element_fraction("30.974 g/mol", "1", "263.21 g/mol"))
    '0.1176778998'
    """
    return atomic_mass * atoms / molar_mass


@equation("mp853.noise-swing", symbols="y_i Δ_x", place="10.1.1", supplement=True)
def noise_swing(signal: Annotated[Signal, Series("point", at_least=2)]) -> Noise:
    r"""Swing of a stretch of the baseline, from peak to peak.

    .. math:: \Delta_x = \max_i y_i - \min_i y_i

    >>> stated(noise_swing("[0.4; -0.9; 0.7; -0.2] uV"))
    '1.6 uV'
    """
    return largest(signal) - smallest(signal)


@equation("mp853.grubbs-statistic", symbols="S_i G", place="10.2.4", supplement=True)
def grubbs_statistic(areas: Annotated[PositiveSignal, Series("injection", at_least=3)]) -> Number:
    r"""Grubbs' statistic of the area that lies farthest from the mean.

    .. math:: G = \frac{\max_i |S_i - \bar{S}|}{S_s\,\bar{S}}

    S_s is the relative standard deviation of (8). The procedure rejects outliers and names no test.

    >>> stated(grubbs_statistic("[8412; 8390; 8755; 8431; 8378] pA*s"))
    '1.774092823'
    """
    require(below(smallest(areas), largest(areas)), "areas", Message("equation.domain.no_outlier"))
    return largest(absolute(deviations(areas))) / (relative_standard_deviation(areas) * mean(areas))


def __dir__() -> list[str]:
    return __all__
