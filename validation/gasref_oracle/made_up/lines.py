"""Made-up lines of main isotopologues, as HITRAN, HAPI and GEISA files."""

import json
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from .tables import text


class Molecule(NamedTuple):
    """HITRAN's number of a molecule, and the molar mass of its main isotopologue in g/mol."""

    number: int
    molar_mass: float


MOLECULES = {
    "H2O": Molecule(1, 18.010565),
    "CO2": Molecule(2, 43.989830),
    "N2O": Molecule(4, 44.001062),
    "CO": Molecule(5, 27.994915),
    "CH4": Molecule(6, 16.031300),
    "NO": Molecule(8, 29.997989),
    "SO2": Molecule(9, 63.961901),
    "HCl": Molecule(15, 35.976678),
}
# GEISA's own numbers of the main isotopologue and of the molecule.
_GEISA = {"H2O": (161, 1), "CO2": (626, 2), "N2O": (446, 4), "CO": (26, 5)}


class Line(NamedTuple):
    """A line at 296 K and 1 atm. The intensity is in cm/molecule, and the rest in cm-1."""

    gas: str
    centre: float
    intensity: float
    air_width: float = 0.06
    self_width: float = 0.08
    lower_energy: float = 100.0
    exponent: float = 0.75
    shift: float = -0.003


# They overlap between 2160 and 2180 cm-1, and are no real lines of these gases.
LINES = (
    Line("CO", 2162.1, 4.0e-19, 0.062, 0.071, 40.0, 0.74, -0.0025),
    Line("N2O", 2163.4, 1.5e-19, 0.075, 0.098, 700.0, 0.72, -0.0021),
    Line("H2O", 2164.9, 2.0e-22, 0.081, 0.390, 900.0, 0.66, -0.0062),
    Line("CO", 2166.3, 4.5e-19, 0.060, 0.068, 110.0, 0.75, -0.0028),
    Line("N2O", 2166.7, 2.2e-19, 0.077, 0.101, 520.0, 0.73, -0.0019),
    Line("CO2", 2168.6, 3.0e-21, 0.070, 0.092, 1200.0, 0.70, -0.0031),
    Line("CO", 2170.4, 3.6e-19, 0.058, 0.066, 260.0, 0.76, -0.0030),
    Line("N2O", 2172.2, 3.1e-19, 0.079, 0.104, 350.0, 0.75, -0.0017),
    Line("H2O", 2173.9, 3.5e-22, 0.088, 0.430, 450.0, 0.71, 0.0034),
    Line("CO", 2174.5, 2.4e-19, 0.057, 0.064, 480.0, 0.77, -0.0032),
    Line("CO2", 2176.8, 4.2e-21, 0.072, 0.095, 950.0, 0.71, -0.0029),
    Line("N2O", 2177.9, 3.8e-19, 0.081, 0.107, 190.0, 0.76, -0.0015),
)

# The fields of a 160-character record, by HAPI's names.
_FORMATS = {
    "molec_id": "2d",
    "local_iso_id": "1d",
    "nu": "12.6f",
    "sw": "10.3E",
    "a": "10.3E",
    "gamma_air": "5.4f",
    "gamma_self": "5.3f",
    "elower": "10.4f",
    "n_air": "4.2f",
    "delta_air": "8.6f",
    "global_upper_quanta": "15s",
    "global_lower_quanta": "15s",
    "local_upper_quanta": "15s",
    "local_lower_quanta": "15s",
    "ierr": "6s",
    "iref": "12s",
    "line_mixing_flag": "1s",
    "gp": "7.1f",
    "gpp": "7.1f",
}
_WIDTHS = {name: int(float(form[:-1])) for name, form in _FORMATS.items()}
_STARTS = {name: sum(list(_WIDTHS.values())[:i]) for i, name in enumerate(_WIDTHS)}
_LINE_FIELDS = ("nu", "sw", "gamma_air", "gamma_self", "elower", "n_air", "delta_air")


def _field(value: float | str, form: str) -> str:
    """Write a value as Fortran does, which drops a leading zero that does not fit."""
    written, width = format(value, form), int(float(form[:-1]))
    if len(written) > width and written.lstrip("-").startswith("0."):
        written = written.replace("0.", ".", 1)
    if len(written) != width:
        raise ValueError(f"{value} does not fit {width} characters")
    return written


def par(
    lines: Sequence[Sequence[Any] | Mapping[str, Any]] = LINES,
    gases: Sequence[str] | None = None,
    scale: float = 1.0,
    error_codes: str = "465550",
) -> str:
    """Write HITRAN records, which are also a HAPI .data file.

    A line is the fields of ``Line``, in order or by name. ``gases`` keeps only those, and
    ``scale`` multiplies the intensities before they are rounded to four digits.
    """
    given = [Line(**row) if isinstance(row, Mapping) else Line(*row) for row in lines]
    records = ""
    for line in sorted(given, key=lambda line: line.centre):
        if gases is None or line.gas in gases:
            values: dict[str, Any] = dict(zip(_LINE_FIELDS, line[1:], strict=True))
            values |= {"molec_id": MOLECULES[line.gas].number, "local_iso_id": 1}
            values |= {"sw": scale * line.intensity, "a": 1.0, "gp": 1.0, "gpp": 1.0}
            values |= {"ierr": error_codes, "iref": " 0" * 6}
            records += "".join(_field(values.get(k, ""), f) for k, f in _FORMATS.items()) + "\n"
    return records


def read(records: str | bytes) -> list[Line]:
    """Return the lines of what ``par`` wrote, with the digits that the file holds."""
    gases = {molecule.number: gas for gas, molecule in MOLECULES.items()}
    return [
        Line(gases[int(row[:2])], *(float(row[_STARTS[k] :][: _WIDTHS[k]]) for k in _LINE_FIELDS))
        for row in text(records).splitlines()
    ]


def hapi_header(records: str | bytes, name: str = "lines") -> str:
    """Write the .header that goes beside these records, saved as NAME.data."""
    header = {
        "table_name": name,
        "table_type": "column-fixed",
        "number_of_rows": len(text(records).splitlines()),
        "size_in_bytes": -1,
        "order": list(_FORMATS),
        "format": {key: f"%{form}" for key, form in _FORMATS.items()},
        "default": {key: "" if form[-1] == "s" else 0 for key, form in _FORMATS.items()},
        "position": _STARTS,
    }
    return json.dumps(header, indent=2)


def geisa(records: str | bytes) -> str:
    """Write these lines of H2O, CO2, N2O and CO as GEISA records, with no stated accuracies."""
    missing = "-.9999 -0.999999-9.9999D-01-.9999-.99 0.000000-.9999-9.9999-.99-.99"
    missing += "0.000000" * 2 + "-.99" * 2
    written = ""
    for line in read(records):
        isotopologue, molecule = _GEISA[line.gas]
        written += (
            f"{line.centre:12.6f}{f'{line.intensity:11.4E}'.replace('E', 'D')}"
            f"{line.air_width:6.4f}{line.lower_energy:10.4f}{'':80}{_field(line.exponent, '4.2f')}"
            f"{isotopologue:3d}{molecule:3d}XXX{MOLECULES[line.gas].number:2d}1{1:10.3E}"
            f"{line.self_width:7.4f}{line.shift:9.6f}{missing}\n"
        )
    return written


def with_faint_lines(records: str | bytes, count: int = 10_500) -> str:
    """Add lines of CO between 2150 and 2190 cm-1, too faint to be seen even together."""
    return text(records) + par([Line("CO", 2150 + 40 * n / count, 1e-30) for n in range(count)])
