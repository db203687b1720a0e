"""The five analysis functions, in a reduced response that runs from −1 to 1.

The reduced coefficients c are well conditioned where the b of ISO 6143 are not. The solver uses
`local`, a fast path with derivatives. Every stated value comes from `content`, which calls the
registered equations.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import comb
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.polynomial import polynomial

from gasref.equations import iso6143
from gasref.procedures.iso6143.standards import Array
from gasref.quantities import Q, exp

Function = Literal["linear", "quadratic", "power", "exponential", "cubic"]
# The number of coefficients. The order is that of simplicity.
SIZES: dict[Function, int] = {"linear": 2, "quadratic": 3, "power": 3, "exponential": 3, "cubic": 4}
# Below this |c₂|, b₀ and b₁ are so large and opposite that their sum has too few digits.
_FLAT = 1e-5


class Local(NamedTuple):
    """G and its derivatives by the response y and the coefficients c, for each response."""

    value: Array
    by_y: Array
    by_yy: Array
    by_c: Array
    by_cy: Array
    by_cc: Array


@dataclass(frozen=True)
class Polynomial:
    """G = Σ cⱼ tʲ, where t = (y − centre) / half."""

    size: int
    centre: float
    half: float

    def straight(self, at_centre: float, slope: float) -> Array:
        """The coefficients of a straight line."""
        return np.array([at_centre, slope * self.half, 0.0, 0.0][: self.size])

    def local(self, c: Array, y: Array) -> Local:
        t, basis = (y - self.centre) / self.half, np.eye(self.size)
        terms, slopes, curvatures = (
            np.asarray(
                polynomial.polyval(t, polynomial.polyder(basis, order, 1 / self.half)), float
            ).T
            for order in range(3)
        )
        by_cc = np.zeros((len(y), self.size, self.size))
        return Local(terms @ c, slopes @ c, curvatures @ c, terms, slopes, by_cc)

    def content(self, c: Sequence[Any], y: Any) -> Any:
        return iso6143.polynomial(Q((y - self.centre) / self.half), Q(np.array(c))).magnitude

    def coefficients(self, c: Sequence[Any]) -> list[Any]:
        """b₀, b₁ and so on, by the binomial theorem."""
        return [
            sum(
                c[j] * comb(j, power) * (-self.centre) ** (j - power) / self.half**j
                for j in range(power, self.size)
            )
            for power in range(self.size)
        ]

    def is_monotonic(self, c: Array) -> bool:
        """The slope keeps its sign at both ends, and at its own extremum between them."""
        places = [-1.0, 1.0]
        if self.size == 4 and abs(c[2]) < 3 * abs(c[3]):
            places.append(-c[2] / (3 * c[3]))
        slopes = polynomial.polyval(places, polynomial.polyder(c))
        return bool(np.all(slopes > 0) or np.all(slopes < 0))

    def is_degenerate(self, c: Array) -> bool:
        return False


@dataclass(frozen=True)
class Exponential:
    """G = c₀ + c₁ (exp(c₂ t) − 1) / c₂, which passes smoothly through the line at c₂ = 0."""

    centre: float
    half: float

    def straight(self, at_centre: float, slope: float) -> Array:
        return np.array([at_centre, slope * self.half, 0.0])

    def reduced(self, y: Array) -> tuple[Array, Array, Array]:
        """t, and its first and second derivatives by y."""
        return (y - self.centre) / self.half, np.full_like(y, 1 / self.half), np.zeros_like(y)

    def local(self, c: Array, y: Array) -> Local:
        from scipy.special import hyp1f1

        t, t_y, t_yy = self.reduced(y)
        # Far beyond any fit, where exp overflows and the series below would take long.
        z = np.where(abs(c[2] * t) < 700, c[2] * t, np.nan)
        growth = np.exp(z)
        # (exp(c₂t) − 1) / c₂ and its two derivatives by c₂, free of cancellation near c₂ = 0.
        rise, rise_1, rise_2 = (t**n * hyp1f1(n, n + 1, z) / n for n in (1, 2, 3))
        by_cc = np.zeros((len(y), 3, 3))
        by_cc[:, 1, 2] = by_cc[:, 2, 1] = rise_1
        by_cc[:, 2, 2] = c[1] * rise_2
        return Local(
            value=c[0] + c[1] * rise,
            by_y=c[1] * growth * t_y,
            by_yy=c[1] * growth * (c[2] * t_y**2 + t_yy),
            by_c=np.column_stack([np.ones_like(t), rise, c[1] * rise_1]),
            by_cy=np.column_stack([np.zeros_like(t), growth * t_y, c[1] * t * growth * t_y]),
            by_cc=by_cc,
        )

    def content(self, c: Sequence[Any], y: Any) -> Any:
        factor, t = c[1] / c[2], (y - self.centre) / self.half
        return iso6143.exponential(Q(t), Q(c[0] - factor), Q(factor), Q(c[2])).magnitude

    def coefficients(self, c: Sequence[Any]) -> list[Any]:
        factor, rate = c[1] / c[2], c[2] / self.half
        return [c[0] - factor, factor * exp(Q(-rate * self.centre)).magnitude, rate]

    def is_monotonic(self, c: Array) -> bool:
        return bool(c[1])

    def is_degenerate(self, c: Array) -> bool:
        """Whether b₀ and b₁ run to infinity, or b₁ out of the range of floating point."""
        return bool(abs(c[2]) < _FLAT or abs(c[2] * self.centre / self.half) > 300)


class Power(Exponential):
    """The exponential function of ln y. `centre` and `half` are those of ln y."""

    def straight(self, at_centre: float, slope: float) -> Array:
        # The middle of the responses lies above their geometric mean, at which t is 0.
        mean = np.exp(self.centre)
        at_mean = at_centre + slope * mean * (1 - np.cosh(self.half))
        return np.array([at_mean, slope * mean * self.half, self.half])

    def reduced(self, y: Array) -> tuple[Array, Array, Array]:
        return (np.log(y) - self.centre) / self.half, 1 / (self.half * y), -1 / (self.half * y**2)

    def content(self, c: Sequence[Any], y: Any) -> Any:
        factor, ratio = c[1] / c[2], y / float(np.exp(self.centre))
        return iso6143.power(
            Q(ratio), Q(c[0] - factor), Q(factor), Q(c[2] / self.half - 1)
        ).magnitude

    def coefficients(self, c: Sequence[Any]) -> list[Any]:
        offset, factor, exponent = super().coefficients(c)
        return [offset, factor, exponent - 1]


Curve = Polynomial | Exponential


def curve_for(function: Function, responses: Array) -> Curve:
    """The function, reduced to the range of these responses."""
    spanned = np.log(responses) if function == "power" else responses
    centre, half = float(spanned.max() + spanned.min()) / 2, float(np.ptp(spanned)) / 2
    if function == "power":
        return Power(centre, half)
    if function == "exponential":
        return Exponential(centre, half)
    return Polynomial(SIZES[function], centre, half)
