"""The protocol's counts of cases, its failures and its digits of agreement."""

from collections.abc import Callable
from statistics import median
from typing import Any

from gasref.formats.validation_cases import KINDS
from gasref.records.record import Record, Rows
from gasref.reports.document import Block, Code, Heading, Paragraph, Strong, Table, Text
from gasref.reports.words import Words
from gasref.standards.publications import SOURCES, publication_of

PROBLEMS_SHOWN = 3


def results(record: Record, words: Words) -> list[Block]:
    cases = record.tables["cases"]
    rows = [[name, *counts(group), count(group)] for name, group in _groups(cases, words)]
    headers = [words("results.publication"), *kind_names(words), words("results.all")]
    blocks: list[Block] = [
        Heading(words("results.heading")),
        Table(headers, rows, range(1, len(headers)), words("results.caption")),
    ]
    failures: list[list[Text]] = [
        [Code(case["id"]), _problems(case, words)] for case in cases if not case["passed"]
    ]
    gaps: list[list[Text]] = [
        [Code(gap["subject"]), gap_problem(gap, words)] for gap in record.tables["gaps"]
    ]
    for lines, first, caption in ((failures, "case", "failures"), (gaps, "subject", "gaps")):
        if lines:
            headers = [words(f"results.{first}"), words("results.problem")]
            blocks.append(Table(headers, lines, caption=words(f"results.{caption}")))
    return blocks


def execution(record: Record, words: Words) -> list[Block]:
    """The lines that ran, by package. A partial run measures none."""
    if not (parts := record.tables.get("execution")):
        return []
    rows: list[list[Text]] = [
        [Code(row["part"]), str(row["lines"]), str(row["executed"]), _share([row], words)]
        for row in parts
    ]
    headers = [words(f"execution.{key}") for key in ("part", "lines", "executed", "share")]
    return [
        Heading(words("execution.heading")),
        Paragraph(words("execution.text", **executed_in_all(parts, words))),
        Table(headers, rows, range(1, 4)),
    ]


def executed_in_all(parts: Rows, words: Words) -> dict[str, object]:
    totals = {key: sum(row[key] for row in parts) for key in ("lines", "executed")}
    return {**totals, "share": _share(parts, words, "%")}


def _share(parts: Rows, words: Words, unit: str = "") -> str:
    """In percent, rounded down, so that 89.96 is not called 90."""
    executed, lines = (sum(row[key] for row in parts) for key in ("executed", "lines"))
    return words.number(1000 * executed // lines / 10, unit, places=1)


def digits(record: Record, words: Words) -> list[Block]:
    cases = [case for case in record.tables["cases"] if _has_digits(case) or _limited([case])]
    if not any(map(_has_digits, cases)):
        return []
    rows = [
        [
            name,
            str(len(group)),
            fewest_digits(group, words),
            _digits(median, group, words),
            str(len(_limited(group))),
        ]
        for name, group in _groups(cases, words)
    ]
    keys = ("cases", "fewest", "median", "limited")
    headers = [words("results.publication"), *(words(f"digits.{key}") for key in keys)]
    blocks: list[Block] = [
        Heading(words("digits.heading")),
        Paragraph(words("digits.text")),
        Table(headers, rows, range(1, 5), words("digits.caption")),
    ]
    limited: list[list[Text]] = [
        [Code(c["id"]), fewest_digits([c], words)] for c in _limited(cases)
    ]
    if limited:
        headers = [words("results.case"), words("digits.digits")]
        blocks.append(Table(headers, limited, [1], words("digits.limited_caption")))
    return blocks


def case_problems(case: dict[str, Any], words: Words) -> list[str]:
    """Return why a case failed. A record of release 1.0.0 has only the English."""
    return list(case.get(f"problems_{words.language}", case["problems"]))


def gap_problem(gap: dict[str, Any], words: Words) -> str:
    return str(gap.get(f"problem_{words.language}", gap["problem"]))


def kind_names(words: Words) -> list[str]:
    return [words(f"kind.{kind}") for kind in KINDS]


def counts(cases: Rows) -> list[Text]:
    return [count([case for case in cases if case["kind"] == kind]) for kind in KINDS]


def count(cases: Rows) -> Text:
    passed = sum(case["passed"] for case in cases)
    text = f"{passed}/{len(cases)}" if cases else "—"
    return text if passed == len(cases) else Strong(text, failed=True)


def fewest_digits(cases: Rows, words: Words) -> str:
    return _digits(min, cases, words)


def _digits(pick: Callable[[list[float]], float], cases: Rows, words: Words) -> str:
    found = [case["digits"] for case in cases if _has_digits(case)]
    return words.number(pick(found), places=1) if found else "—"


def _has_digits(case: dict[str, Any]) -> bool:
    return case["digits"] is not None


def _limited(cases: Rows) -> Rows:
    return [case for case in cases if case["limited_by_conditioning"] and case["passed"]]


def _groups(cases: Rows, words: Words) -> list[tuple[Text, Rows]]:
    groups: list[tuple[Text, Rows]] = [
        (
            Code(name) if name else words("results.general"),
            [case for case in cases if publication_of(case["id"]) == name],
        )
        for name in (*SOURCES, None)
    ]
    return [*(each for each in groups if each[1]), (Strong(words("results.all")), cases)]


def _problems(case: dict[str, Any], words: Words) -> str:
    problems = case_problems(case, words)
    lines = problems[:PROBLEMS_SHOWN]
    if more := len(problems) - len(lines):
        lines.append(words("results.more", count=more))
    return "\n".join(lines)
