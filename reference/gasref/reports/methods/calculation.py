"""The report and the terminal summary of one calculation by a laboratory's own method."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np

from gasref.messages import Wording
from gasref.quantities.notation import WithUnit
from gasref.quantities.rounding import stated_numbers
from gasref.records import Record
from gasref.reports import blocks
from gasref.reports.as_typed import as_typed, typed_unit
from gasref.reports.document import (
    Block,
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
from gasref.reports.evaluation import monte_carlo_blocks
from gasref.reports.frame import framed, traceability
from gasref.reports.methods.statement import statement
from gasref.reports.words import Words

REPORT_FILE = "report.pdf"


def summary(record: Record, wording: Wording) -> list[Block]:
    words = Words("method_report", wording)
    content: list[Block] = [Paragraph(record.inputs["method"]["title"])]
    for key, result in record.results.items():
        value = WithUnit(stated_numbers(result.value, result.u), result.unit)
        content.append(Paragraph(Strong(f"{_name(key)} = {words.of(value)}")))
    content += [*blocks.terminal_budgets(record, words), *_limits(record, words)]
    return [*content, *monte_carlo_blocks(record, wording)]


def document(record: Record, language: str) -> Document:
    words, method = Words("method_report", language), record.inputs["method"]
    titles = {each["name"]: each["title"] for each in (*method["inputs"], *method["results"])}

    def label(name: str) -> Text:
        symbol = with_subscripts(name)
        return (f"{titles[name]}, ", *symbol) if titles[name] else symbol

    results: list[tuple[Text, Text]] = [
        (label(_name(key)), Strong(_stated(each, words))) for key, each in record.results.items()
    ]
    values = record.inputs["values"]
    given = [(label(name), as_typed(each["typed"], words)) for name, each in values.items()]
    body = [
        Heading(words("heading.given")),
        Fields(given),
        *statement(method, language, digest=False),
        *_budgets(record, words),
        *monte_carlo_blocks(record, words.wording),
        *blocks.warnings(record, words),
        Heading(words("heading.results")),
        Fields(results),
        *([Paragraph(words("uncertainty"), small=True)] if record.tables["budget"] else []),
        *_limits(record, words, with_subscripts),
    ]
    digest = Fields([(words("field.digest"), Code(method["sha256"]))])
    return framed(
        record,
        words,
        words("title"),
        body,
        signers={"operator": words("signer")},
        subtitle=method["title"],
        appendix=traceability(record, words, [Paragraph(words("evidence")), digest]),
    )


def _stated(result: Any, words: Words) -> str:
    """A result with no uncertainty gets six digits. The record has them all."""
    value = result.value
    if not np.any(result.u):
        value = np.vectorize(lambda x: float(f"{x:.6g}"), otypes=[float])(value).tolist()
    return words.stated(value, result.u, result.unit)


def _budgets(record: Record, words: Words) -> Iterator[Block]:
    titles = {each["name"]: each["title"] for each in record.inputs["method"]["results"]}
    given = record.inputs["values"]
    typed = {
        row["name"]: as_typed(text, words)
        for row in record.tables["budget"]
        if (text := given.get(row["name"], {}).get("typed")) and _is_as_typed(text, row)
    }
    if record.tables["budget"]:
        yield Heading(words("heading.budgets"))
    for total in record.tables["budget_total"]:
        key = total["result"]
        yield from blocks.budget(
            [row for row in record.tables["budget"] if row["result"] == key],
            words,
            record.results[key.partition("[")[0]].unit,
            names={row["name"]: with_subscripts(row["name"]) for row in record.tables["budget"]},
            values=typed,
            correlation_share=total["correlation_share"],
            caption=words("budget_of", name=titles.get(_name(key)) or _name(key)),
        )


def _is_as_typed(text: str, row: Mapping[str, Any]) -> bool:
    """Whether a budget's row has the typed unit, and no uncertainty from elsewhere."""
    return typed_unit(text) == row["unit"] and row["distribution"] == "normal" and ";" not in text


def _limits(record: Record, words: Words, symbol: Callable[[str], Text] = str) -> list[Block]:
    rows: list[list[Text]] = [
        [
            symbol(row["result"]),
            words.number(
                row["value"], row["unit"], digits=_digits_to_differ(row["value"], row["limit"])
            ),
            words(f"side.{row['side']}", limit=words.number(row["limit"], row["unit"])),
            words("yes") if row["met"] else Strong(words("no"), failed=True),
        ]
        for row in record.tables.get("limits", [])
    ]
    if not rows:
        return []
    headers = [words(f"column.{key}") for key in ("name", "value", "limit", "met")]
    verdict = VerdictBox(record.verdict, words(f"conclusion.{record.verdict}"), words("rule"))
    return [Table(headers, rows, caption=words("limits")), verdict]


def _digits_to_differ(value: float, limit: float) -> int:
    """Return enough digits that a value just beyond its limit does not look equal to it."""
    return next((n for n in range(4, 12) if f"{value:.{n}g}" != f"{limit:.{n}g}"), 4)


def _name(key: str) -> str:
    return key.removeprefix("result.")
