"""The heading of a report: a laboratory's own file, and the particulars of one piece of work."""

import base64
import io
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any

from pydantic import BeforeValidator, ValidationError

from gasref.errors import InputError, about
from gasref.formats.files import read_bytes
from gasref.formats.job_file import (
    Date,
    ExistingFile,
    JobFile,
    Label,
    RequiredLabel,
    Section,
    read_job,
)
from gasref.invalid import first_problem
from gasref.messages import Message

# The logo goes into each record, so that a record holds all that its report shows.
_LARGEST_LOGO_KB = 500
_MOST_LOGO_PIXELS = 25_000_000
_UnlessBlank = BeforeValidator(lambda x: None if isinstance(x, str) and not x.strip() else x)


class LaboratoryFile(JobFile):
    name: RequiredLabel
    address: Label = None
    accreditation: Label = None
    logo: Annotated[ExistingFile | None, _UnlessBlank] = None
    place: Label = None
    head: Label = None


class HeadingKeys(Section):
    number: Label = None
    date: Annotated[Date | None, _UnlessBlank] = None
    place: Label = None
    customer: Label = None
    instrument: Label = None
    operator: Label = None
    checker: Label = None


class HeadedJob(JobFile):
    """A job whose command writes a report."""

    laboratory: Annotated[ExistingFile | None, _UnlessBlank] = None
    heading: HeadingKeys = HeadingKeys()


def read_heading(
    laboratory: str | Path | None, keys: HeadingKeys | Mapping[str, Any] | None
) -> dict[str, Any]:
    """Return the keys that are filled in, and under `laboratory` those of its file."""
    try:
        given = HeadingKeys.model_validate(keys or {})
    except ValidationError as error:
        raise InputError(first_problem(error).about("heading")) from None
    heading = given.model_dump(mode="json", exclude_none=True)
    return heading | ({"laboratory": _laboratory(Path(laboratory))} if laboratory else {})


def refuse_two_values(first: str, one: object, second: str, other: object) -> None:
    """Two keys for one line of a report must agree if both are given."""
    if None not in (one, other) and str(one) != str(other):
        values = {"one": repr(str(one)), "other": repr(str(other))}
        raise InputError(Message("heading.two_values", first=first, second=second, **values))


def _laboratory(path: Path) -> dict[str, str]:
    with about(keys={"encoding": None}):
        file = read_job(path, LaboratoryFile)
    stated = file.model_dump(exclude={"format", "logo"}, exclude_none=True)
    return stated | ({"logo": _logo(file.logo)} if file.logo else {})


def _logo(path: Path) -> str:
    from PIL import Image

    content = read_bytes(path)
    too_large = Message(
        "heading.logo.too_large", kilobytes=_LARGEST_LOGO_KB, megapixels=_MOST_LOGO_PIXELS // 10**6
    )
    with about(path):
        if len(content) > 1000 * _LARGEST_LOGO_KB:
            raise InputError(too_large)
        try:
            image = Image.open(io.BytesIO(content), formats=("PNG", "JPEG"))
            if image.width * image.height > _MOST_LOGO_PIXELS:
                raise Image.DecompressionBombError
            image.load()
        except (Image.DecompressionBombError, Image.DecompressionBombWarning):
            raise InputError(too_large) from None
        except (OSError, ValueError, SyntaxError):
            raise InputError(Message("heading.logo.no_picture")) from None
    return base64.b64encode(content).decode()
