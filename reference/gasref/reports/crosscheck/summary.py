"""What the terminal shows after an export and after a cross-check."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from gasref.messages import Listed, Wording
from gasref.records.record import Record
from gasref.reports.crosscheck.findings import Findings
from gasref.reports.document import Block, Code, Heading, Paragraph, Table, VerdictBox
from gasref.reports.words import Words


def summary(record: Record, wording: Wording) -> list[Block]:
    """Show the record of `score` or `run`."""
    findings = Findings(record, wording)
    words = findings.words
    content: list[Block] = [Paragraph(findings.rule())]
    for name, (headers, rows) in (("grades", findings.grades()), ("subjects", findings.subjects())):
        figures = range(1, len(headers) - (name == "subjects"))
        if rows:
            content += [Heading(words(f"heading.{name}")), Table(headers, rows, figures)]
    if (resolution := findings.resolution())[1]:
        content += [Heading(words("heading.resolution")), Table(*resolution, range(3, 5))]
    sections = {
        "causes": [f"{subject}: {text}" for subject, text in findings.causes()],
        "limits": findings.limits(),
        "failures": findings.failures(),
        "notes": findings.notes() + _hints(record, wording),
    }
    for name, lines in sections.items():
        if lines:
            content += [Heading(words(f"heading.{name}")), *map(Paragraph, lines)]
    return [*content, Paragraph(""), VerdictBox(record.verdict, ": ".join(findings.verdict()))]


def export_summary(exported: Mapping[str, Any], folder: Path, wording: Wording) -> list[Block]:
    """Show what `crosscheck.jobs.export` returned."""
    words, subjects = Words("crosscheck_summary", wording), exported["subjects"]
    plain = exported["ordinary"] or "by_hand" in exported or "method" in exported
    lacking = "not_sought" if plain else "none_found"
    rows = [
        [
            each["id"],
            words.digits(each["largest_condition"], ".2g"),
            words("yes" if each["has_ill_conditioned"] else lacking),
        ]
        for each in subjects
    ]
    headers = [words(f"column.{key}") for key in ("subject", "condition", "ill_conditioned")]
    counts = {"tasks": exported["tasks"], "subjects": len(subjects), "seed": exported["seed"]}
    # A folder stands for all the files in it.
    names = dict.fromkeys("".join(name.partition("/")[:2]) for name in exported["files"])
    return [
        Table(headers, rows, [1]),
        Paragraph(""),
        Paragraph(words("counts", **counts)),
        Paragraph(words("checksum", checksum=exported["checksum"])),
        Paragraph(Code(words("written", folder=folder, names=Listed(names)))),
        Paragraph(words("next_step")),
    ]


def _hints(record: Record, wording: Wording) -> list[str]:
    subjects = record.tables["subjects"]
    unanswered = [row for row in subjects if row["tasks"] and row["digits"] is None]
    partly = record.command == "crosscheck score" and 0 < len(unanswered) < len(subjects)
    return [Words("crosscheck_summary", wording)("score_a_part")] if partly else []
