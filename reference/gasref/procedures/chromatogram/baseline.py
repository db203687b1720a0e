"""The baseline under a peak: a curve through the signal on its two flanks."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import NDArray
from scipy import optimize

from gasref.procedures.chromatogram.scatter import Scatter
from gasref.procedures.chromatogram.trace import Floats, between

# The lengths of the flanks that are tried, before and after, as shares of the peak's length.
_FLANKS = ((0.6, 0.6), (0.3, 0.3), (0.6, 0.15), (0.15, 0.6), (0.15, 0.15))
_STRIP = 0.1
# Lengths of the shorter flank, and how far a curve may then bulge from its chord into the peak:
# on average, as a share of the height.
_BULGES = ((0.0, 0.25, 0.35, 0.5), (0.002, 0.002, 0.005, 0.025))
_MOST_TERMS = 6
# A misfit that is so small a share of the bulge vouches for any bulge.
_CLOSE = 0.02
# An exponential is tried where the baseline falls by this share of the height.
_STEEP, _DECAY_TIMES = 0.02, (0.08, 2.0)
_POINTS_FOR_A_TERM = 3
# A further term must lower chi-squared by this much.
_PRICE_OF_A_TERM = 6.0
# The misfit that is accepted: in standard deviations of the noise, and as a share of the height.
_MISFIT, _NEGLIGIBLE = 1.3, 5e-5


@dataclass(frozen=True)
class Signal:
    """A record, and the scatter of its points."""

    times: Floats
    values: Floats
    scatter: Scatter


@dataclass(frozen=True, eq=False)
class Curve:
    """A sum of `design`'s functions. `spread` times its transpose is the terms' covariance."""

    domain: tuple[float, float]
    terms: Floats
    spread: Floats
    decay: float | None = None

    def __call__(self, times: Floats) -> Floats:
        return design(times, self.domain, len(self.terms), self.decay) @ self.terms

    def mean(self, start: float, end: float) -> tuple[float, float]:
        """The mean level between two times, and its standard uncertainty from noise."""
        times = (start + end) / 2 + _NODES * (end - start) / 2
        row = _WEIGHTS / 2 @ design(times, self.domain, len(self.terms), self.decay)
        return float(row @ self.terms), float(np.linalg.norm(row @ self.spread))


@dataclass(frozen=True, eq=False)
class Baseline:
    """The curve that is used, and others that might have been.

    `fitted` says that it follows both flanks within the noise. If not, it is a straight line.
    `limits`, `room` and `height` are what it was drawn for.
    """

    curve: Curve
    rivals: tuple[Curve, ...]
    fitted: bool
    limits: tuple[float, float]
    room: tuple[float, float]
    height: float = 0.0

    def redrawn(self, signal: Signal, shift: float) -> "Baseline":
        """The baseline of the same kind in another record, `shift` seconds later."""
        start, end, first, last = np.clip(
            np.add([*self.limits, *self.room], shift), *signal.times[[0, -1]]
        ).tolist()
        if self.fitted:
            return fit_baseline(signal, (start, end), (first, last), self.height)
        return straight_baseline(signal, (start, end), (first, last))

    def u_of_choice(self, start: float, end: float) -> float:
        """How far the rivals' mean levels depart from the curve's.

        Half of what noise explains is discounted: a real bend of that size goes unseen too.
        """
        level, u = self.curve.mean(start, end)
        means = [each.mean(start, end) for each in self.rivals]
        excess = [(other - level) ** 2 - abs(u_other**2 - u**2) / 2 for other, u_other in means]
        return math.sqrt(max([0.0, *excess]))


_NODES, _WEIGHTS = legendre.leggauss(12)


class _Fit(NamedTuple):
    """The best curve of one kind on one pair of flanks, and that with more terms."""

    curve: Curve
    richer: Curve
    follows: bool
    misfit: float


def fit_baseline(
    signal: Signal, limits: tuple[float, float], room: tuple[float, float], height: float
) -> Baseline:
    """The baseline between two limits, from flanks that stay within `room`.

    Times are in s. `height` is the peak's, and negative if it points down.
    """
    deviation = math.hypot(signal.scatter.deviation, _NEGLIGIBLE * height)
    fits = []
    for flanks in _flanks(signal.times, limits, room):
        fits.append(plain := _fit(signal, flanks, deviation))
        steep = abs(signal.values[flanks[0]] - signal.values[flanks[-1]]) > _STEEP * abs(height)
        if steep and (len(plain.curve.terms) > 3 or not plain.follows):
            fits.append(_fit(signal, flanks, deviation, _decay_time(signal, flanks)))
    fits = [each for each in fits if each.follows and _is_credible(each, limits, height)]
    if not fits:
        return straight_baseline(signal, limits, room)
    # The best flanks are those that could best show a bend that the curve lacks.
    best, *others = sorted(fits, key=lambda each: each.richer.mean(*limits)[1])
    rivals = best.richer, *(each.curve for each in others[:1])
    return Baseline(best.curve, rivals, True, limits, room, height)


def straight_baseline(
    signal: Signal, limits: tuple[float, float], room: tuple[float, float]
) -> Baseline:
    """A line through the middle of a strip just outside each limit, if that strip is baseline.

    One point alone would put all its noise into the area. Where the strip bends or climbs, as
    beside another peak, the signal at the limit has to serve.
    """
    times, values, scatter = signal.times, signal.values, signal.scatter
    strips = _beside(times, limits, room, (_STRIP, _STRIP))
    own = np.array([(each, np.interp(each, times, values), scatter.deviation) for each in limits])
    means = np.array(
        [
            (times[strip].mean(), values[strip].mean(), scatter.of_mean(len(strip)))
            if len(strip) >= 3
            else fallback
            for strip, fallback in zip(strips, own, strict=True)
        ]
    )
    drift = (means[1, 1] - means[0, 1]) / (means[1, 0] - means[0, 0])

    def is_baseline(strip: NDArray[np.intp]) -> bool:
        spreads = (np.std(values[strip] - slope * times[strip]) for slope in (0, drift))
        return len(strip) > 0 and bool(min(spreads) <= 2 * scatter.deviation)

    chosen = np.array([means[at] if is_baseline(strips[at]) else own[at] for at in (0, 1)])
    rivals = [_line(own), _line(means)]
    for flanks in list(_flanks(times, limits, room))[-1:]:
        # With an endless deviation no term pays, so the richer curve is the parabola.
        rivals.append(_fit(signal, flanks, math.inf).richer)
    return Baseline(_line(chosen), tuple(rivals), False, limits, room)


def _is_credible(fit: _Fit, limits: tuple[float, float], height: float) -> bool:
    """A polynomial may follow the peak's own feet, above all with short flanks or many terms."""
    curve, (start, end) = fit.curve, limits
    bulge = (curve.mean(start, end)[0] - curve(np.array(limits)).mean()) * np.sign(height)
    shorter = min(start - curve.domain[0], curve.domain[1] - end) / (end - start)
    most = np.interp(shorter, *_BULGES) * abs(height)
    if shorter < _BULGES[0][1] and not curve.decay:
        return bool(abs(bulge) <= most)
    plain = len(curve.terms) <= 3 or fit.misfit < _CLOSE * bulge
    return bool(bulge <= most or (plain and shorter >= _BULGES[0][-1]))


