"""Reads a unit as people type it, in Latin or Cyrillic letters. Nothing is evaluated."""

import re
from functools import lru_cache

import pint

from gasref.errors import InputError
from gasref.messages import Message
from gasref.quantities.qualifiers import split_basis
from gasref.quantities.units import ONE, Unit, difference_unit, is_offset, registry, same_kind

_RUSSIAN_PREFIXES = {
    "": "", "ф": "f", "п": "p", "н": "n", "мк": "u", "м": "m", "с": "c", "д": "d",
    "г": "h", "к": "k", "М": "M", "Г": "G",
}  # fmt: skip
_RUSSIAN_BASES = {
    "м": "m", "г": "g", "с": "s", "л": "L", "моль": "mol", "Па": "Pa", "бар": "bar", "К": "K",
    "В": "V", "А": "A", "Вт": "W", "Дж": "J", "Гц": "Hz", "рад": "rad", "ср": "sr", "Кл": "coulomb",
}  # fmt: skip
_NAMES = {
    prefix + base: latin_prefix + latin_base
    for prefix, latin_prefix in _RUSSIAN_PREFIXES.items()
    for base, latin_base in _RUSSIAN_BASES.items()
} | {
    "сек": "s", "мин": "min", "ч": "h", "час": "h", "сут": "day", "атм": "atm", "Торр": "torr",
    "торр": "torr", "молекула": "molecule", "молек": "molecule", "ppmv": "ppm", "ppbv": "ppb",
    "кгс": "kgf", "ат": "at", "%": "percent", "‰": "permille", "°": "degree",
    # Nobody means a coulomb by "21 C".
    "C": "degC", "С": "degC",
}  # fmt: skip
_LATIN_TO_CYRILLIC = str.maketrans("acepABCKMT", "асерАВСКМТ")

_PHRASES = [
    (re.compile(pattern), name)
    for pattern, name in (
        (r"мм\.?\s*рт\.?\s*ст\.?|mm\s+Hg", "mmHg"),
        (r"мм\.?\s*(?:вод|в)\.?\s*ст\.?|mm\s+H2O", "mmH2O"),
        (r"млн\.?\s*\^?-1", "ppm"),
        (r"млрд\.?\s*\^?-1", "ppb"),
        (r"а\.\s*е\.\s*м\.?", "u"),
        (r"(?:[°º˚]|deg\s|град\.?\s)\s*[CС]\b|℃", "degC"),
        (r"[°º˚]\s*F\b|℉", "degF"),
        (r"[°º˚]\s*[KК]\b", "K"),
    )
]
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_NAME = re.compile(r"[%‰°]|[^\W\d]+(?:2O)?|1(?=\s*/|$)")
_EXPONENT = re.compile(
    r"\s*(?:\^|\*\*)\s*(?:([-+]?\d\d?)|\(([-+]?\d\d?)\)|\{([-+]?\d\d?)\})|(-?\d\d?)"
)
_OPERATOR = re.compile(r"\s*([*·⋅∙•×/])\s*|\s+(?=[^\s)])")
_LONGEST_UNIT = 120


def plain_characters(text: str) -> str:
    """Turn superscripts into `^n`, and each sort of minus and space into the ASCII one."""
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+", lambda run: "^" + run[0].translate(_SUPERSCRIPTS), text)
    text = re.sub("[−–‐‑]", "-", text).replace("％", "%").replace("₂", "2")
    return re.sub(r"\s+", " ", text).strip()


@lru_cache(maxsize=1024)
def parse_unit(text: str) -> Unit:
    """Read `cm-1`, `г/см³`, `W/(m2*sr*cm-1)` and the like. Empty text is the unit one."""
    plain = plain_characters(text)
    if len(plain) > _LONGEST_UNIT:
        raise InputError(Message("values.unit.too_long", text=repr(plain[:30])))
    if not plain:
        return ONE
    plain, basis = split_basis(plain)
    if basis == "mass":
        # The ratio of masses stays in the unit, so that it cannot pass for a mole fraction.
        plain = "g_per_g" if plain == "ratio" else f"{plain}*g_per_g"
    for pattern, name in _PHRASES:
        plain = pattern.sub(name, plain)
    plain = plain.removesuffix(".")
    factors, rest = _product("1" + plain if plain.startswith("/") else plain, text)
    if rest:
        raise _unreadable(text)
    if len(factors) == 1 and factors[0][1] == 1:
        return factors[0][0]
    unit = ONE
    for factor, power in factors:
        # In "µm/°C" the degree is a temperature difference.
        unit = unit * difference_unit(factor) ** power
    return _ratio_of(factors[0][0]) if unit == ONE else unit


def _ratio_of(cancelled: Unit) -> Unit:
    if same_kind(cancelled, registry.mole):
        return parse_unit("mol_per_mol")
    return parse_unit("g_per_g" if same_kind(cancelled, registry.gram) else "ratio")


def _product(rest: str, whole: str) -> tuple[list[tuple[Unit, int]], str]:
    factors, rest = _factor(rest, whole)
    divided = False
    while operator := _OPERATOR.match(rest):
        if divided and operator[1] != "/":
            raise InputError(Message("values.unit.ambiguous", text=repr(whole)))
        divided = operator[1] == "/"
        more, rest = _factor(rest[operator.end() :], whole)
        factors += [(unit, -power if divided else power) for unit, power in more]
    return factors, rest.lstrip()


def _factor(rest: str, whole: str) -> tuple[list[tuple[Unit, int]], str]:
    if rest.startswith("("):
        factors, rest = _product(rest[1:].lstrip(), whole)
        if not rest.startswith(")"):
            raise _unreadable(whole)
        rest = rest[1:]
    elif name := _NAME.match(rest):
        factors, rest = [(_named_unit(name[0]), 1)], rest[name.end() :]
    else:
        raise _unreadable(whole)
    if exponent := _EXPONENT.match(rest):
        outer = int(next(group for group in exponent.groups() if group))
        factors, rest = [(unit, power * outer) for unit, power in factors], rest[exponent.end() :]
    return factors, rest


def _named_unit(name: str) -> Unit:
    if name in ("1", "dimensionless"):
        return ONE
    if name in ("град", "градус"):
        raise InputError(Message("values.unit.degree", text=repr(name)))
    if re.search("[а-яА-Я]", name):
        # A change of keyboard layout in mid-word leaves Latin look-alikes behind.
        name = name.translate(_LATIN_TO_CYRILLIC)
    try:
        unit: Unit = registry.Unit(registry.get_name(_NAMES.get(name, name)))
    except pint.PintError:
        raise InputError(Message("values.unit.unknown", text=repr(name))) from None
    if not is_offset(unit) and registry.Quantity(0.0, unit).to_root_units().magnitude != 0:
        raise InputError(Message("values.unit.logarithmic", text=repr(name)))
    return unit


def _unreadable(text: str) -> InputError:
    return InputError(Message("values.unit.unreadable", text=repr(text)))
