"""Calibration against standards by the method of ISO 6143: the content x = G(y) of a response y.

The standard itself was not seen. This follows second-hand accounts, and is held against
second-hand copies of its examples.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..errors import OutsideDomain
from ..precision import Real, mp, real
from .arithmetic import Matrix, bilinear, least_squares, not_above, number, numbers, solve

# From the simplest: by the number of parameters, and the polynomial first among equals.
PARAMETERS = {"linear": 2, "quadratic": 3, "power": 3, "exponential": 3, "cubic": 4}
FEWEST_STANDARDS = {"linear": 3, "quadratic": 5, "power": 5, "exponential": 5, "cubic": 7}
_CURVED = ("power", "exponential")


class Standard(NamedTuple):
    """A content and its response, with their standard uncertainties."""

    x: Real
    u_x: Real
    y: Real
    u_y: Real


class Local(NamedTuple):
    """G at one response, with its derivatives by y and by the parameters b."""

    value: Real
    by_y: Real
    by_b: list[Real]
    by_yy: Real
    by_by: list[Real]
    by_bb: Matrix


@dataclass(frozen=True)
class Fit:
    """A fitted function. Deviations are adjusted minus given, over the standard uncertainty."""

    function: str
    standards: list[Standard]
    b: list[Real]
    adjusted_x: list[Real]
    adjusted_y: list[Real]
    deviations_x: list[Real]
    deviations_y: list[Real]
    sum_of_squares: Real
    gamma: Real
    monotonic: bool

    @property
    def admissible(self) -> bool:
        """Whether Gamma is at most 2 and the function is monotonic over the standards."""
        return self.monotonic and not_above(self.gamma, 2)

    @property
    def worst_standard(self) -> int:
        """The index, from 0, of the standard that has Gamma."""
        pairs = zip(self.deviations_x, self.deviations_y, strict=True)
        return [max(abs(dx), abs(dy)) for dx, dy in pairs].index(self.gamma)


class Samples(NamedTuple):
    """Contents of samples, their standard uncertainties and their covariance matrix."""

    x: list[Real]
    u_x: list[Real]
    covariance: Matrix


class Control(NamedTuple):
    """Found minus reference content, the bound on its magnitude, and the outcome."""

    difference: Real
    bound: Real
    agrees: bool


def analysis_function(function: str, b: Sequence[Real], y: Real) -> Local:
    """Evaluate a polynomial, b0 + b1 y^(1 + b2), or b0 + b1 exp(b2 y)."""
    size = PARAMETERS[function]
    by_bb = [[mp.zero] * size for _ in range(size)]
    if function not in _CURVED:
        powers = [y**k for k in range(size)]
        first = [k * powers[max(k - 1, 0)] for k in range(size)]
        second = [k * first[max(k - 1, 0)] for k in range(size)]
        return Local(
            mp.fdot(b, powers), mp.fdot(b, first), powers, mp.fdot(b, second), first, by_bb
        )
    # Both are b0 + b1 exp(c s), with s = ln y and c = 1 + b2, or with s = y and c = b2.
    c, s, s_y, s_yy = (
        (1 + b[2], mp.log(y), 1 / y, -1 / y**2) if function == "power" else (b[2], y, 1, 0)
    )
    e = mp.exp(c * s)
    by_bb[1][2] = by_bb[2][1] = s * e
    by_bb[2][2] = b[1] * s**2 * e
    return Local(
        value=b[0] + b[1] * e,
        by_y=b[1] * c * s_y * e,
        by_b=[mp.one, e, b[1] * s * e],
        by_yy=b[1] * c * (c * s_y**2 + s_yy) * e,
        by_by=[mp.zero, c * s_y * e, b[1] * s_y * (1 + c * s) * e],
        by_bb=by_bb,
    )


def _step(
    function: str, points: list[Standard], b: list[Real], adjusted: list[Real]
) -> tuple[list[Real], list[Real]]:
    """Return the parameters and the adjusted responses after one Gauss-Newton step in both."""
    local = [analysis_function(function, b, y) for y in adjusted]
    rows = list(zip(points, local, adjusted, strict=True))
    misses = [p.x - g.value - g.by_y * (p.y - y) for p, g, y in rows]
    weights = [1 / (p.u_x**2 + (g.by_y * p.u_y) ** 2) for p, g, _ in rows]
    change = least_squares([g.by_b for g in local], misses, weights)
    moved = [
        p.y + g.by_y * p.u_y**2 * weight * (miss - mp.fdot(g.by_b, change))
        for (p, g, _), weight, miss in zip(rows, weights, misses, strict=True)
    ]
    return [old + step for old, step in zip(b, change, strict=True)], moved


def _with_curvature(
    function: str, points: list[Standard], b2: Real, adjusted: list[Real], slopes: list[Real]
) -> tuple[Real, list[Real]]:
    """Fit b0 and b1, in which G is linear, at a given b2; return the sum of squares and b."""
    design = [analysis_function(function, [0, 1, b2], y).by_b[:2] for y in adjusted]
    rows = list(zip(points, slopes, adjusted, strict=True))
    targets = [p.x - slope * (p.y - y) for p, slope, y in rows]
    weights = [1 / (p.u_x**2 + (slope * p.u_y) ** 2) for p, slope, _ in rows]
    b = least_squares(design, targets, weights)
    squares = [(mp.fdot(row, b) - x) ** 2 for row, x in zip(design, targets, strict=True)]
    return mp.fdot(weights, squares), [*b, b2]


def _start(function: str, points: list[Standard]) -> list[Real]:
    responses = [p.y for p in points]
    if function not in _CURVED:
        return [mp.zero] * PARAMETERS[function]
    trials = numbers(["0.03", "0.2", "0.5", "0.9", "2", "4"])
    trials += [-trial for trial in trials]
    if function == "exponential":
        trials = [trial / (max(responses) - min(responses)) for trial in trials]
    slope = least_squares([[1, y] for y in responses], [p.x for p in points])[1]
    slopes = [slope] * len(points)
    return min(_with_curvature(function, points, b2, responses, slopes) for b2 in trials)[1]


def _minimise(function: str, points: list[Standard]) -> tuple[list[Real], list[Real]]:
    b, adjusted = _start(function, points), [p.y for p in points]
    before = [mp.inf] * len(points)
    for _ in range(500):
        slopes = [analysis_function(function, b, y).by_y for y in adjusted]
        b, moved = _step(function, points, b, adjusted)
        if function in _CURVED:
            # b0 and b1 follow b2 along a curved valley, which a linear step would leave.
            b = _with_curvature(function, points, b[2], adjusted, slopes)[1]
        contents = [analysis_function(function, b, y).value for y in moved]
        change = max(
            abs(x - x0) / p.u_x + abs(y - y0) / p.u_y
            for p, x, x0, y, y0 in zip(points, contents, before, moved, adjusted, strict=True)
        )
        if change < real("1e-24"):
            return b, moved
        before, adjusted = contents, moved
    raise ArithmeticError(f"the {function} fit does not converge")


def _monotonic(function: str, b: list[Real], low: Real, high: Real) -> bool:
    places = [low, high]
    if function == "cubic" and b[3] and low < -b[2] / (3 * b[3]) < high:
        places.append(-b[2] / (3 * b[3]))  # where the slope has its extreme
    slopes = [analysis_function(function, b, y).by_y for y in places]
    return bool(min(slopes) > 0 or max(slopes) < 0)


def fit(function: str, standards: Sequence[Sequence[Real]]) -> Fit:
    """Minimise S = sum (G(Y) - x)^2 / u^2(x) + (Y - y)^2 / u^2(y) over b and the responses Y.

    Each standard is (x, u(x), y, u(y)).
    """
    points = [Standard(*numbers(row)) for row in standards]
    responses = [p.y for p in points]
    if len(set(responses)) < PARAMETERS[function]:
        raise OutsideDomain("standards", "fewer different responses than parameters")
    if any(p.u_x <= 0 or p.u_y <= 0 for p in points):
        raise OutsideDomain("standards", "an uncertainty is not positive")
    if function == "power" and min(responses) <= 0:
        raise OutsideDomain("standards", "a power needs positive responses")
    b, ys = _minimise(function, points)
    xs = [analysis_function(function, b, y).value for y in ys]
    in_x = [(x - p.x) / p.u_x for x, p in zip(xs, points, strict=True)]
    in_y = [(y - p.y) / p.u_y for y, p in zip(ys, points, strict=True)]
    both = in_x + in_y
    monotonic = _monotonic(function, b, min(responses), max(responses))
    gamma = max(abs(deviation) for deviation in both)
    return Fit(function, points, b, xs, ys, in_x, in_y, mp.fdot(both, both), gamma, monotonic)


def choose(
    standards: Sequence[Sequence[Real]], order: Sequence[str] = tuple(PARAMETERS)
) -> Fit | None:
    """Return the first admissible function in ``order`` that has enough standards, if any."""
    for function in order:
        defined = function != "power" or all(number(row[2]) > 0 for row in standards)
        if defined and len(standards) >= FEWEST_STANDARDS[function]:
            fitted = fit(function, standards)
            if fitted.admissible:
                return fitted
    return None


def sensitivities(fitted: Fit, convention: str = "propagation") -> tuple[Matrix, Matrix]:
    """Return db/dx and db/dy, each with one row for each standard.

    They come from differentiating the condition that S is least, with the adjusted responses
    eliminated. "propagation" keeps the full Hessian; "jacobian" drops its terms in the residuals.
    """
    keep = {"propagation": 1, "jacobian": 0}[convention]
    span = range(len(fitted.b))
    hessian = [[mp.zero for _ in span] for _ in span]
    by_x, by_y = [], []
    for p, y in zip(fitted.standards, fitted.adjusted_y, strict=True):
        g = analysis_function(fitted.function, fitted.b, y)
        weight = 1 / p.u_x**2
        pull = keep * weight * (g.value - p.x)
        mixed = [weight * g.by_b[j] * g.by_y + pull * g.by_by[j] for j in span]
        own = weight * g.by_y**2 + pull * g.by_yy + 1 / p.u_y**2
        for j in span:
            for k in span:
                direct = weight * g.by_b[j] * g.by_b[k] + pull * g.by_bb[j][k]
                hessian[j][k] += direct - mixed[j] * mixed[k] / own
        by_x.append([weight * (g.by_b[j] - mixed[j] * g.by_y / own) for j in span])
        by_y.append([-mixed[j] / (own * p.u_y**2) for j in span])
    return [solve(hessian, row) for row in by_x], [solve(hessian, row) for row in by_y]


def parameter_covariance(
    fitted: Fit, convention: str = "propagation", covariances: Sequence[Sequence[Real]] = ()
) -> Matrix:
    """Return the covariance matrix of b, by "propagation" or as the "jacobian" (J'J)^-1.

    Each of ``covariances`` is (i, j, cov(x_i, x_j)), with standards counted from 0 and each pair
    given once. They enter here and not the fit; under "jacobian", through the linearised fit.
    """
    by_x, by_y = sensitivities(fitted, convention)
    terms = [(row, row, p.u_x**2) for row, p in zip(by_x, fitted.standards, strict=True)]
    terms += [(row, row, p.u_y**2) for row, p in zip(by_y, fitted.standards, strict=True)]
    for i, j, covariance in covariances:
        terms += [(by_x[i], by_x[j], number(covariance)), (by_x[j], by_x[i], number(covariance))]
    span = range(len(fitted.b))
    return [[mp.fsum(a[j] * b[k] * v for a, b, v in terms) for k in span] for j in span]


def samples(fitted: Fit, covariance: Matrix, responses: Sequence[Sequence[Real]]) -> Samples:
    """Return the contents for responses (y, u(y)): u^2(x) = (dG/dy)^2 u^2(y) + g' V g."""
    local = [analysis_function(fitted.function, fitted.b, number(y)) for y, _ in responses]
    matrix = [[bilinear(g.by_b, covariance, h.by_b) for h in local] for g in local]
    for i, (_, u_y) in enumerate(responses):
        matrix[i][i] += (local[i].by_y * number(u_y)) ** 2
    uncertainties = [mp.sqrt(row[i]) for i, row in enumerate(matrix)]
    return Samples([g.value for g in local], uncertainties, matrix)


def control(x: Real, u: Real, reference: Real, u_reference: Real) -> Control:
    """Hold a control mixture to |x - x_ref| <= 2 sqrt(u^2 + u_ref^2)."""
    difference = number(x) - number(reference)
    bound = 2 * mp.hypot(number(u), number(u_reference))
    return Control(difference, bound, not_above(abs(difference), bound))
