"""Writes files whole or not at all, and never over another file unasked."""

import errno
import os
import secrets
import shutil
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from datetime import datetime
from itertools import count
from pathlib import Path

from gasref.errors import InputError
from gasref.messages import Listed, Message

# What replacing a file gives while another program holds it, on Windows or on a network share.
_IN_USE = (errno.EACCES, errno.EPERM, errno.EBUSY, errno.ETXTBSY)


def new_dated_folder(command: str) -> Path:
    """Make a folder that did not exist, so that a command can always be repeated."""
    stem = f"gasref-{command}-{datetime.now():%Y-%m-%d-%H%M%S}"
    for attempt in count(1):
        folder = Path(stem if attempt == 1 else f"{stem}-{attempt}")
        try:
            folder.mkdir()
        except FileExistsError:
            continue
        except OSError as error:
            raise InputError(
                Message("records.output.no_folder", folder=folder, cause=error)
            ) from None
        break
    return folder


def check_free(path: Path, *, force: bool) -> None:
    """Refuse early, before a long calculation, what `write_whole` would refuse after it."""
    if path.is_dir():
        raise InputError(Message("records.output.is_folder", path=path))
    if path.exists() and not force:
        raise InputError(Message("records.output.exists", path=path))
    nearest = next((each for each in path.parents if each.exists()), None)
    if nearest and not nearest.is_dir():
        raise InputError(Message("records.output.is_file", path=nearest))


def write_whole(path: Path, content: bytes, *, force: bool = False) -> None:
    write_together({path: content}, force=force)


def write_together(
    files: Mapping[Path, bytes], *, force: bool = False, remove: Collection[Path] = ()
) -> None:
    """Write all of `files` and delete all of `remove`, or leave everything as it was."""
    for path in files:
        check_free(path, force=force)
    new_folders = {each for path in files for each in path.parents if not each.exists()}
    targets = [*files, *(each for each in remove if each not in files and each.is_file())]
    drafts = {path: _hidden_beside(path, "part") for path in files}
    # Copies, since a file that is open elsewhere cannot be renamed. One file alone needs none.
    backups = {path: _hidden_beside(path, "old") for path in targets[:-1] if path.is_file()}
    changed: list[Path] = []
    replacing = False
    try:
        for path, draft in drafts.items():
            _write(draft, files[path])
        replacing = True
        for path, backup in backups.items():
            shutil.copy2(path, backup)
        for path in targets:
            if path in drafts:
                drafts[path].replace(path)
            else:
                path.unlink()
            changed.append(path)
    except BaseException as error:
        stranded = _restore(changed, backups) if changed != targets else []
        if isinstance(error, OSError):
            raise InputError(_failure(path, error, stranded, replacing=replacing)) from None
        raise
    finally:
        for spare in (*drafts.values(), *backups.values()):
            with suppress(OSError):
                spare.unlink()
        remove_empty(new_folders)


def remove_empty(folders: Iterable[Path]) -> None:
    for folder in sorted(folders, key=lambda each: len(each.parts), reverse=True):
        with suppress(OSError):
            folder.rmdir()


def _hidden_beside(path: Path, suffix: str) -> Path:
    return path.with_name(f".{secrets.token_hex(6)}.{suffix}")


def _write(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("xb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def _restore(changed: list[Path], backups: dict[Path, Path]) -> list[Message]:
    """Undo the changes, and name those that stay. A backup that is still needed is not cleared."""
    stranded = []
    for path in reversed(changed):
        backup = backups.pop(path, None)
        try:
            if backup:
                backup.replace(path)
            else:
                path.unlink()
        except OSError:
            stranded.append(Message("records.output.stranded", path=path, backup=backup))
    return stranded


def _failure(path: Path, error: OSError, stranded: list[Message], *, replacing: bool) -> Message:
    in_use = replacing and error.errno in _IN_USE and path.exists()
    key = "records.output.in_use" if in_use else "records.output.cannot_write"
    problem = Message(key, path=path, cause=error)
    if stranded:
        return Message("records.output.not_restored", problem=problem, files=Listed(stranded))
    return Message("records.output.unchanged", problem=problem)
