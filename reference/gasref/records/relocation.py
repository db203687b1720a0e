"""Finds the input files of a record, which may have moved. A file is known by its SHA-256."""

import hashlib
import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path, PureWindowsPath
from typing import Any

from gasref.errors import InputError
from gasref.messages import Message
from gasref.records.record import Record


@dataclass(frozen=True)
class InputFile:
    """`path` and `sha256` are the record's. The other two are of the file that was found."""

    path: str
    sha256: str
    found: str
    found_sha256: str

    @property
    def unchanged(self) -> bool:
        return self.sha256 == self.found_sha256


def locate(record: Record, places: Sequence[Path]) -> list[InputFile]:
    """Look where each file was, and then in `places`, which are folders or the files themselves."""
    listed = record.inputs.get("files", [])
    if not isinstance(listed, list) or not all(map(_is_entry, listed)):
        raise InputError(Message("records.read.file_entry").about("inputs.files"))
    return [_locate(each["path"], each["sha256"], places) for each in listed]


def new_paths(files: Sequence[InputFile]) -> dict[str, str]:
    """The new path of each file that has moved, and of each folder that moved with it."""
    moves: dict[str, str] = {}
    for file in files:
        old, new = file.path, Path(file.found)
        while old != str(new) and old not in moves:
            moves[old] = str(new)
            if PureWindowsPath(old).name != new.name:
                break
            old, new = old[: -len(new.name) - 1], new.parent
    moves.pop("", None)
    return moves


def with_paths(content: Any, moves: Mapping[str, str]) -> Any:
    """JSON content in which each string that is a moved path has been replaced."""
    if isinstance(content, dict):
        return {key: with_paths(each, moves) for key, each in content.items()}
    if isinstance(content, list):
        return [with_paths(each, moves) for each in content]
    return moves.get(content, content) if isinstance(content, str) else content


def unlisted_files(options: Any, files: Sequence[InputFile]) -> Iterator[str]:
    """Files that the options point at, but whose content the record does not vouch for."""
    if isinstance(options, dict | list):
        for each in options.values() if isinstance(options, dict) else options:
            yield from unlisted_files(each, files)
    elif isinstance(options, str) and Path(options).is_absolute():
        # Unlike Path's, these tests do not raise on a name that is too long.
        is_file = os.path.exists(options) and not os.path.isdir(options)  # noqa: PTH110, PTH112
        if is_file and options not in (file.found for file in files):
            yield options


def _is_entry(entry: Any) -> bool:
    keys = ("path", "sha256")
    return isinstance(entry, dict) and all(isinstance(entry.get(key), str) for key in keys)


def _locate(path: str, sha256: str, places: Sequence[Path]) -> InputFile:
    # A record may come from either system, and this class splits at both separators.
    parts = PureWindowsPath(path).parts[1:]
    tails = [parts[start:] for start in reversed(range(len(parts))) if ".." not in parts[start:]]
    namesakes = [Path(path)]
    for place in places:
        namesakes += [place] if (place.name,) in tails and place.is_file() else []
        namesakes += [place.joinpath(*tail) for tail in tails]
    changed = None
    for candidate in (*namesakes, *places):
        if found := _sha256(candidate):
            file = InputFile(path, sha256, str(candidate.absolute()), found)
            if file.unchanged:
                return file
            changed = changed or (file if candidate in namesakes else None)
    if not changed:
        raise InputError(Message("records.read.lost_file", path=path))
    return changed


def _sha256(path: Path) -> str | None:
    try:
        # A pipe or a device might never end.
        if not path.is_file():
            return None
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except (OSError, ValueError):
        return None
