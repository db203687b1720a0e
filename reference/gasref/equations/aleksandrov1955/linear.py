"""Methods I and II: differences, and corrections to a straight line by (4) to (8)."""

from typing import Annotated

from gasref.equations.aleksandrov1955.kinds import Slope
from gasref.equations.definition import require
from gasref.equations.registry import equation
from gasref.messages import Message
from gasref.quantities.functions import differ
from gasref.quantities.kind import Series
from gasref.quantities.kinds import Reading, SignedWavenumber, Wavenumber
from gasref.quantities.series import differences


@equation("aleksandrov1955.table-differences", symbols="ν_m Δν", place="method I", supplement=True)
def table_differences(
    wavenumbers: Annotated[Wavenumber, Series("row", at_least=2)],
) -> Annotated[SignedWavenumber, Series("step")]:
    r"""Differences between neighbouring rows of a calibration table.

    .. math:: \Delta\nu_m = \nu_m - \nu_{m-1}

    >>> stated(table_differences("[1328; 1346; 1365; 1385] cm-1"))
    '[18; 19; 20] 1/cm'
    """
    return differences(wavenumbers)


@equation("aleksandrov1955.4", symbols="ν_8 ν_53 T_8 T_53 K")
def mean_slope(
    first_wavenumber: Wavenumber,
    last_wavenumber: Wavenumber,
    first_reading: Reading,
    last_reading: Reading,
) -> Slope:
    r"""Slope between the two outer points of a region.

    .. math:: K \approx \frac{\nu_8 - \nu_{53}}{T_8 - T_{53}}

    >>> stated(mean_slope("1869.5 cm-1", "1339.7 cm-1", "1830.6 ± 0.2", "1656.8 ± 0.3"))
    '3.0483 ± 0.0063 1/cm'
    """
    require(
        differ(first_reading, last_reading), "last_reading", Message("equation.domain.same_reading")
    )
    return (first_wavenumber - last_wavenumber) / (first_reading - last_reading)


@equation("aleksandrov1955.5", symbols="T′ K ν_0 T_0 ν′")
def straight_line_wavenumber(
    reading: Reading, slope: Slope, anchor_wavenumber: Wavenumber, anchor_reading: Reading
) -> SignedWavenumber:
    r"""Wavenumber on the straight line through the anchor point.

    .. math:: \nu' - \nu_0 = K\,(T' - T_0)

    >>> stated(straight_line_wavenumber("1750.1", "3 cm-1", "1735.6 cm-1", "1801.1"))
    '1582.6 1/cm'
    """
    return anchor_wavenumber + slope * (reading - anchor_reading)


@equation("aleksandrov1955.6", symbols="ν′_n ν_n β_n")
def correction(line_wavenumber: SignedWavenumber, wavenumber: Wavenumber) -> SignedWavenumber:
    r"""Distance from a measured point to the straight line.

    .. math:: \beta_n = \nu'_n - \nu_n

    >>> stated(correction("1582.6 cm-1", "1559.6 cm-1"))
    '23 1/cm'
    """
    return line_wavenumber - wavenumber


@equation("aleksandrov1955.7", symbols="T_n ν_n K ν_0 T_0 β_n")
def straight_line_correction(
    reading: Reading,
    wavenumber: Wavenumber,
    slope: Slope,
    anchor_wavenumber: Wavenumber,
    anchor_reading: Reading,
) -> SignedWavenumber:
    r"""Point of the correction curve of method II.

    .. math:: \beta_n = [K\,(T_n - T_0) + \nu_0] - \nu_n

    >>> stated(straight_line_correction("1750.1", "1559.6 cm-1", "3 cm-1", "1735.6 cm-1", "1801.1"))
    '23 1/cm'
    """
    on_line = straight_line_wavenumber(reading, slope, anchor_wavenumber, anchor_reading)
    return correction(on_line, wavenumber)


@equation("aleksandrov1955.8", symbols="T_m β_m K ν_0 T_0 ν_m")
def corrected_line_wavenumber(
    reading: Reading,
    correction: SignedWavenumber,
    slope: Slope,
    anchor_wavenumber: Wavenumber,
    anchor_reading: Reading,
) -> Wavenumber:
    r"""Row of the calibration table of method II.

    .. math:: \nu_m = K\,(T_m - T_0) + \nu_0 - \beta_m

    >>> stated(corrected_line_wavenumber("1670", "-22.6 cm-1", "3 cm-1", "1735.6 cm-1", "1801.1"))
    '1364.9 1/cm'
    """
    return straight_line_wavenumber(reading, slope, anchor_wavenumber, anchor_reading) - correction
