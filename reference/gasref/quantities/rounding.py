"""Rounds a result for people. Calculations and verdicts use unrounded values."""

import math
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import Any

import numpy as np

from gasref.errors import InputError
from gasref.messages import Digits, Message
from gasref.quantities.uncertain import nominal, standard_deviation
from gasref.quantities.units import unit_text
from gasref.quantities.values import Q

_EXACT_DIGITS = 10
# Wide enough for any pair of doubles.
_CONTEXT = Context(prec=700, rounding=ROUND_HALF_UP)


def last_place(uncertainty: float, digits: int = 2) -> int:
    """The power of ten of the last digit of an uncertainty that is stated to `digits` digits."""
    # Rounding comes first, since 0.0996 becomes 0.10 and not 0.100.
    short = Context(prec=digits, rounding=ROUND_HALF_UP).create_decimal(_decimal(uncertainty))
    return short.adjusted() - digits + 1


def rounded(value: float, place: int) -> Decimal:
    """Round to the power of ten `place`. Halves round away from zero."""
    return _CONTEXT.plus(_CONTEXT.quantize(_decimal(value), Decimal(1).scaleb(place)))


def stated(
    value: Any, *, digits: int = 2, coverage_factor: float = 1, decimal_mark: str = "."
) -> str:
    """Write a value that ends at the same decimal place as its uncertainty.

    Halves round away from zero. An exact value is written to ten digits.

    Args:
        value: A quantity in any unit, or anything that `Q` reads.
        digits: Significant digits of the uncertainty, 1 or 2.
        coverage_factor: The k by which the standard uncertainty is multiplied.
        decimal_mark: "." or ",".

    Returns:
        The value, its uncertainty and its unit, as text that `Q` reads back.

    >>> stated("99.8437 ± 0.2961 kPa")
    '99.84 ± 0.30 kPa'
    >>> stated("2.260228e-6 ± 6.8e-9 g", digits=1, decimal_mark=",")
    '(2,260 ± 0,007)e-6 g'
    """
    quantity = Q(value)
    unit = unit_text(quantity.units)
    spread = coverage_factor * standard_deviation(quantity.magnitude)
    text = stated_numbers(nominal(quantity.magnitude), spread, digits).replace(".", decimal_mark)
    return text if unit == "1" else f"{text} {unit}"


def stated_numbers(value: Any, uncertainty: Any, digits: int = 2) -> str:
    """Write bare numbers, or nested lists of them, rounded as `stated` rounds."""
    if digits not in (1, 2):
        raise InputError(Message("uncertainty.stated.digits", digits=digits))
    if np.ndim(value):
        pairs = zip(value, uncertainty, strict=True)
        return f"[{'; '.join(stated_numbers(*pair, digits) for pair in pairs)}]"
    if not (math.isfinite(value) and 0 <= uncertainty < math.inf):
        raise InputError(
            Message("uncertainty.stated.not_finite", numbers=Digits(f"{value} ± {uncertainty}"))
        )
    if not uncertainty:
        mantissa, _, exponent = f"{value + 0.0:.{_EXACT_DIGITS}g}".partition("e")
        return f"{mantissa}e{int(exponent)}" if exponent else mantissa
    place = last_place(uncertainty, digits)
    centre, spread = rounded(value, place), rounded(uncertainty, place)
    size = max(abs(centre), spread).adjusted()
    # Trailing zeros before the decimal mark would claim digits that are not there.
    if place <= 0 and size >= -3:
        return f"{centre:f} ± {spread:f}"
    return f"({_CONTEXT.scaleb(centre, -size):f} ± {_CONTEXT.scaleb(spread, -size):f})e{size}"


def _decimal(number: float) -> Decimal:
    # The shortest decimal form, so that 2.675 rounds as it was typed and not as it is stored.
    return Decimal(repr(float(number)))
