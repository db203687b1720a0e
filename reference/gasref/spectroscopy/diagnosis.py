"""Looks at a finished fit for signs that its number should not be trusted."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from gasref.errors import FitError, warn
from gasref.messages import Digits, Listed, Message
from gasref.spectroscopy.lines import LineList
from gasref.spectroscopy.misfit import ROUNDING, Misfit
from gasref.spectroscopy.problem import Problem
from gasref.spectroscopy.spectrum import Floats

# A misfit matters if the rest of the budget, expanded by this factor, would not have covered it.
_COVERAGE_FACTOR = 2
# Peaks that the model lacks matter if they reach this share of the gases' spectrum.
_NOTICEABLE = 0.1
# The standard deviation of normal noise over its median absolute deviation.
_NORMAL_SPREAD = 1.4826
_PEAKED = 2.0
_FEWEST_POINTS = 30
_FAR_BELOW_ZERO = 5
# A cause suffices if it explains this share of the sum of squares.
_EXPLAINED = 0.5
# The line shape has the most freedom and can mimic the widths, so it must do better by this much.
_HANDICAP = {"line_shape": 1.5}
# A list ends in the window if it has no line for this many cm⁻¹ beyond it.
_GAP = 100.0
# It is cut short if a line within so many cm⁻¹ of its end has this share of the strongest one.
_EDGE, _STILL_STRONG = 10.0, 0.01


class LineEnds(NamedTuple):
    """Where a list breaks off in the middle of a band, in cm⁻¹; infinite where it does not."""

    low: float
    high: float
    span: tuple[float, float]

    @staticmethod
    def of(lines: LineList, low: float, high: float) -> "LineEnds":
        near = lines.select((lines.centre > low - _GAP) & (lines.centre < high + _GAP))
        strong = near.centre[near.intensity >= _STILL_STRONG * near.intensity.max()]
        first, last = float(near.centre.min()), float(near.centre.max())
        return LineEnds(
            first if strong.min() < first + _EDGE else -np.inf,
            last if strong.max() > last - _EDGE else np.inf,
            (first, last),
        )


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


def check_fit(
    problem: Problem,
    parameters: Floats,
    misfit: Misfit,
    budgeted: Floats,
    signatures: Mapping[str, Floats],
    line_ends: Mapping[str, LineEnds],
) -> None:
    """`budgeted` is each gas's standard uncertainty without the misfit."""
    residual = problem.measured - problem.model(parameters)
    level = float(np.mean(problem.baseline(parameters)))
    if not 0.5 < level < 2:
        warn(Message("retrieval.baseline_level", level=Digits(level, ".3g")))
    cut = {
        gas: ends.span
        for gas, ends in line_ends.items()
        if _absorbs_beyond(problem, residual, ends, signatures[gas])
    }
    for gas, span in cut.items():
        low, high = (Digits(end, ".1f") for end in span)
        warn(Message("retrieval.residual.list_too_short", gas=gas, low=low, high=high))
    if cut:
        return
    excess = misfit.size[: len(budgeted)] / (_COVERAGE_FACTOR * budgeted + 1e-300)
    matters = [gas for gas, each in zip(problem.scene.gases, excess, strict=True) if each > 1]
    alone = _sufficient_cause(misfit)
    if _has_peaks(residual, sum(signatures.values())) and not alone:
        warn(Message("retrieval.residual.peaks"))
    elif matters:
        cause = alone or max(
            misfit.moves, key=lambda name: abs(misfit.moves[name][excess.argmax()])
        )
        advice = Message(f"retrieval.cause.{cause}")
        warn(Message("retrieval.residual.structure", gases=Listed(matters, "and"), cause=advice))


def _sufficient_cause(misfit: Misfit) -> str | None:
    causes = [cause for cause, left in misfit.left.items() if left < 1 - _EXPLAINED]
    return min(causes, key=lambda name: misfit.left[name] * _HANDICAP.get(name, 1), default=None)


def _has_peaks(residual: Floats, absorption: Floats | float) -> bool:
    """Noise is spread evenly, while the lines of a missing gas make a few points stand out."""
    size = np.linalg.norm(residual)
    large = size > max(_NOTICEABLE * np.linalg.norm(absorption), ROUNDING)
    peaked = size > _PEAKED * _typical(residual) * len(residual) ** 0.5
    return bool(large and peaked and len(residual) >= _FEWEST_POINTS)


def _absorbs_beyond(problem: Problem, residual: Floats, ends: LineEnds, signature: Floats) -> bool:
    """Whether the residual has lines of its own past the end of a gas's list."""
    x, margin = problem.wavenumbers, 2 * problem.resolution + problem.shift_limit
    for beyond in (x < ends.low - margin, x > ends.high + margin):
        if np.count_nonzero(beyond) > 4:
            part = residual[beyond]
            # Second differences leave little but noise, which is √6 times larger in them.
            noise = _typical(np.diff(part, 2)) / np.sqrt(6)
            if np.ptp(part) > max(_NOTICEABLE * abs(signature).max(), 10 * noise):
                return True
    return False


def _typical(values: Floats) -> float:
    return _NORMAL_SPREAD * float(np.median(abs(values - np.median(values))))
