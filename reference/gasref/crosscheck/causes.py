"""Names the likely cause of wrong answers, where a known variant fits them clearly better."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

from gasref.crosscheck.answers import Answer
from gasref.crosscheck.numbers import (
    ROUNDOFF,
    Values,
    exactly,
    flat,
    mapped,
    name_of,
    relative_slopes,
    rounding_floor,
)
from gasref.crosscheck.subject import NO_VALUE, ROUNDINGS_ALLOWED, Exact, Observation, Variant
from gasref.crosscheck.tasks import Task
from gasref.crosscheck.variants import known_variants, single
from gasref_oracle.precision import Real, mp

Given = list[tuple[Task, str, Answer]]
# How far from an exact value an answer may lie, and still be said to fit it.
Window = Callable[[Exact], Real]

# One rounding in single precision, counted in roundings of a double.
_SINGLE = 2**29
# The most that the odds may be, of an unrelated error landing on the variant every time.
_CHANCE = 1e-4
# In at least one task the reference must miss by so many of the variant's windows.
_MARGIN = 5


@dataclass(frozen=True)
class Cause:
    """A fault that explains the answers. One that is `approximate` fits to about six digits."""

    cause: str
    place: str = ""
    factor: float | None = None
    digits: int | None = None
    approximate: bool = False


@dataclass(frozen=True)
class _Number:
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

    def fits(self, exact: Exact, window: Window) -> bool:
        return bool(abs(self.answer.value - exact.value) <= window(exact) + self.slack)


@dataclass
class _Trial:
    """A variant, evaluated at a task only when that task is reached."""

    variant: Variant
    solutions: dict[str, Values] = field(default_factory=dict)

    def exact(self, number: _Number, window: Window) -> Exact | None:
        """The variant's value for this number, if the answer fits it."""
        task, solve = number.task, self.variant.solve
        try:
            if task.id not in self.solutions:
                self.solutions[task.id] = {}
                self.solutions[task.id] = flat(solve(exactly(task.inputs)))
            y = mp.mpf(self.solutions[task.id][number.label])
            exact = Exact(y, number.exact.floor * abs(y / number.exact.value))
            if number.fits(exact, window):
                return exact
            # The variant may be worse conditioned than the reference. Its derivatives are
            # expensive, so they are taken only for an answer that is close.
            if abs(number.answer.value - y) < 1e-2 * abs(y):
                exact = Exact(y, rounding_floor(relative_slopes(solve, task.inputs)[number.label]))
        except (*NO_VALUE, KeyError):
            return None
        return exact if number.fits(exact, window) else None


def likely_causes(given: Given) -> list[Cause]:
    """List the causes that explain one subject's answers equally well. Right answers have none."""
    if all(abs(a.value - t.reference[k].value) <= _double(t.reference[k]) for t, k, a in given):
        return []
    numbers = sorted(_with_slack(given), key=lambda each: each.task.condition)
    first = given[0][0]
    trials = [_Trial(each) for each in known_variants(first.subject, first.inputs)]
    for window in (_double, _nine_digits):
        if all(each.fits(each.exact, window) for each in numbers):
            return [_rounded(numbers)]
        if causes := _fitting(trials, numbers, window) or _fitted(numbers, window):
            return causes
    if _is_single_precision(numbers):
        return [Cause("single-precision")]
    return _fitting(trials, numbers, _single) or [_unknown(numbers)]


def _double(exact: Exact) -> Real:
    return ROUNDINGS_ALLOWED * exact.rounding


def _nine_digits(exact: Exact) -> Real:
    return exact.allowance(1e-9)


def _single(exact: Exact) -> Real:
    return 16 * _SINGLE * exact.rounding


def _with_slack(given: Given) -> list[_Number]:
    """Trailing zeros are often dropped, so the format is judged from all answers of one output."""
    groups: dict[tuple[str, float], Given] = {}
    for task, label, answer in given:
        groups.setdefault((name_of(label), answer.factor), []).append((task, label, answer))
    numbers = []
    for group in groups.values():
        shown = [answer for _, _, answer in group if answer.printed]
        digits = max((each.digits for each in shown), default=0)
        finest = min((_last_place(each.printed, each.digits) for each in shown), default=0.0)
        for task, label, answer in group:
            place = max(finest, _last_place(answer.printed, digits) if answer.printed else 0.0)
            numbers.append(_Number(task, label, answer, place / 2 * abs(answer.factor)))
    return numbers


def _last_place(value: float, digits: int) -> float:
    return 10.0 ** (int(f"{value:.16e}".partition("e")[2]) - digits + 1)


def _fitting(trials: list[_Trial], numbers: list[_Number], window: Window) -> list[Cause]:
    fitting = [each.variant for each in trials if _fits_clearly(each, numbers, window)]
    return [
        Cause(each.cause, each.place, each.factor, approximate=window is _single)
        for each in fitting
    ]


