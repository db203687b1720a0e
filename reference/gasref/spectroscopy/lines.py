"""A list of spectral lines."""

from collections.abc import Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gasref.spectroscopy.spectrum import Floats

ERRORS = ("intensity_error", "air_width_error", "self_width_error", "exponent_error")


@dataclass(frozen=True, eq=False)
class LineList:
    """Spectral lines at 296 K and 1 atm, in HITRAN's numbering and units: an array a parameter.

    Attributes:
        molecule: HITRAN's number of the molecule.
        isotopologue: Its number within the molecule, from 1.
        centre: The line position, in cm⁻¹.
        intensity: In cm per molecule of the natural mixture of isotopologues.
        intensity_error: The relative bound that the list states for the intensity, or NaN.
        air_width: The air-broadened half width at half maximum, in cm⁻¹.
        self_width: The self-broadened half width at half maximum, in cm⁻¹.
        lower_energy: The energy of the lower state, in cm⁻¹.
        temperature_exponent: That of the half width; a pure number.
        shift: The pressure shift in air, in cm⁻¹.
        built_in: Whether gasref computed the lines from molecular constants.
        air_width_error: The relative bound that the list states for `air_width`, or NaN.
        self_width_error: The same for `self_width`.
        exponent_error: The same for `temperature_exponent`.
    """

    molecule: NDArray[np.int64]
    isotopologue: NDArray[np.int64]
    centre: Floats
    intensity: Floats
    intensity_error: Floats
    air_width: Floats
    self_width: Floats
    lower_energy: Floats
    temperature_exponent: Floats
    shift: Floats
    built_in: bool = False
    air_width_error: Floats = field(default_factory=lambda: np.empty(0))
    self_width_error: Floats = field(default_factory=lambda: np.empty(0))
    exponent_error: Floats = field(default_factory=lambda: np.empty(0))

    def __post_init__(self) -> None:
        for name in ERRORS:
            if not len(getattr(self, name)):
                object.__setattr__(self, name, np.full(len(self), np.nan))

    def __len__(self) -> int:
        return len(self.centre)

    def __repr__(self) -> str:
        if not len(self):
            return "<LineList 0 lines>"
        span = f"{self.centre.min():g} to {self.centre.max():g} cm-1"
        molecules = np.unique(self.molecule).tolist()
        return f"<LineList {len(self)} lines, {span}, {molecules=}, built_in={self.built_in}>"

    def select(self, wanted: Any) -> "LineList":
        """The lines that a mask, a slice or an array of positions picks."""
        return replace(self, **{name: getattr(self, name)[wanted] for name in _ARRAYS})

    @staticmethod
    def join(lists: Sequence["LineList"]) -> "LineList":
        """Return the lines of several lists as one list."""
        arrays = {name: np.concatenate([getattr(each, name) for each in lists]) for name in _ARRAYS}
        return LineList(**arrays, built_in=any(each.built_in for each in lists))


_ARRAYS = [each.name for each in fields(LineList) if each.name != "built_in"]
