"""A value stated with its uncertainty."""

from decimal import ROUND_HALF_UP, Context, Decimal

from ..precision import Real, mp
from .arithmetic import number


def _decimal(value: Real) -> Decimal:
    # Rounding to 32 digits first keeps noise in the guard digits from deciding an exact tie.
    return Decimal(mp.nstr(number(value), 32))


def to_place(value: Real, place: int) -> str:
    """Round to a multiple of 10^place, halves away from zero, and write it with no exponent."""
    rounded = _decimal(value).quantize(Decimal(1).scaleb(place), ROUND_HALF_UP, Context(prec=999))
    return format(rounded if rounded else rounded.copy_abs(), "f")


def last_place(value: Real, digits: int) -> int:
    """Return the power of ten of the last of ``digits`` significant digits, after rounding."""
    rounded = Context(prec=digits, rounding=ROUND_HALF_UP).plus(_decimal(value))
    return rounded.adjusted() - digits + 1


def significant(value: Real, digits: int) -> str:
    """Write a value with so many significant digits."""
    return to_place(value, last_place(value, digits))


def stated(value: Real, u: Real, coverage_factor: Real = 1, digits: int = 2) -> tuple[str, str]:
    """Return the value and k u as text: k u with ``digits`` digits, the value to the same place."""
    expanded = number(u) * number(coverage_factor)
    if expanded <= 0:
        raise ValueError("only a positive uncertainty fixes a decimal place")
    place = last_place(expanded, digits)
    return to_place(value, place), to_place(expanded, place)
