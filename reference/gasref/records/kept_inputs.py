"""Copies of a record's input files, kept beside it so that it replays without the originals."""

import hashlib
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path, PurePosixPath, PureWindowsPath

from gasref.errors import InputError
from gasref.records.record import Record, read_records
from gasref.records.relocation import listed_files, sha256_of

# The most that is kept with one result, in MB.
KEPT_MEGABYTES = 20.0
# A file as a record lists it: its path and its SHA-256.
Entry = tuple[str, str]

_FORBIDDEN = re.compile(r'[<>:"/\\|?*\x00-\x1f\x7f\ud800-\udfff]|[. ]$')
_DEVICE = re.compile(r"(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[0-9¹²³]) *(\.|$)", re.IGNORECASE)


def kept_folder(record_file: Path) -> Path:
    """Return the folder of the copies: `record.inputs` beside `record.json`."""
    return record_file.with_suffix(".inputs")


def kept_names(records: Iterable[Record]) -> dict[Entry, PurePosixPath]:
    """Name the copy of each input file. The files keep their places relative to each other.

    The names follow from the records alone. Whatever a record holds, on any system, they are
    distinct and stay inside the folder.
    """
    parts = {entry: safe_parts(entry[0]) for each in records for entry in listed_files(each)}
    shared = 0
    for level in zip(*(each[:-1] for each in parts.values()), strict=False):
        if len(set(level)) > 1:
            break
        shared += 1
    names: dict[Entry, PurePosixPath] = {}
    taken: dict[str, str] = {}
    for (path, sha256), own in parts.items():
        name = PurePosixPath(*own[shared:])
        while taken.setdefault(str(name).casefold(), sha256) != sha256:
            name = name.with_name(f"_{name.name}")
        names[path, sha256] = name
    return names


def read_inputs(entries: Iterable[Entry], megabytes: float) -> dict[Entry, bytes]:
    """Read the files that fit in `megabytes`, smallest first, and are still as they were read."""
    sizes = {}
    for entry in entries:
        with suppress(OSError, ValueError):
            # A pipe cannot be read again.
            if Path(entry[0]).is_file():
                sizes[entry] = Path(entry[0]).stat().st_size
    contents, room = {}, megabytes * 1e6
    for entry in sorted(sizes, key=sizes.__getitem__):
        if sizes[entry] > room:
            break
        with suppress(OSError):
            content = Path(entry[0]).read_bytes()
            if hashlib.sha256(content).hexdigest() == entry[1]:
                contents[entry] = content
                room -= len(content)
    return contents


def copies_in(folder: Path, names: Mapping[Entry, PurePosixPath]) -> dict[Entry, Path]:
    return {entry: folder / name for entry, name in names.items()}


def earlier_copies(record_file: Path) -> list[Path]:
    """Return the copies kept with a record that is about to be replaced, if nobody edited them."""
    if not (record_file.is_file() and kept_folder(record_file).is_dir()):
        return []
    try:
        copies = copies_in(kept_folder(record_file), kept_names(read_records(record_file)))
    except InputError:
        return []
    return [path for (_, sha256), path in copies.items() if sha256_of(path) == sha256]


def safe_parts(path: str) -> list[str]:
    parts: list[str] = []
    # A record may come from either system, and this class splits at both separators.
    for part in PureWindowsPath(path).parts:
        if part == "..":
            del parts[-1:]
        elif name := _FORBIDDEN.sub("_", part.strip("\\")):
            parts.append(f"_{name}" if _DEVICE.match(name) else name)
    return parts or ["_"]
