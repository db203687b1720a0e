"""From air to vacuum: §1 and appendix 2."""

import math
from typing import Annotated

from gasref.equations.definition import require
from gasref.equations.registry import equation
from gasref.messages import Message
from gasref.quantities import Q, Quantity
from gasref.quantities.functions import below, sqrt
from gasref.quantities.kind import Domain
from gasref.quantities.kinds import (
    CelsiusTemperature,
    PositiveNumber,
    PressureOrZero,
    RefractiveIndex,
    Wavelength,
    Wavenumber,
    WavenumberOrZero,
)
from gasref.quantities.notation import WithUnit

MICROMETRE = Q(1, "um")
MILLIMETRE_OF_MERCURY = Q(1, "mmHg")

# The expansion of air per °C. The printed figure has two digits exchanged.
EXPANSION = 0.00367
PRINTED_EXPANSION = 0.00376

# The λ², in µm², at which the formula for the index of standard air has its pole.
POLE_SQUARED = 0.005685
_BEYOND_POLE = Message(
    "equation.domain.beyond_pole", pole=WithUnit(math.sqrt(POLE_SQUARED), "um", ".3g")
)


@equation("aleksandrov1955.wavenumber", symbols="λ ν", place="§1.2")
def wavenumber(wavelength: Wavelength) -> Wavenumber:
    r"""Wavenumber from wavelength.

    .. math:: \nu\,[\mathrm{cm^{-1}}] = \frac{10^4}{\lambda\,[\mathrm{\mu m}]}

    >>> stated(wavenumber("0.58932 um"))
    '16968.7097 1/cm'
    """
    return 1 / wavelength


@equation("aleksandrov1955.vacuum-factor", symbols="ν_возд ν_вак", place="§1.3")
def vacuum_wavenumber_by_factor(air_wavenumber: Wavenumber) -> Wavenumber:
    r"""Vacuum wavenumber by the fixed factor that was used for table I.

    .. math:: \nu_\text{вак} = \nu_\text{возд}\,(1 - 2.86 \cdot 10^{-4})

    Prefer aleksandrov1955.vacuum-correction, which takes the index of the air.

    >>> stated(vacuum_wavenumber_by_factor("16969 cm-1"))
    '16964.14687 1/cm'
    """
    return air_wavenumber * (1 - 2.86e-4)


@equation("aleksandrov1955.vacuum-wavenumber", symbols="ν′ δ ν_вак", place="appendix 2")
def vacuum_wavenumber(air_wavenumber: Wavenumber, correction: WavenumberOrZero) -> Wavenumber:
    r"""Vacuum wavenumber from the one measured in air.

    .. math:: \nu_\text{вак} = \nu' - \delta

    >>> stated(vacuum_wavenumber("2350 cm-1", "0.63 cm-1"))
    '2349.37 1/cm'
    """
    return air_wavenumber - correction


@equation("aleksandrov1955.vacuum-correction", symbols="ν′ n δ", place="appendix 2")
def vacuum_correction(
    air_wavenumber: Wavenumber, refractive_index: RefractiveIndex
) -> WavenumberOrZero:
    r"""Vacuum correction from the refractive index of the air.

    .. math:: \delta = \nu' \cdot \frac{n_p^t - 1}{n_p^t}

    >>> stated(vacuum_correction("2350 cm-1", "1.000268 ± 0.000001"))
    '0.6296 ± 0.0023 1/cm'
    """
    return air_wavenumber * (refractive_index - 1) / refractive_index


@equation("aleksandrov1955.vacuum-correction-approximate", symbols="ν′ δ", place="appendix 2")
def approximate_vacuum_correction(
    air_wavenumber: Annotated[Wavenumber, Domain(above=0, below=5000)],
) -> Wavenumber:
    r"""Vacuum correction by the fixed factor for wavenumbers below 5000 cm⁻¹.

    .. math:: \delta = 2.603 \cdot 10^{-4} \cdot \nu'

    Prefer aleksandrov1955.vacuum-correction, which takes the index of the air.

    >>> stated(approximate_vacuum_correction("2350 cm-1"))
    '0.611705 1/cm'
    """
    return 2.603e-4 * air_wavenumber


