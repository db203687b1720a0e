"""The plots of a calibration by ISO 6143."""

from collections.abc import Sequence
from typing import Any

from gasref.records.record import Rows
from gasref.reports.document import Figure
from gasref.reports.plots import plot
from gasref.reports.words import Words

Points = Sequence[tuple[float, float]]
_MOST_TICKS = 25


def curve_plot(
    words: Words, *, curve: Any, standards: Points, samples: Points, labels: tuple[str, str]
) -> Figure:
    """The analysis function, the standards and the samples, as content against response."""

    def draw(figure: Any) -> None:
        axes = figure.subplots()
        axes.plot(*curve, color="0.3", label=words("plot.function"))
        axes.plot(*zip(*standards, strict=True), "o", ms=4, label=words("plot.standards"))
        if samples:
            axes.plot(*zip(*samples, strict=True), "x", color="C3", label=words("plot.samples"))
        axes.set(xlabel=labels[0], ylabel=labels[1])
        axes.legend()

    return plot(draw, words, words("plot.curve"), height=2.6)


def deviation_plot(words: Words, standards: Rows, limit: float) -> Figure:
    """Each standard's two weighted deviations, by increasing content, between the limits."""
    rows = sorted(standards, key=lambda row: row["x"])

    def draw(figure: Any) -> None:
        axes = figure.subplots()
        for axis, offset, colour in (("x", -0.18, "C0"), ("y", 0.18, "C1")):
            places = [at + offset for at in range(len(rows))]
            heights = [row[f"deviation_{axis}"] for row in rows]
            axes.bar(places, heights, 0.36, color=colour, label=f"Δ{axis}/u({axis})")
        axes.axhline(0, color="0.3")
        for side in (-limit, limit):
            axes.axhline(side, color="C3", linestyle="--")
        ticks = range(0, len(rows), 1 + len(rows) // _MOST_TICKS)
        axes.set_xticks(ticks, [str(rows[at]["number"]) for at in ticks])
        axes.set(xlabel=words("plot.order"), ylabel=words("plot.deviation"))
        figure.legend(loc="outside upper center", ncols=2, frameon=False)

    return plot(draw, words, words("plot.deviations", limit=limit), height=2.6)
