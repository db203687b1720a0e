"""The report of a cross-check."""

import math
import shlex
from collections.abc import Sequence
from typing import Any

from gasref.messages import Message
from gasref.records.record import Record
from gasref.reports import blocks
from gasref.reports.crosscheck.findings import Findings, Grid
from gasref.reports.crosscheck.limits import ILL_CONDITIONED, MODERATE
from gasref.reports.document import (
    Block,
    Bullets,
    Code,
    Document,
    Fields,
    Heading,
    Paragraph,
    Strong,
    Table,
    Text,
    VerdictBox,
    with_subscripts,
)
from gasref.reports.frame import framed, traceability
from gasref.reports.methods.statement import statement
from gasref.reports.words import Words

REPORT_FILE = "report.pdf"


def document(record: Record, language: str) -> Document:
    findings, method = Findings(record, language), record.inputs.get("method")
    words = findings.words
    measures = words("measures", moderate=_power(MODERATE), ill=_power(ILL_CONDITIONED))
    procedure = [words("method"), findings.rule(), *([] if findings.is_rounded else [measures])]
    body = [
        *(statement(method, language) if method else []),
        Heading(words("heading.method")),
        *map(Paragraph, procedure),
        *_results(findings, has_symbols=bool(method)),
        *blocks.warnings(record, words),
        Heading(words("letterhead.conclusion")),
        VerdictBox(record.verdict, *findings.verdict()),
        *([Paragraph(words.of(Message("method_report.file_only")))] if method else []),
        Paragraph(words("evidence"), small=True),
    ]
    return framed(
        record,
        words,
        words("title"),
        body,
        signers={"operator": words("signer")},
        appendix=traceability(record, words, [Fields(_particulars(record, words))]),
    )


def _results(findings: Findings, *, has_symbols: bool) -> list[Block]:
    words = findings.words

    def section(name: str, content: Any, *parts: Block) -> list[Block]:
        return [Heading(words(f"heading.{name}")), *parts] if content else []

    def table(name: str, grid: Grid, numbers: range, *after: Block) -> list[Block]:
        headers, rows = grid
        marked = [_marked(row, headers, words, has_symbols=has_symbols) for row in rows]
        return section(name, rows, Table(headers, marked, numbers), *after) if rows else []

    def bullets(name: str, items: Sequence[Text], *after: Block) -> list[Block]:
        return section(name, items, Bullets(items), *after)

    subjects, untested = findings.subjects(), findings.untested()
    causes = [(Strong(subject), f": {text}") for subject, text in findings.causes()]
    reach = Paragraph(words("resolution"), small=True)
    return [
        *table("grades", findings.grades(), range(1, 6)),
        *table("subjects", subjects, range(1, len(subjects[0]) - 1)),
        *table("resolution", findings.resolution(), range(3, 5), reach),
        *table("worst", findings.worst(), range(2, 6)),
        *bullets("causes", causes, Paragraph(words("caution"), small=True)),
        *bullets("limits", findings.limits()),
        *bullets("failures", findings.failures()),
        *bullets("notes", findings.notes()),
        *section("untested", untested, Paragraph(", ".join(untested), small=True)),
    ]


def _marked(row: list[str], headers: list[str], words: Words, *, has_symbols: bool) -> list[Text]:
    """A failure is red, and the names of a method's results have their subscripts."""
    cells: list[Text] = list(row)
    for at, header in enumerate(headers):
        if header == words("column.verdict") and row[at] == words("outcome.fail"):
            cells[at] = Strong(row[at], failed=True)
        elif header == words("column.output") and has_symbols:
            cells[at] = with_subscripts(row[at])
    return cells


def _particulars(record: Record, words: Words) -> list[tuple[str, Text | None]]:
    draw = record.inputs["draw"]
    rows: list[tuple[str, Text | None]] = []
    if program := record.options.get("program"):
        rows.append((words("field.command"), Code(shlex.join(program))))
    rows += [(words(f"field.{key}"), str(draw[key])) for key in ("seed", "count")]
    if checksum := record.inputs.get("tasks_checksum"):
        rows.append((words("field.checksum"), Code(checksum)))
    return rows


def _power(limit: float) -> str:
    """Write a power of ten, such as 10³."""
    return "10" + f"{math.log10(limit):g}".translate(str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹"))
