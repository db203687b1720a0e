"""The detection limit of МП-853-2025, from the sample and the peak areas to C_min."""

from gasref.crosscheck.numbers import Values, flat
from gasref.crosscheck.search import SearchedSubject
from gasref.crosscheck.subject import Subject
from gasref.crosscheck.traits import Traits
from gasref.equations import find, mp853
from gasref.procedures.detection_limit import detection_limit
from gasref.quantities import Q
from gasref_oracle import mp853 as oracle

Example = dict[str, tuple[float | list[float], str]]

_SPLIT: Example = {"split_flow": (18.7, "cm3/min"), "column_flow": (1.8, "cm3/min")}
_AREAS = [8412.0, 8390.0, 8455.0, 8431.0, 8378.0]
_THERMAL: Example = {
    "noise": (3.4, "uV"),
    "areas": (_AREAS, "uV*s"),
    "carrier_flow": (25.0, "cm3/min"),
}
_FLAME: Example = {"noise": (0.047, "pA"), "areas": (_AREAS, "pA*s")}
_SOLUTION: Example = {
    "concentration": (2.5e-6, "g/cm3"),
    "sample_volume": (0.0012, "cm3"),
    "element_fraction": (0.118, "1"),
}
_GAS_NAMES = ("sample_volume", "pressure", "molar_mass", "mole_fraction", "temperature")


def _gas(molar_mass: float, percent: float) -> Example:
    values = (0.25, "cm3"), (99800.0, "Pa"), (molar_mass, "g/mol"), (percent, "%"), (21.5, "degC")
    return dict(zip(_GAS_NAMES, values, strict=True))


class _DetectionLimit(SearchedSubject):
    publication = "mp853"
    counts = ("sulfur_atoms",)
    resizable = (("areas",),)

    def __init__(self, name: str, detector: str, substance: str, steps: str, example: Example):
        self.id = f"detection-limit.{name}"
        self.title = f"Detection limit of the {detector} with {substance}"
        self._detector, self._substance = detector, substance
        self.equations = tuple(f"mp853.{step}" for step in steps.split())
        formulas = "; ".join(find(each).formula for each in self.equations)
        self.statement = f"In turn, with no area rejected as an outlier: {formulas}"
        self.traits = Traits(rounded_constants="temperature" in example)
        self.example = {name: value for name, (value, _) in example.items()}
        self.inputs = {name: unit for name, (_, unit) in example.items()}
        limit_unit = "g/cm3" if "carrier_flow" in example else "g/s"
        self.outputs = {"mass": "g", "detection_limit": limit_unit}
        self.spreads = dict.fromkeys(flat({"areas": _AREAS}), 150.0)
        self.spreads |= {"pressure": 6000.0, "molar_mass": 0.01}

    def solve(self, point: Values) -> Values:
        split = oracle.sample_split_factor(point["split_flow"], point["column_flow"])
        names = _SOLUTION if "concentration" in point else _GAS_NAMES
        sample = {name: point[name] for name in names} | {"split_factor": split}
        if "concentration" in point:
            mass = oracle.liquid_sample_mass(**sample)
        elif "sulfur_atoms" in point:
            sulfur = oracle.sulfur_mass_fraction(point["sulfur_atoms"], point["molar_mass"])
            mass = oracle.sulfur_sample_mass(**sample, sulfur_fraction=sulfur)
        else:
            mass = oracle.gas_sample_mass(**sample)
        peak = point["noise"], mass, oracle.mean_signal(point["areas"])
        if "carrier_flow" in point:
            # Equation (1) takes the flow in cm³/s, and table Б.1 gives it in cm³/min.
            limit = oracle.concentration_limit(*peak, point["carrier_flow"] / 60)
        else:
            limit = oracle.mass_flow_limit(*peak)
        return {"mass": mass, "detection_limit": limit}

    def in_double(self, inputs: Values) -> Values:
        given = {name: Q(value, self.inputs[name]) for name, value in inputs.items()}
        split = mp853.split_factor(given["split_flow"], given["column_flow"])
        if "concentration" in given:
            mass = mp853.liquid_sample_mass(*(given[name] for name in _SOLUTION), split)
        elif "sulfur_atoms" in given:
            sulfur = mp853.sulfur_fraction(given["sulfur_atoms"], given["molar_mass"])
            mass = mp853.gas_sample_sulfur_mass(*(given[n] for n in _GAS_NAMES), split, sulfur)
        else:
            mass = mp853.gas_sample_mass(*(given[name] for name in _GAS_NAMES), split)
        limit = detection_limit(
            self._detector,
            self._substance,
            noise=given["noise"],
            mass=mass,
            area=mp853.mean_signal(given["areas"]),
            carrier_flow=given.get("carrier_flow"),
        )
        return {
            "mass": mass.m_as("g"),
            "detection_limit": Q(limit.value, self.outputs["detection_limit"]).magnitude,
        }


def subjects() -> list[Subject]:
    propane = _gas(44.097, 0.503) | _SPLIT | _THERMAL
    methane = _gas(16.043, 0.1) | _SPLIT | _FLAME
    sulfide = _gas(34.082, 0.0052) | {"sulfur_atoms": (1.0, "1")} | _SPLIT | _FLAME
    solution = _SOLUTION | _SPLIT | _FLAME
    return [
        _DetectionLimit("tcd", "TCD", "propane", "6 3 mean-signal 1", propane),
        _DetectionLimit("fid", "FID", "methane", "6 3 mean-signal 2", methane),
        _DetectionLimit("fpd-sulfur", "FPD", "hydrogen sulfide", "6 5 4 mean-signal 2", sulfide),
        _DetectionLimit("fpd-phosphorus", "FPD", "methyl parathion", "6 7 mean-signal 2", solution),
    ]
