"""`Q`, which makes a quantity from typed text, or from a magnitude and a unit."""

import re
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np
import pint
from uncertainties import UFloat, ufloat

from gasref.errors import InputError, warn
from gasref.messages import Message
from gasref.quantities.number_parser import PLUS_MINUS, Number, read_number
from gasref.quantities.qualifiers import split_basis, split_coverage_factor
from gasref.quantities.uncertain import Magnitude, nominal, standard_deviation
from gasref.quantities.unit_parser import parse_unit, plain_characters
from gasref.quantities.units import (
    ONE,
    Quantity,
    Unit,
    difference_unit,
    is_offset,
    registry,
    same_kind,
    unit_text,
)

_RELATIVE_IN_BRACKETS = re.compile(
    r"\((?P<value>[^()]+?) ?± ?(?P<share>[^()]*%[^()]*)\) ?(?P<unit>.*)"
)
_PERCENT_AND_UNIT = re.compile(r"% ?(?![/*·(])(?P<unit>.+)")
_DEEPEST_LIST = 8


def Q(value: Any, unit: str | Unit | None = None) -> Quantity:  # noqa: N802
    """Make a quantity from typed text, or from a magnitude and a unit.

    Args:
        value: Text such as "99.8(3) kPa", a number, an uncertain number, a quantity, or a list or
            an array of them. An uncertainty in the text is a standard one, unless "(k=2)" follows.
        unit: The unit of a value that has none. A value that has one is converted to it.

    Returns:
        A pint quantity around a float, an array or an `uncertainties` value.

    Raises:
        InputError: If the text is unreadable or ambiguous, or the units do not convert.

    >>> Q("99,8 кПа").m_as("Pa")
    99800.0
    >>> Q([1, 2.5], "cm-1").magnitude.tolist()
    [1.0, 2.5]
    """
    quantity = _quantity(value)
    if unit is None:
        return quantity
    if quantity.units == ONE and not isinstance(value, pint.Quantity):
        return registry.Quantity(quantity.magnitude, _unit(unit))
    return convert(quantity, unit)


def convert(quantity: Quantity, unit: str | Unit) -> Quantity:
    """Express a quantity in another unit of the same kind."""
    target = _unit(unit)
    if quantity.units == target:
        return quantity
    if same_kind(quantity.units, target):
        try:
            return quantity.to(target)
        except pint.PintError:
            pass  # a temperature against a temperature difference
    given, wanted = unit_text(quantity.units), unit_text(target)
    raise InputError(Message("values.inconvertible", given=given, wanted=wanted))


def as_difference(quantity: Quantity) -> Quantity:
    """Read 3 °C as a step of three kelvins. Any other quantity is returned as it is."""
    return registry.Quantity(quantity.magnitude, difference_unit(quantity.units))


def _unit(unit: str | Unit) -> Unit:
    if not isinstance(unit, str):
        own: Unit = registry.Unit(f"{unit:D}")
        return own
    if split_basis(plain_characters(unit))[1] == "volume":
        warn(Message("values.by_volume", unit=unit.strip()))
    return parse_unit(unit)


def _quantity(value: Any) -> Quantity:
    if isinstance(value, str):
        try:
            return _parse(plain_characters(value))
        except InputError as error:
            shown = value if len(value) <= 60 else value[:60] + "…"
            raise InputError(
                Message("values.unreadable", text=repr(shown), problem=error)
            ) from None
    if isinstance(value, pint.Quantity):
        own = isinstance(value, registry.Quantity)
        unit = value.units if own else _unit(value.units)  # type: ignore[arg-type]
        return registry.Quantity(_magnitude(value.magnitude), unit)
    if isinstance(value, list | tuple) and not all(isinstance(each, Real) for each in value):
        items = [_quantity(each) for each in value]
        unit = items[0].units
        if len({each.units == ONE for each in items}) > 1:
            raise InputError(Message("values.list.mixed_units"))
        return registry.Quantity(_magnitude([convert(each, unit).m for each in items]), unit)
    return registry.Quantity(_magnitude(value), ONE)


def _magnitude(value: Any) -> Magnitude:
    """Bring to one of four types: float, uncertain number, array of floats, array of both."""
    if isinstance(value, float | UFloat):
        return float(value) if isinstance(value, float) else value
    if np.ma.is_masked(value):
        raise InputError(Message("values.list.masked"))
    try:
        array = np.asarray(value)
    except ValueError:
        raise InputError(Message("values.list.ragged")) from None
    if array.dtype == object and all(isinstance(x, Real | Decimal | UFloat) for x in array.flat):
        if any(isinstance(each, UFloat) for each in array.flat):
            return array if array.ndim else array.item()
    elif array.dtype.kind not in "iuf":
        raise InputError(Message("values.not_real", text=str(value)[:40]))
    try:
        return array.astype(float, copy=False) if array.ndim else float(array)
    except OverflowError:
        raise InputError(Message("values.number_overflow")) from None


