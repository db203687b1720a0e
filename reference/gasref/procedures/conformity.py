"""Whether a value conforms to a specification, by JCGM 106 as it is known second-hand."""

import math
from dataclasses import dataclass
from typing import Any, Literal

from gasref.equations import jcgm106
from gasref.errors import InputError
from gasref.messages import Message
from gasref.quantities import Q
from gasref.quantities.functions import at_most

Acceptance = Literal["simple", "guarded"]
COVERAGE_FACTOR = 2


@dataclass(frozen=True)
class Decision:
    """`lower` and `upper` are the acceptance limits: the specified ones, moved by `guard_band`."""

    accepted: bool
    probability: float
    guard_band: float
    lower: float | None
    upper: float | None


@dataclass(frozen=True)
class Specification:
    """One or two limits, and the decision rule. All values are in one unit.

    Guarded acceptance moves each limit inwards by U = 2u or, if a `probability` is given, by what
    leaves that probability on the right side of the limit.
    """

    lower: float | None = None
    upper: float | None = None
    acceptance: Acceptance = "simple"
    probability: float | None = None

    def __post_init__(self) -> None:
        if self.lower is None and self.upper is None:
            raise InputError(Message("conformity.no_limit"))
        if self.lower is not None and self.upper is not None and self.lower >= self.upper:
            raise InputError(Message("conformity.order"))
        if self.probability is not None and self.acceptance != "guarded":
            raise InputError(Message("conformity.needs_guard"))

    def decide(self, value: float, u: float) -> Decision:
        """Judge a value with its standard uncertainty. One at an acceptance limit is accepted."""
        band = 0.0
        if self.acceptance == "guarded":
            band = guard_band(u, self.probability) if self.probability else COVERAGE_FACTOR * u
        lower = None if self.lower is None else self.lower + band
        upper = None if self.upper is None else self.upper - band
        accepted = (lower is None or at_most(Q(lower), Q(value))) and (
            upper is None or at_most(Q(value), Q(upper))
        )
        return Decision(bool(accepted), self.probability_of(value, u), band, lower, upper)

    def probability_of(self, value: float, u: float) -> float:
        """The probability of conformity, for a normal distribution."""
        if self.upper is None:
            found = jcgm106.probability_above(value, u, self.lower)
        elif self.lower is None:
            found = jcgm106.probability_below(value, u, self.upper)
        else:
            found = jcgm106.probability_between(value, u, self.lower, self.upper)
        return float(found.magnitude)


def guard_band(u: float, probability: float, degrees_of_freedom: float = math.inf) -> float:
    """How far from a limit a value must be, to lie on its side with this probability."""
    from scipy.special import ndtri, stdtrit

    if math.isinf(degrees_of_freedom):
        return u * float(ndtri(probability))
    return u * float(stdtrit(degrees_of_freedom, probability))


def global_risks(process: Any, u: float, limits: Specification, band: float) -> tuple[float, float]:
    """The consumer's and the producer's risk over a whole production.

    They are the shares of all items that are accepted but do not conform, and that conform but are
    rejected. `process` is the frozen scipy distribution of the true values.
    """
    from scipy.integrate import quad

    accepting = Specification(
        None if limits.lower is None else limits.lower + band,
        None if limits.upper is None else limits.upper - band,
    )

    def accepted(start: float, end: float) -> float:
        # The error of measurement is symmetric, so the same Φ gives the chance of acceptance.
        return float(quad(lambda x: process.pdf(x) * accepting.probability_of(x, u), start, end)[0])

    first, last = process.ppf(1e-12), process.isf(1e-12)
    low = first if limits.lower is None else max(first, limits.lower)
    high = last if limits.upper is None else min(last, limits.upper)
    conforming = float(process.cdf(high) - process.cdf(low))
    return accepted(first, low) + accepted(high, last), conforming - accepted(low, high)
