"""The JSON in which a calibration is kept between jobs.

Each file has its `kind`, a `format` number, and a `checksum` that shows an edit or damage.
"""

import hashlib
import json
from pathlib import Path
from typing import Any, ClassVar, Self

from pydantic import BaseModel, ConfigDict, ValidationError

from gasref.errors import InputError, about
from gasref.formats.files import read_bytes
from gasref.formats.text import decode_verbatim
from gasref.invalid import first_problem
from gasref.messages import Message
from gasref.standards.files import check_format


class SavedPart(BaseModel):
    # A key that is not known is refused, since it would be lost on writing.
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


class SavedFile(SavedPart):
    """A whole saved file. `KIND` is written into it, and `MADE_BY` is the command that makes it."""

    KIND: ClassVar[str]
    MADE_BY: ClassVar[str]
    FORMAT: ClassVar[int] = 1
    # A file that was read keeps its format, and with it the checksum by which others name it.
    _format: int | None = None

    @property
    def checksum(self) -> str:
        return _checksum(self._content())

    def to_bytes(self) -> bytes:
        content = self._content() | {"checksum": self.checksum}
        return f"{json.dumps(content, indent=2, ensure_ascii=False)}\n".encode()

    @classmethod
    def read(cls, path: str | Path) -> Self:
        raw = read_bytes(path)
        with about(path):
            content = cls._parse(raw)
            if content.pop("checksum", None) != _checksum(content):
                raise InputError(Message("files.saved.checksum", command=cls.MADE_BY))
            try:
                own = {k: v for k, v in content.items() if k not in ("format", "kind")}
                file = cls.model_validate_json(json.dumps(own))
            except ValidationError as error:
                raise InputError(first_problem(error)) from None
        file._format = content["format"] if content["format"] < cls.FORMAT else None
        return file

    @classmethod
    def _parse(cls, raw: bytes) -> dict[str, Any]:
        def other_kind(cause: Exception | None = None) -> InputError:
            return InputError(
                Message("files.saved.other_kind", kind=cls.KIND, command=cls.MADE_BY, cause=cause)
            )

        try:
            content = json.loads(decode_verbatim(raw))
        except (ValueError, RecursionError) as error:
            raise other_kind(error) from None
        if not isinstance(content, dict) or content.get("kind") != cls.KIND:
            raise other_kind()
        check_format(content.get("format"), cls.FORMAT)
        return content

    def _content(self) -> dict[str, Any]:
        # What a later format adds has a default, which stands for its absence.
        own = self.model_dump(mode="json", exclude_defaults=self.FORMAT > 1)
        return {"format": self._format or self.FORMAT, "kind": self.KIND, **own}


def _checksum(content: dict[str, Any]) -> str:
    # Numbers count by value, so that a tool which writes 1.0 as 1 does no harm.
    plain = json.loads(json.dumps(content), parse_int=float)
    return hashlib.sha256(json.dumps(plain, sort_keys=True).encode()).hexdigest()
