"""The drift of a baseline: what is slower than every oscillation that counts as noise.

`period` is always the longest period of such an oscillation, in s.
"""

import numpy as np
from numpy.polynomial import Polynomial
from scipy import integrate, ndimage, optimize, signal

from gasref.errors import FitError
from gasref.messages import EnglishOnly, Message
from gasref.procedures.chromatogram.trace import Floats

_BINS_IN_A_PERIOD = 80
# A Kaiser window of four periods and this shape passes under 1 % of any shorter period.
_REACH = 2 * _BINS_IN_A_PERIOD
_KAISER_SHAPE = 10.0
_PERIODS_AT_AN_END = 3
_PIECES_OF_A_BAND = 240
# The autocorrelation above which a baseline is taken to oscillate.
_REPEATING = 0.4


def drift(times: Floats, values: Floats, period: float) -> Floats:
    """The drift of a stretch that has no excursion. Near its ends it is one polynomial."""
    end = _PERIODS_AT_AN_END * period
    if times[-1] - times[0] <= 5 * period:
        return _polynomial(times, values, period)
    line = smooth(times, values, period)
    for distance in (times - times[0], times[-1] - times):
        near = distance <= end
        middle = _polynomial(times[near], values[near], period)
        share = np.clip((distance[near] - 2 * period) / (period / 2), 0, 1)
        if (joined := share > 0).any():
            # Under one-sided pulses the middle of the band lies above the mean.
            middle += np.mean((line[near] - middle)[joined])
        line[near] = share * line[near] + (1 - share) * middle
    return line


def smooth(times: Floats, values: Floats, period: float) -> Floats:
    """A parabola fitted around each point, with tapered weights."""
    centres, means = _binned(times, values, period)
    return _at(times, centres, _smoothed(centres, means))


def smooth_median(times: Floats, values: Floats, period: float) -> Floats:
    """A first estimate of the drift, robust against excursions shorter than a period."""
    centres, means = _binned(times, values, period)
    lag = min(_BINS_IN_A_PERIOD, len(means) // 2)
    rises = (means[lag:] - means[:-lag]) / lag
    # A running median rejects excursions poorly on a slope, so the slope is removed first.
    slopes = ndimage.median_filter(rises, min(len(rises), 3 * _REACH + 1), mode="reflect")
    trend = np.cumsum(np.pad(slopes, (lag // 2, lag - lag // 2), mode="edge"))
    medians = ndimage.median_filter(means - trend, min(len(means), _REACH + 1), mode="reflect")
    return _at(times, centres, _smoothed(centres, medians + trend))


def _binned(times: Floats, values: Floats, period: float) -> tuple[Floats, Floats]:
    """Average over bins of equal duration, which makes uneven sampling even."""
    count = max(4, round((times[-1] - times[0]) / period * _BINS_IN_A_PERIOD))
    edges = np.linspace(times[0], times[-1], count + 1)
    knots = np.union1d(times, edges)
    running = integrate.cumulative_trapezoid(np.interp(knots, times, values), knots, initial=0)
    return (edges[1:] + edges[:-1]) / 2, np.diff(np.interp(edges, knots, running)) / np.diff(edges)


def _smoothed(centres: Floats, means: Floats) -> Floats:
    size = 2 * _REACH + 1
    if len(means) <= size:
        return _tapered_fit(centres, means, 2 if len(means) > 1.5 * _REACH else 1)
    offsets, weights = np.linspace(-1, 1, size), np.kaiser(size, _KAISER_SHAPE)
    second, fourth = (np.sum(weights * offsets**power) for power in (2, 4))
    kernel = weights * (fourth - second * offsets**2)
    inner = signal.convolve(means, kernel / kernel.sum(), mode="valid")
    first = _tapered_fit(centres[:size], means[:size], 3)[:_REACH]
    last = _tapered_fit(centres[-size:], means[-size:], 3)[-_REACH:]
    return np.concatenate([first, inner, last])


def _tapered_fit(x: Floats, y: Floats, degree: int) -> Floats:
    weights = np.sin(np.linspace(0, np.pi, len(x) + 2)[1:-1])
    return np.asarray(Polynomial.fit(x, y, degree, w=weights)(x))


def _at(times: Floats, centres: Floats, line: Floats) -> Floats:
    """Interpolate, and carry the line on through the outer halves of the outer bins."""
    x, y = (np.pad(each, 1, mode="reflect", reflect_type="odd") for each in (centres, line))
    return np.asarray(np.interp(times, x, y))


def _polynomial(times: Floats, values: Floats, period: float) -> Floats:
    """Fit by least squares, or by minimax where that would absorb part of an oscillation."""
    if len(times) < 3:
        return values.copy()
    periods = (times[-1] - times[0]) / period
    degree = min(1 + int(np.searchsorted([2, 2.5, 3.5], periods)), len(times) - 2)
    x = np.interp(times, times[[0, -1]], [-1, 1])
    line = np.asarray(Polynomial.fit(x, values, degree)(x))
    rest = values - line
    # In under two periods, a repeat cannot be seen.
    if np.ptp(rest) and (periods < 2 or _oscillates(rest, round(1.1 * len(rest) / periods))):
        line += _middle_of_band(x, rest, degree)
    return line


def _oscillates(rest: Floats, longest_lag: int) -> bool:
    scaled = rest / np.ptp(rest)
    sums = signal.correlate(scaled, scaled)[len(rest) - 1 :][: longest_lag + 1]
    covariance = sums / (len(rest) - np.arange(len(sums)))
    turned = np.logical_or.accumulate(covariance < 0)
    return bool((covariance[turned] > _REPEATING * covariance[0]).any())


def _middle_of_band(x: Floats, rest: Floats, degree: int) -> Floats:
    """The polynomial whose largest deviation is least.

    By Chebyshev's alternation theorem, an oscillation with two more turns than the degree leaves
    it untouched. Each period has two turns.
    """
    scale = np.ptp(rest)
    pieces = np.array_split(np.arange(len(x)), min(len(x), _PIECES_OF_A_BAND))
    tops = [each[np.argmax(rest[each])] for each in pieces]
    bottoms = [each[np.argmin(rest[each])] for each in pieces]
    powers, signs = np.vander(x, degree + 1), np.repeat([-1.0, 1.0], len(pieces))
    band = optimize.linprog(
        [0.0] * (degree + 1) + [1.0],
        np.column_stack([signs[:, None] * powers[tops + bottoms], -np.ones(len(signs))]),
        signs * rest[tops + bottoms] / scale,
        bounds=(None, None),
    )
    if not band.success or band.x is None:
        raise FitError(Message("gc_chromatogram.noise.no_drift", detail=EnglishOnly(band.message)))
    return np.asarray(scale * (powers @ band.x[:-1]))
