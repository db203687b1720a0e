"""Peaks and their areas over straight baselines."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from gasref.errors import InputError, warn
from gasref.messages import Digits, Message
from gasref.procedures.chromatogram.peak_limits import Limits, find_limits
from gasref.procedures.chromatogram.scatter import Scatter, scatter_of
from gasref.procedures.chromatogram.trace import Chromatogram, Floats, in_seconds, signal_height
from gasref.quantities import Q, Quantity
from gasref.quantities.uncertain import nominal

# In standard deviations of the signal. Normal noise does not swing so far in a million points.
_LEAST_PROMINENCE = 12.0
# The length of the strip of baseline beside a peak, as a share of the length of the peak.
_STRIP = 0.1
_CLIPPED_POINTS = 4
_MOST_LOST = 0.005


@dataclass(frozen=True)
class Peak:
    """A peak, integrated over a straight baseline.

    Attributes:
        time: The retention time of the apex, in s.
        start: The lower limit of integration, in s.
        end: The upper limit of integration, in s.
        height: Above the baseline, in the signal's unit. Its uncertainty is from noise alone.
        area: Above the baseline, in the signal's unit times s. Its uncertainty is likewise.
        baseline: The baseline's values at `start` and `end`, in the signal's unit.
        fused: For `start` and for `end`, whether it is a drop line to a neighbouring peak.
        overloaded: Whether its top is flattened, so that its area is too small.
    """

    time: float
    start: float
    end: float
    height: Quantity
    area: Quantity
    baseline: tuple[float, float]
    fused: tuple[bool, bool] = (False, False)
    overloaded: bool = False


@dataclass(frozen=True)
class _Anchor:
    """A point through which a baseline is drawn."""

    time: float
    level: float
    u: float


def integrate(
    chromatogram: Chromatogram, start: float | str | Quantity, end: float | str | Quantity
) -> Peak:
    """Integrate the signal between two times, over one straight baseline.

    Args:
        chromatogram: The record.
        start: The lower limit: a number in s, or a time such as "1.5 min".
        end: The upper limit, in the same way.

    Returns:
        The range as one peak, with its area and height.

    Raises:
        InputError: The range is reversed, outside the record or under three points long.
    """
    first, last = chromatogram.checked_span(in_seconds("start", start), in_seconds("end", end))
    scatter = scatter_of(chromatogram)
    anchors = _anchors(chromatogram, first, last, last - first, scatter)
    peak = _peak(chromatogram, first, last, anchors, scatter)
    _check_top(peak)
    _check_span(chromatogram, peak, scatter)
    return peak


def find_peaks(
    chromatogram: Chromatogram,
    *,
    min_height: float | str | Quantity | None = None,
    negative: bool = False,
) -> list[Peak]:
    """Find and integrate the positive peaks, with drop lines between fused ones.

    Args:
        chromatogram: The record.
        min_height: Leaves lower peaks out of the list, and changes no area. A number in the
            signal's unit, or a value such as "2 pA".
        negative: Also list the peaks that point down. Their heights and areas are negative.

    Returns:
        The peaks in order of time.
    """
    if isinstance(min_height, str | Quantity):
        min_height = float(signal_height(chromatogram, min_height).magnitude)
    if min_height is not None and not 0 <= min_height < math.inf:
        raise InputError(Message("gc_chromatogram.peak.min_height", value=Digits(min_height)))
    found = _found(chromatogram)
    if negative and not found:
        found = [
            replace(each, height=-each.height, area=-each.area, baseline=(-first, -last))
            for each in _found(replace(chromatogram, signal=-chromatogram.signal))
            for first, last in [each.baseline]
        ]
    peaks = [each for each in found if abs(nominal(each.height.m)) >= (min_height or 0)]
    for peak in peaks:
        _check_top(peak)
        _check_whole(chromatogram, peak)
    return peaks


def integrate_series(chromatograms: Sequence[Chromatogram], peaks: Sequence[Peak]) -> list[Peak]:
    """Integrate one peak in all the injections of a series, with the same limits about its apex.

    Args:
        chromatograms: The record of each injection. A record of several injections is repeated.
        peaks: The peak in each record, as `find_peaks(..., negative=True)` gave it.

    Returns:
        The peaks in the same order. One that points down has a negative area.
    """
    before = float(np.median([each.time - each.start for each in peaks]))
    after = float(np.median([each.end - each.time for each in peaks]))
    series = []
    for trace, peak in zip(chromatograms, peaks, strict=True):
        start = max(peak.time - before, float(trace.times[0]))
        end = min(peak.time + after, float(trace.times[-1]))
        scatter = scatter_of(trace)
        anchors = _anchors(trace, start, end, end - start, scatter)
        series.append(peak if any(peak.fused) else _peak(trace, start, end, anchors, scatter))
    return series


def _found(chromatogram: Chromatogram) -> list[Peak]:
    even = _evenly_spaced(chromatogram)
    times, scatter = even.times, scatter_of(even)
    limits = find_limits(even.signal, scatter, _LEAST_PROMINENCE * scatter.deviation)
    peaks = []
    for group in (part for each in _touching(limits) for part in _split(even, each, scatter)):
        anchors = _group_anchors(chromatogram, times, group, scatter)
        for each in group:
            fused = each is not group[0], each is not group[-1]
            start, end = float(times[each.start]), float(times[each.end])
            peaks.append(_peak(chromatogram, start, end, anchors, scatter, fused))
    return [each for each in peaks if nominal(each.area.m) > 0]


def _evenly_spaced(chromatogram: Chromatogram) -> Chromatogram:
    times, steps = chromatogram.times, np.diff(chromatogram.times)
    if steps.max() < 1.5 * steps.min():
        return chromatogram
    count = min(round((times[-1] - times[0]) / chromatogram.step) + 1, 10 * len(times))
    even = np.linspace(times[0], times[-1], count)
    # Interpolation would smooth the noise, and lower every threshold with it.
    nearest = np.rint(np.interp(even, times, np.arange(len(times)))).astype(int)
    return Chromatogram(even, chromatogram.signal[nearest], chromatogram.unit)


def _touching(limits: list[Limits]) -> list[list[Limits]]:
    groups: list[list[Limits]] = []
    for each in limits:
        if groups and groups[-1][-1].end == each.start:
            groups[-1].append(each)
        else:
            groups.append([each])
    return groups


def _split(trace: Chromatogram, group: list[Limits], scatter: Scatter) -> Iterator[list[Limits]]:
    """Split a group of fused peaks at each valley that reaches their common baseline."""
    waiting = [group]
    while waiting:
        group = waiting.pop()
        first, last = _group_anchors(trace, trace.times, group, scatter)
        valleys = [each.end for each in group[:-1]]
        line = np.interp(trace.times[valleys], [first.time, last.time], [first.level, last.level])
        above = trace.signal[valleys] - line
        if valleys and above.min() <= 2 * scatter.deviation:
            cut = int(np.argmin(above)) + 1
            waiting += [group[cut:], group[:cut]]
        else:
            yield group


def _group_anchors(
    trace: Chromatogram, times: Floats, group: list[Limits], scatter: Scatter
) -> tuple[_Anchor, _Anchor]:
    length = min(float(times[each.end] - times[each.start]) for each in (group[0], group[-1]))
    start, end = float(times[group[0].start]), float(times[group[-1].end])
    return _anchors(trace, start, end, length, scatter)


def _anchors(
    trace: Chromatogram, start: float, end: float, length: float, scatter: Scatter
) -> tuple[_Anchor, _Anchor]:
    """The middle of the strip just outside each limit, if that strip is baseline.

    One point alone would put all its noise into the area. Where the strip bends or climbs, as
    beside another peak, the signal at the limit has to serve.
    """
    times, values, reach = trace.times, trace.signal, _STRIP * length
    inside = _between(times, start, end)
    strips = (
        slice(_between(times, start - reach, start).start, inside.start),
        slice(inside.stop, _between(times, end, end + reach).stop),
    )
    own = [_Anchor(t, float(np.interp(t, times, values)), scatter.deviation) for t in (start, end)]
    means = [
        _Anchor(float(times[strip].mean()), float(values[strip].mean()), scatter.of_mean(count))
        if (count := strip.stop - strip.start) >= 3
        else fallback
        for strip, fallback in zip(strips, own, strict=True)
    ]
    drift = (means[1].level - means[0].level) / (means[1].time - means[0].time)

    def is_baseline(strip: slice) -> bool:
        spreads = (np.std(values[strip] - slope * times[strip]) for slope in (0, drift))
        return strip.stop > strip.start and bool(min(spreads) <= 2 * scatter.deviation)

    first, last = (means[at] if is_baseline(strips[at]) else own[at] for at in (0, 1))
    return first, last


def _between(times: Floats, start: float, end: float) -> slice:
    return slice(int(np.searchsorted(times, start)), int(np.searchsorted(times, end, "right")))


def _peak(
    trace: Chromatogram,
    start: float,
    end: float,
    anchors: tuple[_Anchor, _Anchor],
    scatter: Scatter,
    fused: tuple[bool, bool] = (False, False),
) -> Peak:
    first, last = anchors
    times = np.unique(np.r_[start, trace.times[_between(trace.times, start, end)], end])
    line = np.interp(times, [first.time, last.time], [first.level, last.level])
    above = np.interp(times, trace.times, trace.signal) - line
    area = float(np.trapezoid(above, times))
    upright = above if area >= 0 else -above
    top = int(np.argmax(upright))

    def u_of_baseline(time: float) -> float:
        share = (time - first.time) / (last.time - first.time)
        return math.hypot((1 - share) * first.u, share * last.u)

    u_area = (end - start) * math.hypot(
        scatter.of_mean(len(times)), u_of_baseline((start + end) / 2)
    )
    height = trace.quantity(above[top], math.hypot(scatter.deviation, u_of_baseline(times[top])))
    peak = Peak(
        _apex_time(times, upright, top),
        start,
        end,
        height,
        trace.quantity(area, u_area) * Q(1.0, "s"),
        (float(line[0]), float(line[-1])),
        fused,
    )
    return replace(peak, overloaded=_has_flat_top(trace, peak))


def _apex_time(times: Floats, above: Floats, top: int) -> float:
    """The vertex of the parabola through the highest point and its neighbours."""
    if not 0 < top < len(times) - 1:
        return float(times[top])
    near = slice(top - 1, top + 2)
    rise, fall = np.diff(above[near]) / np.diff(times[near])
    before, after = (times[near][1:] + times[near][:-1]) / 2
    return float(before + (after - before) * rise / (rise - fall))


def _has_flat_top(trace: Chromatogram, peak: Peak) -> bool:
    """A top that only quantisation flattens has no steep edges."""
    values = trace.signal[_between(trace.times, peak.start, peak.end)]
    if nominal(peak.area.m) <= 0 or not len(values):
        return False
    flat = np.flatnonzero(values == values.max())
    if len(flat) < _CLIPPED_POINTS or flat[-1] - flat[0] >= len(flat):
        return False
    outside = values[np.clip([flat[0] - 2, flat[-1] + 2], 0, len(values) - 1)]
    return bool(values.max() - outside.max() > 5 * trace.resolution)


def _check_top(peak: Peak) -> None:
    if peak.overloaded:
        warn(Message("gc_chromatogram.peak.flat_top", time=Digits(peak.time, ".1f")))


def _check_whole(trace: Chromatogram, peak: Peak) -> None:
    reaches_an_end = peak.start <= trace.times[0] or peak.end >= trace.times[-1]
    if reaches_an_end and _is_tilted(peak):
        warn(Message("gc_chromatogram.peak.cut_short", time=Digits(peak.time, ".1f")))


def _is_tilted(peak: Peak) -> bool:
    return bool(abs(peak.baseline[1] - peak.baseline[0]) > 0.005 * abs(nominal(peak.height.m)))


def _check_span(trace: Chromatogram, peak: Peak, scatter: Scatter) -> None:
    """Warn if a limit lies on a flank or between fused peaks, which lifts the baseline."""
    found = _found(trace)
    lifts = [
        max(
            (
                level - float(np.interp(limit, (each.start, each.end), each.baseline))
                for each in found
                if each.start <= limit <= each.end
            ),
            default=0.0,
        )
        for limit, level in zip((peak.start, peak.end), peak.baseline, strict=True)
    ]
    lost = sum(each for each in lifts if each > 4 * scatter.deviation) * (peak.end - peak.start) / 2
    if lost > _MOST_LOST * abs(nominal(peak.area.m)):
        warn(Message("gc_chromatogram.peak.on_flank", start=peak.start, end=peak.end))
