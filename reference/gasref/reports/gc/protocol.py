"""The protocol of a chromatograph's verification, and the certificate or notice."""

from collections.abc import Sequence
from decimal import ROUND_DOWN, Decimal

from gasref.quantities.rounding import last_place, rounded
from gasref.records.record import Record
from gasref.reports import blocks
from gasref.reports.as_typed import as_typed
from gasref.reports.document import (
    Block,
    Bullets,
    Document,
    Fields,
    Figure,
    Heading,
    Paragraph,
    Strong,
    Table,
    Text,
    with_subscripts,
)
from gasref.reports.frame import framed, traceability
from gasref.reports.gc.detectors import detectors, headers, readings_in_brief
from gasref.reports.gc.heading import heading, particulars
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
_MARGIN_DIGITS = 4
# Without these a certificate or a notice can be made, but only as a draft.
_TO_BE_FINAL = ("documents.number", "documents.protocol_number", "instrument.owner")


def protocol(
    record: Record, language: str, figures: Sequence[Figure] = (), *, short: bool = False
) -> Document:
    """`figures` are the plots of the chromatograms. A `short` protocol has no working."""
    say = Phrases(record, language)
    words = say.words
    warned = [words("verdict.warnings", count=len(record.warnings))] if record.warnings else []
    plots: list[Block] = [Heading(words("detector.plots")), *figures] if figures else []
    body: list[Block] = [
        *_operations(say),
        *(readings_in_brief(say) if short else [*detectors(say), *plots]),
        *_characteristics(say, short=short),
        *blocks.warnings(record, words),
        Heading(words("letterhead.conclusion")),
        say.verdict(*warned),
    ]
    return framed(
        record,
        words,
        words("title"),
        body,
        signers={"operator": words("conclusion.verifier")},
        heading=heading(say),
        particulars=particulars(say),
        appendix=traceability(record, words, _method(say), rulings=False),
        short=short,
    )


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
        (words("field.fund"), say.typed("documents.fund_number")),
    ]
    if fit:
        until = words.date(say.typed("documents.valid_until"))
        sticker = say.typed("documents.sticker")
        mark = words("field.sticker", number=sticker) if sticker else None
        closing = [(words("field.valid_until"), until), *closing, (words("field.mark"), mark)]
    blank = [key.rpartition(".")[2] for key in say.lacking(*_TO_BE_FINAL)]
    blank += [] if any(say.means()) else ["means"]
    missing = ", ".join(words(f"paper.blank.{key}") for key in blank)
    given = heading(say)
    return framed(
        record,
        words,
        words(f"paper.{say.outcome}"),
        [say.verdict(), Fields(closing), Paragraph(words("paper.note"), small=True)],
        signers={"operator": words("conclusion.verifier"), "head": words("conclusion.head")},
        heading={"place": ""} | given | {"number": say.typed("documents.number"), "checker": None},
        particulars=particulars(say),
        subtitle=words("paper.draft", missing=missing) if blank else "",
        short=True,
    )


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


def _characteristics(say: Phrases, *, short: bool) -> list[Block]:
    words, found = say.words, say.rows("characteristics")
    if not found:
        return []
    keys = ["characteristic", "value_u", "interval", "limit", "margin", "finding"]
    keys = [key for key in keys if not (short and key in ("interval", "margin"))]
    tables = []
    for name in dict.fromkeys(row["detector"] for row in found):
        rows = (_cells(say, x, short=short) for x in say.rows("characteristics", detector=name))
        lines = [[cells[key] for key in keys] for cells in rows]
        tables.append(Table(headers(say, *keys), lines, caption=say.caption(name)))
    notes = [
        words("limits.mark") if any(row["stated"] for row in found) else "",
        words("results.rule", margin=None if short else words("results.margin")),
        words("results.incomplete") if short and say.incomplete_uncertainty() else "",
        "" if short else say.incomplete_uncertainty(),
    ]
    paragraphs = [Paragraph(note, small=True) for note in notes if note]
    return [Heading(words("results.heading")), *tables, *paragraphs]


def _cells(say: Phrases, row: Row, *, short: bool) -> dict[str, Text]:
    """The interval and the margin end at the same decimal place as the value."""
    words = say.words
    name = words.headed(capital(say.name(row["key"])), row["unit"])
    where = words("results.where", clause=row["clause"], formula=None if short else row["formula"])
    place = last_place(row["u"]) if row["u"] else last_place(row["value"] or row["limit"], 3)
    low, high = (words.at_place(row[end], place) for end in ("low", "high"))
    close = f"\n{words('results.close')}" if row["reaches_across"] else ""
    value = (
        words.stated(row["value"], row["u"]) if row["u"] else words.at_place(row["value"], place)
    )
    return {
        "characteristic": f"{name} ({where})" if short else f"{name}\n{where}",
        "value_u": value,
        "interval": words("range", low=low, high=high),
        "limit": _limit(say, row) + " *" * row["stated"],
        "margin": _margin(say, row, place),
        "finding": (_finding(say, row), close),
    }


def _margin(say: Phrases, row: Row, place: int) -> str:
    # A value that meets its limit within rounding has no margin, and not a negative one.
    margin = max(row["margin"], 0.0) if row["met"] else row["margin"]
    if margin < 0 and not rounded(margin, place):
        # One that fails by less than its last digit must not read as a margin of zero.
        place = last_place(margin, 1)
    elif margin and place < (coarse := Decimal(margin).adjusted() - _MARGIN_DIGITS + 1):
        # Far from its limit a value would give a dozen digits. Cut, they claim no more than is.
        cut = Decimal(repr(margin)).quantize(Decimal(1).scaleb(coarse), ROUND_DOWN)
        margin, place = float(cut), coarse
    return say.words.at_place(margin, place)


def _limit(say: Phrases, row: Row) -> str:
    """The laboratory's own limit is written as it was typed, with its unit."""
    own = say.typed(f"{say.section_of(row['detector'])}.limits.{row['key']}")
    text = own or say.typed(f"limits.{row['key']}")
    return as_typed(text, say.words) if row["stated"] and text else say.number(row["limit"])


def _finding(say: Phrases, row: Row) -> str | Strong:
    if row["key"] == "software" and not row["met"]:
        return Strong(say.words("detector.departs"))
    return say.words("met") if row["met"] else Strong(say.words("not_met"), failed=True)


def _method(say: Phrases) -> list[Block]:
    words = say.words
    items = [
        words(f"method.{key}") for key, (name, row) in _READINGS.items() if say.rows(name, **row)
    ]
    if say.rows("characteristics", key="detection_limit", stated=False):
        items.append(words("limits.doubt"))
    listed = Bullets([with_subscripts(each) for each in items], small=True)
    return [Heading(words("method.heading")), listed] if items else []
