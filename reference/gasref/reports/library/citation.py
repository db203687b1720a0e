"""References to a publication and to this copy of gasref, in GOST R 7.0.5 style and BibTeX."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from gasref import standards
from gasref.equations import Equation, catalogue, find
from gasref.errors import InputError, unknown_name
from gasref.messages import Message, Wording
from gasref.records.identification import digest
from gasref.reports.document import Block, Code, Heading, Paragraph, Strong
from gasref.reports.errata import errata_by_kind
from gasref.reports.library.titles import equation_place, equation_title, printed_number, table_text
from gasref.reports.words import Words
from gasref.standards import Publication
from gasref.standards.publications import (
    SECOND_HAND,
    SOURCES,
    all_errata,
    errata_on,
    publication_of,
)
from gasref.standards.tables import CorrectedCell
from gasref.version import __version__

# A procedure or a standard is cited by its title: those who sign it are not its authors.
_DOCUMENTS = ("mp853", *SECOND_HAND)
_MOST_AUTHORS_IN_FRONT = 3
_LANGUAGES = {"ru": "russian", "zh": "chinese"}
_TEX = {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}


@dataclass(frozen=True)
class Citation:
    """`gost` and `bibtex` each hold the publication, if there is one, and then the software."""

    id: str | None
    publication: str | None
    version: str
    digest: str
    gost: list[str]
    bibtex: list[str]


def cite(identifier: str | None = None, form: str | None = None, language: str = "ru") -> Citation:
    """Cite an equation, a table, an erratum or a publication, or with no id the software alone."""
    words = Words("citation", language)
    where, used = _locators(identifier, form, words)
    name = publication_of(identifier or "")
    gost = [_sentences(words("software", version=__version__, digest=digest()), used)]
    bibtex = [_software_entry(used, words)]
    if name:
        gost.insert(0, _sentences(publication_reference(name, language), where))
        bibtex.insert(0, _publication_entry(standards.publication(name), where, language))
    return Citation(identifier, name, __version__, digest(), gost, bibtex)


def summary(citation: Citation, wording: Wording, *, only_bibtex: bool) -> list[Block]:
    """Show the references. They are meant to be copied, so their lines are never wrapped."""
    bibtex = Paragraph(Code("\n\n".join(citation.bibtex)))
    if only_bibtex:
        return [bibtex]
    style = Paragraph(Strong(wording(Message("citation.style"))))
    return [style, Paragraph(Code("\n".join(citation.gost))), Heading("BibTeX"), bibtex]


def source_line(name: str, language: str) -> str:
    """Name a publication at the head of a page."""
    if language == "en" and name not in SECOND_HAND:
        return standards.publication(name).citation
    return publication_reference(name, language).removesuffix(".")


def publication_reference(name: str, language: str) -> str:
    """Write the reference to a publication in GOST R 7.0.5 style."""
    source = standards.publication(name)
    russian = language == source.language == "ru"
    # The abbreviations are in the language of the title that is cited.
    labels = Words("citation", "ru" if russian else "en")
    authors, title = _byline(source, language)
    if name in _DOCUMENTS:
        head = f"{title} / {source.container}"
    elif len(authors) > _MOST_AUTHORS_IN_FRONT:
        head = f"{title} / {authors[0]} [{labels('others')}] // {source.container}"
    else:
        names = ", ".join(" ".join(_surname_first(each)) for each in authors)
        head = _sentences(names, f"{title} // {source.container}")
    volume, issue, pages = labels("volume"), labels("issue"), labels("pages")
    numbers = ((volume, source.volume), (issue, source.issue))
    part = ", ".join(f"{label} {number}" for label, number in numbers if number)
    return _sentences(
        head,
        str(source.year),
        part[:1].upper() + part[1:],
        f"{pages} {source.pages}" if source.pages else "",
        f"DOI: {source.doi}" if source.doi else "",
        "" if russian else Words("citation", language).get(f"language.{source.language}", ""),
        Words("citation", language)("second_hand") if source.known_from else "",
    )


def _locators(identifier: str | None, form: str | None, words: Words) -> tuple[str, str]:
    """Where the thing stands in its publication, and what it is in gasref."""
    equations = [each.id for each in catalogue()]
    if identifier and identifier.replace("Г.", "G").replace("Г", "G") in equations:
        return _equation_locators(find(identifier, form), words)
    known = [*equations, *standards.table_ids(), *all_errata(), *SOURCES]
    if identifier is not None and identifier not in known:
        raise unknown_name("library.unknown_id", identifier, known)
    if form:
        raise InputError(Message("citation.no_forms"))
    if identifier in standards.table_ids():
        return _table_locators(identifier, words)
    if identifier in all_errata():
        erratum = all_errata()[identifier]
        kind = words(f"erratum_kind.{erratum.kind}")
        return words.of(erratum.place), words("erratum_used", id=identifier, kind=kind)
    return "", ""


def _equation_locators(equation: Equation, words: Words) -> tuple[str, str]:
    if equation.numbered:
        where = words("numbered", number=printed_number(equation))
    else:
        where = words(
            "supplement" if equation.supplement else "unnumbered",
            title=equation_title(equation, words.language),
            place=equation_place(equation, words.language),
        )
    used = words("equation_used", id=equation.id)
    if equation.form not in ("printed", "supplement") and equation.publication not in SECOND_HAND:
        errata = errata_by_kind((each.id for each in errata_on([equation.id])), words)
        used = words("departs", what=used, form=equation.form, errata=errata)
    return where, used


def _table_locators(identifier: str, words: Words) -> tuple[str, str]:
    table = standards.table(identifier)
    origin, used = table_text(table.origin, words.language), words("table_used", id=identifier)
    cells = (cell for row in table.rows for cell in row)
    if errata := {cell.erratum: None for cell in cells if isinstance(cell, CorrectedCell)}:
        used = words("corrected_cells", what=used, errata=errata_by_kind(errata, words))
    if not publication_of(identifier):
        return "", words("outside", what=used, place=origin)
    return words("table", title=words.of(table.title), place=origin), used


def _byline(source: Publication, language: str) -> tuple[tuple[str, ...], str]:
    original = language == source.language
    return (source.authors, source.title) if original else (source.authors_en, source.title_en)


def _surname_first(name: str) -> tuple[str, str]:
    """A name with no initials is Chinese, and has its surname first already."""
    initials, dot, surname = name.rpartition(". ")
    if dot:
        return surname, f"{initials}."
    surname, _, given = name.partition(" ")
    return surname, given


def _sentences(*parts: str) -> str:
    return " ".join(each if each.endswith(".") else f"{each}." for each in parts if each)


def _publication_entry(source: Publication, where: str, language: str) -> str:
    authors, title = _byline(source, language)
    names = " and ".join(", ".join(_surname_first(each)) for each in authors)
    is_document = source.id in _DOCUMENTS
    if source.known_from:
        where = _sentences(Words("citation", language)("second_hand"), where).removesuffix(".")
    fields = {
        "author": None if is_document else _escaped(names),
        "title": f"{{{_escaped(title)}}}",
        "organization" if is_document else "journal": _escaped(source.container),
        "year": str(source.year),
        "volume": source.volume,
        "number": source.issue,
        "pages": source.pages and source.pages.replace("–", "--"),
        "doi": source.doi,
        "language": _LANGUAGES.get(source.language),
        "note": _escaped(where),
    }
    return _entry("manual" if is_document else "article", source.id, fields)


def _software_entry(used: str, words: Words) -> str:
    reference = words("software", version=__version__, digest=digest())
    title, _, details = reference.partition(". ")
    fields = {
        "author": "{The gasref contributors}",
        "title": f"{{{_escaped(title)}}}",
        # Classic styles print a note, and drop a version.
        "note": _escaped(_sentences(details, used).removesuffix(".")),
    }
    return _entry("misc", "gasref", fields)


def _entry(kind: str, key: str, fields: Mapping[str, str | None]) -> str:
    lines = "".join(f"  {name} = {{{value}}},\n" for name, value in fields.items() if value)
    return f"@{kind}{{{key},\n{lines}}}"


def _escaped(text: str) -> str:
    return re.sub(r"[\\~^&%$#_{}]", lambda sign: _TEX.get(sign[0], f"\\{sign[0]}"), text)
