"""What decides whether a certified cylinder may be released: its control and specification."""

from dataclasses import dataclass, field
from typing import Any

from gasref.errors import InputError, about
from gasref.formats.job_file import Section, Text
from gasref.jobs import conformity, control
from gasref.jobs.ftir.analyser import Amount, AnalyserJob, Files, spectrum_rows
from gasref.jobs.mass_concentration import UNIT, ReferenceConditions, conversion
from gasref.messages import Message
from gasref.procedures.certification.certified_value import Certified, certify
from gasref.procedures.certification.factors import Factors
from gasref.procedures.certification.measuring import Analyser
from gasref.procedures.certification.published import PublishedFactor
from gasref.quantities import Q
from gasref.quantities.uncertain import nominal
from gasref.records import Result
from gasref.records.record import Rows


class Control(Section):
    """A primary mixture that is not among the standards, measured as the cylinder was."""

    mole_fraction: Amount
    spectra: Files
    cylinder: Text = ""


class ReleaseJob(AnalyserJob):
    """The optional tables of a job for `certify`."""

    specification: conformity.SpecificationSection | None = None
    control: Control | None = None
    mass_concentration: ReferenceConditions | None = None


@dataclass
class Release:
    """Additions to the record. `outcomes` has one entry for each check."""

    inputs: dict[str, Any] = field(default_factory=dict)
    results: dict[str, Result] = field(default_factory=dict)
    tables: dict[str, Rows] = field(default_factory=dict)
    outcomes: list[bool] = field(default_factory=list)


def release(
    given: ReleaseJob,
    cylinder: str,
    result: Certified,
    analyser: Analyser,
    factors: Factors | PublishedFactor,
) -> Release:
    """Judge by the stated U. After a failed control, conformity is left undecided."""
    made, relative = Release(), float(result.expanded_uncertainty.m_as(""))
    x, u = result.value, result.value * relative / 2
    if isinstance(factors, Factors):
        bound = factors.relative_error(float(nominal(result.measured.m_as(""))))
        control.warn_of_coarse_standards(cylinder, bound, 100 * relative)
    if conditions := conversion(result.gas, given.mass_concentration):
        factor = conditions["factor"]
        made.inputs["mass_concentration"] = conditions
        made.results["mass_concentration"] = Result(value=x * factor, u=u * factor, unit=UNIT)
    if given.control:
        with about("control", warnings_about="control"):
            made.tables |= _control_tables(given, given.control, analyser, factors)
        made.inputs["control"] = {"typed": given.control.mole_fraction}
        made.outcomes += [row["passed"] for row in made.tables["control"]]
    if given.specification:
        made.inputs["specification"] = given.specification.inputs()
        rows = given.specification.judge([(cylinder, x, u)]) if all(made.outcomes) else []
        made.tables["conformity"] = rows
        made.results |= conformity.probability_result(rows)
        made.outcomes += [row["accepted"] for row in rows]
    return made


def _control_tables(
    given: AnalyserJob, mixture: Control, analyser: Analyser, factors: Factors | PublishedFactor
) -> dict[str, Rows]:
    measured, fits = analyser.measure(given.read(mixture.spectra, analyser.setup))
    for number, point in enumerate(getattr(factors, "points", ()), start=1):
        same_cylinder = mixture.cylinder and mixture.cylinder == point.cylinder
        if same_cylinder or set(measured.spectra) & set(point.measured.spectra):
            raise InputError(Message("conformity.control.not_independent", number=number))
    found = certify(analyser.setup, measured, factors).value
    certified = float(Q(mixture.mole_fraction).m_as(""))
    return {
        "control": [control.by_table_2(mixture.cylinder, certified, found)],
        "control_spectra": spectrum_rows(mixture.spectra, fits, analyser.gas),
    }
