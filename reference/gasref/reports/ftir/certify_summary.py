"""What `gasref kfactor` and `gasref certify` print."""

from gasref.messages import Digits, Wording
from gasref.quantities.notation import UnitName, WithUnit
from gasref.quantities.rounding import stated_numbers
from gasref.records import Record
from gasref.reports import blocks, conformity
from gasref.reports.amounts import customary_unit
from gasref.reports.document import Block, Heading, Paragraph, Strong, Table, VerdictBox
from gasref.reports.ftir.analyser import values_of
from gasref.reports.words import Words

_UNCERTAINTIES = ("u_mean", "u_K", "U_method", "U_budget", "U_table_4")
_AGREEMENT = {True: "valid", False: "invalid", None: "open"}


def factor_summary(record: Record, wording: Wording) -> list[Block]:
    """Return the factors K, their spread and the leave-one-out check."""
    words, value, inputs = Words("certify_summary", wording), values_of(record), record.inputs
    rows = record.tables["factors"]
    scale, unit = customary_unit(rows[0]["certified"])

    def headers(*keys: str) -> list[str]:
        return ["", *(words(f"column.{key}", unit=UnitName(unit)) for key in keys)]

    standards = [
        [
            str(row["number"]),
            words.digits(row["certified"] * scale, ".6g"),
            words.digits(row["relative_error"], ".2g"),
            words.digits(row["measured"] * scale, ".5g"),
            str(row["spectra"]),
            words.digits(row["factor"], ".4f"),
            words.digits(row["u_factor"], ".2f"),
        ]
        for row in rows
    ]
    left_out = [
        [
            str(row["number"]),
            words.digits(row["certified"] * scale, ".6g"),
            words.digits(row["found"] * scale, ".5g"),
            words.digits(row["deviation"], "+z.2f"),
            words.digits(row["expanded_uncertainty"], ".2f"),
            words("yes" if row["covered"] else "factors.not_covered"),
        ]
        for row in record.tables["leave_one_out"]
    ]
    title = words("factors.title", gas=inputs["gas"], instrument=inputs["instrument"]["name"])
    percents = {key: Digits(value[key], ".2f") for key in ("S_K", "u_K", "largest_departure")}
    columns = headers("certified", "bound", "measured", "spectra", "factor", "u_factor")
    content: list[Block] = [
        Paragraph(Strong(title)),
        Table(columns, standards, range(7)),
        Paragraph(words("factors.single", K=Digits(value["K"], ".4f"), **percents)),
        Paragraph(words("factors.interpolated", error=Digits(value["interpolation_error"], ".2f"))),
        Paragraph(Strong(words("factors.saved", mode=words(f"mode.{inputs['factor']}")))),
    ]
    if left_out:
        columns = headers("certified", "found", "deviation", "expanded", "covered")
        content.append(Table(columns, left_out, range(5), words("factors.left_out")))
    return [*content, Paragraph("")]


def mixture_summary(record: Record, wording: Wording) -> list[Block]:
    """Return the certified value, its uncertainties and the verdict."""
    words, value, gas = Words("certify_summary", wording), values_of(record), record.inputs["gas"]
    x, mode = value[f"x_{gas}"], record.inputs["k_factors"]["factor"]
    scale, unit = customary_unit(x)
    stated = WithUnit(stated_numbers(x * scale, x * scale * value["U"] / 100), unit)
    cylinder = record.inputs["mixture"]["cylinder"]
    measured = words(
        "mixture.measured",
        amount=WithUnit(value["measured"] * scale, unit, ".5g"),
        count=len(record.tables["spectra"]),
        K=Digits(value["K"], ".4f"),
        mode=words.get(f"mode.{mode}", mode),
    )
    uncertainties = [
        [words(f"uncertainty.{key}"), words.digits(value[key], "#.3g")]
        for key in _UNCERTAINTIES
        if key in value
    ]
    names = {row["name"]: _input_name(row["name"], words) for row in record.tables["budget"]}
    content: list[Block] = [
        Paragraph(Strong(words("mixture.title", cylinder=cylinder, gas=gas, amount=stated))),
        Paragraph(measured),
        Table(["", ""], uncertainties, [1], words("uncertainty.heading")),
        *blocks.terminal_budgets(record, words, names),
    ]
    for row in record.tables["common"]:
        shared = words(
            "mixture.shared",
            name=_input_name(row["name"], words),
            measured=Digits(row["in_measured"], ".2g"),
            factor=Digits(row["in_factor"], ".2g"),
            result=Digits(row["in_result"], ".4f"),
        )
        content.append(Paragraph(shared))
    for check in record.tables.get("monte_carlo", []):
        drawn, linear = (
            words("range", low=Digits(low * scale, ".6g"), high=Digits(high * scale, ".6g"))
            for low, high in (check["interval"], check["linear_interval"])
        )
        outcome = words(f"monte_carlo.{_AGREEMENT[check['linear_is_valid']]}")
        intervals = {"drawn": drawn, "unit": UnitName(unit), "linear": linear}
        content += [
            Heading(words("monte_carlo.heading", draws=check["draws"], seed=check["seed"])),
            Paragraph(words("monte_carlo.intervals", **intervals, outcome=outcome)),
        ]
    content.append(Paragraph(""))
    name, mass = conformity.mass_field(record, words)
    content += [Paragraph(f"{name}: {mass}")] if mass else []
    content += conformity.reference_conditions(record, words)
    content += conformity.of_cylinder(record, words, scale, unit)
    for row in record.tables.get("nominal", []):
        verdict = conformity.verdict_of(row["passed"])
        text = words(
            "mixture.deviation",
            deviation=Digits(value["deviation"], "+z.3f"),
            limit=Digits(value["deviation_limit"]),
            verdict=words(f"verdict.{verdict}"),
        )
        content.append(VerdictBox(verdict, text))
    return content


def _input_name(name: str, words: Words) -> str:
    kind, _, number = name.rpartition("_")
    return words("input.standard", number=number) if kind == "standard" else words(f"input.{name}")
