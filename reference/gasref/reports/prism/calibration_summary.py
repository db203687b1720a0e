"""What `gasref calibrate` prints."""

from collections.abc import Sequence
from typing import Any

from gasref.jobs.prism.calibrate import Calibrated
from gasref.messages import Digits, Wording
from gasref.procedures.prism.calibration import COVERAGE_PROBABILITY
from gasref.procedures.prism.methods import Score
from gasref.quantities.notation import WithUnit
from gasref.records import Record
from gasref.reports.document import Block, Heading, Paragraph, Strong, Table
from gasref.reports.prism.calibration import places
from gasref.reports.words import Words


def summary(outcome: Calibrated, wording: Wording) -> list[Block]:
    record, words = outcome.record, Words("prism_summary", wording)
    title = words(
        "fit.title",
        method=outcome.calibration.method.label,
        count=record.tables["fit"][0]["points"],
        residual=Digits(record.results["residual_rms"].value, ".2g"),
    )
    return [
        Paragraph(Strong(title)),
        Paragraph("; ".join(_constant(row, words) for row in record.tables["constants"])),
        *_comparison(outcome.scores, words),
        *_table(record, words),
        *_errors(record, words),
        Paragraph(""),
    ]


def _constant(row: dict[str, Any], words: Words) -> str:
    name = words.get(f"constant.{row['symbol']}", row["symbol"])
    return f"{name} = {words.of(WithUnit(row['value'], row['unit'], '.7g'))}"


def _comparison(scores: Sequence[Score], words: Words) -> list[Block]:
    def cells(score: Score) -> list[str]:
        if score.cause:
            return ["", "", "", "", words.of(score.cause)]
        errors = score.relative_rms, score.rms, score.largest
        return [*(words.digits(each, ".3g") for each in errors), str(score.largest_row), ""]

    keys = "method", "relative_rms", "rms", "largest", "row"
    headers = [*(words(f"comparison.{key}") for key in keys), ""]
    rows = [[score.method.label, *cells(score)] for score in scores]
    table = Table(headers, rows, numbers=range(1, 5), caption=words("comparison.heading"))
    return [table] if scores else []


def _table(record: Record, words: Words) -> list[Block]:
    def cells(row: dict[str, Any]) -> list[str]:
        values, style = (row["wavenumber"], row["u"], row["difference"]), f".{places(row['u'])}f"
        marks = [words(key) for key in ("extrapolated", "difference_extrapolated") if row[key]]
        return [
            words.digits(row["reading"], ".10g"),
            *("" if each is None else words.digits(each, style) for each in values),
            marks[0] if marks else "",
        ]

    factor = Digits(record.results["coverage_factor"].value, ".2f")
    headers = [words("reading"), words("table.wavenumber"), "u", words("table.difference"), ""]
    control = record.tables["control_point"][0]
    line, reading = Digits(control["wavenumber"]), Digits(control["reading"], ".6g")
    return [
        Heading(words("table.heading", level=COVERAGE_PROBABILITY, factor=factor)),
        Table(headers, [cells(row) for row in record.tables["calibration"]], numbers=range(4)),
        Paragraph(words("table.control", line=line, reading=reading)),
    ]


def _errors(record: Record, words: Words) -> list[Block]:
    values: dict[str, Any] = {name: each.value for name, each in record.results.items()}
    names = "instrument", "line", "table", "total"
    terms = {name: Digits(values[f"{name}_error"], ".2g") for name in names}
    return [
        Heading(words("errors.heading")),
        Paragraph(words("errors.sum", **terms)),
        Paragraph(words("errors.relative", total=Digits(values["relative_total_error"], ".2g"))),
        Paragraph(words("errors.met" if values["margin"] > 0 else "errors.not_met")),
    ]
