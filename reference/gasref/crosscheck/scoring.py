"""Holds answers against the reference, and gives the tables and the verdict of the record."""

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from decimal import ROUND_CEILING, Context
from typing import Any

from gasref.crosscheck.agreement import Given
from gasref.crosscheck.answers import Answer, Answers, Problem
from gasref.crosscheck.causes import likely_causes
from gasref.crosscheck.display import Display, Rounding, fitting_options
from gasref.crosscheck.numbers import name_of
from gasref.crosscheck.subject import Exact, Subject
from gasref.crosscheck.tasks import GRADES, Task, by_subject
from gasref.crosscheck.verdicts import limit_rows, verdict_rows
from gasref.errors import InputError
from gasref.messages import Message
from gasref.records.record import Rows, Verdict
from gasref.standards.publications import errata_on
from gasref_oracle.precision import mp

_MOST_DIGITS = 16.0
# A flood may bring a thousand problems of one kind. The rest are counted.
_DETAILS_KEPT = 20
_UNROUNDED = Display()
_FROM_ERRATA = ("printed-form", "other-form")


@dataclass(frozen=True)
class Score:
    tables: dict[str, Rows]
    verdict: Verdict


def score(
    answers: Answers, tolerance: float, *, all_required: bool, display: Display = _UNROUNDED
) -> Score:
    """Score the answers. A declined subject is untested, and fails the check if `all_required`."""
    subjects: Rows = []
    numbers: Rows = []
    causes: Rows = []
    resolution: Rows = []
    verdicts: Rows = []
    limits: Rows = []
    display.check_names({name for task in answers.tasks.values() for name in task.subject.outputs})
    for subject, tasks in by_subject(list(answers.tasks.values())).items():
        declined = all(answers.refusals.get(task.id) == Problem("declined") for task in tasks)
        scored = [] if declined else [(t, label) for t in tasks for label in t.reference]
        rows = [_row(t, k, answers.get(t, k), tolerance, display.of(k)) for t, k in scored]
        judged = verdict_rows(tasks, answers)
        verdicts += judged
        limits += limit_rows(tasks) if judged else ()
        summary = _summary(rows, judged)
        verdict = "untested" if declined else "fail" if summary["failed"] else "pass"
        subjects.append(
            {"subject": subject.id, "title": subject.title, "verdict": verdict} | summary
        )
        numbers += rows
        given = [(t, k, a) for t, k in scored if isinstance(a := answers.get(t, k), Answer)]
        resolution += _resolution(subject, given, tolerance, display)
        wrong = any(row["answer"] is not None and not row["passed"] for row in rows)
        for cause in likely_causes(given):
            # A known fault is worth naming even where the tolerance forgives it.
            if wrong or cause.cause not in ("unknown", "undecided", "few-digits"):
                errata = _errata(subject) if cause.cause in _FROM_ERRATA else []
                causes.append({"subject": subject.id, **cause.row(), "errata": errata})
                if cause.cause == "few-digits":
                    short = ((k, answer, task.reference[k]) for task, k, answer in given)
                    causes[-1]["options"] = fitting_options(short)
    outcomes = {row["verdict"] for row in subjects}
    allowed = {"pass"} if all_required else {"pass", "untested"}
    passed = "pass" in outcomes and outcomes <= allowed and not answers.incidents
    grades = [
        {"grade": g}
        | _summary(*([r for r in own if r["grade"] == g] for own in (numbers, verdicts)))
        for g in GRADES
    ]
    tables = {
        "subjects": subjects,
        "grades": grades,
        "causes": causes,
        "incidents": _counted(answers.incidents),
        "notices": _counted(answers.notices),
        "answers": numbers,
    }
    tables |= {"resolution": resolution} if display.roundings else {}
    tables |= {"verdicts": verdicts, "limits": limits} if verdicts else {}
    return Score(tables, "pass" if passed else "fail")


def agreeing_digits(value: float, exact: Exact) -> float:
    """The log relative error, from 0 to 16."""
    error = abs((value - exact.value) / exact.value)
    return min(_MOST_DIGITS, max(0.0, float(-mp.log10(error))))


