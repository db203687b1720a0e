"""Inputs that a person can type into a program which enforces its procedure."""

import math
from dataclasses import dataclass
from decimal import Decimal
from random import Random

from gasref import standards
from gasref.crosscheck.numbers import Values, between, exactly
from gasref.quantities import Q
from gasref_oracle.mp853 import grubbs_statistic

# Properties of a substance or of a method, which a program may have built in.
CONSTANTS = ("molar_mass", "molecular_mass", "atomic_mass", "sulfur_fraction", "element_fraction")
# The substance of each subject of mp853 that has one.
_SUBSTANCES = {
    "mp853.3": "propane",
    "mp853.4": "hydrogen sulfide",
    "detection-limit.tcd": "propane",
    "detection-limit.fid": "methane",
    "detection-limit.fpd-sulfur": "hydrogen sulfide",
}
_WITH_OUTLIER = "repeatability.outlier"
_MOST_LATER_INJECTIONS = 5
# Under the critical values of Grubbs' test at 5 %, for five areas or more.
_NO_OUTLIER = 1.65


@dataclass(frozen=True)
class Steps:
    """The multiples of `step` from `low` to `high`."""

    low: float
    high: float
    step: float

    def nearest(self, value: float) -> float:
        low, high, step = (Decimal(f"{each:.15g}") for each in (self.low, self.high, self.step))
        steps = round(Decimal(value) / step)
        return float(min(max(steps, math.ceil(low / step)), math.floor(high / step)) * step)

    def drawn(self, random: Random) -> float:
        return self.nearest(between(random, self.low, self.high))


@dataclass(frozen=True)
class Procedure:
    """What is prescribed for a subject: by input, its values or the lengths of its list."""

    values: dict[str, Steps]
    lengths: dict[str, range]
    without_outliers: bool = False

    def allows(self, inputs: Values) -> bool:
        """A program that rejects outliers, as it should, must find none that was not meant."""
        if not (self.without_outliers and "areas" in inputs):
            return True
        areas = exactly(inputs)["areas"]
        return len(set(areas)) > 1 and bool(grubbs_statistic(areas) < _NO_OUTLIER)


def procedure_of(subject: str, publication: str | None, units: dict[str, str]) -> Procedure:
    """Only mp853 prescribes its conditions. Other inputs stay near their example."""
    if publication != "mp853":
        return Procedure({}, {})
    values = _mp853_ranges(subject, units)
    return Procedure(values, _mp853_lengths(subject), subject != _WITH_OUTLIER)


def _mp853_ranges(subject: str, units: dict[str, str]) -> dict[str, Steps]:
    def stored(table: str, name: str, unit: str, step: float) -> Steps:
        figures = standards.table(f"mp853.{table}")
        low, high = (figures.value(f"{name}_{end}").m_as(unit) for end in ("low", "high"))
        return Steps(float(low), float(high), step)

    def flow(column: str, unit: str, step: float) -> Steps:
        row = standards.table("mp853.table-B1").where(detectors="FID")
        low, high = (row.column(f"{column}_flow_{x}")[0].m_as(unit) for x in ("low", "high"))
        return Steps(float(low), float(high), step)

    per_second = units.get("carrier_flow") == "cm3/s"
    ranges = {
        "temperature": stored("conditions", "temperature", "degC", 0.1),
        "pressure": stored("conditions", "pressure", "Pa", 100),
        "concentration": stored("control-solution", "concentration", "g/cm^3", 1e-8),
        "column_flow": flow("capillary", "cm^3/min", 0.1),
        "carrier_flow": flow("packed", *(("cm^3/s", 0.01) if per_second else ("cm^3/min", 0.5))),
    }
    if subject == "mp853.5":
        # The formula is there for any substance, and has no other input to vary.
        ranges["molar_mass"] = Steps(34, 250, 0.01)
    if subject == "mp853.element-fraction":
        ranges["molar_mass"] = Steps(150, 350, 0.01)
    return ranges | (_of_substance(_SUBSTANCES[subject]) if subject in _SUBSTANCES else {})


def _of_substance(name: str) -> dict[str, Steps]:
    mixture = standards.table("mp853.table-V1").where(substance=name)
    low, high = (float(Q(mixture.cells(end)[0]).m_as("%")) for end in ("low", "high"))
    percent = Steps(low, high, 10.0 ** (math.floor(math.log10(low)) - 2))
    substance = standards.table("mp853.substances").where(substance=name)
    mass, atoms = (float(substance.cells(each)[0]) for each in ("molar_mass", "sulfur_atoms"))
    return {
        "mole_fraction": percent,
        "molar_mass": Steps(mass, mass, mass),
        "sulfur_atoms": Steps(atoms, atoms, 1),
    }


def _mp853_lengths(subject: str) -> dict[str, range]:
    counts = standards.table("mp853.counts-and-times").values
    fewest, most = int(counts["injections_low"]), int(counts["injections_high"])
    return {
        # Enough must remain once the outlier is rejected.
        "areas": range(fewest + (subject == _WITH_OUTLIER), most + 1),
        "areas_24h": range(int(counts["later_injections_low"]), _MOST_LATER_INJECTIONS + 1),
    }
