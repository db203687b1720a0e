"""What the terminal shows after `gasref attest`."""

import math

from gasref.formats.validation_cases import KINDS
from gasref.messages import EnglishOnly, Wording
from gasref.records.record import Record, Rows
from gasref.reports.attestation.results import (
    PROBLEMS_SHOWN,
    case_problems,
    executed_in_all,
    gap_problem,
)
from gasref.reports.document import Block, Heading, Paragraph, Strong, Table, VerdictBox
from gasref.reports.words import Words


def summary(record: Record, wording: Wording) -> list[Block]:
    """Show the counts of cases, each failure and gap, and the verdict."""
    words = Words("attestation_summary", wording)
    cases, gaps = record.tables["cases"], record.tables["gaps"]
    failures = [case for case in cases if not case["passed"]]
    outcome = "passed" if record.verdict == "pass" else "failed"
    verdict = words(outcome, cases=len(cases), failed=len(failures), gaps=len(gaps))
    return [
        Paragraph(Strong(f"gasref {record.software.version}")),
        Paragraph(f"SHA-256 {record.software.digest}"),
        Heading(words("heading.counts")),
        _counts(record.tables["summary"], words),
        Paragraph(""),
        *map(Paragraph, _scope(record, words)),
        *_failures(failures, words),
        *_gaps(gaps, words),
        Paragraph(""),
        VerdictBox(record.verdict, verdict),
    ]


def _counts(counts: Rows, words: Words) -> Table:
    def cell(rows: Rows) -> str:
        passed, run = (sum(row[key] for row in rows) for key in ("passed", "cases"))
        return f"{passed}/{run}" if rows else "-"

    def line(name: str, rows: Rows) -> list[str]:
        return [name, *(cell([row for row in rows if row["kind"] == kind]) for kind in KINDS)]

    lines = [
        line(words.get(f"group.{name}", name), [r for r in counts if r["publication"] == name])
        for name in dict.fromkeys(row["publication"] for row in counts)
    ]
    headers = ["", *(words(f"kind.{kind}") for kind in KINDS)]
    return Table(headers, [*lines, line(words("group.all"), counts)], range(1, len(headers)))


def _scope(record: Record, words: Words) -> list[str]:
    cases, (rule,) = record.tables["cases"], record.tables["oracle_rule"]
    tables = {table for case in cases for table in case["tables"]}
    lines = [words("covered", equations=len(record.equations), tables=len(tables))]
    if parts := record.tables.get("execution"):
        lines.append(words("executed", **executed_in_all(parts, words)))
    if limited := sum(case["limited_by_conditioning"] and case["passed"] for case in cases):
        lines.append(words("limited", digits=round(-math.log10(rule["value"])), cases=limited))
    missing = len(record.tables["not_reproduced"])
    return [
        *lines,
        words("discrepancy"),
        words("transcribed"),
        words("errata", errata=len(record.errata), missing=missing),
        words("see_also"),
    ]


def _failures(failures: Rows, words: Words) -> list[Block]:
    content: list[Block] = [Heading(words("heading.failures"))] if failures else []
    for case in failures:
        name = words("case", id=case["id"], title=EnglishOnly(case["title"]))
        content.append(Paragraph(Strong(name, failed=True)))
        content += [Paragraph(f"    {x}") for x in case_problems(case, words)[:PROBLEMS_SHOWN]]
    return content


def _gaps(gaps: Rows, words: Words) -> list[Block]:
    lines = [Strong(f"{gap['subject']}: {gap_problem(gap, words)}", failed=True) for gap in gaps]
    return [Heading(words("heading.gaps")), *map(Paragraph, lines)] if gaps else []
