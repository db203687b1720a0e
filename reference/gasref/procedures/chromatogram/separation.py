"""Shares a record out among its peaks. Times are in s.

A peak that has baseline on both flanks is taken off the signal first, from the smallest up, so one
on a tail is skimmed and the tail is left whole. The rest are fused, and are parted by drop lines.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import pairwise

import numpy as np

from gasref.procedures.chromatogram.apexes import Apex, find_apexes, is_hump
from gasref.procedures.chromatogram.baseline import Baseline, Signal, straight_baseline
from gasref.procedures.chromatogram.peak_limits import (
    Window,
    first_guess,
    settle,
    smoothed,
)
from gasref.procedures.chromatogram.trace import Floats, between

_PASSES = 3
# Flanks keep this many half widths clear of a neighbour, unless it is much wider.
_MUCH_WIDER, _CLEARANCE = 4.0, 2.0
# On a steep tail a peak seems narrower than it is.
_STRETCHES = ((1.0, 1.0), (1.5, 1.5), (1.5, 3.5), (2.5, 5.0), (2.5, 9.0))
# A peak stands alone if the choice of baseline moves its area by less than this share.
_MOST_DOUBT = 0.02
# A peak this many times lower than the one before it may be skimmed by a tangent.
_MUCH_LOWER = 20.0
# A valley this low, as a share of the lower peak, has reached the baseline.
_RESOLVED = 1e-3


@dataclass(frozen=True, eq=False)
class Share:
    """One peak's part of a record. `values` are the signal without the peaks that ride on it."""

    start: float
    end: float
    baseline: Baseline
    times: Floats
    values: Floats
    sign: int = 0
    fused: tuple[bool, bool] = (False, False)
    taken_off: bool = False


def share_of(signal: Signal, start: float, end: float, baseline: Baseline) -> Share:
    times = np.unique(np.r_[start, signal.times[between(signal.times, start, end)], end])
    return Share(start, end, baseline, times, np.interp(times, signal.times, signal.values))


def separate(signal: Signal) -> list[Share]:
    """The share of each peak of either sign, in the order in which they were taken off."""
    signal = replace(signal, values=signal.values.copy())
    shares: list[Share] = []
    taken: list[Apex] = []
    for _ in range(_PASSES):
        # Taking a peak off may uncover the one that it stood on.
        waiting, count = _apexes(signal, taken, shares), len(taken)
        for apex in sorted(waiting, key=lambda each: each.height * each.width):
            at = waiting.index(apex)
            if window := _alone(signal, waiting, at) or _tangent(signal, waiting, at):
                share = share_of(signal, window.start, window.end, window.baseline)
                shares.append(replace(share, sign=apex.sign, taken_off=True))
                taken.append(waiting.pop(at))
                _take_off(signal, share)
        if len(taken) == count:
            break
    return [*shares, *_fused(signal, waiting)]


def share_like(signal: Signal, model: Share, riders: Sequence[Share], shift: float) -> Share:
    """The share that is drawn in this record as `model` was in its own, `shift` seconds later.

    `riders` are the shares that were taken off that record before it.
    """
    signal = replace(signal, values=signal.values.copy())

    def redrawn(old: Share) -> Share:
        start, end = np.clip([old.start + shift, old.end + shift], *signal.times[[0, -1]]).tolist()
        share = share_of(signal, start, end, old.baseline.redrawn(signal, shift))
        return replace(share, sign=old.sign, fused=old.fused)

    (start, end), (first, last) = model.baseline.limits, signal.times[[0, -1]] - shift
    for rider in riders:
        near = rider.end > 2 * start - end and rider.start < 2 * end - start
        if near and rider.start >= first and rider.end <= last:
            _take_off(signal, redrawn(rider))
    return redrawn(model)


def _take_off(signal: Signal, share: Share) -> None:
    inside = between(signal.times, share.start, share.end)
    signal.values[inside] = share.baseline.curve(signal.times[inside])


def _apexes(signal: Signal, taken: list[Apex], shares: list[Share]) -> list[Apex]:
    """Those that are neither the baseline's own shape nor a remnant of a peak that was taken."""
    found = find_apexes(signal.times, signal.values, signal.scatter.deviation)
    duration = float(signal.times[-1] - signal.times[0])
    return [
        apex
        for apex in found
        if not is_hump(apex, [*found, *taken], duration)
        and not any(
            share.start - apex.width <= apex.time <= share.end + apex.width
            and apex.height < old.height / 2
            for old, share in zip(taken, shares, strict=True)
        )
    ]


