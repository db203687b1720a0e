"""What `gasref instrument` and `gasref wavenumber-scale` print."""

from gasref.messages import Digits, Wording
from gasref.quantities.rounding import stated_numbers
from gasref.records import Record
from gasref.records.record import Rows
from gasref.reports.amounts import stated_amount
from gasref.reports.document import Block, Paragraph, Strong, Table, VerdictBox
from gasref.reports.ftir.analyser import values_of
from gasref.reports.words import Words

_LATEST_CHECKS = 10


def line_shape_summary(record: Record, wording: Wording) -> list[Block]:
    """Return the fitted line shape, and the minimum of each search and of each shape."""
    words, results = Words("instrument_summary", wording), record.results
    stated = {
        name: Digits(stated_numbers(results[name].value, results[name].u))
        for name in ("stretch", "asymmetry")
    }
    title = words("fit.title", shape=record.inputs["instrument"]["apodization"], **stated)
    methods, shapes = record.tables["methods"], record.tables["shapes"]
    content: list[Block] = [
        Paragraph(Strong(title)),
        Paragraph(words("fit.initial", amount=stated_amount(results["initial"]))),
        _minima("fit.methods", methods, [words(f"search.{r['method']}") for r in methods], words),
    ]
    if len(shapes) > 1:
        content.append(_minima("fit.shapes", shapes, [r["apodization"] for r in shapes], words))
    return [*content, Paragraph("")]


def _minima(caption: str, rows: Rows, names: list[str], words: Words) -> Table:
    lines = [
        [
            name,
            words.digits(row["stretch"], ".5f"),
            words.digits(row["asymmetry"], ".5f"),
            words.digits(row["sum_of_squares"], ".6g"),
        ]
        for name, row in zip(names, rows, strict=True)
    ]
    headers = ["", *_headers(words, "stretch", "asymmetry", "sum_of_squares")]
    return Table(headers, lines, range(1, 4), words(caption))


def stability_summary(record: Record, wording: Wording) -> list[Block]:
    """Return the drift, what to do about it, and the latest checks."""
    words, value = Words("instrument_summary", wording), values_of(record)
    check, history = record.tables["check"][0], record.tables["history"]
    advice = words(f"advice.{check['outcome']}")
    detail = words(
        "check.control",
        amount=stated_amount(record.results["control"]),
        stable=Digits(value["stable_limit"]),
        refit=Digits(value["refit_limit"]),
    )
    text = words("check.drift", drift=Digits(check["drift"], "+z.3f"), advice=advice)
    content: list[Block] = [VerdictBox(record.verdict, text, detail)]
    if len(history) > 1:
        rows = [
            [
                words.date(row["date"]),
                words.digits(row["drift"], "+z.3f"),
                words(f"outcome.{row['outcome']}"),
            ]
            for row in history[-_LATEST_CHECKS:]
        ]
        caption = words("check.latest", count=len(history))
        content.append(Table(_headers(words, "date", "drift", "outcome"), rows, [1], caption))
    return [*content, Paragraph("")]


def scale_summary(record: Record, wording: Wording) -> list[Block]:
    """Return the deviation of each band, and the verdict if a limit was given."""
    words, worst = Words("instrument_summary", wording), record.results["largest_deviation"]
    title = words(
        "scale.title",
        method=words(f"position.{record.options['method']}"),
        deviation=Digits(stated_numbers(worst.value, 2 * worst.u)),
    )
    rows = [
        [
            words.digits(band["reference"], ".7g"),
            words.digits(band["found"], ".2f"),
            words.digits(stated_numbers(band["deviation"], 2 * band["u"])),
            words.digits(band["step"], ".3g"),
        ]
        for band in record.tables["bands"]
    ]
    headers = _headers(words, "reference", "found", "deviation", "step")
    content: list[Block] = [Paragraph(Strong(title)), Table(headers, rows, range(4))]
    if limit := record.results.get("limit"):
        verdict = words(f"verdict.{record.verdict}" if record.verdict else "scale.undecided")
        text = words("scale.limit", limit=Digits(limit.value), verdict=verdict)
        content.append(VerdictBox(record.verdict, text))
    return content


def _headers(words: Words, *keys: str) -> list[str]:
    return [words(f"column.{key}") for key in keys]
