"""The protocol of a chromatograph's verification, and the draft certificate or notice."""

from collections.abc import Sequence

from gasref.records.record import Record
from gasref.reports import blocks
from gasref.reports.document import (
    Block,
    Bullets,
    Document,
    Fields,
    Figure,
    Heading,
    Paragraph,
    Signatures,
    Strong,
    Table,
    Text,
)
from gasref.reports.gc.detectors import detectors, headers
from gasref.reports.gc.phrases import Phrases, Row, capital
from gasref.standards import table

# Each reading of the procedure is stated if this table of the record has such rows.
_READINGS: dict[str, tuple[str, dict[str, str]]] = {
    "version": ("checks", {"key": "software_version"}),
    "noise": ("baselines", {}),
    "area": ("characteristics", {}),
    "change": ("characteristics", {"key": "change_24h"}),
    "solution": ("quantities", {"key": "solution_error"}),
    "uncertainty": ("characteristics", {}),
}


def protocol(
    record: Record, language: str, figures: Sequence[Figure] = (), *, short: bool = False
) -> Document:
    """`figures` are the plots of the chromatograms, which the record does not hold."""
    say = Phrases(record, language)
    words = say.words
    warned = [words("verdict.warnings", count=len(record.warnings))] if record.warnings else []
    content: list[Block] = [
        say.verdict(*warned),
        Heading(words("field.heading")),
        Fields(say.particulars()),
        *_operations(say),
        *_characteristics(say),
        *blocks.warnings(record, words),
    ]
    details = [
        *detectors(say),
        *([Heading(words("detector.plots"))] if figures else []),
        *figures,
        *_method(say),
        *blocks.input_files(record, words),
        *blocks.identification(record, words),
    ]
    content += [
        *([] if short else details),
        Heading(words("conclusion.heading")),
        say.verdict(*warned),
        Signatures([words("conclusion.verifier")]),
    ]
    title = say.title("title", "documents.protocol_number")
    subtitle = words(
        "subtitle", type=say.typed("instrument.type"), serial=say.typed("instrument.serial")
    )
    return Document(title, language, record.software, content, subtitle, short=short)


def certificate(record: Record, language: str) -> Document:
    """The certificate of 11.3 for a fit chromatograph, or the notice of 11.4 for an unfit one."""
    say = Phrases(record, language)
    words, fit = say.words, say.outcome == "fit"
    lacking = say.lacking(
        "instrument.registry_number",
        *(["instrument.detectors", "documents.valid_until"] if fit else []),
        *(f"{key}.standard.number" for key in say.used_standards()),
        "verifier.organisation",
        "verifier.name",
    )
    say.require("certificate" if fit else "notice", lacking)
    closing: list[tuple[str, Text | None]] = [
        (words("field.protocol"), say.typed("documents.protocol_number")),
        (words("field.fund"), None),
    ]
    if fit:
        until = words.date(say.typed("documents.valid_until"))
        closing = [(words("field.valid_until"), until), *closing, (words("field.mark"), None)]
    content: list[Block] = [
        Fields(say.particulars()),
        say.verdict(),
        Fields(closing),
        Signatures([words("conclusion.verifier"), words("conclusion.head")]),
        Paragraph(words("paper.note"), small=True),
    ]
    title = say.title(f"paper.{say.outcome}", "documents.number")
    return Document(title, language, record.software, content, words("paper.draft"))


def _operations(say: Phrases) -> list[Block]:
    words = say.words
    operations: list[list[Text]] = []
    for row in say.rows("operations"):
        status = row["status"]
        if row["key"] == "preparation" and status == "passed":
            status = status if say.rows("checks", operation="preparation") else "no_gas"
        text = words(f"operations.{status}")
        name = say.cell(table("mp853.table-1").where(key=row["key"]), "operation")
        result = Strong(text, failed=True) if status in ("failed", "not_met") else text
        operations.append([row["number"], name, row["clause"], result])
    measured = [row for row in say.rows("checks") if not isinstance(row["value"], bool)]
    checks: list[list[Text]] = [
        [
            capital(say.name(row["key"])),
            row["clause"],
            say.value(row),
            say.required(row) + " *" * row["stated"],
            _finding(say, row),
        ]
        for row in measured
    ]
    content: list[Block] = [
        Heading(words("operations.heading")),
        Table(
            headers(say, "number", "operation", "clause", "result"),
            operations,
            caption=words("operations.caption"),
        ),
    ]
    if checks:
        columns = headers(say, "item", "clause", "value", "required", "finding")
        content.append(Table(columns, checks, caption=words("operations.checks")))
    if any(row["stated"] for row in measured):
        content.append(Paragraph(words("limits.mark"), small=True))
    if remarks := say.typed("checks.remarks"):
        content.append(Paragraph(words("reason.remarks", remarks=remarks)))
    return content


def _characteristics(say: Phrases) -> list[Block]:
    words, found = say.words, say.rows("characteristics")
    if not found:
        return []
    columns = headers(say, "characteristic", "value_u", "interval", "limit", "margin", "finding")
    tables = [
        Table(
            columns,
            [_characteristic(say, row) for row in say.rows("characteristics", detector=name)],
            caption=f"{say.detector(name)}: {name}",
        )
        for name in dict.fromkeys(row["detector"] for row in found)
    ]
    printed = say.rows("characteristics", key="detection_limit", stated=False)
    notes = [
        words("limits.mark") if any(row["stated"] for row in found) else "",
        words("results.rule"),
        say.incomplete_uncertainty(),
        words("limits.doubt") + f" {words('limits.as_printed')}" * bool(printed),
    ]
    paragraphs = [Paragraph(note, small=True) for note in notes if note]
    return [Heading(words("results.heading")), *tables, *paragraphs]


def _characteristic(say: Phrases, row: Row) -> list[Text]:
    words = say.words
    name = words.headed(capital(say.name(row["key"])), row["unit"])
    low, high = (words.number(row[end], digits=3) for end in ("low", "high"))
    close = f"\n{words('results.close')}" if row["reaches_across"] else ""
    # A value that meets its limit within rounding has no margin, and not a negative one.
    margin = max(row["margin"], 0.0) if row["met"] else row["margin"]
    return [
        f"{name}\n{words('results.where', clause=row['clause'], formula=row['formula'])}",
        words.stated(row["value"], row["u"]),
        words("range", low=low, high=high),
        say.number(row["limit"]) + " *" * row["stated"],
        say.number(margin, digits=3),
        (_finding(say, row), close),
    ]


def _finding(say: Phrases, row: Row) -> str | Strong:
    if row["key"] == "software" and not row["met"]:
        return Strong(say.words("detector.departs"))
    return say.words("met") if row["met"] else Strong(say.words("not_met"), failed=True)


def _method(say: Phrases) -> list[Block]:
    words = say.words
    items = [
        words(f"method.{key}") for key, (name, row) in _READINGS.items() if say.rows(name, **row)
    ]
    return [Heading(words("method.heading")), Bullets(items)] if items else []
