"""The plots of the factors K and of the stability checks. They draw the numbers they are given."""

from collections.abc import Sequence
from datetime import date
from typing import TYPE_CHECKING

from gasref.reports.document import Figure
from gasref.reports.plots import plot
from gasref.reports.words import Words

if TYPE_CHECKING:
    import matplotlib.figure

_MOST_DATES = 7
_LIMIT_STYLES = (("tab:orange", "--"), ("tab:red", "-"))


def factor_plot(
    words: Words,
    *,
    amounts: Sequence[float],
    amount_label: str,
    factors: Sequence[float],
    expanded: Sequence[float],
    single: float,
) -> Figure:
    """Draw K with its expanded uncertainty at each primary mixture, and the single K."""

    def draw(canvas: "matplotlib.figure.Figure") -> None:
        axes, label = canvas.subplots(), words("factors.at_standards")
        axes.errorbar(amounts, factors, expanded, fmt="o-", capsize=3, label=label)
        axes.axhline(single, color="0.4", linestyle="--", label=words("factors.K"))
        axes.set(xscale="log", xlabel=amount_label, ylabel="K")
        axes.set_xticks(amounts)
        canvas.legend(loc="outside lower center", ncols=2, frameon=False)

    return plot(draw, words, words("factors.plot"), height=2.4)


def control_chart(
    words: Words,
    *,
    dates: Sequence[date],
    drifts: Sequence[float],
    limits: Sequence[tuple[float, str]],
    refits: Sequence[date],
) -> Figure:
    """Draw the drift of each check, the two labelled limits, and the dates of new line shapes."""
    days = [each.toordinal() for each in dates]

    def draw(canvas: "matplotlib.figure.Figure") -> None:
        axes = canvas.subplots()
        axes.axhline(0, color="0.7")
        for (limit, label), (colour, style) in zip(limits, _LIMIT_STYLES, strict=True):
            axes.axhline(limit, color=colour, linestyle=style, label=label)
            axes.axhline(-limit, color=colour, linestyle=style)
        for at, refit in enumerate(refits):
            label = "" if at else words("stability.new")
            axes.axvline(refit.toordinal(), color="0.4", linestyle=":", label=label)
        axes.plot(days, drifts, "o-", color="0.15", markersize=4)
        step = (days[-1] - days[0]) // _MOST_DATES + 1
        ticks = range(days[0], days[-1] + 1, step)
        axes.set_xticks(ticks, [words.date(date.fromordinal(each)) for each in ticks])
        axes.set(xlim=(days[0] - step / 2, days[-1] + step / 2), ylabel=words("stability.drift"))
        canvas.legend(loc="outside lower center", ncols=3, frameon=False)

    return plot(draw, words, words("stability.chart"), height=2.6)
