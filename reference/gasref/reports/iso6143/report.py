"""The report and the terminal summary of `gasref iso6143`."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from gasref.jobs.iso6143.calibrate import Calibrated
from gasref.messages import Translated, Wording
from gasref.procedures.iso6143.calibration import LARGEST_GAMMA, function_name
from gasref.quantities import Q, notation
from gasref.records import Record
from gasref.reports import blocks, conformity
from gasref.reports.as_typed import column
from gasref.reports.document import (
    Block,
    Document,
    Heading,
    Paragraph,
    Strong,
    Table,
    Text,
    VerdictBox,
    with_superscripts,
)
from gasref.reports.frame import framed, traceability, with_instrument
from gasref.reports.iso6143.plots import curve_plot, deviation_plot
from gasref.reports.words import Words

REPORT_FILE = "report.pdf"
_FORMULAS = {
    "linear": "x = b₀ + b₁·y",
    "quadratic": "x = b₀ + b₁·y + b₂·y²",
    "cubic": "x = b₀ + b₁·y + b₂·y² + b₃·y³",
    "power": "x = b₀ + b₁·y^(1 + b₂)",
    "exponential": "x = b₀ + b₁·exp(b₂·y)",
}
_SUBSCRIPTS = str.maketrans("0123", "₀₁₂₃")
# More pairs of samples than this are left to the record.
_MOST_PAIRS = 45


def files(made: Calibrated, language: str) -> dict[str, Document]:
    """Return what the command saves beside its record, by name."""
    return {REPORT_FILE: report(made, language)}


def summary(record: Record, wording: Wording) -> list[Block]:
    """Return the verdicts, the samples, the coefficients and the comparison of the functions."""
    words = Words("iso6143_report", wording)
    return [
        *_results(record, words),
        *_coefficients(record, words),
        _functions(record, words),
        Paragraph(words("second_hand")),
    ]


def report(made: Calibrated, language: str) -> Document:
    """Make the report, in "en" or "ru"."""
    record, words = made.record, Words("iso6143_report", language)
    inputs, scale = record.inputs, _scale(made.record)
    rows = record.tables["standards"]
    responses = np.linspace(min(row["y"] for row in rows), max(row["y"] for row in rows), 200)
    body = [
        Heading(words("standards.heading")),
        _standards(record, words),
        deviation_plot(words, rows, LARGEST_GAMMA),
        Heading(words("function.heading")),
        *_coefficients(record, words, typeset=True),
        _functions(record, words),
        curve_plot(
            words,
            curve=(responses, made.fit.curve_at(responses)),
            standards=[(row["y"], row["x"] * scale) for row in rows],
            samples=[(row["y"], row["x"] * scale) for row in record.tables["samples"]],
            labels=(_response_header("y", record), words.headed("x", inputs["unit"])),
        ),
        *_covariances(record, words),
        *blocks.warnings(record, words),
        Heading(words("letterhead.conclusion")),
        *_results(record, words),
    ]
    notes = [Paragraph(words("second_hand")), *conformity.source_of_rule(record, words)]
    return framed(
        record,
        words,
        words("title"),
        body,
        signers={"operator": words("operator"), "checker": words("checker")},
        heading=with_instrument(record, inputs["instrument"]),
        particulars=[(words("gas"), notation.formula(inputs["gas"]))],
        subtitle=words("subtitle"),
        appendix=traceability(record, words, notes),
    )


def _scale(record: Record) -> float:
    """The factor from mol/mol to the job's unit."""
    return float(Q(Q(1, "mol/mol"), record.inputs["unit"]).magnitude)


def _response_header(symbol: str, record: Record) -> str:
    """A response's unit is the user's own text, which gasref need not know."""
    return ", ".join(filter(None, (symbol, record.inputs["response_unit"])))


def _results(record: Record, words: Words) -> list[Block]:
    function, unit, scale = record.inputs["function"], record.inputs["unit"], _scale(record)
    row = next(each for each in record.tables["functions"] if each["function"] == function)
    outcome = "pass" if row["admissible"] else "none" if record.inputs["chosen"] else "fail"
    detail = words(
        "fit.detail",
        function=function_name(function),
        gamma=words.number(row["gamma"], places=3),
        limit=LARGEST_GAMMA,
        S=words.number(row["S"], places=3),
        freedom=row["degrees_of_freedom"],
    )
    title = words(f"fit.{outcome}", function=function_name(function))
    control = record.tables["control"]
    usable = row["admissible"] and all(each["passed"] for each in control)
    return [
        VerdictBox("pass" if row["admissible"] else "fail", title, detail),
        *conformity.control(record, words, scale, unit),
        *_samples(record, words, usable=usable),
        *conformity.decision(record, words, scale, unit),
    ]


