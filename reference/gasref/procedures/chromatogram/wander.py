"""The wander of a baseline: oscillations that are too slow to count as noise."""

import numpy as np
from numpy.polynomial import Polynomial
from scipy import fft, signal

from gasref.procedures.chromatogram.trace import Floats

# In periods of the slowest noise: all that is faster is stopped, and all that is slower passes.
_STOPPED, _PASSED = 1.1, 1.35
# A trend's degree, and how many turns show more than a drift that the trend failed to follow.
_TRENDS = ((1, 3), (3, 5))


def wander(times: Floats, drift: Floats, rest: Floats, period: float) -> float:
    """The swing of slow oscillations, if it exceeds that of the fast ones, or else 0.

    `drift` and `rest` add up to the signal, and are NaN where an excursion was left out.
    """
    # Across an excursion the drift goes on from where it was, so a step does not count.
    joined = np.cumsum(np.nan_to_num(np.diff(drift, prepend=drift[0]))) + np.nan_to_num(rest)
    even = np.linspace(times[0], times[-1], len(times))
    values = np.interp(even, times, joined)
    values -= (trend := Polynomial.fit(even, values, 3)(even))
    cycles = np.arange(len(even)) * period / (2 * (even[-1] - even[0]))
    passed = np.interp(cycles, [1 / _PASSED, 1 / _STOPPED], [1.0, 0.0])
    slow = fft.idct(fft.dct(values) * passed)
    windows = np.array_split(values - slow, max(1, int((even[-1] - even[0]) / period)))
    fast = float(np.quantile([np.ptp(each) for each in windows], 0.9))
    swing = max(_swing(even, slow + trend, *each) for each in _TRENDS)
    return swing if swing > fast else 0.0


def _swing(times: Floats, line: Floats, degree: int, turns: int) -> float:
    """The swing that so many turns about a trend all reach."""
    rest = line - Polynomial.fit(times, line, degree)(times)
    swings = [signal.find_peaks(each, prominence=0)[1]["prominences"] for each in (rest, -rest)]
    ordered = np.sort(np.concatenate(swings))
    return float(ordered[-turns]) if len(ordered) >= turns else 0.0
