"""Names the likely cause of wrong answers, where one fault explains them clearly best."""

import math
from dataclasses import dataclass, replace
from typing import Any

from gasref.crosscheck.agreement import (
    CHANCE,
    SINGLE,
    Given,
    Number,
    Trial,
    Window,
    beyond_single,
    feasible,
    fits_clearly,
    in_double,
    in_nine_digits,
    in_single,
    last_place,
    with_slack,
)
from gasref.crosscheck.changed_constants import FittedConstant, factor_chance, fitted_constants
from gasref.crosscheck.numbers import ROUNDOFF, exactly, flat, mapped
from gasref.crosscheck.subject import NO_VALUE, Variant
from gasref.crosscheck.variants import known_variants, single
from gasref_oracle.precision import mp

# The answers must fix the size of a fault to this share of it. Otherwise an unknown fault of
# about that size would do as well.
_SHARP = 0.1
# One explanation is clearly better than another if a chance fit of it is so much rarer.
_CLEARLY = 10
# The most that the odds may be of so short a constant fitting by chance.
_SHORT = 0.01
# A longer constant is no likely value, and is not offered.
_MOST_DIGITS_OFFERED = 6


@dataclass(frozen=True)
class Cause:
    """A fault that explains the answers. One that is `approximate` fits to about six digits.

    The cause `undecided` names none. Its `candidates` fit, but not clearly better than the rest.
    """

    cause: str
    place: str = ""
    factor: float | None = None
    digits: int | None = None
    approximate: bool = False
    candidates: tuple["Cause", ...] = ()
    variant: Variant | None = None

    @staticmethod
    def of(variant: Variant) -> "Cause":
        return Cause(variant.cause, variant.place, variant.factor, variant=variant)

    def row(self) -> dict[str, Any]:
        row = {k: x for k, x in vars(self).items() if k not in ("candidates", "variant")}
        return row | ({"candidates": [x.row() for x in self.candidates]} if self.candidates else {})


def likely_causes(given: Given) -> list[Cause]:
    """List the causes that explain one subject's answers equally well. Right answers have none."""
    if all(abs(a.value - t.reference[k].value) <= in_double(t.reference[k]) for t, k, a in given):
        return []
    numbers = sorted(with_slack(given), key=lambda each: each.task.condition)
    first = given[0][0]
    trials = [Trial(each) for each in known_variants(first.subject, first.inputs)]
    for window in (in_double, in_nine_digits):
        if all(each.fits(each.exact, window) for each in numbers):
            return [_rounded(numbers)]
        constants = fitted_constants(numbers, window)
        if causes := _best_variants(trials, constants, numbers, window):
            return causes
        if causes := _best_constants(constants, numbers, window):
            return causes
    if _is_single_precision(numbers):
        return [Cause("single-precision")]
    if causes := _best_variants(trials, [], numbers, in_single):
        return [replace(each, approximate=True) for each in causes]
    return [_undecided([Cause("truncated")], numbers) if _are_cut(numbers) else _unknown(numbers)]


def _best_variants(
    trials: list[Trial], constants: list[FittedConstant], numbers: list[Number], window: Window
) -> list[Cause]:
    """Variants that give the very same numbers are one explanation. Any other is a rival."""
    fitting = [
        each
        for each in trials
        if fits_clearly(each, numbers, window) and not _any_factor_fits(each, numbers, window)
    ]
    if not fitting:
        return []
    usable = [each for each in numbers if window is not in_single or not beyond_single(each)]
    leaders = [each for each in fitting if each.variant.cause == fitting[0].variant.cause]
    doubt = _doubt_of_size(fitting[0], usable, window)
    close = [each.trial for each in constants if each.chance < min(_SHORT, _CLEARLY * doubt)]
    rivals = [x for x in fitting + close if not any(_alike(x, y, usable) for y in leaders)]
    if rivals or doubt > _SHARP:
        offered = fitting + [each for each in close if each in rivals]
        return [_undecided([Cause.of(each.variant) for each in offered], numbers)]
    return [Cause.of(each.variant) for each in fitting]


def _any_factor_fits(trial: Trial, numbers: list[Number], window: Window) -> bool:
    """A huge or a tiny factor can switch a term off, and so mimic a term that is left out."""
    return any(fits_clearly(Trial(Variant("", x)), numbers, window) for x in trial.variant.nudged)


def _doubt_of_size(trial: Trial, numbers: list[Number], window: Window) -> float:
    """By what share the variant's effect could be larger or smaller, and still fit."""
    lines = ((x, x.exact.value, trial.value(x) - x.exact.value) for x in numbers)
    # No range at all is left where the variant fits only by its own, worse conditioning.
    low, high = feasible(lines, window) or (1, 1)
    return float(high - low)


