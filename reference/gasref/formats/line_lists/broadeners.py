"""Columns that a list has for other broadeners than air, by HITRANonline's names for them."""

import re
from collections.abc import Iterable, Mapping

import numpy as np

from gasref.formats.line_lists.records import Cells, Records
from gasref.spectroscopy.lines import Broadener
from gasref.spectroscopy.spectrum import Floats

_GASES = {
    each.lower(): each
    for each in ("He", "H2", "CO2", "H2O", "N2", "O2", "Ar", "Ne", "Kr", "Xe", "CH4", "CO")
}
_COLUMN = re.compile(rf"(?:gamma|n|delta)_({'|'.join(_GASES)})(?:[-_]err)?")
# Codes 0 to 2 state no figure. Code 3 is "20 % or more", and is given the next of 5, 10, 20, 50.
_UPPER_LIMITS = {b"3": 0.5, b"4": 0.2, b"5": 0.1, b"6": 0.05, b"7": 0.02, b"8": 0.01}
# The list of Tan and others (2022) for CO has these after column 160, and does not name them.
UNNAMED = [
    f"{parameter}_{gas}{ending}"
    for gas in ("he", "h2", "co2")
    for parameter in ("gamma", "n")
    for ending in ("", "-err", "-ref")
]
# What HITRANonline offers, as HAPI 1.3 lists it.
OFFERED = {
    "He": ("gamma_He", "n_He", "delta_He"),
    "H2": ("gamma_H2", "n_H2", "delta_H2"),
    "CO2": ("gamma_CO2", "n_CO2", "delta_CO2"),
    "H2O": ("gamma_H2O", "n_H2O"),
}


def wanted(names: Iterable[str]) -> list[str]:
    return [name for name in names if _COLUMN.fullmatch(name)]


def bounds(codes: Cells) -> Floats:
    """The relative bound for each of HITRAN's uncertainty codes, or NaN."""
    found = np.full(codes.shape, np.nan)
    for code, limit in _UPPER_LIMITS.items():
        found[codes == code] = limit
    return found


def read(records: Records, cells: Mapping[str, Cells]) -> dict[str, Broadener]:
    blank = np.full(len(records), b"")

    def numbers(field: str, name: str) -> Floats:
        texts = np.strings.strip(cells.get(name, blank))
        # HAPI writes a missing number in these ways.
        return records.floats(field, np.where(np.isin(texts, (b"nan", b"--")), b"", texts))

    def bound(name: str) -> Floats:
        return bounds(np.strings.strip(cells.get(f"{name}-err", cells.get(f"{name}_err", blank))))

    found = {}
    for key, gas in _GASES.items():
        if f"gamma_{key}" in cells:
            width = numbers("broadener_width", f"gamma_{key}")
            records.refuse(width < 0, "line_lists.negative_broadener_width", width, gas=gas)
            exponent = numbers("temperature_exponent", f"n_{key}")
            # A line with no width has zeros for the rest, if anything.
            exponent = np.where(width > 0, exponent, np.nan)
            shift = numbers("shift", f"delta_{key}")
            found[gas] = Broadener(width, exponent, shift, bound(f"gamma_{key}"), bound(f"n_{key}"))
    return found
