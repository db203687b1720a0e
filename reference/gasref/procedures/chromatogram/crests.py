"""Measures a peak that crests the side of a higher one, whose slope hides most of its height."""

from typing import NamedTuple

import numpy as np

from gasref.procedures.chromatogram.trace import Floats

# The tangent reaches this many times as far down the slope as up it.
_DOWNHILL = 4
_ROUNDS = 12


class Crest(NamedTuple):
    """`height` is over the tangent. The rest are indices: the top, and half the height each way."""

    height: float
    top: int
    before: int
    after: int


def tangent_points(
    times: Floats, upright: Floats, at: int, host: int, bound: int
) -> tuple[int, int] | None:
    """Where a line touches the signal from below, uphill and downhill of the maximum `at`.

    All are indices: `host` is the higher peak's apex, and the line ends before `bound`.
    """
    if min(abs(at - host), abs(bound - at)) < 3:
        return None
    way = 1 if host < at else -1
    uphill = np.arange(host, at, way)
    upper = int(uphill[np.argmin(upright[uphill])])

    def lowest_seen_from(point: int, others: np.ndarray) -> int:
        slopes = (upright[others] - upright[point]) / np.abs(times[others] - times[point])
        return int(others[np.argmin(slopes)])

    for _ in range(_ROUNDS):
        downhill = np.arange(at + way, bound, way)[: _DOWNHILL * abs(at - upper) + 2]
        lower = lowest_seen_from(upper, downhill)
        upper, previous = lowest_seen_from(lower, uphill), upper
        if upper == previous:
            break
    # A line that starts near the host's apex cuts through the host.
    return (upper, lower) if 2 * abs(upper - host) > abs(at - upper) else None


def crest_of(times: Floats, upright: Floats, at: int, host: int, bound: int) -> Crest | None:
    """The peak over its tangent, if it has one. The indices are those of `tangent_points`."""
    if not (points := tangent_points(times, upright, at, host, bound)):
        return None
    first, last = sorted(points)
    part = slice(first, last + 1)
    above = upright[part] - np.interp(times[part], times[[first, last]], upright[[first, last]])
    top = int(np.argmax(above))
    low = np.flatnonzero(above <= above[top] / 2)
    if not 0 < top < last - first:
        return None
    return Crest(
        float(above[top]), first + top, first + low[low < top][-1], first + low[low > top][0]
    )
