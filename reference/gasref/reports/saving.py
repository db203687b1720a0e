"""Composes and saves a result folder, in the same way for every command and front end."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path, PurePosixPath
from typing import TYPE_CHECKING

from gasref.errors import InputError
from gasref.messages import Digits, Listed, Message
from gasref.progress import steps
from gasref.records import Record
from gasref.records.attachments import RECORD_FILE, SIGNATURE_FILE, Attachment, attached_names
from gasref.records.kept_inputs import (
    KEPT_MEGABYTES,
    Entry,
    earlier_copies,
    kept_folder,
    kept_names,
    read_inputs,
)
from gasref.records.output import check_free, new_dated_folder, remove_empty, write_together
from gasref.records.relocation import sha256_of
from gasref.records.signing import sign, signature_file
from gasref.reports.document import Document, Figure
from gasref.reports.workbooks import workbook_name, workbooks

if TYPE_CHECKING:
    from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

_NAMES_SHOWN = 5


@dataclass(frozen=True)
class Rendered:
    """A document whose PDF has been made already, since another file contains it."""

    document: Document
    pdf: bytes


File = Document | Rendered | Figure | bytes


@dataclass(frozen=True)
class Keeping:
    """What is kept with a record: its inputs up to `megabytes` in all, and a signature by `key`."""

    megabytes: float = KEPT_MEGABYTES
    key: "Ed25519PrivateKey | None" = None

    def __post_init__(self) -> None:
        if not self.megabytes >= 0:
            raise InputError(Message("records.output.negative_size", value=self.megabytes))


@dataclass(frozen=True)
class Placement:
    """Where a command's files go. It refuses at once what could not be written afterwards.

    Attributes:
        command: Names the dated folder that is made if there is no `out`.
        out: A folder, or the record's own `.json` file.
        force: Whether files may be overwritten.
        beside: The names of the files that the command always writes beside its record.
        optional: Without `out`, nothing is saved.
        kept: The name of a file that later jobs read. A `.json` in `out` then names that file.
        history: A file elsewhere that the command adds to, which `out` must not name too.
        docx: Whether each document is written for Word too.
        xlsx: The language of a workbook with the record's table, if one is wanted.
    """

    command: str
    out: Path | None
    force: bool
    beside: Sequence[str] = ()
    optional: bool = False
    kept: str | None = None
    history: Path | None = None
    docx: bool = False
    xlsx: str | None = None

    def __post_init__(self) -> None:
        if self.history:
            check_free(self.history, force=True)
        if self.out:
            copies = [word_name(each) for each in self.beside if self.docx]
            copies += [workbook_name(self.command)] if self.xlsx else []
            for name in filter(None, (self.kept, RECORD_FILE, *self.beside, *copies)):
                path = self.path(name, self.out)
                check_free(path, force=self.force)
                if self.history and self.history.resolve() == path.resolve():
                    raise InputError(Message("records.output.history_is_output"))

    def path(self, name: str, out: Path) -> Path:
        """Return a file's place: `name`, or `run-7.<name>` beside one called `run-7.json`."""
        if out.suffix.lower() != ".json" or out.is_dir():
            return out / name
        if name == (self.kept or RECORD_FILE):
            return out
        plain = out.name == RECORD_FILE and name != RECORD_FILE
        return out.with_name(name if plain else f"{out.stem}.{name}")


@dataclass(frozen=True)
class Saved:
    """The `files` written, with the record first; the folder of kept `inputs`; `notes` on them."""

    files: list[Path] = field(default_factory=list)
    inputs: Path | None = None
    notes: list[Message] = field(default_factory=list)


def save_result(
    place: Placement,
    record: Record,
    files: Mapping[str, File],
    keeping: Keeping,
    *,
    updated: Mapping[Path, bytes] | None = None,
) -> Saved:
    """Write a record, its documents, its inputs and its signature: all of them or none.

    Args:
        place: Where they go.
        record: Saved, and attached to each PDF with its inputs.
        files: By name. A document becomes a PDF.
        keeping: How much of the inputs is kept, and who signs.
        updated: Files elsewhere that are replaced even without `force`, such as a history.
    """
    if place.optional and not place.out:
        return Saved(notes=[Message("records.output.not_signed")] if keeping.key else [])
    evidence = _Evidence([record], keeping)
    rendering = steps(Message("progress.rendering"), list(files.items()))
    contents = {name: evidence.content(each) for name, each in rendering}
    documents = {name: x for name, x in files.items() if isinstance(x, Document | Rendered)}
    if place.docx:
        contents |= {word_name(name): _for_word(each) for name, each in documents.items()}
    tables = workbooks(record, place.xlsx) if place.xlsx else {}
    contents |= tables
    out = place.out or new_dated_folder(place.command)
    try:
        record_file = place.path(RECORD_FILE, out)
        beside = {place.path(name, out): content for name, content in contents.items()}
        own = {record_file: _json(record), **beside} | evidence.signature(record_file, beside)
        copies = evidence.copies(record_file)
        for path in own | copies:
            check_free(path, force=place.force)
        listed = {**own, **(updated or {})}
        evidence.write(record_file, listed | copies, outdated_files(record_file))
    finally:
        remove_empty([] if place.out else [out])
    saved = evidence.saved(record_file, list(listed))
    # Such a copy may have been edited, so it is neither replaced nor removed unasked.
    names = [*map(word_name, documents), workbook_name(place.command)]
    earlier = (place.path(name, out) for name in names if name.endswith((".docx", ".xlsx")))
    stale = [path for path in earlier if path not in listed and path.exists()]
    if place.xlsx and not tables:
        saved.notes.append(Message("records.output.no_table"))
    saved.notes.extend(Message("records.output.earlier_copy", path=path) for path in stale)
    return saved


