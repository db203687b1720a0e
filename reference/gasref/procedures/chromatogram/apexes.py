"""Finds the apexes of peaks of either sign, and tells them from the shape of the baseline."""

from collections.abc import Container
from dataclasses import dataclass, replace

import numpy as np
from scipy import signal

from gasref.procedures.chromatogram.crests import crest_of
from gasref.procedures.chromatogram.trace import Floats

# In standard deviations of the signal. Normal noise does not swing so far in a million points.
_LEAST_PROMINENCE = 12.0
# A ripple on a large peak is not another peak.
_SHALLOWEST_VALLEY = 0.01
# A peak is measured over its tangent if that makes it this many times higher.
_HIDDEN = 1.3
_WIDTHS_NEARBY = 8
_RESTING_SHARE = 0.3
# A hump is this many times wider than a peak, and wide against the record or its own time.
_HUMP_WIDTHS, _HUMP_OF_RECORD, _HUMP_OF_TIME = 5.0, 1 / 15, 1 / 6
# Below this share of the peak's height, twice the width is enough.
_LOW = 0.1
# Below this share of the tallest peak, what is wider and points the other way is no peak.
_FAINT = 0.02


@dataclass(frozen=True)
class Apex:
    """`at` is an index. `front` and `tail` reach from `time` to half the height, in s.

    `on_slope` says that these were measured over a tangent, on the side of a higher peak.
    """

    at: int
    time: float
    sign: int
    height: float
    front: float
    tail: float
    on_slope: bool = False

    @property
    def width(self) -> float:
        return self.front + self.tail


def find_apexes(
    times: Floats, values: Floats, deviation: float, valleys: Container[int] = ()
) -> list[Apex]:
    """The apexes in order of time. `deviation` is the standard deviation of the noise.

    `valleys` are the indices of minima that are known to be no dips.
    """
    least = _LEAST_PROMINENCE * deviation
    minima = _extremes(times, values, -1, least)
    dips = [each for each in minima if each.at not in valleys and _stands_out(times, values, each)]
    maxima = _extremes(times, values, 1, least)
    tops = [each for each in maxima if each.on_slope or not _is_at_rest(times, values, each)]
    found = sorted([*tops, *dips], key=lambda each: each.at)
    # A maximum beside a dip may be no more than the baseline that the dip returns to.
    return [
        each
        for index, each in enumerate(found)
        if each.sign < 0
        or all(other.sign > 0 for other in found[max(index - 1, 0) : index + 2])
        or _stands_out(times, values, each)
    ]


def is_hump(apex: Apex, others: list[Apex], duration: float) -> bool:
    """Whether an apex is the crest or the trough of a bowed or wandering baseline."""
    tallest = max(others, key=lambda each: each.height)
    faint = apex.height < _FAINT * tallest.height and apex.width > tallest.width
    if faint and apex.sign != tallest.sign:
        return True
    wide = apex.width >= _HUMP_OF_RECORD * duration
    if not wide and apex.width < _HUMP_OF_TIME * abs(apex.time):
        return False
    return any(
        apex.width
        > (2 if wide and apex.height < _LOW * other.height else _HUMP_WIDTHS) * other.width
        and (other.height > apex.height or apex.width > duration / 4)
        for other in others
    )


def _extremes(times: Floats, values: Floats, sign: int, least: float) -> list[Apex]:
    # Of two equal maxima each would get the whole prominence, so ties are broken.
    upright = sign * values + np.linspace(0, 1e-3 * least, len(values))
    tops, found = signal.find_peaks(upright, prominence=least)
    floor = _SHALLOWEST_VALLEY * (upright[tops] - np.median(upright))
    columns = (found[key] for key in ("prominences", "left_bases", "right_bases"))
    apexes = [
        _apex(times, upright, top, height, (left, right), least)
        for top, height, left, right in zip(tops, *columns, strict=True)
    ]
    if sign > 0:
        apexes = [_over_tangent(times, upright, apexes, at) for at in range(len(apexes))]
    return [
        replace(apex, sign=sign)
        for apex, prominence, lowest in zip(apexes, found["prominences"], floor, strict=True)
        if max(prominence, apex.height) >= lowest
    ]