def _line(anchors: Floats) -> Curve:
    """Through two rows of a time, a level and its uncertainty."""
    (start, end), levels, u = anchors.T
    to_terms = np.array([[0.5, 0.5], [-0.5, 0.5]])
    return Curve((start, end), to_terms @ levels, to_terms * u)


def _beside(
    times: Floats,
    limits: tuple[float, float],
    room: tuple[float, float],
    shares: tuple[float, float],
) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    (start, end), length = limits, limits[1] - limits[0]
    inside = between(times, start, end)
    outside = between(
        times, max(room[0], start - shares[0] * length), min(room[1], end + shares[1] * length)
    )
    return np.arange(outside.start, inside.start), np.arange(inside.stop, outside.stop)


def _flanks(
    times: Floats, limits: tuple[float, float], room: tuple[float, float]
) -> Iterator[NDArray[np.intp]]:
    """The points of each pair of flanks that there is room for."""
    inside = between(times, *limits)
    fewest = max(_POINTS_FOR_A_TERM, 0.05 * (inside.stop - inside.start))
    seen = set()
    for shares in _FLANKS:
        before, after = _beside(times, limits, room, shares)
        counts = len(before), len(after)
        if min(counts) >= fewest and sum(counts) >= 3 * _POINTS_FOR_A_TERM and counts not in seen:
            seen.add(counts)
            yield np.concatenate([before, after])


