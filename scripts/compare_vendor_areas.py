"""Holds gasref's areas against the peak table that a chromatogram file carries.

    python scripts/compare_vendor_areas.py FILE [SMALLEST_AREA]

Prints a Markdown table. The file must give its areas in the unit of its signal times s.
"""

import sys
import warnings

from gasref.errors import GasrefWarning
from gasref.formats.chromatograms.reading import read_chromatogram
from gasref.procedures.chromatogram.peaks import Peak, find_peaks, integrate
from gasref.quantities.uncertain import nominal


def _difference(peak: Peak, area: float) -> str:
    return f"{100 * (nominal(peak.area.m) / area - 1):+z.2f}".replace("-", "−").replace(
        "+0.00", "0.00"
    )


def main(path: str, smallest: str = "0") -> None:
    warnings.simplefilter("ignore", GasrefWarning)
    trace = read_chromatogram(path)
    found = find_peaks(trace)
    print("| time, s | vendor's mark | vendor's area | same limits, % | automatic, % |")
    print("| ---: | --- | ---: | ---: | ---: |")
    for row in trace.vendor_peaks:
        if not row.area or row.area < float(smallest) or row.start is None or row.end is None:
            continue
        inside = [each for each in found if row.start <= each.time <= row.end]
        own = min(inside, key=lambda each: abs(each.time - row.time), default=None)
        same = _difference(integrate(trace, row.start, row.end), row.area)
        automatic = _difference(own, row.area) if own else "not found"
        print(f"| {row.time:.1f} | {row.mark} | {row.area:.0f} | {same} | {automatic} |")


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    main(*sys.argv[1:])
