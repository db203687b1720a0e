"""The registered equations that are fits. Their tasks come from the null-space construction."""

from random import Random

from gasref.crosscheck.equation import EquationSubject
from gasref.crosscheck.null_space import NullSpaceSubject, abscissae, chosen, residuals
from gasref.crosscheck.numbers import Values, pick, rounded
from gasref.crosscheck.subject import Subject
from gasref_oracle.precision import mp


class _Scale(NullSpaceSubject, EquationSubject):
    """It grows harder as the band sinks into the residuals."""

    def construct(self, random: Random, difficulty: float) -> tuple[Values, Values]:
        offsets = abscissae(random, mp.mpf(-2), mp.mpf(4), pick(random, range(7, 16)))
        height = chosen(random, 0.2, 0.8)
        band = [mp.mpf(rounded(height / (1 + x * x), 5)) for x in offsets]
        scale = mp.mpf(rounded(chosen(random, 0.8, 1.2) * 10 ** (-11 * difficulty), 4))
        noise = residuals(random, [band], chosen(random, 0.002, 0.02))
        measured = [scale * d + r for d, r in zip(band, noise, strict=True)]
        return {"measured": rounded(measured), "calculated": rounded(band)}, {"result": scale}


class _PowerTerm(NullSpaceSubject, EquationSubject):
    """It grows harder as the wavenumbers draw together."""

    def construct(self, random: Random, difficulty: float) -> tuple[Values, Values]:
        start, narrowing = chosen(random, 2000, 4000), 10 ** (-8 * difficulty)
        wavenumbers = abscissae(random, start, 2 * start * narrowing, pick(random, range(4, 10)))
        amplitude, exponent = chosen(random, 1e-7, 9e-7), chosen(random, 1.8, 2.4)
        # The fit is linear in the logarithms, so that is where the residuals go.
        columns = [[mp.one] * len(wavenumbers), [mp.log10(nu) for nu in wavenumbers]]
        noise = residuals(random, columns, 0.02 * narrowing)
        terms = [amplitude * nu**exponent * 10**r for nu, r in zip(wavenumbers, noise, strict=True)]
        inputs = {"wavenumbers": rounded(wavenumbers), "residuals": rounded(terms)}
        return inputs, {"amplitude": amplitude, "exponent": exponent}


def subjects() -> list[Subject]:
    return [_Scale("konopelko2018.2"), _PowerTerm("aleksandrov1955.power-term-fit")]