def _alike(one: Trial, other: Trial, numbers: list[Number]) -> bool:
    return all(
        abs(one.value(x) - other.value(x)) <= in_double(x.beside(other.value(x))) for x in numbers
    )


def _best_constants(
    constants: list[FittedConstant], numbers: list[Number], window: Window
) -> list[Cause]:
    """Any constant of a product can mimic a steady factor. Only a short value tells which it is."""
    if not constants:
        return []
    best = min(constants, key=lambda each: each.chance)
    if best.chance < _SHORT:
        constants = [each for each in constants if each.chance < _CLEARLY * best.chance]
    as_a_factor = factor_chance(numbers, window)
    stands_out = as_a_factor is None or best.chance < min(_SHORT, as_a_factor / _CLEARLY)
    if stands_out and best.doubt <= _SHARP:
        return [Cause.of(each.trial.variant) for each in constants]
    offered = [
        Cause.of(each.trial.variant)
        for each in constants
        if each.digits <= _MOST_DIGITS_OFFERED and each.chance < _CLEARLY * (as_a_factor or 1)
    ]
    return [_undecided(offered, numbers)] if offered else []


def _undecided(candidates: list[Cause], numbers: list[Number]) -> Cause:
    return Cause("undecided", factor=_unknown(numbers).factor, candidates=tuple(candidates))


def _are_cut(numbers: list[Number]) -> bool:
    """Whether dropping the further digits, in place of rounding, gives every answer."""
    return all(
        -in_double(x.exact) <= -x.error * mp.sign(x.exact.value) <= 2 * x.slack + in_double(x.exact)
        for x in numbers
    )


def _is_single_precision(numbers: list[Number]) -> bool:
    """Whether single precision shows. Errors of its size may also come from another constant."""
    usable = [each for each in numbers if not beyond_single(each)]
    if not all(each.fits(each.exact, in_single) for each in usable):
        return False
    return _are_singles(numbers) or _shows_rounded_inputs(numbers)


def _are_singles(numbers: list[Number]) -> bool:
    """Each answer is a number that single precision can hold, with digits enough to show it."""
    chance = 1.0
    for answer in {each.answer for each in numbers if each.answer.printed}:
        place = last_place(answer.printed, min(answer.digits, 15))
        if abs(single(mp.mpf(answer.printed)) - answer.printed) > 0.51 * place:
            return False
        chance *= min(1.0, place / math.ldexp(1, math.frexp(answer.printed)[1] - 24))
    return chance < CHANCE


def _shows_rounded_inputs(numbers: list[Number]) -> bool:
    """Where conditioning amplifies it, the rounding of the inputs is most of the error."""
    odds: dict[str, float] = {}
    telling = set()
    for each in numbers:
        point = {name: mapped(single, x) for name, x in exactly(each.task.inputs).items()}
        try:
            y = mp.mpf(flat(each.task.subject.solve(point))[each.label])
        except NO_VALUE:
            continue
        blur = each.slack + SINGLE * ROUNDOFF * abs(y)
        left = abs(each.answer.value - y) + blur
        if 10 * blur < abs(y - each.exact.value):
            telling.add(each.task.id)
        if 10 * left < abs(each.error):
            odds[each.task.id] = float(left / abs(each.error))
    # Among many tasks, a few would fit by luck.
    return len(odds) > max(1, len(telling) / 2) and math.prod(odds.values()) < CHANCE


def _rounded(numbers: list[Number]) -> Cause:
    """The answers agree as far as they are printed. That says little if they are mostly zeros."""
    telling = {each.task.id for each in numbers if each.slack < abs(each.exact.value) / 10}
    needed = any(abs(each.error) > in_nine_digits(each.exact) for each in numbers)
    exact_as_printed = all(each.fits(each.exact, in_double) for each in numbers)
    if len(telling) < 2 or not (needed or exact_as_printed):
        return _unknown(numbers)
    return Cause("few-digits", digits=max(each.answer.digits for each in numbers))


def _unknown(numbers: list[Number]) -> Cause:
    """No cause, but a constant ratio to the reference is worth telling."""
    best = min(
        numbers, key=lambda each: (each.slack + in_double(each.exact)) / abs(each.exact.value)
    )
    factor = best.answer.value / best.exact.value
    doubt = (best.slack + in_double(best.exact)) / abs(best.exact.value)
    steady = all(
        abs(each.answer.value - factor * each.exact.value)
        <= each.slack + abs(factor) * in_double(each.exact) + doubt * abs(each.exact.value)
        for each in numbers
    )
    clear = (
        doubt < 1e-2 * min(abs(factor - 1), abs(factor)) and len({n.task.id for n in numbers}) > 2
    )
    return Cause("unknown", factor=float(factor) if steady and clear else None)
