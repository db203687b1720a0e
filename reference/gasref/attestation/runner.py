"""Runs one validation case."""

import warnings
from collections.abc import Mapping, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, field

from gasref.attestation.check import find_check
from gasref.attestation.comparison import Comparison, compare, compare_with_oracle
from gasref.attestation.executed_lines import unwatched
from gasref.equations import find
from gasref.errors import DomainError, GasrefError, GasrefWarning
from gasref.formats.validation_cases import Case, JobCase, OracleCase, ReferenceCase
from gasref.messages import EnglishOnly, Message
from gasref.quantities import Q
from gasref.tracing import trace


@dataclass(frozen=True)
class CaseResult:
    """The outcome of one validation case.

    Attributes:
        case: The case that was run.
        equations: The ids of the equations that it used.
        tables: The ids of the tables that it read.
        messages: Why it failed, in any language. Empty if it passed.
        digits: For an oracle case, the fewest digits that agree.
        limited_by_conditioning: Whether a value is further from the oracle's than 12 digits allow.
        forms: The forms in which each equation ran.
    """

    case: Case
    equations: tuple[str, ...]
    tables: tuple[str, ...]
    messages: tuple[Message, ...]
    digits: float | None
    limited_by_conditioning: bool
    forms: Mapping[str, Sequence[str]] = field(default_factory=dict)

    @property
    def problems(self) -> tuple[str, ...]:
        """Why the case failed, in English."""
        return tuple(map(str, self.messages))

    @property
    def passed(self) -> bool:
        """Whether every output was as the case expects."""
        return not self.messages

    def __repr__(self) -> str:
        return f"CaseResult({self.case.id!r}, passed={self.passed})"


def run_case(case: Case, *, ask_oracle: bool = True) -> CaseResult:
    """Run a case. With `ask_oracle`, also recompute its stored oracle values, to detect an edit."""
    with trace() as used, warnings.catch_warnings():
        warnings.simplefilter("ignore", GasrefWarning)
        try:
            if isinstance(case, ReferenceCase):
                comparisons = _against_reference(case)
            elif isinstance(case, JobCase):
                from gasref.attestation.job_runner import job_problems

                comparisons = [Comparison(tuple(job_problems(case)))]
            else:
                comparisons = _against_oracle(case) + (_recompute(case) if ask_oracle else [])
        except Exception as error:
            # Whatever goes wrong fails this case, and the others still run.
            reason = error if isinstance(error, GasrefError) else EnglishOnly(str(error))
            kind = type(error).__name__
            kind += f" [{error.key}]" if isinstance(error, GasrefError) else ""
            comparisons = _failed(
                Message("attestation_cases.problem.raised", kind=kind, reason=reason)
            )
    named = [case.equation] if case.equation else []
    return CaseResult(
        case=case,
        equations=tuple(dict.fromkeys(named + used.equations)),
        tables=tuple(used.tables),
        messages=tuple(problem for each in comparisons for problem in each.problems),
        digits=min((each.digits for each in comparisons if each.digits is not None), default=None),
        limited_by_conditioning=any(each.limited_by_conditioning for each in comparisons),
        forms=used.forms,
    )


def run_watching_few(cases: Sequence[Case]) -> list[CaseResult]:
    """Run cases while lines are counted. Of like cases only the first is watched.

    Those of an equation are alike, and those that score answers to the same tasks.
    The others would add hardly a line, and leaving them out can only lower the count.
    """
    results, seen = [], set()
    for case in cases:
        like: object = case.id
        if isinstance(case, OracleCase):
            like = case.equation, case.form, case.refused, case.aspect == "array"
        elif isinstance(case, JobCase) and case.command == "crosscheck score":
            like = repr(case.before)
        with unwatched() if like in seen else nullcontext():
            results.append(run_case(case))
        seen.add(like)
    return results


def _against_reference(case: ReferenceCase) -> list[Comparison]:
    if case.equation:
        equation = find(case.equation, case.form)
        outputs = equation.named_outputs(equation(**case.inputs))
    else:
        outputs = dict(find_check(str(case.check))(**case.inputs))
    return [compare(name, outputs[name], expected) for name, expected in case.expected.items()]


def _against_oracle(case: OracleCase) -> list[Comparison]:
    equation = find(case.equation, case.form)
    inputs = {name: Q(text) for name, text in case.inputs.items()}
    try:
        outputs = equation.named_outputs(equation(**inputs))
    except DomainError as error:
        if error.argument == case.refused:
            return []
        raise
    if case.refused:
        return _failed(Message("attestation_cases.problem.accepted", name=case.refused))
    return [
        compare_with_oracle(name, output, case.expected[name], inputs)
        for name, output in outputs.items()
    ]


def _recompute(case: OracleCase) -> list[Comparison]:
    import gasref_oracle

    units = {name: each.unit for name, each in case.expected.items()}
    stored = {name: each.model_dump(exclude_defaults=True) for name, each in case.expected.items()}
    try:
        same = gasref_oracle.expected(case.equation, case.form, case.inputs, units) == stored
    except gasref_oracle.OutsideDomain as refusal:
        same = refusal.argument == case.refused
    return [] if same else _failed(Message("attestation_cases.problem.oracle"))


def _failed(problem: Message) -> list[Comparison]:
    return [Comparison((problem,))]
