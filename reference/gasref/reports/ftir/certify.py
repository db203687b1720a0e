"""The reports of `gasref kfactor` and `gasref certify`."""

from typing import Any

from gasref.jobs.ftir.certify import Certification
from gasref.jobs.ftir.kfactor import Calibrated
from gasref.quantities import Q, notation
from gasref.quantities.rounding import last_place
from gasref.quantities.values import as_difference, convert
from gasref.records.record import Record
from gasref.reports import blocks, conformity
from gasref.reports.amounts import customary_unit, typed_scale
from gasref.reports.as_typed import as_typed, typed_unit
from gasref.reports.document import (
    Block,
    Bullets,
    Code,
    Document,
    Fields,
    Figure,
    Heading,
    Paragraph,
    Strong,
    Table,
    Text,
    VerdictBox,
)
from gasref.reports.ftir import analyser
from gasref.reports.ftir.analyser import REPORT_FILE, amount, values_of
from gasref.reports.ftir.certify_plots import factor_plot
from gasref.reports.words import Words
from gasref.spectroscopy.retrieval import Retrieval

FACTOR_FILE = "k-factors.json"
_UNCERTAINTIES = ("u_mean", "u_K", "u_combined", "U_method", "U_budget", "U_table_4")


def factor_files(made: Calibrated, language: str) -> dict[str, Document | bytes]:
    """Return what `gasref kfactor` saves beside its record, by name."""
    return {REPORT_FILE: factor_report(made.record, language), FACTOR_FILE: made.file.to_bytes()}


def mixture_files(
    made: Certification, language: str, *, short: bool = False
) -> dict[str, Document]:
    """Return what `gasref certify` saves beside its record, by name."""
    return {REPORT_FILE: mixture_report(made.record, made.retrieval, language, short=short)}


def factor_report(record: Record, language: str) -> Document:
    """Make the report of a `kfactor` record, in "en" or "ru"."""
    words, value = Words("ftir_report", language), values_of(record)
    tolerance = record.inputs["tolerance"]
    certified = _certified(record, words)
    ends = certified[0], certified[-1]
    summary = [
        (words("factors.saved"), words(f"factor.{record.inputs['factor']}")),
        (words("factors.range"), " – ".join(ends)),
        (words("factors.tolerance"), words("factors.within", **tolerance)),
        (words("factors.K"), words.number(value["K"], places=4)),
        (words("factors.divisor"), words(f"divisor.{record.inputs['divisor']}")),
        *(
            (words(f"factors.{key}"), words.number(value[key], "%", digits=2))
            for key in ("S_K", "u_K", "largest_departure", "interpolation_error")
        ),
    ]
    rest = [
        *analyser.setup(record, words),
        Heading(words("factors.heading")),
        analyser.spectra(record, words),
        *_standards(record, words),
        _factor_plot(record, words),
        *_left_out(record, words),
    ]
    return analyser.document(record, words, "factors", rest, [Fields(summary)])


def mixture_report(
    record: Record, fit: Retrieval, language: str, *, short: bool = False
) -> Document:
    """Make the report of a `certify` record. `fit` is that of the first spectrum.

    A `short` one has the conditions, the traceability and the result, and no working.
    """
    words, inputs = Words("ftir_report", language), record.inputs
    working: list[Block] = []
    if not short:
        working = [
            Heading(words("mixture.measurement")),
            analyser.spectra(record, words, conformity.unit_of_cylinder(record)),
            analyser.fit(fit, words),
            *_uncertainty(record, words),
        ]
    body = [
        *analyser.setup(record, words, short=short),
        *working,
        *_chain(record, words, short=short),
    ]
    notes = conformity.source_of_rule(record, words)
    if digest := inputs["k_factors"].get("record_digest"):
        notes.append(Fields([(words("chain.digest"), Code(digest))]))
    return analyser.document(
        record,
        words,
        "mixture",
        body,
        _result(record, words),
        particulars=[(words("mixture.cylinder"), inputs["mixture"]["cylinder"])],
        notes=notes,
        short=short,
    )


