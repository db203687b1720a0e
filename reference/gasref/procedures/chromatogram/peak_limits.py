"""Finds the apexes of peaks, and where each peak leaves the baseline and returns to it.

Everything here counts in points, which must be evenly spaced.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage, signal

from gasref.procedures.chromatogram.scatter import Scatter
from gasref.procedures.chromatogram.trace import Floats

# A tail has ended when, over one more width, it falls by less than this share of the height.
_FLAT = 1e-4
# A ripple on a large peak is not another peak.
_SHALLOWEST_VALLEY = 0.01
_WIDTHS_NEARBY = 15
_RESTING_SHARE = 0.3


@dataclass(frozen=True)
class Limits:
    start: int
    apex: int
    end: int


@dataclass(frozen=True)
class _Apex:
    at: int
    left: int
    right: int
    prominence: float

    @property
    def width(self) -> int:
        return max(2, self.right - self.left)


def find_limits(values: Floats, scatter: Scatter, least: float) -> list[Limits]:
    """The peaks that stand `least` above their surroundings. Fused ones share a limit."""
    apexes = [each for each in _apexes(values, least) if not _is_baseline(values, each)]
    if not apexes:
        return []
    valleys = [0, *(_valley(values, *pair) for pair in pairwise(apexes)), len(values) - 1]
    free = np.ones(len(values), bool)
    for each in apexes:
        free[max(0, each.left - each.width) : each.right + each.width] = False
    found = []
    for apex, (before, after) in zip(apexes, pairwise(valleys), strict=True):
        slope = _baseline_slope(values, free, apex)
        level = values[before : after + 1] - slope * np.arange(after + 1 - before)
        top = apex.at - before
        start = apex.at - _foot(level[top::-1], apex.at - apex.left, apex, scatter)
        end = apex.at + _foot(level[top:], apex.right - apex.at, apex, scatter)
        found.append(Limits(start, apex.at, end))
    return found


def _apexes(values: Floats, least: float) -> list[_Apex]:
    # Of two equal maxima each would get the whole prominence, so ties are broken.
    tilted = values + np.linspace(0, 1e-3 * least, len(values))
    at, found = signal.find_peaks(tilted, prominence=least, width=0)
    keep = found["prominences"] >= _SHALLOWEST_VALLEY * (values[at] - np.median(values))
    columns = at, np.floor(found["left_ips"]), np.ceil(found["right_ips"]), found["prominences"]
    return [
        _Apex(int(top), int(left), int(right), float(prominence))
        for top, left, right, prominence in zip(*(each[keep] for each in columns), strict=True)
    ]


def _is_baseline(values: Floats, apex: _Apex) -> bool:
    """Whether a maximum is only the baseline between two negative peaks."""
    reach = _WIDTHS_NEARBY * apex.width
    around = np.r_[values[max(0, apex.at - reach) : apex.left], values[apex.right :][:reach]]
    resting = np.abs(around - values[apex.at]) < apex.prominence / 8
    return bool(np.count_nonzero(resting) > _RESTING_SHARE * len(around))


def _valley(values: Floats, first: _Apex, second: _Apex) -> int:
    between = _smoothed(values[first.at : second.at + 1], min(first.width, second.width) / 8)
    return first.at + 1 + int(np.argmin(between[1:-1]))


def _smoothed(values: Floats, points: float) -> Floats:
    return np.asarray(ndimage.uniform_filter1d(values, int(points) | 1, mode="nearest"))


def _baseline_slope(values: Floats, free: NDArray[np.bool_], apex: _Apex) -> float:
    """The slope nearby, from points that belong to no peak.

    A long tail misleads the median of short slopes, and a step misleads the slope from one side
    of the peak to the other. Only what both show is drift.
    """
    lag, reach = apex.width, _WIDTHS_NEARBY * apex.width
    near = slice(max(0, apex.at - reach), apex.at + reach)
    rises = (values[near][lag:] - values[near][:-lag])[free[near][lag:] & free[near][:-lag]]
    if len(rises) < 2 * lag:
        return 0.0
    points = near.start + np.flatnonzero(free[near])
    before, after = np.array_split(points, 2)
    across = (np.median(values[after]) - np.median(values[before])) / (
        np.median(after) - np.median(before)
    )
    return float(np.median([0.0, np.median(rises) / lag, across]))


def _foot(flank: Floats, half_height: int, apex: _Apex, scatter: Scatter) -> int:
    """How far from the apex the flank levels out. It runs from the apex to the next valley."""
    last, width = len(flank) - 1, apex.width
    points = int(width / 3) | 1
    line = _smoothed(flank, points)
    ahead = ndimage.minimum_filter1d(line, width + 1, mode="nearest", origin=-((width + 1) // 2))
    level = line - ahead <= max(2 * scatter.of_mean(points), _FLAT * apex.prominence)
    level[: min(half_height, last)] = False
    # The last of the tail lies under the noise.
    foot = int(np.argmax(level)) + (width + 1) // 2
    return last if foot + width // 2 >= last else foot
