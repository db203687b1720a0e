"""Measures how well a variant of the reference agrees with a program's answers."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from gasref.crosscheck.answers import Answer
from gasref.crosscheck.numbers import (
    Values,
    exactly,
    flat,
    name_of,
    relative_slopes,
    rounding_floor,
)
from gasref.crosscheck.subject import NO_VALUE, ROUNDINGS_ALLOWED, Exact, Variant
from gasref.crosscheck.tasks import Task
from gasref_oracle.precision import Real, mp

Given = list[tuple[Task, str, Answer]]
# How far from an exact value an answer may lie, and still be said to fit it.
Window = Callable[[Exact], Real]

# One rounding in single precision, counted in roundings of a double.
SINGLE = 2**29
# The most that the odds may be, of an unrelated error landing on the variant every time.
CHANCE = 1e-4
# In at least one task the reference must miss by so many of the variant's windows.
_MARGIN = 5


@dataclass(frozen=True)
class Number:
    task: Task
    label: str
    answer: Answer
    # Half a unit of the last printed digit.
    slack: float

    @property
    def exact(self) -> Exact:
        return self.task.reference[self.label]

    @property
    def error(self) -> Real:
        return self.answer.value - self.exact.value

    def beside(self, value: Real) -> Exact:
        """Another value for this number, taken to be as well conditioned as the reference."""
        return Exact(value, self.exact.floor * abs(value / self.exact.value))

    def fits(self, exact: Exact, window: Window) -> bool:
        return bool(abs(self.answer.value - exact.value) <= window(exact) + self.slack)


@dataclass
class Trial:
    """A variant, evaluated at a task only when that task is reached."""

    variant: Variant
    solutions: dict[str, Values] = field(default_factory=dict)

    def value(self, number: Number) -> Real:
        """The variant's value for this number. Raises KeyError or one of `NO_VALUE` without one."""
        task = number.task
        if task.id not in self.solutions:
            self.solutions[task.id] = {}
            self.solutions[task.id] = flat(self.variant.solve(exactly(task.inputs)))
        return mp.mpf(self.solutions[task.id][number.label])

    def exact(self, number: Number, window: Window) -> Exact | None:
        """The variant's value for this number, if the answer fits it."""
        task, solve = number.task, self.variant.solve
        try:
            exact = number.beside(y := self.value(number))
            if number.fits(exact, window):
                return exact
            # The variant may be worse conditioned than the reference. Its derivatives are
            # expensive, so they are taken only for an answer that is close.
            if abs(number.answer.value - y) < 1e-2 * abs(y):
                exact = Exact(y, rounding_floor(relative_slopes(solve, task.inputs)[number.label]))
        except (*NO_VALUE, KeyError):
            return None
        return exact if number.fits(exact, window) else None


def in_double(exact: Exact) -> Real:
    return ROUNDINGS_ALLOWED * exact.rounding


def in_nine_digits(exact: Exact) -> Real:
    return exact.allowance(1e-9)


def in_single(exact: Exact) -> Real:
    return 16 * SINGLE * exact.rounding


def with_slack(given: Given) -> list[Number]:
    """Trailing zeros are often dropped, so the format is judged from all answers of one output."""
    groups: dict[tuple[str, float], Given] = {}
    for task, label, answer in given:
        groups.setdefault((name_of(label), answer.factor), []).append((task, label, answer))
    numbers = []
    for group in groups.values():
        shown = [answer for _, _, answer in group if answer.printed]
        digits = max((each.digits for each in shown), default=0)
        finest = min((last_place(each.printed, each.digits) for each in shown), default=0.0)
        for task, label, answer in group:
            place = max(finest, last_place(answer.printed, digits) if answer.printed else 0.0)
            numbers.append(Number(task, label, answer, place / 2 * abs(answer.factor)))
    return numbers


def last_place(value: float, digits: int) -> float:
    return 10.0 ** (int(f"{value:.16e}".partition("e")[2]) - digits + 1)


def fits_clearly(trial: Trial, numbers: list[Number], window: Window) -> bool:
    """Every answer fits the variant, and enough of them lie far from the reference."""
    odds: dict[str, float] = {}
    for number in numbers:
        if window is in_single and beyond_single(number):
            continue
        exact = trial.exact(number, window)
        if exact is None:
            return False
        width = window(exact) + number.slack
        if not number.fits(number.exact, window):
            chance = min(1.0, float(width / abs(number.error)))
            odds[number.task.id] = min(chance, odds.get(number.task.id, 1.0))
    chances = list(odds.values())
    return len(chances) > 1 and min(chances) < 1 / _MARGIN and math.prod(chances) < CHANCE


def beyond_single(number: Number) -> bool:
    """Single precision leaves no digit here, so any answer is to be expected."""
    return bool(in_single(number.exact) > abs(number.exact.value) / 10)


def feasible(
    lines: Iterable[tuple[Number, Real, Real]], window: Window
) -> tuple[Real, Real] | None:
    """Find the range of λ in which each answer fits its `start` + λ `slope`, if there is one."""
    low, high = -mp.inf, mp.inf
    for number, start, slope in lines:
        if window is in_single and beyond_single(number):
            continue
        off = number.answer.value - start
        width = number.slack + window(number.beside(mp.mpf(number.answer.value)))
        if slope:
            ends = sorted([(off - width) / slope, (off + width) / slope])
            low, high = max(low, ends[0]), min(high, ends[1])
        elif abs(off) > width:
            return None
    return (low, high) if low <= high else None
