"""The picture of a fit: measured, fitted and residual."""

from typing import TYPE_CHECKING

from gasref.reports.document import Figure
from gasref.reports.ftir.retrieve_summary import plot_title, residual
from gasref.reports.plots import plot
from gasref.reports.words import Words
from gasref.spectroscopy.retrieval import Retrieval

if TYPE_CHECKING:
    import matplotlib.figure


def fit_figure(found: Retrieval, language: str, *, png: bool = False) -> Figure:
    """Draw a retrieval in "en" or "ru", with its mole fractions as the title."""
    words = Words("ftir_plots", language)
    x, used = found.wavenumbers, found.used

    def draw(canvas: "matplotlib.figure.Figure") -> None:
        above, below = canvas.subplots(2, sharex=True, height_ratios=(3, 1))
        above.plot(x, found.measured, color="0.25", linewidth=1.2, label=words("measured"))
        above.plot(x, found.fitted, color="tab:orange", linewidth=0.7, label=words("fitted"))
        if not used.all():
            above.plot(x[~used], found.measured[~used], "x", color="tab:red", label=words("masked"))
        above.set_ylabel(words("transmittance"))
        above.set_title(plot_title(found, words), fontsize="medium", wrap=True)
        canvas.legend(loc="outside lower center", ncols=3, frameon=False)
        below.axhline(0, color="0.7")
        below.plot(x, residual(found), color="tab:blue")
        below.set(xlabel=words.headed(words("wavenumber"), "1/cm"), ylabel=words("residual"))
        below.set_xlim(x[0], x[-1])

    return plot(draw, words, words("caption"), height=3.8, png=png)
