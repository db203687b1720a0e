"""Kinds of quantity that only this publication has."""

from typing import Annotated

from gasref.quantities import Q, Quantity
from gasref.quantities.kind import Kind
from gasref.quantities.kinds import NOT_ZERO

Slope = Annotated[Quantity, Kind("kinds.wavenumber_per_division", "1/cm")]
SquaredWavenumber = Annotated[Quantity, Kind("kinds.squared_wavenumber", "1/cm^2")]
InverseSquaredWavenumber = Annotated[Quantity, Kind("kinds.inverse_squared_wavenumber", "cm^2")]
Dispersion = Annotated[Quantity, Kind("kinds.dispersion", "1/um", NOT_ZERO)]
SignedWavelength = Annotated[Quantity, Kind("kinds.wavelength", "um")]

# A logarithm or a fractional power of ν takes its number in the paper's unit.
PER_CENTIMETRE = Q(1, "1/cm")
