"""Generalised least squares, with uncertainty in both axes.

With the covariance matrices U_x and U_y as weights, the adjusted responses Y, the coefficients c
and the multipliers λ satisfy, at the minimum of S,

    G(Y) − x = U_x λ,    Y − y = −U_y (λ ∂G/∂y),    Σ λᵢ ∂G/∂c = 0.

Differentiating these gives both Newton's step and the sensitivities of c to x and y.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gasref.errors import FitError
from gasref.messages import Message
from gasref.procedures.iso6143.curves import Curve, Local
from gasref.procedures.iso6143.standards import Array

_MOST_ITERATIONS = 200
# Of an adjusted response and of a coefficient, as a share of its own standard uncertainty.
_SETTLED = 1e-11
_CONVERGED = 1e-4


class Adjusted(NamedTuple):
    """The points of a curve that are nearest to the standards. S is the square of `residuals`."""

    responses: Array
    local: Local
    multipliers: Array
    residuals: Array
    jacobian: Array


@dataclass(frozen=True)
class Problem:
    """The standards, and the covariance matrices by which they are weighted."""

    curve: Curve
    x: Array
    y: Array
    cov_x: Array
    cov_y: Array

    def solve(self) -> Array:
        """Return the reduced coefficients at the minimum of S."""
        from scipy.optimize import least_squares

        def residuals(c: Array) -> Array:
            return self.adjusted(c).residuals

        def jacobian(c: Array) -> Array:
            return self.adjusted(c).jacobian

        with np.errstate(all="ignore"):
            try:
                c: Array = least_squares(
                    residuals,
                    self._start(),
                    jacobian,
                    x_scale="jac",
                    xtol=1e-12,
                    ftol=1e-12,
                    gtol=None,
                ).x
                # S is flat at its minimum, so a search by S finds only half of the digits.
                for _ in range(3):
                    at = self.adjusted(c)
                    step = self._inverse(at, exact=True)[:, -len(c) :] @ (
                        at.local.by_c.T @ at.multipliers
                    )
                    c = c - step
                if np.linalg.norm(at.jacobian @ step) < _CONVERGED:
                    return c
            except ValueError:
                pass  # numpy and scipy so report a singular matrix, and values that are not finite
        raise FitError(Message("iso6143.no_convergence"))

    def adjusted(self, c: Array) -> Adjusted:
        """Move the responses to where S is least for these coefficients."""
        responses, u_y = self.y, np.sqrt(np.diag(self.cov_y))
        for _ in range(_MOST_ITERATIONS):
            local = self.curve.local(c, responses)
            misfit = local.value - self.x - local.by_y * (responses - self.y)
            effective = self.cov_x + np.outer(local.by_y, local.by_y) * self.cov_y
            if not np.all(np.isfinite(effective)):
                break
            whitening = np.linalg.inv(np.linalg.cholesky(effective))
            residuals = whitening @ misfit
            multipliers = whitening.T @ residuals
            before, responses = responses, self.y - self.cov_y @ (local.by_y * multipliers)
            rounding = 64 * np.spacing(abs(self.y).max())
            if np.all(abs(responses - before) <= _SETTLED * u_y + rounding):
                return Adjusted(responses, local, multipliers, residuals, whitening @ local.by_c)
        # The search then takes a shorter step.
        undefined = np.full_like(self.y, np.nan)
        return Adjusted(undefined, local, undefined, undefined, local.by_c)

    def sensitivities(self, c: Array, *, exact: bool) -> tuple[Array, Array]:
        """∂c/∂x and ∂c/∂y. Unless `exact`, the terms that grow with the deviations are left out."""
        inverse, n = self._inverse(self.adjusted(c), exact=exact), len(self.x)
        return inverse[:, :n], inverse[:, n : 2 * n]

    def _inverse(self, at: Adjusted, *, exact: bool) -> Array:
        """The rows for c of the inverse of the three conditions' derivative by λ, Y and c."""
        g, n = at.local, len(self.x)
        weights = at.multipliers if exact else np.zeros(n)
        mixed = weights[:, np.newaxis] * g.by_cy
        derivative = np.block(
            [
                [-self.cov_x, np.diag(g.by_y), g.by_c],
                [
                    self.cov_y * g.by_y,
                    np.eye(n) + self.cov_y * weights * g.by_yy,
                    self.cov_y @ mixed,
                ],
                [g.by_c.T, mixed.T, np.tensordot(weights, g.by_cc, 1)],
            ]
        )
        # Each unknown is scaled by its own uncertainty, so that units do not steer the pivoting.
        u_y = np.sqrt(np.diag(self.cov_y))
        u_misfit = np.hypot(np.sqrt(np.diag(self.cov_x)), g.by_y * u_y)
        u_c = 1 / np.linalg.norm(at.jacobian, axis=0)
        rows = np.concatenate([1 / u_misfit, 1 / u_y, u_c])
        columns = np.concatenate([1 / u_misfit, u_y, u_c])
        scaled = np.linalg.inv(np.outer(rows, columns) * derivative)
        return np.asarray(np.outer(columns, rows) * scaled)[2 * n :]

    def _start(self) -> Array:
        """A straight line, weighted with the slope that the ranges of x and y suggest."""
        middle, slope = (self.y.max() + self.y.min()) / 2, np.ptp(self.x) / np.ptp(self.y)
        u = np.sqrt(np.diag(self.cov_x) + slope**2 * np.diag(self.cov_y))
        at_middle, slope = np.polynomial.polynomial.polyfit(self.y - middle, self.x, 1, w=1 / u)
        return self.curve.straight(at_middle, slope)
