"""gao2006: synthetic calibration spectra for the MALT-CLS method."""

from gasref.equations.gao2006.absorption import (
    column_amount,
    gauss_profile,
    gauss_width,
    layer_optical_depth,
    line_optical_depth,
    lorentz_profile,
    path_optical_depth,
    transmittance,
    voigt_cross_section,
)
from gasref.equations.gao2006.instrument import (
    cosine_line_shape,
    field_of_view_width,
    norton_beer_line_shape,
    observed_decadic_absorbance,
    observed_intensity,
    transmittance_from_absorbance,
)
from gasref.equations.gao2006.passive import (
    layer_radiance,
    mean_mole_fraction,
    passive_transmittance,
    planck_radiance,
)

__all__ = [
    "column_amount",
    "cosine_line_shape",
    "field_of_view_width",
    "gauss_profile",
    "gauss_width",
    "layer_optical_depth",
    "layer_radiance",
    "line_optical_depth",
    "lorentz_profile",
    "mean_mole_fraction",
    "norton_beer_line_shape",
    "observed_decadic_absorbance",
    "observed_intensity",
    "passive_transmittance",
    "path_optical_depth",
    "planck_radiance",
    "transmittance",
    "transmittance_from_absorbance",
    "voigt_cross_section",
]


def __dir__() -> list[str]:
    return __all__
