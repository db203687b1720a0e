"""Units as a method sees them: a dimension, and an exact factor to coherent base units."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cache

from gasref.errors import InputError
from gasref.messages import Message
from gasref.quantities.unit_parser import parse_unit, plain_characters
from gasref.quantities.units import is_offset, registry

ICE_POINT = Fraction("273.15")

# The power of each base unit.
Dimension = frozenset[tuple[str, Fraction]]
NUMBER: Dimension = frozenset()


@dataclass(frozen=True)
class Scale:
    """A unit. A Celsius temperature stays a number of degrees above the ice point."""

    factor: Fraction
    dimension: Dimension
    celsius: bool = False


@cache
def scale_of(unit: str) -> Scale:
    parsed = parse_unit(plain_characters(unit))
    if parsed == registry.degC:
        return Scale(Fraction(1), scale_of("K").dimension, celsius=True)
    factor, root = registry.get_root_units(parsed)
    if is_offset(parsed) or factor is None:
        raise InputError(Message("methods.units.scale", unit=unit))
    powers = registry.Quantity(1, root).unit_items()
    dimension = frozenset((name, Fraction(power).limit_denominator()) for name, power in powers)
    return Scale(_exact(float(factor)), dimension)


def combined(first: Dimension, second: Dimension, power: Fraction | int) -> Dimension:
    """Return the dimension of first · second^power."""
    powers = dict(first)
    for name, each in second:
        powers[name] = powers.get(name, Fraction(0)) + each * power
    return frozenset((name, each) for name, each in powers.items() if each)


def dimension_text(dimension: Dimension) -> str:
    """Write a dimension in SI base units, such as kg·m^-3."""
    symbols = (("kg" if name == "gram" else registry.get_symbol(name), n) for name, n in dimension)
    ordered = sorted(symbols, key=lambda each: (each[1] < 0, each[0]))
    return "·".join(name if n == 1 else f"{name}^{n}" for name, n in ordered) or "1"


def _exact(factor: float) -> Fraction:
    """Undo pint's rounding. A unit is a short decimal, over the 60s of time or 760 at most."""
    for denominator in (1, 86400, 760):
        short = Fraction(f"{factor * denominator:.12e}") / denominator
        if math.isclose(short, factor, rel_tol=1e-15):
            return short
    return Fraction(factor)
