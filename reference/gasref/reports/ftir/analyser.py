"""The sections that the reports of the certification procedure share."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from gasref.messages import Message
from gasref.quantities import notation
from gasref.records.record import Record
from gasref.reports import blocks
from gasref.reports.amounts import customary_unit
from gasref.reports.as_typed import as_typed
from gasref.reports.document import (
    Block,
    Code,
    Document,
    Fields,
    Figure,
    Heading,
    Paragraph,
    Table,
    Text,
)
from gasref.reports.frame import Rows, framed, traceability, with_instrument
from gasref.reports.ftir.fit_plots import fit_figure
from gasref.reports.words import Words
from gasref.spectroscopy.retrieval import Retrieval

# The factor from mol/mol, and the unit.
Scaled = tuple[float, str]

REPORT_FILE = "report.pdf"
CONDITIONS = ("temperature", "pressure", "path")


def values_of(record: Record) -> dict[str, Any]:
    return {name: result.value for name, result in record.results.items()}


def amount(
    words: Words, mole_fraction: float, digits: int | None = 5, shown_in: Scaled | None = None
) -> str:
    scale, unit = shown_in or customary_unit(mole_fraction)
    return words.number(mole_fraction * scale, unit, digits=digits)


def shape_name(words: Words, apodization: str) -> str:
    return words.get(f"shape.{apodization}", apodization)


def fit(retrieval: Retrieval, words: Words) -> Figure:
    """Without the retrieval's own value, which could be taken for the result."""
    picture = fit_figure(replace(retrieval, mole_fractions={}), words.language)
    return Figure(picture.image, words("spectra.fit"), width=0.78)


def document(
    record: Record,
    words: Words,
    name: str,
    body: Sequence[Block],
    conclusion: Sequence[Block],
    *,
    particulars: Rows = (),
    date: str | None = None,
    notes: Sequence[Block] = (),
    short: bool = False,
) -> Document:
    """The data come first, and then the warnings, the `conclusion` and the signatures."""
    closing = words("letterhead.conclusion" if record.verdict else "letterhead.result")
    content = [
        *body,
        *blocks.warnings(record, words),
        Heading(closing),
        *conclusion,
        Paragraph(words("unofficial"), small=True),
    ]
    heading = with_instrument(record, record.inputs.get("instrument", {}).get("name"))
    # The wavenumber scale has no equation of the article.
    cited: list[Block] = [] if name == "scale" else [Paragraph(words("cited"))]
    return framed(
        record,
        words,
        words(f"{name}.title"),
        content,
        signers={"operator": words("operator"), "checker": words("checker")},
        heading=heading | ({"date": date} if date else {}),
        particulars=particulars,
        subtitle=words("subtitle"),
        appendix=traceability(record, words, [*cited, *notes, *_lines(record, words)]),
        short=short,
    )


def _lines(record: Record, words: Words) -> list[Block]:
    if not (lines := record.inputs.get("lines")):
        return []
    name = words("setup.built_in" if lines["built_in"] else "setup.lines")
    return [Fields([(name, Code(lines["digest"]))])]


def setup(record: Record, words: Words, *, short: bool = False) -> list[Block]:
    inputs = record.inputs
    shape = inputs["instrument"]
    low, high = inputs["window"]["value"]
    described = [shape_name(words, shape["apodization"])]
    if shape["max_opd"]:
        length = float(f"{shape['max_opd']:.6g}")
        described.append(f"L = {words.number(length, 'cm')}")
    if (shape["stretch"], shape["asymmetry"]) != (1, 0):
        described += [
            f"{words(key).lower()} {words.number(shape[key], places=4)}"
            for key in ("stretch", "asymmetry")
        ]
    rows: list[tuple[str, Text]] = [
        (words("setup.gas"), notation.formula(inputs["gas"])),
        (words("mixture.balance"), balance(record, words)),
        (words("setup.line_shape"), "" if short else "; ".join(described)),
        (words("setup.window"), f"{words.number(low)}–{words.number(high, '1/cm')}"),
        *((words(f"input.{name}"), as_typed(inputs[name]["typed"], words)) for name in CONDITIONS),
    ]
    uncertain = any(inputs[name]["u"] for name in CONDITIONS)
    return [
        Heading(words("setup.heading")),
        Fields([row for row in rows if row[1]]),
        *([Paragraph(words("setup.note"), small=True)] if uncertain else []),
    ]


def balance(record: Record, words: Words) -> str:
    """Only a formula has subscripts, and not the digits of a share."""
    air = words.of(Message("balance.calibration.air"))
    parts = (each.rpartition(" ") for each in record.inputs.get("balance", "").split(" + "))
    return " + ".join(
        (share.replace(".", ",") if words.language == "ru" else share)
        + space
        + (air if gas == "air" else notation.formula(gas))
        for share, space, gas in parts
    )


def spectra(record: Record, words: Words, shown_in: Scaled | None = None) -> Table:
    rows = [
        [
            row["file"],
            amount(words, row["mole_fraction"], shown_in=shown_in),
            words.number(row["residual_rms"], digits=2),
            f"{row['points'] - row['masked']} / {row['points']}",
        ]
        for row in record.tables["spectra"]
    ]
    headers = [words(f"spectra.{key}") for key in ("file", "measured", "residual", "points")]
    printed = "method" not in record.inputs["fit"]
    caption = words("spectra.caption" if printed else "spectra.caption_nonlinear")
    return Table(headers, rows, numbers=range(1, 4), caption=caption)
