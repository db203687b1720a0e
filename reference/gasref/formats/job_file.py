"""Job files: TOML as people save it, checked against a model, with errors that name the key."""

import re
from datetime import date, datetime
from pathlib import Path
from typing import Annotated, Any, Literal, TypeVar, get_args
from unicodedata import normalize

import numpy as np
from babel.dates import get_month_names
from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    ValidationError,
    ValidationInfo,
    model_validator,
)

from gasref.errors import InputError, about, unknown_name
from gasref.formats.files import check_reach, moved_file, read_bytes
from gasref.formats.job_syntax import parse_job
from gasref.formats.text import decode
from gasref.invalid import first_problem
from gasref.messages import Message
from gasref.quantities import Q
from gasref.quantities.kind import Kind
from gasref.quantities.uncertain import is_uncertain
from gasref.standards.files import check_format

_YES_OR_NO = {"да": True, "истина": True, "нет": False, "ложь": False}
# TOML makes a line feed of the \n in "data\new.csv". No file's name holds such characters.
_SEPARATORS = str.maketrans({"\\": "/", "\b": "/b", "\f": "/f", "\n": "/n", "\r": "/r", "\t": "/t"})


class Section(BaseModel):
    """A table of a job file. A key that it does not know is an error, with a suggestion."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, content: Any) -> Any:
        known = [field.alias or name for name, field in cls.model_fields.items()]
        for key in content if isinstance(content, dict) else ():
            if key not in known:
                raise unknown_name("common.unknown.key", key, known)
        return content


class JobFile(Section):
    """The top of a job file. One that states no format is in format 1."""

    format: Literal[1] = 1


def _as_text(value: Any) -> Any:
    return repr(value) if isinstance(value, int | float) and not isinstance(value, bool) else value


def typed(annotation: Any) -> Any:
    """Field metadata for text that must hold one value of a kind: `Annotated[str, typed(Mass)]`.

    The field keeps the text, so that a record can show what was typed.
    """

    def check(value: Any) -> Any:
        if isinstance(text := _as_text(value), str):
            kind = Kind.of(annotation)
            if not kind.series and np.ndim(Q(text).magnitude):
                raise InputError(Message("files.job.not_single"))
            kind.accept(text)
        return text

    return BeforeValidator(check)


def exact(annotation: Any) -> Any:
    """Field metadata as `typed` gives, for a value that may have no uncertainty."""

    def check(value: Any) -> Any:
        text = typed(annotation).func(value)
        if isinstance(text, str) and is_uncertain(Q(text).magnitude):
            raise InputError(Message("argument.setting"))
        return text

    return BeforeValidator(check)


def _beside_the_job(path: Path, info: ValidationInfo, *, or_folder: bool = False) -> Path:
    # A job written on Windows must also run elsewhere.
    found = (info.context or {}).get("folder", Path()) / str(path).translate(_SEPARATORS)
    found = moved_file(found, str(path))
    check_reach(found)
    if not (found.is_file() or (or_folder and found.is_dir())):
        hint = Message("files.job.relative") if info.context else None
        raise InputError(Message("files.job.no_file", path=found, hint=hint))
    return Path(found)


def _file_or_folder(path: Path, info: ValidationInfo) -> Path:
    return _beside_the_job(path, info, or_folder=True)


def _date(value: Any) -> Any:
    if isinstance(value, datetime):
        return value.date()
    if isinstance(value, date):
        return value
    text = re.sub(r"[«»\"]|\s*(?:г\.?|года)$", "", str(value).strip().lower())
    for language in ("ru", "en"):
        for number, month in get_month_names(locale=language).items():
            text = text.replace(f" {month.lower()} ", f".{number}.")
    for layout in ("%d.%m.%Y", "%Y-%m-%d", "%Y/%m/%d"):
        try:
            return datetime.strptime(text, layout).date()
        except ValueError:
            continue
    raise InputError(Message("files.job.not_a_date", given=repr(value)))


def _yes_or_no(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    word = value.strip().casefold()
    return _YES_OR_NO.get(word, word)


def _label(value: Any) -> Any:
    """A blank is the same as no key. A fraction needs quotes, or 1.10 would become 1.1."""
    if type(value) is int:
        return str(value)
    return (normalize("NFC", value.strip()) or None) if isinstance(value, str) else value


def _filled(value: Any) -> Any:
    if (label := _label(value)) is None:
        raise InputError(Message("files.job.blank"))
    return label


Label = Annotated[str | None, BeforeValidator(_label)]
RequiredLabel = Annotated[str, BeforeValidator(_filled)]
# Text that may be written as a bare number, such as a window's end or a drum reading.
Text = Annotated[str, BeforeValidator(_as_text)]
ExistingFile = Annotated[Path, AfterValidator(_beside_the_job)]
ExistingPath = Annotated[Path, AfterValidator(_file_or_folder)]
Date = Annotated[date, BeforeValidator(_date)]
# true or false, "yes" or "no", "да" or "нет".
YesOrNo = Annotated[bool, BeforeValidator(_yes_or_no)]

Model = TypeVar("Model", bound=JobFile)


def read_job(path: str | Path, model: type[Model], *, encoding: str | None = None) -> Model:
    """Read a job file into `model`. Paths in it are relative to the file."""
    content = read_bytes(path)
    with about(path):
        keys = job_keys(content, model, encoding)
        try:
            return model.model_validate(keys, context={"folder": Path(path).parent})
        except ValidationError as error:
            raise InputError(first_problem(error)) from None


def job_keys(content: bytes, model: type[JobFile], encoding: str | None = None) -> dict[str, Any]:
    """Parse a job, and check nothing but its format."""
    keys = parse_job(job_text(content, encoding))
    check_format(keys.get("format", 1), newest_format(model))
    return keys


def newest_format(model: type[JobFile]) -> int:
    return int(max(get_args(model.model_fields["format"].annotation)))


def job_text(content: bytes, encoding: str | None = None) -> str:
    try:
        return decode(content, encoding)
    except InputError:
        # A comment that was pasted in another encoding changes nothing.
        return decode(re.sub(rb"(?m)^[ \t]*#[^\r\n\0]*", b"", content), encoding)
