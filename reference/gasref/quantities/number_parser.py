"""Reads numbers, with their uncertainty, as people type them. Nothing is evaluated."""

import math
import re
from decimal import Decimal
from typing import NamedTuple

from gasref.errors import InputError, warn
from gasref.messages import Message

# Greedy on purpose: "1,234.5,6" must be seen whole to be refused.
_DIGITS = r"(?:[1-9][0-9]{0,2}(?: [0-9]{3})+(?![0-9])|[0-9]+|(?=[.,][0-9]))(?:[.,][0-9]+)*\.?"
_TEN_TO_THE = r" ?[·⋅∙•×*xх] ?10 ?(?:(?:\^|\*\*) ?[({]?[-+]?[0-9]{1,3}[)}]?|-[0-9]{1,3})"
_POWER = rf"(?:[eEеЕ][-+]?[0-9]{{1,3}}|{_TEN_TO_THE})(?![0-9])"
_PLUS_MINUS = r" ?(?:±|\+/-|\+-) ?"

_NUMBER = re.compile(
    rf"(?P<sign>[-+]?)(?:(?P<ten>10\^[-+]?[0-9]{{1,3}})(?![0-9])|(?P<digits>{_DIGITS})"
    rf"(?: ?\((?P<concise>[0-9]+(?:[.,][0-9]+)?)\))?(?P<power>{_POWER})?)"
)
_BRACKETED = re.compile(rf"\( ?(?P<inner>[^()]+?) ?\)(?P<power>{_POWER})?")
_COMMA_OR_THOUSANDS = re.compile(r"[1-9][0-9]{0,2},[0-9]{3}")
PLUS_MINUS = re.compile(_PLUS_MINUS)


class Number(NamedTuple):
    """A value and its standard uncertainty, which is zero for an exact value."""

    value: float
    uncertainty: float


def read_number(text: str, *, russian: bool = False) -> tuple[Number, str]:
    """Read the number that starts `text`, and return it with the rest of the text.

    `russian` says that the comma is certainly a decimal one, so no warning is due.
    """
    value, uncertainty, rest = read_digits(text, russian=russian)
    return Number(_to_float(value), _to_float(uncertainty)), rest.strip()


def read_digits(text: str, *, russian: bool = False) -> tuple[Decimal, Decimal, str]:
    """Return the value and the uncertainty with their typed digits, and the rest of the text."""
    if not (bracketed := _BRACKETED.match(text)):
        return _value_and_uncertainty(text, russian)
    value, uncertainty, rest = _value_and_uncertainty(bracketed["inner"], russian)
    if rest:
        raise InputError(Message("values.in_brackets", text=repr(rest)))
    shift = _exponent(bracketed["power"])
    return value.scaleb(shift), uncertainty.scaleb(shift), text[bracketed.end() :]


def _value_and_uncertainty(text: str, russian: bool) -> tuple[Decimal, Decimal, str]:
    first = _match_number(text)
    value, uncertainty = _evaluate(first, russian)
    rest = text[first.end() :]
    if plus_minus := PLUS_MINUS.match(rest):
        second = _match_number(rest[plus_minus.end() :])
        if first["concise"] or second["concise"]:
            raise InputError(Message("values.two_uncertainties"))
        if second["sign"]:
            raise InputError(Message("values.signed_uncertainty"))
        if not first["power"] and re.fullmatch(_TEN_TO_THE, second["power"] or ""):
            raise InputError(Message("values.ambiguous_power"))
        uncertainty, _ = _evaluate(second, russian)
        rest = second.string[second.end() :]
    return value, uncertainty, rest


def _match_number(text: str) -> re.Match[str]:
    if number := _NUMBER.match(text):
        return number
    if re.match(r"[-+]?(nan|inf|∞)", text, re.IGNORECASE):
        raise InputError(Message("values.not_finite"))
    raise InputError(Message("values.no_number"))


def _evaluate(number: re.Match[str], russian: bool) -> tuple[Decimal, Decimal]:
    if number["ten"]:
        return Decimal(f"{number['sign']}1e{_exponent(number['ten'])}"), Decimal(0)
    digits = _with_decimal_point(number["digits"], russian)
    shift = _exponent(number["power"])
    concise = (number["concise"] or "0").replace(",", ".")
    # 99.8(3) counts in the last digit; 99.8(0.3) counts in the value's own unit.
    last_place = 0 if "." in concise else -len(digits.partition(".")[2])
    return Decimal(f"{number['sign']}{digits}e{shift}"), Decimal(f"{concise}e{shift + last_place}")


def _with_decimal_point(typed: str, russian: bool) -> str:
    digits = typed.replace(" ", "")
    if digits.count(".") + digits.count(",") <= 1:
        if not russian and _COMMA_OR_THOUSANDS.fullmatch(typed):
            warn(
                Message("values.decimal_comma", typed=typed, read=typed.replace(",", ".")),
            )
        return digits.replace(",", ".")
    # With both marks present, the last is the decimal one and the other must group by threes.
    for group, mark in (",.", ".,"):
        if re.fullmatch(rf"[1-9][0-9]{{0,2}}(?:\{group}[0-9]{{3}})+\{mark}[0-9]+", typed):
            return typed.replace(group, "").replace(mark, ".")
    raise InputError(Message("values.ambiguous_marks", typed=typed))


def _exponent(power: str | None) -> int:
    return int(re.findall(r"[-+]?[0-9]+", power)[-1]) if power else 0


def _to_float(number: Decimal) -> float:
    nearest = float(number)
    if not math.isfinite(nearest) or (nearest == 0) != (number == 0):
        raise InputError(Message("values.overflow"))
    return nearest
