"""What every report has around its content: the heading, the signatures and the appendix."""

import base64
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from gasref.records.record import Record
from gasref.reports import blocks
from gasref.reports.document import (
    Block,
    Document,
    Fields,
    Heading,
    Letterhead,
    PageBreak,
    Signatures,
    Text,
)
from gasref.reports.words import Words

Rows = Sequence[tuple[Text, Text | None]]
_NO_NUMBER = "________"


def heading_of(record: Record) -> dict[str, Any]:
    """Return the heading's keys and those of the laboratory's file, which the former override."""
    heading = dict(record.inputs.get("heading", {}))
    return {**heading.pop("laboratory", {}), **heading}


def with_instrument(record: Record, name: str | None) -> dict[str, Any]:
    """Return the heading, with the job's own name of the instrument where it adds to it."""
    heading = heading_of(record)
    stated = heading.get("instrument")
    if stated and name and name not in stated:
        return heading | {"instrument": f"{stated} ({name})"}
    return heading | {"instrument": stated or name or None}


def framed(
    record: Record,
    words: Words,
    title: str,
    body: Sequence[Block],
    *,
    signers: Mapping[str, str],
    heading: Mapping[str, Any] | None = None,
    particulars: Rows = (),
    subtitle: str = "",
    appendix: Sequence[Block] | None = None,
    short: bool = False,
) -> Document:
    """Make a report. A line of the heading that nobody has filled in is left blank for a pen.

    Args:
        record: What the report shows.
        words: The report's wording, which may replace the labels `letterhead.*`.
        title: Without the number.
        body: All that is signed. It should end with the conclusion.
        signers: The role of each who signs, by `operator`, `checker` or `head`.
        heading: In place of `heading_of(record)`. An empty text leaves its line out.
        particulars: Further lines of the heading.
        subtitle: Under the title.
        appendix: What follows the signatures. By default, `traceability(record, words)`.
        short: Whether it is for a customer, with no appendix and no digest.
    """
    given = heading_of(record) if heading is None else dict(heading)
    if given.get("date"):
        given["date"] = words.date(given["date"])
    keys = (*([] if given.get("name") else ["name"]), "date", "place", "customer", "instrument")
    rows = [*((words(f"letterhead.{key}"), given.get(key)) for key in keys), *particulars]
    if given.get("checker") and "checker" not in signers:
        signers = {**signers, "checker": words("letterhead.checker")}
    content = [
        Fields([row for row in rows if row[1] != ""]),
        *body,
        Signatures(list(signers.values()), [given.get(key) or "" for key in signers]),
    ]
    if not short:
        content += traceability(record, words) if appendix is None else appendix
    numbered = words("letterhead.numbered", title=title, number=given.get("number") or _NO_NUMBER)
    return Document(
        numbered,
        words.language,
        record.software,
        content,
        subtitle,
        letterhead=_letterhead(given, words),
        short=short,
        running_title=numbered if given.get("number") else title,
    )


def traceability(
    record: Record, words: Words, first: Sequence[Block] = (), *, rulings: bool = True
) -> list[Block]:
    """Make the appendix: `first`, how the sources were read, the input files, and what ran.

    Without `rulings` the errata are only named, for a report whose `first` words them itself.
    """
    parts = [
        *first,
        *(blocks.rulings(record, words) if rulings else []),
        *blocks.input_files(record, words),
        *blocks.identification(record, words, errata=not rulings),
    ]
    return [
        PageBreak(),
        Heading(words("letterhead.appendix"), numbered=False),
        *(replace(x, level=2, numbered=False) if isinstance(x, Heading) else x for x in parts),
    ]


def _letterhead(given: Mapping[str, Any], words: Words) -> Letterhead | None:
    lines = [given["address"]] if given.get("address") else []
    if given.get("accreditation"):
        lines.append(words("letterhead.accreditation", number=given["accreditation"]))
    logo = base64.b64decode(given["logo"]) if given.get("logo") else None
    name = given.get("name") or ""
    return Letterhead(name, lines, logo) if name or lines else None