def _fit(
    signal: Signal, flanks: NDArray[np.intp], deviation: float, decay: float | None = None
) -> _Fit:
    """Fit by least squares, with as many terms as pay their price."""
    times, level = signal.times[flanks], signal.values[flanks[0]]
    values, domain = signal.values[flanks] - level, (float(times[0]), float(times[-1]))
    # The first columns of a QR factorisation are that of the first functions alone.
    basis, triangle = np.linalg.qr(design(times, domain, _MOST_TERMS + 1, decay))
    parts, inverse = basis.T @ values, np.linalg.inv(triangle)
    squares = np.sum((values[:, None] - np.cumsum(basis * parts, axis=1)) ** 2, axis=0)
    correlated = min(signal.scatter.correlation_length, len(flanks) / 2)
    fewest, most = (3, 4) if decay else (2, _MOST_TERMS)
    counts = np.arange(fewest, min(most, len(flanks) // _POINTS_FOR_A_TERM) + 1)
    costs = squares[counts - 1] / (correlated * deviation**2) + _PRICE_OF_A_TERM * counts
    best = int(counts[np.argmin(costs)])
    misfit = math.sqrt(squares[best - 1] / (len(flanks) - best))
    noise = max(signal.scatter.deviation, misfit) * math.sqrt(correlated)

    def curve(count: int) -> Curve:
        terms = inverse[:count, :count] @ parts[:count]
        terms[0] += level
        return Curve(domain, terms, noise * inverse[:count, :count], decay)

    # An odd power adds next to nothing to the area.
    richer = best + 1 if decay else best + 1 + best % 2
    follows = misfit <= deviation * (_MISFIT + math.sqrt(correlated / len(flanks)))
    return _Fit(curve(best), curve(richer), follows, misfit)


def _decay_time(signal: Signal, flanks: NDArray[np.intp]) -> float:
    """The time constant of the exponential that fits best, as a share of the flanks' span."""
    times, values = signal.times[flanks], signal.values[flanks] - signal.values[flanks].mean()
    elapsed = (times - times[0]) / (times[-1] - times[0])

    def misfit(decay: float) -> float:
        shape = np.exp(-elapsed / decay)
        shape -= shape.mean()
        return float(np.sum((values - shape * (shape @ values) / (shape @ shape)) ** 2))

    return float(optimize.fminbound(misfit, *_DECAY_TIMES, xtol=1e-5))


def design(times: Floats, domain: tuple[float, float], count: int, decay: float | None) -> Floats:
    """Legendre polynomials. With a decay, the constant is followed by a tail and its derivative."""
    elapsed = (times - domain[0]) / (domain[1] - domain[0])
    columns = legendre.legvander(2 * elapsed - 1, count - 1)
    if decay:
        tail = np.exp(-elapsed / decay)
        columns = np.column_stack([columns[:, 0], tail, elapsed * tail, columns[:, 1:]])
    return np.asarray(columns[:, :count])
