"""A list of spectral lines."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gasref.spectroscopy.spectrum import Floats

ERRORS = ("intensity_error", "air_width_error", "self_width_error", "exponent_error")


class Broadener(NamedTuple):
    """How a gas other than air broadens each line, in the units of air's. NaN marks a gap."""

    width: Floats
    temperature_exponent: Floats
    shift: Floats
    width_error: Floats
    exponent_error: Floats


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
        broadeners: By formula, the `width`, `temperature_exponent` and `shift` in other gases
            than air, with `width_error` and `exponent_error`. NaN marks what a line lacks.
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
    broadeners: Mapping[str, Broadener] = field(default_factory=dict)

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
        arrays = {name: getattr(self, name)[wanted] for name in _ARRAYS}
        broadeners = {
            gas: Broadener(*(column[wanted] for column in each))
            for gas, each in self.broadeners.items()
        }
        return replace(self, **arrays, broadeners=broadeners)

    @staticmethod
    def join(lists: Sequence["LineList"]) -> "LineList":
        """Return the lines of several lists as one list."""
        arrays = {name: np.concatenate([getattr(each, name) for each in lists]) for name in _ARRAYS}
        broadeners = {
            gas: Broadener(*np.hstack([each._broadener(gas) for each in lists]))
            for gas in dict.fromkeys(gas for each in lists for gas in each.broadeners)
        }
        built_in = any(each.built_in for each in lists)
        return LineList(**arrays, built_in=built_in, broadeners=broadeners)

    def _broadener(self, gas: str) -> Floats:
        blank = np.full((len(Broadener._fields), len(self)), np.nan)
        return np.asarray(self.broadeners.get(gas, blank))


_ARRAYS = [each.name for each in fields(LineList) if each.name not in ("built_in", "broadeners")]
