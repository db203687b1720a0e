"""The usual shapes of a chromatographic peak, each to a factor."""

import math

import numpy as np
from scipy import special

from gasref.procedures.chromatogram.trace import Floats

# The width of a Gaussian at half its height, in standard deviations.
GAUSSIAN_WIDTH = math.sqrt(8 * math.log(2))


def modified_gaussian(z: Floats, tail: float) -> Floats:
    """A Gaussian of unit area with an exponential tail, or a front if `tail` is negative.

    `z` is the time from its centre, and `tail` the time constant, both in standard deviations.
    """
    z, tail = math.copysign(1, tail) * z, max(abs(tail), 1e-3)
    return np.asarray(np.exp(0.5 / tail**2 - z / tail + special.log_ndtr(z - 1 / tail)) / tail)


def split_gaussian(z: Floats, skew: float) -> Floats:
    """Two half Gaussians of unlike width. The later is the wider if `skew` is positive."""
    return np.asarray(np.exp(-((z * np.exp(-skew / 4 * np.sign(z))) ** 2) / 2))


def overloaded_column(z: Floats, skew: float) -> Floats:
    """A Gaussian whose speed depends on its concentration, so that it tends to a triangle."""
    return np.asarray(np.exp(-(z**2) / 2) / (1 + math.expm1(2 * skew) * special.ndtr(z)))
