"""The record and its input files as attachments of a PDF."""

import hashlib
import io
import logging
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from gasref.errors import InputError
from gasref.formats.files import LARGEST_FILE
from gasref.messages import Message
from gasref.records.kept_inputs import Entry

RECORD_FILE = "record.json"
SIGNATURE_FILE = "record.signature.json"
_MEDIA_TYPES = {".json": "application/json", ".toml": "application/toml", ".csv": "text/csv"}


@dataclass(frozen=True)
class Attachment:
    name: str
    content: bytes
    is_input: bool = False

    @property
    def media_type(self) -> str:
        suffix = PurePosixPath(self.name).suffix.lower()
        return _MEDIA_TYPES.get(suffix, "application/octet-stream")


def attached_names(entries: Iterable[tuple[Entry, PurePosixPath]]) -> dict[Entry, str]:
    """Give each kept file a name without a folder, since viewers save attachments by name."""
    names, taken = {}, {RECORD_FILE, SIGNATURE_FILE}
    for entry, kept in entries:
        name, number = kept.name, 1
        while name.casefold() in taken:
            number += 1
            name = f"{kept.stem}-{number}{kept.suffix}"
        taken.add(name.casefold())
        names[entry] = name
    return names


def is_pdf(content: bytes) -> bool:
    return content.lstrip()[:5] == b"%PDF-"


def read_attachments(content: bytes, path: Path) -> dict[str, bytes]:
    """Return the attachments of a PDF by name. One of them is the record."""
    from pypdf import PdfReader

    # pypdf would print its remarks on a damaged file.
    logging.getLogger("pypdf").setLevel(logging.CRITICAL)
    attached: dict[str, bytes] = {}
    room = LARGEST_FILE
    try:
        for each in PdfReader(io.BytesIO(content)).attachment_list:
            name, data = each.alternative_name or each.name, each.content
            # Of two under one name, a viewer might show another than the one that is checked.
            if attached.setdefault(name, data) != data:
                raise InputError(Message("records.pdf.twice", path=path, name=repr(name)))
            if (room := room - len(data)) < 0:
                raise InputError(Message("files.too_large", path=path, limit=LARGEST_FILE >> 20))
    except InputError:
        raise
    except Exception as error:  # pypdf has no one class for what a damaged file causes
        raise InputError(Message("records.pdf.damaged", path=path, cause=error)) from None
    if RECORD_FILE not in attached:
        raise InputError(Message("records.pdf.no_record", path=path))
    return attached


def unpack(
    attached: Mapping[str, bytes], names: Mapping[Entry, PurePosixPath], folder: Path
) -> None:
    """Write the attached input files into an empty folder, under their `kept_names`.

    The name of an attachment only finds its content, and never becomes a path.
    """
    by_sha256 = {hashlib.sha256(each).hexdigest(): each for each in attached.values()}
    for entry, name in attached_names(names.items()).items():
        if (content := attached.get(name, by_sha256.get(entry[1]))) is None:
            continue
        copy = folder / names[entry]
        try:
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_bytes(content)
        except OSError as error:
            raise InputError(Message("records.pdf.cannot_unpack", name=name, cause=error)) from None