def _stated(record: Record, words: Words) -> str:
    value = values_of(record)
    scale, unit = conformity.unit_of_cylinder(record)
    x = value[f"x_{record.inputs['gas']}"] * scale
    return words.stated(x, x * value["U"] / 100, unit)


def _certified(record: Record, words: Words) -> list[str]:
    """The certified values of the standards. A file of release 1.0.0 has not kept their digits."""
    if typed := record.inputs.get("standards", {}).get("typed"):
        return [conformity.typed_fraction(each, words) for each in typed]
    return [amount(words, row["certified"], None) for row in record.tables["factors"]]


def _result(record: Record, words: Words) -> list[Block]:
    value, mixture = values_of(record), record.inputs["mixture"]
    gas = notation.formula(record.inputs["gas"])
    rows: list[tuple[str, Text]] = [
        (words("mixture.balance"), "" if analyser.balance(record, words) else mixture["balance"]),
        (words("mixture.determinations"), str(len(record.tables["spectra"]))),
        (words("mixture.value", gas=gas), Strong(_stated(record, words))),
        (words("mixture.U"), words.number(value["U"], "%", digits=2)),
        conformity.mass_field(record, words),
    ]
    content: list[Block] = [
        Fields([row for row in rows if row[1]]),
        *conformity.reference_conditions(record, words),
        *conformity.of_cylinder(record, words, *conformity.unit_of_cylinder(record)),
    ]
    for row in record.tables.get("nominal", []):
        verdict = conformity.verdict_of(row["passed"])
        detail = words(
            "mixture.deviation",
            nominal=conformity.typed_fraction(record.inputs["nominal"]["typed"], words),
            deviation=words.number(value["deviation"], "%", places=3),
            limit=words.number(value["deviation_limit"], "%"),
        )
        content.append(VerdictBox(verdict, words(f"mixture.{verdict}"), detail))
    return content


def _uncertainty(record: Record, words: Words) -> list[Block]:
    value = values_of(record)
    scale, unit = conformity.unit_of_cylinder(record)
    summary = [
        [words(f"uncertainty.{key}"), words.number(value[key], digits=2)]
        for key in _UNCERTAINTIES
        if key in value
    ]
    rows = [
        row | {key: row[key] * scale for key in ("sensitivity", "contribution")}
        for row in record.tables["budget"]
    ]
    names = {row["name"]: blocks.input_name(row["name"], record.command, words) for row in rows}
    rows = [_in_typed_unit(row, record) for row in rows]
    typed = {row["name"]: as_typed(row["typed"], words) for row in rows if "typed" in row}
    headers = [words("uncertainty.name"), words("uncertainty.value")]
    content: list[Block] = [
        Heading(words("uncertainty.heading")),
        Table(headers, summary, numbers=[1], caption=words("uncertainty.caption")),
        Paragraph(words("uncertainty.stated")),
        *blocks.budget(
            rows, words, unit, names=names, values=typed, caption=words("uncertainty.budget")
        ),
    ]
    if common := record.tables["common"]:
        parts = ("in_measured", "in_factor", "in_result")
        lines = [
            [names[row["name"]], *(words.number(row[part], places=4) for part in parts)]
            for row in common
        ]
        headers = [words("budget.input"), *(words(f"common.{part}") for part in parts)]
        content += [
            Paragraph(words("common.assumptions")),
            Table(headers, lines, numbers=range(1, 4), caption=words("common.caption")),
        ]
    for check in record.tables.get("monte_carlo", []):
        place = last_place(check["linear_value"] * scale * value["U"] / 100)
        drawn, linear = (
            " – ".join(words.at_place(end * scale, place, unit) for end in check[key])
            for key in ("interval", "linear_interval")
        )
        outcome = {True: "valid", False: "invalid", None: "open"}[check["linear_is_valid"]]
        text = words("monte_carlo.text", draws=check["draws"], drawn=drawn, linear=linear)
        content.append(Paragraph(f"{text} {words(f'monte_carlo.{outcome}')}"))
    return content


