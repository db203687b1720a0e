"""The sections that most reports share. Each is empty where the record has nothing to show."""

import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import PureWindowsPath
from typing import Any

from gasref.quantities.notation import UnitName, WithUnit
from gasref.quantities.rounding import stated_numbers
from gasref.records.record import Record, Rows
from gasref.reports.document import (
    Block,
    Bullets,
    Code,
    Fields,
    Heading,
    Table,
    Text,
    with_subscripts,
)
from gasref.reports.errata import errata_by_kind
from gasref.reports.words import Words
from gasref.standards.publications import all_errata

_STARTS_WITH_A_WORD = re.compile(r"(?!gasref|[^:]{1,40}:)([а-яё]+|[a-z]{2,}|a) ")


def identification(record: Record, words: Words, *, errata: bool = True) -> list[Block]:
    """The software, the record that the report shows, and the equations that ran."""
    software = record.software
    versions = ", ".join(f"{name} {version}" for name, version in software.dependencies.items())
    rows: list[tuple[str, Text]] = [
        (words("identification.software"), f"{software.name} {software.version}"),
        (words("identification.digest"), Code(software.digest)),
        (words("identification.dependencies"), versions),
        (words("identification.created"), words.date(record.created)),
        (words("identification.record"), Code(record.record_digest or "")),
        (words("identification.equations"), Code(", ".join(record.equations))),
        (
            words("identification.errata"),
            Code(errata_by_kind(record.errata, words)) if errata else "",
        ),
    ]
    shown = [(name, value) for name, value in rows if value not in ("", Code(""))]
    return [Heading(words("identification.heading")), Fields(shown)]


def rulings(record: Record, words: Words) -> list[Block]:
    """How each fault or gap of a publication that bears on the calculation was dealt with."""
    known = all_errata()
    items: list[Text] = [
        (
            f"{words.of(each.place)} ({words(f'erratum_kind.{each.kind}')}, ",
            Code(each.id),
            "). ",
            *with_subscripts(words.of(each.ruling)),
        )
        for each in (known[name] for name in record.errata if name in known)
    ]
    return [Heading(words("rulings.heading")), Bullets(items, small=True)] if items else []


def input_files(record: Record, words: Words) -> list[Block]:
    """Each file by its name, or by its whole path where two share a name."""
    files = record.inputs.get("files", [])
    # A record may come from either system, and this class splits at both separators.
    names = [PureWindowsPath(each["path"]).name for each in files]
    rows: list[list[Text]] = [
        [name if names.count(name) == 1 else each["path"], Code(each["sha256"])]
        for name, each in zip(names, files, strict=True)
    ]
    table = Table([words("files.name"), "SHA-256"], rows)
    return [Heading(words("files.heading")), table] if rows else []


def warnings(record: Record, words: Words) -> list[Block]:
    texts = list(map(replace(words.wording, in_print=True), record.warning_messages()))
    # One that starts with a name, a key or a symbol keeps its case.
    texts = [x[0].upper() + x[1:] if _STARTS_WITH_A_WORD.match(x) else x for x in texts]
    texts = [text if text.endswith(".") else f"{text}." for text in texts]
    return [Heading(words("warnings.heading")), Bullets(texts)] if texts else []


def budget(
    rows: Rows,
    words: Words,
    unit: str,
    *,
    names: Mapping[str, Text] | None = None,
    values: Mapping[str, str] | None = None,
    correlation_share: float = 0.0,
    caption: str | None = None,
) -> list[Block]:
    """`rows` have the fields of `Contribution`, and `unit` is the result's.

    `names` rename inputs, and `values` replace their values with those that were typed.
    """
    lines: list[list[Text]] = [
        [
            (names or {}).get(row["name"], row["name"]),
            (values or {}).get(row["name"]) or words.stated(row["value"], row["u"], row["unit"]),
            row["type"],
            distribution_name(row, words),
            words.number(row["sensitivity"], digits=4),
            words.number(row["contribution"], digits=2),
            words.number(row["share"], places=1),
        ]
        for row in rows
    ]
    if correlation_share:
        share = words.number(correlation_share, places=1)
        lines.append([words("budget.correlation"), "", "", "", "", "", share])
    keys = ("input", "value", "type", "distribution", "sensitivity")
    headers = [
        *(words(f"budget.{key}") for key in keys),
        words.headed(words("budget.contribution"), unit),
        words.headed(words("budget.share"), "%"),
    ]
    title = words("budget.caption") if caption is None else caption
    return [Table(headers, lines, range(4, 7), title, is_budget=True)] if rows else []


def terminal_budgets(
    record: Record, words: Words, names: Mapping[str, str] | None = None
) -> list[Block]:
    """Every budget of a record, as a terminal summary shows it. `names` rename inputs."""
    keys = ("input", "value", "distribution", "sensitivity", "contribution", "share")
    headers = [words(f"budget.column.{key}") for key in keys]
    content: list[Block] = []
    for total in record.tables["budget_total"]:
        key = total["result"]
        lines = [
            [
                (names or {}).get(row["name"], row["name"]),
                words.of(WithUnit(stated_numbers(row["value"], row["u"]), row["unit"])),
                distribution_name(row, words) if row["u"] else words("distribution.exact"),
                words.digits(row["sensitivity"], ".4g"),
                words.digits(row["contribution"], ".2g"),
                words.digits(row["share"], ".1f"),
            ]
            for row in record.tables["budget"]
            if row["result"] == key
        ]
        if total["correlation_share"]:
            share = words.digits(total["correlation_share"], ".1f")
            lines.append([words("budget.column.correlation"), "", "", "", "", share])
        unit = UnitName(record.results[key.partition("[")[0]].unit)
        title = words("budget.heading", result=None if key == "result" else key, unit=unit)
        content += [Heading(title), Table(headers, lines, numbers=range(3, 6), is_budget=True)]
    return content


def input_name(name: str, command: str, words: Words) -> str:
    """Return the words for an input of a procedure's budget. Any other input keeps its name."""
    if command == "verify-gc":
        return Words("gc_report", words.wording).get(f"name.{name}", name)
    if command != "certify":
        return name
    words = Words("ftir_report", words.wording)
    kind, _, number = name.rpartition("_")
    return words("input.standard", number=number) if kind == "standard" else words(f"input.{name}")


def distribution_name(row: Mapping[str, Any], words: Words) -> str:
    names = row["distribution"].split("+")
    return " + ".join(words.get(f"distribution.{each}", each) for each in names)
