"""Estimates how far a mild saturation of the detector may have lowered the areas of a series.

The response is taken as ceiling · tanh(signal / ceiling). The shape gives the ceiling, but proves
nothing: a sound peak from a sample loop may be just as round. The injections may settle it, since
a saturated peak grows less in height than in area.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import interpolate, optimize, stats

from gasref.procedures.chromatogram import shapes
from gasref.procedures.chromatogram.trace import Floats

_SHAPES = (shapes.modified_gaussian, shapes.split_gaussian, shapes.overloaded_column)
_FEWEST_POINTS, _MOST_POINTS = 10, 400
# As shares of the height: the part of a peak that is fitted, and the part that is its top.
_FOOT, _TOP = 0.05, 0.85
# The least signal at the top, as a share of the ceiling, that is told from the usual shapes.
_LEAST_LOAD = 0.4
# Saturation must leave no more than this share of the misfit, and lower chi-squared by this much.
_MISFIT_LEFT, _PRICE = 0.8, 25.0
_NEAREST_THE_CEILING = 0.99
_CONFIDENCE = 0.99


@dataclass(frozen=True)
class Saturation:
    """What the areas would need if the detector was saturated.

    Attributes:
        factors: By these the areas of the injections would be multiplied.
        confirmed: Whether the heights lag behind the areas, as they would then do.
    """

    factors: tuple[float, ...]
    confirmed: bool


def saturation_of(profiles: Sequence[tuple[Floats, Floats]], steady: int) -> Saturation | None:
    """The saturation that the peaks' shape suggests, unless the injections rule it out.

    Each profile is one injection's times, and its upright peak above the baseline. The first
    `steady` were made in a row, so that little but the amount differs between them.
    """
    if not profiles or (peaks := _aligned(profiles)) is None:
        return None
    mean = peaks[:steady].mean(axis=0)
    if not (load := _load(mean / mean.max())):
        return None
    ceiling = max(mean.max() / math.tanh(load), peaks.max() / _NEAREST_THE_CEILING)
    lag, reach = _lag_of_height(peaks[:steady], mean >= _TOP * mean.max())
    expected = _expected_lag(mean / ceiling, mean >= _TOP * mean.max())
    if lag < expected / 2 and lag + reach < expected:
        return None
    shares = (
        (times, np.clip(above / ceiling, -_NEAREST_THE_CEILING, _NEAREST_THE_CEILING))
        for times, above in profiles
    )
    factors = (float(np.trapezoid(np.arctanh(y), t) / np.trapezoid(y, t)) for t, y in shares)
    return Saturation(tuple(factors), lag > max(expected / 2, reach))


def _aligned(profiles: Sequence[tuple[Floats, Floats]]) -> Floats | None:
    """The peaks on one grid about their centres, a row each, or None if points are too few."""
    curves, spans = [], []
    for times, above in profiles:
        top = int(np.argmax(above))
        low = np.flatnonzero(above < _FOOT * above[top])
        first, last = max(low[low < top], default=0), min(low[low > top], default=len(times) - 1)
        if last - first < _FEWEST_POINTS or above[top] <= 0:
            return None
        part = slice(first, last + 1)
        centre = np.average(times[part], weights=above[part] ** 2)
        curves.append(interpolate.CubicSpline(times - centre, above, extrapolate=False))
        spans.append((times[first] - centre, times[last] - centre, last - first))
    start, end, points = np.median(spans, axis=0)
    peaks = np.array([each(np.linspace(start, end, int(points) + 1)) for each in curves])
    peaks = peaks[:, np.isfinite(peaks).all(axis=0)]
    return peaks if peaks.shape[1] >= _FEWEST_POINTS else None


def _load(peak: Floats) -> float:
    """The x of tanh(x) at the top, or 0 if a usual shape fits about as well. The height is 1."""
    upper = np.flatnonzero(peak > 0.5)
    z = (np.arange(len(peak)) - upper.mean()) / len(upper) * shapes.GAUSSIAN_WIDTH
    z, peak = (each[:: len(peak) // _MOST_POINTS + 1] for each in (z, peak))
    skew = math.copysign(0.5, z[0] + z[-1])

    def fit(shape: Callable[[Floats, float], Floats], *load: float) -> tuple[float, float]:
        def misfit(guess: Floats) -> Floats:
            model = shape((z - guess[0]) / guess[1], guess[2])
            model = np.tanh(guess[3] * model / model.max()) if load else model
            return np.asarray(model * (model @ peak) / (model @ model) - peak)

        # The centre, the standard deviation, the skew and the load.
        start = [0, 0.8, skew, *load]
        bounds = np.array([[-3, 0.1, -8, 0.01], [3, 3, 8, 5]])[:, : len(start)]
        found = optimize.least_squares(misfit, start, bounds=tuple(bounds), max_nfev=60)
        return float(found.cost), float(found.x[-1])

    linear = min(fit(shape)[0] for shape in _SHAPES)
    saturated, load = min(fit(shape, 0.8) for shape in _SHAPES)
    better = saturated < min(_MISFIT_LEFT**2, 1 / (1 + _PRICE / len(peak))) * linear
    return load if better and load >= _LEAST_LOAD else 0.0


def _lag_of_height(peaks: Floats, top: np.ndarray) -> tuple[float, float]:
    """The share by which the height changes less than the area, and its confidence limit."""
    areas, heights = peaks.sum(axis=1), peaks[:, top].sum(axis=1)
    if len(peaks) < 3 or not np.ptp(areas) or min(areas.min(), heights.min()) <= 0:
        return 0.0, math.inf
    line = stats.linregress(np.log(areas), np.log(heights))
    return float(1 - line.slope), float(stats.t.ppf(_CONFIDENCE, len(peaks) - 2) * line.stderr)


def _expected_lag(peak: Floats, top: np.ndarray) -> float:
    """That share under saturation. `peak` is in units of the ceiling."""
    growth = (1 - peak**2) * np.arctanh(peak)
    return float(1 - growth[top].sum() / peak[top].sum() / (growth.sum() / peak.sum()))
