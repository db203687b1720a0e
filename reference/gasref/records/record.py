"""The traceability record: enough to repeat a calculation years later."""

import hashlib
import json
import math
import re
import textwrap
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, Literal

import numpy as np
from pydantic import BaseModel, ConfigDict, Field, PrivateAttr, ValidationError

from gasref.errors import InputError, about
from gasref.formats.files import read_bytes
from gasref.invalid import first_problem
from gasref.messages import Message, Translated
from gasref.quantities import Quantity
from gasref.quantities.uncertain import nominal, standard_deviation
from gasref.quantities.units import unit_text
from gasref.standards.files import check_format

FORMAT = 1
_DEEPEST = 50
_NOT_SPACE = re.compile(r"\S")

Verdict = Literal["pass", "fail"] | None
Rows = list[dict[str, Any]]


class _Part(BaseModel):
    # A later release may add keys within one format, and reading must not lose them.
    model_config = ConfigDict(extra="allow", frozen=True)


class Software(_Part):
    name: str
    version: str
    digest: str
    dependencies: dict[str, str]
    package_digest: str | None = None


class Result(_Part):
    """One result of a record, unrounded.

    Attributes:
        value: In `unit`. An array is a nested list.
        u: The standard uncertainty, in `unit` and in the shape of `value`.
        unit: As it is typed, and "1" for a pure number.
    """

    value: int | float | list[Any]
    u: int | float | list[Any]
    unit: str

    @staticmethod
    def of(quantity: Quantity, unit: str | None = None) -> "Result":
        """Make the result of a quantity. `unit` spells its own unit in another way."""
        return Result(
            value=np.asarray(nominal(quantity.magnitude)).tolist(),
            u=np.asarray(standard_deviation(quantity.magnitude)).tolist(),
            unit=unit or unit_text(quantity.units),
        )


def typed_input(text: str, understood: Quantity) -> dict[str, Any]:
    """An entry of `Record.inputs`."""
    return {"typed": text, **dict(Result.of(understood))}


class Record(_Part):
    """What was computed, from what, by which equations and by which software.

    Attributes:
        format: The version of this layout.
        software: The name, version and digests of gasref, and the versions of its libraries.
        created: The date and time, by ISO 8601.
        command: The command, such as "certify".
        options: The arguments with which `gasref.jobs.run` repeats it.
        inputs: The values as typed and as understood, and the SHA-256 of each file.
        equations: The ids of the equations that ran.
        forms: The forms in which each of them ran.
        errata: The ids of the errata that bear on them.
        results: Each `Result` by name.
        tables: Each table by name, as a list of rows.
        warnings: In English.
        warnings_ru: The Russian for each warning.
        verdict: "pass", "fail", or None where there is none.
        record_digest: The SHA-256 of all the rest.
    """

    format: int
    software: Software
    created: str
    command: str
    options: dict[str, Any]
    inputs: dict[str, Any]
    equations: list[str]
    forms: dict[str, list[str]]
    errata: list[str]
    results: dict[str, Result]
    tables: dict[str, Rows]
    warnings: list[str]
    warnings_ru: dict[str, str] = Field(default_factory=dict)
    verdict: Verdict
    record_digest: str | None = None
    # Kept while the record is in memory, so that a front end can name its own settings.
    _messages: dict[str, Message] = PrivateAttr(default_factory=dict)

    def __repr__(self) -> str:
        results = textwrap.shorten(", ".join(self.results), 160, placeholder=" …")
        return (
            f"<Record of {self.command}, verdict={self.verdict}, warnings={len(self.warnings)}\n"
            f" results: {results}\n tables: {', '.join(self.tables)}>"
        )

    __str__ = __repr__

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Record) and self.model_dump() == other.model_dump()

    def warning_messages(self) -> list[Message]:
        """Return the warnings as messages, which can be worded in either language."""
        return [
            self._messages.get(each)
            or Message.of(Translated(each, self.warnings_ru.get(each, each)))
            for each in self.warnings
        ]

    @property
    def intact(self) -> bool:
        """Whether the content matches `record_digest`."""
        return self.record_digest == content_digest(self._content())

    def sealed(self) -> "Record":
        """Return a copy whose `record_digest` is that of its present content."""
        return self.model_copy(update={"record_digest": content_digest(self._content())})

    def to_json(self, *, indent: int | None = 2, ascii_only: bool = False) -> str:
        """Write the record as JSON: on one line if `indent` is None."""
        text = json.dumps(self._content(), indent=indent, ensure_ascii=ascii_only, allow_nan=False)
        # A file name that is not valid Unicode can be written only as escapes.
        return text.encode(errors="backslashreplace").decode()

    def _content(self) -> dict[str, Any]:
        # A key that an earlier release did not write must not appear, or the digest would fail.
        return self.model_dump(exclude_unset=True)


def content_digest(content: Mapping[str, Any]) -> str:
    """SHA-256 of a record's canonical JSON. It shows an accident, and is no signature."""
    plain = json.loads(json.dumps({k: v for k, v in content.items() if k != "record_digest"}))
    canonical = json.dumps(plain, sort_keys=True, separators=(",", ":"))
    return hashlib.sha256(canonical.encode()).hexdigest()


def read_record(path: str | Path) -> Record:
    """Open a record that this or an earlier release wrote.

    Args:
        path: A JSON file that holds one record.

    Returns:
        The record. Its `intact` says whether it has been edited.
    """
    first, *others = read_records(path)
    if others:
        raise InputError(Message("records.read.several", path=path, count=len(others) + 1))
    return first


def read_records(path: str | Path) -> list[Record]:
    """Open a file of one record, or of several one after another, as a series prints them."""
    return parse_records(read_bytes(path), path)


def parse_records(raw: bytes, path: str | Path) -> list[Record]:
    """Read the content of such a file. `path` names it in errors."""
    try:
        contents = list(_json_values(raw.decode(json.detect_encoding(raw))))
    except (ValueError, RecursionError) as error:
        raise InputError(Message("records.read.no_record", name=path, cause=error)) from None
    if not contents:
        raise InputError(Message("records.read.empty", path=path))
    return [
        _record(
            content,
            Message("records.read.entry", number=number, path=path) if len(contents) > 1 else path,
        )
        for number, content in enumerate(contents, start=1)
    ]


def _json_values(text: str) -> Iterator[Any]:
    decoder = json.JSONDecoder(parse_float=_finite, parse_constant=_finite)
    position = 0
    while start := _NOT_SPACE.search(text, position):
        content, position = decoder.raw_decode(text, start.start())
        _check_depth(content, _DEEPEST)
        yield content


def _finite(text: str) -> float:
    if not math.isfinite(number := float(text)):
        raise InputError(Message("records.read.not_finite", text=text))
    return number


def _check_depth(content: Any, left: int) -> None:
    if not left:
        raise InputError(Message("records.read.deep"))
    if isinstance(content, dict | list):
        for each in content.values() if isinstance(content, dict) else content:
            _check_depth(each, left - 1)


def _record(content: Any, name: object) -> Record:
    if not isinstance(content, dict) or "format" not in content:
        cause = Message("records.read.no_format")
    else:
        with about(name):
            check_format(content["format"], FORMAT)
        try:
            return Record.model_validate(content, strict=True)
        except ValidationError as error:
            cause = first_problem(error)
    raise InputError(Message("records.read.no_record", name=name, cause=cause))