def _alone(signal: Signal, apexes: list[Apex], at: int) -> Window | None:
    """The peak's window, if one curve follows both its flanks clear of its neighbours."""
    apex = apexes[at]
    # A neighbour that is much wider, or wider and much lower, may pass for baseline.
    room = [float(signal.times[0]), float(signal.times[-1])]
    for other in (each for each in apexes if each is not apex):
        clearance = _CLEARANCE * min(other.front, other.tail)
        if other.width > _MUCH_WIDER * apex.width and (
            abs(other.time - apex.time) < clearance + 3 * apex.width
        ):
            continue
        if other.width > apex.width and _MUCH_LOWER * other.height < apex.height:
            continue
        if other.time < apex.time:
            room[0] = max(room[0], other.time + clearance)
        else:
            room[1] = min(room[1], other.time - clearance)
    bounds = room[0], room[1]
    for stretch in _STRETCHES:
        start, end = first_guess(apex, stretch)
        if start <= room[0] or end >= room[1]:
            continue
        window = settle(signal, [apex], bounds, bounds, stretch)
        doubt = window.baseline.u_of_choice(window.start, window.end) * (window.end - window.start)
        height = max(apex.height, abs(window.baseline.height))
        allowed = max(_MOST_DOUBT * height, 3 * signal.scatter.deviation) * apex.width
        if window.baseline.fitted and doubt <= allowed:
            return window
    return None


def _tangent(signal: Signal, apexes: list[Apex], at: int) -> Window | None:
    """The window of a low peak on a tail that no curve follows: from its valley, by a tangent."""
    apex, host = apexes[at], apexes[max(at - 1, 0)]
    if host.sign != apex.sign or host.height < _MUCH_LOWER * apex.height:
        return None
    start = _valley(signal, host, apex)
    bound = _valley(signal, apex, apexes[at + 1]) if at + 1 < len(apexes) else signal.times[-1]
    part = between(signal.times, start, min(bound, apex.time + 4 * apex.width))
    times, line = signal.times[part], apex.sign * smoothed(signal, part, apex.width)[0]
    if not (after := times > apex.time).any() or start < apex.time - 3 * apex.width:
        return None
    slopes = (line[after] - line[0]) / (times[after] - start)
    end = float(times[after][np.argmin(slopes)])
    if end == times[-1]:
        return None
    # Unless the tail goes on falling beyond the peak, the two are merely fused.
    marks = np.minimum(start + np.array([0, 1, 1.5, 2.5]) * (end - start), bound)
    under, _, beyond = -np.diff(apex.sign * np.interp(marks, signal.times, signal.values))
    if under <= 0 or beyond < max(0.15 * under, 3 * signal.scatter.deviation):
        return None
    return Window(start, end, straight_baseline(signal, (start, end), (host.time, bound)))


def _fused(signal: Signal, apexes: list[Apex]) -> Iterator[Share]:
    if not apexes:
        return
    inner = [_valley(signal, *pair) for pair in pairwise(apexes)]
    valleys = [float(signal.times[0]), *inner, float(signal.times[-1])]

    @cache
    def window_of(first: int, after: int) -> Window:
        bounds = valleys[first], valleys[after]
        return settle(signal, apexes[first:after], bounds, bounds)

    groups = [(at, at + 1) for at in range(len(apexes))]
    while True:
        # Peaks whose limits come close are joined. Their common baseline may widen the limits.
        gaps = [
            one[1]
            for one, other in pairwise(groups)
            if window_of(*other).start - window_of(*one).end
            > 2 * (apexes[one[1] - 1].width + apexes[one[1]].width)
        ]
        if len(gaps) == len(groups) - 1:
            break
        groups = list(pairwise([0, *gaps, len(apexes)]))
    while groups:
        first, after = groups.pop()
        window = window_of(first, after)
        limits = [window.start, *valleys[first + 1 : after], window.end]
        group, baseline = apexes[first:after], window.baseline
        if baseline.fitted and _resolved_valley(signal, group, limits, baseline):
            # A curve that cuts through the signal is not the baseline.
            baseline = straight_baseline(signal, baseline.limits, baseline.room)
        if cut := _resolved_valley(signal, group, limits, baseline):
            groups += [(first, first + cut), (first + cut, after)]
            continue
        for at, (start, end) in enumerate(pairwise(limits), first):
            share = share_of(signal, start, end, baseline)
            yield replace(share, sign=apexes[at].sign, fused=(at > first, at + 1 < after))


def _resolved_valley(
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


def _valley(signal: Signal, first: Apex, second: Apex) -> float:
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
