"""A tabulated instrument line shape."""

from pathlib import Path

import numpy as np

from gasref.errors import InputError, about
from gasref.formats.tables.reading import read_table
from gasref.messages import Message
from gasref.quantities import Q
from gasref.quantities.values import convert
from gasref.spectroscopy.spectrum import Spectrum


def read_line_shape(path: str | Path) -> Spectrum:
    """Read the offset from the line, in cm⁻¹ or the header's unit, and the response.

    They are the columns with those names, or else the only two.
    """
    table = read_table(path, fewest_columns=2)
    x, y = table.find("offset", "смещение"), table.find("response", "отклик")
    if x is None or y is None:
        if table.width != 2:
            raise InputError(Message("spectra.line_shape.columns").about(path))
        x, y = (1, 0) if x == 1 or y == 0 else (0, 1)
    offsets, response = table.numbers(x), table.numbers(y)
    order = np.argsort(offsets)
    with about(path), about(Message("spectra.line_shape.offsets")):
        in_own_unit = Q(offsets[order], table.unit(x) or "1/cm")
        return Spectrum(convert(in_own_unit, "1/cm").magnitude, response[order], "other")
