"""n, dn/dλ and dn/dt of the prism materials, between the rows of tables X to XVIII."""

import re
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy.interpolate import PchipInterpolator

from gasref.errors import InputError, unknown_name, warn
from gasref.look_alikes import latin_look_alikes
from gasref.messages import Digits, Message
from gasref.procedures.prism.points import Array
from gasref.procedures.prism.smoothing import least_squares
from gasref.quantities import Q, Quantity
from gasref.quantities.kind import Kind
from gasref.quantities.kinds import Wavelength
from gasref.quantities.uncertain import is_uncertain
from gasref.standards import table
from gasref.standards.tables import Table

TABLES = {
    "F-1": "X", "quartz": "XI", "LiF": "XII", "CaF2": "XIII", "NaCl": "XIV", "KCl": "XV",
    "KBr": "XVI", "KRS-5": "XVII", "CsBr": "XVIII",
}  # fmt: skip
# The paper gives CsI a working range, and no table.
_PRISMS = (*TABLES, "CsI")
_SINGLE_FIGURES = ("mean_temperature_coefficient", "temperature_coefficient_d")
_OTHER_NAMES = {
    "ф1": "F-1",
    "кварц": "quartz",
    "sio2": "quartz",
    "крс5": "KRS-5",
    "csj": "CsI",
    "флюорит": "CaF2",
    "fluorite": "CaF2",
    "каменная соль": "NaCl",
    "rock salt": "NaCl",
    "сильвин": "KCl",
    "sylvite": "KCl",
}


def prism_name(typed: str) -> str:
    """Return the standard spelling of a prism material.

    >>> prism_name("nacl"), prism_name("Ф-1"), prism_name("CaF₂")
    ('NaCl', 'F-1', 'CaF2')
    """
    names = {_key(name): name for name in _PRISMS}
    names |= {_key(other): name for other, name in _OTHER_NAMES.items()}
    if _key(typed) not in names:
        raise unknown_name("prism_lookups.unknown.prism", typed, _PRISMS)
    return names[_key(typed)]


@dataclass(frozen=True)
class Material:
    """The optical constants of a prism material. A wavelength outside its table is an error."""

    name: str
    rows: Table = field(repr=False)

    @property
    def source(self) -> str:
        return f"table {TABLES[self.name]}"

    def index(self, wavelength: Quantity) -> Quantity:
        """Interpolate the refractive index at a wavelength."""
        known, n, wanted = self._column("index", "n", wavelength)
        # The shape of a dispersion curve is taken out, so that little is left to interpolate.
        powers = np.array([0, -2, 2, 4])
        trend = least_squares(known[:, None] ** powers, n, np.ones_like(n))
        rest = PchipInterpolator(known, n - known[:, None] ** powers @ trend)
        return Q(wanted[..., None] ** powers @ trend + rest(wanted))

    def dispersion(self, wavelength: Quantity, *, extrapolate: bool = False) -> Quantity:
        """Interpolate dn/dλ at a wavelength, in 1/µm."""
        known, slopes, wanted = self._column("dispersion", "dn/dλ", wavelength, extrapolate)
        # Between its absorption bands a prism has dn/dλ ≈ a/λ³ + bλ, so λ³·dn/dλ is linear in λ⁴.
        # Plain interpolation would be off by 20 % between the first two rows for NaCl.
        x, y = known**4, known**3 * slopes
        left = np.clip(np.searchsorted(known, wanted) - 1, 0, len(known) - 2)
        slope = np.diff(y)[left] / np.diff(x)[left]
        return Q((y[left] + slope * (wanted**4 - x[left])) / wanted**3, "1/um")

    def temperature_coefficient(self, wavelength: Quantity) -> Quantity:
        """Interpolate dn/dt in 1/K. A table that has only a single figure draws a warning."""
        if not len(self.rows.filled("temperature_coefficient")):
            for key in _SINGLE_FIGURES:
                if key in self.rows.values:
                    wanted = self._column("index", "n", wavelength)[2]
                    warn(Message(f"prism_lookups.only.{key}", prism=self.name))
                    return self.rows.value(key).to("1/K") * np.ones_like(wanted)
        known, values, wanted = self._column("temperature_coefficient", "dn/dt", wavelength)
        return Q(np.interp(wanted, known, values), "1/K")

    def _column(
        self, name: str, symbol: str, wavelength: Quantity, extrapolate: bool = False
    ) -> tuple[Array, Array, Array]:
        rows = self.rows.filled(name)
        if not len(rows):
            raise InputError(
                Message(
                    "prism_lookups.no_column",
                    table=TABLES[self.name],
                    symbol=symbol,
                    prism=self.name,
                )
            )
        given: Any = Kind.of(Wavelength).accept(wavelength).magnitude
        if is_uncertain(given):
            raise InputError(Message("prism_lookups.uncertain_wavelength"))
        known, wanted = rows.column("wavelength").m_as("um"), np.asarray(given, dtype=float)
        outside = (wanted < known[0] * (1 - 1e-12)) | (wanted > known[-1] * (1 + 1e-12))
        if outside.any() and not extrapolate:
            raise InputError(
                Message(
                    "prism_lookups.outside_table",
                    table=TABLES[self.name],
                    symbol=symbol,
                    prism=self.name,
                    shortest=Digits(known[0]),
                    longest=Digits(known[-1]),
                    low=Digits(1e4 / known[-1], ".5g"),
                    high=Digits(1e4 / known[0], ".5g"),
                    wanted=Digits(wanted[outside][0], ".5g"),
                )
            )
        return known, rows.column(name).magnitude, wanted


def material(name: str) -> Material:
    """Look up the optical constants of a prism material in tables X to XVIII.

    Args:
        name: Such as "NaCl", "CaF2", "quartz" or "F-1", in any case.

    Returns:
        An object whose `index`, `dispersion` and `temperature_coefficient` take a wavelength,
        such as "6.4 um".
    """
    if (known := prism_name(name)) not in TABLES:
        raise InputError(Message("prism_lookups.no_table", prism=known))
    return Material(known, table(f"aleksandrov1955.table-{TABLES[known]}"))


def _key(name: str) -> str:
    return re.sub(r"[\s–—-]", "", latin_look_alikes(name.upper()).replace("₂", "2"))
