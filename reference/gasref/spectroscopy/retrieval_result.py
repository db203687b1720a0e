"""What a retrieval returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from gasref.quantities import Budget, Quantity, budget
from gasref.spectroscopy.spectrum import Floats


@dataclass(frozen=True, eq=False)
class Retrieval:
    """The result of fitting one spectrum.

    Attributes:
        mole_fractions: By gas, in mol/mol; correlated with each other and with `inputs`.
        columns: Each mole fraction times the path length, in ppm·m.
        inputs: For each gas, the input quantities of its budget by name.
        shift: The shift of the wavenumber scale in cm⁻¹, the instrument's own included.
        residual_rms: The root mean square of the residual, in transmittance.
        iterations: The number of iterations of the fit.
        wavenumbers: The points in the window, in cm⁻¹.
        measured: The measured transmittance at those points.
        fitted: The fitted transmittance at those points.
        used: For each point, False if it was masked.
        shape: What `FitOptions.fit` asked for, by name, such as "stretch" and "width_scale.CO".
            The field of view is in mrad, and the others are pure numbers.
    """

    mole_fractions: Mapping[str, Quantity]
    columns: Mapping[str, Quantity]
    inputs: Mapping[str, Mapping[str, Quantity]]
    shift: Quantity
    residual_rms: float
    iterations: int
    wavenumbers: Floats
    measured: Floats
    fitted: Floats
    used: Any
    shape: Mapping[str, Quantity] = field(default_factory=dict)

    def budget(self, gas: str) -> Budget:
        """Return the uncertainty budget of one gas's mole fraction."""
        return budget(self.mole_fractions[gas], self.inputs[gas])

    def __repr__(self) -> str:
        amounts = [f"{gas} = {x.m_as('ppm')} ppm" for gas, x in self.mole_fractions.items()]
        fit = f"residual_rms={self.residual_rms:.2g}, {np.sum(self.used)} points"
        return f"<Retrieval {', '.join([*amounts, fit])}>"
