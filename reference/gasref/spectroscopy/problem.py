"""What a retrieval fits: mole fractions, a wavenumber shift and a baseline, to measured points."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gasref.spectroscopy.scene import Scene, remembering
from gasref.spectroscopy.spectrum import Floats


@dataclass(frozen=True, eq=False)
class Problem:
    """The parameters are the mole fractions, then the shift, then the baseline's coefficients.

    The baseline is 1 + `basis` · coefficients, and multiplies the transmittance. With
    `shift_limit` zero the shift stays zero.
    """

    scene: Scene
    wavenumbers: Floats
    measured: Floats
    basis: Floats
    resolution: float
    shift_limit: float

    @property
    def gas_count(self) -> int:
        return len(self.scene.gases)

    @cached_property
    def spacing(self) -> float:
        return float(np.median(np.diff(self.wavenumbers)))

    def split(self, parameters: Floats) -> tuple[Floats, float, Floats]:
        count = self.gas_count
        shift = float(parameters[count]) if self.shift_limit else 0.0
        return parameters[:count], shift, parameters[count + bool(self.shift_limit) :]

    def with_amounts(self, parameters: Floats, amounts: Floats) -> Floats:
        return np.concatenate([amounts, parameters[self.gas_count :]])

    def baseline(self, parameters: Floats) -> Floats:
        return 1 + self.basis @ self.split(parameters)[2]

    @cached_property
    def model(self) -> Callable[[Floats], Floats]:
        return remembering(self._model, kept=2)

    @cached_property
    def jacobian(self) -> Callable[[Floats], Floats]:
        return remembering(self._jacobian, kept=1)

    def _model(self, parameters: Floats) -> Floats:
        amounts, shift, _ = self.split(parameters)
        gas = self.scene.at(amounts).transmittance(self.wavenumbers, shift)
        return gas * self.baseline(parameters)

    def _jacobian(self, parameters: Floats) -> Floats:
        amounts, shift, _ = self.split(parameters)
        view, x = self.scene.at(amounts), self.wavenumbers
        baseline = self.baseline(parameters)[:, np.newaxis]
        gas = view.transmittance(x, shift)[:, np.newaxis]
        columns = [view.slopes(x, shift) * baseline]
        if self.shift_limit:
            # A power of two moves each wavenumber exactly, so no rounding enters the slope.
            step = 2.0 ** round(math.log2(1e-5 * self.resolution))
            moved = view.transmittance(x, shift + step)[:, np.newaxis]
            columns.append((moved - gas) / step * baseline)
        columns.append(self.basis * gas)
        return np.hstack(columns)


def unit_columns(design: Floats) -> tuple[Floats, Floats]:
    """The matrix with columns of length one, and their lengths. Their units differ by 1e9."""
    lengths = np.linalg.norm(design, axis=0)
    lengths[lengths == 0] = 1
    return design / lengths, lengths


def solve(design: Floats, values: Floats) -> Floats:
    """Linear least squares."""
    scaled, lengths = unit_columns(design)
    return np.asarray(np.linalg.lstsq(scaled, values)[0] / lengths, dtype=float)
