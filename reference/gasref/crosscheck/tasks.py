"""Draws a subject's tasks from a seed."""

import hashlib
import json
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from random import Random
from typing import Any

from gasref.crosscheck import defaults
from gasref.crosscheck.numbers import Values, flat, in_range, name_of
from gasref.crosscheck.subject import NO_VALUE, WORST_CONDITION, Exact, Margin, Subject
from gasref.errors import GasrefError, InputError
from gasref.messages import Message
from gasref.reports.crosscheck.limits import ILL_CONDITIONED, MODERATE

GRADES = ("easy", "moderate", "ill-conditioned")
FEWEST_TASKS, MOST_TASKS = 3, 1000

_TRIES = 40


@dataclass(frozen=True)
class Draw:
    """The settings that decide a subject's tasks.

    `ordinary` keeps the inputs near laboratory values. `by_hand` also keeps them short, and
    inside the procedure.
    """

    seed: int = defaults.SEED
    count: int = defaults.COUNT
    ordinary: bool = False
    by_hand: bool = False

    def __post_init__(self) -> None:
        if not FEWEST_TASKS <= self.count <= MOST_TASKS:
            raise InputError(
                Message("crosscheck_errors.option.count", low=FEWEST_TASKS, high=MOST_TASKS)
            )


@dataclass(frozen=True)
class Task:
    id: str
    subject: Subject
    inputs: Values
    reference: dict[str, Exact]

    @property
    def condition(self) -> float:
        return max(each.condition for each in self.reference.values())

    @property
    def grade(self) -> str:
        return GRADES[(self.condition >= MODERATE) + (self.condition >= ILL_CONDITIONED)]

    @cached_property
    def margins(self) -> list[Margin]:
        return self.subject.margins(self.inputs)

    @property
    def verdict(self) -> bool | None:
        """Whether every limit is met. None for a subject without limits."""
        return all(each.is_met for each in self.margins) if self.margins else None

    def question(self) -> dict[str, Any]:
        """What the other program is told."""
        units = {"inputs": self.subject.inputs, "outputs": self.subject.outputs}
        return {"id": self.id, "subject": self.subject.id, "inputs": self.inputs, "units": units}


def draw_tasks(subject: Subject, draw: Draw) -> Iterator[Task]:
    """The tasks, from ordinary to hard. They do not depend on which other subjects are drawn."""
    random = Random(f"{draw.seed}/{subject.id}")
    propose = subject.propose_by_hand if draw.by_hand else subject.propose
    aims = subject.aims()[: draw.count - 1]
    # The aimed tasks come last.
    proposals = [propose] * (draw.count - len(aims)) + [partial(_aimed, each) for each in aims]
    seen: list[Values] = []
    for position, proposal in enumerate(proposals):
        difficulty = position / (draw.count - 1) * (0.2 if draw.ordinary else 1)
        inputs, reference = _usable_task(subject, partial(proposal, random), difficulty, seen)
        seen.append(inputs)
        # The tag keeps the answers to one export from being scored against another.
        tag = hashlib.sha256(json.dumps(inputs).encode()).hexdigest()[:4]
        yield Task(f"{subject.id}/{position + 1:02}-{tag}", subject, inputs, reference)


def by_subject(tasks: list[Task]) -> dict[Subject, list[Task]]:
    groups: dict[Subject, list[Task]] = {}
    for task in tasks:
        groups.setdefault(task.subject, []).append(task)
    return groups


def input_columns(tasks: list[Task]) -> dict[str, list[float | None]]:
    """The inputs of one subject by label. A list that is shorter than the longest leaves gaps."""
    rows = [flat(task.inputs) for task in tasks]
    labels = dict.fromkeys(label for row in sorted(rows, key=len, reverse=True) for label in row)
    return {
        label: [row.get(label) for row in rows]
        for name in tasks[0].subject.inputs
        for label in labels
        if name_of(label) == name
    }


def reference_for(subject: Subject, inputs: Values) -> dict[str, Exact]:
    """Raises one of `NO_VALUE` unless the inputs make a task that can be scored."""
    doubles = flat(subject.in_double(inputs) or {})
    if not in_range([*filter(None, flat(inputs).values()), *doubles.values()]):
        raise InputError(Message("crosscheck_errors.task.out_of_range"))
    reference = subject.reference(inputs)
    if not all(in_range([y.value]) and y.condition <= WORST_CONDITION for y in reference.values()):
        raise InputError(Message("crosscheck_errors.task.no_answer"))
    return reference


def _aimed(aim: Callable[[Random], Values | None], random: Random, _: float) -> Values | None:
    return aim(random)


def _usable_task(
    subject: Subject,
    propose: Callable[[float], Values | None],
    difficulty: float,
    seen: list[Values],
) -> tuple[Values, dict[str, Exact]]:
    for attempt in range(_TRIES):
        try:
            inputs = propose(difficulty * 0.95 ** max(0, attempt - 3))
            if inputs is not None and inputs not in seen:
                reference = reference_for(subject, inputs)
                if _attainable(subject, inputs, reference):
                    return inputs, reference
        except NO_VALUE:
            continue
    raise GasrefError(
        Message("crosscheck_errors.task.too_few", count=len(seen), subject=subject.id)
    )


def _attainable(subject: Subject, inputs: Values, reference: dict[str, Exact]) -> bool:
    """The allowance rests on first derivatives. Keep clear of inputs where they mislead."""
    outputs = subject.in_double(inputs)
    return outputs is None or all(
        abs(y - reference[label].value) <= reference[label].allowance(0) / 4
        for label, y in flat(outputs).items()
    )