@equation("aleksandrov1955.standard-air-index", symbols="λ n⁰_760", place="appendix 2")
def standard_air_index(wavelength: Wavelength) -> RefractiveIndex:
    r"""Refractive index of dry air at 0 °C and 760 mmHg.

    .. math:: (n_{760}^0)^2 - 1 =
        \left(5.7642 + \frac{0.03277}{\lambda^2 - 0.005685}\right) \cdot 10^{-4}

    >>> stated(standard_air_index("0.58932 um"))
    '1.000292963'
    """
    from_pole = (wavelength / MICROMETRE) ** 2 - POLE_SQUARED
    require(below(0, from_pole), "wavelength", _BEYOND_POLE)
    return sqrt(1 + (5.7642 + 0.03277 / from_pole) * 1e-4)


@equation("aleksandrov1955.air-index", symbols="n⁰_760 t p n", place="appendix 2", form="corrected")
def air_index(
    standard_index: RefractiveIndex, temperature: CelsiusTemperature, pressure: PressureOrZero
) -> RefractiveIndex:
    r"""Refractive index of dry air at a temperature and pressure.

    .. math:: n_p^t - 1 = \frac{(n_{760}^0 - 1) \cdot p}{(1 + 0.00367\,t) \cdot 760}

    >>> stated(air_index("1.000288", "20 degC", "750 mmHg"))
    '1.000264776'
    """
    return _dry_index(standard_index, pressure, _expanded(EXPANSION, temperature))


@equation("aleksandrov1955.air-index", symbols="n⁰_760 t p n", place="appendix 2")
def air_index_as_printed(
    standard_index: RefractiveIndex, temperature: CelsiusTemperature, pressure: PressureOrZero
) -> RefractiveIndex:
    r"""Index of dry air, with the printed coefficient of expansion.

    .. math:: n_p^t - 1 = \frac{(n_{760}^0 - 1) \cdot p}{(1 + 0.00376\,t) \cdot 760}

    >>> stated(air_index_as_printed("1.000288", "20 degC", "750 mmHg"))
    '1.000264333'
    """
    return _dry_index(standard_index, pressure, _expanded(PRINTED_EXPANSION, temperature))


@equation(
    "aleksandrov1955.humid-air-index",
    symbols="n_сух ε t n_влаж",
    place="appendix 2",
    form="corrected",
)
def humid_air_index(
    dry_index: RefractiveIndex, vapour_pressure: PressureOrZero, temperature: CelsiusTemperature
) -> PositiveNumber:
    r"""Refractive index of humid air.

    .. math:: n_\text{влаж} = n_\text{сух} - \frac{5.5 \cdot 10^{-8}\,\epsilon}{1 + 0.00367\,t}

    >>> stated(humid_air_index("1.000268", "10 mmHg", "20 degC"))
    '1.000267488'
    """
    return _humid_index(dry_index, vapour_pressure, _expanded(EXPANSION, temperature))


@equation("aleksandrov1955.humid-air-index", symbols="n_сух ε t n_влаж", place="appendix 2")
def humid_air_index_as_printed(
    dry_index: RefractiveIndex, vapour_pressure: PressureOrZero, temperature: CelsiusTemperature
) -> PositiveNumber:
    r"""Index of humid air, with the printed coefficient of expansion.

    .. math:: n_\text{влаж} = n_\text{сух} - \frac{5.5 \cdot 10^{-8}\,\epsilon}{1 + 0.00376\,t}

    >>> stated(humid_air_index_as_printed("1.000268", "10 mmHg", "20 degC"))
    '1.000267488'
    """
    return _humid_index(dry_index, vapour_pressure, _expanded(PRINTED_EXPANSION, temperature))


def _expanded(coefficient: float, temperature: Quantity) -> Quantity:
    """The volume of air relative to that at 0 °C."""
    volume = Q(1 + coefficient * temperature.m_as("degC"))
    require(below(0, volume), "temperature", Message("equation.domain.too_cold"))
    return volume


def _dry_index(standard_index: Quantity, pressure: Quantity, expanded: Quantity) -> Quantity:
    return 1 + (standard_index - 1) * (pressure / MILLIMETRE_OF_MERCURY) / (expanded * 760)


def _humid_index(dry_index: Quantity, vapour_pressure: Quantity, expanded: Quantity) -> Quantity:
    return dry_index - 5.5e-8 * (vapour_pressure / MILLIMETRE_OF_MERCURY) / expanded
