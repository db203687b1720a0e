"""Looks at a finished fit for signs that its number should not be trusted."""

import numpy as np

from gasref.errors import FitError, warn
from gasref.messages import Digits, Message
from gasref.spectroscopy.fit_uncertainty import variance_inflation
from gasref.spectroscopy.problem import Problem, solve
from gasref.spectroscopy.spectrum import Floats

# Structure counts if it explains this many noise variances, and this share of the gas's spectrum.
_SIGNIFICANT = 40
_NOTICEABLE = 0.01
# A residual smaller than this, in all, is the model's own rounding.
_ROUNDING = 1e-6
# The standard deviation of normal noise over its median absolute deviation.
_NORMAL_SPREAD = 1.4826
_PEAKED = 2.0
_FAR_BELOW_ZERO = 5


def check_amounts(gases: list[str], amounts: Floats, noises: Floats) -> None:
    for gas, amount, u in zip(gases, amounts, noises, strict=True):
        if amount - _FAR_BELOW_ZERO * u > 1:
            raise FitError(Message("retrieval.above_one", gas=gas, amount=Digits(amount, ".3g")))
    # Rounding in a noise-free blank is not a finding.
    negative = amounts < -np.maximum(_FAR_BELOW_ZERO * noises, 1e-15)
    if negative.all():
        raise FitError(Message("retrieval.all_negative"))
    for gas in np.array(gases)[negative]:
        warn(Message("retrieval.negative", gas=str(gas)))


def check_residual(problem: Problem, parameters: Floats, residual: Floats) -> None:
    jacobian = problem.jacobian(parameters)
    signatures = jacobian[:, : problem.gas_count] * parameters[: problem.gas_count]
    for gas, signature in zip(problem.scene.gases, signatures.T, strict=True):
        if (share := _own_structure(problem, signature, jacobian, residual)) > _NOTICEABLE:
            percent = round(100 * share)
            warn(Message("retrieval.residual.structure", gas=gas, percent=percent))
    # Noise is spread evenly, while the lines of a missing gas make a few points stand out.
    typical = _NORMAL_SPREAD * np.median(abs(residual - np.median(residual)))
    size = np.linalg.norm(residual)
    large = size > max(10 * _NOTICEABLE * np.linalg.norm(signatures.sum(axis=1)), _ROUNDING)
    if large and len(residual) >= 30 and size > _PEAKED * typical * len(residual) ** 0.5:
        warn(Message("retrieval.residual.peaks"))
    level = float(np.mean(problem.baseline(parameters)))
    if not 0.5 < level < 2:
        warn(Message("retrieval.baseline_level", level=Digits(level, ".3g")))


def _own_structure(
    problem: Problem, signature: Floats, jacobian: Floats, residual: Floats
) -> float:
    """The part of the residual that a wrong shape of a gas's spectrum explains, relative to it."""
    x = problem.wavenumbers
    across = (2 * x - x[0] - x[-1]) / (x[-1] - x[0])
    # The wrong temperature bends the envelope of the band. The wrong pressure or line shape
    # changes the widths, and with them the saturation.
    shapes = [signature * across**power for power in (1, 2, 3, 4)]
    shapes += [np.gradient(np.gradient(signature, x), x), signature**2]
    freedom = len(x) - jacobian.shape[1] - len(shapes)
    if freedom < len(shapes):
        return 0.0
    designs = jacobian, np.column_stack([jacobian, *shapes])
    before, after = (residual - each @ solve(each, residual) for each in designs)
    explained = before - after
    variance = after @ after / freedom * variance_inflation(problem, explained, after)
    if explained @ explained <= max(_SIGNIFICANT * variance, _ROUNDING**2):
        return 0.0
    return float(np.linalg.norm(explained) / np.linalg.norm(signature))
