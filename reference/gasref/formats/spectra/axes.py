"""Understands what a file calls its axes, in English, Russian and Chinese."""

import re
import unicodedata
from typing import Literal, get_args

from gasref.errors import InputError, unknown_name
from gasref.formats.tables.reading import name_and_unit
from gasref.formats.text import quoted
from gasref.messages import Message
from gasref.spectroscopy.spectrum import Ordinate

XUnit = Literal["cm-1", "um", "nm"]


def _word(pattern: str) -> str:
    return rf"(?<![a-zа-яμ])(?:{pattern})(?![a-zа-я])"


_X_UNITS: dict[XUnit, str] = {
    "cm-1": _word(r"[cс][mм] ?(?:\^|\*\*)?[({]?[-_¯]1|1 ?/ ?[cс][mм]|per.cm|kaysers?") + "|厘米-1",
    "um": _word("[uμ]m|мкм|микрон[а-я]*|microns?|micromet(?:er|re)s?") + "|微米",
    "nm": _word("nm|нм|nanomet(?:er|re)s?") + "|纳米",
}
_WAVENUMBER = r"wave.?num|wellenzahl|волн\w*\.? ?числ|波数"
_WAVELENGTH = r"wave.?length|wellenl|дл\w*\.? ?волн|波长|lambda|λ"
_NOT_SPECTRAL = {
    "raman_shift": "raman|раман|拉曼",
    "time": _word("time|время|s|sec|seconds?|min|minutes?|с|сек|мин") + "|时间",
    "frequency": _word("[kmgt]?hz|[кмгт]?гц"),
    "chemical_shift": _word("ppm"),
    "energy": _word("[mk]?ev|[мк]?эв"),
    "mass": "m/z",
    "point_number": _word("points?|pixels?|channels?"),
    "other_unit": _word(r"angstroms?|å|mm|мм|m|м|cm|см"),
}
_INTERFEROGRAM = "interferogram|интерферограмм|干涉图"
# The first that matches wins.
_ORDINATES: tuple[tuple[Ordinate, str], ...] = (
    (
        "other",
        r"reflect|отражен|反射|kubelka|optical.depth|оптическ\w+ толщ|cross.?section|сечение|"
        r"napier|base e\b|absorptance|absorptivity|absorption.coef|mol\)|emissivity|derivative|"
        r"1/r\b|^%? ?r ?%?$|^other\b",
    ),
    ("single-beam", r"single.?(?:beam|channel)|однолуч|单光束|单通道"),
    ("radiance", _word("radiance") + "|яркость|辐亮度|辐射亮度"),
    (
        "absorbance",
        r"absorbance|absorbanz|optical.density|оптическ\w+ плотн|опт\. ?плотн|吸光度|"
        r"абсорбц|^поглощение$|^(?:a|а|od)$|log(?:10)? ?\(?1/t|-(?:log10|lg) ?\(?t\b|"
        + _word("abs"),
    ),
    (
        "transmittance",
        r"transmi[st]|пропускан|透[过射光][率比]|^%? ?[tт][ ,(\[]*%?[)\]]?$|^percent$",
    ),
)
_SCALED = r"milli|\bm(?:au|abs|od)\b|[×x*] ?10|10\^?-\d|1e-?\d|\bppm\b.*-1|/ ?(?:ppm|c?m)\b"
_STATISTIC = _word("u|sd|std|stdev|sigma|error|uncertainty|residual|ско") + "|погрешн|неопредел"


def _plain(label: str) -> str:
    text = unicodedata.normalize("NFKC", label[:200].replace("¯", "-")).casefold().strip()
    return re.sub("[−–—‑]", "-", text)


def spectral_unit(label: str) -> XUnit | None:
    """The unit that a label names or implies, if it is that of a spectrum's x."""
    text = _plain(label)
    named = [unit for unit, pattern in _X_UNITS.items() if re.search(pattern, text)]
    if len(named) == 1:
        return named[0]
    if not named and re.search(_WAVENUMBER, text) and not re.search(r"m ?\^?-1|1/m|м-1", text):
        return "cm-1"
    return None


def names_x(label: str) -> bool:
    """Whether a column with this name holds wavenumbers or wavelengths."""
    text = _plain(label)
    if ordinate(label) and not re.match(f"{_WAVENUMBER}|{_WAVELENGTH}", text):
        return False
    return bool(spectral_unit(label) or re.search(f"{_WAVENUMBER}|{_WAVELENGTH}", text))


def x_unit_of(label: str, *, overridden: bool) -> XUnit | None:
    """Return the unit that an x label gives, or None.

    An x that is not spectral is refused, unless the user has given the unit (`overridden`).
    """
    text = _plain(label)
    unit = spectral_unit(label)
    if overridden or (unit and not re.search(_NOT_SPECTRAL["raman_shift"], text)):
        return unit
    for what, pattern in _NOT_SPECTRAL.items():
        if re.search(pattern, text):
            kind = Message(f"spectra.x.kind.{what}")
            raise InputError(Message("spectra.x.not_spectral", label=quoted(label), kind=kind))
    if re.search(f"{_WAVELENGTH}|{_WAVENUMBER}", text):
        raise InputError(Message("spectra.x.unclear_unit", label=quoted(label)))
    return None


def ordinate(label: str) -> Ordinate | None:
    """What a label says that y holds. "Intensity" and "arbitrary" say nothing."""
    text = _plain(label)
    bare = re.sub(r"[ ,(\[]+(?:a\.? ?u\.?|отн\.? ?ед\.?|-|1)[)\]]?$", "", text)
    found = [kind for kind, pattern in _ORDINATES if re.search(pattern, bare)]
    if not found or re.search(_STATISTIC, bare) or {"absorbance", "transmittance"} <= set(found):
        return None
    percent = re.search("%|percent|процент", text)
    if found[0] in ("absorbance", "transmittance") and re.search(_SCALED, text):
        return "other"
    if found[0] == "transmittance" and re.search(r"\b(?:log|lg|ln|db)|1 ?- ?t", text):
        return "other"
    if percent and found[0] in ("absorbance", "transmittance"):
        return "percent" if found[0] == "transmittance" else "other"
    return found[0]


def ordinate_name(kind: Ordinate) -> Message:
    """Name what y holds, for a message or a summary."""
    return Message(f"spectra.y.kind.{kind}")


def y_label_of(label: str) -> str:
    """The file's own word, except that for radiance it is the unit."""
    return name_and_unit(label)[1] if ordinate(label) == "radiance" else label


def refuse_interferogram(label: str) -> None:
    if re.search(_INTERFEROGRAM, _plain(label)):
        raise interferogram_error()


def interferogram_error() -> InputError:
    return InputError(Message("spectra.interferogram"))


def x_unit_option(typed: str | None) -> XUnit | None:
    if typed is None:
        return None
    for unit, pattern in _X_UNITS.items():
        if re.fullmatch(pattern, _plain(typed)):
            return unit
    raise unknown_name("spectra.x.unknown", typed, _X_UNITS)


def y_option(typed: str | None) -> Ordinate | None:
    if typed is None:
        return None
    known: tuple[Ordinate, ...] = get_args(Ordinate)
    for kind in known:
        if kind == typed.strip().lower():
            return kind
    raise unknown_name("spectra.y.unknown", typed, known)
