"""Finds the input files of a record, which may have moved. A file is known by its SHA-256."""

import hashlib
import os
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path, PureWindowsPath
from typing import Any

from gasref.errors import InputError
from gasref.formats.files import within_reach
from gasref.messages import Message
from gasref.records.record import Record


@dataclass(frozen=True)
class InputFile:
    """`path` and `sha256` are the record's. `found` is the file that is read now.

    `kept` says that it is the copy that was saved with the record.
    """

    path: str
    sha256: str
    found: str
    found_sha256: str
    kept: bool = False

    @property
    def unchanged(self) -> bool:
        return self.sha256 == self.found_sha256


def listed_files(record: Record) -> list[tuple[str, str]]:
    """Return the path and SHA-256 of each file that a record has read."""
    listed = record.inputs.get("files", [])
    if not isinstance(listed, list) or not all(map(_is_entry, listed)):
        raise InputError(Message("records.read.file_entry").about("inputs.files"))
    return [(each["path"], each["sha256"]) for each in listed]


def locate(
    record: Record, places: Sequence[Path], copies: Mapping[tuple[str, str], Path]
) -> list[InputFile]:
    """Take the kept copy of each file. Else look where it was, and then in `places`.

    `places` are folders or the files themselves. `copies` are by path and SHA-256.
    """
    files = []
    for entry in listed_files(record):
        if entry in copies and (found := sha256_of(copies[entry])):
            files.append(InputFile(*entry, str(copies[entry].absolute()), found, kept=True))
        else:
            files.append(_locate(*entry, places))
    return files


def paths_in_jobs(files: Sequence[InputFile]) -> dict[str, str]:
    """Map each path that a job among the files could name, whole or from its folder, with /."""
    spelled = {file.path.replace("\\", "/"): file.found for file in files}
    folders = {(old.rpartition("/")[0], str(Path(new).parent)) for old, new in spelled.items()}
    # A job may name a whole folder of files.
    whole = dict(sorted(folders)) | spelled
    moves = dict(whole)
    for old_folder, folder in sorted(folders):
        moves |= {
            Path(folder, old.removeprefix(f"{old_folder}/")).as_posix(): new
            for old, new in whole.items()
            if old.startswith(f"{old_folder}/")
        }
    return moves


def without_folders(text: str, files: Sequence[InputFile]) -> str:
    """Cut each path of these files in a text to the file's name, however much of it is written."""
    for file in files:
        name = PureWindowsPath(file.path).name
        for path in (file.found, file.path):
            tails = (path[each.end() :] for each in re.finditer(r"^|[/\\]", path))
            if longest := next((each for each in tails if each and each in text), None):
                text = text.replace(longest, name)
    return text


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
    elif isinstance(options, str) and Path(options).is_absolute() and within_reach(options):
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
        if found := sha256_of(candidate):
            file = InputFile(path, sha256, str(candidate.absolute()), found)
            if file.unchanged:
                return file
            changed = changed or (file if candidate in namesakes else None)
    if not changed:
        raise InputError(Message("records.read.lost_file", path=path))
    return changed


def sha256_of(path: Path) -> str | None:
    """Return None unless it is a plain file that can be read."""
    try:
        # A pipe or a device might never end.
        if not (within_reach(path) and path.is_file()):
            return None
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except (OSError, ValueError):
        return None
