"""Chooses the chromatograms that are plotted, and writes the results that their plots state."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from gasref.jobs.gc.injections import file_name
from gasref.jobs.gc.noise import MeasuredNoise
from gasref.jobs.gc.peaks import IntegratedPeaks
from gasref.jobs.gc.signals import Signals
from gasref.procedures.chromatogram import Chromatogram, Noise, Peak
from gasref.quantities import Quantity
from gasref.quantities.uncertain import nominal, standard_deviation
from gasref.records.record import Record
from gasref.reports.document import Figure
from gasref.reports.gc.phrases import Phrases
from gasref.reports.gc.plots import noise_plot, peaks_plot
from gasref.reports.words import Words

NOISE_FILE = "noise.png"
PEAKS_FILE = "peaks.png"


def noise_files(found: MeasuredNoise, language: str) -> dict[str, Figure]:
    return {NOISE_FILE: noise_figure(found.chromatogram, found.noise, language, png=True)}


def peaks_files(found: IntegratedPeaks, language: str) -> dict[str, Figure]:
    return {PEAKS_FILE: peaks_figure(found.chromatogram, found.peaks, language, png=True)}


def noise_figure(
    chromatogram: Chromatogram, noise: Noise, language: str, *, png: bool = False
) -> Figure:
    words, unit = Words("gc_plots", language), chromatogram.unit or ""
    title = words("noise.title", value=_stated(noise.value, unit, words))
    return noise_plot(noise, unit, title, words, png=png)


def peaks_figure(
    chromatogram: Chromatogram, peaks: Sequence[Peak], language: str, *, png: bool = False
) -> Figure:
    """A single peak has its area as the title. Several have their numbers in the table."""
    words, unit = Words("gc_plots", language), chromatogram.unit
    title = "" if peaks else words("peaks.none")
    if len(peaks) == 1:
        area = _stated(peaks[0].area, f"{unit}*s" if unit else "s", words)
        title = words("peaks.title", value=area)
    labels = [str(number) for number, _ in enumerate(peaks, 1)]
    return peaks_plot(chromatogram, peaks, labels, title, words, png=png)


def protocol_figures(
    record: Record, signals: Mapping[str, Signals], language: str
) -> Iterator[Figure]:
    """Plot the chromatograms that a verification used before it stopped."""
    say = Phrases(record, language)
    for name, each in signals.items():
        plots = []
        if each.baseline and say.rows("characteristics", detector=name):
            path, chromatogram, noise = each.baseline
            plots.append((path, noise_figure(chromatogram, noise, language)))
        for series, injections in each.injections.items():
            if say.rows("injections", detector=name, series=series):
                for one in injections:
                    peaks = [one.peak] if one.peak else []
                    plots.append((one.path, peaks_figure(one.chromatogram, peaks, language)))
        for path, figure in plots:
            yield replace(
                figure,
                caption=f"{say.caption(name)}, {file_name(path)}. {figure.caption}",
                width=0.65,
            )


def _stated(value: Quantity, unit: str, words: Words) -> str:
    number, u = nominal(value.m), standard_deviation(value.m)
    return words.stated(number, u, unit) if u else words.number(number, unit, digits=4)
