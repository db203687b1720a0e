"""A quicker convolution for a fit on a long grid.

The line shape passes nothing finer than the resolution. So the spectrum is first averaged onto a
coarser grid with quintic B-splines, whose known blur is divided out in the shorter FFT.
"""

import math
from functools import lru_cache

import numpy as np
from scipy import fft

from gasref.spectroscopy.convolution import Observer, spline_response
from gasref.spectroscopy.expansions import product
from gasref.spectroscopy.spectrum import Floats
from gasref.tracing import note_equation

LONG_GRID = 2**16
_STEPS_IN_A_RESOLUTION = 12
# A line shape that is cut off, or tabulated, has fine detail. Its response above this many cycles
# a coarse step may not exceed `_LOST`, in root mean square over all frequencies. The error
# in transmittance is then about a fifth of that, at most.
_HIGHEST_KEPT, _LOST = 0.35, 2.5e-5
_SUPPORT = 6


class Thinned:
    """Acts as an observer does, on every `stride`-th point of its grid."""

    def __init__(self, observer: Observer, stride: int) -> None:
        self._observer, self._stride = observer, stride
        self._blocks = math.ceil(observer.count / stride)
        self._size = fft.next_fast_len(self._blocks + _SUPPORT, real=True)
        response = fft.rfft(observer.kernel, self._size * stride)
        fine = abs(response[math.ceil(_HIGHEST_KEPT * self._size) :])
        self.lost = math.sqrt(fine @ fine / len(response))
        cycles = fft.rfftfreq(self._size)
        blur = np.sinc(cycles) ** _SUPPORT * spline_response(cycles)
        self._response = response[: len(cycles)] / blur
        offsets = np.arange(stride)[:, np.newaxis] / stride + 2 - np.arange(_SUPPORT)
        self._weights = _b_spline(offsets) / stride

    def convolve(self, sharp: Floats) -> Floats:
        note_equation("konopelko2018.17", "fast")
        blocks = self._observer.padded(sharp, self._blocks * self._stride).reshape(self._blocks, -1)
        coarse = np.zeros(self._size)
        for offset, column in enumerate(product(blocks, self._weights).T):
            coarse[offset : offset + self._blocks] += column
        return np.asarray(fft.irfft(fft.rfft(coarse) * self._response, self._size))

    def sample(self, spline: Floats, wavenumbers: Floats) -> Floats:
        observer, step = self._observer, self._observer.step * self._stride
        start = observer.start - (len(observer.kernel) - 1) * observer.step - 2 * step
        return observer.sample(spline, wavenumbers, (start, step))


@lru_cache(4)
def quickest(observer: Observer) -> Observer | Thinned:
    """The observer, or its thinned form if the grid is long and the line shape smooth enough."""
    stride = 2 ** int(math.log2(observer.resolution / _STEPS_IN_A_RESOLUTION / observer.step))
    while observer.count > LONG_GRID and stride >= 4:
        if (thinned := Thinned(observer, stride)).lost < _LOST:
            return thinned
        stride //= 2
    return observer


def _b_spline(x: Floats) -> Floats:
    terms = (
        weight * np.maximum(end - abs(x), 0) ** 5 for end, weight in ((3, 1), (2, -6), (1, 15))
    )
    return np.asarray(sum(terms) / 120)
