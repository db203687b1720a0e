"""Runs the validation cases together, and gives the verdict."""

import math
import platform
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import asdict, dataclass
from typing import Any

from gasref.attestation import comparison
from gasref.attestation.coverage import Gap, find_gaps
from gasref.attestation.runner import CaseResult, run_case
from gasref.errors import unknown_name
from gasref.formats.validation_cases import KINDS, Case, load_cases
from gasref.jobs.registry import job
from gasref.records import Record, Result
from gasref.records.identification import identify
from gasref.records.recorder import recording
from gasref.standards import PUBLICATIONS, not_reproduced
from gasref.standards.publications import publication_of

# Cases on constants and on uncertainty belong to none of the publications.
GENERAL = "general"
_ORACLE_RULE = {
    "value": float(comparison.VALUE_TOLERANCE),
    "uncertainty": float(comparison.UNCERTAINTY_TOLERANCE),
    "roundings": comparison.ROUNDINGS_ALLOWED,
}


@dataclass(frozen=True)
class Attestation:
    """The outcome. It passes if no case fails and nothing is left without a case."""

    results: tuple[CaseResult, ...]
    gaps: tuple[Gap, ...]
    record: Record

    @property
    def failures(self) -> list[CaseResult]:
        return [result for result in self.results if not result.passed]

    @property
    def passed(self) -> bool:
        return self.record.verdict == "pass"


def attest(
    cases: Sequence[Case] | None = None,
    *,
    only: str | None = None,
    progress: Callable[[Sequence[Case]], Iterable[Case]] = iter,
) -> Attestation:
    """Run the stored cases, or `cases`.

    `only` keeps those of one publication, equation or case. `progress` wraps the list of cases,
    as `rich.progress.track` does.
    """
    cases = load_cases() if cases is None else cases
    chosen = [case for case in cases if _within(case.id, only)]
    if only is not None and not chosen:
        groups = {*PUBLICATIONS, *(case.id.partition("/")[0] for case in cases)}
        raise unknown_name("group of cases", only, groups)
    with recording("attest", {"only": only}) as recorder:
        results = [run_case(case) for case in progress(chosen)]
    # A table may be checked by a case of another name, so only whole publications are judged.
    judged = only is None or only in PUBLICATIONS
    gaps = [gap for gap in find_gaps(results) if _within(gap.subject, only)] if judged else []
    if only is not None:
        recorder.warn(
            f"only the cases of {only} were run; this is not an attestation",
            ru=f"выполнены только тесты группы {only}; для аттестации этого недостаточно",
        )
    failed = sum(not result.passed for result in results)
    counts = {"cases": len(results), "failed": failed, "gaps": len(gaps)}
    record = recorder.record(
        results={name: Result(value=count, u=0, unit="1") for name, count in counts.items()},
        tables={
            "summary": _summary_rows(results),
            "oracle_rule": [_ORACLE_RULE],
            "cases": [_case_row(result) for result in results],
            "gaps": [asdict(gap) for gap in gaps],
            "not_reproduced": _not_reproduced_rows({result.case.publication for result in results}),
        },
        verdict="fail" if failed or gaps else "pass",
    )
    return Attestation(tuple(results), tuple(gaps), _fully_identified(record))


@job("attest", noisy=("digits", "limited_by_conditioning"))
def _attest_again(only: str | None) -> Attestation:
    return attest(only=only)


def _fully_identified(record: Record) -> Record:
    """Only this record waits for the GOST digest."""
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
        for name in (*PUBLICATIONS, GENERAL)
        for kind in KINDS
        if run[name, kind]
    ]


def _case_row(result: CaseResult) -> dict[str, Any]:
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
    }


def _not_reproduced_rows(publications: set[str | None]) -> list[dict[str, Any]]:
    return [
        {
            "publication": name,
            "place": item.place.en,
            "what": item.what.en,
            "reason": item.reason.en,
        }
        for name in PUBLICATIONS
        if name in publications
        for item in not_reproduced(name)
    ]
