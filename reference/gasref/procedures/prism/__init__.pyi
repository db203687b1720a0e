from .calibration import Calibration, calibrate, screen
from .conversion import control_points, to_readings, to_wavenumbers
from .materials import material
from .methods import Method, compare
from .points import Point, Points
from .tabulation import tabulate

__all__ = [
    "Calibration",
    "Method",
    "Point",
    "Points",
    "calibrate",
    "compare",
    "control_points",
    "material",
    "screen",
    "tabulate",
    "to_readings",
    "to_wavenumbers",
]
