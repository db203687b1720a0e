"""The pictures of a prism calibration: the curve with its residuals, and the paper's graphs."""

from typing import TYPE_CHECKING

import numpy as np

from gasref.procedures.prism.calibration import COVERAGE_PROBABILITY, Calibration
from gasref.procedures.prism.curves import Drawing
from gasref.reports.document import Figure
from gasref.reports.plots import plot
from gasref.reports.prism.curve_values import curve_values
from gasref.reports.words import Words

if TYPE_CHECKING:
    import matplotlib.figure


def overview(found: Calibration, language: str, *, png: bool = False) -> Figure:
    words = Words("prism_report", language)
    t, nu = found.points.readings, found.points.wavenumbers
    curve = curve_values(found)
    x, band = curve.readings, curve.expanded_uncertainty
    band_label = words("plot.band", level=COVERAGE_PROBABILITY)

    def draw(canvas: "matplotlib.figure.Figure") -> None:
        above, below = canvas.subplots(2, sharex=True, height_ratios=(3, 2))
        above.plot(x, curve.interpolated, color="tab:orange", label=words("plot.curve"))
        if np.isnan(curve.interpolated).any():
            above.plot(
                x, curve.wavenumbers, ":", color="tab:orange", label=words("plot.extrapolated")
            )
        above.plot(t, nu, "o", color="0.2", markersize=2.5, label=words("plot.points"))
        above.set_ylabel(words.headed(words("wavenumber"), "1/cm"))
        above.set_title(words(f"method.{found.method.name}"), fontsize="medium")
        below.fill_between(x, -band, band, color="tab:blue", alpha=0.2, label=band_label)
        below.axhline(0, color="0.7")
        below.plot(t, curve.residuals, "o", color="0.2", markersize=2.5)
        below.set(xlabel=words("reading"), ylabel=words.headed(words("residual"), "1/cm"))
        canvas.legend(loc="outside lower center", ncols=2, frameon=False)

    return plot(draw, words, words("plot.caption"), height=4.0, png=png)


def working_graphs(found: Calibration, language: str) -> list[Figure]:
    """The graphs that the paper draws by hand for this method."""
    words = Words("prism_report", language)
    return [_graph(drawing, words) for drawing in found.curve.drawings(found.points)]


def _graph(drawing: Drawing, words: Words) -> Figure:
    x, y, caption = (words(f"graph.{drawing.name}.{key}") for key in ("x", "y", "caption"))

    def draw(canvas: "matplotlib.figure.Figure") -> None:
        axes = canvas.subplots()
        axes.plot(drawing.curve_x, drawing.curve_y, color="tab:orange")
        axes.plot(drawing.x, drawing.y, "o", color="0.2", markersize=2.5)
        axes.set(xlabel=x, ylabel=y)

    return plot(draw, words, caption, height=2.3)
