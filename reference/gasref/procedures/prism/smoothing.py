"""Least-squares polynomials, which replace the paper's hand-drawn curves, and their degree."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import chebyshev

from gasref.errors import InputError
from gasref.messages import Message
from gasref.procedures.prism.points import Array

HIGHEST_DEGREE = 8


@dataclass(frozen=True)
class Smooth:
    """A Chebyshev series in an argument that is scaled from `low`…`high` to −1…1."""

    low: float
    high: float
    coefficients: tuple[float, ...]

    @property
    def degree(self) -> int:
        return len(self.coefficients) - 1

    def __call__(self, x: Array) -> Array:
        return np.asarray(chebyshev.chebval(scaled(x, self.low, self.high), self.coefficients))


def scaled(x: Array, low: float, high: float) -> Array:
    return (2 * x - low - high) / (high - low)


def least_squares(design: Array, y: Array, weights: Array) -> Array:
    weighted = design * weights[:, None]
    sizes = np.linalg.norm(weighted, axis=0)
    return np.asarray(np.linalg.lstsq(weighted / sizes, y * weights)[0] / sizes)


def polynomial(x: Array, y: Array, weights: Array, degree: int) -> Smooth:
    low, high = float(x.min()), float(x.max())
    design = np.asarray(chebyshev.chebvander(scaled(x, low, high), degree), dtype=float)
    return Smooth(low, high, tuple(least_squares(design, y, weights).tolist()))


def akaike(residuals: Array, constants: int) -> float:
    """Akaike's criterion with the correction for few points (AICc). The smaller, the better."""
    count = len(residuals)
    if count - constants < 2:
        return math.inf
    # Below this, residuals are rounding error, which must not decide between two degrees.
    variance = max(float(np.mean(residuals**2)), 1e-16)
    return count * math.log(variance) + 2 * constants * count / (count - constants - 1)


def degrees(wanted: int | None, lowest: int, most: int) -> range:
    """The degrees to choose from. `most` is the highest that the points can determine."""
    if wanted is None:
        return range(lowest, max(lowest, min(HIGHEST_DEGREE, most)) + 1)
    if not lowest <= wanted <= (highest := min(HIGHEST_DEGREE, most)):
        raise InputError(
            Message("prism_calibration.bad_degree", low=lowest, high=highest, degree=wanted).about(
                "degree"
            )
        )
    return range(wanted, wanted + 1)


def best_polynomial(x: Array, y: Array, weights: Array, choices: range) -> Smooth:
    fits = (polynomial(x, y, weights, degree) for degree in choices)
    return min(fits, key=lambda fit: akaike((y - fit(x)) * weights, fit.degree + 1))
