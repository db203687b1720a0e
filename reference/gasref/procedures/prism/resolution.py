"""The resolution of a prism spectrometer by (21), and the slit that a resolution needs."""

from dataclasses import dataclass

from gasref.equations import aleksandrov1955 as paper
from gasref.errors import InputError, warn
from gasref.messages import Listed, Message
from gasref.quantities import Quantity
from gasref.standards import table

_INFERRED = "aleksandrov1955.iks-11-geometry"


@dataclass(frozen=True)
class Geometry:
    """The A, b, m and f of (21)."""

    apex_angle: Quantity
    base_length: Quantity
    passes: Quantity
    focal_length: Quantity


@dataclass(frozen=True)
class Resolving:
    """D and Δν_B, the two columns of table VIII."""

    inverse_dispersion: Quantity
    diffraction_limit: Quantity

    def slit_for(self, resolution: Quantity) -> Quantity:
        """(21) solved for S. It is negative where diffraction alone is too much."""
        return ((resolution - self.diffraction_limit) / self.inverse_dispersion).to("mm")


def iks_11_prisms() -> list[str]:
    return table(_INFERRED).cells("prism")


def iks_11(prism: str) -> Geometry:
    """Inferred from table VIII. `warn_of_inferred_geometry` tells the user so."""
    row = table(_INFERRED).where(prism=prism)
    if not len(row):
        raise InputError(
            Message("prism_lookups.no_geometry", known=Listed(iks_11_prisms()), prism=prism)
        )
    sizes = row.column("apex_angle")[0], row.column("base_length")[0]
    return Geometry(*sizes, row.value("passes"), row.value("focal_length"))


def warn_of_inferred_geometry() -> None:
    warn(Message("prism_lookups.inferred_geometry"))


def resolving(
    wavenumber: Quantity, index: Quantity, dispersion: Quantity, geometry: Geometry
) -> Resolving:
    return Resolving(
        paper.prism_dispersion(
            wavenumber,
            index,
            dispersion,
            geometry.apex_angle,
            geometry.passes,
            geometry.focal_length,
        ),
        paper.diffraction_limit(wavenumber, dispersion, geometry.base_length, geometry.passes),
    )


def resolution(
    wavenumber: Quantity, slit: Quantity, index: Quantity, dispersion: Quantity, geometry: Geometry
) -> Quantity:
    return paper.spectral_slit_width(wavenumber, slit, index, dispersion, **vars(geometry))
