"""Skims a peak off a tail that leaves no room for a curve through two flanks. Times are in s."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy import optimize

from gasref.procedures.chromatogram.apexes import Apex
from gasref.procedures.chromatogram.baseline import (
    Baseline,
    Curve,
    Signal,
    design,
    straight_baseline,
)
from gasref.procedures.chromatogram.peak_limits import Window, smoothed
from gasref.procedures.chromatogram.shapes import GAUSSIAN_WIDTH, modified_gaussian
from gasref.procedures.chromatogram.trace import Floats, between

# How many of the peak's widths are fitted, before its apex and after it, and the fewest after it.
_BEFORE, _AFTER, _FEWEST_AFTER = 3.0, 8.0, 3.0
_FEWEST_POINTS = 20
# The misfit that is accepted: in standard deviations of the noise, or as a share of the height.
_MISFIT, _NEGLIGIBLE = 1.2, 0.003
# A misfit above the noise is as good as this many independent points.
_WAVES = 6
# The fit serves if it leaves the area less uncertain than this share.
_MOST_DOUBT = 0.1
# A tail bears the peak if it has this share of the peak's height still to fall at the apex.
_BORNE = 0.25
_END = 2e-4
# A tangent lies above the tail and the peak's feet. It may miss this share of the true area for
# each height of the peak that it falls, up to the most.
_MISSED_PER_FALL, _MOST_MISSED = 0.25, 2 / 3
# A tail that falls this many times faster before the peak than under it has all but ended.
_ENDED = 25.0


@dataclass(frozen=True, eq=False, kw_only=True)
class FittedTail(Baseline):
    """The tail under a peak, fitted together with the shape of that peak.

    `beyond` is the share of that shape that lies beyond the limits.
    """

    apex: Apex
    beyond: float

    def redrawn(self, signal: Signal, shift: float) -> Baseline:
        (start, end), (first, last) = np.add([self.limits, self.room], shift).tolist()
        apex = replace(self.apex, time=self.apex.time + shift)
        tail = _fit_tail(signal, apex, (first, last), len(self.curve.terms))[0]
        return replace(tail, limits=(start, end))


def by_fitted_tail(signal: Signal, apex: Apex, host: Apex, bound: float) -> Window | None:
    """The window over an exponential tail, if that and a tailing Gaussian account for the signal.

    `host` is the peak whose tail it is, and the next peak begins at `bound`.
    """
    first = max(host.time + 2 * min(host.front, host.tail), apex.time - _BEFORE * apex.width)
    room = first, min(bound, apex.time + _AFTER * apex.width)
    if (
        first > apex.time - apex.width / 2
        or bound < apex.time + _FEWEST_AFTER * apex.width
        or len(signal.times[between(signal.times, *room)]) < _FEWEST_POINTS
    ):
        return None
    fits = [_fit_tail(signal, apex, room, count) for count in (3, 4)]
    (plain, misfit), (richer, least) = fits
    tail = plain if misfit < 1.05 * least else richer
    (start, end), height = tail.limits, tail.height
    if least > max(_MISFIT * signal.scatter.deviation, _NEGLIGIBLE * height):
        return None
    if -np.diff(tail.curve(np.array([apex.time, room[1]])))[0] < _BORNE * height:
        return None
    doubt = math.hypot(tail.curve.mean(start, end)[1], tail.u_of_choice(start, end)) * (end - start)
    if doubt > _MOST_DOUBT * height * apex.width or tail.beyond > _MOST_DOUBT:
        return None
    return Window(start, end, tail, tail.beyond)


def _fit_tail(
    signal: Signal, apex: Apex, room: tuple[float, float], count: int
) -> tuple[FittedTail, float]:
    """The tail with `count` terms, whose rival has one more, and the misfit of the whole."""
    part = between(signal.times, *room)
    times, level = signal.times[part], signal.values[part].min()
    values = (signal.values[part] - level) / apex.height

    def shape(guess: Floats) -> Floats:
        z = (times - apex.time) / apex.width * GAUSSIAN_WIDTH
        return modified_gaussian((z - guess[1]) / guess[2], guess[3])

    def solve(guess: Floats, terms: int) -> tuple[Floats, Floats]:
        columns = np.column_stack([design(times, room, terms, guess[0]), shape(guess)])
        return columns, np.linalg.lstsq(columns, values)[0]

    def residuals(guess: Floats, terms: int) -> Floats:
        return np.asarray(np.dot(*solve(guess, terms)) - values)

    def fitted(start: Floats, terms: int) -> tuple[Curve, Floats, float]:
        # The decay of the tail, and the peak's centre, standard deviation and own tail.
        bounds = [0.03, -3, 0.3, 0.05], [5, 3, 3, 4]
        found = optimize.least_squares(residuals, start, bounds=bounds, args=(terms,), max_nfev=40)
        columns, factors = solve(found.x, terms)
        misfit = apex.height * math.sqrt(2 * found.cost / (len(times) - terms - 5))
        slopes = [shape(found.x + 1e-4 * step) - shape(found.x) for step in np.eye(4)[1:]]
        inverse = np.linalg.pinv(np.column_stack([columns, *(1e4 * each for each in slopes)]))
        scatter = signal.scatter
        excess = max(0.0, misfit**2 - (_MISFIT * scatter.deviation) ** 2) * len(times) / _WAVES
        noise = math.sqrt(scatter.deviation**2 * scatter.correlation_length + excess)
        levels = apex.height * factors[:terms] + level * (np.arange(terms) == 0)
        return Curve(room, levels, noise * inverse[:terms], float(found.x[0])), found.x, misfit

    curve, guess, misfit = fitted(np.array([0.4, -0.3, 1.0, 0.7]), count)
    peak = shape(guess)
    start, end = times[peak >= _END * peak.max()][[0, -1]].tolist()
    height = float(np.max(signal.values[part] - curve(times)))
    rival = fitted(guess, count + 1)[0]
    beyond = abs(1 - np.trapezoid(peak, times) * GAUSSIAN_WIDTH / (apex.width * guess[2]))
    tail = FittedTail(curve, (rival,), True, (start, end), room, height, apex=apex, beyond=beyond)
    return tail, misfit


def by_tangent(signal: Signal, apex: Apex, host: Apex, span: tuple[float, float]) -> Window | None:
    """The window from the valley to where a line from there touches the tail again.

    `span` runs from that valley to the next one.
    """
    start, bound = span
    part = between(signal.times, start, min(bound, apex.time + 4 * apex.width))
    times, line = signal.times[part], apex.sign * smoothed(signal, part, apex.width)[0]
    if not (after := times > apex.time).any() or start < apex.time - 3 * apex.width:
        return None
    slopes = (line[after] - line[0]) / (times[after] - start)
    end = float(times[after][np.argmin(slopes)])
    if end == times[-1]:
        return None
    # Unless the tail goes on falling beyond the peak, the two are merely fused.
    marks = np.clip(start + np.array([-1, 0, 1, 1.5, 2.5]) * (end - start), host.time, bound)
    levels = apex.sign * np.interp(marks, signal.times, signal.values)
    before, under, _, beyond = -np.diff(levels)
    if before > _ENDED * under or beyond < max(0.15 * under, 3 * signal.scatter.deviation):
        return None
    line_under = straight_baseline(signal, (start, end), (host.time, bound))
    height = np.max((line - apex.sign * line_under.curve(times))[times <= end])
    missed = _MISSED_PER_FALL * max(under, 0) / max(height, signal.scatter.deviation)
    return Window(start, end, line_under, float(min(missed, _MOST_MISSED)))
