"""Finds what an id stands for, and gives its page."""

from typing import Any

from gasref import standards
from gasref.equations import Equation, catalogue, find
from gasref.errors import InputError, unknown_name
from gasref.formats.method_file import is_method_file, read_method
from gasref.jobs.method import description
from gasref.messages import Message, Wording
from gasref.reports.document import Block, Heading, Paragraph, Strong
from gasref.reports.library import equation_page, erratum_page, table_page
from gasref.reports.library.citation import source_line
from gasref.reports.library.listing import as_table, erratum_rows, known_from, table_rows
from gasref.reports.methods.statement import statement
from gasref.reports.words import Words
from gasref.standards import Erratum, Publication
from gasref.standards.publications import SOURCES, all_errata


def page(identifier: str, form: str | None, wording: Wording) -> list[Block]:
    """Show an equation in one of its forms, a table, an erratum or a publication."""
    if is_method_file(identifier):
        return statement(description(read_method(identifier)), wording)
    words = Words("library", wording)
    match subject := _find(identifier, form):
        case Equation():
            return equation_page.page(subject, words)
        case Erratum():
            return erratum_page.page(subject, words)
        case Publication():
            return _publication_page(subject, words)
        case _:
            return table_page.page(identifier, words)


def page_data(identifier: str, form: str | None) -> dict[str, Any]:
    """Return what `page` shows, for a program. It does not depend on the language."""
    if is_method_file(identifier):
        return description(read_method(identifier))
    match subject := _find(identifier, form):
        case Equation():
            return equation_page.data(subject)
        case Publication():
            words = Words("library", "en")
            missing = standards.not_reproduced(identifier)
            return {
                **subject.model_dump(mode="json"),
                "tables": [row["id"] for row in table_rows(identifier, words)],
                "errata": [row["id"] for row in erratum_rows(identifier, words)],
                "not_reproduced": [item.model_dump() for item in missing],
            }
        case _:
            return {"id": identifier, **subject.model_dump(mode="json")}


def _find(identifier: str, form: str | None) -> Equation | Erratum | Publication | standards.Table:
    errata, tables = all_errata(), standards.table_ids()
    others = [*errata, *tables, *SOURCES]
    if identifier not in others:
        try:
            find(identifier)
        except InputError:
            known = [*(each.id for each in catalogue()), *others]
            raise unknown_name("library.unknown_id", identifier, known) from None
        return find(identifier, form)
    if form:
        raise InputError(Message("library.no_forms", id=identifier))
    if identifier in errata:
        return errata[identifier]
    return (
        standards.table(identifier) if identifier in tables else standards.publication(identifier)
    )


def _publication_page(publication: Publication, words: Words) -> list[Block]:
    name = publication.id
    missing = [
        {"place": words.of(each.place), "what": words.of(each.what), "why": words.of(each.reason)}
        for each in standards.not_reproduced(name)
    ]
    return [
        Paragraph(Strong(f"{name}: {words.of(publication.subject)}")),
        Paragraph(source_line(name, words.language)),
        Paragraph(words("publication.original_title", title=publication.title)),
        *known_from(name, words),
        Heading(words("publication.tables")),
        *as_table(table_rows(name, words), words),
        Heading(words("publication.errata")),
        *as_table(erratum_rows(name, words), words),
        Heading(words("publication.not_reproduced")),
        *as_table(missing, words),
    ]
