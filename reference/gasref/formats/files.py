"""The one place where a user's file is opened."""

import gzip
import hashlib
import io
import zlib
from pathlib import Path

from gasref.errors import InputError
from gasref.messages import Message
from gasref.tracing import note_file

LARGEST_FILE = 2**30
_GZIP_MARK = b"\x1f\x8b"


def read_bytes(path: str | Path) -> bytes:
    """Return a file's content, unpacked if it is gzipped. Its SHA-256 goes into the record."""
    path = Path(path)
    try:
        _check_size(path.stat().st_size, path)
        with path.open("rb") as file:
            content = file.read(LARGEST_FILE + 1) if path.is_char_device() else file.read()
    except (OSError, ValueError) as error:
        raise InputError(Message("files.cannot_read", path=path, reason=error)) from None
    note_file(str(path.absolute()), hashlib.sha256(content).hexdigest())
    if content.startswith(_GZIP_MARK):
        content = _unpacked(content, path)
    _check_size(len(content), path)
    if not content:
        raise InputError(Message("files.empty", path=path))
    return content


def _unpacked(content: bytes, path: Path) -> bytes:
    unpacked = io.BytesIO()
    try:
        with gzip.open(io.BytesIO(content)) as file:
            while block := file.read(2**22):
                unpacked.write(block)
                _check_size(unpacked.tell(), path)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(Message("files.damaged_gzip", path=path, detail=error)) from None
    return unpacked.getvalue()


def _check_size(size: int, path: Path) -> None:
    if size > LARGEST_FILE:
        raise InputError(Message("files.too_large", path=path, limit=LARGEST_FILE >> 20))
