"""The five fits of ISO 6143. A task grows harder as the responses move away from zero."""

from collections.abc import Iterator
from functools import partial
from random import Random

from gasref.crosscheck.null_space import abscissae, chosen
from gasref.crosscheck.numbers import ROUNDOFF, Values, between, exactly, flat, pick, rounded
from gasref.crosscheck.subject import Exact, Subject, Variant
from gasref_oracle.precision import mp
from gasref_oracle.procedures import iso6143 as oracle

_FORMULAS = {
    "linear": "b[1] + b[2] y",
    "quadratic": "b[1] + b[2] y + b[3] y^2",
    "cubic": "b[1] + b[2] y + b[3] y^2 + b[4] y^3",
    "power": "b[1] + b[2] y^(1 + b[3])",
    "exponential": "b[1] + b[2] exp(b[3] y)",
}
_COLUMNS = ("x", "u_x", "y", "u_y")


class _Fit(Subject):
    publication = "iso6143"
    # Each solution is an iteration in 90 digits, too slow to repeat for every changed input.
    vary_inputs = False

    def __init__(self, function: str) -> None:
        self.function, self.id = function, f"iso6143.{function}-fit"
        self.title = f"Calibration by ISO 6143: {function} function"
        self.statement = (
            f"G(y) = {_FORMULAS[function]}. Minimise S, the sum of (G(Y) - x)^2 / u_x^2 + "
            "(Y - y)^2 / u_y^2, over b and the adjusted responses Y. content = G(response). "
            "u_content follows from u_x, u_y and u_response by their exact sensitivities."
        )
        self.inputs = dict.fromkeys((*_COLUMNS, "response", "u_response"), "1")
        self.outputs = dict.fromkeys(("b", "S", "content", "u_content"), "1")

    def solve(self, point: Values, convention: str = "propagation") -> Values:
        return self._outputs(self._fit(point), point, convention)

    def propose(self, random: Random, difficulty: float) -> Values:
        n, span = pick(random, range(7, 10)), chosen(random, 500, 5000)
        start = span * 10 ** (1.5 * difficulty - 1)
        y = abscissae(random, start, span, n)
        offset, bend = chosen(random, 1, 5), chosen(random, 0.05, 0.2)
        u_x = [chosen(random, 0.03, 0.1, 2) for _ in y]
        shares = [(each - start) / span for each in y]
        if self.function != "linear":
            shares = [share * (1 + bend * share) for share in shares]
        x = [offset + 50 * t + u * between(random, -2, 2) for t, u in zip(shares, u_x, strict=True)]
        return {
            "x": rounded(x, 6),
            "u_x": rounded(u_x),
            "y": rounded(y),
            "u_y": rounded([span * chosen(random, 0.0005, 0.002) for _ in y], 2),
            "response": rounded(start + span * between(random, 0.2, 0.8), 6),
            "u_response": rounded(span / 1000, 2),
        }

    def reference(self, inputs: Values) -> dict[str, Exact]:
        """One fit, whose own sensitivities to x and y give the rounding floors."""
        point = exactly(inputs)
        fit = self._fit(point)
        answer = self._outputs(fit, point, "propagation")
        by_x, by_y = oracle.sensitivities(fit)
        sizes = [*point["x"], *point["y"]]
        moves = [[z * each for each in row] for z, row in zip(sizes, by_x + by_y, strict=True)]
        local = oracle.analysis_function(self.function, fit.b, point["response"])
        deviations, u = fit.deviations_x + fit.deviations_y, point["u_x"] + point["u_y"]
        sums = {
            "b": [mp.fsum(column, absolute=True) for column in zip(*moves, strict=True)],
            "S": mp.fsum(abs(2 * d * z / s) for d, z, s in zip(deviations, sizes, u, strict=True)),
            "content": mp.fsum(abs(mp.fdot(local.by_b, row)) for row in moves)
            + abs(local.by_y * point["response"]),
            # An estimate: u depends on each response as a share of their range.
            "u_content": answer["u_content"] * mp.fsum(point["y"]) / (sizes[-1] - point["y"][0]),
        }
        floors = flat(sums)
        return {label: Exact(y, ROUNDOFF * floors[label]) for label, y in flat(answer).items()}

    def variants(self) -> Iterator[Variant]:
        yield Variant("linearised-covariance", partial(self.solve, convention="jacobian"))

    def _fit(self, point: Values) -> oracle.Fit:
        return oracle.fit(self.function, [*zip(*(point[name] for name in _COLUMNS), strict=True)])

    def _outputs(self, fit: oracle.Fit, point: Values, convention: str) -> Values:
        covariance = oracle.parameter_covariance(fit, convention)
        (x,), (u,), _ = oracle.samples(fit, covariance, [(point["response"], point["u_response"])])
        return {"b": fit.b, "S": fit.sum_of_squares, "content": x, "u_content": u}


def subjects() -> list[Subject]:
    return [_Fit(function) for function in _FORMULAS]
