"""Finds electrical spikes, and bridges them."""

import numpy as np

from gasref.procedures.chromatogram.trace import Floats

_LONGEST, _NEIGHBOURS, _DEGREE = 5, 4, 4
# In standard deviations of the noise: the least height of a spike, and the misfit beside it.
_LEAST_HEIGHT, _MISFIT = 8.0, 2.0
# As shares of its height: the misfit beside a spike of one point, and its lowest point.
_RELATIVE_MISFIT, _LOWEST_POINT = 0.03, 0.3
# As a share of the record's whole range.
_NOTABLE = 1e-3


def without_spikes(times: Floats, values: Floats, deviation: float) -> tuple[Floats, list[float]]:
    """Return the signal with its spikes bridged, and the times of those worth a mention.

    A spike is a run of up to five points that jumps off the smooth curve through its neighbours.
    `deviation` is the standard deviation of the noise.
    """
    bridged, found, extent = values.copy(), [], np.ptp(values)
    for length in range(1, _LONGEST + 1):
        offsets = np.arange(-_NEIGHBOURS, length + _NEIGHBOURS)
        inner = (offsets >= 0) & (offsets < length)
        jumps = 1 + np.flatnonzero(np.abs(np.diff(bridged, 2)) > _LEAST_HEIGHT * deviation / 2)
        firsts = jumps[(jumps + 1 >= _NEIGHBOURS) & (jumps + 1 + offsets[-1] < len(values))] + 1
        steps = np.diff(times[firsts[:, None] + offsets])
        firsts = firsts[steps.max(axis=1) < 1.5 * steps.min(axis=1)]
        windows = bridged[firsts[:, None] + offsets]
        powers = np.vander(offsets / len(offsets), _DEGREE + 1)
        curves = windows[:, ~inner] @ (powers @ np.linalg.pinv(powers[~inner])).T
        rest = windows - curves
        upright = rest[:, inner] * np.sign(rest[:, inner].sum(axis=1, keepdims=True))
        lowest, highest = upright.min(axis=1), upright.max(axis=1)
        misfit = np.sqrt(np.sum(rest[:, ~inner] ** 2, axis=1) / (2 * _NEIGHBOURS - _DEGREE - 1))
        # The curve is less certain in the middle of a longer run.
        high = lowest > np.maximum(_LEAST_HEIGHT * deviation * length**0.5, _LOWEST_POINT * highest)
        smooth = misfit < np.maximum(_MISFIT * deviation, _RELATIVE_MISFIT * lowest / length)
        for row in sorted(np.flatnonzero(high & smooth), key=lambda row: -lowest[row]):
            first = int(firsts[row])
            # A spike bends the curves of the runs beside it, and is bridged before them.
            if np.array_equal(bridged[first + offsets], windows[row]):
                bridged[first : first + length] = curves[row, inner]
                if highest[row] > _NOTABLE * extent:
                    found.append(float(times[first]))
    return bridged, sorted(found)
