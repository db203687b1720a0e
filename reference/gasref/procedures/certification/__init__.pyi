from .certified_value import Certified, certify, leave_one_out
from .factors import Factors, PrimaryMixture, calibrate
from .line_shape_fit import LineShapeFit, fit_line_shape
from .measuring import Analyser, Measured
from .published import PublishedFactor
from .setup import Setup
from .stability import Stability, check_stability
from .wavenumber_scale import ScaleCheck, check_wavenumber_scale

__all__ = [
    "Analyser",
    "Certified",
    "Factors",
    "LineShapeFit",
    "Measured",
    "PrimaryMixture",
    "PublishedFactor",
    "ScaleCheck",
    "Setup",
    "Stability",
    "calibrate",
    "certify",
    "check_stability",
    "check_wavenumber_scale",
    "fit_line_shape",
    "leave_one_out",
]
