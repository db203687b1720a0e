"""Reads the TOML files that ship with gasref, and checks the format of any stored file."""

import tomllib
from pathlib import Path
from typing import Literal, TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError

from gasref.errors import InputError
from gasref.invalid import first_problem
from gasref.messages import Message, Wording


class Stored(BaseModel):
    """A part of a data file. A misspelt key is an error."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)


class StoredFile(Stored):
    format: Literal[1] = 1


class Text(Stored):
    """One statement in both languages."""

    en: str
    ru: str

    def worded(self, wording: Wording) -> str:
        return str(getattr(self, wording.language))


Model = TypeVar("Model", bound=BaseModel)


def read_toml(path: Path, model: type[Model]) -> Model:
    try:
        return model.model_validate(tomllib.loads(path.read_text(encoding="utf-8-sig")))
    except (OSError, UnicodeError, tomllib.TOMLDecodeError) as error:
        raise InputError(Message("standards.unreadable", path=path, detail=error)) from None
    except ValidationError as error:
        raise InputError(first_problem(error).about(path)) from None


def check_format(version: object, newest: int, subject: object = None) -> None:
    """Refuse a stored file whose format number is missing, or is that of a later release.

    `subject` names the file, where no `about` does.
    """
    subject = subject or Message("standards.this_file")
    if isinstance(version, str) and version.isdecimal():
        raise InputError(Message("standards.quoted_format", subject=subject))
    if type(version) is not int or version < 1:
        raise InputError(Message("standards.no_format", subject=subject))
    if version > newest:
        raise InputError(
            Message("standards.later_format", subject=subject, version=version, newest=newest)
        )
