"""Job files: TOML as people save it, checked against a model, with errors that name the key."""

import re
import tomllib
from datetime import date, datetime
from pathlib import Path
from typing import Annotated, Any, Literal, TypeVar, get_args

import numpy as np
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
from gasref.formats.files import read_bytes
from gasref.formats.text import decode
from gasref.invalid import first_problem
from gasref.messages import EnglishOnly, Message
from gasref.quantities import Q
from gasref.quantities.kind import Kind
from gasref.standards.files import check_format

_BARE_DATE = re.compile(r"^(\s*[\w.-]+\s*=\s*)(\d\d?\.\d\d?\.\d{4})(?=\s*(?:#|$))", re.MULTILINE)
# A hint's key, by what the line that failed looks like. The first that matches is given.
_HINTS = {
    "files.job.hint.straight_quotes": r"[“”«»„]",
    "files.job.hint.backslash": r'"[^"]*\\',
    "files.job.hint.quote_value": r"=\s*[-+]?\d[^\"'#]*[^\d\s\"'#.\]][^\"'#]*$",
    "files.job.hint.close_quote": r'^[^"#]*=\s*"[^"]*$',
}
# Before Python 3.14, tomllib gives the place only at the end of its text.
_TOML_ERROR = re.compile(r"(.*?)(?: \(at (?:line (\d+), column (\d+)|(end of document))\))?", re.S)
_GIVEN_TWICE = ("Cannot overwrite", "Cannot declare", "Duplicate")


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


def _beside_the_job(path: Path, info: ValidationInfo) -> Path:
    # A job written on Windows must also run elsewhere.
    found = (info.context or {}).get("folder", Path()) / str(path).replace("\\", "/")
    if not found.is_file():
        raise InputError(Message("files.job.no_file", path=found))
    return Path(found)


def _date(value: Any) -> Any:
    if isinstance(value, datetime):
        return value.date()
    if isinstance(value, date):
        return value
    for layout in ("%d.%m.%Y", "%Y-%m-%d", "%Y/%m/%d"):
        try:
            return datetime.strptime(str(value).strip().removesuffix("г.").strip(), layout).date()
        except ValueError:
            continue
    raise InputError(Message("files.job.not_a_date", given=repr(value)))


# Text that may be written as a bare number, such as a window's end or a drum reading.
Text = Annotated[str, BeforeValidator(_as_text)]
ExistingFile = Annotated[Path, AfterValidator(_beside_the_job)]
Date = Annotated[date, BeforeValidator(_date)]

Model = TypeVar("Model", bound=JobFile)


def read_job(path: str | Path, model: type[Model], *, encoding: str | None = None) -> Model:
    """Read a job file into `model`. Paths in it are relative to the file."""
    content = read_bytes(path)
    with about(path):
        keys = _parse(decode(content, encoding))
        newest = max(get_args(model.model_fields["format"].annotation))
        check_format(keys.get("format", 1), newest)
        try:
            return model.model_validate(keys, context={"folder": Path(path).parent})
        except ValidationError as error:
            raise InputError(first_problem(error)) from None


def _parse(text: str) -> dict[str, Any]:
    text = text.replace("\u00a0", " ")
    try:
        return tomllib.loads(_BARE_DATE.sub(r'\1"\2"', text))
    except RecursionError:
        raise InputError(Message("files.job.too_deep")) from None
    except ValueError as error:
        raise InputError(_syntax_error(error, text.split("\n"))) from None


def _syntax_error(error: ValueError, lines: list[str]) -> Message:
    parsed = _TOML_ERROR.fullmatch(str(error))
    assert parsed
    detail, row, column, at_end = parsed.groups()
    place, line = None, ""
    if row:
        place = Message("files.job.at_line", line=int(row), column=int(column))
        line = lines[int(row) - 1]
    elif at_end:
        place, line = Message("files.job.at_end"), lines[-1]
    hint = next((Message(key) for key, sign in _HINTS.items() if re.search(sign, line)), None)
    if detail.startswith(_GIVEN_TWICE):
        hint = Message("files.job.hint.given_twice")
    return Message("files.job.not_toml", detail=EnglishOnly(detail), place=place, hint=hint)
