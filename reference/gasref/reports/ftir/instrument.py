"""The reports of `gasref instrument fit`, `instrument check` and `wavenumber-scale`."""

from datetime import date
from itertools import pairwise
from typing import TYPE_CHECKING

from gasref.records.record import Record, Rows
from gasref.reports.document import (
    Block,
    Document,
    Fields,
    Figure,
    Heading,
    Paragraph,
    Table,
    VerdictBox,
)
from gasref.reports.ftir import analyser
from gasref.reports.ftir.analyser import amount, shape_name, values_of
from gasref.reports.plots import plot
from gasref.reports.words import Words
from gasref.spectroscopy.retrieval import Retrieval

if TYPE_CHECKING:
    import matplotlib.figure

_MOST_DATES = 7


def line_shape_report(record: Record, fit: Retrieval, language: str) -> Document:
    words, value = Words("ftir_report", language), values_of(record)
    summary = [
        (words("setup.line_shape"), shape_name(words, record.inputs["instrument"]["apodization"])),
        *(
            (words(key), words.stated(value[key], dict(record.results[key])["u"]))
            for key in ("stretch", "asymmetry")
        ),
        (words("stability.initial"), amount(words, value["initial"])),
    ]
    methods, shapes = record.tables["methods"], record.tables["shapes"]
    rest: list[Block] = [
        *analyser.setup(record, words),
        Heading(words("line_shape.heading")),
        _minima(
            methods, [words(f"line_shape.{row['method']}") for row in methods], "method", words
        ),
        _minima(shapes, [shape_name(words, row["apodization"]) for row in shapes], "shape", words),
        analyser.fit(fit, words),
        analyser.spectra(record, words),
    ]
    return analyser.document(record, words, "line_shape", [Fields(summary)], rest)


def _minima(rows: Rows, names: list[str], by: str, words: Words) -> Table:
    lines = [
        [
            name,
            words.number(row["stretch"], places=5),
            words.number(row["asymmetry"], places=5),
            words.number(row["sum_of_squares"], digits=5),
        ]
        for name, row in zip(names, rows, strict=True)
    ]
    headers = [words(f"line_shape.{by}"), words("stretch"), words("asymmetry"), "S"]
    return Table(headers, lines, range(1, 4), words(f"line_shape.by_{by}"))


def stability_report(record: Record, language: str) -> Document:
    words, value, check = (
        Words("ftir_report", language),
        values_of(record),
        record.tables["check"][0],
    )
    numbers = {key: value[key] for key in ("stable_limit", "refit_limit")}
    detail = words("stability.detail", drift=words.number(check["drift"], "%", places=3), **numbers)
    summary = [
        (words("stability.date"), words.date(check["date"])),
        *((words(f"stability.{key}"), amount(words, value[key])) for key in ("initial", "control")),
    ]
    history = [
        [
            words.date(row["date"]),
            amount(words, row["initial"]),
            amount(words, row["control"]),
            words.number(row["drift"], places=3),
            words(f"outcome.{row['outcome']}"),
        ]
        for row in record.tables["history"]
    ]
    headers = [words(f"stability.{k}") for k in ("date", "initial", "control", "drift", "outcome")]
    first: list[Block] = [
        Fields(summary),
        VerdictBox(record.verdict, words(f"outcome.{check['outcome']}"), detail),
    ]
    rest: list[Block] = [
        *analyser.setup(record, words),
        analyser.spectra(record, words),
        Heading(words("stability.heading")),
        _control_chart(record, words),
        Table(headers, history, range(1, 4), words("stability.history")),
    ]
    return analyser.document(record, words, "stability", first, rest)


def _control_chart(record: Record, words: Words) -> Figure:
    rows, value = record.tables["history"], values_of(record)
    days = [date.fromisoformat(row["date"]).toordinal() for row in rows]
    refits = [
        day
        for day, (before, row) in zip(days[1:], pairwise(rows), strict=True)
        if row["line_shape"] != before["line_shape"]
    ]

    def draw(canvas: "matplotlib.figure.Figure") -> None:
        axes = canvas.subplots()
        axes.axhline(0, color="0.7")
        for key, colour, style in (("stable", "tab:orange", "--"), ("refit", "tab:red", "-")):
            limit = value[f"{key}_limit"]
            axes.axhline(limit, color=colour, linestyle=style, label=f"±{words.number(limit, '%')}")
            axes.axhline(-limit, color=colour, linestyle=style)
        for at, day in enumerate(refits):
            axes.axvline(
                day, color="0.4", linestyle=":", label="" if at else words("stability.new")
            )
        axes.plot(days, [row["drift"] for row in rows], "o-", color="0.15", markersize=4)
        step = (days[-1] - days[0]) // _MOST_DATES + 1
        ticks = range(days[0], days[-1] + 1, step)
        axes.set_xticks(ticks, [words.date(date.fromordinal(each)) for each in ticks])
        axes.set(xlim=(days[0] - step / 2, days[-1] + step / 2), ylabel=words("stability.drift"))
        canvas.legend(loc="outside lower center", ncols=3, frameon=False)

    return plot(draw, words, words("stability.chart"), height=2.6)


def scale_report(record: Record, language: str) -> Document:
    words, options = Words("ftir_report", language), record.options
    worst = dict(record.results["largest_deviation"])
    source = "certificate" if options["certificate"] else "built_in"
    summary = [
        (words("scale.method"), words(f"scale.{options['method']}")),
        (words("scale.source"), words(f"scale.{source}")),
        (words("scale.largest"), words.stated(worst["value"], 2 * worst["u"], "1/cm")),
    ]
    first: list[Block] = [Fields(summary)]
    if limit := values_of(record).get("limit"):
        detail = words("scale.rule", limit=words.number(limit, "1/cm"))
        first.append(VerdictBox(record.verdict, words(f"scale.{record.verdict or 'open'}"), detail))
    rows = [
        [
            words.number(band["reference"]),
            words.number(band["found"], places=2),
            words.stated(band["deviation"], 2 * band["u"]),
            words.number(band["step"], digits=3),
        ]
        for band in record.tables["bands"]
    ]
    headers = [words(f"scale.{key}") for key in ("reference", "found", "deviation", "step")]
    rest: list[Block] = [
        Heading(words("scale.heading")),
        Table(headers, rows, range(4), words("scale.caption")),
        Paragraph(words("scale.note"), small=True),
    ]
    return analyser.document(record, words, "scale", first, rest)
