"""The sections that the reports of the certification procedure share."""

from dataclasses import replace
from typing import Any

from gasref.messages import Message
from gasref.quantities import notation
from gasref.records.record import Record
from gasref.reports import blocks
from gasref.reports.amounts import customary_unit
from gasref.reports.document import (
    Block,
    Code,
    Document,
    Fields,
    Figure,
    Heading,
    Paragraph,
    Signatures,
    Table,
    Text,
)
from gasref.reports.ftir.fit_plots import fit_figure
from gasref.reports.words import Words
from gasref.spectroscopy.retrieval import Retrieval

REPORT_FILE = "report.pdf"
_SHOWN_IN = {"temperature": (1, "K"), "pressure": (1e-3, "kPa"), "path": (1, "cm")}


def values_of(record: Record) -> dict[str, Any]:
    return {name: result.value for name, result in record.results.items()}


def amount(words: Words, mole_fraction: float, digits: int | None = 5) -> str:
    scale, unit = customary_unit(mole_fraction)
    return words.number(mole_fraction * scale, unit, digits=digits)


def shape_name(words: Words, apodization: str) -> str:
    return words.get(f"shape.{apodization}", apodization)


def fit(retrieval: Retrieval, words: Words) -> Figure:
    """Without the retrieval's own value, which could be taken for the result."""
    picture = fit_figure(replace(retrieval, mole_fractions={}), words.language)
    return Figure(picture.image, words("spectra.fit"))


def document(
    record: Record, words: Words, name: str, first: list[Block], rest: list[Block]
) -> Document:
    """The result, its warnings and the signatures come first, and what it rests on after them."""
    content = [
        *first,
        Paragraph(words("unofficial"), small=True),
        *blocks.warnings(record, words),
        Signatures([words("operator"), words("checker")]),
        *rest,
        *blocks.input_files(record, words),
        *blocks.identification(record, words),
    ]
    title, subtitle = words(f"{name}.title"), words("subtitle")
    return Document(title, words.language, record.software, content, subtitle)


def setup(record: Record, words: Words) -> list[Block]:
    inputs = record.inputs
    shape, lines = inputs["instrument"], inputs["lines"]
    low, high = inputs["window"]["value"]
    described = [shape_name(words, shape["apodization"])]
    if shape["max_opd"]:
        described.append(f"L = {words.number(shape['max_opd'], 'cm', digits=4)}")
    if (shape["stretch"], shape["asymmetry"]) != (1, 0):
        described += [
            f"{words(key).lower()} {words.number(shape[key], places=4)}"
            for key in ("stretch", "asymmetry")
        ]
    rows: list[tuple[str, Text]] = [
        (words("setup.gas"), notation.formula(inputs["gas"])),
        (words("mixture.balance"), balance(record, words)),
        (words("setup.instrument"), shape["name"]),
        (words("setup.line_shape"), "; ".join(described)),
        (words("setup.window"), f"{words.number(low)}–{words.number(high, '1/cm')}"),
        *(
            (words(f"input.{n}"), words.stated(inputs[n]["value"] * k, inputs[n]["u"] * k, unit))
            for n, (k, unit) in _SHOWN_IN.items()
        ),
        (words("setup.built_in" if lines["built_in"] else "setup.lines"), Code(lines["digest"])),
    ]
    return [
        Heading(words("setup.heading")),
        Fields([row for row in rows if row[1]]),
        Paragraph(words("setup.note"), True),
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


def spectra(record: Record, words: Words) -> Table:
    rows = [
        [
            row["file"],
            amount(words, row["mole_fraction"]),
            words.number(row["residual_rms"], digits=2),
            f"{row['points'] - row['masked']} / {row['points']}",
        ]
        for row in record.tables["spectra"]
    ]
    headers = [words(f"spectra.{key}") for key in ("file", "measured", "residual", "points")]
    printed = "method" not in record.inputs["fit"]
    caption = words("spectra.caption" if printed else "spectra.caption_nonlinear")
    return Table(headers, rows, numbers=range(1, 4), caption=caption)
