"""The rejection of outliers under 10.2.4, by Grubbs' test: erratum mp853.outlier-test."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from gasref.equations import mp853
from gasref.quantities import Quantity
from gasref.quantities.functions import differ
from gasref.quantities.series import count, deviations, largest, smallest
from gasref.standards import table

REJECTION_LEVEL = 0.01
DOUBT_LEVEL = 0.05
# A series may lose this many injections, or this share of them if that is more.
_MOST_REJECTED, _MOST_REJECTED_SHARE = 2, 0.25
_SIGNIFICANT_DIGITS_SEEN = 9


@dataclass(frozen=True)
class OutlierTest:
    """The test of the farthest of `size` areas. Injections are numbered from 1.

    `within_rounding` says that the area is kept only because it lies one step of the last digit
    from the median.
    """

    injection: int
    size: int
    statistic: float
    critical_5: float
    critical_1: float
    finding: Literal["kept", "doubtful", "rejected"]
    within_rounding: bool = False


def most_rejected(made: int) -> int:
    """How many of `made` injections a series may lose and still give a verdict."""
    return max(_MOST_REJECTED, math.floor(_MOST_REJECTED_SHARE * made))


def last_digit(areas: Quantity) -> float:
    """The step of the last digit that the areas were rounded to, or zero if none shows.

    Trailing zeros are taken for rounding only from the fourth significant digit on.

    >>> from gasref import Q
    >>> [last_digit(Q(each, "uV*s")) for each in ([52.5, 52.6], [52, 53], [50000, 60000])]
    [0.1, 1.0, 100.0]
    """
    values = np.asarray(areas.magnitude, dtype=float)
    leading = math.floor(math.log10(values.max()))
    coarsest = 0 if leading == 1 else leading - 2
    for power in range(coarsest, leading - _SIGNIFICANT_DIGITS_SEEN, -1):
        steps = values / 10.0**power
        if np.allclose(steps, steps.round(), rtol=1e-13, atol=0):
            return 10.0**power
    return 0.0


def grubbs_critical(size: int, level: float) -> float:
    """The two-sided critical value, from Student's t at level/2n with n − 2 degrees of freedom."""
    from scipy.special import stdtrit

    t = float(stdtrit(size - 2, 1 - level / (2 * size)))
    return (size - 1) / math.sqrt(size) * math.sqrt(t**2 / (size - 2 + t**2))


def screen(areas: Quantity) -> tuple[Quantity, list[OutlierTest]]:
    """The areas that remain, and each test. It is repeated while enough areas are left."""
    fewest = table("mp853.counts-and-times").value("injections_low").magnitude
    kept, tests = list(range(count(areas))), []
    while len(kept) >= fewest and differ(smallest(areas[kept]), largest(areas[kept])):
        farthest = kept[int(np.argmax(np.abs(deviations(areas[kept]).magnitude)))]
        statistic = float(mp853.grubbs_statistic(areas[kept]).magnitude)
        doubt, rejection = (grubbs_critical(len(kept), p) for p in (DOUBT_LEVEL, REJECTION_LEVEL))
        # Among rounded areas that are otherwise equal, any difference is the farthest possible.
        distance = abs(areas.magnitude[farthest] - np.median(areas[kept].magnitude))
        rounding = bool(statistic > doubt and distance < 1.01 * last_digit(areas))
        finding: Literal["kept", "doubtful", "rejected"] = "kept"
        if statistic > doubt and not rounding:
            finding = "rejected" if statistic > rejection else "doubtful"
        size = len(kept)
        tests.append(
            OutlierTest(farthest + 1, size, statistic, doubt, rejection, finding, rounding)
        )
        if finding != "rejected":
            break
        kept.remove(farthest)
    return areas[kept], tests
