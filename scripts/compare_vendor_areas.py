"""Holds gasref's areas against the peak tables that chromatogram files carry.

    python scripts/compare_vendor_areas.py FOLDER [WORST.png]

FOLDER is `chromatograms` of the outside test data. Prints Markdown tables on the peaks above
1 % of the largest area of their trace, and plots the ten that differ most.
"""

import sys
import warnings
from collections import defaultdict
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure
from scipy.ndimage import uniform_filter1d

from gasref.errors import GasrefWarning
from gasref.formats import read_chromatogram
from gasref.procedures.chromatogram import Chromatogram, Peak, find_peaks
from gasref.procedures.chromatogram.trace import VendorPeak
from gasref.procedures.chromatogram.vendor_areas import differences

SETS = {
    "ChemStation, FID": ("chemstation/*.D/FID1A.ch", None),
    "ChemStation, TCD": ("chemstation/*.D/TCD2B.ch", None),
    "Fusion, module A": ("fusion/*.fusion-data", "A"),
    "Fusion, module B": ("fusion/*.fusion-data", "B"),
    "AIA": ("[CS]*.CDF", None),
    "Shimadzu": ("shimadzu*.txt", None),
}
# In µV/s. It was chosen to match ChemStation's TCD areas, and gasref does not use it.
SLOPE = 18


class Comparison(NamedTuple):
    """`difference` is in % of the vendor's area, and −100 for a peak that gasref did not find."""

    name: str
    difference: float
    row: VendorPeak
    trace: Chromatogram
    peaks: list[Peak]

    @property
    def peak(self) -> Peak:
        return min(self.peaks, key=lambda each: abs(each.time - self.row.time))


def compare(folder: str, pattern: str, part: str | None) -> Iterator[Comparison]:
    for path in sorted(Path(folder).glob(pattern)):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", GasrefWarning)
            trace = read_chromatogram(path, part=part)
            peaks = find_peaks(trace, negative=True)
        name = f"{path.relative_to(folder)} {part or ''}".strip()
        for row, share in differences(trace, peaks).items():
            yield Comparison(name, 100 * share, row, trace, peaks)


def is_covered(each: Comparison) -> bool:
    """Whether the vendor's area lies within 1.96 u of gasref's."""
    own = 100 + each.difference
    return bool(abs(each.difference) <= 1.96 * own * each.peak.area.m.s / each.peak.area.m.n)


def with_tail_cut(each: Comparison) -> float:
    """The difference if the peak ended where its tail falls slower than `SLOPE`, in %."""
    times, signal, peak = each.trace.times, each.trace.signal, each.peak
    falls = -np.gradient(uniform_filter1d(signal, 9), times)
    first, top, last = np.searchsorted(times, [peak.start, peak.time, peak.end])
    steepest = top + np.argmax(falls[top:last])
    part = slice(first, steepest + np.argmax(falls[steepest:] < SLOPE) + 1)
    times, signal = times[part], signal[part]
    area = np.trapezoid(signal, times) - np.ptp(times) * (signal[0] + signal[-1]) / 2
    return float((100 + each.difference) * area / peak.area.m.n - 100)


def print_two_detectors(flame: list[Comparison], thermal: list[Comparison]) -> None:
    """One substance should give a steady ratio of areas on two detectors in the same run."""
    ratios = defaultdict(list)
    for one, other in product(flame, thermal):
        same_run = Path(one.name).parent == Path(other.name).parent
        if same_run and abs(one.row.time - other.row.time) < 2:
            own = other.peak.area.m.n / one.peak.area.m.n
            vendor = own * (100 + one.difference) / (100 + other.difference)
            ratios[round(one.row.time, -1)].append((vendor, own))
    print("\n| peak near, s | runs | RSD of TCD/FID, vendor, % | gasref, % |")
    print("| ---: | ---: | ---: | ---: |")
    for time, found in ratios.items():
        vendor, own = 100 * np.std(found, axis=0, ddof=1) / np.mean(found, axis=0)
        print(f"| {time:.0f} | {len(found)} | {vendor:.1f} | {own:.1f} |")
    median, decile = np.quantile(np.abs([with_tail_cut(each) for each in thermal]), [0.5, 0.9])
    print(f"\nTCD, tails cut at {SLOPE} µV/s: median {median:.2f} %, ninth decile {decile:.1f} %")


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
    print("| data system | peaks | median, % | ninth decile, % | over 5 % | of those, covered |")
    print("| --- | ---: | ---: | ---: | ---: | ---: |")
    for name, found in sets.items():
        sizes = np.abs([each.difference for each in found])
        median, decile = np.quantile(sizes, [0.5, 0.9])
        far = [is_covered(each) for each in found if abs(each.difference) > 5]
        print(f"| {name} | {len(sizes)} | {median:.2f} | {decile:.1f} | {len(far)} | {sum(far)} |")
    print_two_detectors(sets["ChemStation, FID"], sets["ChemStation, TCD"])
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
