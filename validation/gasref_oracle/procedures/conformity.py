"""JCGM 106: the probability of conformity, and simple and guarded acceptance.

A limit that is None does not exist. A value on a limit is inside it.
"""

from collections.abc import Callable
from typing import NamedTuple

from ..precision import Real, mp
from .arithmetic import not_above, number, numbers
from .gum import student_probability, student_quantile


class Decision(NamedTuple):
    """The outcome, the acceptance limits and the probability of conformity.

    ``risk`` is the probability that the outcome is wrong for this item.
    """

    accepted: bool
    lower: Real | None
    upper: Real | None
    probability: Real
    risk: Real


def tolerance_limits(nominal: Real, tolerance: Real, relative: bool = False) -> tuple[Real, Real]:
    """Return nominal -+ tolerance; a relative tolerance is in % of the nominal value."""
    centre = number(nominal)
    half_width = number(tolerance) * (abs(centre) / 100 if relative else 1)
    return centre - half_width, centre + half_width


def probability_of_conformity(
    value: Real, u: Real, lower: Real | None = None, upper: Real | None = None, dof: Real = mp.inf
) -> Real:
    """Return the probability between the limits, of a normal or a scaled Student distribution."""

    def below(limit: Real) -> Real:
        return student_probability((number(limit) - number(value)) / number(u), dof)

    return (mp.one if upper is None else below(upper)) - (0 if lower is None else below(lower))


def guard_band(u: Real, probability: Real, dof: Real = mp.inf) -> Real:
    """Return the distance from a single limit at which a value is on its side this probably."""
    return student_quantile(probability, dof) * number(u)


def rejection_limit(upper: Real, relative_u: Real, probability: Real) -> Real:
    """Return the value that exceeds ``upper`` this probably, when u is a fraction of the value."""
    return number(upper) / (1 - guard_band(relative_u, probability))


def decide(
    value: Real, u: Real, lower: Real | None = None, upper: Real | None = None, guard: Real = 0
) -> Decision:
    """Accept a value that lies within the limits, each moved inwards by ``guard``.

    A guard of 0 is simple acceptance, one of U = 2 u the usual guarded acceptance, and a
    negative one guarded rejection.
    """
    low = None if lower is None else number(lower) + number(guard)
    high = None if upper is None else number(upper) - number(guard)
    accepted = (low is None or not_above(low, number(value))) and (
        high is None or not_above(number(value), high)
    )
    probability = probability_of_conformity(value, u, lower, upper)
    return Decision(accepted, low, high, probability, 1 - probability if accepted else probability)


def global_risks(
    density: Callable[[Real], Real],
    support: tuple[Real, Real],
    u: Real,
    tolerance: tuple[Real, Real],
    acceptance: tuple[Real, Real],
) -> tuple[Real, Real]:
    """Return the consumer's and the producer's risk for a process, to about 12 digits.

    ``density`` is that of the true values, and is negligible outside ``support``.
    """
    (start, end), (lower, upper) = numbers(support), numbers(tolerance)

    def accepted(true: Real) -> Real:
        return density(true) * probability_of_conformity(true, u, *acceptance)

    with mp.workdps(15):
        consumer = mp.quad(accepted, [start, lower]) + mp.quad(accepted, [upper, end])
        conforming = mp.linspace(lower, upper, 5)
        return consumer, mp.quad(density, conforming) - mp.quad(accepted, conforming)
