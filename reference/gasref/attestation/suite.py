"""Runs the validation cases together, and gives the verdict."""

import math
import platform
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from gasref.attestation import comparison
from gasref.attestation.coverage import Gap, find_gaps
from gasref.attestation.executed_lines import executable_lines, execution_rows
from gasref.attestation.processes import run_in_processes
from gasref.attestation.runner import CaseResult, run_case
from gasref.errors import InputError, unknown_name
from gasref.formats.heading import read_heading
from gasref.formats.validation_cases import KINDS, Case, JobCase
from gasref.formats.validation_cases import load_cases as load_cases
from gasref.jobs.registry import job
from gasref.messages import Message
from gasref.progress import steps
from gasref.records import Record, Result
from gasref.records.identification import identify
from gasref.records.noise import within
from gasref.records.recorder import recording
from gasref.standards import not_reproduced
from gasref.standards.publications import SOURCES, publication_of
from gasref.tracing import note_equation, note_table

# Cases on constants and on uncertainty belong to none of the publications.
GENERAL = "general"
_ORACLE_RULE = {
    "value": float(comparison.VALUE_TOLERANCE),
    "uncertainty": float(comparison.UNCERTAINTY_TOLERANCE),
    "roundings": comparison.ROUNDINGS_ALLOWED,
}

# The digits of agreement measure rounding error itself, which differs between machines.
_DIGITS_VARY = 2.0


@dataclass(frozen=True)
class Attestation:
    """The outcome of running the validation cases.

    Attributes:
        results: One for each case that was run, with its `case`, `passed` and `problems`.
        gaps: The equations, tables and errata that lack evidence, as `subject` and `problem`.
        record: The record that `gasref attest` saves.
    """

    results: tuple[CaseResult, ...]
    gaps: tuple[Gap, ...]
    record: Record

    @property
    def failures(self) -> list[CaseResult]:
        """The results of the cases that failed."""
        return [result for result in self.results if not result.passed]

    @property
    def passed(self) -> bool:
        """Whether no case failed and there is no gap."""
        return self.record.verdict == "pass"

    def __repr__(self) -> str:
        counts = f"cases={len(self.results)}, failed={len(self.failures)}, gaps={len(self.gaps)}"
        return f"Attestation(passed={self.passed}, {counts})"


def attest(
    cases: Sequence[Case] | None = None,
    *,
    only: str | None = None,
    progress: Callable[[Sequence[Case]], Iterable[Case]] = iter,
    one_process: bool = False,
    laboratory: str | Path | None = None,
    heading: Mapping[str, str] | None = None,
) -> Attestation:
    """Run the validation cases, as `gasref attest` does, and write no file.

    Args:
        cases: The cases to run. By default, all that ship with gasref.
        only: The id of one publication, equation, table or case, whose cases alone are run.
            Without it the cases run in several processes, which count the lines that they execute.
        progress: Wraps the list of cases, as `rich.progress.track` does.
        one_process: Whether no other process may start. No executed lines are then counted, and
            the cases of `crosscheck run` are left out, which the record says.
        laboratory: The laboratory's file, for the heading of the protocol.
        heading: The other lines of that heading by key, such as `number` and `customer`.

    Returns:
        The result of each case, the gaps in the evidence, and the record.

    Raises:
        InputError: No case belongs to `only`.
    """
    read_heading(laboratory, heading)  # to refuse a fault in it before the long run
    cases = load_cases() if cases is None else cases
    chosen = [case for case in cases if _within(case.id, only)]
    if only is not None and not chosen:
        groups = {*SOURCES, *(case.id.partition("/")[0] for case in cases)}
        raise unknown_name("attestation_cases.unknown_group", only, groups)
    left_out = [case.id for case in chosen if one_process and _starts_a_program(case)]
    chosen = [case for case in chosen if case.id not in left_out]
    if left_out and not chosen:
        raise InputError(Message("attestation_cases.left_out", count=len(left_out)))
    executed: dict[Path, set[int]] = {}
    shared = only is None and not one_process
    running = run_in_processes(chosen, executed) if shared else map(run_case, chosen)
    results = [result for _, result in zip(progress(chosen), running, strict=True)]
    options = {"only": only, "laboratory": laboratory, "heading": heading}
    with recording("attest", options | ({"one_process": True} if one_process else {})) as recorder:
        for result in results:
            _note(result)
    # A table may be checked by a case of another name, so only whole publications are judged.
    judged = only is None or only in SOURCES
    gaps = [gap for gap in find_gaps(results) if _within(gap.subject, only)] if judged else []
    if only is not None:
        recorder.warn(Message("attestation_cases.partial", only=only))
    if left_out:
        recorder.warn(Message("attestation_cases.left_out", count=len(left_out)))
    failed = sum(not result.passed for result in results)
    counts = {"cases": len(results), "failed": failed, "gaps": len(gaps)}
    record = recorder.record(
        inputs={"left_out": left_out} if left_out else None,
        results={name: Result(value=count, u=0, unit="1") for name, count in counts.items()},
        tables={
            "summary": _summary_rows(results),
            "oracle_rule": [_ORACLE_RULE],
            "cases": [_case_row(result) for result in results],
            **({"execution": execution_rows(executable_lines(), executed)} if executed else {}),
            "gaps": [_gap_row(gap) for gap in gaps],
            "not_reproduced": _not_reproduced_rows({result.case.publication for result in results}),
        },
        verdict="fail" if failed or gaps else "pass",
    )
    return Attestation(tuple(results), tuple(gaps), _fully_identified(record))


