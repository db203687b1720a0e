"""Finds the values that a subject's constants would need, to give a program's answers."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

from gasref.crosscheck.agreement import Number, Trial, Window, feasible, fits_clearly, last_place
from gasref.crosscheck.by_hand import CONSTANTS
from gasref.crosscheck.numbers import MOST_DIGITS, Values, exactly, flat, name_of
from gasref.crosscheck.subject import NO_VALUE, Constant, Subject, Variant
from gasref_oracle.precision import Real, mp, real

_SECANT_STEPS = 12
_STEP = real("1e-20")


@dataclass(frozen=True)
class FittedConstant:
    """The shortest value of one constant that fits every answer.

    Attributes:
        digits: The significant digits of that value.
        chance: The odds that the range which fits holds so short a number by chance.
        doubt: The width of that range, as a share of the change or of the value itself.
    """

    trial: Trial
    digits: int
    chance: float
    doubt: float


def fitted_constants(numbers: list[Number], window: Window) -> list[FittedConstant]:
    """Fit each constant to the answer that is most clearly wrong, and try it on the others."""
    worst = _worst(numbers, window)
    others = [each for each in numbers if each.task is not worst.task]
    found = []
    for constant in [*worst.task.subject.free_constants(), *_fixed_inputs(numbers)]:
        try:
            fitted = _fitted(constant, worst, numbers, window)
        except (*NO_VALUE, KeyError):
            continue
        if fitted and fits_clearly(fitted.trial, others, window):
            found.append(fitted)
    return found


def factor_chance(numbers: list[Number], window: Window) -> float | None:
    """If some output is off by a steady factor, the odds of so short a factor or divisor."""
    chances = []
    for name in {name_of(each.label) for each in numbers}:
        lines = ((x, 0, x.exact.value) for x in numbers if name_of(x.label) == name)
        low, high = feasible(lines, window) or (1, 1)
        if low * high > 0 and not low <= 1 <= high:
            chances += [_shortest(low, high)[2], _shortest(1 / high, 1 / low)[2]]
    return min(chances, default=None)


def _worst(numbers: list[Number], window: Window) -> Number:
    return max(numbers, key=lambda each: abs(each.error) / (each.slack + window(each.exact)))


def _fixed_inputs(numbers: list[Number]) -> Iterator[Constant]:
    """A program may have its own value for what is the same in every task."""
    task = numbers[0].task
    for name in (each for each in task.inputs if each in CONSTANTS):
        if all(each.task.inputs[name] == task.inputs[name] for each in numbers):
            yield Constant(name, real(task.inputs[name]), partial(_with_input, task.subject, name))


def _with_input(subject: Subject, name: str, value: Real, point: Values) -> Values:
    return subject.solve(point | {name: value})


def _fitted(
    constant: Constant, worst: Number, numbers: list[Number], window: Window
) -> FittedConstant | None:
    def trial(value: Real, place: str = "") -> Trial:
        return Trial(Variant("changed-constant", partial(constant.solve, value), place))

    if (root := _root(constant, worst)) is None:
        return None
    at, beside = trial(root), trial(root * (1 + _STEP))
    lines = ((x, at.value(x), (beside.value(x) - at.value(x)) / _STEP) for x in numbers)
    shares = feasible(lines, window)
    if shares is None or shares[1] - shares[0] > 1:
        return None
    low, high = sorted(root * (1 + each) for each in shares)
    text, digits, chance = _shortest(low, high)
    doubt = float((high - low) / min(abs(root), abs(root - constant.value)))
    return FittedConstant(trial(real(text), f"{constant.place} → {text}"), digits, chance, doubt)


def _shortest(low: Real, high: Real) -> tuple[str, int, float]:
    """Return the shortest decimal in a range, its digits, and the odds that there is one."""
    for digits in range(1, MOST_DIGITS + 1):
        text = mp.nstr((low + high) / 2, digits, max_fixed=9).replace(".0e", "e").removesuffix(".0")
        if low <= real(text) <= high:
            return text, digits, min(1.0, float(high - low) / last_place(float(text), digits))
    return text, MOST_DIGITS, 1.0


def _root(constant: Constant, number: Number) -> Real | None:
    """The secant method on logarithms, in which a factor or a divisor is linear."""

    def misfit(x: Real) -> Real:
        solution = constant.solve(constant.value * mp.exp(x), exactly(number.task.inputs))
        ratio = flat(solution)[number.label] / number.answer.value
        return mp.ln(ratio) if ratio > 0 else ratio - 1

    (x0, y0), x1 = (mp.mpf(0), misfit(0)), mp.mpf("1e-6")
    for _ in range(_SECANT_STEPS):
        if abs(y1 := misfit(x1)) < _STEP:
            return constant.value * mp.exp(x1)
        x0, y0, x1 = x1, y1, x1 - y1 * (x1 - x0) / (y1 - y0)
        if abs(x1) > 50:
            break
    return None
