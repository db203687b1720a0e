"""Tells a top that an overloaded detector or converter has flattened."""

import math

import numpy as np
from scipy import ndimage

from gasref.procedures.chromatogram.scatter import Scatter
from gasref.procedures.chromatogram.trace import Floats

# A depth below the top, as a share of the height, and how many times wider than a Gaussian of
# the same half width a peak may be there. The first finds a clipped top, the second a squeezed one.
_CLIPPED, _SQUEEZED = (0.01, 1.6), (0.1, 1.15)
# In standard deviations of the noise: a width is measured no nearer to the top.
_LEAST_DEPTH = 8.0
_DEEPEST = 0.25
_CLIPPED_POINTS = 4
# In heights of the peak. A soft ceiling lets a far larger peak rise somewhat higher.
_BELOW_THE_CEILING = 1.0


def nears_the_extreme(record: Floats, top: float, height: float) -> bool:
    """Whether a top may be at the detector's ceiling, which nothing in the record passes by far."""
    return bool(record.max() - top <= _BELOW_THE_CEILING * height)


def is_flattened(times: Floats, raw: Floats, above: Floats, scatter: Scatter) -> bool:
    """`raw` is the signal and `above` its height over the baseline, both with the peak upright."""
    height = float(above.max())
    if height <= 0:
        return False
    if _is_cut_off(raw, scatter.deviation):
        return True
    if not (half := _width(times, above, height / 2)):
        return False
    step = float(np.median(np.diff(times)))
    # An average over a twelfth of the width leaves the shape, and lowers the noise.
    points = int(half / step / 12) | 1
    raw, above = (ndimage.uniform_filter1d(each, points, mode="nearest") for each in (raw, above))
    height, deviation = float(above.max()), scatter.of_mean(points)
    if height <= 0:
        return False
    for (share, most), values in ((_CLIPPED, raw), (_SQUEEZED, above)):
        depth = max(share, _LEAST_DEPTH * deviation / height)
        gaussian = half * math.sqrt(math.log(1 - min(depth, _DEEPEST)) / math.log(0.5))
        # Noise moves the two crossings, and coarse sampling cuts the top off any peak.
        slack = math.hypot(gaussian * deviation / (depth * height), step**2 / (2 * gaussian))
        if depth <= _DEEPEST and _width(times, values, depth * height) > most * gaussian + slack:
            return True
    return False


def _is_cut_off(values: Floats, deviation: float) -> bool:
    """Whether the top is a row of equal points with steep edges, which rounding does not give."""
    flat = np.flatnonzero(values == values.max())
    if len(flat) < _CLIPPED_POINTS or flat[-1] - flat[0] >= len(flat):
        return False
    outside = values[np.clip([flat[0] - 2, flat[-1] + 2], 0, len(values) - 1)]
    return bool(values.max() - outside.max() > 20 * deviation)


def _width(times: Floats, values: Floats, depth: float) -> float:
    """The width at a depth below the top, or 0 if a side does not fall so far."""
    top = int(np.argmax(values))
    level, crossings = values[top] - depth, []
    for side in (slice(top, None, -1), slice(top, None)):
        if not (below := int(np.argmax(values[side] < level))):
            return 0.0
        pair = [below, below - 1]
        crossings.append(np.interp(level, values[side][pair], times[side][pair]))
    return float(crossings[1] - crossings[0])
