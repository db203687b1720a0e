"""The page of one erratum, which also ends the pages of what it bears on."""

from gasref.reports.document import Block, Fields, Heading
from gasref.reports.words import Words
from gasref.standards import Erratum
from gasref.standards.publications import errata_on

PARTS = ("place", "printed", "ruling", "evidence", "effect")


def page(erratum: Erratum, words: Words) -> list[Block]:
    rows = [(words(f"header.{part}"), words.of(getattr(erratum, part))) for part in PARTS]
    rows.insert(0, (words("header.nature"), words(f"erratum_kind.{erratum.kind}")))
    return [Heading(words("erratum.heading", id=erratum.id)), Fields(rows)]


def errata_sections(identifier: str, words: Words) -> list[Block]:
    """Show every erratum that bears on an equation or a table."""
    return [block for each in errata_on([identifier]) for block in page(each, words)]
