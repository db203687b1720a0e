"""The report of a prism calibration."""

from typing import Any

from gasref.procedures.prism.calibration import COVERAGE_PROBABILITY, Calibration
from gasref.quantities import notation
from gasref.quantities.rounding import last_place
from gasref.records import Record
from gasref.reports import blocks
from gasref.reports.as_typed import column
from gasref.reports.document import (
    Block,
    Document,
    Fields,
    Heading,
    Paragraph,
    Strong,
    Table,
    Text,
    with_subscripts,
)
from gasref.reports.frame import Rows, framed, with_instrument
from gasref.reports.prism.calibration_plots import overview, working_graphs
from gasref.reports.words import Words

_PER_CM = "1/cm"
_TERMS = ("instrument_error", "line_error", "table_error", "total_error")
_BUDGET_ROWS = 8


def calibration_report(record: Record, found: Calibration, language: str) -> Document:
    """Make the report of a prism calibration.

    Args:
        record: The record of `calibrate`, from which the numbers come.
        found: The calibration, from which the plots come.
        language: "en" or "ru".

    Returns:
        The document, ready to be rendered.
    """
    words = Words("prism_report", language)
    particulars, outcome = _summary(record, words)
    body = [
        *_points(record, words),
        Heading(words("curve.heading")),
        overview(found, language),
        *working_graphs(found, language),
        _constants(record, words),
        *_comparison(record, words),
        *_table(record, words),
        *_budget(record, words),
        *blocks.warnings(record, words),
        Heading(words("letterhead.result")),
        Fields(outcome),
    ]
    return framed(
        record,
        words,
        words("title"),
        body,
        signers={"operator": words("signed")},
        heading=with_instrument(record, record.options["instrument"]),
        particulars=particulars,
        subtitle=words("subtitle"),
    )


def places(uncertainty: float) -> int:
    """The decimals that give an uncertainty two digits."""
    return min(max(-last_place(max(abs(uncertainty), 1e-9)), 0), 6)


def _value(record: Record, name: str) -> Any:
    return record.results[name].value


def _summary(record: Record, words: Words) -> tuple[Rows, Rows]:
    """Return the lines of the heading, and those of the result."""
    fit, points = record.tables["fit"][0], record.tables["points"]
    low, *_, high = column((row["wavenumber"] for row in points), words)
    method = words(f"method.{fit['method']}")
    if fit["constants"]:
        method += f"; {words(_way(fit))}"
    total = words.number(_value(record, "total_error"), _PER_CM, digits=2)
    relative = words.number(_value(record, "relative_total_error"), "%", digits=2)
    prism = fit["prism"] and words.get(f"prisms.{fit['prism']}", notation.formula(fit["prism"]))
    particulars = [
        (words("summary.prism"), prism),
        (words("summary.temperature"), None),
        (words("summary.method"), method),
    ]
    return particulars, [
        (words("summary.points"), str(fit["points"])),
        (words("summary.range"), f"{low}–{high} {words.unit(_PER_CM)}"),
        (words("summary.error"), Strong(f"{total} ({relative})")),
    ]


def _way(row: dict[str, Any]) -> str:
    return f"way.{row['method']}.{row['constants']}"


def _table(record: Record, words: Words) -> list[Block]:
    table, control = record.tables["calibration"], record.tables["control_point"][0]

    def cell(row: dict[str, Any], key: str, mark: str) -> str:
        if row[key] is None:
            return ""
        return "* " * bool(row[mark]) + words.number(row[key], places=places(row["u"]))

    rows = [
        [
            words.number(row["reading"]),
            cell(row, "wavenumber", "extrapolated"),
            cell(row, "u", "extrapolated"),
            cell(row, "difference", "difference_extrapolated"),
        ]
        for row in table
    ]
    names = (words.headed(words(key), _PER_CM) for key in ("wavenumber", "table.u", "table.step"))
    factor = words.number(_value(record, "coverage_factor"), places=2)
    single = words.number(_value(record, "u_reading"), digits=2)
    marked = any(row["extrapolated"] for row in table)
    line = words.number(control["wavenumber"], _PER_CM)
    return [
        Heading(words("table.heading")),
        Table([words("reading"), *names], rows, numbers=range(4)),
        *([Paragraph(words("table.extrapolated"), small=True)] if marked else []),
        Paragraph(words("table.control", line=line, reading=round(control["reading"], 3))),
        Paragraph(
            words("table.note", level=COVERAGE_PROBABILITY, factor=factor, single=single),
            small=True,
        ),
    ]


