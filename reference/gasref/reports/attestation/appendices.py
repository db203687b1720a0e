"""The protocol's appendices: the traceability matrix, the errata and what was not reproduced."""

import re
from typing import Any

from gasref import standards
from gasref.equations import Equation, catalogue
from gasref.records.record import Record, Rows
from gasref.reports.attestation.results import counts, fewest_digits, kind_names
from gasref.reports.document import Block, Code, Heading, Paragraph, Strong, Table, Text
from gasref.reports.library.titles import equation_title
from gasref.reports.words import Words
from gasref.standards.publications import SOURCES


def matrix(record: Record, words: Words) -> list[Block]:
    """One row for each equation and table. Every case counts in at least one row."""
    cases = record.tables["cases"]
    gaps = {gap["subject"] for gap in record.tables["gaps"]}
    blocks: list[Block] = [
        Heading(words("matrix.heading"), numbered=False),
        Paragraph(words("matrix.text")),
    ]
    shown: set[str] = set()
    for name in SOURCES:
        rows = []
        for equation in (each for each in catalogue() if each.publication == name):
            own = [case for case in cases if _tests(case, equation.id)]
            shown.update(case["id"] for case in own)
            if own or equation.id in gaps:
                rows.append(_equation_row(equation, own, equation.id in gaps, words))
        headers = [
            *(words(f"matrix.{key}") for key in ("equation", "title", "function")),
            *kind_names(words),
            *(words(f"matrix.{key}") for key in ("digits", "result")),
        ]
        caption = words("matrix.caption", name=name, module=f"gasref.equations.{name}")
        blocks.append(Table(headers, rows, range(3, len(headers) - 1), caption))

    rows = []
    for identifier in standards.table_ids():
        own = [case for case in cases if identifier in case["tables"]]
        shown.update(case["id"] for case in own)
        if own or identifier in gaps:
            title = words.of(standards.table(identifier).title)
            result = _result(own, identifier in gaps, words)
            rows.append([Code(identifier), title, *counts(own), result])
    headers = [words("matrix.table"), words("matrix.table_title"), *kind_names(words)]
    blocks.append(
        Table(
            [*headers, words("matrix.result")], rows, range(2, len(headers)), words("matrix.tables")
        )
    )

    rows = [
        [Code(case["id"]), words(f"kind.{case['kind']}"), _result([case], False, words)]
        for case in cases
        if case["id"] not in shown
    ]
    headers = [words("results.case"), words("method.kind"), words("matrix.result")]
    blocks.append(Table(headers, rows, caption=words("matrix.others")))
    return [each for each in blocks if not isinstance(each, Table) or each.rows]


def errata(record: Record, words: Words) -> list[Block]:
    """All errata, or after a partial run those that bear on what it used."""
    keys = ("printed", "ruling", "evidence", "effect")
    headers = [words(f"errata.{key}") for key in ("place", *keys)]
    tables: list[Block] = []
    for name in SOURCES:
        rows: list[list[Text]] = [
            [
                (
                    Code(each.id.partition(".")[2]),
                    "\n",
                    words.of(each.place),
                    "\n",
                    Strong(words(f"erratum_kind.{each.kind}")),
                ),
                *(_tied(words.of(getattr(each, key))) for key in keys),
            ]
            for each in standards.errata(name)
            if record.options["only"] in (None, name) or each.id in record.errata
        ]
        tables += [Table(headers, rows, caption=name)] if rows else []
    heading = Heading(words("errata.heading"), numbered=False)
    return [heading, Paragraph(words("errata.text")), *tables] if tables else []


def not_reproduced(record: Record, words: Words) -> list[Block]:
    keys = ("place", "what", "reason")
    rows: list[list[Text]] = [
        [Code(name), *(_tied(words.of(getattr(item, key))) for key in keys)]
        for name in dict.fromkeys(row["publication"] for row in record.tables["not_reproduced"])
        for item in standards.not_reproduced(name)
    ]
    table = Table([words("results.publication"), *(words(f"missing.{key}") for key in keys)], rows)
    return [Heading(words("missing.heading"), numbered=False), table] if rows else []


def _tied(text: str) -> str:
    """A line does not end inside 101 325, or between a number and its sign."""
    return re.sub(r"(?<=\d) (?=\d{3}\b|[%°]|[KК]\b|см|cm)", "\N{NO-BREAK SPACE}", text)


def _tests(case: dict[str, Any], equation: str) -> bool:
    # An oracle case checks the result of its own equation, and not of those that this one calls.
    alone = case["kind"] == "oracle" and case["equation"]
    return equation in ([case["equation"]] if alone else case["equations"])


def _equation_row(equation: Equation, cases: Rows, has_gap: bool, words: Words) -> list[Text]:
    label = equation.id.partition(".")[2]
    title = equation_title(equation, words.language)
    if equation.form in ("corrected", "supplement"):
        title += f" [{words(f'matrix.{equation.form}')}]"
    return [
        f"({label.replace('G', 'Г.')})" if equation.numbered else Code(label),
        title,
        Code(equation.function.rpartition(".")[2]),
        *counts(cases),
        fewest_digits(cases, words),
        _result(cases, has_gap, words),
    ]


def _result(cases: Rows, has_gap: bool, words: Words) -> Text:
    if not all(case["passed"] for case in cases):
        return Strong(words("matrix.fail"), failed=True)
    return Strong(words("matrix.gap"), failed=True) if has_gap else words("matrix.pass")
