"""Holds a program's verdicts against the limits of a laboratory's own method."""

from collections.abc import Iterator
from typing import Any

from gasref.crosscheck.answers import Answers, Problem
from gasref.crosscheck.tasks import Task
from gasref.records.record import Rows


def verdict_rows(tasks: list[Task], answers: Answers) -> Rows:
    """A program that gives no verdict at all is checked on its results alone."""
    if not any(task.id in answers.verdicts for task in tasks):
        return []
    return [_row(task, answers.verdicts.get(task.id, Problem("missing"))) for task in tasks]


def limit_rows(tasks: list[Task]) -> Iterator[dict[str, Any]]:
    """Say how near to each limit the tasks come from either side, where it alone decides."""
    margins = [task.margins for task in tasks]
    for at, limit in enumerate(margins[0]):
        deciding = [own[at] for own in margins if all(x.is_met for x in own if x is not own[at])]
        clear = [each for each in deciding if not each.is_at_the_limit]
        inside, outside = ([abs(x.size) for x in clear if x.is_met == met] for met in (True, False))
        yield {
            "result": limit.result,
            "side": limit.side,
            "unit": tasks[0].subject.outputs[limit.result],
            "inside": float(min(inside)) if inside else None,
            "outside": float(min(outside)) if outside else None,
        }


def _row(task: Task, answer: bool | Problem) -> dict[str, Any]:
    row = {"id": task.id, "grade": task.grade, "reference": task.verdict}
    if isinstance(answer, Problem):
        unscored = {"answer": None, "passed": False}
        return row | unscored | {"problem": answer.kind, "detail": answer.detail}
    # At a limit, the last bit of the program's arithmetic decides.
    in_doubt = task.verdict and any(each.is_at_the_limit for each in task.margins)
    passed = answer == task.verdict or in_doubt
    return row | {"answer": answer, "passed": passed, "problem": None, "detail": ""}
