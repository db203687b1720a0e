"""Shares a record out among its peaks. Times are in s.

A peak that has baseline on both flanks is taken off the signal first, from the smallest up, so one
on a tail is skimmed and the tail is left whole. The rest are fused, and are parted by drop lines.
"""

import math
from collections.abc import Container, Iterator, Sequence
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
)
from gasref.procedures.chromatogram.skimming import by_fitted_tail, by_tangent
from gasref.procedures.chromatogram.trace import Floats, between
from gasref.procedures.chromatogram.valleys import (
    background_valley,
    resolved_valley,
    unexplained_level,
    valley_between,
)

_PASSES = 3
# Flanks keep this many half widths clear of a neighbour, unless it is much wider.
_MUCH_WIDER, _CLEARANCE = 4.0, 2.0
# On a steep tail a peak seems narrower than it is.
_STRETCHES = ((1.0, 1.0), (1.5, 1.5), (1.5, 3.5), (2.5, 5.0), (2.5, 9.0))
# A peak stands alone if the choice of baseline moves its area by less than this share.
_MOST_DOUBT = 0.02
# A peak this many times lower than the one before it may be skimmed by a tangent.
_MUCH_LOWER = 20.0


@dataclass(frozen=True, eq=False)
class Share:
    """One peak's part of a record. `values` are the signal without the peaks that ride on it.

    `u_of_parting` is the uncertainty of its area from the way it was parted from its neighbours.
    """

    start: float
    end: float
    baseline: Baseline
    times: Floats
    values: Floats
    sign: int = 0
    fused: tuple[bool, bool] = (False, False)
    taken_off: bool = False
    u_of_parting: float = 0.0

    @property
    def area(self) -> float:
        return float(np.trapezoid(self.values - self.baseline.curve(self.times), self.times))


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
            if window := _alone(signal, waiting, at) or _skimmed(signal, waiting, at):
                share = share_of(signal, window.start, window.end, window.baseline)
                u = abs(share.area) * window.missed / (1 - window.missed) / math.sqrt(3)
                shares.append(replace(share, sign=apex.sign, taken_off=True, u_of_parting=u))
                taken.append(waiting.pop(at))
                _take_off(signal, share)
        if len(taken) == count:
            break
    fused = list(_fused(signal, waiting))
    # A dip that does not pass below the baseline is only a valley in a crowded group.
    valleys: set[int] = set()
    while more := {apex.at for apex, share in fused if apex.sign < 0 < share.area} - valleys:
        valleys |= more
        fused = list(_fused(signal, _apexes(signal, taken, shares, valleys)))
    found = [*zip(taken, shares, strict=True), *fused]
    return [_short_of_higher(*each, found[: min(at, len(taken))]) for at, each in enumerate(found)]


def share_like(signal: Signal, model: Share, riders: Sequence[Share], shift: float) -> Share:
    """The share that is drawn in this record as `model` was in its own, `shift` seconds later.

    `riders` are the shares that were taken off that record before it.
    """
    signal = replace(signal, values=signal.values.copy())

    def redrawn(old: Share) -> Share:
        start, end = np.clip([old.start + shift, old.end + shift], *signal.times[[0, -1]]).tolist()
        share = share_of(signal, start, end, old.baseline.redrawn(signal, shift))
        return replace(share, sign=old.sign, fused=old.fused, u_of_parting=old.u_of_parting)

    (start, end), (first, last) = model.baseline.limits, signal.times[[0, -1]] - shift
    for rider in riders:
        near = rider.end > 2 * start - end and rider.start < 2 * end - start
        if near and rider.start >= first and rider.end <= last:
            _take_off(signal, redrawn(rider))
    return redrawn(model)


def _take_off(signal: Signal, share: Share) -> None:
    inside = between(signal.times, share.start, share.end)
    signal.values[inside] = share.baseline.curve(signal.times[inside])


def _apexes(
    signal: Signal, taken: list[Apex], shares: list[Share], valleys: Container[int] = ()
) -> list[Apex]:
    """Those that are neither the baseline's own shape nor a remnant of a peak that was taken."""
    found = find_apexes(signal.times, signal.values, signal.scatter.deviation, valleys)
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


def _skimmed(signal: Signal, apexes: list[Apex], at: int) -> Window | None:
    """The window of a peak on the tail of the one before it, where no curve follows both flanks."""
    apex, host = apexes[at], apexes[max(at - 1, 0)]
    if host.sign != apex.sign or host.height <= apex.height:
        return None
    bound = (
        valley_between(signal, apex, apexes[at + 1]) if at + 1 < len(apexes) else signal.times[-1]
    )
    if apex.on_slope and (window := by_fitted_tail(signal, apex, host, bound)):
        return window
    if host.height < _MUCH_LOWER * apex.height:
        return None
    return by_tangent(signal, apex, host, (valley_between(signal, host, apex), bound))


def _short_of_higher(apex: Apex, share: Share, taken: list[tuple[Apex, Share]]) -> Share:
    """What lies under a higher peak of like width, and beyond it, is not this peak's."""
    start, end, fused = share.start, share.end, list(share.fused)
    for other, its in taken:
        higher = other.sign == apex.sign and other.height > apex.height
        if higher and apex.width < _MUCH_WIDER * other.width and start < other.time < end:
            if its.end < apex.time - apex.front:
                start, fused[0] = its.end, True
            elif its.start > apex.time + apex.tail:
                end, fused[1] = its.start, True
    times = np.unique(np.clip(share.times, start, end))
    values = np.interp(times, share.times, share.values)
    return replace(
        share, start=start, end=end, times=times, values=values, fused=(fused[0], fused[1])
    )


def _fused(signal: Signal, apexes: list[Apex]) -> Iterator[tuple[Apex, Share]]:
    if not apexes:
        return
    inner = [valley_between(signal, *pair) for pair in pairwise(apexes)]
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
        if baseline.fitted and resolved_valley(signal, group, limits, baseline):
            # A curve that cuts through the signal is not the baseline.
            baseline = straight_baseline(signal, baseline.limits, baseline.room)
        cut = resolved_valley(signal, group, limits, baseline)
        if cut := cut or background_valley(signal, group, limits, baseline):
            groups += [(first, first + cut), (first + cut, after)]
            continue
        yield from zip(group, _dropped(signal, group, limits, baseline), strict=True)


def _dropped(
    signal: Signal, group: Sequence[Apex], limits: list[float], baseline: Baseline
) -> Iterator[Share]:
    """The shares between drop lines."""
    shares = [share_of(signal, *pair, baseline) for pair in pairwise(limits)]
    valleys = zip(pairwise(group), limits[1:-1], strict=True)
    raised = np.array([0, *(unexplained_level(signal, *each, baseline) for each in valleys), 0])
    # What lifts both valleys of a peak may be a background that runs under it.
    doubts = np.minimum(raised[:-1], raised[1:]) * np.diff(limits)
    for at, (apex, share) in enumerate(zip(group, shares, strict=True)):
        if apex.on_slope and len(group) > 1:
            # Whatever lies under its tangent may as well belong to the peak that it leans on.
            host = max({at - 1, at + 1} & set(range(len(group))), key=lambda n: group[n].height)
            under = max(0.0, share.area - apex.height * apex.width)
            doubts[[at, host]] = np.hypot(doubts[[at, host]], under / math.sqrt(3))
    for at, (apex, share) in enumerate(zip(group, shares, strict=True)):
        fused = at > 0, at + 1 < len(group)
        yield replace(share, sign=apex.sign, fused=fused, u_of_parting=float(doubts[at]))