def word_name(name: str) -> str:
    """Return the name of a PDF's copy for Word. Any other name stays."""
    return f"{name.removesuffix('.pdf')}.docx" if name.endswith(".pdf") else name


def _for_word(file: Document | Rendered) -> bytes:
    from gasref.reports.word.file import render

    return render(file.document if isinstance(file, Rendered) else file)


def finish_series(
    record_file: Path, records: Sequence[Record], files: Mapping[Path, bytes], keeping: Keeping
) -> Saved:
    """Add `files`, the inputs and the signature to records that were written one by one."""
    evidence = _Evidence(records, keeping)
    own = {**files, **evidence.signature(record_file, files)}
    evidence.write(record_file, own | evidence.copies(record_file), [])
    return evidence.saved(record_file, [record_file, *own])


def outdated_files(record_file: Path) -> list[Path]:
    """Return what was kept with a record, and must not stay beside the one that replaces it."""
    return [signature_file(record_file), *earlier_copies(record_file)]


def renderer(record: Record, keeping: Keeping) -> Callable[[Document], bytes]:
    """Return what makes a PDF as `save_result` does, for a file that must contain that PDF."""
    return _Evidence([record], keeping).content


@dataclass
class _Evidence:
    """What travels with records."""

    records: Sequence[Record]
    keeping: Keeping

    @cached_property
    def names(self) -> dict[Entry, PurePosixPath]:
        return kept_names(self.records)

    @cached_property
    def inputs(self) -> dict[Entry, bytes]:
        return read_inputs(self.names, self.keeping.megabytes)

    def content(self, file: File) -> bytes:
        if isinstance(file, Document):
            from gasref.reports.pdf import render

            return render(file, self._attachments())
        if isinstance(file, Rendered):
            return file.pdf
        return file.image if isinstance(file, Figure) else file

    def _attachments(self) -> list[Attachment]:
        attached = [Attachment(RECORD_FILE, _json(self.records[0]))]
        if self.keeping.key:
            attached.append(Attachment(SIGNATURE_FILE, sign(self.keeping.key, self.records, {})))
        return attached + [
            Attachment(name, self.inputs[entry], is_input=True)
            for entry, name in attached_names(self.names.items()).items()
            if entry in self.inputs
        ]

    def signature(self, record_file: Path, beside: Mapping[Path, bytes]) -> dict[Path, bytes]:
        if not self.keeping.key:
            return {}
        named = {path.name: content for path, content in beside.items()}
        return {signature_file(record_file): sign(self.keeping.key, self.records, named)}

    def copies(self, record_file: Path) -> dict[Path, bytes]:
        """Return the copies that are not in their places yet."""
        places = {entry: kept_folder(record_file) / self.names[entry] for entry in self.inputs}
        return {
            path: self.inputs[entry]
            for entry, path in places.items()
            if sha256_of(path) != entry[1]
        }

    def write(self, record_file: Path, files: Mapping[Path, bytes], outdated: list[Path]) -> None:
        folder = kept_folder(record_file)
        # A job may be run from its kept copy, so an outdated copy can be an input again.
        needed = {Path(path).resolve() for path, _ in self.names}
        needed |= {(folder / self.names[entry]).resolve() for entry in self.inputs}
        removed = [path for path in outdated if path.resolve() not in needed]
        write_together(files, force=True, remove=removed)
        remove_empty({d for path in removed for d in path.parents if d.is_relative_to(folder)})

    def saved(self, record_file: Path, files: list[Path]) -> Saved:
        folder = kept_folder(record_file) if self.inputs else None
        left = [name.name for entry, name in self.names.items() if entry not in self.inputs]
        if not (left and self.keeping.megabytes):
            return Saved(files, folder)
        note = Message(
            "records.output.not_kept",
            names=Listed(left[:_NAMES_SHOWN]),
            more=len(left[_NAMES_SHOWN:]) or None,
            limit=Digits(self.keeping.megabytes),
        )
        return Saved(files, folder, [note])


def _json(record: Record) -> bytes:
    return f"{record.to_json()}\n".encode()
