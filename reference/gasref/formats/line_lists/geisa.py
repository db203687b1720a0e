"""GEISA's records of 252 characters, as in its editions since 2011.

Its intensities include the natural abundance and its widths are half widths at 296 K, as HITRAN's.
"""

import re

import numpy as np

from gasref.errors import warn
from gasref.formats.line_lists.records import Records
from gasref.messages import Message
from gasref.spectroscopy.lines import LineList

_COLUMNS = {
    "centre": (0, 12),
    "intensity": (12, 23),
    "air_width": (23, 29),
    "lower_energy": (29, 39),
    "temperature_exponent": (119, 123),
    "own_code": (123, 126),
    "molecule": (132, 134),
    "isotopologue": (134, 135),
    "self_width": (145, 152),
    "shift": (152, 161),
    "intensity_accuracy": (177, 188),
}
_UNDEFINED = {
    "intensity": (-0.99999,),
    "air_width": (-0.9999,),
    "lower_energy": (-0.9999,),
    "temperature_exponent": (-0.99,),
    "self_width": (-9.9999, -0.9999),
    "shift": (-0.999999, -9.999999),
    "intensity_accuracy": (-0.99999,),
}
_START = re.compile(rb"[ \d]{5}\.\d{6}[ -]\d\.\d{4}")
# Isotopologue 0 means "not in HITRAN" here, and the tenth there. GEISA's own code tells which.
_LATER_CO2 = {b"838": 10, b"837": 11, b"738": 11, b"737": 12}
# HDO, CH3D and C2HD, by HITRAN's numbers.
_SEPARATE_MOLECULES = ((1, 4), (1, 5), (1, 6), (6, 3), (6, 4), (26, 3))


def recognises(record: bytes) -> bool:
    return bool(_START.match(record))


def read(records: Records) -> LineList:
    records.check_lengths(Message("line_lists.record.geisa"), (252,))
    cells = records.cut(_COLUMNS)
    values = {name: records.floats(name, cells[name]) for name in ("centre", *_UNDEFINED)}
    for name, marks in _UNDEFINED.items():
        values[name][np.isin(values[name], marks)] = np.nan
    molecule = records.integers("molecule", cells["molecule"])
    isotopologue = records.integers("isotopologue", cells["isotopologue"])
    for code, number in _LATER_CO2.items():
        isotopologue[(molecule == 2) & (cells["own_code"] == code)] = number
    if count := sum(np.sum((molecule == m) & (isotopologue == i)) for m, i in _SEPARATE_MOLECULES):
        warn(
            Message("line_lists.separate_molecules", count=int(count), total=len(records)).about(
                records.source
            )
        )
    with np.errstate(all="ignore"):
        error = values.pop("intensity_accuracy") / values["intensity"]
    error[~((error > 0) & (error <= 1))] = np.nan
    return LineList(
        molecule, isotopologue, intensity_error=error, built_in=False, broadeners={}, **values
    )
