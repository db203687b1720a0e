"""The kinds of quantity that the equations take and return, as type annotations."""

from typing import Annotated

from gasref.quantities.kind import Domain, Kind
from gasref.quantities.units import Quantity

ANY = Domain()
POSITIVE = Domain(above=0)
NOT_NEGATIVE = Domain(at_least=0)
NOT_ZERO = Domain(nonzero=True)
ZERO_TO_ONE = Domain(at_least=0, at_most=1)
UP_TO_ONE = Domain(above=0, at_most=1)
FROM_ONE = Domain(at_least=1)

Number = Annotated[Quantity, Kind("kinds.number", "1")]
PositiveNumber = Annotated[Number, POSITIVE]
Count = Annotated[Number, Domain(at_least=1, whole=True)]
Signal = Annotated[Quantity, Kind("kinds.signal", None)]
PositiveSignal = Annotated[Signal, POSITIVE]
Angle = Annotated[Quantity, Kind("kinds.angle", "deg", bare="refuse")]

# The publications give these in percent, so a bare 0.3 is more likely 0.3 % than 30 %.
Relative = Annotated[Quantity, Kind("kinds.relative_value", "%", NOT_NEGATIVE, bare="refuse")]
SignedRelative = Annotated[Relative, ANY]
MoleFraction = Annotated[Quantity, Kind("kinds.mole_fraction", "mol/mol", ZERO_TO_ONE, bare="warn")]
PositiveMoleFraction = Annotated[MoleFraction, UP_TO_ONE]
MassFraction = Annotated[Quantity, Kind("kinds.mass_fraction", "1", UP_TO_ONE)]

Temperature = Annotated[Quantity, Kind("kinds.temperature", "K", POSITIVE)]
CelsiusTemperature = Annotated[Quantity, Kind("kinds.temperature", "degC", Domain(above=-273.15))]
TemperatureChange = Annotated[Quantity, Kind("kinds.temperature_change", "K", difference=True)]
PerKelvin = Annotated[Quantity, Kind("kinds.coefficient", "1/K")]
Pressure = Annotated[Quantity, Kind("kinds.pressure", "Pa", POSITIVE)]
PressureOrZero = Annotated[Pressure, NOT_NEGATIVE]
Length = Annotated[Quantity, Kind("kinds.length", "cm", POSITIVE)]
Volume = Annotated[Quantity, Kind("kinds.volume", "cm^3", POSITIVE)]
Flow = Annotated[Quantity, Kind("kinds.volume_flow", "cm^3/s", POSITIVE)]
Mass = Annotated[Quantity, Kind("kinds.mass", "g", POSITIVE)]
MolarMass = Annotated[Quantity, Kind("kinds.molar_mass", "g/mol", POSITIVE)]
MolecularMass = Annotated[
    Quantity, Kind("kinds.molecular_mass", "kg", POSITIVE, customary_factor="1 1/N_A")
]
MassConcentration = Annotated[Quantity, Kind("kinds.mass_concentration", "mg/dm^3", POSITIVE)]
NumberDensity = Annotated[Quantity, Kind("kinds.number_density", "1/cm^3", NOT_NEGATIVE)]
ColumnDensity = Annotated[Quantity, Kind("kinds.column_density", "1/cm^2", NOT_NEGATIVE)]

Wavelength = Annotated[Quantity, Kind("kinds.wavelength", "um", POSITIVE)]
Wavenumber = Annotated[Quantity, Kind("kinds.wavenumber", "1/cm", POSITIVE)]
WavenumberOrZero = Annotated[Wavenumber, NOT_NEGATIVE]
SignedWavenumber = Annotated[Wavenumber, ANY]
# Line lists give these at one atmosphere, and write the unit either way.
Broadening = Annotated[
    Quantity, Kind("kinds.broadening", "1/cm", NOT_NEGATIVE, customary_factor="1 atm")
]
PressureShift = Annotated[Quantity, Kind("kinds.pressure_shift", "1/cm", customary_factor="1 atm")]
LineIntensity = Annotated[Quantity, Kind("kinds.line_intensity", "cm", NOT_NEGATIVE)]
CrossSection = Annotated[Quantity, Kind("kinds.cross_section", "cm^2", NOT_NEGATIVE)]
AbsorptionCoefficient = Annotated[
    Quantity, Kind("kinds.absorption_coefficient", "1/cm", NOT_NEGATIVE)
]
Profile = Annotated[Quantity, Kind("kinds.profile", "cm")]
Radiance = Annotated[Quantity, Kind("kinds.radiance", "W/(m^2*sr*cm^-1)", NOT_NEGATIVE)]
OpticalDepth = Annotated[Quantity, Kind("kinds.optical_depth", "1", NOT_NEGATIVE)]
# Noise and the negative lobes of a line shape carry measured values past 0 and 1.
Absorbance = Annotated[Quantity, Kind("kinds.absorbance", "1")]
Transmittance = Annotated[Quantity, Kind("kinds.transmittance", "1")]
RefractiveIndex = Annotated[Quantity, Kind("kinds.refractive_index", "1", FROM_ONE)]
Reading = Annotated[Quantity, Kind("kinds.drum_reading", "1")]
