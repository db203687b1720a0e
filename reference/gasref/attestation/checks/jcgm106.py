"""The worked examples of JCGM 106, run through the procedure."""

import math

from gasref.attestation.check import Outputs, check
from gasref.procedures.conformity import Specification, global_risks, guard_band


@check
def probability(
    value: float, u: float, lower: float | None = None, upper: float | None = None
) -> Outputs:
    return {"probability": Specification(lower, upper).decide(value, u).probability}


@check
def rejection_limit(
    upper: float, u: float, probability: float, degrees_of_freedom: float = math.inf
) -> Outputs:
    """The value that exceeds a limit this probably: for a constant u, and for a relative one."""
    band = guard_band(u, probability, degrees_of_freedom)
    return {"limit": upper + band, "limit_if_relative": upper / (1 - band)}


@check
def normal_production(
    mean: float, sd: float, u: float, tolerance: float, accepted: float
) -> Outputs:
    """`tolerance` and `accepted` are the half widths of the two intervals about the mean."""
    from scipy.stats import norm

    limits = Specification(mean - tolerance, mean + tolerance)
    consumer, producer = global_risks(norm(mean, sd), u, limits, tolerance - accepted)
    return {"consumer": consumer, "producer": producer}


@check
def gamma_production(shape: float, rate: float, u: float, upper: float, consumer: float) -> Outputs:
    """Find the acceptance limit that leaves this risk to the consumer."""
    from scipy.optimize import brentq
    from scipy.stats import gamma

    process, limits = gamma(shape, scale=1 / rate), Specification(upper=upper)

    def excess(band: float) -> float:
        return math.log(global_risks(process, u, limits, band)[0] / consumer)

    band = brentq(excess, 0, 2 * u, xtol=1e-6)
    return {"limit": upper - band, "producer": global_risks(process, u, limits, band)[1]}
