"""The line shape of a Fourier spectrometer."""

import math
from dataclasses import KW_ONLY, dataclass

import numpy as np

from gasref.equations import gao2006, konopelko2018
from gasref.errors import InputError, unknown_name
from gasref.messages import Message
from gasref.quantities import Q, Quantity
from gasref.quantities.arguments import setting
from gasref.quantities.kinds import Angle, Length, Number, SignedWavenumber, Wavenumber
from gasref.quantities.series import interpolate
from gasref.spectroscopy.spectrum import Floats, Spectrum
from gasref.standards import table

# How far a line shape is followed, in units of 1/L. The triangular one loses 1/(π²n) of its area
# beyond n, so it goes farther. The rest ring about zero.
_PERIODS = {"triangular": 1000, "gaussian": 5}
_USUAL_PERIODS = 100
_FEWEST_PERIODS = 5
_FARTHEST_REACH = 400.0  # cm⁻¹


def apodizations() -> list[str]:
    listed = table("apodization").cells("apodization")
    return ["boxcar", "triangular", *listed, "gaussian", "tabulated"]


@dataclass(frozen=True, eq=False, init=False)
class Instrument:
    """The instrument line shape of a Fourier spectrometer.

    Give exactly one of `max_opd`, `resolution` and `table`.

    Args:
        apodization: "boxcar", "triangular", "happ-genzel", "blackman-harris",
            "blackman-harris-4", "norton-beer-weak", "norton-beer-medium", "norton-beer-strong",
            "gaussian" (of full width 1/L at half maximum) or "tabulated".
        max_opd: The largest optical path difference L, such as "2 cm".
        resolution: In cm⁻¹, taken as 1/L.
        table: For "tabulated", the response against the offset from the line in cm⁻¹.
        field_of_view: The full angle, such as "28 mrad".
        shift: How far lines appear shifted to higher wavenumbers, in cm⁻¹.
        stretch: The factor by which the shape is widened.
        asymmetry: The fraction by which its upper side is widened and its lower one narrowed.
        reach: The offset at which the shape is cut off, in cm⁻¹. By default it follows from L.
    """

    apodization: str
    max_opd: Quantity | None = None
    _: KW_ONLY
    table: Spectrum | None = None
    field_of_view: Quantity = "0 deg"
    shift: Quantity = "0 cm-1"
    stretch: Quantity = 1
    asymmetry: Quantity = 0
    reach: Quantity | None = None

    # Written out, because `resolution` is an argument and a property but no field.
    def __init__(
        self,
        apodization: str,
        max_opd: Quantity | None = None,
        *,
        resolution: Quantity | None = None,
        table: Spectrum | None = None,
        field_of_view: Quantity = field_of_view,
        shift: Quantity = shift,
        stretch: Quantity = stretch,
        asymmetry: Quantity = asymmetry,
        reach: Quantity | None = None,
    ) -> None:
        apodization = str(apodization).lower()
        if apodization not in apodizations():
            raise unknown_name("simulation.unknown_apodization", apodization, apodizations())
        if (apodization == "tabulated") != (table is not None):
            raise InputError(Message("simulation.line_shape.table_needs_tabulated"))
        if sum(each is not None for each in (max_opd, resolution, table)) != 1:
            raise InputError(Message("simulation.line_shape.one_width"))
        if resolution is not None:
            max_opd = 1 / setting("resolution", Wavenumber, resolution, "1/cm")
        vars(self).update(
            apodization=apodization,
            max_opd=None if max_opd is None else setting("max_opd", Length, max_opd),
            table=table,
            field_of_view=setting("field_of_view", Angle, field_of_view),
            shift=setting("shift", SignedWavenumber, shift, "1/cm"),
            stretch=setting("stretch", Number, stretch),
            asymmetry=setting("asymmetry", Number, asymmetry),
            reach=None if reach is None else setting("reach", Wavenumber, reach, "1/cm"),
        )
        if table is not None:
            _check_table(table)
        # The equations refuse what lies outside their domains, and should do so now.
        konopelko2018.undistorted_offset("0 cm-1", self.stretch, self.asymmetry)
        gao2006.field_of_view_width("1 cm-1", self.field_of_view)

    @property
    def resolution(self) -> float:
        """1/L in cm⁻¹; for a table, its area over its height."""
        if self.table is not None:
            return float(np.trapezoid(self.table.values, self.table.wavenumbers)) / float(
                self.table.values.max()
            )
        return float(1 / Q(self.max_opd).m_as("cm"))

    @property
    def half_span(self) -> float:
        """The offset in cm⁻¹ beyond which the line shape is taken as zero."""
        if self.reach is not None:
            return float(self.reach.magnitude)
        widening = float(self.stretch.magnitude)
        if self.table is not None:
            widening *= 1 + abs(float(self.asymmetry.magnitude))
            return widening * float(np.abs(self.table.wavenumbers).max())
        periods = _PERIODS.get(self.apodization, _USUAL_PERIODS)
        periods = max(_FEWEST_PERIODS, min(periods, math.floor(_FARTHEST_REACH / self.resolution)))
        # A quarter of a period on, the ringing that is cut off has no net area.
        return widening * (periods + 0.25) * self.resolution

    def line_shape(self, offsets: Quantity) -> Floats:
        """The response at offsets from a sharp line, before the field of view and the shift."""
        x = konopelko2018.undistorted_offset(offsets, self.stretch, self.asymmetry)
        if self.table is not None:
            nodes = self.table.wavenumbers
            inside = (x.magnitude >= nodes[0]) & (x.magnitude <= nodes[-1])
            shape = inside * interpolate(x, Q(nodes, "1/cm"), Q(self.table.values))
        elif self.apodization == "boxcar":
            shape = konopelko2018.sinc_line_shape(x, self.max_opd)
        elif self.apodization == "triangular":
            shape = konopelko2018.sinc_squared_line_shape(x, self.max_opd)
        elif self.apodization == "gaussian":
            # The profile takes wavenumbers, so both are moved up by the same amount.
            centre = Q(2 * np.abs(x.magnitude).max() + 1, "1/cm")
            width = Q(self.resolution / 2 / math.sqrt(math.log(2)), "1/cm")
            shape = gao2006.gauss_profile(centre + x, centre, width)
        else:
            row = table("apodization").where(apodization=self.apodization)
            terms = [float(row.cells(column.name)[0] or 0) for column in row.columns[2:]]
            cosine = row.cells("family") == ["cosine"]
            equation = gao2006.cosine_line_shape if cosine else gao2006.norton_beer_line_shape
            shape = equation(x, self.max_opd, np.trim_zeros(terms, "b"))
        return np.asarray(shape.magnitude, dtype=float)


def _check_table(shape: Spectrum) -> None:
    offsets, values = shape.wavenumbers, shape.values
    if not offsets[0] < 0 < offsets[-1]:
        raise InputError(Message("simulation.line_shape.one_sided"))
    if not (np.all(np.isfinite(values)) and np.trapezoid(values, offsets) > 0):
        raise InputError(Message("simulation.line_shape.bad_values"))