def _fitted(numbers: list[_Number], window: Window) -> list[Cause]:
    """Fit a free number to the answer that is most clearly wrong, and try it on the others."""
    worst = max(numbers, key=lambda each: abs(each.error) / (each.slack + window(each.exact)))
    seen = Observation(worst.task.inputs, worst.label, worst.answer.value)
    for group in worst.task.subject.fitted_variants(seen):
        trials = [_Trial(each) for each in group]
        exact_there = [each for each in trials if each.exact(worst, window)]
        others = [each for each in numbers if each.task is not worst.task]
        if causes := _fitting(exact_there, others, window):
            return causes
    return []


def _fits_clearly(trial: _Trial, numbers: list[_Number], window: Window) -> bool:
    """Every answer fits the variant, and enough of them lie far from the reference."""
    odds: dict[str, float] = {}
    for number in numbers:
        if window is _single and _beyond_single(number):
            continue
        exact = trial.exact(number, window)
        if exact is None:
            return False
        width = window(exact) + number.slack
        if not number.fits(number.exact, window):
            chance = min(1.0, float(width / abs(number.error)))
            odds[number.task.id] = min(chance, odds.get(number.task.id, 1.0))
    chances = list(odds.values())
    return len(chances) > 1 and min(chances) < 1 / _MARGIN and math.prod(chances) < _CHANCE


def _beyond_single(number: _Number) -> bool:
    """Single precision leaves no digit here, so any answer is to be expected."""
    return bool(_single(number.exact) > abs(number.exact.value) / 10)


def _is_single_precision(numbers: list[_Number]) -> bool:
    """Whether single precision shows. Errors of its size may also come from another constant."""
    usable = [each for each in numbers if not _beyond_single(each)]
    if not all(each.fits(each.exact, _single) for each in usable):
        return False
    return _are_singles(numbers) or _shows_rounded_inputs(numbers)


def _are_singles(numbers: list[_Number]) -> bool:
    """Each answer is a number that single precision can hold, with digits enough to show it."""
    chance = 1.0
    for answer in {each.answer for each in numbers if each.answer.printed}:
        place = _last_place(answer.printed, min(answer.digits, 15))
        if abs(single(mp.mpf(answer.printed)) - answer.printed) > 0.51 * place:
            return False
        chance *= min(1.0, place / math.ldexp(1, math.frexp(answer.printed)[1] - 24))
    return chance < _CHANCE


def _shows_rounded_inputs(numbers: list[_Number]) -> bool:
    """Where conditioning amplifies it, the rounding of the inputs is most of the error."""
    odds: dict[str, float] = {}
    telling = set()
    for each in numbers:
        point = {name: mapped(single, x) for name, x in exactly(each.task.inputs).items()}
        try:
            y = mp.mpf(flat(each.task.subject.solve(point))[each.label])
        except NO_VALUE:
            continue
        blur = each.slack + _SINGLE * ROUNDOFF * abs(y)
        left = abs(each.answer.value - y) + blur
        if 10 * blur < abs(y - each.exact.value):
            telling.add(each.task.id)
        if 10 * left < abs(each.error):
            odds[each.task.id] = float(left / abs(each.error))
    # Among many tasks, a few would fit by luck.
    return len(odds) > max(1, len(telling) / 2) and math.prod(odds.values()) < _CHANCE


def _rounded(numbers: list[_Number]) -> Cause:
    """The answers agree as far as they are printed. That says little if they are mostly zeros."""
    telling = {each.task.id for each in numbers if each.slack < abs(each.exact.value) / 10}
    needed = any(abs(each.error) > _nine_digits(each.exact) for each in numbers)
    exact_as_printed = all(each.fits(each.exact, _double) for each in numbers)
    if len(telling) < 2 or not (needed or exact_as_printed):
        return _unknown(numbers)
    return Cause("few-digits", digits=max(each.answer.digits for each in numbers))


def _unknown(numbers: list[_Number]) -> Cause:
    """No cause, but a constant ratio to the reference is worth telling."""
    best = min(numbers, key=lambda each: (each.slack + _double(each.exact)) / abs(each.exact.value))
    factor = best.answer.value / best.exact.value
    doubt = (best.slack + _double(best.exact)) / abs(best.exact.value)
    steady = all(
        abs(each.answer.value - factor * each.exact.value)
        <= each.slack + abs(factor) * _double(each.exact) + doubt * abs(each.exact.value)
        for each in numbers
    )
    clear = (
        doubt < 1e-2 * min(abs(factor - 1), abs(factor)) and len({n.task.id for n in numbers}) > 2
    )
    return Cause("unknown", factor=float(factor) if steady and clear else None)