def _near_twelve_digits(row: dict[str, Any], rows: list[dict[str, Any]]) -> float:
    """A case may cross the line of 12 digits on another machine only if it is close to it."""
    return float(abs((row["digits"] or 0) - 12) <= _DIGITS_VARY)


@job(
    "attest",
    noisy={
        "cases.digits": within(_DIGITS_VARY),
        "cases.limited_by_conditioning": _near_twelve_digits,
        # Versions of Python compile a few lines differently.
        "execution.lines": lambda row, rows: 0.05 * row["lines"],
        "execution.executed": lambda row, rows: 0.05 * row["lines"],
    },
    worded=["cases.problems", "cases.problems_ru", "gaps.problem", "gaps.problem_ru"],
)
def _attest_again(
    only: str | None,
    one_process: bool = False,
    laboratory: str | Path | None = None,
    heading: Mapping[str, str] | None = None,
) -> Attestation:
    return attest(
        only=only,
        one_process=one_process,
        progress=case_steps,
        laboratory=laboratory,
        heading=heading,
    )


def case_steps(cases: Sequence[Case]) -> Iterable[Case]:
    """Report the progress through the cases to whoever watches."""
    return steps(Message("attestation_cli.progress"), cases)


def _starts_a_program(case: Case) -> bool:
    return isinstance(case, JobCase) and case.command == "crosscheck run"


def _note(result: CaseResult) -> None:
    """Enter what a case used in the record. Its files are gone, and are no input."""
    for equation, forms in result.forms.items():
        for form in forms:
            note_equation(equation, form)
    for table in result.tables:
        note_table(table)


def _fully_identified(record: Record) -> Record:
    """Add the GOST digest and the system. That digest is slow, so no other record has it."""
    found = identify()
    system = f"{platform.system()} {platform.release()}, {platform.machine()}"
    more = {"digest_gost": found.digest_gost, "files": found.files, "system": system}
    return record.model_copy(update={"software": record.software.model_copy(update=more)}).sealed()


def _within(identifier: str, group: str | None) -> bool:
    if group is None:
        return True
    return group in (
        identifier,
        identifier.partition("/")[0],
        publication_of(identifier) or GENERAL,
    )


def _summary_rows(results: Sequence[CaseResult]) -> list[dict[str, Any]]:
    keys = [(result.case.publication or GENERAL, result.case.kind) for result in results]
    run = Counter[tuple[str, str]](keys)
    passed = Counter[tuple[str, str]](k for k, r in zip(keys, results, strict=True) if r.passed)
    return [
        {"publication": name, "kind": kind, "cases": run[name, kind], "passed": passed[name, kind]}
        for name in (*SOURCES, GENERAL)
        for kind in KINDS
        if run[name, kind]
    ]


def _case_row(result: CaseResult) -> dict[str, Any]:
    russian = [each.text("ru") for each in result.messages]
    return {
        "id": result.case.id,
        "kind": result.case.kind,
        "title": result.case.title,
        "equation": result.case.equation,
        "equations": list(result.equations),
        "tables": list(result.tables),
        "errata": list(result.case.errata),
        "passed": result.passed,
        # Rounded down, so that 11.96 digits are not called 12.
        "digits": None if result.digits is None else math.floor(result.digits * 10) / 10,
        "limited_by_conditioning": result.limited_by_conditioning,
        "problems": list(result.problems),
        **({"problems_ru": russian} if russian else {}),
    }


def _gap_row(gap: Gap) -> dict[str, Any]:
    return {"subject": gap.subject, "problem": gap.problem, "problem_ru": gap.message.text("ru")}


def _not_reproduced_rows(publications: set[str | None]) -> list[dict[str, Any]]:
    return [
        {
            "publication": name,
            "place": item.place.en,
            "what": item.what.en,
            "reason": item.reason.en,
        }
        for name in SOURCES
        if name in publications
        for item in not_reproduced(name)
    ]
