"""What checks a calibration from outside: a control mixture, and the standards' own error."""

from typing import Any

from gasref.equations import iso6143, konopelko2018
from gasref.errors import warn
from gasref.messages import Digits, Message
from gasref.procedures.certification.published import deviation_limit
from gasref.quantities import Q
from gasref.quantities.functions import at_most


def by_uncertainty(
    cylinder: str, certified: float, u_certified: float, found: float, u: float
) -> dict[str, Any]:
    """The row of the table `control` by the test of ISO 6143. All values are in mol/mol."""
    limit = float(iso6143.control_limit(Q(u, "mol/mol"), Q(u_certified, "mol/mol")).magnitude)
    return _row("iso6143", cylinder, certified, found, found - certified, limit) | {
        "u_certified": u_certified,
        "u": u,
    }


def by_table_2(cylinder: str, certified: float, found: float) -> dict[str, Any]:
    """The same row by the test of konopelko2018, whose `deviation` and `limit` are in %."""
    deviation = konopelko2018.relative_deviation(Q(found, "mol/mol"), Q(certified, "mol/mol"))
    in_percent = (float(each.m_as("%")) for each in (deviation, deviation_limit()))
    return _row("konopelko2018", cylinder, certified, found, *in_percent)


def warn_of_coarse_standards(name: str, error: float, expanded: float) -> None:
    """Warn if the standards' error bound is over half of a result's U. Both are in one unit."""
    if not at_most(Q(error), Q(expanded / 2)):
        ratio = Digits(error / expanded, ".2f")
        warn(Message("conformity.coarse_standards", name=name, ratio=ratio))


def _row(
    test: str, cylinder: str, certified: float, found: float, deviation: float, limit: float
) -> dict[str, Any]:
    return {
        "test": test,
        "cylinder": cylinder,
        "certified": certified,
        "found": found,
        "deviation": deviation,
        "limit": limit,
        "passed": bool(at_most(Q(abs(deviation)), Q(limit))),
    }
