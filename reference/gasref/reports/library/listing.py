"""The lists of equations, tables and errata."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from gasref import standards
from gasref.equations import catalogue, forms
from gasref.errors import InputError
from gasref.messages import Message, Wording
from gasref.reports.document import Block, Heading, Paragraph, Table
from gasref.reports.library.titles import equation_title
from gasref.reports.words import Words
from gasref.standards.publications import SOURCES, publication_of

Row = dict[str, Any]


def listing(
    publication: str | None, wording: Wording, *, tables: bool, errata: bool
) -> list[Block]:
    """List the equations, the `tables` or the `errata` of one publication, or of all."""
    words, rows_of = Words("library", wording), _chosen(tables=tables, errata=errata)
    content: list[Block] = []
    for name in _names(publication):
        subject = words.of(standards.publication(name).subject)
        table = as_table(rows_of(name, words), words)
        if table or publication:
            content += [Heading(f"{name}: {subject}"), *known_from(name, words), *table]
    return content


def listing_data(publication: str | None, *, tables: bool, errata: bool) -> list[Row]:
    """Return the rows of `listing` for a program, in English."""
    words, rows_of = Words("library", "en"), _chosen(tables=tables, errata=errata)
    return [row for name in _names(publication) for row in rows_of(name, words)]


def known_from(name: str, words: Words) -> list[Block]:
    """Say what was seen of a second-hand source. A publication needs no such note."""
    note = standards.publication(name).known_from
    return [Paragraph(words.of(note))] if note else []


def equation_rows(publication: str, words: Words) -> list[Row]:
    return [
        {
            "id": each.id,
            "title": equation_title(each, words.language),
            "forms": [form.form for form in forms(each.id)],
        }
        for each in catalogue()
        if each.publication == publication
    ]


def table_rows(publication: str, words: Words) -> list[Row]:
    return [
        {"id": each, "title": words.of(standards.table(each).title)}
        for each in standards.table_ids()
        if publication_of(each) == publication
    ]


def erratum_rows(publication: str, words: Words) -> list[Row]:
    return [
        {"id": each.id, "place": words.of(each.place), "nature": words(f"erratum_kind.{each.kind}")}
        for each in standards.errata(publication)
    ]


def as_table(rows: Sequence[Mapping[str, Any]], words: Words) -> list[Block]:
    """Make a table whose headers are the rows' keys, or nothing if there are no rows."""
    cells = [[", ".join(c) if isinstance(c, list) else c for c in row.values()] for row in rows]
    return [Table([words(f"header.{key}") for key in rows[0]], cells)] if rows else []


def _names(publication: str | None) -> Sequence[str]:
    return [standards.publication(publication).id] if publication else SOURCES


def _chosen(*, tables: bool, errata: bool) -> Callable[[str, Words], list[Row]]:
    if tables and errata:
        raise InputError(Message("library.one_listing"))
    return table_rows if tables else erratum_rows if errata else equation_rows
