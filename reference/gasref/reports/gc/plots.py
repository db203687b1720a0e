"""Draws a baseline's noise and integrated peaks. Every result on a plot is passed in as text."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from gasref.procedures.chromatogram.noise import Noise
from gasref.procedures.chromatogram.peaks import Peak, baseline_at
from gasref.procedures.chromatogram.trace import Chromatogram, Floats
from gasref.quantities.uncertain import nominal, standard_deviation
from gasref.reports.document import Figure
from gasref.reports.plots import plot
from gasref.reports.words import Words

if TYPE_CHECKING:
    import matplotlib.figure

_COLUMNS = 2000
_MOST_LABELS = 25
_FILLS = ("#9ecae1", "#fdd0a2")


def noise_plot(noise: Noise, unit: str, title: str, words: Words, *, png: bool) -> Figure:
    times, rest = noise.times, noise.signal - noise.drift
    widest = rest[(times >= noise.window[0]) & (times <= noise.window[1])]

    def draw(canvas: "matplotlib.figure.Figure") -> None:
        above, below = canvas.subplots(2, sharex=True)
        above.plot(*_thinned(times, noise.signal), color="0.35", linewidth=0.4)
        above.plot(*_thinned(times, noise.drift), color="tab:orange", label=words("noise.drift"))
        below.plot(*_thinned(times, rest), color="0.35", linewidth=0.4)
        for number, each in enumerate(noise.excursions):
            label = None if number else words("noise.excursion")
            above.axvspan(each.start, each.end, color="tab:red", alpha=0.25, label=label)
            below.axvspan(each.start, each.end, color="tab:red", alpha=0.25)
        below.axvspan(*noise.window, color="tab:blue", alpha=0.2, label=words("noise.window"))
        below.hlines([widest.min(), widest.max()], *noise.window, color="tab:blue")
        above.set_title(title)
        above.set_ylabel(words.headed(words("signal"), unit))
        below.set_ylabel(words.headed(words("noise.rest"), unit))
        below.set(xlabel=words.headed(words("time"), "s"), xlim=(times[0], times[-1]))
        canvas.legend(loc="outside lower center", ncols=3, frameon=False)

    return plot(draw, words, words("noise.caption"), height=3.8, png=png)


def peaks_plot(
    chromatogram: Chromatogram,
    peaks: Sequence[Peak],
    labels: Sequence[str],
    title: str,
    words: Words,
    *,
    png: bool,
) -> Figure:
    """A single peak is shown with its surroundings, and several with the whole record."""
    unit = chromatogram.unit or ""
    times, signal = chromatogram.times, chromatogram.signal
    if len(peaks) == 1:
        length = peaks[0].end - peaks[0].start
        near = (times >= peaks[0].start - length) & (times <= peaks[0].end + length)
        times, signal = times[near], signal[near]

    def draw(canvas: "matplotlib.figure.Figure") -> None:
        above, below = canvas.subplots(2, sharex=True, height_ratios=(3, 2))
        for axes in (above, below):
            axes.plot(*_thinned(times, signal), color="0.2", linewidth=0.5)
            axes.set_ylabel(words.headed(words("signal"), unit))
            # A skimmed peak is drawn over the one that bears it.
            for number, peak in sorted(enumerate(peaks), key=lambda each: each[1].skimmed):
                _draw_peak(axes, chromatogram, peak, _FILLS[number % 2])
        _label(above, peaks, labels)
        below.set(xlabel=words.headed(words("time"), "s"), xlim=(times[0], times[-1]))
        above.set_title(title)
        if not peaks:
            return
        below.set_ylim(*_feet(peaks))
        below.plot([], color="tab:red", label=words("peaks.baseline"))
        below.plot([], "|", color="tab:green", label=words("peaks.limit"))
        canvas.legend(loc="outside lower center", ncols=2, frameon=False)

    return plot(draw, words, words("peaks.caption"), height=4.2, png=png)


def _draw_peak(axes: Any, chromatogram: Chromatogram, peak: Peak, fill: str) -> None:
    times, limits = chromatogram.times, (peak.start, peak.end)
    x = np.r_[peak.start, times[(times > peak.start) & (times < peak.end)], peak.end]
    x, y = _thinned(x, np.asarray(np.interp(x, times, chromatogram.signal)), columns=200)
    under = np.linspace(peak.end, peak.start)
    axes.fill(np.r_[x, under], np.r_[y, baseline_at(peak, under)], fill)
    axes.plot(under, baseline_at(peak, under), color="tab:red", linewidth=0.7)
    axes.vlines(limits, peak.baseline, y[[0, -1]], color="tab:green", linewidth=0.7)
    axes.plot(limits, peak.baseline, "|", color="tab:green", markersize=5, markeredgewidth=0.6)


def _label(axes: Any, peaks: Sequence[Peak], labels: Sequence[str]) -> None:
    """Label the tallest peaks."""
    heights = [nominal(each.height.m) for each in peaks]
    for at in np.argsort(np.abs(heights))[-_MOST_LABELS:] if len(peaks) > 1 else ():
        peak = peaks[at]
        top = heights[at] + baseline_at(peak, np.array([peak.time]))[0]
        side = "bottom" if heights[at] > 0 else "top"
        axes.text(peak.time, top, labels[at], ha="center", va=side, fontsize=6)
    axes.margins(y=0.08)


def _feet(peaks: Sequence[Peak]) -> tuple[float, float]:
    levels = [level for each in peaks for level in each.curve or each.baseline]
    sizes = [abs(nominal(each.height.m)) for each in peaks]
    noise = max(standard_deviation(each.height.m) for each in peaks)
    room = max(0.02 * max(sizes), 0.3 * float(np.ptp(levels)), 10 * noise) or 1.0
    up = max((nominal(each.height.m) for each in peaks), key=abs) > 0
    return min(levels) - (room / 2 if up else room), max(levels) + (room if up else room / 2)


def _thinned(x: Floats, y: Floats, columns: int = _COLUMNS) -> tuple[Floats, Floats]:
    """The ends, and the highest and lowest point of each column, so that no spike is lost."""
    if len(x) <= 2 * columns:
        return x, y
    pieces = np.array_split(np.arange(len(x)), columns)
    extremes = [each[pick(y[each])] for each in pieces for pick in (np.argmin, np.argmax)]
    kept = np.unique([0, *extremes, len(x) - 1])
    return x[kept], y[kept]