def _in_typed_unit(row: dict[str, Any], record: Record) -> dict[str, Any]:
    """Express a condition of the sample or of the calibration in the unit that the job has."""
    name = row["name"].removeprefix("calibration_")
    if name not in analyser.CONDITIONS:
        return row
    given = record.inputs[name]
    unit = typed_unit(given["typed"])
    size = float(convert(as_difference(Q(1, unit)), as_difference(Q(1, row["unit"])).units).m)
    value = float(convert(Q(row["value"], row["unit"]), unit).m)
    row = row | {"value": value, "u": row["u"] / size, "sensitivity": row["sensitivity"] * size}
    is_typed = name == row["name"] and given["u"]
    return row | {"unit": unit} | ({"typed": given["typed"]} if is_typed else {})


def _chain(record: Record, words: Words, *, short: bool) -> list[Block]:
    source, value, standards = (
        record.inputs["k_factors"],
        values_of(record),
        record.tables["factors"],
    )
    links: list[Text] = [words("chain.table_3")]
    if standards:
        above = "; ".join(
            dict.fromkeys(row["traceable_to"] for row in standards if row["traceable_to"])
        )
        complete = all(row["traceable_to"] for row in standards)
        made = words(
            "chain.calibration",
            date=words.date(source["created"][: len("YYYY-MM-DD")]),
            software=source["software"],
        )
        links = [
            *([words("chain.above", names=above)] if above else []),
            *([] if complete else [words("chain.not_stated")]),
            words(
                "chain.primary", count=len(standards), values="; ".join(_certified(record, words))
            ),
            made,
        ]
    links += [
        words(
            "chain.comparison",
            instrument=record.inputs["instrument"]["name"],
            measured=amount(words, value["measured"], shown_in=conformity.unit_of_cylinder(record)),
            factor=words.number(value["K"], places=4),
            kind=words.get(f"factor.{source['factor']}", words("factor.published")),
        ),
        words(
            "chain.cylinder",
            cylinder=record.inputs["mixture"]["cylinder"],
            value=_stated(record, words),
        ),
    ]
    return [
        Heading(words("chain.heading")),
        Bullets(links),
        *([] if short else _standards(record, words)),
    ]


def _standards(record: Record, words: Words) -> list[Block]:
    certified = _certified(record, words)
    rows = [
        [
            str(row["number"]),
            "; ".join(filter(None, (row["cylinder"], row["certificate"]))) or "—",
            certified[row["number"] - 1],
            words.number(row["relative_error"], digits=2),
            amount(words, row["measured"], shown_in=_unit_of_standard(record, row["number"])),
            words.number(row["factor"], places=4),
            words.number(row["u_factor"], digits=2),
        ]
        for row in record.tables["factors"]
    ]
    keys = ("number", "cylinder", "certified", "error", "measured", "factor", "u")
    headers = [words(f"standards.{key}") for key in keys]
    return [Table(headers, rows, range(2, 7), words("standards.caption"))] if rows else []


def _unit_of_standard(record: Record, number: int) -> analyser.Scaled | None:
    typed = record.inputs.get("standards", {}).get("typed")
    return typed_scale(typed[number - 1]) if typed else None


def _left_out(record: Record, words: Words) -> list[Block]:
    certified = _certified(record, words)
    rows: list[list[Text]] = [
        [
            str(row["number"]),
            certified[row["number"] - 1],
            amount(words, row["found"], shown_in=_unit_of_standard(record, row["number"])),
            words.number(row["deviation"], places=2),
            words.number(row["expanded_uncertainty"], places=2),
            words("left_out.yes") if row["covered"] else Strong(words("left_out.no"), failed=True),
        ]
        for row in record.tables["leave_one_out"]
    ]
    headers = [words("standards.number"), words("standards.certified")]
    headers += [words(f"left_out.{key}") for key in ("found", "deviation", "U", "covered")]
    return [Table(headers, rows, range(1, 5), words("left_out.caption"))] if rows else []


def _factor_plot(record: Record, words: Words) -> Figure:
    rows = record.tables["factors"]
    scale, unit = customary_unit(rows[0]["certified"])
    return factor_plot(
        words,
        amounts=[row["certified"] * scale for row in rows],
        amount_label=words.headed(words("standards.certified"), unit),
        factors=[row["factor"] for row in rows],
        expanded=[2 * row["factor"] * row["u_factor"] / 100 for row in rows],
        single=values_of(record)["K"],
    )
