"""Peaks and their areas over local, curved baselines."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from gasref.errors import InputError, warn
from gasref.messages import Digits, Listed, Message
from gasref.procedures.chromatogram.baseline import Signal, fit_baseline
from gasref.procedures.chromatogram.overload import is_flattened, nears_the_extreme
from gasref.procedures.chromatogram.saturation import Saturation, saturation_of
from gasref.procedures.chromatogram.scatter import Scatter, scatter_of
from gasref.procedures.chromatogram.separation import Share, separate, share_like, share_of
from gasref.procedures.chromatogram.spikes import without_spikes
from gasref.procedures.chromatogram.trace import (
    Chromatogram,
    Floats,
    between,
    in_seconds,
    signal_height,
)
from gasref.quantities import Q, Quantity
from gasref.quantities.uncertain import nominal

_MOST_LOST = 0.005
_CURVE_POINTS = 33
_LISTED_SPIKES = 5
# The share of an area that may lie beyond limits that were set automatically.
_BEYOND_LIMITS = 5e-4
# A Gaussian holds about this many widths times the valley's height beyond a drop line.
_ACROSS_A_DROP_LINE = 0.1


@dataclass(frozen=True)
class Peak:
    """A peak, integrated over its baseline. One that points down has a negative height and area.

    Attributes:
        time: The retention time of the apex, in s.
        start: The lower limit of integration, in s.
        end: The upper limit of integration, in s.
        height: Above the baseline, in the signal's unit. Its uncertainty is from noise and from
            the choice of baseline.
        area: Above the baseline, in the signal's unit times s. Its uncertainty is likewise.
        baseline: The baseline's values at `start` and `end`, in the signal's unit.
        fused: For `start` and for `end`, whether it is a drop line to a neighbouring peak.
        overloaded: Whether its top is flattened, so that its area is too small.
        skimmed: Whether it was skimmed off another peak, within whose limits it stands.
        curve: The baseline's values at even steps from `start` to `end`, in the signal's unit.
    """

    time: float
    start: float
    end: float
    height: Quantity
    area: Quantity
    baseline: tuple[float, float]
    fused: tuple[bool, bool] = (False, False)
    overloaded: bool = False
    skimmed: bool = False
    curve: tuple[float, ...] = field(default=(), repr=False)


def baseline_at(peak: Peak, times: Floats) -> Floats:
    levels = peak.curve or peak.baseline
    return np.asarray(np.interp(times, np.linspace(peak.start, peak.end, len(levels)), levels))


def integrate(
    chromatogram: Chromatogram, start: float | str | Quantity, end: float | str | Quantity
) -> Peak:
    """Integrate the signal between two times, over one baseline.

    Args:
        chromatogram: The record.
        start: The lower limit: a number in s, or a time such as "1.5 min".
        end: The upper limit, in the same way.

    Returns:
        The range as one peak, with its area and height.

    Raises:
        InputError: The range is reversed, outside the record or under three points long.
    """
    limits = chromatogram.checked_span(in_seconds("start", start), in_seconds("end", end))
    signal, spikes = _prepared(chromatogram)
    found = _found(chromatogram, signal)
    inside = [each for each in found if limits[0] <= each.time <= limits[1]]
    room = (
        max([signal.times[0], *(each.end for each in found if each.end < limits[0])]),
        min([signal.times[-1], *(each.start for each in found if each.start > limits[1])]),
    )
    height = max((nominal(each.height.m) for each in inside), key=abs, default=0.0)
    share = share_of(signal, *limits, fit_baseline(signal, limits, room, height))
    peak = _peak(chromatogram, share, signal)
    if inside:
        # Several peaks in one range may look like one flat top.
        peak = replace(peak, overloaded=any(each.overloaded for each in inside))
    _check_spikes([each for each in spikes if limits[0] <= each <= limits[1]])
    _check_top(peak)
    _check_span(peak, found, signal.scatter)
    return peak


def find_peaks(
    chromatogram: Chromatogram,
    *,
    min_height: float | str | Quantity | None = None,
    negative: bool = False,
) -> list[Peak]:
    """Find and integrate the peaks. One on a tail is skimmed, and fused ones get drop lines.

    Args:
        chromatogram: The record.
        min_height: Leaves lower peaks out of the list, and changes no area. A number in the
            signal's unit, or a value such as "2 pA".
        negative: Also list the peaks that point down. It changes no area.

    Returns:
        The peaks in order of time.
    """
    if isinstance(min_height, str | Quantity):
        min_height = float(signal_height(chromatogram, min_height).magnitude)
    if min_height is not None and not 0 <= min_height < math.inf:
        raise InputError(Message("gc_chromatogram.peak.min_height", value=Digits(min_height)))
    signal, spikes = _prepared(chromatogram)
    peaks = [
        each
        for each in _found(chromatogram, signal)
        if abs(nominal(each.height.m)) >= (min_height or 0)
        and (negative or nominal(each.area.m) > 0)
    ]
    _check_spikes(spikes)
    for peak in peaks:
        _check_top(peak)
        _check_whole(chromatogram, peak)
    return peaks


def integrate_series(chromatograms: Sequence[Chromatogram], peaks: Sequence[Peak]) -> list[Peak]:
    """Integrate one peak in all the injections of a series, with the same limits about its apex.

    Args:
        chromatograms: The record of each injection. A record of several injections is repeated.
        peaks: The peak in each record, as `find_peaks` gave it.

    Returns:
        The peaks in the same order. All have the limits and the kind of baseline of the most
        typical injection, except one that is disturbed there and has a better baseline of its own.

    Raises:
        InputError: A peak is not one that `find_peaks` finds in its record.
    """
    runs = [_Run.of(*each) for each in zip(chromatograms, peaks, strict=True)]
    if not runs:
        return []
    fitted = [each for each in runs if each.share.baseline.fitted]
    others = [each for each in runs if not each.share.baseline.fitted]
    majority = fitted if len(fitted) > len(others) else others
    usual = sorted(majority, key=lambda each: each.peak.end - each.peak.start)
    model = usual[len(usual) // 2]
    series = []
    for trace, run in zip(chromatograms, runs, strict=True):
        shift = run.peak.time - model.peak.time
        share = share_like(run.signal, model.share, model.riders, shift)
        if model in fitted and run in fitted and not share.baseline.fitted:
            series.append(run.peak)
        else:
            peak = _peak(trace, share, run.signal)
            overloaded = peak.overloaded or run.peak.overloaded
            series.append(replace(peak, overloaded=overloaded, skimmed=run.peak.skimmed))
    return series


def series_saturation(
    injections: Sequence[tuple[Chromatogram, Peak]], steady: int
) -> Saturation | None:
    """The mild saturation that one peak may have in these records, as `saturation_of` judges it."""
    profiles = []
    for trace, peak in injections:
        inside = between(trace.times, peak.start, peak.end)
        times, height = trace.times[inside], nominal(peak.height.m)
        upright = math.copysign(1, height) * _prepared(trace)[0].values
        if len(times) < 3 or not nears_the_extreme(upright, upright[inside].max(), abs(height)):
            return None
        profiles.append((times, upright[inside] - np.sign(height) * baseline_at(peak, times)))
    return saturation_of(profiles, steady)


@dataclass(frozen=True, eq=False)
class _Run:
    """One injection: its peak's own share, and the shares that were taken off before it."""

    signal: Signal
    peak: Peak
    share: Share
    riders: list[Share]

    @classmethod
    def of(cls, trace: Chromatogram, peak: Peak) -> "_Run":
        signal = _prepared(trace)[0]
        shares = separate(signal)
        for at, share in enumerate(shares):
            if (share.start, share.end) == (peak.start, peak.end):
                return cls(signal, peak, share, [each for each in shares[:at] if each.taken_off])
        raise InputError(Message("gc_chromatogram.peak.not_found", time=Digits(peak.time, ".1f")))


