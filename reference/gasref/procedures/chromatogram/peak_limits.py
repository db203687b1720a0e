"""Sets the limits of a peak, or of a group of fused peaks, from its own shape. Times are in s."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from gasref.procedures.chromatogram.apexes import Apex
from gasref.procedures.chromatogram.baseline import Baseline, Signal, fit_baseline
from gasref.procedures.chromatogram.trace import Floats, between

# A side is followed down to this share of the height, and from five times as high.
_FOOT, _STEP = 0.01, 5.0
# The limit is where a side that went on falling at that rate would reach this share.
_END = 2e-4
# The first guess, in half widths: a Gaussian ends there.
_HALF_WIDTHS = 3.5
_USUAL_WIDTHS, _MOST_WIDTHS = 5.0, 25.0
# A limit is on a slope if, within so many widths beyond it, the signal falls below a straight
# baseline by this share of the height.
_WIDTHS_BEYOND, _CUTS_THROUGH = 2.0, 0.03
# Limits that move by fewer widths than this are at rest.
_ROUNDS, _AT_REST = 12, 0.1


@dataclass(frozen=True)
class Window:
    """`missed` is the share of the peak's true area that it may leave out."""

    start: float
    end: float
    baseline: Baseline
    missed: float = 0.0


def settle(
    signal: Signal,
    group: Sequence[Apex],
    bounds: tuple[float, float],
    room: tuple[float, float],
    stretch: tuple[float, float] = (1.0, 1.0),
) -> Window:
    """Fit the baseline and move the limits in turn, until they rest.

    The limits stay within `bounds`, and the flanks within `room`. `stretch` widens the first guess.
    """
    first, last = group[0], group[-1]
    lowest = min((each.sign * each.height for each in group), key=abs)
    # The tallest may reach beyond a small peak on its side.
    tallest = max(group, key=lambda each: each.height)
    leading, trailing = ([each, tallest] if each.on_slope else [each] for each in (first, last))
    start = min(first_guess(each, stretch)[0] for each in leading)
    end = max(first_guess(each, stretch)[1] for each in trailing)
    widths = sum(each.width for each in group)
    for _ in range(_ROUNDS):
        start, end = max(bounds[0], start), min(bounds[1], end)
        # Under a long tail, the same error of the baseline costs more area.
        height = lowest * min(1.0, _USUAL_WIDTHS * widths / (end - start))
        window = Window(start, end, fit_baseline(signal, (start, end), room, height))
        if first is last:
            # On a slope, a peak is higher than its prominence.
            under = window.baseline.curve(np.array([first.time]))[0]
            lowest = first.sign * max(first.height, first.sign * (signal.values[first.at] - under))
        # Limits only widen, or they might swing between two baselines for ever.
        starts = [each.time - _reach(signal, each, window, -1) for each in leading]
        ends = [each.time + _reach(signal, each, window, 1) for each in trailing]
        if len(group) > 1 and not window.baseline.fitted:
            starts.append(_foot_of_slope(signal, first, window, start, bounds[0]))
            ends.append(_foot_of_slope(signal, last, window, end, bounds[1]))
        start, end = max(bounds[0], min(start, *starts)), min(bounds[1], max(end, *ends))
        if max((window.start - start) / first.width, (end - window.end) / last.width) < _AT_REST:
            break
    return window


def first_guess(apex: Apex, stretch: tuple[float, float]) -> tuple[float, float]:
    front, tail = (_HALF_WIDTHS * each for each in stretch)
    return apex.time - front * apex.front, apex.time + tail * apex.tail


def smoothed(signal: Signal, part: slice, width: float) -> tuple[Floats, int]:
    """A part of the signal averaged over an eighth of a peak's width, and over how many points."""
    times = signal.times[part]
    points = int(width / 8 * (len(times) - 1) / max(times[-1] - times[0], width)) | 1
    return np.asarray(ndimage.uniform_filter1d(signal.values[part], points, mode="nearest")), points


def _foot_of_slope(signal: Signal, apex: Apex, window: Window, limit: float, bound: float) -> float:
    """The limit, or a point beyond it that lies well below the baseline, as after a shoulder."""
    reach = _WIDTHS_BEYOND * apex.width
    part = between(signal.times, *sorted((limit, np.clip(bound, limit - reach, limit + reach))))
    if len(times := signal.times[part]) < 3:
        return limit
    below = apex.sign * (window.baseline.curve(times) - smoothed(signal, part, apex.width)[0])
    least = max(_CUTS_THROUGH * apex.height, 4 * signal.scatter.deviation)
    return float(times[np.argmax(below)]) if below.max() > least else limit


def _reach(signal: Signal, apex: Apex, window: Window, side: int) -> float:
    """How far the peak extends before its apex (side -1) or after it (side 1)."""
    part = between(signal.times, *sorted((apex.time, window.end if side > 0 else window.start)))
    times = signal.times[part]
    line, points = smoothed(signal, part, apex.width)
    above = (apex.sign * (line - window.baseline.curve(times)))[::side]
    if len(above) < 3 or above[0] <= 0:
        return 0.0
    foot = float(np.clip(3 * signal.scatter.of_mean(points) / above[0], _FOOT, 0.5 / _STEP))
    falling = np.minimum.accumulate(above) / above[0]
    distances = np.abs(times - apex.time)[::side]
    upper, lower = np.interp([-_STEP * foot, -foot], -falling, distances)
    steps = math.log(_FOOT / _END) / math.log(_STEP)
    return float(min(lower + steps * (lower - upper), _MOST_WIDTHS * apex.width))
