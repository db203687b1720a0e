"""The cross-section of one Lorentz line that pressure has shifted."""

from gasref.crosscheck.numbers import Values
from gasref.crosscheck.search import SearchedSubject
from gasref.crosscheck.subject import Subject
from gasref.crosscheck.traits import Traits
from gasref.equations import find
from gasref.quantities import Q
from gasref_oracle import konopelko2018 as oracle


class _ShiftedLine(SearchedSubject):
    id = "shifted-line"
    title = "Cross-section of a Lorentz line at its shifted centre"
    publication = "konopelko2018"
    equations = ("konopelko2018.14", "konopelko2018.13")
    traits = Traits(width_inputs=("half_width",))

    def __init__(self) -> None:
        self.statement = "In turn: " + "; ".join(find(each).formula for each in self.equations)
        example = {
            "wavenumber": (2162.05, "cm-1"),
            "centre": (2161.9682, "cm-1"),
            "shift": (-0.00266, "cm-1"),
            "pressure": (99800.0, "Pa"),
            "intensity": (3.7e-19, "cm"),
            "half_width": (0.0651, "cm-1"),
        }
        self.example = {name: value for name, (value, _) in example.items()}
        self.inputs = {name: unit for name, (_, unit) in example.items()}
        self.outputs = {"result": "cm2"}

    def solve(self, point: Values) -> Values:
        centre = oracle.shifted_centre(point["centre"], point["shift"], point["pressure"])
        line = centre, point["intensity"], point["half_width"]
        return {"result": oracle.lorentz_cross_section(point["wavenumber"], *line)}

    def in_double(self, inputs: Values) -> Values:
        given = {name: Q(value, self.inputs[name]) for name, value in inputs.items()}
        shifted, cross_section = map(find, self.equations)
        centre = shifted(given["centre"], given["shift"], given["pressure"])
        line = centre, given["intensity"], given["half_width"]
        return {"result": cross_section(given["wavenumber"], *line).m_as("cm^2")}


def subjects() -> list[Subject]:
    return [_ShiftedLine()]