def _samples(record: Record, words: Words, *, usable: bool) -> list[Block]:
    unit, scale, rows = record.inputs["unit"], _scale(record), record.tables["samples"]
    if not rows:
        return []
    headers = [
        words("samples.name"),
        _response_header("y ± u", record),
        "x ± U",
        words.headed("u(x)", unit),
    ]
    lines: list[list[Text]] = [
        [
            row["name"],
            words.stated(row["y"], row["u_y"]),
            Strong(words.stated(row["x"] * scale, row["U"] * scale, unit), failed=not usable),
            words.number(row["u"] * scale, digits=3),
        ]
        for row in rows
    ]
    if record.inputs["mass_concentration"]:
        headers.append("ρ ± U")
        for line, row in zip(lines, rows, strict=True):
            mass = row["mass_concentration"], row["u_mass_concentration"]
            line.append(conformity.mass_concentration(*mass, words))
    return [
        Table(headers, lines, range(1, len(headers)), words("samples.caption")),
        *([] if usable else [Paragraph(Strong(words("samples.unusable"), failed=True))]),
        *conformity.reference_conditions(record, words),
    ]


def _coefficients(record: Record, words: Words, *, typeset: bool = False) -> list[Block]:
    inputs, rows = record.inputs, record.tables["coefficients"]
    covariance = {
        frozenset((each["first"], each["second"])): each["covariance"]
        for each in record.tables["coefficient_covariance"]
    }
    names = [row["name"].translate(_SUBSCRIPTS) for row in rows]
    lines = [
        [
            name,
            words.number(row["value"], digits=8),
            words.number(row["u"], digits=5),
            *(
                words.number(covariance[frozenset((row["name"], x["name"]))], digits=4)
                for x in rows
            ),
        ]
        for name, row in zip(names, rows, strict=True)
    ]
    headers = ["b", words("function.value"), "u(b)", *(f"cov(b, {name})" for name in names)]
    formula = _FORMULAS[inputs["function"]]
    text = [
        words("function.formula", formula=formula, unit=words.unit(inputs["unit"])),
        words(f"convention.{inputs['convention']}"),
        *([words(f"weights.{inputs['weights']}")] if record.tables["standard_covariance"] else []),
    ]
    return [
        Paragraph(with_superscripts(" ".join(text)) if typeset else " ".join(text)),
        Table(headers, lines, range(1, len(headers)), words("function.caption")),
    ]


def _functions(record: Record, words: Words) -> Table:
    lines = [
        [
            words.of(function_name(row["function"])),
            *(
                "—" if row[key] is None else words.number(row[key], places=3)
                for key in ("S", "gamma")
            ),
            _outcome(row, record, words),
        ]
        for row in record.tables["functions"]
    ]
    headers = [words("functions.function"), "S", "Γ", words("functions.outcome")]
    return Table(headers, lines, (1, 2), words("functions.caption"))


def _outcome(row: Mapping[str, Any], record: Record, words: Words) -> str:
    if row["problem"]:
        return words.of(Translated(row["problem"], row["problem_ru"]))
    if row["admissible"]:
        used = row["function"] == record.inputs["function"]
        return words("functions.used" if used else "functions.admissible")
    if not row["monotonic"]:
        return words("functions.not_monotonic")
    return words("functions.rejected", number=row["spoiler"])


def _standards(record: Record, words: Words) -> Table:
    scale = _scale(record)

    def deviation(value: float) -> Text:
        text = words.number(value, places=2)
        return Strong(text, failed=True) if abs(value) > LARGEST_GAMMA else text

    rows = record.tables["standards"]
    contents = column((row["x"] * scale for row in rows), words)
    spreads = column((row["u_x"] * scale for row in rows), words, digits=3)
    responses = column((row["y"] for row in rows), words)
    lines: list[list[Text]] = [
        [
            ": ".join(filter(None, (str(row["number"]), row["name"]))),
            x,
            u_x,
            y,
            words.number(row["u_y"], digits=3),
            deviation(row["deviation_x"]),
            deviation(row["deviation_y"]),
        ]
        for row, x, u_x, y in zip(rows, contents, spreads, responses, strict=True)
    ]
    headers = [
        words("standards.name"),
        *(words.headed(symbol, record.inputs["unit"]) for symbol in ("x", "u(x)")),
        *(_response_header(symbol, record) for symbol in ("y", "u(y)")),
        "Δx/u(x)",
        "Δy/u(y)",
    ]
    return Table(headers, lines, range(1, 7), words("standards.caption"))


def _covariances(record: Record, words: Words) -> list[Block]:
    squared, tables = _scale(record) ** 2, record.tables
    of_standards = [
        [
            f"cov({row['axis']}{row['first']}, {row['axis']}{row['second']})",
            words.number(row["covariance"] * (squared if row["axis"] == "x" else 1), digits=4),
        ]
        for row in tables["standard_covariance"]
    ]
    of_samples = []
    for row in tables["sample_covariance"]:
        pair = [tables["samples"][row[key] - 1] for key in ("first", "second")]
        of_samples.append(
            [
                "; ".join(each["name"] for each in pair),
                words.number(row["covariance"] * squared, digits=4),
                words.number(row["covariance"] / math.prod(each["u"] for each in pair), places=3),
            ]
        )
    headers = [words(f"covariance.{key}") for key in ("pair", "value", "correlation")]
    unit = words.unit(record.inputs["unit"])
    content: list[Block] = []
    if of_standards:
        content.append(
            Table(headers[:2], of_standards, [1], words("covariance.standards", unit=unit))
        )
    if len(of_samples) > _MOST_PAIRS:
        content.append(Paragraph(words("covariance.in_record")))
    elif of_samples:
        content.append(Table(headers, of_samples, (1, 2), words("covariance.samples", unit=unit)))
    return [Heading(words("covariance.heading")), *content] if content else []
