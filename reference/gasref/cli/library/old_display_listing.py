"""`gasref list`."""

from typing import Any

from gasref import standards
from gasref.cli.terminal import heading, print_json, print_table
from gasref.equations import catalogue, forms
from gasref.errors import InputError
from gasref.standards.publications import publication_of


def run(publication: str | None, *, tables: bool, errata: bool, as_json: bool) -> None:
    if tables and errata:
        raise InputError("choose one of --tables and --errata")
    rows_of = table_rows if tables else erratum_rows if errata else equation_rows
    names = [publication] if publication else standards.PUBLICATIONS
    subjects = {name: standards.publication(name).subject.en for name in names}
    if as_json:
        print_json([row for name in names for row in rows_of(name)])
        return
    for name, subject in subjects.items():
        heading(f"{name}: {subject}")
        print_rows(rows_of(name))


def print_rows(rows: list[dict[str, Any]]) -> None:
    cells = [[", ".join(c) if isinstance(c, list) else c for c in row.values()] for row in rows]
    print_table(list(rows[0]) if rows else [], cells)


def equation_rows(publication: str) -> list[dict[str, Any]]:
    return [
        {"id": each.id, "title": each.title, "forms": [form.form for form in forms(each.id)]}
        for each in catalogue()
        if each.publication == publication
    ]


def table_rows(publication: str) -> list[dict[str, Any]]:
    return [
        {"id": each, "title": standards.table(each).title.en}
        for each in standards.table_ids()
        if publication_of(each) == publication
    ]


def erratum_rows(publication: str) -> list[dict[str, Any]]:
    return [{"id": each.id, "place": each.place.en} for each in standards.errata(publication)]