def _prepared(chromatogram: Chromatogram) -> tuple[Signal, list[float]]:
    """The signal with its spikes bridged, and their times."""
    times, scatter = chromatogram.times, scatter_of(chromatogram)
    values, spikes = without_spikes(times, chromatogram.signal, scatter.deviation)
    return Signal(times, values, scatter), spikes


def _found(trace: Chromatogram, signal: Signal) -> list[Peak]:
    peaks = [
        peak
        for share in separate(signal)
        if share.sign * nominal((peak := _peak(trace, share, signal)).area.m) > 0
    ]
    # Peaks were taken off in this order, so a rider comes before the peak that bears it.
    marked = [
        replace(peak, skimmed=any(host.start < peak.time < host.end for host in peaks[at + 1 :]))
        for at, peak in enumerate(peaks)
    ]
    return sorted(marked, key=lambda each: each.time)


def _peak(trace: Chromatogram, share: Share, signal: Signal) -> Peak:
    scatter = signal.scatter
    times, curve, length = share.times, share.baseline.curve, share.end - share.start
    above = share.values - curve(times)
    area = share.area
    sign = share.sign or (1 if area >= 0 else -1)
    upright = sign * above
    top = int(np.argmax(upright))
    overloaded = nears_the_extreme(sign * signal.values, sign * share.values[top], upright[top])
    overloaded = overloaded and is_flattened(times, sign * share.values, upright, scatter)
    if overloaded:
        time = float(np.median(times[upright >= 0.9 * upright[top]]))
    else:
        time = _apex_time(times, upright, top)

    u_baseline = math.hypot(
        curve.mean(share.start, share.end)[1], share.baseline.u_of_choice(share.start, share.end)
    )
    width = min(length, abs(area / above[top])) if above[top] else length
    u_area = math.hypot(
        length * scatter.of_mean(len(times)),
        length * u_baseline,
        share.u_of_parting,
        _BEYOND_LIMITS * area if share.sign else 0.0,
        *(_ACROSS_A_DROP_LINE * width * above[[0, -1]][list(share.fused)]),
    )
    levels = curve(np.linspace(share.start, share.end, _CURVE_POINTS)).tolist()
    return Peak(
        time,
        float(share.start),
        float(share.end),
        trace.quantity(above[top], math.hypot(scatter.deviation, u_baseline)),
        trace.quantity(area, u_area) * Q(1.0, "s"),
        (levels[0], levels[-1]),
        share.fused,
        overloaded,
        curve=tuple(levels),
    )


