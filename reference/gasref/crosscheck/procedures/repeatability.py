"""Clauses 10.2 and 10.3 of МП-853-2025, from two series of areas to (8) and (9)."""

import warnings

from gasref.crosscheck.numbers import Values, flat
from gasref.crosscheck.search import SearchedSubject
from gasref.crosscheck.subject import Subject
from gasref.equations import find
from gasref.errors import GasrefWarning, InputError
from gasref.messages import Message
from gasref.procedures.verification import Detector, characteristics
from gasref.procedures.verification.outliers import screen
from gasref.quantities import Q
from gasref.quantities.uncertain import nominal
from gasref_oracle import mp853 as oracle

_AREAS = [6204.0, 6188.0, 6231.0, 6215.0, 6172.0, 6197.0]
# A program that takes its critical values from a printed table must reach the same findings.
_CLEARANCE = 0.01


class _Repeatability(SearchedSubject):
    publication = "mp853"
    equations = ("mp853.grubbs-statistic", "mp853.8", "mp853.mean-signal", "mp853.9")

    def __init__(self, name: str, title: str, outliers: list[float]) -> None:
        self.id, self.title, self._outliers = f"repeatability.{name}", title, len(outliers)
        formulas = "; ".join(find(each).formula for each in self.equations)
        self.statement = (
            "Reject outliers from the first series by Grubbs' two-sided test at the 1 % level, "
            f"and compute the rest from the areas that remain: {formulas}"
        )
        self.example = {"areas": [*_AREAS, *outliers], "areas_24h": [6302.0, 6281.0, 6316.0]}
        self.inputs = dict.fromkeys(self.example, "pA*s")
        self.outputs = {"rsd": "%", "change_24h": "%"}
        self.spreads = dict.fromkeys(flat(self.example), 40.0)

    def solve(self, point: Values) -> Values:
        """`in_double` admits only tasks with this subject's number of outliers."""
        areas = list(point["areas"])
        for _ in range(self._outliers):
            distances = [abs(each - oracle.mean_signal(areas)) for each in areas]
            del areas[distances.index(max(distances))]
        means = oracle.mean_signal(areas), oracle.mean_signal(point["areas_24h"])
        rsd = oracle.relative_standard_deviation(areas)
        return {"rsd": rsd, "change_24h": oracle.daily_change(*means)}

    def in_double(self, inputs: Values) -> Values:
        series = {name: Q(each, self.inputs[name]) for name, each in inputs.items()}
        detector = characteristics.accepted(Detector("fid", "FID", "methane", **series))
        kept, tests = screen(detector.areas)
        close = any(abs(each.statistic - each.critical_1) < _CLEARANCE for each in tests)
        if close or len(inputs["areas"]) - len(kept) != self._outliers:
            raise InputError(Message("crosscheck_errors.task.outliers"))
        result = characteristics.DetectorResult(detector, kept=kept)
        result.working.note("area", characteristics.mean_area(kept))
        with warnings.catch_warnings(action="ignore", category=GasrefWarning):
            found = characteristics.rsd(result), characteristics.change_24h(result)
        return {each.key: nominal(each.value.m_as("%")) for each in found}


def subjects() -> list[Subject]:
    return [
        _Repeatability("plain", "Standard deviation and change over 24 h", []),
        _Repeatability("outlier", "Standard deviation and change, with one outlier", [6890.0]),
    ]
