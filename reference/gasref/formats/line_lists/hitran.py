"""HITRAN's records of 160 characters, as in a .par file."""

import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from gasref.formats.line_lists import broadeners
from gasref.formats.line_lists.records import Cells, Records
from gasref.messages import Message
from gasref.spectroscopy.lines import ERRORS, LineList
from gasref.spectroscopy.spectrum import Floats

WIDTH = 160
_COLUMNS = {
    "molecule": (0, 2),
    "isotopologue": (2, 3),
    "centre": (3, 15),
    "intensity": (15, 25),
    "air_width": (35, 40),
    "self_width": (40, 45),
    "lower_energy": (45, 55),
    "temperature_exponent": (55, 59),
    "shift": (59, 67),
    "codes": (127, 133),
}
_NUMBERS = tuple(_COLUMNS)[2:-1]

# The centre fills 12 columns. It has six decimals, or more where it is small and well known.
_START = re.compile(rb"[ \d]\d[\dA-Z] *\d*\.\d{6,}")
# One column holds the tenth isotopologue as 0, the eleventh as A, and so on.
_ISOTOPOLOGUE_CODES = b"1234567890ABCDEFGHIJKLMNOPQRSTUVWXYZ"


def recognises(record: bytes) -> bool:
    return len(record) >= 15 and bool(_START.fullmatch(record[:15]))


def read(records: Records) -> LineList:
    if any(text[WIDTH:].count(b",") == len(broadeners.UNNAMED) for text in records.texts[:10]):
        return read_with(records, broadeners.UNNAMED)
    # The flag and the weights may be blank. Some lists have nothing after the quanta.
    has_codes = max(map(len, records.texts)) > 127
    stripped = (145, 146, 153) if has_codes else range(67, 128)
    records.check_lengths(Message("line_lists.record.hitran"), (*stripped, WIDTH))
    return from_cells(records, records.cut(_COLUMNS))


def read_with(records: Records, names: Sequence[str]) -> LineList:
    """Read records that go on after their 160 characters, with a comma before each field."""
    extra = records.separated(WIDTH, b",", names, broadeners.wanted(names))
    return from_cells(records, records.cut(_COLUMNS) | extra)


def from_cells(records: Records, cells: dict[str, Cells]) -> LineList:
    return LineList(
        molecule=records.integers("molecule", cells["molecule"]),
        isotopologue=_isotopologues(records, cells["isotopologue"]),
        built_in=False,
        broadeners=broadeners.read(records, cells),
        **_bounds(cells["codes"]),
        **{name: records.floats(name, cells[name]) for name in _NUMBERS},
    )


def _isotopologues(records: Records, cells: Cells) -> NDArray[np.int64]:
    codes, positions = np.unique(np.strings.strip(cells), return_inverse=True)
    numbers = np.array([_isotopologue(code) for code in codes.tolist()], dtype=np.int64)[positions]
    records.refuse(numbers == 0, "line_lists.bad_isotopologue", cells)
    return numbers


def _isotopologue(code: bytes) -> int:
    if len(code) == 1:
        return _ISOTOPOLOGUE_CODES.find(code.upper()) + 1
    return int(code) if len(code) == 2 and code.isdigit() else 0


def _bounds(cells: Cells) -> dict[str, Floats]:
    """Of six codes, the first is the position's, the last the shift's, and `ERRORS` lie between."""
    codes = np.ascontiguousarray(cells, dtype="S6").view("S1").reshape(-1, 6)[:, 1:5].T
    return dict(zip(ERRORS, broadeners.bounds(codes), strict=True))
