"""The reports of `gasref instrument fit`, `instrument check` and `wavenumber-scale`."""

from datetime import date
from itertools import pairwise

from gasref.jobs.ftir.instrument import Fitted
from gasref.records.record import Record, Rows
from gasref.reports.as_typed import column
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
from gasref.reports.ftir.analyser import REPORT_FILE, amount, shape_name, values_of
from gasref.reports.ftir.certify_plots import control_chart
from gasref.reports.words import Words
from gasref.spectroscopy.retrieval import Retrieval

LINE_SHAPE_FILE = "line-shape.json"


def line_shape_files(made: Fitted, language: str) -> dict[str, Document | bytes]:
    """Return what `gasref instrument fit` saves beside its record, by name."""
    report = line_shape_report(made.record, made.retrieval, language)
    return {REPORT_FILE: report, LINE_SHAPE_FILE: made.file.to_bytes()}


def line_shape_report(record: Record, fit: Retrieval, language: str) -> Document:
    """Make the report of an `instrument fit` record. `fit` is that of the first spectrum."""
    words, value = Words("ftir_report", language), values_of(record)
    summary = [
        (words("setup.line_shape"), shape_name(words, record.inputs["instrument"]["apodization"])),
        *(
            (words(key), words.stated(value[key], dict(record.results[key])["u"]))
            for key in ("stretch", "asymmetry")
        ),
        (words("stability.initial"), amount(words, value["initial"])),
    ]
    note = Paragraph(words("line_shape.note"), small=True)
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
    return analyser.document(record, words, "line_shape", rest, [Fields(summary), note])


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
    """Make the report of an `instrument check` record, in "en" or "ru"."""
    words, value, check = (
        Words("ftir_report", language),
        values_of(record),
        record.tables["check"][0],
    )
    numbers = {key: value[key] for key in ("stable_limit", "refit_limit")}
    detail = words("stability.detail", drift=words.number(check["drift"], "%", places=3), **numbers)
    summary = [(words(f"stability.{k}"), amount(words, value[k])) for k in ("initial", "control")]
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
    return analyser.document(record, words, "stability", rest, first, date=check["date"])


def _control_chart(record: Record, words: Words) -> Figure:
    rows, value = record.tables["history"], values_of(record)
    limits = value["stable_limit"], value["refit_limit"]
    return control_chart(
        words,
        dates=[date.fromisoformat(row["date"]) for row in rows],
        drifts=[row["drift"] for row in rows],
        limits=[(each, f"±{words.number(each, '%')}") for each in limits],
        refits=[
            date.fromisoformat(row["date"])
            for before, row in pairwise(rows)
            if row["line_shape"] != before["line_shape"]
        ],
    )


def scale_report(record: Record, language: str) -> Document:
    """Make the report of a `wavenumber-scale` record, in "en" or "ru"."""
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
    bands = record.tables["bands"]
    references = column((band["reference"] for band in bands), words)
    rows = [
        [
            reference,
            words.number(band["found"], places=2),
            words.stated(band["deviation"], 2 * band["u"]),
            words.number(band["step"], digits=3),
        ]
        for band, reference in zip(bands, references, strict=True)
    ]
    headers = [words(f"scale.{key}") for key in ("reference", "found", "deviation", "step")]
    rest: list[Block] = [
        Heading(words("scale.heading")),
        Table(headers, rows, range(4), words("scale.caption")),
        Paragraph(words("scale.note"), small=True),
    ]
    return analyser.document(record, words, "scale", rest, first)
