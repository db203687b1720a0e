"""Tells the single excursions of a baseline from its repeating oscillations."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import stats

from gasref.procedures.chromatogram.drift import drift, smooth, smooth_median
from gasref.procedures.chromatogram.trace import Floats

# How far an excursion passes the usual extreme of a window: in usual swings, in standard
# deviations of that extreme, and in steps of the converter. All three must hold.
_SWINGS, _DEVIATIONS, _STEPS = 0.25, 6.0, 1.5
# The share of a lobe's height at which another counts as a repeat: in general, and out of band.
_COMPARABLE, _COMPARABLE_OUTSIDE = 2 / 3, 0.4
_REPEATS = 3
_REFINEMENTS = 4
_HARMLESS = 1.03
# The turns of a sampled, noisy oscillation are not exactly a period apart.
_PERIOD_SLACK = 1.25
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Excursion:
    """Left out from `start` to `end`, in s. `height` is from the drift, in the signal's unit.

    `duration` is the longest time for which it stays outside the usual band, in s.
    """

    start: float
    end: float
    height: float
    time: float
    duration: float = 0.0


@dataclass(frozen=True)
class _Lobe:
    """A run of points on one side of the drift, by their indices."""

    first: int
    last: int
    height: float
    repeats: bool


def find_excursions(
    times: Floats, values: Floats, period: float, resolution: float
) -> list[Excursion]:
    least = max(_STEPS * resolution, _ROUNDING * float(np.ptp(values)))
    rest = values - _robust_drift(times, values, period, least)
    low, high = _usual_band(times, rest, period, least)
    lobes = [*_lobes(times, rest, high, period), *_lobes(times, -rest, -low, period)]
    # The drift ripples beside a strong burst, and what is far below the burst changes nothing.
    floor = max((each.height for each in lobes if each.repeats), default=0.0) / 4
    single = [(each.first, each.last) for each in lobes if not each.repeats and each.height > floor]
    spans = _widened(times, single, period)
    tops, bottoms = _window_extremes(times, rest, period)
    usual = float(np.median(tops - bottoms))
    bounds = [(-1, -1), *spans, (len(times), len(times))]
    return [
        _excursion(times, rest, (low, high), *own)
        for before, own, after in zip(bounds, spans, bounds[2:], strict=False)
        if _swing_around(times, values, own, (before[1] + 1, after[0]), period) > _HARMLESS * usual
    ]


def _swing_around(
    times: Floats, values: Floats, span: tuple[int, int], free: tuple[int, int], period: float
) -> float:
    """What the swing would be with this span left in. A lobe may be only an error of the drift."""
    near = np.searchsorted(times, [times[span[0]] - 3 * period, times[span[1]] + 3 * period])
    around = slice(*np.clip(near, *free))
    return float(np.ptp(values[around] - drift(times[around], values[around], period)))


def _robust_drift(times: Floats, values: Floats, period: float, least: float) -> Floats:
    """Refine the median while that narrows the band around it.

    Points outside the band are best dropped if they are excursions, and best clipped if they are
    one level of a square wave, which a median follows badly. So both are tried.
    """

    def band(line: Floats) -> tuple[float, float]:
        return _usual_band(times, values - line, period, least)

    line = smooth_median(times, values, period)
    for _ in range(_REFINEMENTS):
        low, high = band(line)
        clipped = np.clip(values, line + low, line + high)
        dropped = np.where(clipped == values, values, line)
        refined = (smooth(times, each, period) for each in (dropped, clipped))
        line = min(*refined, line, key=lambda each: float(np.ptp(band(each))))
    return line


def _usual_band(times: Floats, rest: Floats, period: float, least: float) -> tuple[float, float]:
    """Whatever repeats within a period shows in most windows, and so lies inside this band."""
    tops, bottoms = _window_extremes(times, rest, period)
    top, bottom = float(np.median(tops)), float(np.median(bottoms))
    scatter = stats.median_abs_deviation(np.r_[tops - top, bottom - bottoms], scale="normal")
    margin = max(_SWINGS * (top - bottom), _DEVIATIONS * float(scatter), least)
    return bottom - margin, top + margin


def _window_extremes(times: Floats, rest: Floats, period: float) -> tuple[Floats, Floats]:
    count = max(1, int((times[-1] - times[0]) / period))
    edges = np.linspace(times[0], times[-1], count + 1)
    starts = np.unique(np.searchsorted(times, edges[:-1]))
    return np.maximum.reduceat(rest, starts), np.minimum.reduceat(rest, starts)


def _lobes(times: Floats, rest: Floats, limit: float, period: float) -> list[_Lobe]:
    """Return the lobes that rise above `limit`."""
    # On a flat line, rounding alone would decide where a lobe ends.
    above = rest > max(limit, 0) / 20
    firsts, afters = np.flatnonzero(np.diff(above, prepend=False, append=False)).reshape(-1, 2).T
    if not len(firsts):
        return []
    heights = np.maximum.reduceat(rest, firsts)
    middles = (times[firsts] + times[afters - 1]) / 2
    return [
        _Lobe(
            int(firsts[at]),
            int(afters[at]) - 1,
            float(heights[at]),
            _repeats(middles, heights, int(at), limit, _PERIOD_SLACK * period),
        )
        for at in np.flatnonzero(heights > limit)
    ]


def _repeats(times: Floats, heights: Floats, at: int, limit: float, period: float) -> bool:
    """Whether this lobe is in a row of lobes, about as high or higher, that follow closely."""
    reach = (_REPEATS - 1) * period
    near = slice(*np.searchsorted(times, [times[at] - reach, times[at] + reach]))
    # The drift rises into a burst of pulses, so its inner lobes seem lower than its outer ones.
    lowest = np.clip(limit, _COMPARABLE_OUTSIDE * heights[at], _COMPARABLE * heights[at])
    row = times[near][heights[near] >= lowest]
    chains = np.cumsum(np.diff(row, prepend=row[0]) > period)
    return bool(np.count_nonzero(chains == chains[np.searchsorted(row, times[at])]) >= _REPEATS)


def _widened(times: Floats, lobes: list[tuple[int, int]], period: float) -> list[tuple[int, int]]:
    """Extend each lobe by its tails, which lie below the noise, and merge those that overlap."""
    spans = []
    for first, last in lobes:
        foot = min((times[last] - times[first]) / 2, period / 2)
        before = min(first - 1, int(np.searchsorted(times, times[first] - foot)))
        after = max(last + 1, int(np.searchsorted(times, times[last] + foot, "right")) - 1)
        spans.append((max(before, 0), min(after, len(times) - 1)))
    joined: list[tuple[int, int]] = []
    for first, last in sorted(spans):
        if joined and first <= joined[-1][1] + 1:
            joined[-1] = (joined[-1][0], max(last, joined[-1][1]))
        else:
            joined.append((first, last))
    return joined


def _excursion(
    times: Floats, rest: Floats, band: tuple[float, float], first: int, last: int
) -> Excursion:
    top = first + int(np.argmax(np.abs(rest[first : last + 1])))
    own = slice(first, last + 1)
    outside = (rest[own] < band[0]) | (rest[own] > band[1])
    runs = np.flatnonzero(np.diff(outside, prepend=False, append=False)).reshape(-1, 2)
    # Each point stands for one step.
    duration = float(np.diff(runs).max(initial=0) * np.diff(times[own]).mean())
    start, end, time = times[[first, last, top]].tolist()
    return Excursion(start, end, float(rest[top]), time, duration)


def stretches_between(times: Floats, excursions: list[Excursion]) -> list[slice]:
    """The runs of three or more points that no excursion covers."""
    limits = [(-np.inf, -np.inf), *((e.start, e.end) for e in excursions), (np.inf, np.inf)]
    runs = [
        slice(int(np.searchsorted(times, end, "right")), int(np.searchsorted(times, start)))
        for (_, end), (start, _) in pairwise(limits)
    ]
    return [each for each in runs if each.stop - each.start >= 3]
