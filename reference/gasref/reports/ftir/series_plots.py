"""The picture of a series: each mole fraction against time, or the number of the spectrum."""

from typing import TYPE_CHECKING

import numpy as np

from gasref.quantities import notation
from gasref.reports.amounts import customary_unit
from gasref.reports.document import Figure
from gasref.reports.ftir.series_summary import SeriesSummary
from gasref.reports.plots import plot
from gasref.reports.words import Words

if TYPE_CHECKING:
    import matplotlib.figure

_MOST_MARKERS = 100


def series_figure(summary: SeriesSummary, seconds: float | None, language: str) -> Figure:
    """Draw a panel for each gas. `seconds` lie between spectra. A failed one leaves a gap."""
    words, amounts = Words("ftir_plots", language), summary.amounts()

    def draw(canvas: "matplotlib.figure.Figure") -> None:
        from matplotlib.ticker import MaxNLocator

        panels = canvas.subplots(len(amounts), sharex=True, squeeze=False)[:, 0]
        for panel, (gas, (value, u)) in zip(panels, amounts.items(), strict=True):
            count = np.arange(len(value))
            x = count * seconds if seconds else count + 1
            scale, unit = customary_unit(np.nan_to_num(value).max())
            panel.fill_between(x, scale * (value - u), scale * (value + u), alpha=0.2, linewidth=0)
            panel.plot(x, scale * value, ".-" if len(x) <= _MOST_MARKERS else "-")
            panel.set_ylabel(words.headed(notation.formula(gas), unit))
        panels[0].set_title(words("series.caption"), fontsize="medium")
        if seconds:
            panels[-1].set_xlabel(words.headed(words("series.time"), "s"))
        else:
            panels[-1].set_xlabel(words("series.number"))
            panels[-1].xaxis.set_major_locator(MaxNLocator(integer=True))

    return plot(draw, words, words("series.caption"), height=1 + 1.4 * len(amounts), png=True)
