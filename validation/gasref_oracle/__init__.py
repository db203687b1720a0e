"""The equations of the five publications in mpmath, written independently of gasref.

Those of ISO 6143 and JCGM 106 are here too. They were written with gasref's in view, unlike the
whole procedures in `procedures`.

Each formula works in the units in which it is printed, with its unit factors as printed, so a
comparison with gasref also checks gasref's unit conversions.
"""

from . import aleksandrov1955, cheng2013, gao2006, iso6143, jcgm106, konopelko2018, mp853
from .errors import OutsideDomain
from .evaluation import expected

__all__ = [
    "OutsideDomain",
    "aleksandrov1955",
    "cheng2013",
    "expected",
    "gao2006",
    "iso6143",
    "jcgm106",
    "konopelko2018",
    "mp853",
]
