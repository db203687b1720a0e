"""The one place where a user's file is opened."""

import bz2
import gzip
import hashlib
import io
import lzma
import os
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import IO, Any

from gasref.errors import InputError
from gasref.messages import Message
from gasref.tracing import note_file

LARGEST_FILE = 2**30
_ZIP_MARK = b"PK\x03\x04"
_PACKINGS: dict[str, tuple[bytes, Callable[[io.BytesIO], Any]]] = {
    "gzip": (rb"\x1f\x8b", gzip.open),
    "bzip2": (rb"BZh[1-9](?:1AY&SY|\x17rE8P\x90)", bz2.open),
    "xz": (rb"\xfd7zXZ\x00", lzma.open),
}
# What macOS adds to an archive.
_LITTER = re.compile(r"(?:^|/)(?:__MACOSX/|\.DS_Store$)")
# zipfile raises RuntimeError for a password, or for a compression that it lacks.
_FAILURES = (
    OSError,
    EOFError,
    ValueError,
    RuntimeError,
    zlib.error,
    lzma.LZMAError,
    zipfile.BadZipFile,
)
_moves: ContextVar[Mapping[str, str] | None] = ContextVar("gasref_moved_files", default=None)
_confinement: ContextVar[Path | None] = ContextVar("gasref_confinement", default=None)


@contextmanager
def confined(folder: Path) -> Iterator[None]:
    """Within the block, no user's file outside `folder` is looked at, and no program is started."""
    earlier = _confinement.set(folder.resolve())
    try:
        yield
    finally:
        _confinement.reset(earlier)


def is_confined() -> bool:
    return _confinement.get() is not None


def within_reach(path: str | Path) -> bool:
    """Whether a path, with its links followed, stays in the folder to which reading is confined."""
    if (folder := _confinement.get()) is None:
        return True
    try:
        # The spelling is judged first: on Windows, to resolve a share's path is to connect to it.
        spelled = Path(os.path.normpath(Path(path).absolute()))
        return spelled.is_relative_to(folder) and Path(path).resolve().is_relative_to(folder)
    except (OSError, ValueError, RuntimeError):
        return False


def check_reach(path: str | Path) -> None:
    if not within_reach(path):
        raise InputError(Message("files.outside", path=path))


@contextmanager
def files_moved(moves: Mapping[str, str]) -> Iterator[None]:
    """Within the block, a path in a job file leads to its new place. Keys are written with /."""
    earlier = _moves.set(moves)
    try:
        yield
    finally:
        _moves.reset(earlier)


def moved_file(path: Path, written: str) -> Path:
    """Return where a file is now, given its path and how a job file writes it."""
    moves = _moves.get() or {}
    return Path(moves.get(path.as_posix()) or moves.get(written.replace("\\", "/")) or path)


def read_bytes(path: str | Path) -> bytes:
    """Return a file's content. Its SHA-256 goes into the record.

    gzip, bzip2, xz and a zip of one file are unpacked. A workbook is a zip of several, and is not.
    """
    path = Path(path)
    check_reach(path)
    try:
        _check_size(path.stat().st_size, path)
        with path.open("rb") as file:
            content = file.read(LARGEST_FILE + 1) if path.is_char_device() else file.read()
    except (OSError, ValueError) as error:
        raise InputError(Message("files.cannot_read", path=path, reason=error)) from None
    note_file(str(path.absolute()), hashlib.sha256(content).hexdigest())
    if len(members := zip_members(content)) == 1:
        _check_size(members[0].file_size, path)
        content = _unpacked(content, path, "zip", _only_member)
    for name, (mark, opened) in _PACKINGS.items():
        if re.match(mark, content):
            content = _unpacked(content, path, name, opened)
            break
    _check_size(len(content), path)
    if not content:
        raise InputError(Message("files.empty", path=path))
    return content


def zip_members(content: bytes) -> list[zipfile.ZipInfo]:
    """Return the files in a zip archive, or none if the content is no whole archive."""
    if not content.startswith(_ZIP_MARK):
        return []
    try:
        entries = zipfile.ZipFile(io.BytesIO(content)).infolist()
    except _FAILURES:
        return []
    return [
        each
        for each in entries
        if not each.filename.endswith("/") and not _LITTER.search(each.filename)
    ]


def _only_member(archive: io.BytesIO) -> IO[bytes]:
    return zipfile.ZipFile(archive).open(zip_members(archive.getvalue())[0])


def _unpacked(content: bytes, path: Path, name: str, opened: Callable[[io.BytesIO], Any]) -> bytes:
    unpacked = io.BytesIO()
    try:
        with opened(io.BytesIO(content)) as file:
            while unpacked.tell() <= LARGEST_FILE and (block := file.read(2**22)):
                unpacked.write(block)
    except _FAILURES as error:
        problem = Message("files.cannot_unpack", path=path, packing=name, detail=error)
        raise InputError(problem) from None
    _check_size(unpacked.tell(), path)
    return unpacked.getvalue()


def _check_size(size: int, path: Path) -> None:
    if size > LARGEST_FILE:
        raise InputError(Message("files.too_large", path=path, limit=LARGEST_FILE >> 20))
