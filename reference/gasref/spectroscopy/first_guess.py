"""Where a fit starts. The sum of squares has false minima, in the shift and in the amounts."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from gasref.errors import warn
from gasref.messages import Message
from gasref.spectroscopy.problem import Problem, solve
from gasref.spectroscopy.scene import rounded
from gasref.spectroscopy.spectrum import Floats

# A gas counts as seen where it lowers the sum of squares by this many variances.
_SEEN = 36
# The weak-line limit is not trusted in a spectrum this dark, or if it leaves this share.
_DARK, _UNFITTED = 0.5, 0.3
# A spectrum that swings by more than this is searched for gas even if weak lines do not fit it.
_SWING = 0.02
_LADDER = rounded(10 ** np.arange(-12, 0.1, 0.5))
_MOST_REFINEMENTS = 8
# Quick steps have settled when one changes the absorption by less than this share.
_SETTLED = 0.1
# Steps that leave less than this share of the sum of squares have found the true minimum.
_FITTED = 0.02


class _Guess(NamedTuple):
    misfit: float
    shift: float
    amounts: Floats
    baseline: Floats


def first_guess(problem: Problem, *, quick: bool = False) -> tuple[Problem, Floats]:
    """The parameters to start from, and the problem, whose shift is held if nothing absorbs.

    A `quick` start is further from the minimum, and takes fewer spectra.
    """
    guess = _best(_weak_lines(problem, shift) for shift in _shifts(problem))
    bare, _ = _with_baseline(problem, np.ones_like(problem.measured))
    seen = bare - guess.misfit > _SEEN * guess.misfit / len(problem.measured)
    doubtful = guess.misfit > _UNFITTED * bare or not guess.amounts.all()
    if problem.measured.mean() < _DARK or (
        doubtful and (seen or np.ptp(problem.measured) > _SWING)
    ):
        if quick:
            # Where lines are merely saturated, a few steps lead up from the weak-line limit.
            start, left = _refined(problem, _parameters(problem, guess), quick=True)
            if left < _FITTED * bare:
                return problem, start
        for gas in range(problem.gas_count):
            guess = _best(_ladder(problem, guess.amounts, gas, bare))
        seen = seen or guess.misfit < _UNFITTED * bare
    if problem.shift_limit and seen:
        return problem, _refined(problem, _parameters(problem, guess), quick=quick)[0]
    if problem.shift_limit:
        _warn_of_held_shift()
    return replace(problem, shift_limit=0.0), np.concatenate([guess.amounts, guess.baseline])


def _parameters(problem: Problem, guess: _Guess) -> Floats:
    shift = [guess.shift] if problem.shift_limit else []
    return np.concatenate([guess.amounts, shift, guess.baseline])


def _refined(problem: Problem, start: Floats, *, quick: bool) -> tuple[Floats, float]:
    """Gauss–Newton steps from rounded amounts, whose spectra a series calculates only once.

    Returns the parameters, and the sum of squares that they leave if the steps have settled.
    """
    best, least, count = start, np.inf, problem.gas_count
    for _ in range(_MOST_REFINEMENTS):
        trial = problem.with_amounts(start, rounded(start[:count]))
        settled = least < np.inf and np.array_equal(trial[:count], best[:count])
        residual = problem.measured - problem.model(trial)
        if not residual @ residual < least:
            break
        best, least = trial, float(residual @ residual)
        slopes = problem.jacobian(trial)
        step = solve(slopes, residual)
        amounts, shift, _ = problem.split(trial + step)
        if (
            abs(shift) > problem.shift_limit
            or np.any(amounts > 1)
            or (amounts.min() < 0 and not quick)
        ):
            break
        start = problem.with_amounts(trial + step, np.maximum(amounts, 0))
        absorbed = np.linalg.norm(slopes[:, :count] @ trial[:count])
        if settled or (quick and np.linalg.norm(slopes @ step) < _SETTLED * absorbed):
            return start, float(np.sum((residual - slopes @ step) ** 2))
    return best, np.inf


def _shifts(problem: Problem) -> list[float]:
    step = problem.resolution / 4
    reach = int(0.9 * problem.shift_limit / step)
    return [step * count for count in range(-reach, reach + 1)]


def _best(guesses: Iterable[_Guess]) -> _Guess:
    return min(guesses, key=lambda guess: (guess.misfit, abs(guess.shift)))


def _weak_lines(problem: Problem, shift: float) -> _Guess:
    view, x = problem.scene.weak_line_limit, problem.wavenumbers
    known = view.transmittance(x, shift)
    design = np.hstack([view.slopes(x, shift), problem.basis * known[:, np.newaxis]])
    solution = _solve_roughly(design, problem.measured - known)
    misfit = float(np.sum((problem.measured - known - design @ solution) ** 2))
    amounts, baseline = np.split(solution, [problem.gas_count])
    level = 1 + baseline[0] if len(baseline) else 1
    amounts = np.clip(amounts / level, 0, 0.5) if level > 0 else np.zeros_like(amounts)
    return _Guess(misfit, shift, amounts, baseline)


def _ladder(problem: Problem, amounts: Floats, gas: int, bare: float) -> Iterator[_Guess]:
    """Raise one gas in steps of half a decade, from faint until it absorbs far too much."""
    x, measured = problem.wavenumbers, problem.measured
    depth_per_amount = np.abs(problem.scene.weak_line_limit.slopes(x, 0)[:, gas]).max()
    faintest = np.ptp(measured) / 10
    amounts = rounded(amounts)
    for rung in (amounts[gas], *_LADDER[faintest < _LADDER * depth_per_amount]):
        trial = np.where(np.arange(len(amounts)) == gas, rung, amounts)
        view = problem.scene.at(trial)
        for shift in _shifts(problem):
            misfit, baseline = _with_baseline(problem, view.transmittance(x, shift))
            yield _Guess(misfit, shift, trial, baseline)
        too_dark = view.transmittance(x, 0).mean() < measured.mean() / 2
        if rung > amounts[gas] and (too_dark or misfit > 10 * bare):
            return


def _warn_of_held_shift() -> None:
    warn(Message("retrieval.shift_held"))


def _with_baseline(problem: Problem, gas: Floats) -> tuple[float, Floats]:
    """The misfit that the best baseline leaves, and its coefficients."""
    design = problem.basis * gas[:, np.newaxis]
    coefficients = _solve_roughly(design, problem.measured - gas)
    return float(np.sum((problem.measured - gas - design @ coefficients) ** 2)), coefficients


def _solve_roughly(design: Floats, values: Floats) -> Floats:
    """By the normal equations, which lose digits that a guess does not need."""
    normal = design.T @ design
    lengths = np.sqrt(normal.diagonal()) + 1e-150
    scaled = np.linalg.lstsq(normal / lengths / lengths[:, np.newaxis], values @ design / lengths)
    return np.asarray(scaled[0] / lengths)
