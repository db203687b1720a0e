"""The numbers that the plot of a calibration curve shows."""

from dataclasses import dataclass

import numpy as np

from gasref.procedures.prism.calibration import Calibration
from gasref.procedures.prism.points import Array


@dataclass(frozen=True)
class CurveValues:
    """The curve at closely spaced readings, and the residuals of the points, in cm⁻¹.

    `interpolated` and the `expanded_uncertainty` are NaN where the curve is extrapolated.
    """

    readings: Array
    wavenumbers: Array
    interpolated: Array
    expanded_uncertainty: Array
    residuals: Array


def curve_values(found: Calibration) -> CurveValues:
    t = found.points.readings
    entries = found.at_readings(np.union1d(np.linspace(t.min(), t.max(), 400), t))
    readings, wavenumbers, u, extrapolated = np.transpose(
        [(each.reading, each.wavenumber, each.u, each.extrapolated) for each in entries]
    )
    return CurveValues(
        readings,
        wavenumbers,
        np.where(extrapolated, np.nan, wavenumbers),
        np.where(extrapolated, np.nan, found.coverage_factor * u),
        found.points.wavenumbers - [each.wavenumber for each in found.at_readings(t)],
    )
