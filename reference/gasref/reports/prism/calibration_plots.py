"""The pictures of a prism calibration: the curve with its residuals, and the paper's graphs."""

from typing import TYPE_CHECKING

import numpy as np

from gasref.procedures.prism.calibration import Calibration
from gasref.procedures.prism.curves import Drawing
from gasref.reports.document import Figure
from gasref.reports.plots import plot
from gasref.reports.words import Words

if TYPE_CHECKING:
    import matplotlib.figure


def overview(found: Calibration, language: str, *, png: bool = False) -> Figure:
    words = Words("prism_report", language)
    t, nu = found.points.readings, found.points.wavenumbers
    entries = found.at_readings(np.union1d(np.linspace(t.min(), t.max(), 400), t))
    x, y, u, guessed = np.transpose(
        [(e.reading, e.wavenumber, e.u, e.extrapolated) for e in entries]
    )
    residuals = nu - [each.wavenumber for each in found.at_readings(t)]
    band = np.where(guessed, np.nan, found.coverage_factor * u)

    def draw(canvas: "matplotlib.figure.Figure") -> None:
        above, below = canvas.subplots(2, sharex=True, height_ratios=(3, 2))
        above.plot(x, np.where(guessed, np.nan, y), color="tab:orange", label=words("plot.curve"))
        if guessed.any():
            above.plot(x, y, ":", color="tab:orange", label=words("plot.extrapolated"))
        above.plot(t, nu, "o", color="0.2", markersize=2.5, label=words("plot.points"))
        above.set_ylabel(words.headed(words("wavenumber"), "1/cm"))
        above.set_title(words(f"method.{found.method.name}"), fontsize="medium")
        below.fill_between(x, -band, band, color="tab:blue", alpha=0.2, label=words("plot.band"))
        below.axhline(0, color="0.7")
        below.plot(t, residuals, "o", color="0.2", markersize=2.5)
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
