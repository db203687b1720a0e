"""Writes a user's own values with the digits and the unit that they were typed with."""

import re
import warnings
from collections.abc import Iterable
from decimal import Decimal

from gasref.errors import GasrefWarning
from gasref.quantities import Q, notation
from gasref.quantities.number_parser import read_digits
from gasref.quantities.rounding import last_place, rounded
from gasref.quantities.uncertain import nominal, standard_deviation
from gasref.quantities.unit_parser import plain_characters
from gasref.quantities.units import unit_text
from gasref.reports.words import Words

# A value with more was computed, or is too small to read without a power of ten.
MOST_DECIMALS = 6
_POWER_OF_TEN = re.compile(r"[\d).,][eEеЕ][-+]?\d|10 ?(\^|\*\*|-\d)")
# A relative uncertainty may close the bracket that the value opens: "(51 ± 2 %) ppm".
_BRACKET_WITH_PERCENT = re.compile(r"^\((?=[^()]*%)")
_UNIT_WITH_BRACKETS = re.compile(r"^[^±]*[\d)] ([^\W\d]\w*/\([\w*^·]+\))$")


def as_typed(text: str, words: Words, *, uncertainty: bool = True) -> str:
    """Write a value in the report's language. Its uncertainty is written as a standard one.

    >>> russian = Words("common", "ru")
    >>> as_typed("52.70 ppm", russian).split(), as_typed("23.0(1) degC", russian).split()
    (['52,70', 'млн⁻¹'], ['(23,0', '±', '0,1)', '°C'])
    """
    plain = plain_characters(text).strip()
    # The calculation has given these warnings already.
    with warnings.catch_warnings(action="ignore", category=GasrefWarning):
        quantity = Q(text)
    unit = unit_text(quantity.units)
    if ";" in plain or plain.startswith("["):
        return _list(text, words)
    value = _digits(plain)
    # The units' library would write J/(mol·K) as J/K/mol.
    if bracketed := _UNIT_WITH_BRACKETS.search(plain):
        unit = bracketed[1]
    u = float(standard_deviation(quantity.magnitude)) if uncertainty else 0.0
    if float(value) != nominal(quantity.magnitude):
        return words.stated(nominal(quantity.magnitude), u, unit)
    numbers, place = [value], int(value.as_tuple().exponent)
    if u:
        # It gets the digits that it needs, up to two, and at least the decimals of the value.
        own = int(rounded(u, last_place(u)).normalize().as_tuple().exponent)
        place = min(place, own)
        numbers = [rounded(each, place) for each in (float(value), u)]
    power = value.adjusted() if value and _POWER_OF_TEN.search(plain) else 0
    shown = " ± ".join(f"{each.scaleb(-power):f}" for each in numbers)
    shown = f"({shown})" if u and (power or words.unit(unit)) else shown
    shown += f"e{power}" if power else ""
    return notation.with_unit(notation.typeset(shown, words.language), unit, words.language)


def typed_unit(text: str) -> str:
    """Return the unit of a typed value."""
    with warnings.catch_warnings(action="ignore", category=GasrefWarning):
        return unit_text(Q(text).units)


def common_places(values: Iterable[float | str]) -> int:
    """Return the decimals of the longest value, so that 52.70 beside 52.81 keeps its zero.

    >>> common_places([52.7, 52.81]), common_places(["52,700", 53.0]), common_places([1200.0])
    (2, 3, 0)
    """
    numbers = (
        _digits(plain_characters(x).strip()) if isinstance(x, str) else Decimal(f"{x:.12g}")
        for x in values
    )
    return max([0, *(-int(each.as_tuple().exponent) for each in numbers)])


def column(values: Iterable[float], words: Words, digits: int | None = None) -> list[str]:
    """Write the values of a user's table, whose own digits were not kept, to common decimals.

    Values too long to have been typed get `digits` significant digits, by default ten.
    """
    numbers = list(values)
    places = common_places(numbers)
    if places > MOST_DECIMALS:
        return [words.number(each, digits=digits) for each in numbers]
    return [words.number(each, places=places) for each in numbers]


def _digits(plain: str) -> Decimal:
    return read_digits(_BRACKET_WITH_PERCENT.sub("", plain).partition("%")[0], russian=True)[0]


def _list(text: str, words: Words) -> str:
    """Only a list that semicolons divide can take another decimal mark and stay clear."""
    parts = re.fullmatch(r"\[([^\[\]]*;[^\[\]]*)\]\s*(.*)", text.strip())
    if not parts:
        return text
    items = "; ".join(as_typed(each, words) for each in parts[1].split(";"))
    return notation.with_unit(f"[{items}]", typed_unit(text) if parts[2] else "", words.language)
