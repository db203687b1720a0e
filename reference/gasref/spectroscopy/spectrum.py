"""A measured or simulated spectrum."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from gasref.errors import InputError
from gasref.messages import Message

Floats = NDArray[np.float64]
# Absorbance is decadic, and "percent" is transmittance in percent.
Ordinate = Literal["absorbance", "transmittance", "percent", "radiance", "single-beam", "other"]


@dataclass(frozen=True, eq=False)
class Spectrum:
    """A measured or simulated spectrum.

    Attributes:
        wavenumbers: Ascending, in cm⁻¹.
        values: One for each wavenumber, as the file holds them.
        y: What the values are: "absorbance" (decadic), "transmittance", "percent", "radiance",
            "single-beam" or "other". None if the file does not say.
        y_label: The file's own name for the values; for a radiance, its unit.
        metadata: Whatever else the file states, as text.
    """

    wavenumbers: Floats
    values: Floats
    y: Ordinate | None = None
    y_label: str = ""
    metadata: Mapping[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for name in ("wavenumbers", "values"):
            object.__setattr__(self, name, np.asarray(getattr(self, name), dtype=float))
        if self.wavenumbers.ndim != 1 or self.wavenumbers.shape != self.values.shape:
            raise InputError(Message("simulation.spectrum.unequal"))
        if len(self.wavenumbers) < 2 or not np.all(np.diff(self.wavenumbers) > 0):
            raise InputError(Message("simulation.spectrum.unordered"))

    def __repr__(self) -> str:
        low, high = self.wavenumbers[[0, -1]]
        return f"<Spectrum y={self.y!r}, {len(self.values)} points, {low:g} to {high:g} cm-1>"
