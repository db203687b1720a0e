"""Opens a saved result: its records, their signature and the kept inputs, in a folder or a PDF."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from gasref.errors import InputError, about
from gasref.formats.files import read_bytes
from gasref.messages import Listed, Message
from gasref.records import attachments
from gasref.records.attachments import RECORD_FILE, SIGNATURE_FILE
from gasref.records.differences import ABSENT, Difference
from gasref.records.kept_inputs import Entry, copies_in, kept_folder, kept_names
from gasref.records.record import Record, parse_records
from gasref.records.relocation import sha256_of
from gasref.records.signing import Signature, parse_signature, signature_file


@dataclass(frozen=True)
class SavedResult:
    """`copies` says where each input would be kept. A PDF's are `unpacked` into a folder."""

    path: Path
    records: list[Record]
    signature: Signature | None
    copies: dict[Entry, Path]
    unpacked: Path | None = None

    def shown(self, row: dict[str, Any]) -> dict[str, Any]:
        """Put the name of the PDF for the temporary folder in the texts of a row."""
        if not self.unpacked:
            return row
        texts = {key: each for key, each in row.items() if isinstance(each, str)}
        return row | {k: x.replace(str(self.unpacked), str(self.path)) for k, x in texts.items()}

    def signed_by(self) -> str | None:
        """Return the public key whose signature holds for these very records, if there is one."""
        if not (self.signature and self.signature.is_genuine):
            return None
        digests = [each.sealed().record_digest for each in self.records]
        return self.signature.public_key if digests == self.signature.records else None

    def signature_differences(self, demanded: str | None) -> Iterator[Difference]:
        """Check the signature, the signer if one is demanded, and the documents that are signed."""
        signature, signer = self.signature, self.signed_by()
        if signature and not signer:
            yield Difference("signature", signature.public_key, Message("records.replay.invalid"))
        elif demanded and signer != demanded:
            wanted = Message("records.replay.demanded", key=demanded)
            yield Difference("signature", signer or ABSENT, wanted)
        for name, sha256 in signature.files.items() if signature and signer else ():
            if (found := sha256_of(self.path.parent / name)) != sha256:
                place = Message("records.replay.signed_file", name=name)
                # A record may be passed on without its documents.
                yield Difference(place, sha256, found or ABSENT, counts=found is not None)


def record_file_in(path: Path) -> Path:
    """Return the file of records in a result folder. Any other path is returned as it is."""
    if not path.is_dir():
        return path
    for pattern in (RECORD_FILE, "records.jsonl", f"*.{RECORD_FILE}"):
        if len(found := sorted(path.glob(pattern))) > 1:
            names = Listed([each.name for each in found])
            raise InputError(Message("records.replay.which", path=path, names=names))
        if found:
            return found[0]
    return path / RECORD_FILE


@contextmanager
def opened(path: Path, content: bytes) -> Iterator[SavedResult]:
    """Open a file of records, or a PDF, whose unpacked files last as long as the block."""
    if not attachments.is_pdf(content):
        records, beside = parse_records(content, path), signature_file(path)
        signature = parse_signature(read_bytes(beside), beside) if beside.is_file() else None
        with about(path):
            copies = copies_in(kept_folder(path), kept_names(records))
        yield SavedResult(path, records, signature, copies)
        return
    attached = attachments.read_attachments(content, path)
    signed = attached.get(SIGNATURE_FILE)
    with TemporaryDirectory(prefix="gasref-") as name:
        folder = Path(name)
        with about(path):
            records = parse_records(attached[RECORD_FILE], RECORD_FILE)
            signature = None if signed is None else parse_signature(signed, SIGNATURE_FILE)
            names = kept_names(records)
            attachments.unpack(attached, names, folder)
        yield SavedResult(path, records, signature, copies_in(folder, names), folder)