def lost_digits(value: float, exact: Exact) -> float:
    """lg(1 + |error| / (κ η |y|)), where a condition number κ under 1 counts as 1."""
    return float(mp.log10(1 + abs(value - exact.value) / exact.rounding))


def _row(
    task: Task, label: str, answer: Answer | Problem, tolerance: float, rounding: Rounding | None
) -> dict[str, Any]:
    exact = task.reference[label]
    allowed = exact.allowance(tolerance)
    if rounding and isinstance(answer, Answer):
        allowed += rounding.slack(answer, exact)
    row: dict[str, Any] = {
        "id": task.id,
        "subject": task.subject.id,
        "output": label,
        "grade": task.grade,
        "condition": float(f"{exact.condition:.2g}"),
        "unit": task.subject.outputs[name_of(label)],
        "reference": float(exact.value),
        "allowed": float(allowed),
    }
    if isinstance(answer, Problem):
        unscored = {"answer": None, "digits": None, "lost": None, "passed": False}
        russian = {"detail_ru": answer.detail_ru} if answer.detail_ru else {}
        return row | unscored | {"problem": answer.kind, "detail": answer.detail} | russian
    return row | {
        "answer": answer.value,
        # Rounded against the program, so that 8.96 digits are not shown as nine.
        "digits": math.floor(10 * agreeing_digits(answer.value, exact)) / 10,
        "lost": math.ceil(10 * lost_digits(answer.value, exact)) / 10,
        "passed": bool(abs(answer.value - exact.value) <= allowed),
        "problem": None,
        "detail": "",
    }


def _resolution(subject: Subject, given: Given, tolerance: float, display: Display) -> Rows:
    """By rounded output, the relative fault that is sure to show in some task, and in all."""
    rows: Rows = []
    for name in subject.outputs:
        own = [(answer, task.reference[k]) for task, k, answer in given if name_of(k) == name]
        if not own or (rounding := display.of(name)) is None:
            continue
        shares = [
            float((rounding.hidden(answer, exact) + exact.allowance(tolerance)) / abs(exact.value))
            for answer, exact in own
        ]
        if min(shares) >= 1:
            raise InputError(
                Message("crosscheck_errors.display.no_digit", subject=subject.id, name=name)
            )
        rows.append(
            {"subject": subject.id, "output": name, **asdict(rounding)}
            | {"in_some_task": _rounded_up(min(shares)), "in_every_task": _rounded_up(max(shares))}
            | {"whole": all(mp.isint(exact.value) for _, exact in own)}
            | {"longer": any(rounding.is_exceeded_by(answer) for answer, _ in own)}
        )
    return rows


def _rounded_up(share: float) -> float:
    """To two digits, and against the program."""
    return float(Context(prec=2, rounding=ROUND_CEILING).create_decimal(repr(share)))


def _summary(rows: Rows, verdicts: Rows) -> dict[str, Any]:
    scored = [row for row in rows if row["answer"] is not None]
    return {
        "tasks": len({row["id"] for row in rows}),
        "failed": len({row["id"] for row in rows + verdicts if not row["passed"]}),
        "ill_conditioned": len({row["id"] for row in rows if row["grade"] == GRADES[-1]}),
        "condition": max((row["condition"] for row in rows), default=None),
        "digits": min((row["digits"] for row in scored), default=None),
        "lost": max((row["lost"] for row in scored), default=None),
    }


def _errata(subject: Subject) -> list[str]:
    return [each.id for each in errata_on(subject.equations)]


def _counted(problems: Sequence[Problem]) -> Rows:
    by_kind: dict[str, list[Problem]] = {}
    for problem in problems:
        by_kind.setdefault(problem.kind, []).append(problem)
    rows: Rows = []
    for kind, own in by_kind.items():
        kept = list({each.detail: each for each in own}.values())[:_DETAILS_KEPT]
        row = {"kind": kind, "count": len(own), "details": [each.detail for each in kept]}
        if any(each.detail_ru for each in kept):
            row["details_ru"] = [each.detail_ru or each.detail for each in kept]
        rows.append(row)
    return rows
