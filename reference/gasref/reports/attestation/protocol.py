"""The attestation protocol, made from the record of `gasref attest`."""

from gasref.formats.validation_cases import KINDS
from gasref.records.record import Record
from gasref.reports.attestation.appendices import errata, matrix, not_reproduced
from gasref.reports.attestation.requirements import requirement_groups
from gasref.reports.attestation.results import digits, execution, results
from gasref.reports.document import (
    Block,
    Code,
    Contents,
    Document,
    Fields,
    Heading,
    Landscape,
    Paragraph,
    Strong,
    Table,
    Text,
    VerdictBox,
)
from gasref.reports.frame import framed, heading_of
from gasref.reports.library.citation import publication_reference
from gasref.reports.words import Words
from gasref.standards.publications import SOURCES

PROTOCOL_FILE = "protocol.pdf"


def protocol(record: Record, language: str) -> Document:
    words, software = Words("attestation_report", language), record.software
    appendices = (matrix(record, words), errata(record, words), not_reproduced(record, words))
    blocks: list[Block] = [
        _verdict(record, words),
        Paragraph(words("disclaimer")),
        Contents(),
        *_identification(record, words),
        *_environment(record, words),
        *_method(record, words),
        *results(record, words),
        *execution(record, words),
        *digits(record, words),
        *_requirements(record, words),
        *_conclusion(record, words),
    ]
    subtitle = words("subtitle", name=software.name, version=software.version)
    given = heading_of(record)
    return framed(
        record,
        words,
        words("title"),
        blocks,
        signers={"operator": words("conclusion.operator"), "head": words("conclusion.head")},
        heading={"date": record.created[: len("YYYY-MM-DD")], "instrument": ""} | given,
        subtitle=subtitle,
        appendix=[Landscape(each) for each in appendices if each],
    )


def _outcome(record: Record) -> str:
    if record.verdict != "pass":
        return "fail"
    return "pass" if record.options["only"] is None else "partial"


def _verdict(record: Record, words: Words) -> VerdictBox:
    outcome = _outcome(record)
    detail = words("verdict.counts", **{name: each.value for name, each in record.results.items()})
    if only := record.options["only"]:
        detail += " " + words("verdict.only", only=only)
    if left_out := record.inputs.get("left_out"):
        detail += "\n" + words("verdict.left_out", count=len(left_out))
    verdict = None if outcome == "partial" else record.verdict
    return VerdictBox(verdict, words(f"verdict.{outcome}"), detail)


def _identification(record: Record, words: Words) -> list[Block]:
    software = record.software.model_dump()
    features: list[list[Text]] = [
        [words("object.name"), software["name"]],
        [words("object.version"), software["version"]],
        [words("object.sha256"), Code(software["digest"])],
        [words("object.gost"), Code(software["digest_gost"])],
        [words("object.files"), str(software["files"])],
    ]
    if software["package_digest"]:
        features.append([words("object.package"), Code(software["package_digest"])])
    sources: list[list[Text]] = [
        [Code(name), publication_reference(name, words.language)] for name in SOURCES
    ]
    return [
        Heading(words("object.heading")),
        Table(
            [words("object.feature"), words("object.value")],
            features,
            caption=words("object.caption"),
        ),
        Paragraph(words("object.digests")),
        Paragraph(words("object.purpose")),
        Table(
            [words("object.id"), words("object.citation")],
            sources,
            caption=words("object.publications"),
        ),
    ]


def _environment(record: Record, words: Words) -> list[Block]:
    versions = ", ".join(f"{name} {each}" for name, each in record.software.dependencies.items())
    rows: list[tuple[str, Text]] = [
        (words("environment.created"), words.date(record.created)),
        (words("environment.system"), record.software.model_dump()["system"]),
        (words("identification.dependencies"), versions),
        (words("identification.record"), Code(record.record_digest or "")),
    ]
    return [Heading(words("environment.heading")), Fields(rows)]


def _method(record: Record, words: Words) -> list[Block]:
    (rule,) = record.tables["oracle_rule"]
    rows = [[words(f"kind.{kind}"), words(f"meaning.{kind}", **rule)] for kind in KINDS]
    return [
        Heading(words("method.heading")),
        Paragraph(words("method.text")),
        Table(
            [words("method.kind"), words("method.meaning")], rows, caption=words("method.caption")
        ),
        Paragraph(words("method.coverage")),
    ]


def _requirements(record: Record, words: Words) -> list[Block]:
    blocks: list[Block] = [
        Heading(words("requirements.heading")),
        Paragraph(words("requirements.text")),
    ]
    by_run = {"fail": "failed", "partial": "partial"}.get(_outcome(record))
    for group in requirement_groups():
        status = by_run if by_run and group.decided_by_run else group.status
        rows: list[tuple[str, Text]] = [
            (words("requirements.status"), Strong(words(f"status.{status}"), status == "failed")),
            (words("requirements.basis"), words.of(group.basis)),
            (words("requirements.evidence"), words.of(group.evidence)),
            (words("requirements.gap"), words.of(group.gap)),
        ]
        blocks += [Heading(words.of(group.title), level=2), Fields(rows)]
    return blocks


def _conclusion(record: Record, words: Words) -> list[Block]:
    return [
        Heading(words("conclusion.heading")),
        Paragraph(words(f"conclusion.{_outcome(record)}")),
        Fields([(words(f"conclusion.{key}"), None) for key in ("body", "level", "decision")]),
    ]