def _parse(text: str) -> Quantity:
    text, factor = split_coverage_factor(text)
    quantity = _parse_standard(text)
    if factor is None:
        return quantity
    stated = standard_deviation(quantity.magnitude)
    if not np.any(stated):
        raise InputError(Message("values.coverage.no_uncertainty"))
    rebuilt = np.frompyfunc(lambda value, u: _uncertain(Number(value, u / factor)), 2, 1)
    magnitude = rebuilt(nominal(quantity.magnitude), stated)
    return registry.Quantity(_magnitude(magnitude), quantity.units)


def _parse_standard(text: str) -> Quantity:
    russian = bool(re.search("[а-яА-Я]", text))
    if text.startswith("["):
        inside, closed, unit = text[1:].rpartition("]")
        if not closed:
            raise InputError(Message("values.list.unclosed"))
        return Q(_parse_list(inside, russian, depth=1), unit.strip() or None)
    if ";" in text:
        return _parse_bare_list(text, russian)
    return _parse_item(text, russian)


def _parse_item(text: str, russian: bool) -> Quantity:
    text = PLUS_MINUS.sub("±", text.strip())
    if parts := _RELATIVE_IN_BRACKETS.fullmatch(text):
        text = f"{parts['value']} {parts['unit']}±{parts['share']}"
    number, rest = read_number(text, russian=russian)
    unit, plus_minus, uncertainty = rest.partition("±")
    if plus_minus:
        return _with_own_unit(number, _unit(unit), uncertainty, russian)
    if "±" in text and not text.startswith("("):
        # The unit stands after the uncertainty alone, and may not be that of the value.
        if split_basis(rest)[1] == "relative":
            exact, _ = read_number(text.partition("±")[0], russian=True)
            return _with_own_unit(exact, ONE, text.partition("±")[2], russian=True)
        if (two := _PERCENT_AND_UNIT.fullmatch(rest)) and not split_basis(rest)[1]:
            parse_unit(rest)  # an unknown unit has its own message
            value, share = text.removesuffix(rest).strip().split("±")
            raise InputError(
                Message("values.percent_and_unit", value=value, share=share, unit=two["unit"])
            )
    return registry.Quantity(_uncertain(number), _unit(rest))


def _with_own_unit(number: Number, unit: Unit, text: str, russian: bool) -> Quantity:
    """Finish reading `99.8 kPa ± 300 Pa` or `51 ppm ± 2 %`."""
    spread, rest = read_number(text, russian=russian)
    if number.uncertainty or spread.uncertainty:
        raise InputError(Message("values.two_uncertainties"))
    if spread.value < 0:
        raise InputError(Message("values.signed_uncertainty"))
    rest = "отн. ед." if rest.rstrip(".") in ("rel", "отн") else rest
    basis = split_basis(rest)[1]
    uncertainty = as_difference(Q(spread.value, rest))
    plain_percent = uncertainty.units == registry.percent and basis is None
    if plain_percent and (unit == registry.percent or unit == parse_unit("% mass")):
        raise InputError(Message("values.ambiguous_percent"))
    if basis == "relative" or plain_percent:
        if is_offset(unit):
            raise InputError(Message("values.relative_on_scale"))
        size = abs(number.value) * convert(uncertainty, ONE).magnitude
    elif uncertainty.units == ONE:
        raise InputError(Message("values.bare_uncertainty"))
    else:
        size = convert(uncertainty, difference_unit(unit)).magnitude
    return registry.Quantity(_uncertain(Number(number.value, size)), unit)


def _parse_bare_list(text: str, russian: bool) -> Quantity:
    """Read `1,5; 2,5 kPa`, where a unit after the last value alone serves them all."""
    *first, last = (_parse_item(item, russian) for item in text.split(";"))
    if all(item.units == ONE for item in first):
        first = [registry.Quantity(item.magnitude, last.units) for item in first]
    return _quantity([*first, last])


def _parse_list(text: str, russian: bool, depth: int) -> list[Any]:
    if depth > _DEEPEST_LIST:
        raise InputError(Message("values.list.too_deep"))
    return [
        _parse_list(item[1:-1], russian, depth + 1)
        if item.startswith("[") and item.endswith("]")
        else _parse_item(item, russian)
        for item in _split_list(text.strip())
    ]


def _split_list(text: str) -> list[str]:
    depths = np.cumsum([(each == "[") - (each == "]") for each in text])
    outer = "".join(each if depth == 0 else "#" for each, depth in zip(text, depths, strict=True))
    if ";" in outer:
        separator = ";"
    elif ", " in outer:
        separator = ", "
    elif re.fullmatch(r"[-+]?[0-9]+,[0-9]+(?:[eE][-+]?[0-9]+)?", outer):
        raise InputError(Message("values.list.ambiguous_comma"))
    elif re.search("[0-9] [-+]?[0-9]", outer):
        raise InputError(Message("values.list.ambiguous_spaces"))
    else:
        separator = ","
    cuts = [match.start() for match in re.finditer(separator, outer)]
    return [
        text[start + 1 : end].strip()
        for start, end in zip([-1, *cuts], [*cuts, len(text)], strict=True)
    ]


def _uncertain(number: Number) -> Magnitude:
    return ufloat(*number) if number.uncertainty else number.value
