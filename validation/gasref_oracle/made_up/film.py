"""The spectrum of a film with symmetric bands at known places."""

import math
from collections.abc import Sequence

from . import tables


def csv(centres: Sequence[float], step: float = 0.5, width: float = 2.5) -> str:
    """Write the transmittance from 880 to 3120 cm-1. ``width`` is a band's standard deviation."""
    grid = [880 + i * step for i in range(round(2240 / step) + 1)]
    depths = [sum(math.exp(-(((nu - c) / width) ** 2) / 2) for c in centres) for nu in grid]
    return tables.csv(["wavenumber (cm-1)", "transmittance"], grid, [0.9 - d / 2 for d in depths])
