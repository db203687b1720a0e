"""Classical least squares for several gases. It grows harder as their bands coincide."""

from random import Random

from gasref.crosscheck.null_space import (
    NullSpaceSubject,
    abscissae,
    chosen,
    linear_fit,
    residuals,
)
from gasref.crosscheck.numbers import Values, pick, rounded
from gasref.crosscheck.subject import Subject
from gasref_oracle.precision import mp


class _ClassicalLeastSquares(NullSpaceSubject):
    id = "cls"
    title = "Mole fractions by classical least squares"
    statement = (
        "Minimise the sum over points i of "
        "(absorbance[i] - sum over gases j of mole_fractions[j] spectra[j][i])^2."
    )

    def __init__(self) -> None:
        self.inputs = {"absorbance": "1", "spectra": "1/ppm"}
        self.outputs = {"mole_fractions": "ppm"}

    def solve(self, point: Values) -> Values:
        return {"mole_fractions": linear_fit(point["spectra"], point["absorbance"])}

    def construct(self, random: Random, difficulty: float) -> tuple[Values, Values]:
        gases = pick(random, (2, 3, 4))
        offsets = abscissae(random, mp.mpf(-3), mp.mpf(6), pick(random, range(10, 15)))
        # The bands differ first in their derivative of order gases - 1.
        closeness = 10 ** (-8 * difficulty)
        spacing = 1.2 * closeness ** (1 / (gases - 1))
        spectra = []
        for gas in range(gases):
            height, centre = chosen(random, 0.002, 0.006), spacing * (gas - (gases - 1) / 2)
            band = [height / (1 + (x - centre) ** 2) for x in offsets]
            spectra.append([mp.mpf(each) for each in rounded(band)])
        fractions = [chosen(random, 10, 90) for _ in spectra]
        # Large residuals would bring in the square of the condition number, and so excuse
        # the normal equations.
        noise = residuals(random, spectra, 0.003 * closeness)
        absorbance = [mp.fdot(fractions, row) + r for r, *row in zip(noise, *spectra, strict=True)]
        inputs = {"absorbance": rounded(absorbance), "spectra": rounded(spectra)}
        return inputs, {"mole_fractions": fractions}


def subjects() -> list[Subject]:
    return [_ClassicalLeastSquares()]
