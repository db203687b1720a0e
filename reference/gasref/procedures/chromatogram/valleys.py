"""The valleys between peaks: where they are, and which of them lie on the baseline."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from gasref.procedures.chromatogram.apexes import Apex
from gasref.procedures.chromatogram.baseline import Baseline, Signal
from gasref.procedures.chromatogram.peak_limits import smoothed
from gasref.procedures.chromatogram.trace import between

# A valley this low, as a share of the lower peak, has reached the baseline.
_RESOLVED = 1e-3
# No tail passes through a valley that is the lowest point for this many widths each way.
_WIDTHS_OF_BACKGROUND = 10.0
# Nor does one pass where, this many widths clear of both apexes, the signal changes by less than
# this share of its level within one width.
_WIDTHS_CLEAR, _LEVEL = 1.5, 0.1
# A side falls as this power of the distance, between a Gaussian's 2 and an exponential's 1.
_FALL = 1.5


def resolved_valley(
    signal: Signal, group: Sequence[Apex], limits: list[float], baseline: Baseline
) -> int:
    """How many peaks lie before the lowest valley that reaches the baseline, or else 0."""
    valleys = np.array(limits[1:-1])
    above = np.interp(valleys, signal.times, signal.values) - baseline.curve(valleys)
    # Under a curve that follows the outer flanks, a valley that only touches it changes nothing.
    slack = (-3 if baseline.fitted else 2) * signal.scatter.deviation
    margins = [
        one.sign * level - slack + _RESOLVED * min(one.height, other.height) * np.sign(-slack)
        if one.sign == other.sign
        else np.inf
        for level, (one, other) in zip(above, pairwise(group), strict=True)
    ]
    return int(np.argmin(margins)) + 1 if margins and min(margins) <= 0 else 0


def background_valley(
    signal: Signal, group: Sequence[Apex], limits: list[float], baseline: Baseline
) -> int:
    """How many peaks lie before the lowest valley that rests on a raised background, or else 0."""
    if any(each.sign != group[0].sign for each in group):
        return 0
    sign, least, levels = group[0].sign, 3 * signal.scatter.deviation, {}
    for count, (valley, pair) in enumerate(zip(limits[1:-1], pairwise(group), strict=True), 1):
        # The tallest peak so far sets how long a tail may be.
        tallest = max(group[: count + 1], key=lambda each: each.height)
        width = max(each.width for each in (*pair, tallest))
        reach = _WIDTHS_OF_BACKGROUND * width
        part = between(signal.times, valley - reach, valley + reach)
        times = signal.times[part]
        line = sign * smoothed(signal, part, min(each.width for each in pair))[0]
        bottom = float(np.interp(valley, times, line))
        level = bottom - sign * float(baseline.curve(np.array([valley]))[0])
        if unexplained_level(signal, pair, valley, baseline) <= max(level / 2, least):
            continue
        if bottom <= line.min() + signal.scatter.deviation or (
            _least_swing(signal, pair, width) < _LEVEL * level
        ):
            levels[count] = level
    return min(levels, key=levels.__getitem__, default=0)


def unexplained_level(
    signal: Signal, pair: Sequence[Apex], valley: float, baseline: Baseline
) -> float:
    """How much higher a valley is than the sides of its two peaks would make it."""
    one, other = pair
    times = np.array([one.time, other.time, valley])
    levels = one.sign * (np.interp(times, signal.times, signal.values) - baseline.curve(times))
    half_widths = np.abs([(valley - one.time) / one.tail, (other.time - valley) / other.front])
    return max(0.0, float(levels[2] - np.abs(levels[:2]) @ 0.5**half_widths**_FALL))


def _least_swing(signal: Signal, pair: tuple[Apex, Apex], length: float) -> float:
    """The least range of the signal over `length` seconds that are clear of both peaks."""
    one, other = pair
    start, end = one.time + _WIDTHS_CLEAR * one.width, other.time - _WIDTHS_CLEAR * other.width
    part = between(signal.times, start, end)
    if end - start <= length or part.stop - part.start < 3:
        return math.inf
    line = smoothed(signal, part, length)[0]
    points = max(3, int(len(line) * length / (end - start)))
    return float(np.ptp(sliding_window_view(line, points), axis=1).min())


def valley_between(signal: Signal, first: Apex, second: Apex) -> float:
    """The lowest point between two peaks, or the border between a peak and a dip."""
    part = slice(first.at, second.at + 1)
    times = signal.times[part]
    if len(times) < 3:
        return float(times.mean())
    line = first.sign * smoothed(signal, part, min(first.width, second.width))[0]
    if first.sign == second.sign:
        return float(times[1 + np.argmin(line[1:-1])])
    # As Gaussians, both would fall to the same small height there.
    foot = min(first.height, second.height) / 100
    tail, front = np.sqrt(np.log([first.height / foot, second.height / foot]))
    tail, front = tail * first.tail, front * second.front
    border = first.time + (second.time - first.time) * tail / (tail + front)
    # But the higher one keeps all that lies beyond the rim of the lower.
    if first.height > second.height:
        return float(max(border, times[np.argmax(line <= line[-1] + second.height)]))
    return float(min(border, times[::-1][np.argmax(line[::-1] >= line[0] - first.height)]))