def _apex_time(times: Floats, above: Floats, top: int) -> float:
    """The vertex of the parabola through the highest point and its neighbours."""
    if not 0 < top < len(times) - 1:
        return float(times[top])
    near = slice(top - 1, top + 2)
    rise, fall = np.diff(above[near]) / np.diff(times[near])
    before, after = (times[near][1:] + times[near][:-1]) / 2
    return float(before + (after - before) * rise / (rise - fall))


def _check_spikes(times: list[float]) -> None:
    if times:
        first = Listed((Digits(each, ".1f") for each in times[:_LISTED_SPIKES]), "; ")
        warn(Message("gc_chromatogram.peak.spikes", count=len(times), times=first))


def _check_top(peak: Peak) -> None:
    if peak.overloaded:
        warn(Message("gc_chromatogram.peak.flat_top", time=Digits(peak.time, ".1f")))


def _check_whole(trace: Chromatogram, peak: Peak) -> None:
    reaches_an_end = peak.start <= trace.times[0] or peak.end >= trace.times[-1]
    if reaches_an_end and _is_tilted(peak):
        warn(Message("gc_chromatogram.peak.cut_short", time=Digits(peak.time, ".1f")))


def _is_tilted(peak: Peak) -> bool:
    return bool(abs(peak.baseline[1] - peak.baseline[0]) > 0.005 * abs(nominal(peak.height.m)))


def _check_span(peak: Peak, found: list[Peak], scatter: Scatter) -> None:
    """Warn if a limit lies on a flank or between fused peaks, which lifts the baseline."""
    sign = math.copysign(1, nominal(peak.area.m))
    lifts = [
        max(
            (
                sign * (level - baseline_at(each, np.array([limit]))[0])
                for each in found
                if each.start <= limit <= each.end and peak.start <= each.time <= peak.end
            ),
            default=0.0,
        )
        for limit, level in zip((peak.start, peak.end), peak.baseline, strict=True)
    ]
    lost = sum(each for each in lifts if each > 4 * scatter.deviation) * (peak.end - peak.start) / 2
    if lost > _MOST_LOST * abs(nominal(peak.area.m)):
        warn(Message("gc_chromatogram.peak.on_flank", start=peak.start, end=peak.end))
