"""Pairs gasref's peaks with the rows of a file's own peak table."""

from collections.abc import Sequence

import numpy as np

from gasref.procedures.chromatogram.peaks import Peak
from gasref.procedures.chromatogram.trace import Chromatogram, VendorPeak
from gasref.quantities.uncertain import nominal

# A table's unit of area may differ from the signal's times s by a prefix, and by min for s.
_SCALES = np.outer(1000.0 ** np.arange(-4, 5), [1, 60]).ravel()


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


def area_scale(peaks: Sequence[Peak], rows: dict[int, VendorPeak]) -> float:
    """The factor that takes the vendor's areas to gasref's unit, judged by the largest peak."""
    if not rows:
        return 1.0
    at = max(rows, key=lambda each: abs(nominal(peaks[each].area.m)))
    ratio = abs(nominal(peaks[at].area.m) / (rows[at].area or 1.0)) or 1.0
    misses = np.abs(np.log(_SCALES / ratio))
    return float(_SCALES[np.argmin(misses)]) if misses.min() < np.log(2) else 1.0
