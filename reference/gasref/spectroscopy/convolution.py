"""The instrument's action on a monochromatic spectrum, by FFT.

This is the fast path of konopelko2018 (17) and gao2006 (7), and is tested against them. The grid
lies on whole multiples of its step and runs a full line shape past the window, so that a value
does not depend on the window that was asked for.
"""

import math
from collections.abc import Iterable
from functools import cached_property
from typing import Any, Final

import numpy as np
from scipy import fft, ndimage

from gasref.equations import gao2006
from gasref.errors import InputError
from gasref.messages import Digits, Message
from gasref.quantities import Q
from gasref.spectroscopy.instrument import Instrument
from gasref.spectroscopy.spectrum import Floats
from gasref.tracing import note_equation

LARGEST_GRID = 20_000_000
# A sum over a line of half width γ is off by about exp(−2πγ/step): 1e-8 here.
_STEPS_IN_A_HALF_WIDTH = 3
# The spline through the convolved spectrum is then good to 1e-7.
_STEPS_IN_A_RESOLUTION = 16
_SPLINE_ORDER: Final = 5
_SPLINE_MARGIN = 48


def span_needed(instrument: Instrument, low: float, high: float) -> tuple[float, float]:
    """The wavenumbers that bear on what the instrument shows from `low` to `high`."""
    shift = instrument.shift.magnitude
    top = (high - shift) / (1 - _spread(instrument))
    return low - shift - instrument.half_span, top + instrument.half_span


def grid_step(instrument: Instrument, half_widths: Iterable[float]) -> float:
    """A power of two that resolves the narrowest line and the line shape."""
    narrowing = instrument.stretch.magnitude * (1 - abs(instrument.asymmetry.magnitude))
    steps = [width / _STEPS_IN_A_HALF_WIDTH for width in half_widths]
    steps.append(narrowing * instrument.resolution / _STEPS_IN_A_RESOLUTION)
    if min(steps) <= 0:
        raise InputError(Message("simulation.no_width"))
    return float(2.0 ** math.floor(math.log2(min(steps))))


class Observer:
    """Takes spectra on `grid`, and shows them at any wavenumbers from `low` to `high`."""

    def __init__(self, instrument: Instrument, low: float, high: float, step: float) -> None:
        bottom, top = span_needed(instrument, low, high)
        first = math.floor(bottom / step) - _SPLINE_MARGIN
        last = math.ceil(top / step) + _SPLINE_MARGIN
        if last - first > LARGEST_GRID:
            raise InputError(
                Message(
                    "simulation.grid_too_large",
                    points=last - first,
                    step=Digits(step, ".2g"),
                    limit=LARGEST_GRID,
                )
            )
        self.step, self.resolution = step, instrument.resolution
        self.grid: Floats = step * np.arange(max(first, 1), last + 1, dtype=float)
        margin = 2 * instrument.resolution
        centre = (low + high) / 2 - instrument.shift.magnitude
        self.in_window = abs(self.grid - centre) <= (high - low) / 2 + margin
        self._below_zero = max(1 - first, 0)
        self._half = round(instrument.half_span / step)
        self.start = (first + self._half) * step + instrument.shift.magnitude
        self.count = last - first + 1
        self._size = fft.next_fast_len(self.count, real=True)

        kernel = instrument.line_shape(Q(step * np.arange(-self._half, self._half + 1), "1/cm"))
        kernel[[0, -1]] /= 2
        if not kernel.sum() > 0:
            raise InputError(Message("simulation.line_shape.no_area"))
        self.kernel: Floats = kernel / kernel.sum()

        # Off-axis rays scale the wavenumber, so the field of view is no convolution. Each ring
        # of the cone shows the same spectrum stretched, and the rings are averaged.
        spread = _spread(instrument)
        rings = 5 + math.ceil(4 * spread * high / instrument.resolution) if spread else 1
        nodes, weights = np.polynomial.legendre.leggauss(rings)
        self._ring_scales = 1 / (1 - spread * (nodes[:, np.newaxis] + 1) / 2)
        self._ring_weights = weights / 2
        self._shift = instrument.shift.magnitude

    @cached_property
    def _response(self) -> Any:
        # Dividing by the B-spline's response yields spline coefficients in the same FFT.
        return fft.rfft(self.kernel, self._size) / spline_response(fft.rfftfreq(self._size))

    def padded(self, sharp: Floats, size: int) -> Floats:
        """The spectrum, continued below zero wavenumber, and then zeros up to `size` points."""
        padded = np.empty(size)
        padded[: self._below_zero] = sharp[0]
        padded[self._below_zero : self.count] = sharp
        padded[self.count :] = 0
        return padded

    def convolve(self, sharp: Floats) -> Floats:
        """The spline of the convolved spectrum, for `sample`."""
        note_equation("konopelko2018.17", "fast")
        transform = fft.rfft(self.padded(sharp, self._size), overwrite_x=True)
        transform *= self._response
        smooth = fft.irfft(transform, self._size, overwrite_x=True)
        # The circular convolution wraps only into the part that is dropped here.
        return np.asarray(smooth[2 * self._half : self.count], dtype=float)

    def sample(
        self, spline: Floats, wavenumbers: Floats, knots: tuple[float, float] | None = None
    ) -> Floats:
        """`knots` are the start and the step of a spline that is not from `convolve`."""
        start, step = knots or (self.start, self.step)
        on_rings = self._ring_scales * (wavenumbers - self._shift) + self._shift
        positions = (on_rings[np.newaxis] - start) / step
        values = np.empty_like(on_rings)
        ndimage.map_coordinates(spline, positions, values, _SPLINE_ORDER, "mirror", prefilter=False)
        return np.asarray(self._ring_weights @ values, dtype=float)


def spline_response(cycles: Floats) -> Floats:
    """That of the quintic B-spline at its knots, to a wave of so many cycles a step."""
    response: Floats = (66 + 52 * np.cos(2 * np.pi * cycles) + 2 * np.cos(4 * np.pi * cycles)) / 120
    return response


def _spread(instrument: Instrument) -> float:
    return float(gao2006.field_of_view_width("1 cm-1", instrument.field_of_view).magnitude)
