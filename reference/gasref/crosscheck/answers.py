"""What the other program answered, and what went wrong in getting it."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from gasref.crosscheck.tasks import Task
from gasref.errors import InputError
from gasref.formats.tables.numbers import is_number, plain_digits
from gasref.messages import Message
from gasref.quantities import Q
from gasref.quantities.values import as_difference, convert

_LONGEST_DETAIL = 200
_YES = {"1", "true", "yes", "pass", "met", "истина", "да", "годен", "соответствует"}
_NO = {"0", "false", "no", "fail", "not met", "ложь", "нет", "не годен", "не соответствует"}


@dataclass(frozen=True)
class Problem:
    """Something that went wrong, other than a wrong number.

    Attributes:
        kind: The id by which the report words it.
        detail: The other program's own text, an id, or gasref's explanation in English.
        detail_ru: That explanation in Russian. None where the detail is the same in any language.
    """

    kind: str
    detail: str = ""
    detail_ru: str | None = None

    @staticmethod
    def explained(kind: str, reason: object) -> "Problem":
        """Make a problem whose detail is a message, an error or a number, in both languages."""
        english, russian = (shortened(Message.of(reason).text(each)) for each in ("en", "ru"))
        return Problem(kind, english, None if russian == english else russian)


@dataclass(frozen=True)
class Answer:
    """A finite number as printed, and the factor that brings it to the task's unit."""

    printed: float
    digits: int
    factor: float = 1.0

    @property
    def value(self) -> float:
        return self.printed * self.factor


@dataclass
class Answers:
    """A program's answers to a set of tasks.

    `incidents` fail the check whatever the numbers are. `notices` are only reported.
    """

    tasks: dict[str, Task]
    numbers: dict[tuple[str, str], Answer | Problem] = field(default_factory=dict)
    # By task: whether the program finds every limit met.
    verdicts: dict[str, bool | Problem] = field(default_factory=dict)
    # By task: why it has no answer at all.
    refusals: dict[str, Problem] = field(default_factory=dict)
    incidents: list[Problem] = field(default_factory=list)
    notices: list[Problem] = field(default_factory=list)

    @staticmethod
    def to(tasks: Iterable[Task]) -> "Answers":
        return Answers({task.id: task for task in tasks})

    def add(self, task: Task, label: str, answer: Answer | Problem) -> None:
        earlier = self.numbers.setdefault((task.id, label), answer)
        if earlier is answer:
            return
        self.notices.append(Problem("repeated", f"{task.id} {label}"))
        both = isinstance(earlier, Answer) and isinstance(answer, Answer)
        if not both or earlier.value != answer.value:  # type: ignore[union-attr]
            self.numbers[task.id, label] = Problem("conflict")

    def add_verdict(self, task: Task, text: str) -> None:
        word = " ".join(text.casefold().strip('"').split())
        word = f"{float(plain_digits(word)):g}" if is_number(word) else word
        said = word in _YES if word in _YES | _NO else Problem("no-verdict", shortened(text))
        if self.verdicts.setdefault(task.id, said) != said:
            self.verdicts[task.id] = Problem("conflict")

    def get(self, task: Task, label: str) -> Answer | Problem:
        return self.refusals.get(task.id) or self.numbers.get((task.id, label), Problem("missing"))


def answer_from(value: float, text: str, unit: str, wanted: str) -> Answer | Problem:
    """Make an answer of a number that was printed as `text`. A blank `unit` means `wanted`."""
    factor = 1.0
    if unit and unit != wanted:
        try:
            one, target = (as_difference(Q(1.0, each)) for each in (unit, wanted))
            factor = float(convert(one, target.units).magnitude)
        except InputError as error:
            return Problem.explained("unit", error)
    if not math.isfinite(value * factor):
        return Problem("not-finite", shortened(text))
    mantissa = re.split(r"[^\W\d]", text)[0]
    return Answer(value, len(re.sub(r"\D", "", mantissa).lstrip("0")), factor)


def shortened(text: str) -> str:
    """Another program's text, fit for one line of a terminal."""
    kept = " ".join(text[: 10 * _LONGEST_DETAIL].split())
    line = "".join(each if each.isprintable() else "?" for each in kept)
    return line if len(line) <= _LONGEST_DETAIL else line[:_LONGEST_DETAIL] + "…"
