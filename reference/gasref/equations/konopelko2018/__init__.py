"""konopelko2018: certifying gas mixtures by FTIR spectroscopy.

Printed factors of 100 only turn a fraction into percent, and are left to the units.
"""

from gasref.equations.konopelko2018.line_shape import (
    convolved_transmittance,
    convolved_transmittance_as_printed,
    sinc_line_shape,
    sinc_squared_line_shape,
    undistorted_offset,
)
from gasref.equations.konopelko2018.retrieval import (
    calculated_mole_fraction,
    control_deviation,
    control_deviation_as_printed,
    corrected_mole_fraction,
    correction_factor,
    optical_density,
    relative_deviation,
    residual_sum_of_squares,
    scale_factor,
)
from gasref.equations.konopelko2018.spectrum import (
    absorption_coefficient,
    line_intensity,
    lorentz_cross_section,
    lorentz_half_width,
    monochromatic_transmittance,
    shifted_line_centre,
)
from gasref.equations.konopelko2018.uncertainty import (
    combined_uncertainty,
    expanded_uncertainty,
    factor_spread,
    factor_uncertainty,
    factor_uncertainty_with_sqrt_m,
    relative_error,
    tabulated_uncertainty,
    uncertainty_of_mean,
)

__all__ = [
    "absorption_coefficient",
    "calculated_mole_fraction",
    "combined_uncertainty",
    "control_deviation",
    "control_deviation_as_printed",
    "convolved_transmittance",
    "convolved_transmittance_as_printed",
    "corrected_mole_fraction",
    "correction_factor",
    "expanded_uncertainty",
    "factor_spread",
    "factor_uncertainty",
    "factor_uncertainty_with_sqrt_m",
    "line_intensity",
    "lorentz_cross_section",
    "lorentz_half_width",
    "monochromatic_transmittance",
    "optical_density",
    "relative_deviation",
    "relative_error",
    "residual_sum_of_squares",
    "scale_factor",
    "shifted_line_centre",
    "sinc_line_shape",
    "sinc_squared_line_shape",
    "tabulated_uncertainty",
    "uncertainty_of_mean",
    "undistorted_offset",
]


def __dir__() -> list[str]:
    return __all__
