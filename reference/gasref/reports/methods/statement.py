"""Shows a method, so that an assessor can hold it against the text that it comes from."""

from collections.abc import Iterator, Mapping
from typing import Any

from gasref.messages import Wording
from gasref.reports.as_typed import as_typed
from gasref.reports.document import (
    Block,
    Code,
    Fields,
    Heading,
    Paragraph,
    Strong,
    Table,
    Text,
    with_subscripts,
)
from gasref.reports.methods.typesetting import typeset
from gasref.reports.words import Words

_SIDES = ("at_least", "at_most")


def statement(
    method: Mapping[str, Any], language: str | Wording, *, digest: bool = True
) -> list[Block]:
    """Give the inputs, constants, formulas, limits and examples of a record's `method`."""
    words = Words("method_report", language)
    about: list[tuple[str, Text]] = [
        (words("field.title"), Strong(method["title"])),
        (words("field.source"), method["source"]),
        (words("field.digest"), Code(method["sha256"]) if digest else ""),
    ]
    content: list[Block] = [Heading(words("heading.method")), Fields([x for x in about if x[1]])]
    headers = _headers(words, "name", "meaning", "unit", "range", "step", "count")
    content.append(
        _table(headers, [_input(each, words) for each in method["inputs"]], words("inputs"))
    )
    if constants := [
        [each["name"], as_typed(each["typed"], words)] for each in method["constants"]
    ]:
        content.append(_table(_headers(words, "name", "value"), constants, words("constants")))
    content += [Heading(words("heading.formulas")), *_formulas(method, words)]
    if limits := [[x["name"], *(_limit(x[k], words) for k in _SIDES)] for x in method["limits"]]:
        content.append(
            _table(_headers(words, "name", "at_least", "at_most"), limits, words("limits"))
        )
    return [*content, _examples(method, words)]


def _limit(text: str | None, words: Words) -> str:
    """A limit is a value, or the name of one."""
    return as_typed(text, words) if text and not text.strip().isidentifier() else text or ""


def _formulas(method: Mapping[str, Any], words: Words) -> Iterator[Block]:
    for each in method["results"]:
        label = ", ".join(filter(None, (each["title"] or each["name"], words.unit(each["unit"]))))
        yield Paragraph(f"{label}:" if each["title"] else (*with_subscripts(label), ":"))
        yield typeset(each["name"], each["text"], words)


def _input(row: Mapping[str, Any], words: Words) -> list[str]:
    low, high, step = (
        "" if row[k] is None else words.number(row[k]) for k in ("low", "high", "step")
    )
    span = words("range", low=low, high=high) if low and high else f"≥ {low}" if low else ""
    count = "–".join(map(str, dict.fromkeys(row["count"] or ())))
    span = span or (high and f"≤ {high}")
    return [row["name"], row["title"], words.unit(row["unit"]), span, step, count]


def _examples(method: Mapping[str, Any], words: Words) -> Block:
    units = {each["name"]: each["unit"] for each in method["results"]}
    rows: list[list[Text]] = [
        [
            str(each["example"]),
            with_subscripts(each["result"]),
            as_typed(each["printed"], words),
            words.number(each["computed"], units[each["result"]], digits=8),
            words.number(each["tolerance"], units[each["result"]]),
            words("yes") if each["agrees"] else Strong(words("no"), failed=True),
        ]
        for each in method["examples"]
    ]
    headers = _headers(words, "example", "name", "printed", "computed", "tolerance", "agrees")
    return (
        Table(headers, rows, caption=words("examples")) if rows else Paragraph(words("no_examples"))
    )


def _headers(words: Words, *keys: str) -> list[str]:
    return [words(f"column.{key}") for key in keys]


def _table(headers: list[str], rows: list[list[str]], caption: str) -> Table:
    """Leave out the columns that are empty. The first one holds symbols."""
    kept = [at for at in range(len(headers)) if any(row[at] for row in rows)]
    cells = [[row[at] if at else with_subscripts(row[at]) for at in kept] for row in rows]
    return Table([headers[at] for at in kept], cells, (), caption)
