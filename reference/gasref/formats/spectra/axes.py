"""Understands what a file calls x, in English, Russian, Chinese and some other languages."""

import re
from typing import Literal

from gasref.errors import InputError, unknown_name
from gasref.formats.spectra.labels import mentioned, plain, word
from gasref.formats.tables.reading import name_and_unit
from gasref.formats.text import quoted
from gasref.messages import Message

XUnit = Literal["cm-1", "um", "nm"]
_X_UNITS: dict[XUnit, str] = {
    "cm-1": word(r"[cс][mм] ?(?:\^|\*\*)?[({]?[-_¯]1|1 ?/ ?[cс][mм]|per.cm|kaysers?") + "|厘米-1",
    "um": word("[uμ]m|мкм|микро(?:н|метр)[а-я]*|microns?|micromet(?:er|re)s?") + "|微米",
    "nm": word("nm|нм|nanom[eè]t(?:er|re|ro)s?|нанометр[а-я]*") + "|纳米",
}
_WAVENUMBER = r"wave.?num|wellenzahl|nombre d.onde|n[uú]mero d[ei'’] ?onda|волн\w*\.? ?числ|波数"
_WAVELENGTH = (
    r"wave.?length|wellenl|(?:longueur|longitud|lunghezza|comprimento) d\w?.onda?|długość fali|"
    r"дл\w*\.? ?волн|довжина хвил|波[长長]|lambda|λ"
)
_NOT_SPECTRAL = {
    "raman_shift": "raman|раман|拉曼",
    "time": word("time|время|s|sec|seconds?|min|minutes?|с|сек|мин") + "|时间",
    "frequency": word("[kmgt]?hz|[кмгт]?гц"),
    "chemical_shift": word("ppm"),
    "energy": word("[mk]?ev|[мк]?эв"),
    "mass": "m/z",
    "point_number": word("points?|pixels?|channels?"),
    "other_unit": word(r"angstroms?|å|mm|мм|m|м|cm|см"),
}
_INTERFEROGRAM = "interferogram|интерферограмм|干涉图"
# A multiplier, or a distance from some line, makes x something other than the unit says.
_NOT_AS_NAMED = r"[×x*·/] ?10|\b10+\b|\b1e[-+]?\d|\b0[.,]0*1\b|δ|∆|смещен|сдвиг|отстройк|" + word(
    "offset|shift|detuning|relative|delta|thousands?|тыс"
)
_NO_UNIT = re.compile(r"|ν|v|vac(?:uum)?|calibrated|corrected|x")


def spectral_unit(label: str) -> XUnit | None:
    """The unit that a label names or implies, if it is that of a spectrum's x."""
    text = plain(label)
    named = [unit for unit, pattern in _X_UNITS.items() if re.search(pattern, text)]
    if len(named) == 1:
        return named[0]
    other_unit = re.search(r"m ?\^?-1|1/m|м-1", text) or _has_unknown_unit(text)
    if not named and re.search(_WAVENUMBER, text) and not other_unit:
        return "cm-1"
    return None


def _has_unknown_unit(text: str) -> bool:
    return not _NO_UNIT.fullmatch(name_and_unit(text)[1])


def names_x(label: str) -> bool:
    """Whether a column with this name holds wavenumbers or wavelengths."""
    text = plain(label)
    if mentioned(label) and not re.match(f"{_WAVENUMBER}|{_WAVELENGTH}", text):
        return False
    return bool(spectral_unit(label) or re.search(f"{_WAVENUMBER}|{_WAVELENGTH}", text))


def x_unit_of(label: str, *, overridden: bool) -> XUnit | None:
    """Return the unit that an x label gives, or None.

    An x that is not spectral is refused, unless the user has given the unit (`overridden`).
    """
    text = plain(label)
    unit = spectral_unit(label)
    if overridden:
        return unit
    if unit and not re.search(_NOT_SPECTRAL["raman_shift"], text):
        if re.search(_NOT_AS_NAMED, text):
            raise InputError(Message("spectra.x.qualified", label=quoted(label)))
        return unit
    for what, pattern in _NOT_SPECTRAL.items():
        if re.search(pattern, text):
            kind = Message(f"spectra.x.kind.{what}")
            raise InputError(Message("spectra.x.not_spectral", label=quoted(label), kind=kind))
    if re.search(
        "|".join([_WAVELENGTH, _WAVENUMBER, *_X_UNITS.values()]), text
    ) or _has_unknown_unit(text):
        raise InputError(Message("spectra.x.unclear_unit", label=quoted(label)))
    return None


def casts_doubt(title: str) -> bool:
    """Whether a line above a table suggests that its unnamed x is not in cm⁻¹."""
    signs = (
        _X_UNITS["nm"],
        _X_UNITS["um"],
        _WAVELENGTH,
        _NOT_SPECTRAL["raman_shift"],
        word("angstroms?|å|[tg]hz"),
    )
    return bool(re.search("|".join(signs), plain(title)))


def refuse_interferogram(label: str) -> None:
    if re.search(_INTERFEROGRAM, plain(label)):
        raise interferogram_error()


def interferogram_error() -> InputError:
    return InputError(Message("spectra.interferogram"))


def x_unit_option(typed: str | None) -> XUnit | None:
    if typed is None:
        return None
    for unit, pattern in _X_UNITS.items():
        if re.fullmatch(pattern, plain(typed)):
            return unit
    raise unknown_name("spectra.x.unknown", typed, _X_UNITS)
