"""Writes files whole or not at all, and never over another file unasked."""

import os
import secrets
from collections.abc import Mapping
from contextlib import suppress
from datetime import datetime
from itertools import count
from pathlib import Path

from gasref.errors import InputError
from gasref.messages import Message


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


def write_together(files: Mapping[Path, bytes], *, force: bool = False) -> None:
    """No file gets its name until all are on the disk, so a full disk leaves the old set."""
    for path in files:
        check_free(path, force=force)
    drafts = {path: path.with_name(f".{secrets.token_hex(6)}.part") for path in files}
    try:
        for path, draft in drafts.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            with draft.open("xb") as file:
                file.write(files[path])
                file.flush()
                os.fsync(file.fileno())
        for path, draft in drafts.items():
            draft.replace(path)
    except OSError as error:
        raise InputError(Message("records.output.cannot_write", path=path, cause=error)) from None
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink()
