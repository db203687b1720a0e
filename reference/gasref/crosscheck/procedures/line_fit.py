"""A nonlinear fit of one Lorentz line to a transmittance. It grows harder as the line fades."""

from collections.abc import Iterator
from random import Random

from gasref.crosscheck.null_space import (
    NullSpaceSubject,
    Vector,
    abscissae,
    chosen,
    linear_fit,
    residuals,
)
from gasref.crosscheck.numbers import Values, between, exactly, pick, rounded
from gasref.crosscheck.subject import Exact, Subject, Variant
from gasref.crosscheck.traits import Traits
from gasref.errors import InputError
from gasref.messages import Message
from gasref_oracle import gao2006 as oracle
from gasref_oracle.precision import mp

_PARAMETERS = ("area", "centre", "half_width")
_ITERATIONS = 60
# Below the step of a difference quotient, 2⁻⁹⁰, by enough to give a slope to three digits.
_CONVERGED = mp.ldexp(1, -95)


class _LineFit(NullSpaceSubject):
    id = "line-fit"
    title = "Area, centre and half width of one line, by a nonlinear fit"
    statement = (
        "Minimise the sum over points of (transmittance - exp(-area f))^2, where "
        "f = (half_width / pi) / ((offset - centre)^2 + half_width^2). "
        "start holds first guesses of area, centre and half_width."
    )
    equations = ("gao2006.4", "gao2006.transmittance")
    vary_inputs = False
    traits = Traits(width_outputs=("half_width",))

    def __init__(self) -> None:
        self.inputs = {"offsets": "cm-1", "transmittance": "1", "start": "cm-1"}
        self.outputs = dict.fromkeys(_PARAMETERS, "cm-1")

    def solve(self, point: Values) -> Values:
        """Gauss–Newton. The guesses are close enough to need no damping."""
        parameters = point["start"]
        for _ in range(_ITERATIONS):
            model, columns = _linearised(point["offsets"], parameters)
            left = [y - fitted for y, fitted in zip(point["transmittance"], model, strict=True)]
            steps = linear_fit(columns, left)
            parameters = [p + step for p, step in zip(parameters, steps, strict=True)]
            if all(abs(s) < _CONVERGED * abs(p) for p, s in zip(parameters, steps, strict=True)):
                return dict(zip(_PARAMETERS, parameters, strict=True))
        raise InputError(Message("crosscheck_errors.task.no_fit"))

    def reference(self, inputs: Values) -> dict[str, Exact]:
        # The slopes take a fit for each input, and those are short if they start at the solution.
        solution = list(self.solve(exactly(inputs)).values())
        return super().reference(inputs | {"start": solution})

    def construct(self, random: Random, difficulty: float) -> tuple[Values, Values]:
        width, depth = chosen(random, 0.04, 0.09), 10 ** (-7 * difficulty)
        area = mp.mpf(rounded(chosen(random, 1, 3) * width * depth, 4))
        truth = [area, chosen(random, 0.01, 0.03) * pick(random, (-1, 1)), width]
        offsets = abscissae(random, -3 * width, 6 * width, pick(random, range(9, 13)))
        model, columns = _linearised(offsets, truth)
        # A solver that watches the sum of squares cannot see a step under √(η r), for residuals r.
        # They are kept so small that this costs it no verdict.
        noise = residuals(random, columns, 1e-6 * depth**2)
        inputs = {
            "offsets": rounded(offsets),
            "transmittance": rounded([y + r for y, r in zip(model, noise, strict=True)]),
            "start": [rounded(each * between(random, 0.9, 1.1), 3) for each in truth],
        }
        return inputs, dict(zip(_PARAMETERS, truth, strict=True))

    def variants(self) -> Iterator[Variant]:
        def decadic(point: Values) -> Values:
            solution = self.solve(point)
            return solution | {"area": solution["area"] / mp.ln10}

        yield Variant("decadic-for-natural", decadic)


def _model(offsets: Vector, parameters: Vector) -> Vector:
    area, centre, width = parameters
    depths = (area * oracle.lorentz_profile(x, centre, width) for x in offsets)
    return [oracle.monochromatic_transmittance(depth) for depth in depths]


def _linearised(offsets: Vector, parameters: Vector) -> tuple[Vector, list[Vector]]:
    """The model, and the columns of its Jacobian."""
    model, columns = _model(offsets, parameters), []
    for i, parameter in enumerate(parameters):
        step = mp.ldexp(parameter, -140)
        moved = _model(offsets, [*parameters[:i], parameter + step, *parameters[i + 1 :]])
        columns.append([(b - a) / step for a, b in zip(model, moved, strict=True)])
    return model, columns


def subjects() -> list[Subject]:
    return [_LineFit()]
