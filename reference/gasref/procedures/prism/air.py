"""From a wavenumber measured in air to the one in vacuum, by appendix 2."""

from dataclasses import dataclass

from gasref.equations import aleksandrov1955 as paper
from gasref.errors import InputError
from gasref.messages import Message
from gasref.quantities import Q, Quantity, exp
from gasref.quantities.uncertain import nominal


@dataclass(frozen=True)
class Reduced:
    air_index: Quantity
    correction: Quantity
    wavenumber: Quantity


def to_vacuum(
    air_wavenumber: Quantity,
    temperature: Quantity,
    pressure: Quantity,
    vapour_pressure: Quantity | None = None,
) -> Reduced:
    index = paper.air_index(paper.standard_air_index(1 / air_wavenumber), temperature, pressure)
    if vapour_pressure is not None:
        if nominal(vapour_pressure.m_as("Pa")) > nominal(pressure.m_as("Pa")):
            raise InputError(Message("prism_lookups.vapour_above_air"))
        index = paper.humid_air_index(index, vapour_pressure, temperature)
    correction = paper.vacuum_correction(air_wavenumber, index)
    return Reduced(index, correction, paper.vacuum_wavenumber(air_wavenumber, correction))


def vapour_pressure_at(humidity: Quantity, temperature: Quantity) -> Quantity:
    """From the relative humidity over water.

    The paper has no such step. The saturation pressure is that of CIPM-2007.
    """
    kelvin = temperature.m_as("K")
    if not 0 <= nominal(humidity.m_as("%")) <= 100:
        raise InputError(Message("prism_lookups.humidity_range", low=0, high=100).about("humidity"))
    if not 273.15 - 1e-9 <= nominal(kelvin) <= 373.15:
        raise InputError(
            Message("prism_lookups.humidity_temperature", low=0, high=100).about("humidity")
        )
    power = 1.2378847e-5 * kelvin**2 - 1.9121316e-2 * kelvin + 33.93711047 - 6.3431645e3 / kelvin
    return (humidity * exp(Q(power)) * Q(1, "Pa")).to("Pa")
