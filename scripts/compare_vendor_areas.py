"""Holds gasref's areas against the peak tables that chromatogram files carry.

    python scripts/compare_vendor_areas.py FOLDER [WORST.png]

FOLDER is `chromatograms` of the outside test data. Prints two Markdown tables on the peaks above
1 % of the largest area of their trace, and plots the ten that differ most.
"""

import sys
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure

from gasref.errors import GasrefWarning
from gasref.formats import read_chromatogram
from gasref.procedures.chromatogram import Chromatogram, Peak, find_peaks
from gasref.procedures.chromatogram.trace import VendorPeak
from gasref.procedures.chromatogram.vendor_areas import area_scale, paired

SETS = {
    "ChemStation, FID": ("chemstation/*.D/FID1A.ch", None),
    "ChemStation, TCD": ("chemstation/*.D/TCD2B.ch", None),
    "Fusion, module A": ("fusion/*.fusion-data", "A"),
    "Fusion, module B": ("fusion/*.fusion-data", "B"),
    "AIA": ("[CS]*.CDF", None),
    "Shimadzu": ("shimadzu*.txt", None),
}


class Comparison(NamedTuple):
    """`difference` is in % of the vendor's area, and −100 for a peak that gasref did not find."""

    name: str
    difference: float
    row: VendorPeak
    trace: Chromatogram
    peaks: list[Peak]


def compare(folder: str, pattern: str, part: str | None) -> Iterator[Comparison]:
    for path in sorted(Path(folder).glob(pattern)):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", GasrefWarning)
            trace = read_chromatogram(path, part=part)
            peaks = find_peaks(trace, negative=True)
        rows = paired(trace, peaks)
        scale = area_scale(peaks, rows)
        areas = {row: peaks[at].area.m.nominal_value for at, row in rows.items()}
        listed = [row for row in trace.vendor_peaks if row.area and row.mark != "manual"]
        name = f"{path.relative_to(folder)} {part or ''}".strip()
        for row in listed:
            if row.area and row.area > 0.01 * max(each.area or 0 for each in listed):
                difference = 100 * (areas.get(row, 0) / (scale * row.area) - 1)
                yield Comparison(name, difference, row, trace, peaks)


def plot(worst: list[Comparison], path: str) -> None:
    figure = Figure(figsize=(18, 8), layout="constrained")
    for axes, each in zip(figure.subplots(2, 5).flat, worst, strict=False):
        times, signal, row = each.trace.times, each.trace.signal, each.row
        near = np.abs(times - row.time) < 0.04 * times[-1]
        axes.plot(times[near], signal[near], "k", linewidth=0.6)
        low, top = signal[near].min(), np.interp(row.time, times, signal)
        axes.set(xlim=times[near][[0, -1]], ylim=(low - (top - low) / 4, top + (top - low) / 4))
        for peak in each.peaks:
            axes.plot(np.linspace(peak.start, peak.end, len(peak.curve)), peak.curve, "r")
            axes.plot([peak.start, peak.end], peak.baseline, "r|", markersize=14)
        marks = [time for time in (row.start, row.time, row.end) if time is not None]
        axes.plot(marks, np.interp(marks, times, signal), "go")
        axes.set_title(f"{each.name}\n{row.time:.1f} s: {each.difference:+.0f} %")
    figure.savefig(path)


def main(folder: str, picture: str | None = None) -> None:
    sets = {name: list(compare(folder, *where)) for name, where in SETS.items()}
    sets["all"] = [each for found in sets.values() for each in found]
    print("| data system | peaks | median, % | ninth decile, % | over 5 % |")
    print("| --- | ---: | ---: | ---: | ---: |")
    for name, found in sets.items():
        sizes = np.abs([each.difference for each in found])
        median, decile = np.quantile(sizes, [0.5, 0.9])
        print(f"| {name} | {len(sizes)} | {median:.2f} | {decile:.1f} | {np.sum(sizes > 5)} |")
    worst = sorted(sets["all"], key=lambda each: -abs(each.difference))[:10]
    print("\n| file | time, s | difference, % |\n| --- | ---: | ---: |")
    for each in worst:
        print(f"| {each.name} | {each.row.time:.1f} | {each.difference:+.0f} |")
    if picture:
        plot(worst, picture)


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    main(*sys.argv[1:])
