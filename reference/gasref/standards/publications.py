"""The five publications and the second-hand sources: citation, errata, and gaps."""

from collections.abc import Iterable
from functools import cache, lru_cache
from typing import Literal

from gasref.errors import unknown_name
from gasref.locations import STANDARDS
from gasref.standards.files import Stored, StoredFile, Text, read_toml

PUBLICATIONS = ("konopelko2018", "cheng2013", "gao2006", "mp853", "aleksandrov1955")
# Standards whose text was not seen. Each `Publication.known_from` says what was.
SECOND_HAND = ("iso6143", "jcgm106")
SOURCES = (*PUBLICATIONS, *SECOND_HAND)


class Publication(StoredFile):
    """The bibliographic details of one of the five publications, or of a second-hand source.

    Attributes:
        format: The format number of its file.
        id: Its name in gasref, such as "mp853".
        authors: In the original language.
        authors_en: In Latin letters.
        title: In the original language.
        title_en: In English.
        container: The journal, or the organisation that issued it.
        year: The year of publication.
        volume: The journal's volume, if known.
        issue: The journal's issue, if known.
        pages: The range of pages, if known.
        doi: Its DOI, if known.
        language: The original language, "ru", "zh" or "en".
        subject: What it is about, as `en` and `ru`.
        known_from: For a source whose text was not seen, what was; else None.
    """

    id: str
    authors: tuple[str, ...] = ()
    authors_en: tuple[str, ...] = ()
    title: str
    title_en: str
    container: str
    year: int
    volume: str | None = None
    issue: str | None = None
    pages: str | None = None
    doi: str | None = None
    language: str
    subject: Text
    known_from: Text | None = None

    def __repr__(self) -> str:
        return f"<Publication {self.id}: {self.subject.en}>"

    @property
    def citation(self) -> str:
        """The reference in English, on one line."""
        details = (("vol. ", self.volume), ("no. ", self.issue), ("p. ", self.pages))
        source = [self.container, str(self.year), *(name + n for name, n in details if n)]
        parts = [", ".join(self.authors_en), self.title_en, ", ".join(source)]
        parts.append(f"doi:{self.doi}" if self.doi else "")
        return ". ".join(part.rstrip(".") for part in parts if part)


class Erratum(Stored):
    """A fault or a gap in a publication, and what gasref does about it.

    Each statement has its English as `en` and its Russian as `ru`.

    Attributes:
        id: Such as "konopelko2018.drift-sign".
        place: Where it stands in the publication.
        printed: What the publication says.
        ruling: What gasref does.
        evidence: Why that is right.
        effect: How it changes a result.
        equations: The ids of the equations that it bears on.
        tables: The ids of the tables that it bears on.
        kind: "misprint" for a fault of the authors, "recognition" for one that may have arisen
            when the text was recognised from print, or "interpretation" for gasref's own reading.
    """

    id: str
    place: Text
    printed: Text
    ruling: Text
    evidence: Text
    effect: Text
    equations: tuple[str, ...] = ()
    tables: tuple[str, ...] = ()
    kind: Literal["misprint", "recognition", "interpretation"] = "interpretation"

    def __repr__(self) -> str:
        return f"<Erratum {self.id}: {self.place.en}>"


class NotReproduced(Stored):
    """A printed result that cannot be recomputed.

    Each statement has its English as `en` and its Russian as `ru`.

    Attributes:
        place: Where it stands in the publication.
        what: The result.
        reason: Why it cannot be recomputed.
    """

    place: Text
    what: Text
    reason: Text

    def __repr__(self) -> str:
        return f"<NotReproduced {self.place.en}: {self.what.en}>"


class _Errata(StoredFile):
    erratum: tuple[Erratum, ...]


class _NotReproduced(StoredFile):
    item: tuple[NotReproduced, ...]


@cache
def publication(name: str) -> Publication:
    """Look up the bibliographic details of a publication.

    Args:
        name: One of `PUBLICATIONS`, such as "mp853", or "iso6143" or "jcgm106".

    Returns:
        Its authors, title, source and subject.

    Raises:
        InputError: The name is unknown.
    """
    return read_toml(STANDARDS / _known(name) / "publication.toml", Publication)


@cache
def errata(name: str) -> tuple[Erratum, ...]:
    """List the faults and gaps found in a publication.

    Args:
        name: One of `PUBLICATIONS`, such as "mp853", or "iso6143" or "jcgm106".

    Returns:
        Its errata, each with gasref's ruling and the evidence.

    Raises:
        InputError: The name is unknown.
    """
    return read_toml(STANDARDS / _known(name) / "errata.toml", _Errata).erratum


@cache
def not_reproduced(name: str) -> tuple[NotReproduced, ...]:
    """List the printed results of a publication that cannot be recomputed.

    Args:
        name: One of `PUBLICATIONS`, such as "mp853", or "iso6143" or "jcgm106".

    Returns:
        Each result, with its place and the reason.

    Raises:
        InputError: The name is unknown.
    """
    return read_toml(STANDARDS / _known(name) / "not-reproduced.toml", _NotReproduced).item


def all_errata() -> dict[str, Erratum]:
    return {each.id: each for name in SOURCES for each in errata(name)}


def errata_on(identifiers: Iterable[str]) -> list[Erratum]:
    """The errata that bear on any of these equations and tables."""
    return list(_errata_on(frozenset(identifiers)))


@lru_cache(64)
def _errata_on(wanted: frozenset[str]) -> list[Erratum]:
    # Parsing every file would be a tenth of the time of a short command.
    named = [name for name in SOURCES if any(each in _errata_text(name) for each in wanted)]
    candidates = (each for name in named for each in errata(name))
    return [each for each in candidates if wanted & {*each.equations, *each.tables}]


@cache
def _errata_text(name: str) -> str:
    return (STANDARDS / name / "errata.toml").read_text(encoding="utf-8")


def publication_of(identifier: str) -> str | None:
    """The publication that the id of an equation, table, erratum or case begins with."""
    name = identifier.replace("/", ".").partition(".")[0]
    return name if name in SOURCES else None


def _known(name: str) -> str:
    if name not in SOURCES:
        raise unknown_name("standards.unknown.publication", name, SOURCES)
    return name