def _over_tangent(times: Floats, upright: Floats, apexes: list[Apex], index: int) -> Apex:
    """The apex as it would be on level ground, if it stands on the side of a higher neighbour."""
    apex = apexes[index]
    for way in (1, -1):
        if not 0 <= index - way < len(apexes):
            continue
        host = apexes[index - way].at
        ahead = 0 <= index + way < len(apexes)
        bound = apexes[index + way].at if ahead else (len(times) if way > 0 else -1)
        crest = crest_of(times, upright, apex.at, host, bound)
        if crest and upright[host] > upright[apex.at] and crest.height > _HIDDEN * apex.height:
            before, time, after = times[[crest.before, crest.top, crest.after]].tolist()
            return Apex(apex.at, time, 1, crest.height, time - before, after - time, on_slope=True)
    return apex


def _apex(
    times: Floats, upright: Floats, top: int, height: float, bases: tuple[int, int], least: float
) -> Apex:
    def crossings(depth: float) -> Floats:
        known = np.array([depth]), np.array(bases[:1]), np.array(bases[1:])
        return np.ravel(signal.peak_widths(upright, [top], 1.0, known)[2:])

    # On a flat top the highest point is anywhere.
    at = round(float(np.mean(crossings(least / 2))))
    height = _own_height(upright, at, height, least)
    points = crossings(height / 2)
    whole = np.minimum(points.astype(int), len(times) - 2)
    left, right = times[whole] + (points - whole) * (times[whole + 1] - times[whole])
    front, tail = np.maximum([times[at] - left, right - times[at]], (right - left) / 10)
    return Apex(at, float(times[at]), 1, float(height), float(front), float(tail))


def _own_height(upright: Floats, at: int, prominence: float, least: float) -> float:
    """The prominence, less that of any much wider hump that the peak crowns.

    The height above the chord across the apex grows with the chord's reach, and pauses at the feet.
    """
    reach = np.unique(np.rint(1.25 ** np.arange(60)).astype(int))
    reach = reach[reach <= min(at, len(upright) - 1 - at)]
    heights = upright[at] - (upright[at - reach] + upright[at + reach]) / 2
    growth = np.where(heights > least, heights / np.sqrt(reach), 0.0)
    behind = (growth < 0.8 * np.maximum.accumulate(growth)) & (growth > 0)
    # A ripple on a flank holds it back for only one step.
    paused = np.flatnonzero(behind[:-1] & behind[1:])
    if len(paused) and (own := heights[: paused[0] + 1].max()) < 0.9 * prominence:
        return float(own)
    return prominence


def _is_at_rest(times: Floats, values: Floats, apex: Apex) -> bool:
    """Whether a maximum is at the level where the signal rests, and so only a gap between dips."""
    distance = np.abs(times - apex.time) / apex.width
    around = values[(distance > 1) & (distance < 2 * _WIDTHS_NEARBY)]
    resting = np.abs(around - values[apex.at]) < apex.height / 8
    return bool(np.count_nonzero(resting) > _RESTING_SHARE * len(around))


def _stands_out(times: Floats, values: Floats, apex: Apex) -> bool:
    """Whether an extreme passes the usual level on both sides, as a gap between peaks does not."""
    edges = apex.time + np.array([-_WIDTHS_NEARBY, -1, 1, _WIDTHS_NEARBY]) * apex.width
    first, before, after, last = np.searchsorted(times, edges)
    sides = [each for each in (slice(first, before), slice(after, last)) if len(times[each]) > 2]
    if not sides:
        return False
    x, y = times - apex.time, apex.sign * (values - values[apex.at])
    slopes = []
    for side in sides:
        lag = max(1, len(x[side]) // _WIDTHS_NEARBY)
        rises, runs = (each[side][lag:] - each[side][:-lag] for each in (y, x))
        slopes.append(np.median(rises / runs))
    slope = np.polyfit([x[side].mean() for side in sides], slopes, len(sides) - 1)
    trend = np.polyint(slope)
    if np.mean([np.median(y[side]) for side in sides]) > -apex.height / 2:
        return False
    # Most peaks point up, so a dip has more to prove.
    share = 0.75 if apex.sign < 0 else 0.5
    # A neighbour may pass for a slope, so the levels are also taken as they are.
    return any(
        all(np.quantile(each[side], share) < -apex.height / 2 for side in sides)
        for each in (y, y - np.polyval(trend, x))
    )