def _budget(record: Record, words: Words) -> list[Block]:
    every = record.tables["error_budget"]
    last = len(every) - 1
    shown = [
        every[at] for at in sorted({last * n // _BUDGET_ROWS for n in range(_BUDGET_ROWS + 1)})
    ]

    def cells(row: dict[str, Any]) -> list[str]:
        return [
            *(words.number(row[key], places=places(row[key] or 1)) for key in _TERMS),
            words.number(row["relative_total_error"], digits=2),
            words("budget.met" if row["margin"] > 0 else "budget.not_met"),
        ]

    rows = [
        ["* " * row["extrapolated"] + words.number(row["wavenumber"], places=1), *cells(row)]
        for row in shown
    ]
    rows.append([words("budget.mean"), *cells({k: _value(record, k) for k in record.results})])
    headers = [
        words.headed("ν", _PER_CM),
        *(words.headed(words(f"budget.{key}"), _PER_CM) for key in _TERMS),
        words.headed(words("budget.relative"), "%"),
        words("budget.condition"),
    ]
    measured = record.tables["fit"][0]["deviation_measured"]
    deviation = words.number(_value(record, "mean_deviation"), digits=2)
    source = words("budget.measured" if measured else "budget.estimated", deviation=deviation)
    return [
        Heading(words("budget.heading")),
        Table(headers, rows, numbers=range(6), is_budget=True),
        Paragraph(f"{source} {words('budget.note')}", small=True),
    ]


def _constants(record: Record, words: Words) -> Fields:
    return Fields(
        [
            (
                with_subscripts(words.get(f"constant.{row['symbol']}", row["symbol"])),
                words.number(row["value"], row["unit"]),
            )
            for row in record.tables["constants"]
        ]
    )


def _comparison(record: Record, words: Words) -> list[Block]:
    if not record.tables["comparison"]:
        return []
    rows: list[list[Text]] = []
    for row in record.tables["comparison"]:
        name = f"{row['method']}, {words(_way(row))}" if row["constants"] else row["method"]
        if row["problem"]:
            rows.append([name, words("comparison.inapplicable"), "", "", ""])
        else:
            errors = (words.number(row[k], digits=3) for k in ("relative_rms", "rms", "largest"))
            rows.append([name, *errors, str(row["largest_row"])])
    headers = [
        words("summary.method"),
        words.headed(words("comparison.rms"), "%"),
        words.headed(words("comparison.rms"), _PER_CM),
        words.headed(words("comparison.largest"), _PER_CM),
        words("points.row"),
    ]
    return [
        Heading(words("comparison.heading")),
        Table(headers, rows, numbers=range(1, 5)),
        Paragraph(words("comparison.note"), small=True),
    ]


def _points(record: Record, words: Words) -> list[Block]:
    points = record.tables["points"]
    decimals = places(min(row["u"] for row in record.tables["calibration"]))
    stated = points[0]["u_reading"] is not None
    lines, readings = (column((row[k] for row in points), words) for k in ("wavenumber", "reading"))
    rows = [
        [
            str(row["row"]),
            line,
            words.stated(row["reading"], row["u_reading"]) if stated else reading,
            words.number(row["residual"], places=decimals),
        ]
        for row, line, reading in zip(points, lines, readings, strict=True)
    ]
    headers = [
        words("points.row"),
        words.headed(words("wavenumber"), _PER_CM),
        words("reading"),
        words.headed(words("residual"), _PER_CM),
    ]
    return [Heading(words("points.heading")), Table(headers, rows, numbers=range(4))]
