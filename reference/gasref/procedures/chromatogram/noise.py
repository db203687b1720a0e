"""The noise of a baseline by МП-853-2025, 10.1.1."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from gasref.equations.mp853 import noise_swing
from gasref.errors import InputError, warn
from gasref.messages import Digits, Message
from gasref.procedures.chromatogram.drift import drift
from gasref.procedures.chromatogram.excursions import Excursion, find_excursions, stretches_between
from gasref.procedures.chromatogram.trace import Chromatogram, Floats, span_in_seconds
from gasref.procedures.chromatogram.wander import wander
from gasref.quantities import Q, Quantity
from gasref.quantities.notation import WithUnit
from gasref.standards.tables import table

# With ten points a period, the highest point of a sine is within 5 % of its crest.
_POINTS_IN_A_PERIOD = 10
_MOST_EXCURSIONS = 5
_MOST_LEFT_OUT = 0.2
_MOST_UNEVEN = 3.0
_ROUNDING = 1e-11
# In steps of the last digit.
_LEAST_WANDER = 2.5

_EXCURSION_RULES = ("all", "printed")


@dataclass(frozen=True, eq=False)
class Noise:
    """The peak-to-peak noise of a baseline, without drift and single excursions.

    Attributes:
        value: The largest swing in a window, with its standard uncertainty, in the signal's unit.
        duration: The length of the baseline, in s.
        excursions: The single excursions that were left out.
        window: The start and the end of the window with the largest swing, in s.
        times: The times of the baseline's points, in s.
        signal: The signal at those times, in its unit.
        drift: The drift at those times, in the signal's unit. It is NaN at points left out.
    """

    value: Quantity
    duration: float
    excursions: tuple[Excursion, ...] = field(repr=False)
    window: tuple[float, float]
    times: Floats = field(repr=False)
    signal: Floats = field(repr=False)
    drift: Floats = field(repr=False)


def measure_noise(
    chromatogram: Chromatogram,
    *,
    span: str | Sequence[float | str | Quantity] | None = None,
    excursions: str = "all",
) -> Noise:
    """Measure the peak-to-peak noise of a baseline by МП-853-2025, 10.1.1.

    Args:
        chromatogram: The record of the baseline.
        span: The part to measure: a pair of times, or text such as "0:600" or "1:11 min". Bare
            numbers are in s. By default, the whole record.
        excursions: Which single excursions are left out: "all", or "printed" for only those
            longer than 1 s, as the clause is printed.

    Returns:
        The noise. Its uncertainty says how much another record of the same baseline would differ.

    Raises:
        InputError: The baseline is too short, too coarsely sampled or full of peaks.
    """
    if excursions not in _EXCURSION_RULES:
        raise InputError(Message("gc_chromatogram.noise.rule", given=excursions))
    prescribed = table("mp853.counts-and-times")
    period = float(prescribed.value("longest_noise_period").m_as("s"))
    baseline = _cut(chromatogram, None if span is None else span_in_seconds(span))
    times, step, resolution = baseline.times, baseline.step, baseline.resolution
    duration = float(times[-1] - times[0])
    _check_sampling(times, step, period)
    _check_duration(duration, step, period, float(prescribed.value("baseline_time").m_as("s")))

    level = float(np.median(baseline.signal))
    values = baseline.signal - level
    left_out = find_excursions(times, values, period, resolution)
    stretches = stretches_between(times, left_out)
    if not any(times[each][-1] - times[each][0] + 1.01 * step >= period for each in stretches):
        raise InputError(Message("gc_chromatogram.noise.no_baseline", period=period))
    line = np.full(len(times), np.nan)
    for each in stretches:
        line[each] = drift(times[each], values[each], period)
    slow = wander(times, line, values - line, period)
    if excursions == "printed":
        longest = float(prescribed.value("excursion_time").m_as("s"))
        left_out = [each for each in left_out if each.duration > longest * (1 + 1e-6)]
        stretches = stretches_between(times, left_out)
        # The drift is still that of the baseline without them.
        known = np.isfinite(line)
        for each in stretches:
            line[each] = np.interp(times[each], times[known], line[known])
    rest = values - line
    # What is left of a straight line is rounding error, which must not pass for noise.
    rest[np.abs(rest) < _ROUNDING * np.abs(baseline.signal).max()] = 0.0

    windows = [_widest_window(times, rest, each, period) for each in stretches]
    window = max(windows, key=lambda each: np.ptp(rest[each]))
    swing = float(noise_swing(Q(rest[window], baseline.unit or "")).m_as(baseline.unit or ""))
    swings = _separate_swings(times, rest, stretches, period)
    # A swing is an extreme value, and the largest of many such values scatters about as one does.
    # Each of the two extremes is rounded to a step of the converter.
    u = math.hypot(float(np.std(swings, ddof=1)), resolution / math.sqrt(6))
    _check_evenness(swing, max(float(np.median(swings)), resolution), times[window][0])
    _check_excursions(left_out, duration)
    if slow > max(_LEAST_WANDER * resolution, _ROUNDING * np.abs(baseline.signal).max()):
        size = WithUnit(slow, baseline.unit or "", ".2g")
        warn(Message("gc_chromatogram.noise.wander", swing=size, period=period))
    _check_resolution(swing, resolution)
    limits = float(times[window][0]), float(times[window][-1])
    value = baseline.quantity(swing, u)
    return Noise(value, duration, tuple(left_out), limits, times, baseline.signal, line + level)


def _cut(whole: Chromatogram, span: tuple[float, float] | None) -> Chromatogram:
    if span is None:
        return whole
    start, end = whole.checked_span(*span)
    inside = (whole.times >= start) & (whole.times <= end)
    return Chromatogram(whole.times[inside], whole.signal[inside], whole.unit)


def _widest_window(times: Floats, rest: Floats, stretch: slice, period: float) -> slice:
    """Find the window with the largest swing, from running extremes over 1, 2, 4… points."""
    times, highs, lows = times[stretch], rest[stretch], rest[stretch]
    firsts = np.arange(len(times))
    afters = np.searchsorted(times, times + period * (1 + 1e-6), "right")
    lengths, swings, run = afters - firsts, np.zeros(len(times)), 1
    while run <= lengths.max():
        at = firsts[(lengths >= run) & (lengths < 2 * run)]
        second = afters[at] - run
        swings[at] = np.maximum(highs[at], highs[second]) - np.minimum(lows[at], lows[second])
        highs, lows = np.maximum(highs[:-run], highs[run:]), np.minimum(lows[:-run], lows[run:])
        run *= 2
    best = int(np.argmax(swings))
    return slice(stretch.start + best, stretch.start + int(afters[best]))


def _separate_swings(times: Floats, rest: Floats, stretches: list[slice], period: float) -> Floats:
    """The swings of two or more windows that do not overlap."""
    pieces = [
        piece
        for each in stretches
        if (count := int((times[each][-1] - times[each][0]) / period))
        for piece in np.array_split(rest[each], count)
    ]
    if len(pieces) < 2:
        pieces = np.array_split(rest[np.isfinite(rest)], 2)
    return np.array([np.ptp(each) for each in pieces if len(each)])


def _check_sampling(times: Floats, step: float, period: float) -> None:
    longest = float(np.diff(times).max())
    if step > period / 4:
        raise InputError(Message("gc_chromatogram.noise.too_sparse", step=step, period=period))
    if longest > period:
        at = times[np.argmax(np.diff(times))]
        raise InputError(Message("gc_chromatogram.noise.gap", length=longest, start=at))
    if longest > 1.01 * period / _POINTS_IN_A_PERIOD:
        warn(Message("gc_chromatogram.noise.sparse", step=Digits(longest, ".3g")))


def _check_duration(duration: float, step: float, period: float, prescribed: float) -> None:
    # N points stand for N steps, though the first and the last are only N - 1 steps apart.
    covered = duration + 1.05 * step
    if covered < period:
        raise InputError(
            Message("gc_chromatogram.noise.too_short", duration=duration, period=period)
        )
    if covered < prescribed:
        warn(Message("gc_chromatogram.noise.short", duration=duration, minutes=prescribed / 60))


def _check_excursions(excursions: list[Excursion], duration: float) -> None:
    share = sum(each.end - each.start for each in excursions) / duration
    if len(excursions) > _MOST_EXCURSIONS or share > _MOST_LEFT_OUT:
        percent = Digits(100 * share, ".0f")
        warn(Message("gc_chromatogram.noise.many_excursions", count=len(excursions), share=percent))


def _check_evenness(swing: float, usual: float, start: float) -> None:
    if swing > _MOST_UNEVEN * usual:
        warn(
            Message("gc_chromatogram.noise.uneven", start=Digits(start, ".0f"), factor=_MOST_UNEVEN)
        )


def _check_resolution(swing: float, resolution: float) -> None:
    if swing <= 2.5 * resolution:
        warn(Message("gc_chromatogram.noise.coarse"))
