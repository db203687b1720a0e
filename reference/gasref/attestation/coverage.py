"""Finds what the validation cases leave unproven."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from gasref.attestation.runner import CaseResult
from gasref.equations import catalogue, find, forms
from gasref.errors import InputError
from gasref.formats.validation_cases import OracleCase
from gasref.messages import Message
from gasref.standards import table, table_ids
from gasref.standards.publications import all_errata
from gasref.standards.tables import CorrectedCell

_ASPECTS = ("ordinary", "edge", "units")


@dataclass(frozen=True)
class Gap:
    """Evidence that is missing.

    Attributes:
        subject: The id of an equation, a table, an erratum or a case.
        message: What is missing, in any language.
    """

    subject: str
    message: Message

    @property
    def problem(self) -> str:
        """What is missing, in English."""
        return str(self.message)


def find_gaps(results: Sequence[CaseResult]) -> list[Gap]:
    return [*_equation_gaps(results), *_table_gaps(results), *_erratum_gaps(results)]


def _equation_gaps(results: Sequence[CaseResult]) -> Iterator[Gap]:
    covered = set()
    for case in (result.case for result in results):
        if isinstance(case, OracleCase) and any(each.u for each in case.expected.values()):
            try:
                covered.add((find(case.equation, case.form), case.aspect))
            except InputError:
                continue  # the case itself has failed, and says why
    for equation in (form for default in catalogue() for form in forms(default.id)):
        if missing := [aspect for aspect in _ASPECTS if (equation, aspect) not in covered]:
            message = Message(
                "attestation_cases.gap.aspects", form=equation.form, aspects=_aspects(missing)
            )
            yield Gap(equation.id, message)


def _aspects(names: Sequence[str]) -> Message:
    last = Message(f"attestation_cases.aspect.{names[-1]}")
    if len(names) == 1:
        return last
    return Message(
        "attestation_cases.gap.another_aspect", earlier=_aspects(names[:-1]), aspect=last
    )


def _table_gaps(results: Sequence[CaseResult]) -> Iterator[Gap]:
    checked = {identifier for result in results for identifier in result.tables}
    for identifier in table_ids():
        if identifier not in checked:
            yield Gap(identifier, Message("attestation_cases.gap.table"))


def _erratum_gaps(results: Sequence[CaseResult]) -> Iterator[Gap]:
    errata = all_errata()
    known = {equation.id for equation in catalogue()} | set(table_ids())
    for erratum in errata.values():
        for identifier in sorted({*erratum.equations, *erratum.tables} - known):
            yield Gap(erratum.id, Message("attestation_cases.gap.names", name=identifier))
    explained = {identifier for erratum in errata.values() for identifier in erratum.equations}
    for equation in catalogue():
        departs = equation.form == "corrected" or len(forms(equation.id)) > 1
        if departs and equation.id not in explained:
            yield Gap(equation.id, Message("attestation_cases.gap.unexplained"))
    cited = [(result.case.id, name) for result in results for name in result.case.errata]
    for identifier in table_ids():
        cells = (cell for row in table(identifier).rows for cell in row)
        cited += [(identifier, cell.erratum) for cell in cells if isinstance(cell, CorrectedCell)]
    for subject, name in cited:
        if name not in errata:
            yield Gap(subject, Message("attestation_cases.gap.cites", name=name))
