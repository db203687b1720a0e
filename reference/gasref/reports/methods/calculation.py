"""The report and the terminal summary of one calculation by a laboratory's own method."""

from collections.abc import Iterator

from gasref.messages import Wording
from gasref.quantities.notation import WithUnit
from gasref.quantities.rounding import stated_numbers
from gasref.records import Record
from gasref.reports import blocks
from gasref.reports.document import (
    Block,
    Document,
    Fields,
    Heading,
    Paragraph,
    Signatures,
    Strong,
    Table,
    Text,
    VerdictBox,
)
from gasref.reports.evaluation import monte_carlo_blocks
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

    def label(name: str) -> str:
        return f"{titles[name]}, {name}" if titles[name] else name

    results: list[tuple[str, Text]] = [
        (label(_name(key)), Strong(words.stated(each.value, each.u, each.unit)))  # type: ignore[arg-type]
        for key, each in record.results.items()
    ]
    given = [(label(name), each["typed"]) for name, each in record.inputs["values"].items()]
    content = [
        Heading(words("heading.results")),
        Fields(results),
        *([Paragraph(words("uncertainty"), small=True)] if record.tables["budget"] else []),
        *_limits(record, words),
        *blocks.warnings(record, words),
        Heading(words("heading.given")),
        Fields(given),
        *_budgets(record, words),
        *monte_carlo_blocks(record, words.wording),
        *statement(method, language),
        Paragraph(words("evidence"), small=True),
        *blocks.identification(record, words),
        Signatures([words("signer")]),
    ]
    return Document(words("title"), language, record.software, content, method["title"])


def _budgets(record: Record, words: Words) -> Iterator[Block]:
    for total in record.tables["budget_total"]:
        key = total["result"]
        yield from blocks.budget(
            [row for row in record.tables["budget"] if row["result"] == key],
            words,
            record.results[key.partition("[")[0]].unit,
            correlation_share=total["correlation_share"],
            caption=words("budget_of", name=_name(key)),
        )


def _limits(record: Record, words: Words) -> list[Block]:
    rows: list[list[Text]] = [
        [
            row["result"],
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
