"""The three ways of finding mole fractions: cheng2013's, gao2006's and konopelko2018's."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from gasref.equations import konopelko2018
from gasref.errors import DomainError, FitError
from gasref.messages import Digits, Listed, Message
from gasref.spectroscopy.problem import Problem, solve
from gasref.spectroscopy.spectrum import Floats
from gasref.tracing import note_equation

MOST_ITERATIONS = 200
# A fit has converged when a step changes the spectrum by less than this share of its absorption.
_CONVERGED = 1e-9
# Or when the sum of squares falls by less than this share: the step was far inside the noise.
_SETTLED = 1e-7
_MINPACK_CONVERGED = (1, 2, 3, 4)
# The synthetic calibration set of `cls` lies this close around the estimate.
_CALIBRATION_RANGE = 0.01


@dataclass(frozen=True, eq=False)
class Solution:
    """Each method makes the residual in transmittance orthogonal to its own `weights`."""

    parameters: Floats
    weights: Floats
    iterations: int
    shape_slopes: Floats | None = None


def nonlinear(problem: Problem, start: Floats, stop: float) -> Solution:
    """Minimise cheng2013 (2), the sum of squares in transmittance, by Levenberg–Marquardt."""
    from scipy.optimize import leastsq

    def residual(parameters: Floats) -> Floats:
        return problem.model(parameters) - problem.measured

    found, _, report, _, status = leastsq(
        residual,
        start,
        Dfun=problem.jacobian,
        full_output=True,
        xtol=_CONVERGED,
        ftol=_SETTLED,
        gtol=1e-14,
        maxfev=MOST_ITERATIONS,
    )
    if status not in _MINPACK_CONVERGED:
        raise not_converged()
    return Solution(found, problem.jacobian(found), int(report["njev"]))  # type: ignore[typeddict-item]


def cls(problem: Problem, start: Floats, stop: float) -> Solution:
    """Classical least squares in absorbance, on a calibration set of synthetic spectra.

    Absorbance is linear in the amount only near the set, so the set follows the estimate.
    """
    note_equation("gao2006.8", "fast")
    count = problem.gas_count

    def step(parameters: Floats, measured: Floats) -> tuple[Floats, Floats, bool]:
        amounts, others = parameters[:count], _density_slopes(problem, parameters)
        # A gas that is absent is calibrated over an absorbance too small to be nonlinear.
        spans = _CALIBRATION_RANGE * np.maximum(
            abs(amounts), 0.01 / abs(others).max(axis=0)[:count]
        )
        mixtures = np.vstack([np.zeros(count), np.diag(spans), -np.diag(spans)])
        spectra = [
            _density(problem, problem.with_amounts(parameters, amounts + m)) for m in mixtures
        ]
        response = np.linalg.lstsq(mixtures / spans, np.array(spectra) - spectra[0])[0].T / spans
        design = np.hstack([response, others[:, count:]])
        return parameters + solve(design, measured - spectra[0]), design, False

    return _iterate(problem, start, step)


def scaling(problem: Problem, start: Floats, stop: float) -> Solution:
    """Scale each gas's optical density by konopelko2018 (2), apply (1), and repeat.

    With `stop`, the iteration ends once no mole fraction changes by more than that share.
    """
    count = problem.gas_count

    def step(parameters: Floats, measured: Floats) -> tuple[Floats, Floats, bool]:
        trial, others = parameters[:count], _density_slopes(problem, parameters)[:, count:]
        whole = _density(problem, parameters)
        without = [problem.with_amounts(parameters, trial * row) for row in 1 - np.eye(count)]
        own = np.column_stack([whole - _density(problem, each) for each in without])
        design = np.hstack([own, others])
        changes = solve(design, measured - whole)
        # What is left for one gas once the others, the shift and the baseline are taken out.
        left = (measured - whole - design @ changes)[:, np.newaxis] + own * (1 + changes[:count])
        try:
            scales = konopelko2018.scale_factor(left.T, own.T)
            amounts = konopelko2018.calculated_mole_fraction(scales, trial).magnitude
        except DomainError:
            raise FitError(
                Message("retrieval.scaling_failed", gases=Listed(problem.scene.gases, "or"))
            ) from None
        stopped = bool(np.all(abs(scales.magnitude - 1) <= stop))
        return np.concatenate([amounts, parameters[count:] + changes[count:]]), design, stopped

    # A gas that the first guess missed needs some spectrum to scale.
    faint = 1e-3 / abs(problem.jacobian(start)).max(axis=0)[:count]
    trial = np.where(start[:count] > 0, start[:count], np.minimum(faint, 0.5))
    return _iterate(problem, problem.with_amounts(start, trial), step)


METHODS = {"nonlinear": nonlinear, "cls": cls, "scaling": scaling}


def _iterate(
    problem: Problem,
    parameters: Floats,
    step: Callable[[Floats, Floats], tuple[Floats, Floats, bool]],
) -> Solution:
    measured = _optical_density(problem.measured)
    negligible = _CONVERGED * max(float(np.linalg.norm(measured)), 1e-3)
    for iteration in range(1, MOST_ITERATIONS + 1):
        before = _density(problem, parameters)
        parameters, design, stopped = step(parameters, measured)
        if abs(problem.split(parameters)[1]) > problem.shift_limit:
            raise shift_out_of_range(problem)
        if stopped or np.linalg.norm(_density(problem, parameters) - before) < negligible:
            weights = design / problem.model(parameters)[:, np.newaxis]
            return Solution(parameters, weights, iteration)
    raise not_converged()


def _density(problem: Problem, parameters: Floats) -> Floats:
    return _optical_density(problem.model(parameters))


def _optical_density(transmittance: Floats) -> Floats:
    if not np.all(transmittance > 0):
        raise FitError(Message("retrieval.black"))
    return np.asarray(konopelko2018.optical_density(transmittance).magnitude, dtype=float)


def _density_slopes(problem: Problem, parameters: Floats) -> Floats:
    return -problem.jacobian(parameters) / (math.log(10) * problem.model(parameters)[:, np.newaxis])


def not_converged() -> FitError:
    return FitError(Message("retrieval.not_converged", steps=MOST_ITERATIONS))


def shift_out_of_range(problem: Problem) -> FitError:
    return FitError(Message("retrieval.shift_at_limit", limit=Digits(problem.shift_limit, ".3g")))
