"""The mass of the control substance in a sample: 10.1.7, 10.1.8 and annex Г."""

from dataclasses import dataclass, field
from typing import Annotated, Any

from gasref.equations import mp853
from gasref.errors import InputError
from gasref.messages import Message
from gasref.procedures.detection_limit import substance_key
from gasref.procedures.verification.readings import (
    Conditions,
    Detector,
    MissingReadingError,
    Solution,
    needed,
)
from gasref.quantities import Q, Quantity, type_b
from gasref.quantities.arguments import setting, single
from gasref.quantities.kinds import (
    NOT_NEGATIVE,
    CelsiusTemperature,
    Flow,
    MassConcentration,
    PositiveMoleFraction,
    Pressure,
    Relative,
    Volume,
)
from gasref.quantities.uncertain import standard_deviation
from gasref.standards import table

SplitFlow = Annotated[Flow, NOT_NEGATIVE]
VolumeError = Annotated[Volume, NOT_NEGATIVE]
SOLUTION = {
    "stock_concentration": MassConcentration,
    "stock_error": Relative,
    "aliquot_volume": Volume,
    "pipette_error": Relative,
    "flask_volume": Volume,
    "flask_error": VolumeError,
}


@dataclass
class Working:
    """Every quantity of a calculation in order, so that it can be followed by hand.

    `formulas` has the printed number of each that was computed. `measured` are the inputs of the
    uncertainty budget.
    """

    values: dict[str, Quantity] = field(default_factory=dict)
    formulas: dict[str, str] = field(default_factory=dict)
    measured: dict[str, Quantity] = field(default_factory=dict)

    def note(self, key: str, value: Quantity, formula: str = "") -> Quantity:
        self.values[key] = value
        if formula:
            self.formulas[key] = formula
        return value

    def measure(self, key: str, kind: Any, value: Quantity | None, clause: str) -> Quantity:
        """Check an input, and keep it in the unit in which it was given."""
        quantity = Q(needed(value, key, clause))
        single(key, kind, quantity)
        self.measured[key] = quantity
        return self.note(key, quantity)


def is_liquid(substance: str) -> bool:
    """Whether the sample is the liquid of 10.1.8, which alone has no molar mass in 10.1.7."""
    return (
        not table("mp853.substances").where(substance=substance_key(substance)).filled("molar_mass")
    )


def sample_mass(detector: Detector, conditions: Conditions, working: Working) -> Quantity:
    """Return the mass injected, G. For the FPD it is that of the sulfur or the phosphorus."""
    if is_liquid(detector.substance):
        return _liquid(detector, working)
    return _gas(detector, conditions, working)


def _gas(detector: Detector, conditions: Conditions, working: Working) -> Quantity:
    substance = table("mp853.substances").where(substance=detector.substance)
    volume = working.measure("sample_volume", Volume, detector.sample_volume, "10.1.7")
    pressure = working.measure("pressure", Pressure, _ambient(conditions, "pressure"), "10.1.7")
    molar_mass = working.note("molar_mass", substance.column("molar_mass")[0])
    content = working.measure(
        "mole_fraction", PositiveMoleFraction, detector.mole_fraction, "10.1.7"
    )
    temperature = working.measure(
        "temperature", CelsiusTemperature, _ambient(conditions, "temperature"), "10.1.7"
    )
    sample = (volume, pressure, molar_mass, content, temperature, _split(detector, working))
    (formula,) = table("mp853.detectors").where(detector=detector.type).cells("gas_mass_formula")
    if formula == "3":
        return working.note("mass", mp853.gas_sample_mass(*sample), "3")
    sulfur = mp853.sulfur_fraction(substance.column("sulfur_atoms")[0], molar_mass)
    working.note("sulfur_fraction", sulfur, "5")
    return working.note("mass", mp853.gas_sample_sulfur_mass(*sample, sulfur), "4")


def _liquid(detector: Detector, working: Working) -> Quantity:
    prepared = _prepared(detector.solution, working) if detector.solution else None
    if prepared is None and detector.concentration is None:
        raise MissingReadingError(Message("gc_verification.sample.no_solution"))
    given = detector.concentration if prepared is None else prepared
    concentration = working.measure("concentration", MassConcentration, given, "10.1.8")
    volume = working.measure("sample_volume", Volume, detector.sample_volume, "10.1.8")
    (element,) = table("mp853.table-A1").where(substance=detector.substance).cells("element")
    fraction = table("mp853.element-fractions").where(element=element).column("fraction")[0]
    working.note("element_fraction", fraction)
    mass = mp853.liquid_sample_mass(concentration, volume, fraction, _split(detector, working))
    return working.note("mass", mass, "7")


def _prepared(solution: Solution, working: Working) -> Quantity:
    """The concentration, within the bound of (Г.1) as a rectangular distribution."""
    given = {key: Q(getattr(solution, key)) for key in SOLUTION}
    for key, kind in SOLUTION.items():
        # An uncertainty typed here would be counted again in the error.
        setting(f"solution.{key}", kind, working.note(key, given[key]))
    concentration = mp853.diluted_concentration(
        given["stock_concentration"], given["aliquot_volume"], given["flask_volume"]
    )
    flask = mp853.flask_error(given["flask_error"], given["flask_volume"])
    working.note("flask_relative_error", flask, "Г.2")
    error = mp853.solution_error(flask, given["stock_error"], given["pipette_error"])
    working.note("solution_error", error, "Г.1")
    return type_b(concentration, concentration * error.m_as(""))


def _split(detector: Detector, working: Working) -> Quantity:
    if detector.split_flow is None:
        return working.note("split_factor", Q(1))
    if detector.column_flow is None:
        raise InputError(Message("gc_verification.sample.no_column_flow").about("column_flow"))
    split_flow = working.measure("split_flow", SplitFlow, detector.split_flow, "10.1.7")
    column_flow = working.measure("column_flow", Flow, detector.column_flow, "10.1.7")
    return working.note("split_factor", mp853.split_factor(split_flow, column_flow), "6")


def _ambient(conditions: Conditions, key: str) -> Quantity:
    """A reading with no uncertainty takes the error that table 2 allows its instrument."""
    reading = Q(getattr(conditions, key))
    if standard_deviation(reading.magnitude):
        return reading
    (bound,) = table("mp853.table-2").where(key=key).cells("error")
    return type_b(reading, bound)
