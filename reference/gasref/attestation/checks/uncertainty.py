"""The worked examples of JCGM 100 and 101 and of NIST, run through gasref's own machinery."""

from typing import Any

from gasref.attestation.check import Outputs, check
from gasref.equations import mp853
from gasref.quantities import (
    Q,
    Quantity,
    budget,
    correlation,
    monte_carlo,
    type_a,
    type_a_line,
    type_a_together,
    type_b,
)
from gasref.quantities.functions import sin
from gasref.quantities.uncertain import standard_deviation


def _with_uncertainties(**results: Quantity) -> dict[str, Any]:
    spreads = {f"u_{n}": Q(standard_deviation(q.magnitude), q.units) for n, q in results.items()}
    return results | spreads


@check
def end_gauge(
    standard: list[Any],
    differences: list[list[Any]],
    expansion: list[Any],
    expansion_difference: list[Any],
    temperature: str,
    cycling: str,
    temperature_difference: list[Any],
) -> Outputs:
    """JCGM 100, H.1. A list holds a value, its u or its bound, and the degrees of freedom."""

    def normal(value: str, u: str, freedom: int) -> Quantity:
        return type_b(value, u, "normal", coverage_factor=1, degrees_of_freedom=freedom)

    def bounded(value: str, bound: str, freedom: int | None = None) -> Quantity:
        return type_b(value, bound, degrees_of_freedom=freedom)

    reference = normal(*standard)
    difference = sum((normal(*each) for each in differences), Q("0 nm"))
    departure = type_b(temperature, cycling, "arcsine")
    strain = bounded(*expansion_difference) * departure
    strain += bounded(*expansion) * bounded(*temperature_difference)
    length = reference + difference - reference * strain
    found = budget(length, {})
    return {
        **_with_uncertainties(length=length),
        "degrees_of_freedom": found.degrees_of_freedom,
        "coverage_factor": found.coverage_factor(0.99),
    }


@check
def impedance(voltage: str, current: str, phase: str) -> Outputs:
    """JCGM 100, H.2: three results from three series that were observed together."""
    volts, amperes, angle = type_a_together([voltage, current, phase])
    magnitude = volts / amperes
    resistance, reactance = magnitude * sin(Q("90 deg") - angle), magnitude * sin(angle)
    set_by_set = type_a(Q(voltage) / Q(current) * sin(Q(phase)))
    return {
        **_with_uncertainties(reactance_set_by_set=set_by_set),
        **_with_uncertainties(resistance=resistance, reactance=reactance, impedance=magnitude),
        "correlations": [
            correlation(resistance, reactance),
            correlation(resistance, magnitude),
            correlation(reactance, magnitude),
        ],
    }


@check
def thermometer(readings: str, corrections: str, origin: str, wanted: str) -> Outputs:
    """JCGM 100, H.3: a correction read from a least-squares line."""
    intercept, slope = type_a_line(Q(readings) - Q(origin), corrections)
    correction = intercept + slope * (Q(wanted) - Q(origin))
    return {
        **_with_uncertainties(intercept=intercept, slope=slope, correction=correction),
        "degrees_of_freedom": budget(correction, {}).degrees_of_freedom,
    }


@check
def sum_of_four(
    half_width: str, distribution: str, draws: int, seed: int, coverage_factor: int | None = None
) -> Outputs:
    """JCGM 101, 9.2: the additive model."""
    inputs = {
        name: type_b(0, half_width, distribution, coverage_factor=coverage_factor)
        for name in "abcd"
    }
    result = monte_carlo(lambda a, b, c, d: a + b + c + d, inputs, draws=draws, seed=seed)
    return {
        "u": result.u,
        "interval": list(result.interval),
        "linear_u": result.linear_u,
        "linear_interval": list(result.linear_interval),
    }


@check
def scatter(first: str, pair: list[str], pairs: int) -> Outputs:
    """NIST's NumAcc sets: one value, and then two others over and over."""
    observations = Q([first, *pair * pairs])
    average = type_a(observations)
    return {
        "mean": average,
        "deviation_by_type_a": standard_deviation(average.magnitude) * len(observations) ** 0.5,
        "deviation_by_mp853": mp853.relative_standard_deviation(observations) * average,
    }
