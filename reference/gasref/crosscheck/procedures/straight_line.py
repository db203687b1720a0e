"""The unweighted straight-line fit. It grows harder as the points move away from x = 0."""

from collections.abc import Iterator
from functools import partial
from random import Random

from gasref.crosscheck.null_space import (
    NullSpaceSubject,
    abscissae,
    chosen,
    linear_fit,
    residuals,
)
from gasref.crosscheck.numbers import Values, pick, rounded
from gasref.crosscheck.subject import Subject, Variant
from gasref_oracle.precision import mp


class _StraightLine(NullSpaceSubject):
    id = "straight-line"
    title = "Straight line by least squares"
    statement = (
        "Minimise the sum of (y - intercept - slope x)^2. deviation^2 is that sum over n - 2. "
        "u_intercept and u_slope are the standard uncertainties that follow from deviation."
    )

    def __init__(self) -> None:
        self.inputs = {"x": "1", "y": "1"}
        names = "intercept", "slope", "deviation", "u_intercept", "u_slope"
        self.outputs = dict.fromkeys(names, "1")

    def solve(self, point: Values, parameters: int = 2) -> Values:
        x, y, n = point["x"], point["y"], len(point["x"])
        intercept, slope = linear_fit([[mp.one] * n, x], y)
        left = [b - intercept - slope * a for a, b in zip(x, y, strict=True)]
        deviation = mp.sqrt(mp.fdot(left, left) / (n - parameters))
        u_slope = deviation / mp.sqrt(mp.fdot(x, x) - mp.fsum(x) ** 2 / n)
        u_intercept = u_slope * mp.sqrt(mp.fdot(x, x) / n)
        found = intercept, slope, deviation, u_intercept, u_slope
        return dict(zip(self.outputs, found, strict=True))

    def construct(self, random: Random, difficulty: float) -> tuple[Values, Values]:
        n = pick(random, range(5, 13))
        x = abscissae(random, 10 ** (5 * difficulty) - 1, chosen(random, 5, 10), n)
        intercept, slope = chosen(random, 1, 5), chosen(random, 0.5, 2) * pick(random, (-1, 1))
        scatter = chosen(random, 0.1, 0.3)
        noise = residuals(random, [[mp.one] * n, x], scatter)
        y = [intercept + slope * a + r for a, r in zip(x, noise, strict=True)]
        deviation = scatter * mp.sqrt(mp.mpf(n) / (n - 2))
        truth = {"intercept": intercept, "slope": slope, "deviation": deviation}
        return {"x": rounded(x), "y": rounded(y)}, truth

    def variants(self) -> Iterator[Variant]:
        yield Variant("degrees-of-freedom", partial(self.solve, parameters=1), "n − 1")
        yield Variant("degrees-of-freedom", partial(self.solve, parameters=0), "n")


def subjects() -> list[Subject]:
    return [_StraightLine()]
