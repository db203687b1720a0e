"""Pairs gasref's peaks with the rows of a file's own peak table."""

from collections.abc import Sequence

import numpy as np

from gasref.procedures.chromatogram.peaks import Peak
from gasref.procedures.chromatogram.trace import Chromatogram, VendorPeak
from gasref.quantities.uncertain import nominal

# A table's unit of area may differ from the signal's times s by a prefix, and by min for s.
_SCALES = np.outer(1000.0 ** np.arange(-4, 5), [1, 60]).ravel()
# Areas that differ by more than this share are worth a look, unless the peak is minor: under the
# other share of the largest.
NOTABLE_DIFFERENCE, _MINOR = 0.05, 0.01


def paired(trace: Chromatogram, peaks: Sequence[Peak]) -> dict[int, VendorPeak]:
    """The vendor's row for each peak that has one, by the peak's index. Each row serves once."""
    candidates = sorted(
        (abs(row.time - peak.time), at, number)
        for number, row in enumerate(trace.vendor_peaks)
        for at, peak in enumerate(peaks)
        if row.area and peak.start <= row.time <= peak.end
        if row.start is None or row.end is None or row.start <= peak.time <= row.end
    )
    numbers: dict[int, int] = {}
    for _, at, number in candidates:
        if at not in numbers and number not in numbers.values():
            numbers[at] = number
    return {at: trace.vendor_peaks[number] for at, number in numbers.items()}


def differences(trace: Chromatogram, peaks: Sequence[Peak]) -> dict[VendorPeak, float]:
    """By what share gasref's area exceeds that of each major row, or −1 if it has no such peak."""
    rows = paired(trace, peaks)
    scale = area_scale(peaks, rows)
    own = {row: abs(nominal(peaks[at].area.m)) / scale for at, row in rows.items()}
    sizes = {row: abs(row.area) for row in trace.vendor_peaks if row.area and row.mark != "manual"}
    least = _MINOR * max(sizes.values(), default=0)
    return {row: own.get(row, 0) / size - 1 for row, size in sizes.items() if size > least}


def area_scale(peaks: Sequence[Peak], rows: dict[int, VendorPeak]) -> float:
    """The factor that takes the vendor's areas to gasref's unit, judged by the largest peak."""
    if not rows:
        return 1.0
    at = max(rows, key=lambda each: abs(nominal(peaks[each].area.m)))
    ratio = abs(nominal(peaks[at].area.m) / (rows[at].area or 1.0)) or 1.0
    misses = np.abs(np.log(_SCALES / ratio))
    return float(_SCALES[np.argmin(misses)]) if misses.min() < np.log(2) else 1.0
