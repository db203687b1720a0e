"""What the structure of a residual says of the error of each fitted parameter.

Two kinds of structure are sought. A *pattern* is what one wrong setting leaves, such as the line
shape; fitting it would move the result, and that move is not applied. What then remains may be
larger on the lines of some gas than between them; each such line is taken to err on its own.
Both count only as far as noise could not have made them.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.ndimage import gaussian_filter1d
from scipy.optimize import nnls

from gasref.spectroscopy.fit_uncertainty import variance_inflation
from gasref.spectroscopy.problem import Problem, unit_columns
from gasref.spectroscopy.spectrum import Floats

# Structure counts beyond this many of the standard deviations that noise gives its estimate.
_SIGNIFICANT = 4
# An input explains a pattern up to this many of its standard uncertainties.
_PLAUSIBLE = 3
# In transmittance: the model's own rounding.
ROUNDING = 1e-6
# A pattern is dropped if the fitted parameters mimic all but this share of it.
_DISTINCT = 2e-3
_FURTHER_BASELINE_TERMS = 3
# The line shape is also tried alone if it leaves under this share of the sum of squares.
_LEFT_BY_A_PLAIN_CAUSE = 0.1


class Pattern(NamedTuple):
    """The change of the spectrum with one setting, whose standard uncertainty is `u`.

    `gas` is the one whose lines it reshapes, for a pattern of the line shape.
    """

    cause: str
    slope: Floats
    u: float = 0.0
    gas: str | None = None


@dataclass(frozen=True, eq=False)
class Misfit:
    """Each array has a value for each row of the gains.

    Attributes:
        u: The standard uncertainty.
        size: The error that the structure points to.
        moves: By cause, its part of that error.
        left: By cause, the share of the sum of squares that it cannot explain alone.
    """

    u: Floats
    size: Floats
    moves: Mapping[str, Floats]
    left: Mapping[str, float]


def instrument_patterns(
    problem: Problem, parameters: Floats, signatures: Mapping[str, Floats]
) -> Iterator[Pattern]:
    """What a wrong line shape, wavenumber scale or baseline leaves.

    Each gas has its own patterns of the line shape, so that a fault in the lines of one is not
    blamed on the lines of all.
    """
    x, fitted = problem.wavenumbers, problem.model(parameters)
    across = (2 * x - x[0] - x[-1]) / (x[-1] - x[0])
    stride = problem.spacing * max(1, round(problem.resolution / 2 / problem.spacing))
    total = sum(abs(each) for each in signatures.values()) + 1e-300
    for gas, signature in signatures.items():
        own = (problem.baseline(parameters) - fitted) * abs(signature) / total
        # A small change of the line shape mixes each point with its neighbours.
        for offset in (-2, -1, 1, 2):
            yield Pattern("line_shape", np.interp(x + offset * stride, x, own) - own, gas=gas)
    yield Pattern("line_shape", across * np.gradient(fitted, x))
    terms = problem.basis.shape[1]
    polynomials = np.polynomial.legendre.legvander(across, terms + _FURTHER_BASELINE_TERMS - 1)
    for polynomial in polynomials.T[terms:]:
        yield Pattern("baseline", polynomial * fitted)


def misfit_of(
    problem: Problem,
    jacobian: Floats,
    gains: Floats,
    residual: Floats,
    patterns: Sequence[Pattern],
    signatures: Sequence[Floats],
) -> Misfit:
    """`signatures` are the changes of the spectrum with the relative amount of each gas."""
    joint = _misfit(problem, jacobian, gains, residual, patterns, signatures)
    if joint.left.get("line_shape", 1) > _LEFT_BY_A_PLAIN_CAUSE:
        return joint
    # Over few lines the causes mimic each other, and together none of them is significant.
    own = [each for each in patterns if each.cause == "line_shape"]
    alone = _misfit(problem, jacobian, gains, residual, own, signatures)
    unseen = joint.u == 0
    u, size = np.where(unseen, alone.u, joint.u), np.where(unseen, alone.size, joint.size)
    return replace(joint, u=u, size=size)


def _misfit(
    problem: Problem,
    jacobian: Floats,
    gains: Floats,
    residual: Floats,
    patterns: Sequence[Pattern],
    signatures: Sequence[Floats],
) -> Misfit:
    slopes, lengths = unit_columns(np.column_stack([each.slope for each in patterns]))
    fitted = np.linalg.qr(unit_columns(jacobian)[0]).Q
    own = slopes - fitted @ (fitted.T @ slopes)
    distinct = np.flatnonzero(np.linalg.norm(own, axis=0) > _DISTINCT)
    slopes, own, lengths = slopes[:, distinct], own[:, distinct], lengths[distinct]
    patterns = [patterns[at] for at in distinct.tolist()]
    freedom = len(residual) - jacobian.shape[1] - len(patterns)
    if not patterns or freedom < 2 * len(patterns):
        return Misfit(np.zeros(len(gains)), np.zeros(len(gains)), {}, {})

    residual = residual - fitted @ (fitted.T @ residual)
    estimators = np.linalg.pinv(own, rcond=1e-6)
    sizes = estimators @ residual
    rest = residual - own @ sizes
    scatter = max(float(rest @ rest) / freedom, ROUNDING**2)

    def variance(weights: Floats) -> float:
        return scatter * float(weights @ weights) * variance_inflation(problem, weights, rest)

    # A pattern that its input's uncertainty explains is in the budget already.
    unexplained = np.array(
        [
            not each.u or size**2 > _PLAUSIBLE**2 * ((each.u * length) ** 2 + variance(estimator))
            for each, size, length, estimator in zip(
                patterns, sizes, lengths, estimators, strict=True
            )
        ]
    )
    effects = gains @ slopes * unexplained

    def squared_move(effect: Floats) -> float:
        weights = effect @ estimators
        return max(0.0, float(weights @ residual) ** 2 - _SIGNIFICANT**2 * variance(weights))

    owners = [*problem.scene.gases, *[""] * (len(gains) - problem.gas_count)]
    is_own = np.array([[each.gas == owner for each in patterns] for owner in owners])
    reshaped = np.array([squared_move(each) for each in effects * is_own])
    variances = np.array([squared_move(each) for each in effects * ~is_own])
    for errors in _line_errors(problem, rest, signatures):
        # The noise already holds these errors, as if they were spread over the window.
        counted = [variance(row) * np.mean(errors**2) / scatter for row in gains]
        variances += np.maximum(_variance_by_lines(gains, errors) - counted, 0)
    causes = np.array([each.cause for each in patterns])
    return Misfit(
        # Any error in a gas's lines can pass for their shape, so this move is only a bound.
        u=np.sqrt(variances + reshaped / 3),
        size=np.sqrt(variances + reshaped),
        moves={cause: effects @ (sizes * (causes == cause)) for cause in causes.tolist()},
        left=_left_by_cause(patterns, own, residual),
    )


def _line_errors(problem: Problem, rest: Floats, signatures: Sequence[Floats]) -> Iterator[Floats]:
    """For each gas on whose lines the residual is larger, its standard deviation at each point."""
    squares = rest**2
    if squares.mean() < ROUNDING**2:
        return
    design, _ = unit_columns(np.column_stack([np.ones_like(rest), *np.square(signatures)]))
    sizes = nnls(design, squares)[0]
    estimators = np.linalg.pinv(design, rcond=1e-6)
    for size, column, estimator in zip(sizes[1:], design.T[1:], estimators[1:], strict=True):
        # The square of normal noise has twice the square of its mean as its variance.
        by_noise = 2 * squares.mean() ** 2 * (estimator @ estimator)
        by_noise *= variance_inflation(problem, estimator, squares - squares.mean())
        if (excess := size**2 - _SIGNIFICANT**2 * by_noise) > 0:
            yield np.sqrt(np.sqrt(excess) * column)


def _variance_by_lines(gains: Floats, errors: Floats) -> Floats:
    """The variance of each parameter, for errors that are common to the points of one line."""
    # For a Gaussian line this is 2.8 of its standard deviations, in points.
    reach = 2 * np.linalg.norm(errors) / (np.linalg.norm(np.diff(errors)) or 1)
    reach = min(reach, len(errors))
    parts = gains * errors
    nearby = gaussian_filter1d(parts, reach, mode="constant") * reach * np.sqrt(2 * np.pi)
    return np.asarray(np.sum(parts * nearby, axis=1))


def _left_by_cause(patterns: Sequence[Pattern], own: Floats, residual: Floats) -> dict[str, float]:
    left, total = {}, float(residual @ residual) or 1.0
    for cause in dict.fromkeys(each.cause for each in patterns):
        design = own[:, [each.cause == cause for each in patterns]]
        sizes = np.linalg.lstsq(design.T @ design, residual @ design)[0]
        left[cause] = 1 - float(residual @ design @ sizes) / total
    return left
