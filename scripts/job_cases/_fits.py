"""What a least-squares fit of a made-up spectrum owes to its noise and to its conditions."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from gasref_oracle.made_up import lines, spectra

Floats = NDArray[np.float64]
# The exponent of (15) in konopelko2018: 1 for a linear molecule, and 3/2 for any other.
EXPONENTS = {"CO": 1, "N2O": 1, "CO2": 1, "H2O": 1.5}
_STEP = 1e-4


class Scene:
    """A spectrum as `spectra.csv` makes it, and its derivatives by finite differences."""

    def __init__(self, **settings: Any) -> None:
        cell = {"temperature": 296.0, "pressure": 101325.0, "path": 10.0}
        self.settings: dict[str, Any] = cell | settings | {"noise": 0}
        self.gases = list(settings["amounts"])

    def values(self, **changes: Any) -> Floats:
        return np.array(spectra.spectrum(lines.par(), **self.settings | changes)[1])

    def slope(self, name: str) -> Floats:
        """By the logarithm of a condition or of an amount, or by the shift in cm⁻¹."""

        def moved(step: float) -> Floats:
            if name == "shift":
                return self.values(shift=self.settings.get("shift", 0) + step)
            if name in self.gases:
                amounts = self.settings["amounts"]
                return self.values(amounts=amounts | {name: amounts[name] * (1 + step)})
            return self.values(**{name: self.settings[name] * (1 + step)})

        return (moved(_STEP) - moved(-_STEP)) / (2 * _STEP)

    def gains(self) -> dict[str, Floats]:
        """The relative change of each amount with each point, beside a shift and a baseline."""
        clean = self.values()
        place = np.linspace(-1, 1, len(clean))
        columns = [*map(self.slope, self.gases), self.slope("shift"), clean, clean * place]
        return dict(zip(self.gases, np.linalg.pinv(np.transpose(columns)), strict=False))

    def scaling_sensitivity(self, name: str) -> float:
        """The same for (2) of konopelko2018, by a condition. The scene must be of absorbance."""
        density = self.values()
        return float(-density @ self.slope(name) / (density @ self.slope(self.gases[0])))
