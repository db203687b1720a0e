"""What a document or the terminal says of conformity, the control mixture and mg/m³."""

from collections.abc import Mapping
from typing import Any

from gasref.procedures.conformity import COVERAGE_FACTOR
from gasref.quantities import notation
from gasref.quantities.rounding import last_place
from gasref.records import Record
from gasref.records.record import Verdict
from gasref.reports.amounts import customary_unit, typed_scale
from gasref.reports.as_typed import as_typed, typed_unit
from gasref.reports.document import Block, Paragraph, Strong, Table, Text, VerdictBox
from gasref.reports.words import Words

_MASS_UNIT = "mg/m^3"


def verdict_of(passed: bool) -> Verdict:
    return "pass" if passed else "fail"


def unit_of_cylinder(record: Record) -> tuple[float, str]:
    """The unit of a `certify` result, the job's or a customary one, after its factor."""
    typed = record.inputs.get("specification", {}).get("typed", {})
    texts = [typed.get(key) for key in ("nominal", "lower", "upper")]
    texts.append(record.inputs.get("nominal", {}).get("typed"))
    result: Any = record.results[f"x_{record.inputs['gas']}"]
    scales = (typed_scale(text) for text in texts if text)
    return next(filter(None, scales), customary_unit(result.value))


def of_cylinder(record: Record, words: Words, scale: float, unit: str) -> list[Block]:
    """The control mixture and the decision of a `certify` record."""
    return [*control(record, words, scale, unit), *decision(record, words, scale, unit)]


def decision(record: Record, words: Words, scale: float, unit: str) -> list[Block]:
    """The verdict on each mixture, and the rule. A value in mol/mol times `scale` is in `unit`."""
    words, rows = Words("conformity", words.wording), record.tables.get("conformity", [])
    if not (specification := record.inputs.get("specification")):
        return []
    if not rows:
        return [Paragraph(Strong(words("undecided"), failed=True))]
    limits = _specified(specification, words, scale, unit)
    rule = words(f"rule.{specification['acceptance']}")
    if specification["probability"]:
        rule = words("rule.probability", percent=100 * specification["probability"])
    lines: list[list[Text]] = [
        [
            row["name"],
            words.stated(row["x"] * scale, COVERAGE_FACTOR * row["u"] * scale, unit),
            _interval(row, words, scale, unit, row["guard_band"] * scale or None),
            _probability(row["probability"], words),
            words("accepted") if row["accepted"] else Strong(words("rejected"), failed=True),
        ]
        for row in rows
    ]
    keys = ("mixture", "value", "acceptance", "probability", "decision")
    accepted = sum(row["accepted"] for row in rows)
    outcome = verdict_of(accepted == len(rows))
    title = words(f"one.{outcome}")
    if len(rows) > 1:
        title = words("several", accepted=accepted, count=len(rows))
    return [
        VerdictBox(outcome, title, words("limits", limits=limits)),
        Table([words(f"column.{key}") for key in keys], lines, [3], words("caption")),
        Paragraph(f"{rule} {words('rule.basis')}"),
    ]


def source_of_rule(record: Record, words: Words) -> list[Block]:
    """For the appendix: where the decision rule comes from."""
    text = Words("conformity", words.wording)("rule.source")
    return [Paragraph(text)] if record.tables.get("conformity") else []


def control(record: Record, words: Words, scale: float, unit: str) -> list[Block]:
    """The verdict on the control mixture, with its test."""
    words = Words("conformity", words.wording)
    content: list[Block] = []
    for row in record.tables.get("control", []):
        certified = words.number(row["certified"] * scale, unit)
        if typed := record.inputs.get("control", {}).get("typed"):
            certified = typed_fraction(typed, words)
        if row["test"] == "iso6143":
            places = max(0, -last_place(row["limit"] * scale, 3))
            found, deviation, limit = (
                words.number(row[key] * scale, unit, places=places)
                for key in ("found", "deviation", "limit")
            )
        else:
            found = words.number(row["found"] * scale, unit, digits=5)
            deviation = words.number(row["deviation"], "%", places=3)
            limit = words.number(row["limit"], "%")
        figures = {"certified": certified, "found": found, "deviation": deviation, "limit": limit}
        title = words(
            f"control.{'pass' if row['passed'] else 'fail'}", name=row["cylinder"] or None
        )
        detail = words(f"control.{row['test']}", **figures)
        content.append(VerdictBox(verdict_of(row["passed"]), title, detail))
    return content


def mass_concentration(value: float, u: float, words: Words) -> str:
    """A value in mg/m³ with its expanded uncertainty, from the standard one."""
    return words.stated(value, COVERAGE_FACTOR * u, _MASS_UNIT)


def mass_field(record: Record, words: Words) -> tuple[str, str]:
    """The name and the value of the result `mass_concentration`. The value may be empty."""
    result: Any = record.results.get("mass_concentration")
    name = Words("conformity", words.wording)("mass.name")
    return name, mass_concentration(result.value, result.u, words) if result else ""


def reference_conditions(record: Record, words: Words) -> list[Block]:
    """The conditions and the assumption under which a mass concentration holds."""
    if not (conditions := record.inputs.get("mass_concentration")):
        return []
    typed = {key: as_typed(text, words) for key, text in conditions["typed"].items()}
    text = Words("conformity", words.wording)(
        "mass.conditions",
        **typed,
        molar_mass=words.number(conditions["molar_mass"], "g/mol", places=3),
    )
    return [Paragraph(text)]


def _specified(specification: Mapping[str, Any], words: Words, scale: float, unit: str) -> str:
    """The limits as they were typed, or as the nominal value and its tolerance give them."""
    typed = specification["typed"]
    if ends := {k: typed_fraction(typed[k], words) for k in ("lower", "upper") if k in typed}:
        return words(f"interval.{'_'.join(ends)}", **ends)
    limits = _interval(specification, words, scale, unit, None)
    return words("about_nominal", limits=limits, nominal=typed_fraction(typed["nominal"], words))


def typed_fraction(text: str, words: Words) -> str:
    """A mole fraction as it was typed. A bare number is in mol/mol."""
    shown = as_typed(text, words, uncertainty=False)
    return (
        shown if typed_unit(text) != "1" else notation.with_unit(shown, "mol/mol", words.language)
    )


def _interval(
    limits: Mapping[str, Any], words: Words, scale: float, unit: str, band: float | None
) -> str:
    """Limits that a guard `band` has moved are rounded to its second digit."""
    places = None if band is None else max(0, -last_place(band))
    given = {key: limits[key] for key in ("lower", "upper") if limits[key] is not None}
    if len(given) == 2 and given["lower"] > given["upper"]:
        return words("interval.empty")
    shown = {key: words.number(each * scale, unit, places=places) for key, each in given.items()}
    return words(f"interval.{'_'.join(given)}", **shown)


def _probability(probability: float, words: Words) -> str:
    """In %. Rounding must not make it read as a certainty."""
    percent = 100 * probability
    if not 0.1 <= percent <= 99.9:
        return f"< {words.number(0.1)}" if percent < 0.1 else f"> {words.number(99.9)}"
    return words.number(percent, places=1)
