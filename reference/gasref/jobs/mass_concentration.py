"""The `[mass_concentration]` of a job: a result in mg/m³, at named reference conditions."""

from typing import Annotated, Any

from gasref.equations import iso6143
from gasref.errors import InputError, warn
from gasref.formats.job_file import Section, exact
from gasref.procedures.mass_concentration import molar_mass
from gasref.quantities import Q
from gasref.quantities.kinds import MolarMass, Pressure, Temperature

UNIT = "mg/m^3"


class ReferenceConditions(Section):
    """Without `molar_mass`, it follows from the formula of the gas."""

    temperature: Annotated[str, exact(Temperature)] = "20 degC"
    pressure: Annotated[str, exact(Pressure)] = "101.325 kPa"
    molar_mass: Annotated[str, exact(MolarMass)] | None = None


def conversion(gas: str, conditions: ReferenceConditions | None) -> dict[str, Any] | None:
    """The record's `inputs.mass_concentration`, whose `factor` is in mg/m³ for 1 mol/mol.

    It is None if the molar mass is unknown and the job did not ask for the conversion.
    """
    chosen = conditions or ReferenceConditions()
    try:
        mass = Q(chosen.molar_mass) if chosen.molar_mass else molar_mass(gas)
    except InputError as error:
        if conditions:
            raise InputError(error.message.about("mass_concentration")) from None
        if gas:
            warn(error.message)
        return None
    factor = iso6143.mass_concentration("1 mol/mol", mass, chosen.pressure, chosen.temperature)
    return {
        "typed": {"temperature": chosen.temperature, "pressure": chosen.pressure},
        "temperature": float(Q(chosen.temperature).m_as("K")),
        "pressure": float(Q(chosen.pressure).m_as("kPa")),
        "molar_mass": float(mass.m_as("g/mol")),
        "factor": float(Q(factor, UNIT).magnitude),
    }
