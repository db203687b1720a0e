"""JCGM 100: first-order propagation, effective degrees of freedom and coverage factors."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from ..precision import Real, mp, real
from ..series import mean, standard_deviation
from .arithmetic import number, numbers, root


class Estimate(NamedTuple):
    """A value, its standard uncertainty, and the degrees of freedom of that."""

    value: Real
    u: Real = 0
    dof: Real = mp.inf


@dataclass(frozen=True)
class Budget:
    """A propagated result. Sensitivities and signed contributions are those of uncertain inputs."""

    value: Real
    u: Real
    dof: Real
    sensitivities: dict[str, Real]
    contributions: dict[str, Real]

    def expanded(self, probability: Real = "0.95") -> Real:
        """Return u times Student's factor at the effective degrees of freedom, not truncated."""
        return self.u * student_factor(self.dof, probability)


def estimate(given: Real) -> Estimate:
    """Read a number, which is exact, or a tuple (value, u) or (value, u, dof)."""
    return Estimate(*numbers(given)) if isinstance(given, tuple) else Estimate(number(given))


def type_a(observations: Sequence[Real]) -> Estimate:
    """Return the mean and its standard deviation, with n - 1 degrees of freedom."""
    values, n = numbers(observations), len(observations)
    return Estimate(mean(values), standard_deviation(values) / mp.sqrt(n), n - 1)


def type_b(
    value: Real, half_width: Real, distribution: str = "rectangular", dof: Real = mp.inf
) -> Estimate:
    """Return a value that is rectangular, triangular or arcsine within a half width."""
    divisor = {"rectangular": 3, "triangular": 6, "arcsine": 2}[distribution]
    return Estimate(number(value), number(half_width) / mp.sqrt(divisor), number(dof))


def dof_from_reliability(relative_uncertainty: Real) -> Real:
    """Return the degrees of freedom of a u that is itself good to this fraction: 1 / (2 r^2)."""
    return 1 / (2 * number(relative_uncertainty) ** 2)


def welch_satterthwaite(contributions: Iterable[Real], dofs: Iterable[Real]) -> Real:
    """Return u_c^4 / sum(u_i^4 / nu_i)."""
    parts = numbers(contributions)
    below = mp.fsum(u**4 / dof for u, dof in zip(parts, numbers(dofs), strict=True))
    return mp.fdot(parts, parts) ** 2 / below if below else mp.inf


def propagate(model: Callable[..., Real], inputs: Mapping[str, Real]) -> Budget:
    """Propagate independent inputs, each as ``estimate`` reads it, through ``model(**values)``."""
    given = {name: estimate(value) for name, value in inputs.items()}
    point = {name: item.value for name, item in given.items()}
    slopes = {}
    for name, item in given.items():
        if item.u:
            step = item.u * real("1e-25")
            above, below = (model(**point | {name: item.value + s}) for s in (step, -step))
            slopes[name] = (above - below) / (2 * step)
    parts = {name: slope * given[name].u for name, slope in slopes.items()}
    dof = welch_satterthwaite(parts.values(), [given[name].dof for name in parts])
    return Budget(model(**point), mp.norm(list(parts.values())), dof, slopes, parts)


def student_probability(t: Real, dof: Real = mp.inf) -> Real:
    """Return Student's distribution function; the normal one for infinite degrees of freedom."""
    t, dof = number(t), number(dof)
    if dof > 1e15:  # the two then differ by less than a double can show
        return mp.ncdf(t)
    with mp.workdps(40):
        inside = mp.betainc(0.5, dof / 2, 0, t**2 / (dof + t**2), regularized=True)
    return (1 + mp.sign(t) * inside) / 2


@cache
def student_quantile(probability: Real, dof: Real = mp.inf) -> Real:
    """Return the t below which this probability lies."""
    p = number(probability)
    if not 0 < p < 1:
        raise ValueError("a probability lies between 0 and 1")
    if p <= 0.5:
        return -student_quantile(1 - p, dof) if p < 0.5 else mp.zero
    low, high = mp.zero, mp.one
    while student_probability(high, dof) < p:
        low, high = high, 2 * high
    return root(lambda t: student_probability(t, dof) - p, low, high)


def student_factor(dof: Real, probability: Real = "0.95") -> Real:
    """Return the coverage factor of a symmetric interval."""
    return student_quantile((1 + number(probability)) / 2, dof)


@cache
def chi_squared_quantile(probability: Real, dof: Real) -> Real:
    """Return the chi-squared below which this probability lies."""
    p, dof = number(probability), number(dof)

    def excess(x: Real) -> Real:
        return mp.gammainc(dof / 2, 0, x / 2, regularized=True) - p

    low, high = mp.zero, dof
    while excess(high) < 0:
        low, high = high, 2 * high
    return root(excess, low, high)


def end_gauge_length(
    standard: Real,
    difference: Real,
    expansion: Real,
    temperature: Real,
    expansion_difference: Real,
    temperature_difference: Real,
) -> Real:
    """Model of example H.1: l = l_s + d - l_s (delta alpha theta + alpha_s delta theta).

    Lengths share one unit, and ``temperature`` is the departure from 20 degC.
    """
    thermal = expansion_difference * temperature + expansion * temperature_difference
    return standard + difference - standard * thermal


def end_gauge_example() -> Budget:
    """Work example H.1 in nm and kelvins, from its inputs as MSLNZ/GTC quotes them."""
    inputs = {
        "standard": (50000623, 25, 18),
        "mean_difference": (215, "5.8", 24),
        "comparator_random": (0, "3.9", 5),
        "comparator_systematic": (0, "6.7", 8),
        "expansion": type_b("11.5e-6", "2e-6"),
        "mean_temperature": ("-0.1", "0.2"),
        "temperature_cycle": type_b(0, "0.5", "arcsine"),
        "expansion_difference": type_b(0, "1e-6", dof=50),
        "temperature_difference": type_b(0, "0.05", dof=2),
    }

    def model(**v: Real) -> Real:
        return end_gauge_length(
            v["standard"],
            v["mean_difference"] + v["comparator_random"] + v["comparator_systematic"],
            v["expansion"],
            v["mean_temperature"] + v["temperature_cycle"],
            v["expansion_difference"],
            v["temperature_difference"],
        )

    return propagate(model, inputs)
