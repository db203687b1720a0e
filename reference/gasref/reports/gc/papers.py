"""Decides which papers a verification gives: the protocol, a certificate or a notice, an upload."""

from collections.abc import Callable
from dataclasses import dataclass, field

from gasref.errors import about
from gasref.jobs.gc.verify import Verified
from gasref.messages import Message
from gasref.reports import pdf
from gasref.reports.document import Document
from gasref.reports.gc import arshin as fund
from gasref.reports.gc import protocol
from gasref.reports.gc.figures import protocol_figures
from gasref.reports.saving import Rendered, word_name

PROTOCOL_FILE = "protocol.pdf"
UPLOAD_FILE = "arshin.xml"
_CONCLUSION_FILES = {"fit": "certificate.pdf", "unfit": "notice.pdf"}


@dataclass(frozen=True)
class Papers:
    """The files of a verification by name, and `notes` on what was asked for but left out."""

    files: dict[str, bytes]
    notes: list[Message]
    documents: dict[str, Document] = field(default_factory=dict)

    @property
    def to_save(self) -> dict[str, Rendered | bytes]:
        """The files, each PDF with its document, from which a copy for Word can be made."""
        return self.files | {k: Rendered(x, self.files[k]) for k, x in self.documents.items()}

    @property
    def absent(self) -> list[str]:
        """The papers not made. An old one must not stay beside a protocol that contradicts it."""
        names = (*_CONCLUSION_FILES.values(), UPLOAD_FILE)
        lacking = [name for name in names if name not in self.files]
        return list(dict.fromkeys([*lacking, *map(word_name, lacking)]))


def papers(
    verified: Verified,
    language: str,
    *,
    certificate: bool,
    arshin: bool,
    short: bool = False,
    render: Callable[..., bytes] = pdf.render,
) -> Papers:
    """Make the protocol, and the certificate or notice and the upload if they are asked for."""
    record, outcome = verified.record, verified.verification.outcome

    def protocol_in(language: str) -> Document:
        figures = [] if short else list(protocol_figures(record, verified.signals, language))
        return protocol.protocol(record, language, figures, short=short)

    documents = {PROTOCOL_FILE: protocol_in(language)}
    files = {PROTOCOL_FILE: render(documents[PROTOCOL_FILE])}
    if outcome == "void":
        asked = certificate or arshin
        return Papers(files, [Message("gc_papers.note.void")] if asked else [], documents)
    notes = []
    with about(verified.job):
        if certificate:
            name = _CONCLUSION_FILES[outcome]
            documents[name] = protocol.certificate(record, language)
            files[name] = render(documents[name])
        if arshin:
            russian = files[PROTOCOL_FILE] if language == "ru" else render(protocol_in("ru"))
            upload = fund.upload(record, russian, PROTOCOL_FILE)
            files[UPLOAD_FILE] = upload.content
            if not upload.attached:
                limit = fund.LARGEST_IN_MB
                notes.append(Message("gc_papers.note.not_attached", file=UPLOAD_FILE, limit=limit))
    return Papers(files, notes, documents)
