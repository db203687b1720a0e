"""The random scatter of a signal between its peaks, for thresholds and for uncertainty."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import fft, signal

from gasref.procedures.chromatogram.trace import Chromatogram

_BLOCKS, _FEWEST_POINTS, _LONGEST_BLOCK = 40, 16, 20.0
_ROUNDING = 1e-12


@dataclass(frozen=True)
class Scatter:
    """The standard deviation of a point, and the correlation length, in samples."""

    deviation: float
    correlation_length: float

    def of_mean(self, points: float) -> float:
        return self.deviation * math.sqrt(min(1.0, self.correlation_length / points))


def scatter_of(chromatogram: Chromatogram) -> Scatter:
    """Estimate the scatter from the blocks nearest to a straight line, which hold no peak."""
    values = chromatogram.signal
    floor = max(chromatogram.resolution / math.sqrt(12), _ROUNDING * float(np.abs(values).max()))
    size = min(len(values) // _BLOCKS, int(_LONGEST_BLOCK / chromatogram.step))
    size = min(max(size, _FEWEST_POINTS), len(values))
    if size < 3:
        return Scatter(floor, 1.0)
    blocks = values[: len(values) // size * size].reshape(-1, size)
    blocks = signal.detrend(blocks - blocks[:, :1])
    variances = np.sum(blocks**2, axis=1) / (size - 2)
    least, usual = np.quantile(variances, [0.075, 0.2], method="lower")
    # In a crowded record, less than a fifth is baseline. Noise alone is never so uneven.
    quiet = variances <= 5 * (least if floor**2 < least < usual / 5 else usual)
    deviation = math.sqrt(np.mean(variances[quiet]))
    if deviation <= floor:
        return Scatter(floor, 1.0)
    power = np.mean(np.abs(fft.rfft(blocks[quiet], 2 * size)) ** 2, axis=0)
    covariance = fft.irfft(power)[:size]
    positive = covariance[1 : int(np.argmax(covariance <= 0))]
    return Scatter(deviation, 1 + 2 * float(positive.sum() / covariance[0]))
