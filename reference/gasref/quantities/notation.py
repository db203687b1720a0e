"""Writes numbers and units as a report prints them."""

import math
import re
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Context, Decimal

from gasref.messages import Digits, Wording
from gasref.messages.texts import with_decimal_mark
from gasref.quantities.rounding import stated_numbers
from gasref.quantities.unit_parser import parse_unit, plain_characters
from gasref.quantities.units import unit_text

# A number is not split from its uncertainty or its unit at the end of a line.
_TIE = "\N{NO-BREAK SPACE}"
_SUPERSCRIPTS = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "+")
_CONTEXT = Context(prec=700, rounding=ROUND_HALF_UP)

_PREFIXES = {
    "": "", "f": "ф", "p": "п", "n": "н", "u": "мк", "µ": "мк", "μ": "мк", "m": "м", "c": "с",
    "d": "д", "h": "г", "k": "к", "M": "М", "G": "Г",
}  # fmt: skip
_BASES = {
    "m": "м", "g": "г", "s": "с", "L": "л", "l": "л", "mol": "моль", "Pa": "Па", "bar": "бар",
    "K": "К", "V": "В", "A": "А", "W": "Вт", "J": "Дж", "Hz": "Гц", "rad": "рад", "sr": "ср",
    "ohm": "Ом",
}  # fmt: skip
_DEGREES = {"degC": "°C", "delta_degC": "°C", "deg": "°", "degree": "°", "percent": "%"}
_INTERNATIONAL = _DEGREES | {f"u{base}": f"µ{base}" for base in _BASES} | {"ohm": "Ω"}
_RUSSIAN = (
    {a + b: prefix + base for a, prefix in _PREFIXES.items() for b, base in _BASES.items()}
    | _DEGREES
    | {
        "min": "мин", "h": "ч", "d": "сут", "day": "сут", "atm": "атм", "torr": "Торр",
        "Torr": "Торр", "mmHg": f"мм{_TIE}рт.{_TIE}ст.", "u": f"а.{_TIE}е.{_TIE}м.",
        "molecule": "молекула", "ppm": "млн⁻¹", "ppb": "млрд⁻¹", "ppt": "трлн⁻¹",
    }
)  # fmt: skip
_NAME = re.compile(r"(?<![°\w])[A-Za-zµμ_]+")
_EXPONENT = re.compile(r"\^([-+]?\d+)(?![\d.])|(?<=[^\W\d])(-?\d+)(?!\w)")


@dataclass(frozen=True)
class UnitName:
    """A unit in a message or in the terminal: as it is typed in English, and typeset in Russian.

    The unit "1" has no wording, so an ⟦optional part⟧ that holds it is left out.
    """

    unit: str

    def worded(self, wording: Wording) -> str | None:
        if self.unit in ("", "1"):
            return None
        if wording.language == "en" and not wording.in_print:
            return self.unit
        return unit_name(self.unit, wording.language).replace(_TIE, " ")


@dataclass(frozen=True)
class WithUnit:
    """A number and its unit in a message or in the terminal. The number is as in `Digits`.

    >>> Wording("ru")(WithUnit(99.84, "kPa", ".1f")), Wording("en")(WithUnit(0.5, "1"))
    ('99,8 кПа', '0.5')
    """

    value: object
    unit: str
    style: str = "g"

    def worded(self, wording: Wording) -> str:
        parts = (Digits(self.value, self.style), UnitName(self.unit))
        return " ".join(filter(None, map(wording.available, parts)))


def number(
    value: float, language: str, *, digits: int | None = None, places: int | None = None
) -> str:
    """Write `digits` significant digits, or `places` decimals, or else up to ten digits.

    >>> number(-2.5e-7, "ru", digits=3), number(12.345, "en", places=2), number(0.1 + 0.2, "ru")
    ('−2,50·10⁻⁷', '12.35', '0,3')
    """
    if not math.isfinite(value):
        return {math.inf: "∞", -math.inf: "−∞"}.get(value, "NaN")
    exact = Decimal(value if isinstance(value, int) else repr(float(value)))
    if places is not None:
        text = f"{_CONTEXT.plus(_CONTEXT.quantize(exact, Decimal(1).scaleb(-places))):f}"
    elif digits is None or not value:
        text = str(value) if isinstance(value, int) else stated_numbers(value, 0)
    else:
        rounded = Context(prec=digits, rounding=ROUND_HALF_UP).create_decimal(exact)
        size = rounded.adjusted()
        # Trailing zeros before the decimal mark would claim digits that are not there.
        plain = -4 <= size < digits
        text = f"{rounded:.{digits - 1 - size}f}" if plain else f"{rounded:.{digits - 1}e}"
    return typeset(text, language)


def stated(value: float, uncertainty: float, language: str, unit: str = "", digits: int = 2) -> str:
    """A value that ends at the same decimal place as its uncertainty, with its unit."""
    text = stated_numbers(value, uncertainty, digits)
    if unit_name(unit, language) and "±" in text and text[0] not in "([":
        text = f"({text})"
    return with_unit(typeset(text, language), unit, language)


def with_unit(text: str, unit: str, language: str) -> str:
    name = unit_name(unit, language)
    return text + name if name in ("", "°") else text + _TIE + name


def unit_name(unit: str, language: str) -> str:
    """Typeset a unit of a record. One that has no Russian symbol stays international as a whole.

    >>> unit_name("1/cm", "ru"), unit_name("umol/mol", "en"), unit_name("g/cm^3", "ru")
    ('см⁻¹', 'µmol/mol', 'г/см³')
    """
    text = plain_characters(unit).replace("**", "^")
    if text in ("", "1"):
        return ""
    if re.search("[а-яА-Я]", text) and language != "ru":
        try:
            text = unit_text(parse_unit(text))
        except ValueError:
            return unit
    if inverse := re.fullmatch(r"1/([^\W\d]+)(?:\^(\d+))?", text):
        text = f"{inverse[1]}^-{inverse[2] or 1}"
    in_russian = language == "ru" and all(name in _RUSSIAN for name in _NAME.findall(text))
    names = _RUSSIAN if in_russian else _INTERNATIONAL
    text = _NAME.sub(lambda name: names.get(name[0], name[0]), text)
    # ppm is itself a power in Russian.
    text = re.sub(r"(\w+⁻¹)(?=\^|-?[0-9])", r"(\1)^", text).replace("^^", "^")
    text = _EXPONENT.sub(lambda power: (power[1] or power[2]).translate(_SUPERSCRIPTS), text)
    return text.replace("*", "·")


def formula(gas: str) -> str:
    """A chemical formula with subscripts. Any other name stays as it is.

    >>> formula("SO2"), formula("C3H8"), formula("R134a"), formula("sample 2")
    ('SO₂', 'C₃H₈', 'R134a', 'sample 2')
    """
    if not re.fullmatch(r"(?:(?:Cl|Br|Si|[HDCNOFSPI])\d{0,2})+", gas):
        return gas
    return gas.translate(str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉"))


def typeset(text: str, language: str) -> str:
    """Give a number that is already written its minus, decimal mark and power of ten."""
    times = "·" if language == "ru" else "×"
    text = re.sub(r"e([-+]?\d+)", lambda m: f"{times}10{m[1].translate(_SUPERSCRIPTS)}", text)
    text = text.replace("-", "−").replace(" ± ", f"{_TIE}±{_TIE}")
    return with_decimal_mark(text, language)
