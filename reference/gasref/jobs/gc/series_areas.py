"""The areas of a series of injections, as gasref and as the instrument's software found them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from gasref.errors import InputError, warn
from gasref.jobs.gc.injections import Injection, signed_area
from gasref.messages import Digits, Message
from gasref.procedures.chromatogram.trace import VendorPeak
from gasref.procedures.chromatogram.vendor_areas import NOTABLE_DIFFERENCE
from gasref.quantities import Q, Quantity
from gasref.quantities.units import same_kind, unit_text
from gasref.quantities.values import convert

# The units in which data systems state areas, by the unit of the signal.
_SIGNAL_UNITS = (("V", "mV", "uV", "nV"), ("A", "mA", "uA", "nA", "pA", "fA"), ("Hz",))
# Neighbours among those units, times s or min, differ by a factor of 16 at least.
_UNIT_MATCHES_WITHIN = 2.0


@dataclass(frozen=True)
class SeriesAreas:
    """`other` are the areas that the job did not ask for, in the same unit, if all are known."""

    used: Quantity
    other: Quantity | None

    @property
    def largest_difference(self) -> float:
        """As a fraction of the area that is used."""
        return 0.0 if self.other is None else float(abs(self.other.m / self.used.m - 1).max())


def series_areas(series: Sequence[Injection], by: str, area_unit: str | None) -> SeriesAreas:
    """Take the size of each area, whichever way the peaks point. `by` is vendor or gasref."""
    peaks = [each.vendor_peak if by == "vendor" else each.peak for each in series]
    if len({signed_area(each) > 0 for each in peaks if each}) > 1:
        raise InputError(Message("gc_job.peak.both_ways"))
    own = _all([_own_area(each) for each in series])
    given = area_unit if by == "vendor" else None
    vendors = _all([_vendor_area(each, given) for each in series])
    used, other = (vendors, own) if by == "vendor" else (own, vendors)
    if used is None:
        raise InputError(Message("gc_job.vendor.no_unit"))
    comparable = other is not None and same_kind(other.units, used.units) and used.m.all()
    areas = SeriesAreas(used, convert(other, used.units) if comparable else None)
    if by == "vendor" and not comparable:
        warn(Message("gc_job.vendor.unchecked"))
    if areas.largest_difference > NOTABLE_DIFFERENCE:
        difference = Digits(100 * areas.largest_difference, ".3g")
        warn(Message("gc_job.vendor.differ", difference=difference))
    return areas


def _all(areas: Sequence[Quantity | None]) -> Quantity | None:
    return None if any(each is None for each in areas) else Q(list(areas))


def _own_area(injection: Injection) -> Quantity | None:
    """With no uncertainty: the scatter of the series already holds the noise of each area."""
    peak = injection.peak
    return Q(abs(signed_area(peak)), peak.area.units) if peak else None


def _vendor_area(injection: Injection, given: str | None) -> Quantity | None:
    if not (peak := injection.vendor_peak):
        return None
    if stated := injection.chromatogram.metadata.get("area_unit"):
        return Q(abs(signed_area(peak)), stated)
    matching = _in_matching_unit(peak, injection)
    if not given:
        return matching
    area = Q(abs(signed_area(peak)), given)
    if matching is not None and area.units != matching.units:
        units = {"given": unit_text(area.units), "fitting": unit_text(matching.units)}
        raise InputError(Message("gc_job.vendor.other_unit", **units).about(injection.file))
    return area


def _in_matching_unit(peak: VendorPeak, injection: Injection) -> Quantity | None:
    """Most files give no unit for their areas, and it need not be that of the signal."""
    if (own := _own_area(injection)) is None or not own.magnitude:
        return None
    signals = next((each for each in _SIGNAL_UNITS if injection.chromatogram.unit in each), ())
    for unit in (f"{signal}*{time}" for signal in signals for time in ("s", "min")):
        area = Q(abs(signed_area(peak)), unit)
        if abs(math.log((area / own).m_as(""))) < math.log(_UNIT_MATCHES_WITHIN):
            return area
    return None
